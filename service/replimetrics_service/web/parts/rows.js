// The first rows of a file's answer: those that were judged, and those that failed.

import { post, withQuery } from "../api.js";
import { records } from "../csv.js";
import { help, section, table } from "../dom.js";
import { count, counted, pValue } from "../format.js";
import { onAlphaScale, verdictMark } from "./criteria.js";

export const MOST_SHOWN = 50;

/** The file's own `headers`, and the first rows of each kind. It reads no further than those. */
export async function firstRows(call, { n_rows, n_failed }) {
  const response = await post(withQuery(call, { format: "csv", escape: false }));
  const [judged, failed] = [[], []];
  const isFull = (rows, total) => rows.length >= Math.min(total, MOST_SHOWN);
  let names;
  let position = 0;
  for await (const cells of records(response)) {
    if (position === 0) names = cells;
    else {
      const error = cells.at(-1);
      const rows = error ? failed : judged;
      if (rows.length < MOST_SHOWN) rows.push(rowOf(position, names, cells));
    }
    if (isFull(failed, n_failed) && isFull(judged, n_rows - n_failed)) break;
    position += 1;
  }
  const own = names.slice(0, names.indexOf("scale")); // the first of the results
  return { headers: own.map((name) => name.replace(/_input$/, "")), judged, failed };
}

function rowOf(position, names, cells) {
  const values = Object.fromEntries(names.map((name, i) => [name, cells[i] || null]));
  const name = values.study ?? (isNaN(cells[0]) ? cells[0] : null);
  return { title: name ? `${count(position)}. ${name}` : count(position), values };
}

export function failedRows(rows, total) {
  const causes = rows.map(({ title, values }) => [title, values.error]);
  return section(
    `${counted(total, "row")} could not be read`,
    table("Failed rows", ["Row", "Cause"], causes, "long wordy"),
    help("Rows are counted from the first below the headers."),
    leftOut(total),
  );
}

export function judgedRows(rows, total, method) {
  const verdicts = rows.map(({ title, values }) => {
    const [p, success] = ["p", "success"].map((end) => values[`${method.name}_${end}`]);
    return [
      [title, values.warnings && help(values.warnings)],
      pValue(onAlphaScale(p && Number(p), method), Math.sqrt(values.level_combined)),
      verdictMark(success && success === "1"),
    ];
  });
  return section(
    `Row by row: ${method.title}`,
    table("Verdicts", ["Row", "p-value on the scale of α", "Verdict"], verdicts, "long"),
    leftOut(total),
  );
}

export function leftOut(total) {
  return total > MOST_SHOWN && help(`These are the first ${MOST_SHOWN} of ${count(total)}.`);
}
