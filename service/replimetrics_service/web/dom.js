// Elements are built from nodes and text, never from markup, so no input can become HTML.

const isPresent = (value) => value !== null && value !== undefined && value !== false;

/** Nested lists of children as one list, without those that a condition has left out. */
export const nodes = (...children) => children.flat(Infinity).filter(isPresent);

/** An element. An attribute that is a function, such as `onclick`, becomes a listener. */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.replace(/^on/, ""), value);
    else if (isPresent(value)) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...nodes(children));
  return element;
}

export const button = (label, onclick) => el("button", { type: "button", onclick }, label);

export const actions = (...buttons) => el("div", { class: "actions" }, buttons);

export const help = (...content) => el("p", { class: "help" }, content);

export const section = (title, ...content) => el("section", {}, el("h3", {}, title), content);

export const fold = (title, ...content) => el("details", {}, el("summary", {}, title), content);

/** A description from the service, whose `names` are set as code. */
export const prose = (text = "") =>
  text.split("`").map((part, i) => (i % 2 ? el("code", {}, part) : part));

/** A table whose first column names the rows. `style` holds more classes of the style sheet. */
export function table(label, headings, rows, style = "") {
  const head = el(
    "tr",
    {},
    headings.map((text) => el("th", { scope: "col" }, text)),
  );
  const body = rows.map(([name, ...cells]) =>
    el(
      "tr",
      {},
      el("th", { scope: "row" }, name),
      cells.map((cell) => el("td", {}, cell)),
    ),
  );
  return el(
    "div",
    { class: `table ${style}`, role: "group", "aria-label": label, tabindex: 0 },
    el("table", {}, el("thead", {}, head), el("tbody", {}, body)),
  );
}
