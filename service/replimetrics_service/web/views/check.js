// Judge every replication in a file.

import { ask, Refusal, withQuery } from "../api.js";
import { inputsOf } from "../catalogue.js";
import { actions, button, el, fold, help, section } from "../dom.js";
import { Form } from "../form.js";
import { count, number } from "../format.js";
import { ColumnMapper, columnsUsed, withColumns } from "../parts/columns.js";
import { criteria, methodControl } from "../parts/criteria.js";
import { download, plot, report } from "../parts/files.js";
import { warningList, warnsOf } from "../parts/notices.js";
import { FilePicker } from "../parts/picker.js";
import { askAboutClaims } from "../parts/pools.js";
import { criterionRates, groupRates, overview, shrinkage } from "../parts/rates.js";
import { reproduce } from "../parts/reproduce.js";
import { failuresByCause, RowBrowser } from "../parts/rows.js";
import { question } from "../question.js";

const FORMATS = { csv: "CSV", xlsx: "Excel", dta: "Stata" };
const LIMITED = {
  xlsx: "An Excel file",
  dta: "A Stata file",
  report: "The report",
  plot: "The plot",
};
const NAMING_A_COLUMN = ["by", "cluster", "role", "pair_by"];
const OF_THE_FILE = [
  ...[...NAMING_A_COLUMN, "original", "weighting", "sheet", "claim", "pooling"],
  ...["effect_type", "p_sides", "ci_level", "null_value", "non_inferiority_margin"],
];
const WORTH_PACKING = 100_000;
const EXAMPLE = `study,statistic_o,statistic_r,effect_type,same_direction
Anchoring,t(38) = 2.5,t(98) = 2.1,,
Word priming,"F(1, 23) = 6.71","F(1, 118) = 0.42",,opposite
Spacing,r(58) = .41,r(198) = .29,,
Drug A,"0.74 (0.58, 0.94)","0.85 (0.74, 0.98)",hazard_ratio,
`;

export function checkView() {
  const form = new Form(inputsOf("assess"));
  const picker = new FilePicker({ onchoose: (_, previous) => previous && forgetFile() });
  const mapper = new ColumnMapper(form, check);
  const controls = controlsOf(form, picker, mapper);
  const control = (name) => view.content.querySelector(`[name=${name}]`);

  function check() {
    view.content.querySelector("form").requestSubmit();
  }

  /** What was said of the last file must not decide how the next is read. */
  function forgetFile() {
    const values = form.values();
    for (const name of mapper.names) if (name in values) form.enter(name, "");
    for (const name of OF_THE_FILE) form.withdraw([name]);
  }

  /** Offers the file's own sheets and headers, wherever one is to be chosen. */
  function offer(sheets = [], used = {}) {
    const sheet = sheets.find(({ is_read }) => is_read) ?? sheets[0];
    mapper.show(sheet, used);
    for (const name of NAMING_A_COLUMN) setOptions(control(name), sheet?.headers ?? []);
    setOptions(
      control("sheet"),
      sheets.map(({ name }) => name),
    );
    const hasChoice = sheets.length > 1 || Boolean(control("sheet").value);
    control("sheet").closest(".sheets").classList.toggle("out-of-sight", !hasChoice);
  }

  /** A cause that one setting mends gets a button for that. */
  function cure(field) {
    const set = (value) => () => (form.enter(field, value), check());
    if (field === "p_sides" && !form.values().p_sides) {
      return [button("They are two-sided", set(2)), button("They are one-sided", set(1))];
    }
    const isSetting = field === "effect_type" && !form.values().effect_type;
    return isSetting && button("Choose the measure", () => control(field).focus());
  }

  /** The columns that could name the claims: not those that hold the studies' results. */
  function poolingQuestion({ sheets, columns }, values) {
    const { headers = [] } = sheets.find(({ is_read }) => is_read) ?? {};
    const results = Object.values({ ...columns, study: null });
    const free = headers.filter((name) => name && !results.includes(name));
    return askAboutClaims(
      values.pair_by ? [values.pair_by] : free,
      (name) => (form.enter("claim", name), check()),
      () => control("claim").focus(),
    );
  }

  async function answer(values, signal, progress) {
    const ordered = criteria(values.method);
    const [first] = ordered;
    const file = await picker.read();
    progress("Packing the file…");
    const calls = callsOf(values, await packed(file), signal);
    progress(`Sending ${sizeOf(calls.rows.body)}, and checking every row…`);
    const review = await ask(calls.review).catch((error) => {
      offer(error.sheets);
      throw error.sheets ? askForColumns(error) : error;
    });
    const { input } = review;
    offer(input.sheets, input.columns);
    mapper.element.open = false;
    if (input.n_rows === 0) throw new Refusal("The file has no rows below its headers.");

    const { summary, n_rows: n, row_limits: limits } = input;
    const isWeighted = values.weighting === "cluster";
    const fetchPage = (page) => ask(withQuery(calls.review, page));
    const browser = new RowBrowser(review, first, fetchPage, signal);
    return [
      overview(file.name, input, first, isWeighted),
      warnsOf(summary, "original_repeated") && poolingQuestion(input, values),
      warningList(summary, "Take care, in some rows"),
      input.n_failed > 0 && failuresByCause(input, browser, cure),
      downloads(calls, input),
      input.n_failed < n && [
        criterionRates(summary, ordered, values.method, isWeighted),
        input.groups && groupRates(values.by, input, first),
        shrinkage(summary),
        summary.n_estimates > 0 &&
          !input.claims &&
          n <= limits.plot &&
          plot(
            withQuery({ ...calls.rows, route: "plots/effects" }, { method: first.name }),
            "Each replication's effect against its original's.",
          ),
      ],
      browser.element,
      columnsUsed(input, () => mapper.open()),
      reproduce(input.claims ? calls.rates : calls.rows),
    ];
  }

  function askForColumns(error) {
    mapper.open();
    if (!error.message.startsWith("file: the table has the columns")) return error;
    return new Refusal(
      "The results of the two studies were not recognised among the file's columns. " +
        "Say which column is which, and check the file again.",
    );
  }

  function tryExample() {
    form.fill([]);
    picker.choose(new File([EXAMPLE], "example.csv"));
  }

  const view = question({ form, picker, controls, action: "Check", tryExample, answer });
  form.onChange(() => picker.file || offer());
  return {
    title: "Check a file of replications",
    lead: "Drop a spreadsheet, and get it back with every criterion's verdict beside each row.",
    ...view,
    content: el("div", {}, mapper.element, view.content),
  };
}

function controlsOf(form, picker, mapper) {
  const column = (name, label, text = "") =>
    form.field(name, { label, help: text, choices: [], blank: "None" });
  return [
    picker.element,
    el(
      "div",
      { class: "sheets out-of-sight" },
      form.field("sheet", { label: "Worksheet", choices: [], blank: "The one with the data" }),
    ),
    mapper.fields,
    methodControl(form, "Criterion chosen beforehand"),
    form.field("effect_type", { blank: "As the file says", help: "For the rows that name none." }),
    column("by", "Summarise by", "A column whose values make groups, such as the project."),
    form.field("claim", {
      help: "If claims have several replications: its header, or several with commas between.",
    }),
    column("cluster", "Clusters", "The column that says which rows come from one paper."),
    form.field("weighting", {
      label: "What counts once in a rate",
      choices: [["cluster", "Each cluster"]],
      blank: "Each row",
    }),
    fold(
      "The file has one row for each study",
      column("role", "The column that tells originals from replications"),
      form.field("original", { label: "What it says for an original", placeholder: "original" }),
      column("pair_by", "The column that ties them together"),
    ),
    fold(
      "More options",
      form.field("pooling", {
        choices: [
          ["random", "Random effects"],
          ["fixed", "Fixed effect"],
        ],
        blank: "Both must agree",
        help: "How a claim's replications are pooled.",
      }),
      ["alpha", "direction", "non_inferiority_margin", "null_value", "p_sides", "ci_level"].map(
        (name) => form.field(name),
      ),
    ),
  ];
}

/** A choice that a link has made stays, so that the service can say if the file lacks it. */
function setOptions(select, texts) {
  const { value } = select;
  const offered = new Set([...texts.map((text) => text?.trim()), value].filter(Boolean));
  select.replaceChildren(select.options[0], ...[...offered].map((text) => new Option(text, text)));
  select.value = value;
}

const sizeOf = ({ size }) => (size < 1e5 ? "the file" : `${number(size / 1e6, 2)} MB`);

/** A large file is sent again for each page of rows, so it travels compressed. */
async function packed(file) {
  const start = String.fromCharCode(...new Uint8Array(await file.slice(0, 2).arrayBuffer()));
  if (["\x1f\x8b", "PK"].includes(start) || file.size < WORTH_PACKING) return file;
  const stream = file.stream().pipeThrough(new CompressionStream("gzip"));
  return new File([await new Response(stream).blob()], file.name);
}

/** The calls for this file: each route takes only some of the form's values. */
function callsOf(values, body, signal) {
  const { method, by: group, cluster, weighting, claim, pooling, pair_by: by, ...options } = values;
  const call = (route, more = {}) => {
    const query = { ...withColumns(options, { hasNames: "method" in more }), by, ...more };
    const given = Object.entries(query).filter(([, value]) => value !== undefined);
    return { route, body, signal, query: Object.fromEntries(given) };
  };
  const ofRates = { group, cluster, weighting, claim, pooling };
  return {
    rows: call("assess/batch"),
    rates: call("assess/summary", ofRates),
    review: call("assess/review", { method, ...ofRates }),
    report: call("report/batch", { method, ...ofRates }),
  };
}

/** Only what the service can make of so many rows is offered, and the rest is explained. */
function downloads(calls, { n_rows: n, n_failed: failed, row_limits: limits, claims }) {
  const stem = calls.rows.body.name.replace(/\.\w+$/, "");
  const fits = (kind) => n <= (limits[kind] ?? Infinity);
  const save = (label, call, name, format) =>
    download(label, withQuery(call, format === "csv" ? { bom: true } : {}), name, format);
  const formats = Object.entries(FORMATS);
  const tooSmall = Object.entries(LIMITED)
    .filter(([kind]) => !fits(kind))
    .map(([kind, name]) => `${name} takes up to ${count(limits[kind])} rows. `);
  return section(
    "Save",
    actions(
      formats
        .filter(([format]) => fits(format))
        .map(([format, label]) => save(`Download ${label}`, calls.rows, `${stem}-results`, format)),
    ),
    claims && help("These files judge each row alone. The rates and the report count claims."),
    tooSmall.length > 0 && help(tooSmall, "The CSV has every row, and opens in Excel."),
    actions(
      formats.map(([format, label]) =>
        save(`Rates as ${label}`, calls.rates, `${stem}-rates`, format),
      ),
    ),
    failed < n && fits("report") && report("Open the report", calls.report),
  );
}
