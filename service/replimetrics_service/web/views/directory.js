// The list of all calculators.

import { calculators } from "../catalogue.js";
import { el } from "../dom.js";

/** The calculators that have a task of their own, in place of a generated form. */
export const TASKS = new Map([
  ["assess", "#judge"],
  ["sample-size/compare", "#plan"],
]);

export function directoryView() {
  const all = [...calculators.values()];
  const groups = [...new Set(all.map(({ group }) => group))];
  const lists = groups.map((name) =>
    calculatorLinks(
      name,
      all.filter(({ group }) => group === name),
    ),
  );
  return {
    title: "More calculators",
    lead: "Each answers one question, and comes with an example to start from.",
    content: el("div", {}, lists),
  };
}

export function calculatorLinks(title, listed) {
  const items = listed.map(({ route, question }) => {
    const href = TASKS.get(route) ?? `#calculators/${route}`;
    return el("li", {}, el("a", { href }, el("span", {}, question), el("code", {}, route)));
  });
  return el("section", { class: "directory" }, el("h2", {}, title), el("ul", {}, items));
}
