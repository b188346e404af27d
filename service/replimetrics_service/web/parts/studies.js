// The controls for a study's result, in any of the forms in which results are reported.

import { ask, Refusal } from "../api.js";
import { el, fold } from "../dom.js";
import { fieldLabel, ROLES, withoutRole } from "../labels.js";
import { warnsOf } from "./notices.js";
import { paperControls } from "./paper.js";
import { Reading, RESULTS } from "./reading.js";
import { siteControls } from "./sites.js";

/** The fields of the other forms of a result, by the title of their fold. */
const OTHER_FORMS = {
  "Estimate, interval, size or p": [
    ...["estimate", "se", "ci_lower", "ci_upper", "ci_level", "n", "df", "z", "p"],
    ...["variance", "p_sides", "effect_type", "se_from", "brackets"],
  ],
  "Two groups: sizes, means or counts": [
    "n1",
    "n2",
    "mean1",
    "mean2",
    "sd1",
    "sd2",
    "sem1",
    "sem2",
    "events1",
    "events2",
  ],
};
const TITLES = { o: "Original study", r: "Replication study", interim: "Replication so far" };
const HELP = {
  o: "Paste it as printed: `t(38) = 2.5`, `F(1, 23) = 13.7`, `r(58) = .41`, `HR 0.74 (0.58, 0.94)`.",
};

/** Fields that a study's own controls stand in for. */
const COVERED = ["ci_level", "p_sides", "se_from", "brackets", "z_only"];

export class Studies {
  #form;
  /** The values of the last answer. */
  #judged = {};
  /** Each study's `Reading` and its `fieldset`, by its suffix. */
  readings = {};
  fieldsets = {};

  /** The controls of each study that the form takes, the original first. */
  constructor(form, { fromPaper = false } = {}) {
    this.#form = form;
    const sites = form.takesList("statistic_r") && siteControls(form);
    for (const suffix of Object.keys(TITLES)) {
      const name = `statistic_${suffix}`;
      if (form.takes(name) && !form.takesList(name)) this.#add(suffix, fromPaper);
    }
    const measure = form.field("effect_type", {
      blank: "As the results say",
      help: "Needed for a bare estimate. A test statistic alone is read as a correlation.",
    });
    const direction =
      form.takes("same_direction") &&
      !sites &&
      form.field("same_direction", {
        label: "Did the replication go the original's way?",
        blank: "As the signs of the results say",
        choices: [
          [true, "Yes, the same direction"],
          [false, "No, the opposite direction"],
        ],
        help: "F, χ², η² and two-sided p-values have no sign. A yes or no overrides a typed sign.",
      });
    const covered = COVERED.filter((name) => form.takes(name)).map((name) => form.latent(name));
    this.fixedByPlan = [this.fieldsets.o, measure];
    this.controls = [...Object.values(this.fieldsets), sites, measure, direction, covered];
  }

  /** The answer to a call about these studies. One that would rest on a guess is refused. */
  async ask(call, { required = true } = {}) {
    const shown = Object.entries(this.readings).filter(([s]) => !this.fieldsets[s].hidden);
    const missing = shown.flatMap((study) => whatIsMissing(study, call.body, required));
    const outcomes = Promise.all(shown.map(([, reading]) => reading.outcome()));
    try {
      if (missing.length > 0) throw Refusal.at(Object.fromEntries(missing));
      const answer = await ask(call);
      const readings = (await outcomes).map((outcome) => outcome.answer).filter(Boolean);
      this.#refuseGuesses(call.body, answer, readings);
      this.#judged = call.body;
      return answer;
    } catch (error) {
      if (!(error instanceof Refusal) || !this.#isAboutAStudy(error)) throw error;
      // The service stops at the first study that it cannot read.
      const others = (await outcomes).flatMap(({ faults = [] }, i) => {
        const ending = `_${shown[i][0]}`;
        if (error.faults.some(({ field }) => field?.endsWith(ending))) return [];
        const here = (field) => (field === "effect_type" ? field : field + ending);
        return faults.map((fault) => ({ ...fault, field: here(fault.field) }));
      });
      throw new Refusal(error.message, [...error.faults, ...others]);
    }
  }

  #isAboutAStudy({ faults }) {
    return faults.some(({ field = "" }) => /_(o|r|interim)$/.test(field));
  }

  #refuseGuesses(values, answer, readings) {
    // A link or an example means what it meant to the service, unless that is in doubt.
    const mayBeRatios = readings.length > 0 && readings.every(mayBeRatio);
    const isInDoubt = warnsOf(answer, "may_be_ratio") || (mayBeRatios && this.#form.isEdited);
    const isAsked = answer.readings_o?.includes("may_be_ratio"); // by the service's headline
    if (isInDoubt && !isAsked && !values.plan) {
      throw Refusal.at({
        effect_type: "Say what is measured: no effect is 0 for a difference, but 1 for a ratio.",
      });
    }
  }

  #add(suffix, fromPaper) {
    const form = this.#form;
    const named = (stems) => stems.map((stem) => `${stem}_${suffix}`).filter((n) => form.takes(n));
    const field = (name, help = "") =>
      form.field(name, { label: withoutRole(fieldLabel(name.replace(/_interim$/, "_o"))), help });
    const [statistic] = named(["statistic"]);
    const folds = Object.entries(OTHER_FORMS).map(([title, stems]) => {
      const fields = named(stems).map((name) => field(name));
      return fold(title, el("div", { class: "pairs" }, fields));
    });
    // What was said of the last result must not decide the verdict on a new one: neither what
    // is folded away, nor a result that has had its answer without this box.
    const stale = () => {
      const isAnswered =
        !(statistic in this.#judged) && named(RESULTS).some((name) => name in this.#judged);
      const values = form.values();
      const isLeftOver = (name) => isAnswered && values[name] === this.#judged[name];
      const groups = Object.values(OTHER_FORMS).map(named);
      return groups.flatMap((names, i) => (folds[i].open ? names.filter(isLeftOver) : names));
    };
    form.onEdit((name) => {
      if (name === statistic) form.withdraw(stale(), statistic);
      if (named(RESULTS).includes(name)) form.withdraw(["same_direction"]);
    });
    this.readings[suffix] = new Reading(form, suffix);
    this.fieldsets[suffix] = el(
      "fieldset",
      {},
      el("legend", {}, TITLES[suffix]),
      field(statistic, HELP[suffix]),
      this.readings[suffix].element,
      folds,
      fromPaper && paperControls(form, suffix, () => folds.forEach((each) => (each.open = false))),
    );
  }
}

/** What the service would ask for too, but by the name of a field that is folded or has no control. */
function whatIsMissing([suffix, reading], values, required) {
  if (required && !reading.hasResult) {
    return [[`statistic_${suffix}`, `Enter the ${ROLES[suffix]}'s result.`]];
  }
  const lacksSides = `p_${suffix}` in values && !(values[`p_sides_${suffix}`] ?? values.p_sides);
  return lacksSides ? [[`p_sides_${suffix}`, "Say whether the p-value is one- or two-sided."]] : [];
}

/** A positive estimate, of which neither a field nor a word in front says what it measures. */
function mayBeRatio({ scale, estimate, inputs }) {
  const isBare = "estimate" in inputs || /^\P{L}*\d/u.test(inputs.statistic ?? "");
  return scale === "raw" && estimate > 0 && isBare && !("effect_type" in inputs);
}
