// From the analysis scale back to the measure in which the effects were reported.

import { choiceLabel, schemaOf } from "./labels.js";

const same = (y) => y;

/** The `label` of the measure of an answer of `assess`, and the way `back` to it from its scale. */
export function reportedMeasure({ scale, reported_as: original }) {
  const measure = (name, back = same) => ({
    label: choiceLabel(schemaOf("effect_type"), name),
    back,
  });

  if (scale === original || scale === "raw") return measure(original ?? scale);
  if (scale === "fisher_z") {
    return measure(original && original !== "eta_squared" ? original : "r", Math.tanh);
  }
  if (scale.startsWith("log_")) return measure(scale.replace("log_", ""), Math.exp);
  return { label: choiceLabel(schemaOf("scale"), scale), back: same };
}
