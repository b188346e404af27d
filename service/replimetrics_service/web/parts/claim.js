// The controls for a claim other than "there is an effect".

import { fold } from "../dom.js";

const FIELDS = [
  ...["non_inferiority_margin", "null_value", "direction"],
  ...["relevance_threshold", "reported_margin"],
];

export function claimControls(form) {
  const names = FIELDS.filter((name) => form.takes(name));
  return fold(
    "Non-inferiority, margins and relevance",
    names.map((name) => form.field(name)),
    form.takes("margin") && form.latent("margin"), // the reported one, on the analysis scale
  );
}
