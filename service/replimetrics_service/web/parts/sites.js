// A row for each site of a multi-site replication, to type or paste into.

import { button, el, help } from "../dom.js";
import { withoutRole } from "../labels.js";
import { asText, itemsOf } from "../link.js";

const FIRST_ROWS = 3;
const NAMES = "site";
const WORDS = [NAMES, "same_direction", "effect_type_r"];

/** The columns of each way to give a result. */
const LAYOUTS = new Map([
  ["Estimate and standard error", ["estimate_r", "se_r"]],
  ["Estimate and 95% interval", ["estimate_r", "ci_lower_r", "ci_upper_r"]],
  ["Effect size and sample size", ["estimate_r", "n_r"]],
  ["Effect size and group sizes", ["estimate_r", "n1_r", "n2_r"]],
  ["As printed, such as t(98) = 2.1", ["statistic_r"]],
  ["As printed, and its direction (for F or χ²)", ["statistic_r", "same_direction"]],
  ["p-value, its sides and its direction", ["p_r", "p_sides_r", "same_direction"]],
]);

/** The table edits the form's list fields, one a column, which carry the values and the faults. */
export function siteControls(form) {
  const labels = new Map(form.lists.map(({ name, label }) => [name, withoutRole(label)]));
  const lists = [...labels.keys()];
  const layout = el(
    "select",
    { id: "site-layout", onchange: draw },
    [...LAYOUTS.keys()].map((text) => new Option(text)),
  );
  const grid = el("div", { class: "table field", onpaste: paste });
  const problem = el("p", { class: "help fault", role: "alert" });
  let rows = [];
  let columns = [];

  const isFilled = (name) => rows.some((row) => row[name]);

  /** A column that holds anything stays in sight, whatever the layout. */
  function draw() {
    const wanted = [NAMES, ...LAYOUTS.get(layout.value)];
    columns = [...new Set([...wanted, ...lists.filter(isFilled)])];
    while (rows.length < FIRST_ROWS) rows.push({});
    const head = columns.map((name) => el("th", { scope: "col" }, labels.get(name)));
    const body = rows.map((row, i) =>
      el(
        "tr",
        {},
        columns.map((name) => el("td", {}, cell(row, i, name))),
      ),
    );
    grid.replaceChildren(
      el("table", {}, el("thead", {}, el("tr", {}, head)), el("tbody", {}, body)),
    );
  }

  function cell(row, i, name) {
    return el("input", {
      value: row[name],
      placeholder: name === NAMES && String(i + 1),
      "aria-label": `${labels.get(name)}, row ${i + 1}`,
      "data-row": i,
      "data-column": name,
      autocapitalize: "off",
      oninput: ({ target }) => {
        row[name] = target.value.trim();
        write();
      },
    });
  }

  function write() {
    const used = rows.slice(0, rows.findLastIndex((row) => lists.some((name) => row[name])) + 1);
    const values = form.values();
    problem.textContent = "";
    for (const name of lists) {
      if (isFilled(name) || name in values)
        form.enter(name, isFilled(name) ? used.map((row) => row[name]) : "");
    }
  }

  function paste(event) {
    const block = cellsOf(event.clipboardData.getData("text/plain"));
    if (block.flat().length < 2) return;
    event.preventDefault();
    const { row: first, column } = event.target.dataset;
    const targets = columns.slice(columns.indexOf(column));
    const width = Math.max(...block.map((line) => line.length));
    if (width > targets.length) {
      problem.textContent = `Nothing was pasted: that has ${width} columns, and there is room for ${targets.length} from this cell on.`;
      return;
    }
    const results = block[0].filter((_, j) => !WORDS.includes(targets[j]));
    const isHeader = results.some(Boolean) && results.every((text) => !/\d/.test(text));
    block.slice(isHeader ? 1 : 0).forEach((line, i) => {
      const row = (rows[Number(first) + i] ??= {});
      line.forEach((text, j) => (row[targets[j]] = text));
    });
    write();
    draw();
    focus(first, column);
  }

  const focus = (i, name) => grid.querySelector(`[data-row="${i}"][data-column=${name}]`).focus();

  function addRow() {
    rows.push({});
    draw();
    focus(rows.length - 1, NAMES);
  }

  // A link, the example, Clear or Undo has replaced the lists.
  form.onFill((values) => {
    rows = [];
    for (const name of lists.filter((each) => each in values)) {
      itemsOf(asText(values[name])).forEach((text, i) => ((rows[i] ??= {})[name] = text));
    }
    const layouts = [...LAYOUTS];
    const fitting =
      layouts.findLast(([, names]) => names.every(isFilled)) ??
      layouts.find(([, names]) => names.some(isFilled));
    if (fitting) [layout.value] = fitting;
    draw();
  });

  return el(
    "fieldset",
    { class: "sites" },
    el("legend", {}, "Replications"),
    el(
      "div",
      { class: "field" },
      el("label", { for: layout.id }, "What each site reports"),
      layout,
    ),
    grid,
    problem,
    el(
      "div",
      { class: "carriers" },
      lists.map((name) => form.field(name, { type: "hidden", choices: null })),
    ),
    button("Add a site", addRow),
    help("Copy the rows from a spreadsheet, and paste them into the first cell."),
  );
}

/** A block of cells as a spreadsheet copies it. */
const cellsOf = (text) =>
  text
    .replace(/[\r\n]+$/, "")
    .split(/\r?\n/)
    .map((line) => line.split("\t").map((cell) => cell.trim()));
