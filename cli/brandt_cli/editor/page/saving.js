// The Save dialog: a preview, what the format loses, and the download.

import { Channel } from "./api.js";
import { byId, fill, html, notify } from "./dom.js";

const PREVIEW = 5000; // characters

export class Saving {
  #dialog = byId("save-dialog");
  #form = this.#dialog.querySelector("form");
  #channel = new Channel();
  #sheet = null;
  #text = "";

  constructor({ writers }) {
    const { format, copy } = this.#form.elements;
    fill(format, Object.entries(writers).map(([name, suffix]) => html("option", { value: name }, `${name} (${suffix})`)));
    format.addEventListener("change", () => this.#write());
    copy.addEventListener("click", () => {
      navigator.clipboard.writeText(this.#text).catch(() => notify("The browser refused to copy. Download the table instead."));
      this.#dialog.close();
    });
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      const href = URL.createObjectURL(new Blob([this.#text]));
      html("a", { href, download: this.#sheet.title + writers[format.value] }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      this.#dialog.close();
    });
  }

  offer(sheet) {
    this.#sheet = sheet;
    this.#write();
    this.#dialog.showModal();
  }

  #write() {
    this.#show("", "");
    this.#channel.run(
      async (ask) => {
        const { text, losses } = await ask("write", { table: this.#sheet.table, format: this.#form.elements.format.value });
        this.#show(text, losses.join("\n"));
      },
      (problem) => this.#show("", `Not saved: ${problem}.`),
    );
  }

  #show(text, problem) {
    const { copy, download } = this.#form.elements;
    this.#text = text;
    copy.disabled = download.disabled = !text;
    this.#form.querySelector("pre").textContent = text.length > PREVIEW ? `${text.slice(0, PREVIEW)}\n…` : text;
    this.#form.querySelector(".problem").textContent = problem;
  }
}
