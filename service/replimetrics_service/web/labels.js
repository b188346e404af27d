// The words for fields and their values, where the name alone would not do.

import { methods } from "./catalogue.js";
import { capitalised } from "./format.js";

const FIELDS = new Map(
  Object.entries({
    alpha: "Significance level",
    alternative: "Sides of the test",
    c: "Relative sample size",
    ci_level: "Confidence level",
    ci_lower: "Lower limit",
    ci_upper: "Upper limit",
    conf_level: "Confidence level",
    effect_type: "Effect measure",
    method: "Criterion",
    n: "Total sample size",
    n1: "First group's size",
    n2: "Second group's size",
    n_per_group: "Size of each group",
    p: "p-value",
    p_sides: "Sides of the p-value",
    se: "Standard error",
    statistic: "Result as reported",
    study: "Name of the study",
    t: "t-value",
    z: "z-value",
  }),
);

export const MEASURES = new Map(
  Object.entries({
    raw: "Difference or coefficient",
    r: "Correlation r",
    fisher_z: "Fisher's z",
    eta_squared: "Eta squared",
    d: "Cohen's d",
    g: "Hedges' g",
    dz: "Cohen's dz (paired)",
    odds_ratio: "Odds ratio",
    log_odds_ratio: "Log odds ratio",
    risk_ratio: "Risk ratio",
    log_risk_ratio: "Log risk ratio",
    hazard_ratio: "Hazard ratio",
    log_hazard_ratio: "Log hazard ratio",
  }),
);

export const ROLES = { o: "original", r: "replication" };

/** What a description means by `scale`. */
export const SCALE_NOTE =
  "The analysis scale is Fisher's z for a correlation or a lone test statistic, and the logarithm " +
  "for a ratio.";

const spaced = (name) => name.replaceAll("_", " ");

/** `se_o` is "Standard error, original". */
export function fieldLabel(name) {
  const [, stem, suffix] = name.match(/^(.+?)(?:_([or]))?$/);
  const label = FIELDS.get(stem) ?? capitalised(spaced(stem));
  return suffix ? `${label}, ${ROLES[suffix]}` : label;
}

export function choiceLabel(name, value) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (name.startsWith("effect_type")) return MEASURES.get(value) ?? value;
  return (name === "method" && methods.get(value)?.title) || spaced(String(value));
}
