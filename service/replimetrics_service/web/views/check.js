// Judge every replication in a file.

import { ask, post, Refusal, withQuery } from "../api.js";
import { calculators } from "../catalogue.js";
import { records } from "../csv.js";
import { el, fold, help, section, table } from "../dom.js";
import { Form } from "../form.js";
import { count, counted, NOTHING, percent, pValue } from "../format.js";
import { ColumnMapper, columnsUsed, withColumns } from "../parts/columns.js";
import {
  choiceCaution,
  criteria,
  criteriaExplained,
  methodControl,
  onAlphaScale,
  verdictMark,
} from "../parts/criteria.js";
import { download, plot, report } from "../parts/files.js";
import { headline, warningList } from "../parts/notices.js";
import { FilePicker } from "../parts/picker.js";
import { reproduce } from "../parts/reproduce.js";
import { question } from "../question.js";

const MOST_SHOWN = 50;
const DOWNLOADS = { csv: "CSV", xlsx: "Excel", dta: "Stata" };
const EXAMPLE = `study,statistic_o,statistic_r,effect_type,same_direction
Anchoring,t(38) = 2.5,t(98) = 2.1,,
Word priming,"F(1, 23) = 6.71","F(1, 118) = 0.42",,opposite
Spacing,r(58) = .41,r(198) = .29,,
Drug A,"0.74 (0.58, 0.94)","0.85 (0.74, 0.98)",hazard_ratio,
`;

export function checkView() {
  const form = new Form(calculators.get("assess").inputs);
  const picker = new FilePicker();
  const mapper = new ColumnMapper(form);
  const controls = [
    picker.element,
    methodControl(form, "Criterion chosen beforehand"),
    mapper.element,
    form.field("effect_type", { blank: "As the file says", help: "For the rows that name none." }),
    fold(
      "More options",
      form.field("by", { label: "Summarise by", help: "The header of a column.", list: "headers" }),
      form.field("sheet", { label: "Worksheet", help: "Its name, if a workbook has several." }),
      ["alpha", "direction", "p_sides", "ci_level"].map((name) => form.field(name)),
    ),
  ];

  async function answer(values, signal) {
    const { method, by, ...options } = values;
    const ordered = criteria(method);
    const call = {
      route: "assess/batch",
      body: await picker.read(),
      query: withColumns(options),
      signal,
    };
    const summarise = (query) => ask(withQuery({ ...call, route: "assess/summary" }, query));
    const {
      rows: [summary],
      input,
    } = await summarise().catch((error) => {
      throw error instanceof Refusal
        ? new Refusal(mapper.offer(error.message) ?? error.message)
        : error;
    });
    if (input.n_rows === 0) throw new Refusal("The file has no rows below its headers.");
    const groups = by && (await summarise({ by })).rows;
    const sample = await sampleRows(call, input);
    mapper.suggest(sample.headers);
    const hasResults = input.n_failed < input.n_rows;
    const name = `${call.body.name.replace(/\.\w+$/, "")}-results`;
    return [
      overview(call.body.name, summary, ordered[0]),
      warningList(summary),
      el(
        "div",
        { class: "actions" },
        hasResults &&
          report("Open the report", withQuery({ ...call, route: "report/batch" }, { method, by })),
        Object.entries(DOWNLOADS).map(([format, label]) =>
          download(`Download ${label}`, call, name, format),
        ),
      ),
      columnsUsed(input),
      input.n_failed > 0 && failedRows(sample.failed, input.n_failed),
      hasResults && [
        section(
          "By every criterion",
          rates(
            "Criterion",
            ordered.map((m) => [m.title, summary, m]),
          ),
          choiceCaution(method),
          criteriaExplained(),
        ),
        groups && groupRates(by, groups, ordered[0]),
        plot(
          withQuery({ ...call, route: "plots/effects" }, { method: ordered[0].name }),
          "Each replication's effect against its original's.",
        ),
        judgedRows(sample.judged, input.n_rows - input.n_failed, ordered[0]),
      ],
      reproduce(call),
    ];
  }

  function tryExample() {
    form.fill([]);
    picker.choose(new File([EXAMPLE], "example.csv"));
  }

  return {
    title: "Check a file of replications",
    lead: "Drop a spreadsheet, and get it back with every criterion's verdict beside each row.",
    ...question({ form, controls, action: "Check", tryExample, answer }),
  };
}

/** The file's own headers, and the first rows that were judged and that failed. */
async function sampleRows(call, { n_rows, n_failed }) {
  const response = await post(withQuery(call, { format: "csv", escape: false }));
  const [judged, failed] = [[], []];
  const has = (rows, total) => rows.length >= Math.min(total, MOST_SHOWN);
  let names;
  let position = 0;
  for await (const cells of records(response)) {
    if (!names) {
      names = cells;
      continue;
    }
    position += 1;
    const rows = cells.at(-1) ? failed : judged;
    if (rows.length < MOST_SHOWN) rows.push({ position, names, cells });
    if (has(failed, n_failed) && has(judged, n_rows - n_failed)) break;
  }
  const read = ({ position, cells }) => ({
    title: [el("span", { class: "position" }, count(position)), " ", cells[0]],
    values: Object.fromEntries(names.map((name, i) => [name, cells[i] || null])),
  });
  return {
    headers: names.slice(0, names.indexOf("scale")).map((name) => name.replace(/_input$/, "")),
    judged: judged.map(read),
    failed: failed.map(read),
  };
}

function successes(summary, { name }) {
  const n = summary[`${name}_n`];
  return `${count(Math.round(n * summary[`${name}_rate`]))} of ${count(n)}`;
}

function overview(fileName, summary, method) {
  const { n, n_failed: failed, [`${method.name}_n`]: judged } = summary;
  const undecided = n - failed - judged;
  return headline(
    "plain",
    judged > 0 ? `${successes(summary, method)} replications succeeded` : "No row has a verdict",
    el("p", { class: "study" }, fileName),
    el(
      "p",
      {},
      `${method.title}. The file has ${counted(n, "row")}.`,
      failed > 0 && el("b", {}, ` ${count(failed)} could not be read, and count in no rate.`),
      undecided > 0 && ` ${count(undecided)} lack the sample sizes that this criterion needs.`,
    ),
  );
}

/** A table of success rates, from triples of a row's name, its summary and its criterion. */
function rates(heading, triples) {
  const rows = triples.map(([title, summary, method]) => {
    const [rate, low, high] = ["", "_low", "_high"].map(
      (end) => summary[`${method.name}_rate${end}`],
    );
    if (rate === null) return [title, NOTHING, NOTHING, NOTHING];
    return [
      title,
      successes(summary, method),
      percent(rate),
      `${percent(low)} to ${percent(high)}`,
    ];
  });
  return table(`Success by ${heading}`, [heading, "Succeeded", "Rate", "95% interval"], rows);
}

function groupRates(by, groups, method) {
  const shown = groups.slice(0, MOST_SHOWN).map((row) => [row.group ?? "(empty)", row, method]);
  return section(`By group: ${method.title}`, rates(by, shown), leftOut(groups.length));
}

function failedRows(rows, total) {
  const causes = rows.map(({ title, values }) => [title, values.error]);
  return section(
    `${counted(total, "row")} could not be read`,
    el("div", { class: "rows causes" }, table("Failed rows", ["Row", "Cause"], causes)),
    leftOut(total),
  );
}

function judgedRows(rows, total, method) {
  const verdicts = rows.map(({ title, values }) => {
    const [p, success] = ["p", "success"].map((end) => values[`${method.name}_${end}`]);
    const alpha = Math.sqrt(values.level_combined);
    return [
      [title, values.warnings && help(values.warnings)],
      pValue(onAlphaScale(p && Number(p), method), alpha),
      verdictMark(success && success === "1"),
    ];
  });
  return section(
    `Row by row: ${method.title}`,
    el(
      "div",
      { class: "rows" },
      table("Verdicts", ["Row", "p-value on the scale of α", "Verdict"], verdicts),
    ),
    leftOut(total),
  );
}

function leftOut(total) {
  return total > MOST_SHOWN && help(`These are the first ${MOST_SHOWN} of ${count(total)}.`);
}
