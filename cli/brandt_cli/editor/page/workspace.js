// Which table is on show, its edits, and how both outlast the page.

import { button, counted, notify } from "./dom.js";
import { History } from "./history.js";
import * as storage from "./storage.js";
import { empty, same } from "./table.js";

const FIRST_SIZE = 4; // of the empty table that a level without a file begins with

/** A stored sheet need not have these. */
const completed = (sheet) => ({ ...sheet, laws: sheet.laws ?? [], notes: sheet.notes ?? [], solving: sheet.solving ?? false });

export class Workspace {
  sheet = null;
  history = null;
  /** The tables of the file that was opened last. */
  siblings = [];
  view = storage.view();
  #histories = new Map();
  #unkept = false;

  /** `changed` is told whether the sheet is another one. */
  constructor(changed) {
    this.changed = changed;
    storage.watch((sheet) => this.#adopt(sheet));
    addEventListener("beforeunload", (event) => this.#unkept && this.sheet.edited && event.preventDefault());
  }

  /**
   * After a reload, go on as before. Otherwise show the command's file, the newest work, or the example.
   * `asked` holds the command's level and laws, as far as it gave them. It returns the place of the cursor.
   */
  begin({ file, asked, examples: [example], version }) {
    const { sheets, unreadable } = storage.kept();
    const tab = storage.tabState();
    this.started = [...(file?.sheets.map((sheet) => sheet.origin) ?? []), ...Object.values(asked)].join();
    const before = tab?.started === this.started && (sheets.find(({ id }) => id === tab.sheet.id) ?? tab.sheet);
    if (before) {
      this.siblings = tab.siblings;
      this.#histories.set(before.id, new History(tab.history));
      this.show(before);
    } else if (file) {
      const { level, laws } = sheets.find(({ origin }) => origin === file.sheets[0].origin) ?? {};
      this.openFile(file, { level, laws, ...asked });
      const last = sheets.find((sheet) => sheet.edited);
      if (last && !sheets.some(({ origin, edited }) => edited && origin === this.sheet.origin)) {
        notify(`Your work on ${last.title} is kept under Recent.`, button("Show it", () => this.show(last)));
      }
    } else if (!Object.keys(asked).length) {
      if (sheets.length) this.show(sheets[0]);
      else this.open(example);
    } else {
      // A table keeps the level that it was stored with, so only work at this level is taken up.
      const last = sheets.find(({ edited, level }) => edited && level === (asked.level ?? level));
      if (last) this.show({ ...last, ...asked });
      else this.open({ title: "Untitled", table: empty(FIRST_SIZE, 0), ...asked });
    }
    if (unreadable && !before) {
      notify(`This browser also keeps ${counted(unreadable, "table")} that another version of brandt wrote, and ${version} cannot read. Nothing was changed.`);
    }
    return before ? tab.cursor : [0, 0];
  }

  /** The page is about to go. */
  end(cursor) {
    const { started, sheet, siblings, history } = this;
    storage.keepTabState({ started, sheet, siblings, history, cursor });
  }

  openFile({ sheets, total, notes }, asked = {}) {
    const cut = sheets.length < total ? [`the file holds ${counted(total, "table")}; the first ${sheets.length} are opened`] : [];
    this.siblings = sheets.map((sheet) => ({ ...sheet, notes: [...notes, ...cut] }));
    this.open({ ...this.siblings[0], ...asked });
  }

  /**
   * Show a table as it was given, with the present level and laws unless it brings its own.
   * Earlier edits of it stay in a sheet of their own, and are offered.
   */
  open({ title, table, origin = null, about = "", notes = [], puzzle = false, level = this.sheet?.level, laws = this.sheet?.laws }) {
    const earlier = storage.kept().sheets.filter((sheet) => origin && sheet.origin === origin);
    const id = earlier.find((sheet) => !sheet.edited)?.id ?? crypto.randomUUID();
    const mode = { clues: puzzle ? table.product : null, solving: puzzle || !this.view.forced };
    if (!this.show({ id, title, table, origin, about, notes, level: level ?? "groupoid", laws, ...mode, edited: false })) return;
    const edited = earlier.find((sheet) => sheet.edited && !same(sheet.table, table));
    if (edited) notify(`This is ${title} as it was given. Your edits to it are kept.`, button("Show my edits", () => this.show(edited)));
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

  prefer(changes) {
    storage.keepView(Object.assign(this.view, changes));
  }

  #set(sheet, another) {
    this.sheet = completed(sheet);
    this.#unkept = !storage.keep(sheet);
    if (this.#unkept) notify("This browser cannot keep the table. Save it, or remove others under Recent.");
    this.changed(another);
  }

  /** Two tabs on one sheet follow each other, so that neither writes over the other's edits. */
  #adopt(sheet) {
    if (sheet.id !== this.sheet.id) return;
    if (same(sheet.table, this.sheet.table)) sheet.table = this.sheet.table;
    else this.history.record(this.sheet.table);
    this.sheet = completed(sheet);
    this.changed(false);
  }
}
