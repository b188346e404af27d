// Judge every replication in a file.

import { ask, Refusal, withQuery } from "../api.js";
import { calculators } from "../catalogue.js";
import { actions, el, fold, section, table } from "../dom.js";
import { Form } from "../form.js";
import { count, counted, NOTHING } from "../format.js";
import { ColumnMapper, columnsUsed, withColumns } from "../parts/columns.js";
import { choiceCaution, criteria, criteriaExplained, methodControl } from "../parts/criteria.js";
import { download, plot, report } from "../parts/files.js";
import { guessesDirection, headline, warningList } from "../parts/notices.js";
import { FilePicker } from "../parts/picker.js";
import { reproduce } from "../parts/reproduce.js";
import { failedRows, firstRows, judgedRows, leftOut, MOST_SHOWN } from "../parts/rows.js";
import { question } from "../question.js";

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
    form.field("effect_type", { blank: "As the file says", help: "For the rows that name none." }),
    mapper.element,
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
    const [first] = ordered;
    const file = await picker.read();
    const call = { route: "assess/batch", body: file, query: withColumns(options), signal };
    const callTo = (route, query) => withQuery({ ...call, route }, query);

    const { rows, input } = await ask(callTo("assess/summary")).catch((error) => {
      throw mapper.offer(error);
    });
    if (input.n_rows === 0) throw new Refusal("The file has no rows below its headers.");
    const [summary] = rows;
    const groups = by && (await ask(callTo("assess/summary", { by }))).rows;
    const { headers, judged, failed } = await firstRows(call, input);
    mapper.suggest(headers);

    return [
      overview(file.name, summary, first),
      warningList(summary, "Take care, in some rows"),
      downloads(call),
      judged.length > 0 && report("Open the report", callTo("report/batch", { method, by })),
      columnsUsed(input),
      failed.length > 0 && failedRows(failed, input.n_failed),
      judged.length > 0 && [
        criterionRates(summary, ordered, method),
        groups && groupRates(by, groups, first),
        judged.some(({ values }) => values.scale !== "z") &&
          plot(
            callTo("plots/effects", { method: first.name }),
            "Each replication's effect against its original's.",
          ),
        judgedRows(judged, input.n_rows - input.n_failed, first),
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
      failed > 0 && el("b", {}, ` ${count(failed)} could not be read, and are left out.`),
      undecided > 0 && ` This criterion gives no verdict on ${counted(undecided, "row")}.`,
    ),
    guessesDirection(summary) &&
      el(
        "p",
        { class: "fault" },
        "This count may be too high: some results have no sign, and were taken to agree. ",
        "Add a column same_direction that says “same” or “opposite”.",
      ),
  );
}

function downloads(call) {
  const name = `${call.body.name.replace(/\.\w+$/, "")}-results`;
  return actions(
    Object.entries(DOWNLOADS).map(([format, label]) =>
      download(`Download ${label}`, call, name, format),
    ),
  );
}

const RATE_HEADINGS = ["Succeeded", "Rate", "95% interval"];

function rateCells(summary, method) {
  if (!summary[`${method.name}_n`]) return RATE_HEADINGS.map(() => NOTHING);
  const share = (end) => `${(100 * summary[`${method.name}_${end}`]).toFixed(1)}%`;
  return [
    successes(summary, method),
    share("rate"),
    `${share("rate_low")} to ${share("rate_high")}`,
  ];
}

function criterionRates(summary, ordered, chosen) {
  const rows = ordered.map((method) => [method.title, ...rateCells(summary, method)]);
  return section(
    "By every criterion",
    table("Success by criterion", ["Criterion", ...RATE_HEADINGS], rows, "led"),
    choiceCaution(chosen),
    criteriaExplained(),
  );
}

function groupRates(by, groups, method) {
  const rows = groups
    .slice(0, MOST_SHOWN)
    .map((summary) => [summary.group ?? "(empty)", ...rateCells(summary, method)]);
  return section(
    `By group: ${method.title}`,
    table("Success by group", [by, ...RATE_HEADINGS], rows, "long"),
    leftOut(groups.length),
  );
}
