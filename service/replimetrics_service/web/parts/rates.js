// How often a file's studies replicated: in all, by criterion and by group.

import { el, help, section, table } from "../dom.js";
import { count, counted, NOTHING, number, percent } from "../format.js";
import { choiceCaution, criteriaExplained } from "./criteria.js";
import { headline } from "./notices.js";

const RATE_HEADINGS = ["Rate", "95% interval"];

const share = (rate) => (rate === null ? NOTHING : `${(100 * rate).toFixed(1)}%`);

function rateCells(summary, { name }) {
  if (!summary[`${name}_n`]) return RATE_HEADINGS.map(() => NOTHING);
  const [rate, low, high] = ["", "_low", "_high"].map((end) => summary[`${name}_rate${end}`]);
  return [share(rate), `${share(low)} to ${share(high)}`];
}

/** The rate over all rows, had those without a verdict failed, or succeeded. */
function overAll(summary, { name }) {
  const [least, most] = ["min", "max"].map((end) => share(summary[`${name}_rate_${end}`]));
  return least === most ? least : `${least} to ${most}`;
}

const unitOf = (summary) => (summary.pooled_by ? "claim" : "row");

const outOf = (succeeded, summary, { name }) =>
  `${count(succeeded)} of ${count(summary[`${name}_n`])}`;

export function overview(fileName, { summary, n_succeeded: succeeded }, method, isWeighted) {
  const { n, n_failed: failed, n_clusters: clusters, [`${method.name}_n`]: judged } = summary;
  const [unit, attempts] = [unitOf(summary), summary.pooled_by ? "claims" : "replications"];
  const undecided = n - failed - judged;
  const [rate, limits] = rateCells(summary, method);
  const weighting = isWeighted ? "each of which counts once" : "which the interval allows for";
  return headline(
    "plain",
    judged > 0
      ? `${outOf(succeeded, summary, method)} ${attempts} succeeded`
      : `No ${unit} has a verdict`,
    el("p", { class: "study", dir: "auto" }, fileName),
    el(
      "p",
      {},
      `${method.title}. The file has ${counted(n, unit)}.`,
      failed > 0 && el("b", {}, ` ${count(failed)} could not be read, and are left out.`),
      undecided > 0 &&
        ` The rate leaves out ${counted(undecided, unit)} with no verdict, no sign or only a bound.`,
      judged > 0 && ` The rate is ${rate} (95% interval ${limits})`,
      judged > 0 && (clusters ? `, in ${counted(clusters, "cluster")}, ${weighting}.` : "."),
      judged < n &&
        ` Over all ${counted(n, unit)} it is ${overAll(summary, method)}, depending on how ` +
          "those without a verdict would turn out.",
    ),
  );
}

export function criterionRates(summary, ordered, chosen, isWeighted) {
  const hasRange = ordered.some(({ name }) => summary[`${name}_n`] < summary.n);
  const rows = ordered.map((method) => {
    const [n, rate] = ["n", "rate"].map((end) => summary[`${method.name}_${end}`]);
    // A weighted rate is no share of the rows.
    const counts = isWeighted || !n ? count(n) : outOf(Math.round(n * rate), summary, method);
    const expected = share(summary[`${method.name}_expected`]);
    const range = hasRange ? [overAll(summary, method)] : [];
    return [method.title, counts, ...rateCells(summary, method), expected, ...range];
  });
  const headings = ["Criterion", isWeighted ? "Rows" : "Succeeded", ...RATE_HEADINGS, "Expected"];
  if (hasRange) headings.push(`Over all ${unitOf(summary)}s`);
  return section(
    "By every criterion",
    table("Success by criterion", headings, rows, "led"),
    summary.n_expected > 0 &&
      help(
        "“Expected” is the rate if each replication had its original's true effect, in the ",
        `${counted(summary.n_expected, unitOf(summary))} whose relative size is known. Selection for `,
        "significance and true differences between studies both push the observed rate below it, ",
        "so the gap does not count false originals.",
      ),
    choiceCaution(chosen),
    criteriaExplained(),
  );
}

export function groupRates(by, { groups, n_groups: total }, method) {
  const rows = groups.map((summary) => [
    summary.group ?? "(empty)",
    outOf(summary.n_succeeded, summary, method),
    ...rateCells(summary, method),
    count(summary.n_failed),
  ]);
  const headings = [by, "Succeeded", ...RATE_HEADINGS, "Could not be read"];
  const shown = table("Success by group", headings, rows, "long");
  shown.tabIndex = 0;
  return section(
    `By group: ${method.title}`,
    shown,
    total > groups.length &&
      help(`These are the first ${groups.length} of ${count(total)}. The rates' file has all.`),
  );
}

export function shrinkage(summary) {
  const { relative_effect_median: median, mean_ratio: ratio, rank_correlation: rho } = summary;
  const { mean_ratio_low: low, mean_ratio_high: high } = summary;
  const limits = low === null ? "" : ` (95% interval ${percent(low)} to ${percent(high)})`;
  const sentences = [
    median !== null && `The median replication found ${percent(median)} of its original's effect.`,
    ratio !== null && `The mean effect was ${percent(ratio)} of the originals'${limits}.`,
    rho !== null && `The rank correlation of the two effects is ${number(rho, 2)}.`,
  ].filter(Boolean);
  return (
    sentences.length > 0 &&
    section(
      "How far the effects shrank",
      el("p", {}, sentences.join(" ")),
      help("Ratios are compared as their logarithms, and correlations as Fisher's z."),
    )
  );
}
