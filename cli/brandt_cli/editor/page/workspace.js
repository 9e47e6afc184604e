// Which table is on show, its edits, and how both outlast the page.

import { button, counted, notify } from "./dom.js";
import { History } from "./history.js";
import * as storage from "./storage.js";
import { same } from "./table.js";

export class Workspace {
  sheet = null;
  history = null;
  /** The tables of the file that was opened last. */
  siblings = [];
  #histories = new Map();
  #unkept = false;

  /** `changed` is told whether the sheet is another one. */
  constructor(changed) {
    this.changed = changed;
    storage.watch((sheet) => this.#adopt(sheet));
    addEventListener("beforeunload", (event) => this.#unkept && this.sheet.edited && event.preventDefault());
  }

  /** After a reload, go on as before. Otherwise show the command's file, the newest work, or the example. */
  begin(file, example) {
    const { sheets, unreadable } = storage.kept();
    const tab = storage.tabState();
    this.started = file?.sheets.map((sheet) => sheet.origin).join() ?? "";
    const before = tab?.started === this.started && (sheets.find(({ id }) => id === tab.sheet.id) ?? tab.sheet);
    if (before) {
      this.siblings = tab.siblings;
      this.#histories.set(before.id, new History(tab.history));
      this.show(before);
    } else if (file) {
      this.openFile(file);
      const last = sheets.find((sheet) => sheet.edited);
      if (last && !sheets.some(({ origin, edited }) => edited && origin === this.sheet.origin)) {
        notify(`Your work on ${last.title} is kept under Recent.`, button("Show it", () => this.show(last)));
      }
    } else if (sheets.length) this.show(sheets[0]);
    else this.open(example);
    if (unreadable && !before) {
      notify(`This browser also keeps ${counted(unreadable, "table")} that this version of brandt cannot read. Nothing was changed.`);
    }
    return before ? tab.cursor : [0, 0];
  }

  /** The page is about to go. */
  end(cursor) {
    const { started, sheet, siblings, history } = this;
    storage.keepTabState({ started, sheet, siblings, history, cursor });
  }

  openFile({ sheets, total }) {
    this.siblings = sheets;
    if (this.open(sheets[0]) && sheets.length < total) notify(`The file holds ${counted(total, "table")}; the first ${sheets.length} are opened.`);
  }

  /** Show a table as it was given. Earlier edits of it stay in a sheet of their own, and are offered. */
  open({ title, table, origin = null, about = "", level = "groupoid" }) {
    const earlier = storage.kept().sheets.filter((sheet) => origin && sheet.origin === origin);
    const id = earlier.find((sheet) => !sheet.edited)?.id ?? crypto.randomUUID();
    if (!this.show({ id, title, table, origin, about, level, edited: false })) return false;
    const edited = earlier.find((sheet) => sheet.edited && !same(sheet.table, table));
    if (edited) notify(`This is ${title} as it was given. Your edits to it are kept.`, button("Show my edits", () => this.show(edited)));
    return true;
  }

  show(sheet) {
    const left = this.sheet;
    if (this.#unkept && left.edited && !confirm(`“${left.title}” is not kept in this browser. Leave it all the same?`)) return false;
    // An example, or a new table, that was not touched is a click away.
    if (left && !left.edited && (left.about || !left.origin)) storage.forget(left);
    notify();
    if (!this.#histories.has(sheet.id)) this.#histories.set(sheet.id, new History());
    this.history = this.#histories.get(sheet.id);
    this.#set(sheet, true);
    return true;
  }

  edit(table) {
    if (same(table, this.sheet.table)) return;
    notify();
    this.history.record(this.sheet.table);
    this.update({ table, edited: true });
  }

  /** `direction` is "undo" or "redo". */
  travel(direction) {
    const table = this.history[direction](this.sheet.table);
    if (table) this.update({ table, edited: true });
  }

  update(changes) {
    this.#set({ ...this.sheet, ...changes }, false);
  }

  #set(sheet, another) {
    this.sheet = sheet;
    this.#unkept = !storage.keep(sheet);
    if (this.#unkept) notify("This browser cannot keep the table. Save it, or remove others under Recent.");
    this.changed(another);
  }

  /** Two tabs on one sheet follow each other, so that neither writes over the other's edits. */
  #adopt(sheet) {
    if (sheet.id !== this.sheet.id) return;
    if (same(sheet.table, this.sheet.table)) sheet.table = this.sheet.table;
    else this.history.record(this.sheet.table);
    this.sheet = sheet;
    this.changed(false);
  }
}
