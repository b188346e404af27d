// The fields of a question. What is on the screen is what is sent: no value is ever out of sight.

import { Refusal } from "./api.js";
import { cureButtons } from "./cures.js";
import { el } from "./dom.js";
import { Field } from "./field.js";
import { fieldLabel } from "./labels.js";
import { asText } from "./link.js";

/** Fields that only an earlier answer fills. */
const SENT_BACK = /^(scale|reported_as|reported_unit|readings(_[or])?)$/;

export class Form {
  #schemas;
  #fields = new Map();
  #onEdit = [];
  #onFill = [];
  #onChange = [];

  /** False while the values are just as a link or an example gave them. */
  isEdited = false;

  /** `schemas` is a Map of the fields that a calculator takes. */
  constructor(schemas) {
    this.#schemas = schemas;
  }

  takes(name) {
    return this.#schemas.has(name);
  }

  takesList(name) {
    return this.#schemas.get(name)?.type === "array";
  }

  /** The schemas of the fields that are lists. */
  get lists() {
    return [...this.#schemas.values()].filter(({ name }) => this.takesList(name));
  }

  /** The element of a new `Field`, which has these options. */
  field(name, options = {}) {
    const field = new Field(
      name,
      this.#schemas.get(name) ?? { type: "string", label: fieldLabel(name) },
      options,
    );
    field.control.addEventListener("input", () => this.#edited(name));
    this.#fields.set(name, field);
    return field.element;
  }

  /** Controls for the fields that have none so far, bar those named and those with one value. */
  remaining(...except) {
    return [...this.#schemas.values()]
      .filter((schema) => !("const" in schema))
      .filter(({ name }) => !this.#fields.has(name) && !except.includes(name))
      .map(({ name }) => (SENT_BACK.test(name) ? this.latent(name) : this.field(name)));
  }

  /** A field that is out of sight until a link, or the page itself, gives it a value. */
  latent(name, options) {
    this.onChange(() => this.offer(name, false));
    return this.field(name, options);
  }

  /** Shows a field, or hides it if it is empty: a value never goes out of sight by itself. */
  offer(name, isOffered) {
    const field = this.#fields.get(name);
    field.element.hidden = !isOffered && !field.text && field.control !== document.activeElement;
  }

  /** `listener(name)` is called when the user edits a field. */
  onEdit(listener) {
    this.#onEdit.push(listener);
  }

  /** `listener(values)` is called when all the values have been replaced. */
  onFill(listener) {
    this.#onFill.push(listener);
  }

  /** `listener(values)` is called after any change, whoever made it. */
  onChange(listener) {
    this.#onChange.push(listener);
  }

  values() {
    return Object.fromEntries(this.#filled().map(([name, field]) => [name, field.value]));
  }

  /** Replaces every value. One that has no place here is refused, for it may have mattered. */
  fill(entries) {
    for (const field of this.#fields.values()) {
      field.text = "";
      field.clearNote();
    }
    const strays = entries.filter(([name, value]) => {
      const field = this.#fields.get(name);
      if (!field || field.text) return true;
      field.text = asText(value);
      field.reveal();
      return false;
    });
    this.isEdited = false;
    for (const listener of this.#onFill) listener(this.values());
    this.#changed();
    if (strays.length > 0) {
      const [[name]] = strays;
      throw new Refusal(`The link has a value of “${name}” for which this form has no place.`);
    }
  }

  /** Enters a value as the user would. */
  enter(name, value) {
    const field = this.#fields.get(name);
    field.text = asText(value);
    if (field.text) field.reveal();
    field.control.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /** Empties fields that an edit has made stale, and says so at the field `at`, or at each. */
  withdraw(names, at) {
    const stale = this.#filled().filter(([name]) => names.includes(name));
    const noted = this.#fields.get(at ?? stale[0]?.[0]);
    if (stale.length === 0) return;
    const words = stale.map(([, field]) => field.inWords).join("; ");
    for (const [, field] of stale) field.text = "";
    noted.clearNote();
    noted.annotate("withdrawn", `Cleared, as it went with the earlier result: “${words}”.`);
  }

  /** Shows each fault at the field that it names, and returns the texts of the others. */
  showFaults(faults) {
    const fieldOf = (fault) => this.#fields.get(fault.field);
    const isHere = (fault) =>
      fieldOf(fault) && !fieldOf(fault).element.parentNode.closest("[hidden]");
    const here = faults.filter(isHere);
    for (const fault of here) {
      fieldOf(fault).annotate("fault", fault.text);
      fieldOf(fault).note.append(...cureButtons(this, fault).flatMap((button) => [" ", button]));
    }
    if (here.length > 0) fieldOf(here[0]).focus();
    return faults.filter((fault) => !isHere(fault)).map(({ text }) => text);
  }

  /** Marks the calculator's fields that were filled in, but are not among the `inputs` it used. */
  showUnused(inputs) {
    for (const [name, field] of this.#filled()) {
      if (this.takes(name) && !(name in inputs)) {
        field.annotate("unused", "Not used for this answer.");
      }
    }
  }

  /** Says so at each value that is still the example's. */
  showExample(values) {
    for (const [name, field] of this.#filled()) {
      const isLeft = name in values && field.text === asText(values[name]);
      if (isLeft && !field.note.className) field.annotate("example", "From the example.");
    }
  }

  /** Removes the notes on the last answer. */
  clearNotes() {
    for (const field of this.#fields.values()) {
      if (["fault", "unused"].includes(field.note.className)) field.clearNote();
    }
  }

  #filled() {
    return [...this.#fields].filter(
      ([, field]) => field.text && !field.element.closest("[hidden]"),
    );
  }

  #edited(name) {
    const field = this.#fields.get(name);
    const isOwnNote = field.note.className !== "withdrawn" || field.control.options;
    if (isOwnNote) field.clearNote();
    this.isEdited = true;
    for (const listener of this.#onEdit) listener(name);
    this.#changed(name);
  }

  #changed(edited) {
    this.#showThoseThatApply(edited);
    const values = this.values();
    for (const listener of this.#onChange) listener(values);
    this.#showFolded();
  }

  /** When the user makes another choice, the fields that only the last one used are put away. */
  #showThoseThatApply(edited) {
    const choice = (name) => this.#fields.get(name)?.text || this.#schemas.get(name).default || "";
    const holds = (condition) =>
      Object.entries(condition).every(([name, values]) => values.includes(choice(name)));
    for (const field of this.#fields.values()) {
      const { applies } = field.schema;
      if (!applies) continue;
      if (applies.some(holds)) field.element.hidden = false;
      else if (!field.text || applies.some((each) => edited in each)) field.element.hidden = true;
    }
  }

  /** A closed fold lists the values that it holds. */
  #showFolded() {
    const foldOf = (field) => field.element.closest("details");
    const filled = this.#filled().map(([, field]) => field);
    for (const fold of new Set([...this.#fields.values()].map(foldOf).filter(Boolean))) {
      const held = filled.filter((field) => foldOf(field) === fold).map((field) => field.inWords);
      const summary = fold.querySelector("summary");
      summary.querySelector(".held")?.remove();
      if (held.length > 0) summary.append(el("span", { class: "held" }, ` · ${held.join(" · ")}`));
    }
  }
}
