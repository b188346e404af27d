// The words for fields and their values. They are the service's, from its spec.

import { calculators, inputsOf } from "./catalogue.js";
import { capitalised } from "./format.js";

export const ROLES = { o: "original", r: "replication" };

/** A field as the report takes it, or else as the first calculator that has it does. */
export function schemaOf(name) {
  const routes = ["report", ...calculators.keys()];
  return routes.map((route) => inputsOf(route).get(name)).find(Boolean);
}

/** `se_o` is "Standard error, original". */
export const fieldLabel = (name) => schemaOf(name)?.label ?? capitalised(name.replaceAll("_", " "));

/** The label of a study's field, where it is plain which study is meant. */
export const withoutRole = (label) => label.replace(/, (original|replication)s?$/, "");

export function choiceLabel(schema, value) {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (Array.isArray(value)) return value.map((item) => choiceLabel(schema, item)).join(", ");
  return schema?.choices && Object.hasOwn(schema.choices, value)
    ? schema.choices[value]
    : String(value ?? "");
}
