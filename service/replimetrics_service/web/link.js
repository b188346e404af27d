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

/** A value as it is typed into a form: a list has spaces between its items. */
export const asText = (value) => [value].flat().join(" ");
