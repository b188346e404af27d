// The controls for a study's result, in any of the forms in which results are reported.

import { Refusal } from "../api.js";
import { el, fold } from "../dom.js";
import { capitalised } from "../format.js";
import { fieldLabel, ROLES } from "../labels.js";
import { guessesDirection } from "./notices.js";

const RESULTS = ["estimate", "ci_lower", "ci_upper", "statistic", "z", "p"];
const OTHER_FORMS = [
  ...["estimate", "se", "ci_lower", "ci_upper", "ci_level", "n", "n1", "n2"],
  ...["z", "p", "p_sides", "effect_type"],
];
const HELP = {
  o: "Paste it as printed: `t(38) = 2.5`, `F(1, 23) = 13.7`, `r(58) = .41`, `0.74 (0.58, 0.94)`.",
  r: "",
};

/** Fields that a study's own controls stand in for, or that only a program sends. */
export const COVERED = ["ci_level", "p_sides", "scale"];

const suffixes = (form) => Object.keys(ROLES).filter((s) => form.takes(`statistic_${s}`));

/** The controls of the original and, if the form takes one, of the replication. */
export function studyControls(form) {
  return [
    suffixes(form).map((suffix) => study(form, suffix)),
    form.field("effect_type", {
      blank: "Not stated",
      help: "Needed for an estimate. A test statistic alone is read as a correlation.",
    }),
    form.takes("statistic_r") &&
      form.field("same_direction", {
        label: "Did the replication go the original's way?",
        blank: "As the signs of the results say",
        choices: [
          [true, "Yes, the same direction"],
          [false, "No, the opposite direction"],
        ],
        help: "F, χ², η² and two-sided p-values have no sign. A yes or no overrides a typed sign.",
      }),
  ];
}

function study(form, suffix) {
  const field = (stem, help = "") =>
    form.field(`${stem}_${suffix}`, { label: fieldLabel(stem), help });
  const otherForms = fold(
    "Estimate, interval, size or p",
    el(
      "div",
      { class: "pairs" },
      OTHER_FORMS.map((stem) => field(stem)),
    ),
  );
  // What was said of the last result must not decide the verdict on a new one.
  form.onEdit((name) => {
    if (name === `statistic_${suffix}` && !otherForms.open) {
      form.withdraw(
        OTHER_FORMS.map((stem) => `${stem}_${suffix}`),
        name,
      );
    }
    if (RESULTS.some((stem) => name === `${stem}_${suffix}`)) form.withdraw(["same_direction"]);
  });
  return el(
    "fieldset",
    {},
    el("legend", {}, `${capitalised(ROLES[suffix])} study`),
    field("statistic", HELP[suffix]),
    otherForms,
  );
}

/** An empty study is marked at its first control, where the service would name a folded one. */
export function requireResults(form, values) {
  const faults = suffixes(form)
    .filter((suffix) => !RESULTS.some((stem) => `${stem}_${suffix}` in values))
    .map((suffix) => `statistic_${suffix}: Enter the ${ROLES[suffix]}'s result.`);
  if (faults.length > 0) throw new Refusal(faults.join("; "));
  requireSides(form, values);
}

/** The service would ask for `p_sides`, for which each study has a control of its own. */
export function requireSides(form, values) {
  const suffix = suffixes(form).find((s) => `p_${s}` in values && !(`p_sides_${s}` in values));
  if (suffix) throw new Refusal(`p_sides_${suffix}: Say whether the p-value is one- or two-sided.`);
}

/** A verdict that rests on a guessed direction is not shown: the direction is asked for. */
export function requireDirection(form, values, answer) {
  const isGuessed = guessesDirection(answer) && form.takes("same_direction");
  if (isGuessed && !("same_direction" in values)) {
    throw new Refusal(
      "same_direction: A result has no sign, and the answer depends on it. Choose yes or no.",
    );
  }
}
