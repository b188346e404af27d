// A form beside its answer. Whenever an input changes, the answer goes.

import { Refusal } from "./api.js";
import { button, el, nodes } from "./dom.js";
import { capitalised } from "./format.js";
import { writeFragment } from "./link.js";

const WAITING = "The answer will appear here.";
const SLOW = 1000;

/**
 * The parts of a view that asks something: its `content`, and how to `open` it with a link and
 * `close` it. `answer(values, signal, progress)` resolves to the nodes that show the answer, and
 * may call `progress(text)` meanwhile. A `picker` is cleared and restored along with the form.
 */
export function question({ form, picker, controls, action, tryExample, answer }) {
  const status = el("p", { class: "status", role: "status" }, WAITING);
  const result = el("section", { id: "answer", "aria-label": "Answer", tabindex: -1 });
  const undo = button("Undo", restore);
  const tools = [
    undo,
    button("Clear", () => undoably(clear)),
    button("Try an example", () => undoably(answerExample)),
  ];
  const element = el(
    "form",
    { class: "card", autocomplete: "off", oninput: outdate, onsubmit: submit },
    el("div", { class: "actions tools" }, tools),
    controls,
    el("button", { class: "primary" }, action),
  );
  let current = null;
  let replaced = null;
  let example = {};
  undo.hidden = true;

  function close() {
    current?.abort();
    current = null;
    result.replaceChildren();
  }

  function stop(text) {
    close();
    status.textContent = text;
    writeFragment(form.values(), { isDraft: true });
  }

  function outdate() {
    form.showExample(example);
    const changed = `The inputs have changed. Press “${action}” for their answer.`;
    stop(current || status.textContent === changed ? changed : WAITING);
  }

  async function submit(event) {
    event.preventDefault();
    close();
    current = new AbortController();
    const { signal } = current;
    const values = form.values();
    form.clearNotes();
    writeFragment(values, { isDraft: false });
    const [progress, timer] = showProgress(signal);
    try {
      const content = await answer(values, signal, progress);
      if (signal.aborted) return;
      status.textContent = "";
      result.replaceChildren(...nodes(content));
      result.focus({ preventScroll: true });
      if (!isInView(result.firstChild)) result.scrollIntoView();
    } catch (error) {
      if (signal.aborted) return;
      writeFragment(values, { isDraft: true });
      fail(error);
    } finally {
      clearTimeout(timer);
    }
  }

  /** An answer that takes a while is brought into view, with a way to give up. */
  function showProgress(signal) {
    const text = el("span", {}, "Calculating…");
    status.replaceChildren(text);
    const timer = setTimeout(() => {
      if (signal.aborted) return;
      const cancel = () => stop(`Cancelled. Press “${action}” to try again.`);
      status.append(el("progress", { "aria-label": "Progress" }), button("Cancel", cancel));
      status.scrollIntoView({ block: "nearest" });
    }, SLOW);
    return [(words) => (text.textContent = words), timer];
  }

  function fail(error) {
    const causes = error instanceof Refusal ? form.showFaults(error.faults) : [error.message];
    const text = causes.map(capitalised).join(" ") || "No answer yet: see the marked field.";
    status.replaceChildren(el("span", { class: causes.length > 0 && "fault" }, text));
    if (causes.length > 0) status.scrollIntoView({ block: "nearest" });
  }

  /** Undo leads back to the user's own work, however many examples have come since. */
  function undoably(replace) {
    const before = { entries: Object.entries(form.values()), file: picker?.file };
    const isOwn = !replaced || form.isEdited || before.file !== replaced.by;
    if (isOwn) replaced = { ...before, isDraft: !result.hasChildNodes() };
    replace();
    replaced.by = picker?.file;
    undo.hidden = false;
  }

  function clear() {
    picker?.choose(null);
    open({ entries: [] });
  }

  function answerExample() {
    tryExample();
    example = form.values();
    element.requestSubmit();
  }

  function restore() {
    picker?.choose(replaced.file);
    open(replaced);
    replaced = null;
    undo.hidden = true;
    undo.nextSibling.focus();
  }

  function open({ entries, isDraft }) {
    example = {};
    try {
      form.fill(entries);
    } catch (error) {
      close();
      return fail(error);
    }
    form.isEdited = Boolean(isDraft);
    const isAsked = picker ? picker.file : entries.length > 0;
    if (isAsked && !isDraft) element.requestSubmit();
    else stop(WAITING);
  }

  const content = el("div", { class: "question" }, element, el("div", {}, status, result));
  return { content, open, close };
}

function isInView(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return top >= 0 && bottom <= innerHeight;
}
