// Which of a file's columns hold which fields: as the user chooses them, and as they were read.

import { inputsOf } from "../catalogue.js";
import { actions, button, el, fold, help, section, table } from "../dom.js";
import { choiceLabel, fieldLabel, schemaOf, withoutRole } from "../labels.js";

const PREFIX = "column_";
const ALONE = "left_alone";
const NOT_OFFERED = ["scale", "reported_as", "alternative", "methods"];
const MOST_FILLED_AT_ONCE = 60;

const stemOf = (name) => name.replace(/_[or]$/, "");

/** The fields that a column can hold. With one row a study, a study's have no suffix. */
function mappable(isByStudy) {
  const names = ["study", ...inputsOf("assess").keys()].filter((n) => !NOT_OFFERED.includes(n));
  return isByStudy ? [...new Set(names.map(stemOf))] : names;
}

const labelOf = (name) =>
  mappable(false).includes(name) ? fieldLabel(name) : withoutRole(fieldLabel(`${name}_o`));

/** The first rows of a file, with a choice above each column. The choices are fields of the form. */
export class ColumnMapper {
  #form;
  #sheet = null;
  #used = {};
  #preview = el("div", { class: "table", role: "group", "aria-label": "First rows", tabindex: 0 });
  #chosen = help();

  constructor(form, check) {
    this.#form = form;
    const fields = new Set([...mappable(false), ...mappable(true)]);
    this.names = [ALONE, ...[...fields].map((name) => PREFIX + name)];
    const carriers = this.names.map((name) => form.field(name, { label: "Choice of columns" }));
    /** Goes into the form. It always says in words what has been chosen. */
    this.fields = [el("div", { class: "out-of-sight" }, carriers), this.#chosen];
    this.element = fold(
      "Say which column is which",
      help("These are the file's first rows. Above each column, choose what it holds."),
      this.#preview,
      actions(button("Check again", check)),
    );
    this.element.className = "mapper";
    this.element.hidden = true;
    form.onChange((values) => this.#describe(values));
    form.onEdit((name) => name === "role" && this.#draw());
  }

  /** Shows a sheet, or nothing. `used` has the header from which each field was read. */
  show(sheet, used = {}) {
    [this.#sheet, this.#used] = [sheet, used];
    this.element.hidden = !sheet;
    this.#draw();
  }

  open() {
    this.element.open = true;
    setTimeout(() => this.element.scrollIntoView()); // after the form has shown its refusal
  }

  #draw() {
    if (!this.#sheet) return this.#preview.replaceChildren();
    const { headers, rows } = this.#sheet;
    const values = this.#form.values();
    const head = headers.map((header) =>
      el(
        "th",
        { scope: "col" },
        this.#choice(header, values),
        el("b", {}, header || "(no header)"),
      ),
    );
    const body = rows.map((row) =>
      el(
        "tr",
        {},
        row.map((cell) => el("td", {}, cell)),
      ),
    );
    const content = [el("thead", {}, el("tr", {}, head)), el("tbody", {}, body)];
    this.#preview.replaceChildren(el("table", {}, content));
  }

  #choice(header, values) {
    const chosen = choicesIn(values).find(([own]) => own === header.trim())?.[1];
    const read = Object.keys(this.#used).filter((name) => this.#used[name] === header);
    const names = values.role ? [...new Set(read.map(stemOf))] : read;
    const recognised = chosen === undefined && names.map(labelOf).join(" or ");
    const current = chosen === "" ? ALONE : (chosen ?? "");
    const select = el("select", {
      "aria-label": `Column “${header}”`,
      class: recognised || chosen ? "used" : null,
      disabled: !header.trim(),
      onchange: () => this.#choose(header.trim(), select),
    });
    const fill = (offered) => {
      select.replaceChildren(
        new Option(recognised || (current ? "As its header says" : "Not used"), ""),
        new Option("Leave this column alone", ALONE),
        ...offered.map((name) => new Option(labelOf(name), name)),
      );
      select.value = current;
    };
    // A file may have a thousand columns. Their lists are then filled only when they are used.
    const offer = () => fill(mappable(values.role));
    if (this.#sheet.headers.length <= MOST_FILLED_AT_ONCE) offer();
    else {
      fill(chosen ? [chosen] : []);
      select.addEventListener("focus", offer, { once: true });
    }
    return select;
  }

  #choose(header, select) {
    const form = this.#form;
    const others = choicesIn(form.values());
    for (const [own, name] of others) if (own === header && name) form.enter(PREFIX + name, "");
    const alone = others.filter(([own, name]) => !name && own !== header).map(([own]) => own);
    if (select.value === ALONE) alone.push(header);
    else if (select.value) form.enter(PREFIX + select.value, header);
    form.enter(ALONE, alone.length > 0 ? JSON.stringify(alone) : "");

    const position = [...this.#preview.querySelectorAll("select")].indexOf(select);
    if (select.value) delete this.#used[select.value];
    this.#draw(); // another column may have lost this field
    this.#preview.querySelectorAll("select")[position].focus();
  }

  #describe(values) {
    const words = choicesIn(values).map(
      ([header, name]) => `“${header}”: ${name ? labelOf(name) : "left alone"}`,
    );
    this.#chosen.textContent =
      words.length > 0 ? `Your choice of columns. ${words.join("; ")}.` : "";
  }
}

/** Each header that the user has chosen for, with its field or else "". */
function choicesIn(values) {
  const mapped = Object.entries(values)
    .filter(([name]) => name.startsWith(PREFIX))
    .map(([name, header]) => [header, name.slice(PREFIX.length)]);
  return [...mapped, ...headersIn(values[ALONE]).map((header) => [header, ""])];
}

function headersIn(text = "[]") {
  try {
    return [JSON.parse(text)].flat().map(String);
  } catch {
    return [text];
  }
}

/** A form's values as query parameters, with its choices in `columns`. */
export function withColumns(values, { hasNames }) {
  const pairs = choicesIn(values)
    .filter(([, name]) => hasNames || name !== "study")
    .map((pair) => pair.join(":"));
  const others = Object.entries(values).filter(([n]) => !n.startsWith(PREFIX) && n !== ALONE);
  return { ...Object.fromEntries(others), ...(pairs.length > 0 && { columns: pairs.join(",") }) };
}

export function columnsUsed({ columns, parameters, profile, sheet, decimal_mark: mark }, change) {
  const rows = Object.entries(columns).map(([name, header]) => [header, fieldLabel(name)]);
  const notes = [
    profile && `The headers were recognised as those of ${profile}.`,
    sheet && `The worksheet is “${sheet}”.`,
    mark === "," && "Commas were read as decimal marks.",
    ...Object.entries(parameters).map(
      ([name, value]) =>
        `${fieldLabel(name)}, where a row has none: ${choiceLabel(schemaOf(name), value)}.`,
    ),
    "No other column was used.",
  ];
  return section(
    "Columns used",
    table("Columns used", ["Column", "Read as"], rows, "wordy"),
    help(notes.filter(Boolean).join(" ")),
    actions(button("Change the columns", change)),
  );
}
