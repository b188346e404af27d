// An original and its replication side by side, from an answer of `assess`.

import { help, section, table } from "../dom.js";
import { reportedMeasure } from "../effects.js";
import { aligned, anyValue, capitalised, number, percent, pValue } from "../format.js";
import { choiceLabel, ROLES, schemaOf } from "../labels.js";

export const isInDoubt = (result) => Boolean(result.readings_o ?? result.readings_r);

const nullOf = ({ inputs }) =>
  "non_inferiority_margin" in inputs
    ? `the non-inferiority margin of ${inputs.non_inferiority_margin}`
    : inputs.null_value;

/** Nothing while a study has several readings: the plot shows each of them. */
export function effects(result) {
  if (isInDoubt(result)) return null;
  const [headings, cells] = result.scale === "z" ? zColumns(result) : estimateColumns(result);
  const rows = Object.entries(ROLES).map(([suffix, role]) => [
    capitalised(role),
    ...cells(suffix),
    pValue(result[`p_${suffix}`], result.inputs.alpha),
  ]);
  return section(
    "The two results",
    table("The two results", ["Study", ...headings, "One-sided p"], rows),
    nullOf(result) !== undefined && help(`The p-values test against ${nullOf(result)}.`),
  );
}

const zColumns = (result) => [["z-value"], (suffix) => [number(result[`z_${suffix}`])]];

function estimateColumns(result) {
  const { label, back } = reportedMeasure(result);
  // The normal quantile of alpha, as the service used it for the prediction interval.
  const { tau = 0 } = result.inputs;
  const spread = Math.hypot(result.se_o, result.se_r, tau, tau);
  const z = (result.prediction_upper - result.estimate_o) / spread;
  const cells = (suffix) => {
    const [estimate, se] = [result[`estimate_${suffix}`], result[`se_${suffix}`]];
    const [value, ...limits] = aligned([estimate, estimate - z * se, estimate + z * se].map(back));
    return [value, limits.join(" to ")];
  };
  return [[label, `${coverage(result)} interval, from the standard error`], cells];
}

function predictionInterval(result) {
  const name = `${coverage(result)} prediction interval`;
  if (result.scale === "z" || isInDoubt(result)) return name;
  const limits = [result.prediction_lower, result.prediction_upper];
  return `${name}, ${aligned(limits.map(reportedMeasure(result).back)).join(" to ")}`;
}

const coverage = (result) => percent(1 - 2 * result.inputs.alpha, 12);

export function agreement(result) {
  const { inputs } = result;
  const level = inputs.alpha_correspondence;
  const onScale = (value) => `${value} (scale: ${choiceLabel(schemaOf("scale"), result.scale)})`;
  const margin = inputs.reported_margin ?? onScale(inputs.margin);
  const side =
    nullOf(result) === undefined ? "have the same sign" : `are on the same side of ${nullOf(result)}`;
  const figure = (name, p) => (isInDoubt(result) ? "" : ` (${name}: ${pValue(p, level)})`);
  const rows = [
    [`They ${side}`, result.same_sign],
    [
      `They differ significantly${figure("two-sided p", result.difference_p)}`,
      result.difference_significant,
    ],
    [
      `The replication is in the original's ${predictionInterval(result)}`,
      result.in_prediction_interval,
    ],
    ["The original is in the replication's interval", result.o_in_ci_r],
    ["The replication is in the original's interval", result.r_in_ci_o],
    [
      `They are equivalent within ${margin}${figure("p", result.equivalence_p)}`,
      result.equivalent,
    ],
    [`Both reach ${onScale(inputs.magnitude)}, or neither does`, result.same_magnitude],
    [
      `The replication reaches the relevance threshold, ${inputs.relevance_threshold}`,
      result.relevant,
    ],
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
