// From the analysis scale back to the measure in which the effects were reported.

import { MEASURES } from "./labels.js";

const same = (y) => y;

/** The `label` of the measure of an answer of `assess`, and the way `back` to it from its scale. */
export function reportedMeasure({ scale, inputs }) {
  const types = [inputs.effect_type_o, inputs.effect_type_r].map((t) => t ?? inputs.effect_type);
  const both = (type) => types.every((own) => own === type);
  const measure = (name, back = same) => ({ label: MEASURES.get(name), back });

  if (both(scale) || scale === "raw") return measure(scale);
  if (scale === "fisher_z") return measure("r", Math.tanh);
  if (scale.startsWith("log_")) return measure(scale.replace("log_", ""), Math.exp);
  if (scale === "smd_paired") return measure("dz");
  if (both("d") || both("g")) return measure(types[0]);
  return { label: "Standardised mean difference", back: same };
}
