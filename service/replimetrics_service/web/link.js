// A question as a link. It is all in the fragment, which a browser sends to no server.

import { queryString } from "./api.js";

export function readFragment() {
  const [, path, query] = location.hash.match(/^#?([^?]*)(.*)$/s);
  return { path, entries: [...new URLSearchParams(query)] };
}

/** Puts the values in the address bar, in place of those that were there. */
export function writeFragment(values) {
  const texts = Object.entries(values).map(([name, value]) => [name, asText(value)]);
  const path = readFragment().path || "judge";
  history.replaceState(null, "", `#${path}${queryString(Object.fromEntries(texts))}`);
}

/** A value as it is typed into a form: a list has spaces between its items. */
export const asText = (value) => [value].flat().join(" ");
