// "Take it from a paper": the results in a document, of which the user picks the focal one.

import { ask, inWords } from "../api.js";
import { actions, button, el } from "../dom.js";
import { counted } from "../format.js";
import { ROLES } from "../labels.js";
import { matching } from "../search.js";
import { inSentences } from "./notices.js";
import { dropZone } from "./picker.js";

const MOST_SHOWN = 200;
const LONGEST = { quotation: 2000, place: 500 };

/** The last document that was read: its `name`, its `rows`, and what was `not_searched`. */
let paper = null;

/** The button for one study, and the sentence that the report will quote. */
export function paperControls(form, suffix, beforeTaking) {
  const [statistic, quotation, place] = ["statistic", "quotation", "place"].map(
    (stem) => `${stem}_${suffix}`,
  );
  const quoted = [
    form.latent(quotation, { label: "Sentence that the report quotes", help: "", rows: 3 }),
    form.latent(place, { label: "Where it stands", help: "" }),
  ];
  form.onEdit((name) => {
    if (name !== statistic) return;
    for (const stale of [quotation, place]) if (stale in form.values()) form.enter(stale, "");
  });

  function take(row) {
    beforeTaking();
    form.enter(statistic, row.text);
    form.enter(quotation, around(row, LONGEST.quotation).join(""));
    form.enter(
      place,
      [paper.name, placeOf(row)].filter(Boolean).join(", ").slice(0, LONGEST.place),
    );
  }

  const opener = button("Take it from a paper", () => openDialog(ROLES[suffix], take));
  opener.className = "from-paper";
  return [opener, el("div", { class: "quoted" }, quoted)];
}

function openDialog(role, take) {
  const name = el("p", { class: "file-name" }, paper?.name ?? "Drop the paper here");
  const status = el("p", { class: "help", role: "status" });
  const list = el("ul", { class: "found" });
  const search = el("input", { id: "paper-search", type: "search", oninput: show });
  const searching = el(
    "div",
    { class: "field" },
    el("label", { for: search.id }, "Search its results"),
    search,
  );
  const dialog = el(
    "dialog",
    { "aria-labelledby": "paper-title", onclose: end },
    actions(
      el("h2", { id: "paper-title" }, `Pick the ${role}'s focal result`),
      button("Close", () => dialog.close()),
    ),
    dropZone({
      id: "paper",
      label: "Choose a document",
      state: name,
      formats:
        "PDF, Word (.docx), HTML, JATS or TEI XML, or text. The service keeps nothing of it.",
      ontake: read,
    }),
    searching,
    status,
    list,
  );
  const leave = () => dialog.close();
  let reading = null;

  function end() {
    reading?.abort();
    removeEventListener("hashchange", leave);
    dialog.remove();
  }

  async function read(file) {
    reading?.abort();
    const { signal } = (reading = new AbortController());
    paper = null;
    search.value = "";
    show();
    name.textContent = file.name;
    status.textContent = "Reading…";
    try {
      const { rows, input } = await ask({ route: "extract", body: file, signal });
      paper = { name: file.name, rows, ...input };
      show();
      search.focus();
    } catch (error) {
      if (!signal.aborted) status.replaceChildren(el("span", { class: "fault" }, inWords(error)));
    }
  }

  function show() {
    const found =
      paper?.rows.filter(matching(search.value, (row) => [row.sentence, placeOf(row)])) ?? [];
    const choose = (row) => () => (dialog.close(), take(row));
    list.replaceChildren(...found.slice(0, MOST_SHOWN).map((row) => entry(row, choose(row))));
    searching.hidden = !paper?.rows.length;
    status.textContent = paper ? tally(found.length) : "";
  }

  addEventListener("hashchange", leave);
  document.body.append(dialog);
  show();
  dialog.showModal();
}

function tally(n) {
  const more =
    n > MOST_SHOWN ? ` The first ${MOST_SHOWN} are shown: search to find the others.` : "";
  return `${counted(n, "result")} found.${more} Not searched: ${paper.not_searched}.`;
}

/** A result that cannot be read can still be taken, and mended in the form. */
function entry(row, onclick) {
  const [before, text, after] = around(row, 400);
  const doubts = row.error ? [row.headline ?? row.error] : inSentences(row.warnings);
  const content = [
    el("span", { class: "help" }, placeOf(row)),
    el("span", {}, before, el("mark", {}, text), after),
    doubts.map((doubt) => el("span", { class: row.error ? "help fault" : "help unused" }, doubt)),
  ];
  return el("li", {}, button(content, onclick));
}

const placeOf = ({ section, page }) => [section, page && `page ${page}`].filter(Boolean).join(", ");

/** A result's sentence in three parts, the result in the middle, cut to about that length. */
function around({ sentence, text }, length) {
  const start = sentence.indexOf(text);
  const [before, after] = [sentence.slice(0, start), sentence.slice(start + text.length)];
  if (sentence.length <= length) return [before, text, after];
  const room = Math.max(1, Math.floor((length - text.length) / 2) - 1);
  return [
    before.length > room ? `…${before.slice(-room)}` : before,
    text,
    after.length > room ? `${after.slice(0, room)}…` : after,
  ];
}
