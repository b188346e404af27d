// What is read first: an answer's headline, and its warnings in words.

import { meanings } from "../catalogue.js";
import { el, prose } from "../dom.js";

/** `tone` is "yes", "no" or "plain". */
export const headline = (tone, title, ...content) =>
  el("div", { class: `headline ${tone}` }, el("h2", {}, title), content);

/** The warnings of an answer, or of several. Each is a code, perhaps with details after a colon. */
export function warningList(...answers) {
  const warnings = new Set(answers.flatMap(({ warnings }) => warnings?.split("; ") ?? []));
  const items = [...warnings].map((warning) => {
    const meaning = meanings.get(warning.split(":")[0]);
    return el("li", {}, prose(meaning), " ", el("code", { class: "code" }, warning));
  });
  return (
    items.length > 0 &&
    el("section", { class: "warnings" }, el("h3", {}, "Take care"), el("ul", {}, items))
  );
}
