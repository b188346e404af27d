// A form whose controls follow from the schemas of its fields.

import { Refusal } from "./api.js";
import { el, prose } from "./dom.js";
import { choiceLabel, fieldLabel, SCALE_NOTE } from "./labels.js";
import { asText } from "./link.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export class Form {
  #schemas;
  #controls = new Map();

  /** `schemas` is a Map of the fields that a calculator takes. */
  constructor(schemas) {
    this.#schemas = schemas;
  }

  takes(name) {
    return this.#schemas.has(name);
  }

  /**
   * A labelled control. The options can replace its `label`, its `help`, its `choices` (pairs of
   * a value and its words) and the words for a `blank` one; any other becomes an attribute.
   */
  field(name, options = {}) {
    const schema = this.#schemas.get(name) ?? { type: "string" };
    const {
      label = fieldLabel(name),
      help = schema.description,
      choices = choicesOf(name, schema),
      blank = blankOf(name, schema),
      ...attributes
    } = options;
    const id = `field-${name}`;
    const common = { id, name, "aria-describedby": `${id}-note ${id}-help`, ...attributes };
    const control = choices
      ? el(
          "select",
          common,
          [["", blank], ...choices].map(([v, text]) => new Option(text, v)),
        )
      : el("input", { placeholder: blank, autocapitalize: "off", spellcheck: "false", ...common });
    const note = el("p", { id: `${id}-note` });
    this.#controls.set(name, { control, note, schema });
    return el(
      "div",
      { class: "field" },
      el(
        "div",
        { class: "caption" },
        el("label", { for: id }, label, schema.required && " (required)"),
        this.takes(name) && el("code", {}, name),
      ),
      control,
      note,
      el("p", { id: `${id}-help`, class: "help" }, prose(help), hints(schema)),
    );
  }

  /** Controls for the fields that have none so far, bar those named and those with one value. */
  remaining(...except) {
    return [...this.#schemas.values()]
      .filter((schema) => !("const" in schema))
      .filter(({ name }) => !this.#controls.has(name) && !except.includes(name))
      .map(({ name }) => this.field(name));
  }

  /** What has been filled in. Text that is not plainly of its type is the service's to judge. */
  values() {
    const texts = [...this.#controls].map(([name, { control }]) => [name, control.value.trim()]);
    return Object.fromEntries(
      texts
        .filter(([, text]) => text)
        .map(([name, text]) => [name, typed(text, this.#controls.get(name).schema)]),
    );
  }

  /** Replaces every value. One that has no place here is refused, for it may have mattered. */
  fill(entries) {
    for (const { control } of this.#controls.values()) control.value = "";
    const filled = new Set();
    for (const [name, value] of entries) {
      const { control } = this.#controls.get(name) ?? {};
      if (!control || filled.has(name)) {
        throw new Refusal(`The link has a value of “${name}” for which this form has no place.`);
      }
      const text = asText(value);
      if (control.options && ![...control.options].some((option) => option.value === text)) {
        control.add(new Option(text, text));
      }
      control.value = text;
      filled.add(name);
      reveal(control);
    }
  }

  /** Shows each part of a refusal at the field that it names, and returns the other parts. */
  showFaults(message) {
    const names = [...this.#controls.keys()].join("|");
    const parts = message.split(new RegExp(`; (?=(?:${names}): )`));
    const faulty = [];
    const others = parts.filter((part) => {
      const [, name, cause] = part.match(/^(\w+): (.*)$/s) ?? [];
      if (!this.#controls.has(name)) return true;
      faulty.push(this.#annotate(name, "fault", asSentence(cause)));
      return false;
    });
    for (const control of faulty) control.ariaInvalid = "true";
    faulty[0]?.focus();
    return others;
  }

  /** Marks the calculator's fields that were filled in, but are not among the `inputs` it used. */
  showUnused(inputs) {
    for (const name of Object.keys(this.values())) {
      if (this.takes(name) && !(name in inputs)) {
        this.#annotate(name, "unused", "Not used for this answer.");
      }
    }
  }

  clearNotes() {
    for (const { control, note } of this.#controls.values()) {
      control.ariaInvalid = null;
      note.replaceChildren();
    }
  }

  #annotate(name, kind, text) {
    const { control, note } = this.#controls.get(name);
    note.className = kind;
    note.append(note.hasChildNodes() ? ` ${text}` : text);
    reveal(control);
    return control;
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

/** The service's causes continue a field's name: "must be at least 4". */
function asSentence(cause) {
  const sentence = /^[A-Z]/.test(cause) ? cause : `This ${cause}`;
  return /[.?]$/.test(sentence) ? sentence : `${sentence}.`;
}

function reveal(control) {
  control.closest("details")?.setAttribute("open", "");
}
