// Which of a file's columns hold which fields: as the user maps them, and as they were read.

import { Refusal } from "../api.js";
import { el, fold, help, section, table } from "../dom.js";
import { fieldLabel, ROLES } from "../labels.js";

const PREFIX = "column_";
const OF_A_STUDY = ["statistic", "estimate", "se", "ci_lower", "ci_upper", "n", "z", "p"];
const MAPPABLE = [
  ...OF_A_STUDY.flatMap((stem) => Object.keys(ROLES).map((suffix) => `${stem}_${suffix}`)),
  ...["effect_type", "same_direction"],
];

export class ColumnMapper {
  #headers = el("datalist", { id: "headers" });

  constructor(form) {
    const control = (name) =>
      form.field(PREFIX + name, { label: fieldLabel(name), list: this.#headers.id });
    this.element = fold(
      "Say which column is which",
      help("Only if the headers are not recognised. Pick or type the header of each column."),
      el("div", { class: "pairs" }, MAPPABLE.map(control)),
      this.#headers,
    );
  }

  /** Offers these headers in every control whose `list` is "headers". */
  suggest(headers) {
    this.#headers.replaceChildren(...headers.map((header) => new Option(header)));
  }

  /** If the service found no usable columns, opens with those it quoted. Returns what to show. */
  offer(error) {
    const [, found] =
      error.message.match(/^file: the table has the columns (.*), and lacks /s) ?? [];
    if (!found) return error;
    this.suggest([...found.matchAll(/"(.*?)"(?=, "| and \d+ more$|$)/gs)].map(([, text]) => text));
    this.element.open = true;
    return new Refusal(
      "The results of the two studies were not recognised among the columns " +
        `${found}. Say which column is which, and check the file again.`,
    );
  }
}

/** A form's values as query parameters, with its mapped columns in `columns`. */
export function withColumns(values) {
  const entries = Object.entries(values);
  const isColumn = ([name]) => name.startsWith(PREFIX);
  const pairs = entries
    .filter(isColumn)
    .map(([name, header]) => `${header}:${name.slice(PREFIX.length)}`);
  const others = Object.fromEntries(entries.filter((entry) => !isColumn(entry)));
  return pairs.length > 0 ? { ...others, columns: pairs.join(",") } : others;
}

export function columnsUsed({ columns, parameters, profile, sheet, decimal_mark: mark }) {
  const rows = Object.entries(columns).map(([name, header]) => [header, fieldLabel(name)]);
  const notes = [
    profile && `The headers were recognised as those of ${profile}.`,
    sheet && `The worksheet is “${sheet}”.`,
    mark === "," && "Commas were read as decimal marks.",
    ...Object.entries(parameters).map(
      ([name, value]) => `${fieldLabel(name)}, where a row has none: ${value}.`,
    ),
    "No other column was used.",
  ];
  return section(
    "Columns used",
    table("Columns used", ["Your column", "Read as"], rows, "wordy"),
    help(notes.filter(Boolean).join(" ")),
  );
}
