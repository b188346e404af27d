// A call as code, in each language that has a client.

import { routeUrl, serviceUrl } from "./api.js";
import { storedKey } from "./key.js";

const KEY_VARIABLE = "REPLIMETRICS_API_KEY";
/** What parts the items of a list that is sent as one text, where spaces would not do. */
const SEPARATORS = { site: ";", statistic_r: "|", effect_type_r: "|" };
const UNSEEN = /[\u007f-\u009f\u061c\u200b-\u200f\u2028-\u202e\u2060-\u2069\ufeff]/g;

/** The code of a call, by language. A key is named by its variable, and never written out. */
export function snippets(call) {
  const write = call.body instanceof File ? forTable : forFields;
  return write(call);
}

function forFields({ route, body }) {
  return {
    curl: curl(routeUrl(route), `--data ${shell(quoted(body))}`),
    R: rCall("replimetrics", [r(route)], body),
    Stata: stataCall(route, body),
    Python: pythonCall("call", [python(route)], body),
  };
}

function forTable({ route, body: { name }, query }) {
  const calculator = route.replace(/\/batch$/, "");
  const url = routeUrl(route, { ...query, format: "csv" });
  const upload = curl(url, `--data-binary ${shell(`@${name}`)}`, "--output results.csv");
  return {
    curl: upload,
    R: rCall("replimetrics_batch", [r(calculator), r(name)], query),
    Stata: [
      "* Stata sends no files. Run the curl call, and then:",
      'import delimited "results.csv", asdouble clear',
    ].join("\n"),
    Python: pythonCall("batch", [python(calculator), python(name)], query),
  };
}

const named = (fields, write) => Object.entries(fields).map(([name, value]) => write(name, value));

const parenthesised = (items, indent) => `(\n${indent}${items.join(`,\n${indent}`)}\n)`;

const shell = (text) => `'${text.replaceAll("'", "'\\''")}'`;

function curl(url, ...options) {
  const key = storedKey() ? [`--header "Authorization: Bearer $${KEY_VARIABLE}"`] : [];
  return [`curl ${shell(url)}`, ...key, ...options].join(" \\\n  ");
}

/** In quotes, with what cannot be seen as an escape: R refuses a bidirectional override as it is. */
const quoted = (value) => JSON.stringify(value).replace(UNSEEN, escaped);

const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

function r(value) {
  if (value === null) return "NA";
  if (Array.isArray(value)) return `c(${value.map(r).join(", ")})`;
  return typeof value === "boolean" ? String(value).toUpperCase() : quoted(value);
}

function rCall(name, leading, fields) {
  const options = named({ ...fields, url: serviceUrl }, (key, value) => `${key} = ${r(value)}`);
  return `replimetrics::${name}${parenthesised([...leading, ...options], "  ")}`;
}

function python(value) {
  if (value === null) return "None";
  if (Array.isArray(value)) return `[${value.map(python).join(", ")}]`;
  if (typeof value === "boolean") return value ? "True" : "False";
  return quoted(value);
}

function pythonCall(name, leading, fields) {
  const options = named(fields, (key, value) => `${key}=${python(value)}`);
  return [
    "from replimetrics_service.client import Client\n",
    `client = Client(${python(serviceUrl)})`,
    `answer = client.${name}${parenthesised([...leading, ...options], "    ")}`,
  ].join("\n");
}

/** Stata expands $ and ` even inside quotes, and only its compound quotes can hold a ". */
function stata(value, name) {
  const items = [value].flat().map((item) => item ?? "NA");
  const text = items.join(SEPARATORS[name] ?? " ").replace(/[$`]/g, "\\$&");
  return text.includes('"') ? `\`"${text}"'` : `"${text}"`;
}

function stataCall(route, fields) {
  const options = named(
    { ...fields, url: serviceUrl },
    (key, value) => `${key}(${stata(value, key)})`,
  );
  const caveat = storedKey() ? "* Stata cannot send the key that this service needs.\n" : "";
  return `${caveat}replimetrics ${route}, ${options.join(" ")}`;
}
