// The Save dialog: a preview, what the format loses, and the download.

import { Channel } from "./api.js";
import { byId, download, fill, html, notify } from "./dom.js";

const PREVIEW = 5000; // characters

export class Saving {
  #dialog = byId("save-dialog");
  #form = this.#dialog.querySelector("form");
  #channel = new Channel();
  #sheet = null;
  #file = null; // text, or the bytes of a workbook

  constructor({ writers }) {
    const { format, bare, copy } = this.#form.elements;
    fill(format, Object.entries(writers).map(([name, suffix]) => html("option", { value: name }, `${name} (${suffix})`)));
    for (const field of [format, bare]) field.addEventListener("change", () => this.#write());
    copy.addEventListener("click", () => {
      navigator.clipboard.writeText(this.#file).catch(() => notify("The browser refused to copy. Download the table instead."));
      this.#dialog.close();
    });
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      download(this.#sheet.title + writers[format.value], this.#file);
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
        const { format, bare } = this.#form.elements;
        const { table, level, laws } = this.#sheet;
        const { text, base64, losses } = await ask("write", { table, level, laws, format: format.value, bare: bare.checked });
        this.#show(text ?? Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)), losses.join("\n"));
      },
      (problem) => this.#show("", `Not saved: ${problem}.`),
    );
  }

  #show(file, problem) {
    const { copy, download: submit } = this.#form.elements;
    const text = typeof file === "string" ? file : "A workbook has no preview.";
    this.#file = file;
    submit.disabled = !file;
    copy.disabled = !file || text !== file;
    this.#form.querySelector("pre").textContent = text.length > PREVIEW ? `${text.slice(0, PREVIEW)}\n…` : text;
    this.#form.querySelector(".problem").textContent = problem;
  }
}
