// Requests to the service. Every URL is relative to the page, which may sit below a root path.

import { askForKey, storedKey } from "./key.js";

const MOST_RETRIES = 10;

export const serviceUrl = new URL(".", document.baseURI).href.replace(/\/$/, "");

/** A question that gets no answer. The message is "field: cause", several joined by "; ". */
export class Refusal extends Error {}

/** A query string, in which a list is a repeated parameter. */
export function queryString(parameters) {
  const pairs = Object.entries(parameters).flatMap(([name, value]) =>
    [value ?? []].flat().map((item) => [name, item]),
  );
  return pairs.length ? `?${new URLSearchParams(pairs)}` : "";
}

export const routeUrl = (route, query = {}) => `${serviceUrl}/v1/${route}${queryString(query)}`;

/** A good response from `url`, after asking for a key or waiting for a busy service if need be. */
export async function request(url, options = {}) {
  for (let retries = 0; ;) {
    const key = storedKey();
    const headers = key ? { Authorization: `Bearer ${key}` } : {};
    const response = await fetch(url, { ...options, headers }).catch(() => {
      throw new Error("The service could not be reached. Check your connection, and try again.");
    });
    if (response.ok) return response;
    if (response.status === 401) await askForKey(key);
    else if (response.status === 503 && retries++ < MOST_RETRIES) await retryAfter(response);
    else throw await failure(response);
  }
}

/**
 * The response to a call: a `route`, its `body` (an object of fields, or a table in a Blob),
 * perhaps a `query`, and the `signal` that abandons it.
 */
export function post({ route, body, query, signal }) {
  const content = body instanceof Blob ? body : JSON.stringify(body);
  return request(routeUrl(route, query), { method: "POST", body: content, signal });
}

export const fetchFile = async (call) => (await post(call)).blob();

/** The call, with more parameters in its query. */
export const withQuery = (call, more) => ({ ...call, query: { ...call.query, ...more } });

/** The JSON answer to a call. Errors come inline, since a browser logs a 422 as its own fault. */
export async function ask(call) {
  const answer = await (await post(withQuery(call, { errors: "inline" }))).json();
  const error = answer.input === null ? answer.rows[0].error : answer.error;
  if (error) throw new Refusal(error);
  return answer;
}

function retryAfter(response) {
  const seconds = Number(response.headers.get("Retry-After") ?? 1);
  return new Promise((resolve) => setTimeout(resolve, 1000 * (seconds >= 0 ? seconds : 1)));
}

async function failure(response) {
  const problem = await response.json().catch(() => ({}));
  const message = problem.detail ?? `The service answered with the status ${response.status}.`;
  return problem.errors?.length ? new Refusal(message) : new Error(message);
}
