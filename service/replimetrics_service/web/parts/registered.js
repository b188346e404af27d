// A registered plan on the Judge page. It stands in for the original and the criterion.

import { calculators, callWith } from "../catalogue.js";
import { el, fold, help, section } from "../dom.js";
import { number } from "../format.js";
import { choiceLabel, fieldLabel, schemaOf } from "../labels.js";
import { report } from "./files.js";
import { headlineOf, warningList } from "./notices.js";
import { reproduce } from "./reproduce.js";
import { resultTable } from "./results.js";

const VERIFY = "registration/verify";

const LINE = /replimetrics-plan:\d+;(.*?);check=/;
const LABELS = {
  scale: "Scale of the estimate",
  sign_o: "Sign, original",
  c: "Planned relative size",
  n_r: "Planned size",
};

/** The box for the plan. While it holds one, what it fixes is shown in place of the `rules`. */
export function planControls(form, studies, rules) {
  const box = form.field("plan", {
    label: "Plan line",
    help: "Paste the line, or the whole paragraph, from the registration.",
    rows: 3,
  });
  const entries = el("div", { class: "pairs" });
  const locked = el(
    "fieldset",
    { id: "locked", disabled: true },
    el("legend", {}, "Original and criterion, as registered"),
    help("The plan locks these. Empty the box above to enter your own."),
    entries,
  );
  form.onChange(({ plan }) => {
    locked.hidden = !plan;
    for (const element of [...studies.fixedByPlan, rules]) element.hidden = Boolean(plan);
    const fixed = entriesOf(plan ?? "");
    entries.replaceChildren(...fixed.map(lockedField));
    studies.readings.r.assume({ effect_type: Object.fromEntries(fixed).effect_type });
  });
  return [fold("I have a registered plan", box), locked];
}

/** Only for showing: the service reads the line itself, and checks it. */
function entriesOf(text) {
  const [, line] = text.replace(/[\s>\\]/g, "").match(LINE) ?? [];
  return line?.split(";").map((entry) => entry.split("=")) ?? [];
}

function lockedField([name, value]) {
  const id = `locked-${name}`;
  const text = isFinite(value) ? number(Number(value), 4) : choiceLabel(schemaOf(name), value);
  return el(
    "div",
    { class: name === "method" ? "field whole" : "field" },
    el("label", { for: id }, LABELS[name] ?? fieldLabel(name)),
    el("input", { id, value: text }),
  );
}

/** The nodes of the verdict by the registered criterion alone. */
export async function registeredVerdict(form, studies, values, signal) {
  const call = callWith(VERIFY, values, signal);
  const result = await studies.ask(call);
  form.showUnused(result.inputs);
  const { outputs } = calculators.get(VERIFY);
  return [
    headlineOf(result, values.study),
    warningList({ warnings: result.deviations }, "Deviations from the plan"),
    warningList(result),
    report("Open the report", callWith("report", values, signal)),
    section("Against the plan", resultTable("Results", result, outputs.values())),
    reproduce(call),
  ];
}
