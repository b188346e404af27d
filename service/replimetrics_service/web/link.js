// A question as a link. It is all in the fragment, which a browser sends to no server.

import { queryString } from "./api.js";
import { recall, remember } from "./memory.js";

const currentPath = () => location.hash.match(/^#?([^?]*)/)[1] || "judge";

/**
 * The view's `path`, the `entries` of its form, and whether they are a draft, which is not to be
 * answered yet. A bare path, as in the menu, leads back to what that form last held.
 */
export function readFragment() {
  const path = currentPath();
  const entries = [...new URLSearchParams(location.hash.replace(/^[^?]*/, ""))];
  const isBare = entries.length === 0 && !history.state;
  return { path, entries, ...history.state, ...(isBare && recall(`#${path}`)) };
}

/** Puts the values in the address bar, in place of those that were there. */
export function writeFragment(values, { isDraft }) {
  const path = currentPath();
  const entries = Object.entries(values).map(([name, value]) => [name, asText(value)]);
  remember(`#${path}`, { entries, isDraft });
  try {
    history.replaceState({ isDraft }, "", `#${path}${queryString(Object.fromEntries(entries))}`);
  } catch {} // Safari refuses more than a hundred changes in ten seconds
}

/** A value as it is typed. A list has spaces between its items, or is JSON if that would not do. */
export function asText(value) {
  if (!Array.isArray(value)) return String(value);
  const items = value.map((item) => String(item ?? ""));
  return items.every((item) => /^[^\s[,;]+$/.test(item)) ? items.join(" ") : JSON.stringify(items);
}

/** The texts in such a list. A comma before a space is no decimal mark. */
export function itemsOf(text) {
  try {
    if (text.startsWith("[")) return JSON.parse(text).map((item) => String(item ?? ""));
  } catch {} // the service will say what is wrong with it
  return text ? text.split(/[,;]?\s+/) : [];
}
