// One labelled control, which follows from the schema of its field.

import { el, prose } from "./dom.js";
import { choiceLabel, fieldLabel, SCALE_NOTE } from "./labels.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export class Field {
  /**
   * The options can replace its `label`, its `help`, its `choices` (pairs of a value and its
   * words) and the words for a `blank` one; any other becomes an attribute.
   */
  constructor(name, schema, options) {
    const {
      label = fieldLabel(name),
      help = schema.description,
      choices = choicesOf(name, schema),
      blank = blankOf(name, schema),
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
      : el("input", { placeholder: blank, autocapitalize: "off", spellcheck: "false", ...common });
    this.note = el("p", { id: `${id}-note` });
    this.element = el(
      "div",
      { class: "field" },
      el(
        "div",
        { class: "caption" },
        el("label", { for: id }, label, schema.required && " (required)"),
      ),
      this.control,
      this.note,
      el("p", { id: `${id}-help`, class: "help" }, prose(help), hints(schema)),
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
    const shown = this.control.selectedOptions?.[0].text ?? this.text;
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

  reveal() {
    this.element.hidden = false;
    this.element.closest("details")?.setAttribute("open", "");
  }
}

function choicesOf(name, schema) {
  const values = schema.type === "boolean" ? [true, false] : (schema.enum ?? schema.examples);
  return values?.map((value) => [value, choiceLabel(name, value)]);
}

function blankOf(name, schema) {
  return (schema.default ?? null) === null ? "" : `${choiceLabel(name, schema.default)} (default)`;
}

const hints = ({ type, description }) => [
  type === "array" && " Put spaces between them.",
  description?.includes("`scale`") && ` ${SCALE_NOTE}`,
];

function typed(text, { type, items }) {
  if (type === "array") return text.split(/\s+/).map((item) => typed(item, items));
  if (type === "boolean" && ["true", "false"].includes(text)) return text === "true";
  return type !== "string" && NUMBER.test(text) && isFinite(text) ? Number(text) : text;
}
