// A file whose claims were replicated several times: the question, and each claim's picture.

import { actions, button, el, fold, help, section } from "../dom.js";
import { counted, number } from "../format.js";
import { reportedMeasure } from "../effects.js";
import { plot } from "./files.js";

const MOST_OFFERED = 6;

/** `choose(header)` pools by a column. `headers` are those that could name the claims. */
export function askAboutClaims(headers, choose, chooseAnother) {
  return section(
    "Are these several replications of one claim?",
    el(
      "p",
      {},
      "Some rows have the same original, and each counts as a replication of its own. To pool ",
      "them and count claims, say which column names the claim.",
    ),
    actions(
      headers.slice(0, MOST_OFFERED).map((name) => button(`Pool by “${name}”`, () => choose(name))),
      button("Name other columns", chooseAnother),
    ),
  );
}

export function pooledEstimate(row) {
  if (row.pool_estimate === null) return null;
  const { label, back } = reportedMeasure({ scale: row.pool_scale });
  const [estimate, lower, upper] = ["estimate", "lower", "upper"].map((end) =>
    number(back(row[`pool_${end}`])),
  );
  const pooled = counted(row.n_replications, "replication");
  return help(`${pooled}, pooled: ${estimate} (${lower} to ${upper}). ${label}.`);
}

/** A forest plot for each judged claim of a page. Of many, each is drawn when it is opened. */
export function forests({ rows, input: { claims } }, signal) {
  return rows.map(({ study, error }, i) => {
    if (error) return null;
    const element = fold(["Forest plot: ", el("bdi", {}, study)]);
    const call = { route: "plots/forest", body: claims[i], signal };
    const draw = () => element.append(plot(call, `Every study of ${study}, and their pool.`));
    element.addEventListener("toggle", draw, { once: true });
    element.open = rows.length <= MOST_OFFERED;
    return element;
  });
}
