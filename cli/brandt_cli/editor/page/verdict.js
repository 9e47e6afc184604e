// The verdict that follows the edits: the axioms of a full table, or what can become of a partial one.

import { Channel } from "./api.js";
import { button, byId, counted, download, html, note, redraw, sentence, unbroken, vouching, waiting } from "./dom.js";
import * as T from "./table.js";

const PAUSE = 120; // milliseconds without an edit before the server is asked
const SECONDS = 15; // for a search that nobody asked for
const MOST_LISTED = 12;
const SHORT = 18; // letters in a finding that takes half a line

/** Entries as buttons that lead to their cells. */
export function entryList(places, goTo) {
  const items = places.slice(0, MOST_LISTED).map((place) => html("li", {}, button(place.text, () => goTo(place))));
  const more = places.length - items.length;
  return html("ul", { class: "entries" }, items, more > 0 && html("li", {}, `and ${more} more`));
}

export class Verdict {
  /** What is known of the present table: apart, colours, picture, filled, lit, possible, and the server's answers. */
  known = {};
  #node = byId("verdict");
  #channel = new Channel();
  #certifying = new Channel();
  #question = null;
  #timer = null;

  /** `page` has `changed()`, `accept(table)`, `goTo(place)`, `reveal(place)`, `rowsShown()` and `fileName(ending, format)`. */
  constructor(page) {
    this.page = page;
  }

  /** Forget all that was known, and ask again: once typing pauses if `edited`, and with all the server's time if `long`. */
  follow(question, { edited = false, long = false }) {
    const seconds = long ? null : SECONDS;
    const [before, { table }] = [this.#question?.table, question];
    const rowsStay = before && T.same([table.source, table.target], [before.source, before.target]);
    this.#stop();
    this.#question = question;
    this.known = { apart: rowsStay ? this.known.apart : null, colours: this.known.colours };
    const [twice] = T.clashes(table);
    if (twice !== undefined) return this.#learn({ problem: `two elements are called ${twice}; rename one of them` });
    this.#learn({ busy: "Checking…" });
    const failed = (problem) => this.#learn({ busy: null, problem });
    this.#timer = setTimeout(() => this.#channel.run((ask) => this.#inquire(ask, { ...question, seconds }), failed), edited ? PAUSE : 0);
  }

  #stop() {
    clearTimeout(this.#timer);
    this.#channel.cancel();
    this.#certifying.cancel();
  }

  #cancel() {
    this.#stop();
    this.#learn({ busy: null, problem: "the search was cancelled; Check starts it again" });
  }

  async #inquire(ask, question) {
    const outline = await ask("outline", question);
    this.#learn({ ...outline, busy: outline.open ? "Looking for a completion…" : "Checking…" });
    await (this.known.open ? this.#inquirePartial(ask, question) : this.#inquireFull(ask, question));
    this.#learn({ busy: null });
  }

  async #inquireFull(ask, question) {
    // Of a large table, numpy's verdict is shown while z3 works.
    for (const quick of T.size(question.table) > T.SMALL ? [true, false] : [false]) {
      const checked = await ask("check", { ...question, quick });
      const { filled, picture, findings } = checked;
      const chosen = findings.find(({ key }) => key === this.known.chosen?.key) ?? findings.find(({ needed, holds }) => needed && holds === false);
      this.#learn({ checked, filled, picture, chosen, lit: chosen?.places, busy: quick && "Asking z3 too…" });
    }
  }

  async #inquirePartial(ask, question) {
    const completed = await ask("complete", { ...question, limit: 1 });
    const [first] = completed.tables;
    this.#learn({ completed, lit: completed.conflict?.places, busy: "Looking for forced cells…" });
    if (first && !question.solving) this.#learn(completed.exhaustive ? first : await ask("forced", question));
  }

  #learn(facts) {
    Object.assign(this.known, facts);
    const { busy, problem, checked, completed, filled, closed } = this.known;
    const [mood, heading, ...details] = checked ? this.#full() : completed ? this.#partial() : ["", problem && "No verdict"];
    const { table, solving } = this.#question;
    const fillable = !busy && !solving && mood !== "no" && filled && T.hasGhosts(table, filled, this.page.rowsShown());
    // While it waits, the card keeps its height, so that nothing jumps at each key.
    this.#node.style.minHeight = busy ? `${this.#node.offsetHeight}px` : "";
    this.#node.className = `card ${mood}`;
    this.#node.setAttribute("aria-busy", Boolean(busy && !heading));
    this.#node.dataset.settled = !busy;
    redraw(
      this.#node,
      heading && html("h2", {}, heading),
      details,
      fillable && button("Fill in what is forced", () => this.page.accept(filled)),
      closed && [
        html("p", {}, `If the empty cells are meant as undefined, it is ${closed.summary}.`),
        button("Make them undefined", () => this.page.accept(closed.table), { "data-key": "close" }),
      ],
      problem && html("p", { class: "problem" }, `${sentence(problem)}.`),
      busy && waiting(busy, () => this.#cancel()),
    );
    this.page.changed();
  }

  #full() {
    const { holds, summary, name, findings, hints, engines, notes } = this.known.checked;
    return [
      holds ? "yes" : "no",
      sentence(summary),
      name && html("p", {}, "Isomorphic to ", html("strong", {}, name)),
      html("ul", { class: "axioms" }, findings.map((finding, k) => this.#finding(finding, k))),
      hints.map((hint) => html("p", { class: "hint" }, html("strong", {}, "Hint: "), hint)),
      notes.map(note),
      html("p", { class: "quiet" }, `Judged by ${engines.join(" and ")}.`),
    ];
  }

  /** Of an axiom or a law. Two that hold, and are soon told, share a line. */
  #finding(finding, k) {
    const { needed, holds, subject, outcome, detail, places } = finding;
    const [kind, sign] = holds ? ["holds", "✓"] : holds === false ? ["fails", "✗"] : ["", "–"];
    const words = [subject && outcome, holds !== false && detail].filter(Boolean).join(": ") + (needed ? "" : "; not asked for");
    const isShort = holds && `${subject || outcome}${words}`.length <= SHORT;
    const choose = () => {
      this.#learn({ chosen: finding, lit: places });
      if (places.length) this.page.reveal(places[0]);
    };
    const attributes = { class: "witness", "data-key": `witness${k}`, "aria-pressed": String(finding === this.known.chosen), title: "Show it in the grid" };
    return html(
      "li",
      { class: [kind, !needed && "spare", !isShort && "wide"].filter(Boolean).join(" ") },
      html("span", { class: "sign", "aria-hidden": "true" }, sign),
      html("span", {}, html("strong", {}, subject || outcome), " ", html("span", { class: "quiet" }, words)),
      holds === false && button(unbroken(detail), choose, attributes),
    );
  }

  #partial() {
    const { completed, open, summary } = this.known;
    const { tables, exhaustive, conflict, notes } = completed;
    const { level, laws, solving } = this.#question;
    const goal = `a ${level}${laws.length ? ` that obeys the ${laws.length > 1 ? "laws" : "law"}` : ""}`;
    if (tables.length) {
      let words = exhaustive ? "every open cell is forced" : summary;
      if (solving) words = `${counted(open, "cell")} to go. Hint gives the next step`;
      const heading = `It can be completed to ${goal}${exhaustive ? ", in exactly one way" : ""}`;
      return ["open", heading, words && html("p", { class: "aid" }, `${sentence(words)}.`), notes.map(note), vouching(this.known) || vouching(completed), exhaustive && !solving && this.#certificate()];
    }
    if (!exhaustive) return ["", "No verdict yet", html("p", {}, "Time ran out before a completion was found or ruled out. Check searches for longer.")];
    return [
      "no",
      `It cannot be completed to ${goal}`,
      conflict && [
        html("p", {}, `${sentence(conflict.summary)}.`),
        entryList(conflict.places, this.page.goTo),
        html("ol", { class: "argument" }, conflict.argument.map((step) => html("li", {}, unbroken(step)))),
      ],
      notes.map(note),
      vouching(completed),
      this.#certificate(),
    ];
  }

  #certificate() {
    const save = async (ask) => {
      const { text } = await ask("certificate", this.#question);
      download(this.page.fileName("", "cert"), text);
      this.#learn({ busy: null });
    };
    const start = () => {
      this.#learn({ busy: "Writing a proof…", problem: null });
      this.#certifying.run(save, (problem) => this.#learn({ busy: null, problem }));
    };
    return button("Download a certificate", start, { "data-key": "certificate", title: "A proof of this, which “brandt verify” checks" });
  }
}
