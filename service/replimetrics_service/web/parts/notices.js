// What is read first: an answer's headline, and its warnings in words.

import { meanings } from "../catalogue.js";
import { el, prose } from "../dom.js";

/** `tone` is "yes", "no" or "plain". */
export const headline = (tone, title, ...content) =>
  el("div", { class: `headline ${tone}` }, el("h2", {}, title), content);

export const guessesDirection = ({ warnings }) => Boolean(warnings?.includes("direction_assumed"));

/** Each of an answer's warnings is a code, perhaps with details after a colon. */
export function warningList({ warnings }, title = "Take care") {
  const items = (warnings?.split("; ") ?? []).map((warning) => {
    const meaning = meanings.get(warning.split(":")[0]);
    return el("li", {}, prose(meaning), " ", el("code", { class: "code" }, warning));
  });
  return (
    items.length > 0 &&
    el("section", { class: "warnings" }, el("h3", {}, title), el("ul", {}, items))
  );
}
