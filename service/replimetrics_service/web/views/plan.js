// How large must my replication be?

import { ask, Refusal } from "../api.js";
import { calculators, methods, plotCall } from "../catalogue.js";
import { el, fold, help, section, table } from "../dom.js";
import { Form } from "../form.js";
import { count, NOTHING, number, percent } from "../format.js";
import { choiceLabel } from "../labels.js";
import { criteria, criteriaExplained, methodControl } from "../parts/criteria.js";
import { plot, report } from "../parts/files.js";
import { headline, warningList } from "../parts/notices.js";
import { reproduce } from "../parts/reproduce.js";
import { COVERED, requireResults, studyControls } from "../parts/studies.js";
import { question } from "../question.js";
import { calculatorLinks } from "./directory.js";

export function planView() {
  const { route, inputs, example } = calculators.get("sample-size/compare");
  const form = new Form(inputs);
  const controls = [
    studyControls(form),
    methodControl(form, "Criterion that will judge it"),
    form.field("power"),
    form.field("shrinkage"),
    form.field("groups"),
    fold("More options", form.field("study"), form.remaining(...COVERED, "methods")),
  ];

  async function answer(values, signal) {
    const { method, study, ...fields } = values;
    const ordered = criteria(method);
    requireResults(form, values);
    const call = { route, body: fields, signal };
    const result = await ask(call);
    const rows = ordered.flatMap(({ name }) => result.rows.filter((row) => row.method === name));
    if (rows[0].method !== ordered[0].name) throw new Refusal("method: has no two-sided form");
    form.showUnused(result.inputs);
    return [
      recommendation(rows[0], result.inputs, study),
      warningList(result),
      report("Open the protocol report", { route: "report", body: values, signal }, "protocol"),
      section("By every criterion", sizes(rows, result.inputs), reasons(rows), criteriaExplained()),
      plot(
        plotCall("plots/power", values, signal),
        "The power of each criterion against the sample size.",
      ),
      reproduce(call),
    ];
  }

  const { content, ...view } = question({
    form,
    controls,
    action: "Plan",
    tryExample: () => form.fill(Object.entries(example)),
    answer,
  });
  const planners = [...calculators.values()].filter(({ route }) => route.startsWith("plan/"));
  return {
    title: "How large must my replication be?",
    lead: "Paste the original's result, and see the sample size that each criterion calls for.",
    content: el("div", {}, content, calculatorLinks("Planning for another goal", planners)),
    ...view,
  };
}

const titleOf = (row) => methods.get(row.method).title;

/** Rounded up, for a smaller study would miss its goal. */
function timesOriginal(c) {
  const step = 10 ** (Math.floor(Math.log10(c)) - 2);
  return number(Math.ceil(c / step - 1e-9) * step);
}

function recommendation(row, inputs, study) {
  const name = study !== undefined && el("p", { class: "study" }, study);
  const title = titleOf(row);
  if (!row.c) {
    const outcome = row.achievable
      ? "This criterion sets no sample size"
      : "No sample size will do";
    return headline("no", outcome, name, el("p", {}, `${title}. ${row.reason}`));
  }
  const relative = `${timesOriginal(row.c)} times the original's size`;
  const groups =
    inputs.groups > 1
      ? `, or ${count(row.n_r_per_group ?? 0)} in each of ${inputs.groups} groups`
      : "";
  return headline(
    "plain",
    row.n_r === null ? `Plan for ${relative}` : `Plan for a total of ${count(row.n_r)}${groups}`,
    name,
    el("p", {}, `${title}: ${goal(inputs)} at the ${level(inputs)}.`),
    help(
      assumption(inputs),
      row.n_r === null
        ? "Enter the original's sample size to get a number."
        : "The total counts what the original's size counts: participants, pairs or events.",
    ),
  );
}

function goal({ power, relative_effect_min: share }) {
  return share
    ? `${percent(share, 6)} of the original's effect just succeeds`
    : `${percent(power, 6)} power`;
}

const level = ({ alpha, alternative }) => `${alternative.replace("_", "-")} level α = ${alpha}`;

function assumption({ design_prior: prior, shrinkage }) {
  if (!prior) return "";
  if (prior === "conditional" && !shrinkage) {
    return "This takes the original's estimate to be the true effect, which is often optimistic. ";
  }
  const shrunk = shrinkage ? `, with the effect shrunk by ${percent(shrinkage, 6)}` : "";
  return `The design prior is “${choiceLabel("design_prior", prior)}”${shrunk}. `;
}

/** Why some criteria have no size, each reason once. */
function reasons(rows) {
  const texts = new Set(rows.map((row) => row.reason).filter(Boolean));
  return [...texts].map((text) => {
    const titles = rows.filter((row) => row.reason === text).map(titleOf);
    return help(el("b", {}, titles.join("; ")), `. ${text}`);
  });
}

function sizes(rows, { groups }) {
  const size = (n) => (n === null ? NOTHING : count(n));
  const columns = [
    rows.some((row) => row.n_r !== null) && ["Total", (row) => size(row.n_r)],
    groups > 1 && ["Each group", (row) => size(row.n_r_per_group)],
    ["Times the original", (row) => (row.c ? timesOriginal(row.c) : NOTHING)],
    [
      "Success if there is no effect",
      ({ conditional_type1_error: p }) => (p === null ? NOTHING : percent(p, 2)),
    ],
  ].filter(Boolean);
  return table(
    "Sample size by criterion",
    ["Criterion", ...columns.map(([heading]) => heading)],
    rows.map((row) => [titleOf(row), ...columns.map(([, cell]) => cell(row))]),
    "led",
  );
}
