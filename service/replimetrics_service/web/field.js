// One labelled control, which follows from the schema of its field.

import { el, prose } from "./dom.js";
import { choiceLabel } from "./labels.js";
import { itemsOf } from "./link.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export class Field {
  /**
   * The options can replace its `label`, its `help`, its `choices` (pairs of a value and its
   * words) and the words for a `blank` one, or ask for `rows` of text; any other becomes an attribute.
   */
  constructor(name, schema, options) {
    const {
      label = schema.label,
      help = schema.help,
      choices = choicesOf(schema),
      blank = blankOf(schema),
      ...attributes
    } = options;
    const id = `field-${name}`;
    const common = { id, name, "aria-describedby": `${id}-note ${id}-help`, ...attributes };
    this.schema = schema;
    this.label = label;
    this.control = choices
      ? el(
          "select",
          common,
          [["", blank], ...choices].map(([v, text]) => new Option(text, v)),
        )
      : el(attributes.rows ? "textarea" : "input", {
          placeholder: blank,
          autocapitalize: "off",
          spellcheck: "false",
          ...common,
        });
    this.note = el("p", { id: `${id}-note` });
    this.element = el(
      "div",
      { class: "field" },
      el("label", { for: id }, label, schema.required && " (required)"),
      this.control,
      this.note,
      el(
        "p",
        { id: `${id}-help`, class: "help" },
        prose(help),
        schema.type === "array" && " Put spaces between them.",
      ),
    );
  }

  get text() {
    return this.control.value.trim();
  }

  /** A choice that is not on offer is added, so that the service can say what is wrong with it. */
  set text(text) {
    const { options } = this.control;
    if (options && ![...options].some((option) => option.value === text)) {
      options.add(new Option(text, text));
    }
    this.control.value = text;
  }

  /** Text that is not plainly of its type is the service's to judge. */
  get value() {
    return typed(this.text, this.schema);
  }

  /** Such as "Standard error: 0.12". */
  get inWords() {
    const shown =
      this.control.selectedOptions?.[0].text ?? this.text.replace(/^(.{60}).{2,}$/su, "$1…");
    return `${this.label}${this.label.endsWith("?") ? "" : ":"} ${shown}`;
  }

  /** `kind` is "fault", "unused", "withdrawn" or "example". */
  annotate(kind, text) {
    if (this.note.className !== kind) this.clearNote();
    this.note.className = kind;
    this.note.append(this.note.hasChildNodes() ? ` ${text}` : text);
    if (kind === "fault") this.control.ariaInvalid = "true";
    this.reveal();
  }

  clearNote() {
    this.control.ariaInvalid = null;
    this.note.className = "";
    this.note.replaceChildren();
  }

  focus() {
    this.note.scrollIntoView({ block: "nearest" }); // a table may stand in for the control
    this.control.focus();
  }

  reveal() {
    this.element.hidden = false;
    this.element.closest("details")?.setAttribute("open", "");
  }
}

function choicesOf(schema) {
  const values = schema.type === "boolean" ? [true, false] : (schema.enum ?? schema.examples);
  return values?.map((value) => [value, choiceLabel(schema, value)]);
}

function blankOf(schema) {
  return (schema.default ?? null) === null
    ? ""
    : `${choiceLabel(schema, schema.default)} (default)`;
}

function typed(text, { type, items }) {
  if (type === "array") {
    return itemsOf(text).map((item) => (item ? typed(item, items.anyOf?.[0] ?? items) : null));
  }
  if (type === "boolean" && ["true", "false"].includes(text)) return text === "true";
  return type !== "string" && NUMBER.test(text) && isFinite(text) ? Number(text) : text;
}
