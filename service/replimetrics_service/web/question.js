// A form beside its answer. Whenever an input changes, the answer goes.

import { Refusal } from "./api.js";
import { el, nodes } from "./dom.js";
import { capitalised } from "./format.js";
import { writeFragment } from "./link.js";

/**
 * The parts of a view that asks something: its `content`, and how to `open` it with the entries of
 * a link and `close` it. `answer(values, signal)` resolves to the nodes that show the answer.
 */
export function question({ form, controls, action, tryExample, answer }) {
  const status = el("p", { class: "status", role: "status" }, "The answer will appear here.");
  const result = el("section", { id: "answer", "aria-label": "Answer", tabindex: -1 });
  const element = el(
    "form",
    { class: "card", autocomplete: "off", oninput: outdate, onsubmit: submit },
    el("button", { type: "button", class: "example", onclick: answerExample }, "Try an example"),
    controls,
    el("button", { class: "primary" }, action),
  );
  let current = null;

  function close() {
    current?.abort();
    current = null;
    result.replaceChildren();
  }

  function outdate() {
    if (!current) return;
    close();
    writeFragment({});
    status.textContent = `The inputs have changed. Press “${action}” for their answer.`;
  }

  async function submit(event) {
    event.preventDefault();
    close();
    current = new AbortController();
    const { signal } = current;
    const values = form.values();
    form.clearNotes();
    writeFragment(values);
    status.textContent = "Calculating…";
    try {
      const content = await answer(values, signal);
      if (signal.aborted) return;
      status.textContent = "";
      result.replaceChildren(...nodes(content));
      result.focus({ preventScroll: true });
      if (!isInView(result.firstChild)) result.scrollIntoView();
    } catch (error) {
      if (!signal.aborted) fail(error);
    }
  }

  function answerExample() {
    tryExample();
    element.requestSubmit();
  }

  function fail(error) {
    const causes = error instanceof Refusal ? form.showFaults(error.message) : [error.message];
    const text = causes.map(capitalised).join(" ") || "No answer yet: see the marked field.";
    status.replaceChildren(el("span", { class: causes.length > 0 && "fault" }, text));
    if (causes.length > 0) status.scrollIntoView({ block: "nearest" });
  }

  function open(entries) {
    try {
      form.fill(entries);
      if (entries.length > 0) element.requestSubmit();
    } catch (error) {
      fail(error);
    }
  }

  const content = el("div", { class: "question" }, element, el("div", {}, status, result));
  return { content, open, close };
}

function isInView(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return top >= 0 && bottom <= innerHeight;
}
