// Did this study replicate?

import { ask } from "../api.js";
import { calculators, plotCall } from "../catalogue.js";
import { el, fold, help, section, table } from "../dom.js";
import { reportedMeasure } from "../effects.js";
import { Form } from "../form.js";
import { aligned, anyValue, capitalised, number, percent, pValue } from "../format.js";
import { ROLES } from "../labels.js";
import {
  choiceCaution,
  criteria,
  criteriaExplained,
  methodControl,
  onAlphaScale,
  verdictMark,
} from "../parts/criteria.js";
import { plot, report } from "../parts/files.js";
import { headline, warningList } from "../parts/notices.js";
import { reproduce } from "../parts/reproduce.js";
import { COVERED, requireDirection, requireResults, studyControls } from "../parts/studies.js";
import { question } from "../question.js";

export function judgeView() {
  const { route, inputs, example } = calculators.get("assess");
  const form = new Form(inputs);
  const controls = [
    studyControls(form),
    methodControl(form, "Criterion chosen beforehand"),
    fold("More options", form.field("study"), form.remaining(...COVERED, "methods")),
  ];

  async function answer(values, signal) {
    const { method, study, ...fields } = values;
    const ordered = criteria(method);
    requireResults(form, values);
    const call = { route, body: fields, signal };
    const result = await ask(call);
    requireDirection(form, values, result);
    form.showUnused(result.inputs);
    return [
      verdict(result, ordered[0], study),
      warningList(result),
      report("Open the report", { route: "report", body: values, signal }),
      effects(result),
      result.scale !== "z" &&
        plot(
          plotCall("plots/pair", values, signal),
          "The two estimates with their intervals, and the sceptical prior.",
        ),
      section(
        "Every criterion",
        verdicts(result, ordered),
        choiceCaution(method),
        criteriaExplained(),
      ),
      result.c !== null &&
        plot(
          plotCall("plots/regions", values, signal),
          "Where each criterion succeeds, with this pair marked.",
        ),
      agreement(result),
      reproduce(call),
    ];
  }

  return {
    title: "Did this study replicate?",
    lead: "Paste the two results as they are printed, and see the verdict of every criterion.",
    ...question({
      form,
      controls,
      action: "Judge",
      tryExample: () => form.fill(Object.entries(example)),
      answer,
    }),
  };
}

const shownP = (result, method) =>
  pValue(onAlphaScale(result[`${method.name}_p`], method), result.inputs.alpha);

function verdict(result, method, study) {
  const success = result[`${method.name}_success`];
  const { alpha } = result.inputs;
  const name = study !== undefined && el("p", { class: "study" }, study);
  if (success === null) {
    const advice = `${method.title}: it needs the standard errors, or both sample sizes.`;
    return headline("plain", "No verdict by this criterion", name, el("p", {}, advice));
  }
  const p = shownP(result, method).replace(/^\d/, "= $&");
  const scale = method.level === "alpha" ? "" : " on the scale of α";
  return headline(
    success ? "yes" : "no",
    success ? "The replication succeeded" : "The replication did not succeed",
    name,
    el("p", {}, `${method.title}: p ${p}${scale}, against the one-sided level α = ${alpha}.`),
    !success && help("That alone does not show that there is no effect."),
  );
}

function verdicts(result, ordered) {
  const { alpha } = result.inputs;
  const rows = ordered.map((method) => [
    method.title,
    shownP(result, method),
    verdictMark(result[`${method.name}_success`]),
  ]);
  return [
    table("Every criterion", ["Criterion", "p-value", "Verdict"], rows, "led"),
    help(
      `Each p-value is one-sided, and meets its criterion at ${alpha} or below. `,
      "Those that are judged at α² are shown by their square root, so that all can be compared.",
    ),
  ];
}

function effects(result) {
  const [headings, cells] = result.scale === "z" ? zColumns(result) : estimateColumns(result);
  const rows = Object.entries(ROLES).map(([suffix, role]) => [
    capitalised(role),
    ...cells(suffix),
    pValue(result[`p_${suffix}`], result.inputs.alpha),
  ]);
  return section(
    "The two results",
    table("The two results", ["Study", ...headings, "One-sided p"], rows),
  );
}

const zColumns = (result) => [["z-value"], (suffix) => [number(result[`z_${suffix}`])]];

function estimateColumns(result) {
  const { label, back } = reportedMeasure(result);
  // The normal quantile of alpha, as the service used it for the prediction interval.
  const z = (result.prediction_upper - result.estimate_o) / Math.hypot(result.se_o, result.se_r);
  const cells = (suffix) => {
    const [estimate, se] = [result[`estimate_${suffix}`], result[`se_${suffix}`]];
    const [value, ...limits] = aligned([estimate, estimate - z * se, estimate + z * se].map(back));
    return [value, limits.join(" to ")];
  };
  return [[label, `${coverage(result)} interval`], cells];
}

function predictionInterval(result) {
  const name = `${coverage(result)} prediction interval`;
  if (result.scale === "z") return name;
  const limits = [result.prediction_lower, result.prediction_upper];
  return `${name}, ${aligned(limits.map(reportedMeasure(result).back)).join(" to ")}`;
}

const coverage = (result) => percent(1 - 2 * result.inputs.alpha, 12);

function agreement(result) {
  const { margin, magnitude, alpha_correspondence: level } = result.inputs;
  const onScale = (value) => `${value} on the scale ${result.scale}`;
  const twoSided = pValue(result.difference_p, level);
  const rows = [
    ["They have the same sign", result.same_sign],
    [`They differ significantly (two-sided p: ${twoSided})`, result.difference_significant],
    [
      `The replication is in the original's ${predictionInterval(result)}`,
      result.in_prediction_interval,
    ],
    ["The original is in the replication's interval", result.o_in_ci_r],
    ["The replication is in the original's interval", result.r_in_ci_o],
    [
      `They are equivalent within ${onScale(margin)} (p: ${pValue(result.equivalence_p, level)})`,
      result.equivalent,
    ],
    [`Both reach ${onScale(magnitude)}, or neither does`, result.same_magnitude],
  ];
  const known = rows.filter(([, holds]) => holds !== null);
  return section(
    "Do the two effects agree?",
    table(
      "Agreement",
      ["Statement", "Holds"],
      known.map(([text, holds]) => [text, anyValue(holds)]),
    ),
  );
}
