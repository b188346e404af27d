// A file's rows, a page at a time, and its failures by cause.

import { inWords } from "../api.js";
import { actions, button, el, help, nodes, section, table } from "../dom.js";
import { capitalised, count, counted, NOTHING, pValue } from "../format.js";
import { verdictMark } from "./criteria.js";
import { inSentences } from "./notices.js";
import { forests, pooledEstimate } from "./pools.js";

const KINDS = {
  "": "All rows",
  succeeded: "Criterion met",
  not_succeeded: "Criterion not met",
  warned: "With a warning",
  failed: "Could not be read",
};
const TYPING = 400;

/** The rows of a review. `fetchPage({ page, search, show })` resolves to another review. */
export class RowBrowser {
  #fetchPage;
  #signal;
  #page = 1;
  #latest = 0;
  #timer;
  #search = el("input", { type: "search", oninput: () => this.#searchSoon() });
  #show = el("select", { onchange: () => this.#turnTo(1) });
  #rows = el("div");
  #place = el("p", { class: "help", role: "status" });
  #back = button("Previous", () => this.#turnTo(this.#page - 1));
  #forth = button("Next", () => this.#turnTo(this.#page + 1));

  constructor(review, method, fetchPage, signal) {
    this.#fetchPage = fetchPage;
    this.#signal = signal;
    const causes = review.input.causes.map((_, i) => [i + 1, `Could not be read: cause ${i + 1}`]);
    const kinds = [...Object.entries(KINDS), ...causes];
    this.#show.append(...kinds.map(([value, text]) => new Option(text, value)));
    this.element = section(
      `${review.input.claims ? "Claim by claim" : "Row by row"}: ${method.title}`,
      el(
        "div",
        { class: "filters" },
        el("label", {}, "Search the rows", this.#search),
        el("label", {}, "Show", this.#show),
      ),
      this.#rows,
      actions(this.#back, this.#forth, this.#place),
    );
    this.#draw(review);
  }

  showCause(number) {
    [this.#show.value, this.#search.value] = [number, ""];
    this.#turnTo(1);
    this.element.scrollIntoView();
    this.#show.focus({ preventScroll: true });
  }

  #searchSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#turnTo(1), TYPING);
  }

  async #turnTo(page) {
    const turn = ++this.#latest;
    const asked = { page, search: this.#search.value || null, show: this.#show.value || null };
    this.#place.textContent = "Fetching these rows…";
    try {
      const review = await this.#fetchPage(asked);
      if (turn !== this.#latest) return;
      this.#page = page;
      this.#draw(review);
    } catch (error) {
      if (turn !== this.#latest) return;
      this.#rows.replaceChildren(); // they belong to another choice
      this.#place.replaceChildren(el("span", { class: "fault" }, inWords(error)));
    }
  }

  #draw(review) {
    const { rows, input } = review;
    const { n_matching: total, page_size: size, claims } = input;
    const unit = claims ? "claim" : "row";
    const before = (this.#page - 1) * size;
    const headings = [capitalised(unit), "p-value on the scale of α", "Verdict"];
    this.#rows.replaceChildren(table("Verdicts", headings, rows.map(cellsOf), "long verdicts"));
    this.#rows.firstChild.tabIndex = 0;
    if (claims) this.#rows.append(...nodes(forests(review, this.#signal)));
    this.#place.textContent = total
      ? `${count(before + 1)} to ${count(before + rows.length)} of ${counted(total, unit)}`
      : `No ${unit} matches.`;
    this.#back.disabled = this.#page === 1;
    this.#forth.disabled = before + size >= total;
  }
}

function cellsOf(answer) {
  const { row, line, study, p_alpha_scale: p, level, success, reason, warnings } = answer;
  const place = line ? `Line ${count(line)}` : `Row ${count(row)}`;
  const name = [study && [": ", el("bdi", {}, study)], pooledEstimate(answer)];
  if (reason) return [[place, name, el("p", { class: "fault" }, reason)], NOTHING, "Not read"];
  const notes = inSentences(warnings).map((text) => help(text));
  return [[place, name, notes], pValue(p, level), verdictMark(success)];
}

/** `cure(field)` gives the buttons that mend a cause here, if any do. */
export function failuresByCause({ causes, n_failed: total, claims }, browser, cure) {
  const unit = claims ? "claim" : "row";
  const rows = causes.map(({ field, text, n_rows: n }, i) => [
    count(n),
    [
      `Cause ${i + 1}. ${text}`,
      actions(
        cure(field),
        button(`Show the ${counted(n, unit)}`, () => browser.showCause(i + 1)),
      ),
    ],
  ]);
  const others = total - causes.reduce((sum, cause) => sum + cause.n_rows, 0);
  return section(
    `${counted(total, unit)} could not be read`,
    table("Failures by cause", ["Rows", "Cause and cure"], rows, "long wordy causes"),
    others > 0 && help(`Rarer causes account for ${count(others)} more.`),
  );
}
