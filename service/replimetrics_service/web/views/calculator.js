// Any other calculator: its form and its results follow from the spec.

import { ask } from "../api.js";
import { calculators } from "../catalogue.js";
import { el, help, prose, section, table } from "../dom.js";
import { Form } from "../form.js";
import { anyValue } from "../format.js";
import { SCALE_NOTE } from "../labels.js";
import { plot } from "../parts/files.js";
import { headline, warningList } from "../parts/notices.js";
import { reproduce } from "../parts/reproduce.js";
import { COVERED, requireDirection, requireSides, studyControls } from "../parts/studies.js";
import { question } from "../question.js";
import { TASKS } from "./directory.js";

const PLOTS = new Map([
  ["multi/assess", ["plots/forest", "Every study's estimate, and the pooled replications."]],
]);
const SHOWN_APART = ["achievable", "reason", "warnings", "error", "inputs"];

/** The view of the calculator at that route, if there is one. */
export function calculatorView(route) {
  if (!calculators.has(route) || TASKS.has(route)) return null;
  const { question: title, description, inputs, outputs, example } = calculators.get(route);
  const form = new Form(inputs);
  const controls = form.takes("statistic_o")
    ? [studyControls(form), form.remaining(...COVERED)]
    : form.remaining();

  async function answer(values, signal) {
    requireSides(form, values);
    const call = { route, body: values, signal };
    const result = await ask(call);
    requireDirection(form, values, result);
    form.showUnused(result.inputs);
    const [plotRoute, caption] = PLOTS.get(route) ?? [];
    return [
      result.reason ? reason(result) : null,
      warningList(result),
      results(result, outputs),
      plotRoute && plot({ ...call, route: plotRoute }, caption),
      valuesUsed(result.inputs),
      reproduce(call),
    ];
  }

  return {
    title,
    lead: prose(description),
    ...question({
      form,
      controls,
      action: "Calculate",
      tryExample: () => form.fill(Object.entries(example)),
      answer,
    }),
  };
}

function reason({ achievable, reason }) {
  const [tone, title] =
    achievable === false ? ["no", "This cannot be achieved"] : ["plain", "Note"];
  return headline(tone, title, el("p", {}, prose(reason)));
}

function results(result, outputs) {
  const rows = [...outputs.values()]
    .filter(({ name }) => !SHOWN_APART.includes(name) && (result[name] ?? null) !== null)
    .map(({ name, description }) => [
      [el("code", {}, name), help(prose(description))],
      el("b", {}, anyValue(result[name])),
    ]);
  const note = outputs.has("scale") && help(SCALE_NOTE);
  return rows.length > 0 && section("Results", table("Results", ["Quantity", "Value"], rows), note);
}

function valuesUsed(inputs) {
  const used = Object.entries(inputs).map(([name, value]) => `${name} = ${value}`);
  return section("Values used, with the defaults", help(used.join("; ")));
}
