// The columns of a table of sample sizes.

import { table } from "../dom.js";
import { count, NOTHING, number } from "../format.js";

const UNITS = { participants: "Participants", pairs: "Pairs" };

/** `first` and `more` are columns, as [heading, cell]. Each is there if some row has a value. */
export function sizeTable(label, rows, first, more, style) {
  const unit = UNITS[rows.find((row) => row.n_unit)?.n_unit] ?? "Total";
  const columns = [
    first,
    [unit, ({ n_r: n }) => n && count(n)],
    ["By group", groupSizes],
    ["Clusters", ({ clusters_r: n }) => n && count(n)],
    ["Events", ({ events_r: n }) => n && count(n)],
    ["Times the original", ({ c }) => c && timesOriginal(c)],
    ...more,
  ].filter(([, cell]) => rows.some(cell));
  const headings = columns.map(([heading]) => heading);
  const cells = rows.map((row) => columns.map(([, cell]) => cell(row) || NOTHING));
  return table(label, headings, cells, style);
}

/** Rounded up, for a smaller study would miss its goal. */
function timesOriginal(c) {
  const step = 10 ** (Math.floor(Math.log10(c)) - 2);
  return number(Math.ceil(c / step - 1e-9) * step);
}

function groupSizes({ n_r: total, n1_r: first, n2_r: second, n_r_per_group: each }) {
  if (first) return `${count(first)}\u00a0+\u00a0${count(second)}`;
  return each && each < total && `up to ${count(each)}`;
}
