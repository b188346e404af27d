// A file, chosen or dropped.

import { Refusal } from "../api.js";
import { el, help } from "../dom.js";
import { keepFile, keptFile } from "../memory.js";

export class FilePicker {
  #file = null;
  #name = el("p", { class: "file-name" });
  #note = help();

  element = dropZone({
    id: "file",
    label: "Choose a file",
    state: [this.#name, this.#note],
    formats: "CSV, Excel, OpenDocument, Stata, SPSS, R, Parquet or JSON.",
    ontake: (file) => this.#take(file),
  });

  #onchoose;

  /** `onchoose` is told of each file that the user brings, and of the one that it replaces. */
  constructor({ onchoose } = {}) {
    this.#onchoose = onchoose;
    const { file, note } = keptFile();
    this.#show(file, note);
  }

  get file() {
    return this.#file;
  }

  /** Takes a file, or null for none. It stays chosen until the tab is closed. */
  choose(file) {
    keepFile(file);
    this.#show(file);
  }

  /** The file as it is now, so that every part of an answer rests on the same bytes. */
  async read() {
    if (!this.#file) throw new Refusal("Choose a file first.");
    const bytes = await this.#file.arrayBuffer().catch(() => {
      throw new Refusal("The file has changed, or cannot be read. Choose it again.");
    });
    return new File([bytes], this.#file.name);
  }

  #show(file, note = "") {
    this.#file = file;
    this.#name.textContent = file?.name ?? "Drop a file here";
    this.#note.textContent = note;
  }

  #take(file) {
    this.#onchoose?.(file, this.#file);
    this.choose(file);
    this.element.closest("form").requestSubmit();
  }
}

/** A place to drop a file on or to choose one. `state` says which file it has. */
export function dropZone({ id, label, state, formats, ontake }) {
  const take = ([file]) => file && ontake(file);
  const input = el("input", { type: "file", id, class: "unseen" });
  input.addEventListener("change", () => {
    take(input.files);
    input.value = ""; // else choosing the same file, once mended, would be no change
  });
  return el(
    "div",
    {
      class: "drop",
      ondragover: (event) => event.preventDefault(),
      ondrop: (event) => {
        event.preventDefault();
        take(event.dataTransfer.files);
      },
    },
    state,
    input,
    el("label", { for: id, class: "button" }, label),
    help(formats),
  );
}
