// A file, chosen or dropped.

import { Refusal } from "../api.js";
import { el, help } from "../dom.js";
import { keepFile, keptFile } from "../memory.js";

export class FilePicker {
  #file = null;
  #name = el("p", { class: "file-name" });
  #note = help();
  #input = el("input", {
    type: "file",
    id: "file",
    class: "unseen",
    onchange: () => this.#take(this.#input.files),
  });

  element = el(
    "div",
    {
      class: "drop",
      ondragover: (event) => event.preventDefault(),
      ondrop: (event) => {
        event.preventDefault();
        this.#take(event.dataTransfer.files);
      },
    },
    this.#name,
    this.#note,
    this.#input,
    el("label", { for: "file", class: "button" }, "Choose a file"),
    help("CSV, Excel (.xlsx), Stata (.dta) or JSON, with one row for each replication."),
  );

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

  #take([file]) {
    if (!file) return;
    this.#onchoose?.(file, this.#file);
    this.choose(file);
    this.#input.value = ""; // else choosing the same file, once mended, would be no change
    this.#input.form.requestSubmit();
  }
}
