// Complete, Repair, Hint and Steps: entries that are shown over the user's own until they are accepted.

import { Channel } from "./api.js";
import { button, byId, download, html, note, redraw, sentence, vouching, waiting } from "./dom.js";
import { marksAt, stepList } from "./steps.js";
import * as T from "./table.js";
import { entryList } from "./verdict.js";

const SHEETS = { LaTeX: "latex", Markdown: "markdown" };
const [FIRST, FIRST_IF_LARGE] = [20, 2]; // completions that are asked for
const GROWTH = 4; // past the last one, the search starts again for so many times more

/** What Previous and Next go through. */
const pages = (answer) => answer.steps ?? answer.tables;

export class Proposal {
  /** The table on show, as `filled`, with its `picture` or the marks of a step. */
  shown = null;
  #node = byId("proposal");
  #channel = new Channel();
  #state = null; // {route, question, answer, index, busy, problem}

  /** `page` is as for Verdict, with `fileName(ending, format)`. */
  constructor(page) {
    this.page = page;
  }

  /** `route` is "complete", "repair", "hint" or "steps". */
  request(route, question) {
    this.#search(route, route === "complete" ? { ...question, limit: T.size(question.table) > T.SMALL ? FIRST_IF_LARGE : FIRST } : question);
  }

  dismiss() {
    this.#channel.cancel();
    if (this.#state) this.#show(null);
  }

  /** With `before`, the completions that are on show stay until there are more. */
  #search(route, question, before = null) {
    const state = { route, index: 0, ...before, question, problem: null };
    this.#show({ ...state, busy: true });
    this.#channel.run(
      async (ask) => {
        const answer = await ask(route, question);
        const last = pages(answer).length - 1;
        this.#show({ ...state, answer, index: route === "hint" ? last : Math.min(before ? before.index + 1 : 0, last) });
        if (answer.changes?.length) this.page.reveal(answer.changes[0]);
      },
      (problem) => this.#show({ ...state, problem }),
    );
  }

  #turnTo(index) {
    const { route, question, answer } = this.#state;
    if (pages(answer)[index]) this.#show({ ...this.#state, index });
    else this.#search(route, { ...question, limit: question.limit * GROWTH }, this.#state);
  }

  #downloadSheet(format) {
    this.#channel.run(
      async (ask) => download(this.page.fileName(" steps", format), (await ask("answer-sheet", { ...this.#state.question, format })).text),
      (problem) => this.#show({ ...this.#state, problem }),
    );
  }

  #cancel() {
    this.#channel.cancel();
    this.#show(this.#state.answer ? { ...this.#state, busy: false } : null);
  }

  #show(state) {
    const { route, answer, question, index } = state ?? {};
    const scrolled = this.#node.querySelector(".steps")?.scrollTop;
    this.#state = state;
    this.shown = answer?.steps?.length ? marksAt(question.table, answer.steps, index, route === "hint") : answer?.tables?.[index];
    this.#node.hidden = !state;
    this.#node.className = `card ${answer?.stopped ? "open" : answer?.impossible ? "no" : this.shown ? "yes" : ""}`;
    redraw(this.#node, state && this.#contents(state));
    this.page.changed();
    const list = this.#node.querySelector(".steps");
    if (!list) return;
    const { offsetTop, offsetHeight } = list.querySelector("[aria-current=true]");
    list.scrollTop = Math.min(offsetTop, Math.max(scrolled ?? 0, offsetTop + offsetHeight - list.clientHeight));
    if (this.shown.fresh.length) this.page.reveal(this.shown.fresh[0]);
  }

  #contents({ route, question, answer, index, busy, problem }) {
    const turner = (label, by, possible) =>
      button(label, () => possible && !busy && this.#turnTo(index + by), { "data-key": label, "aria-disabled": String(!possible) });
    const count = answer && pages(answer).length;
    const acceptable = this.shown && !this.shown.supposed && !answer.impossible && !T.same(this.shown.filled, question.table);
    return [
      html("h2", {}, answer ? sentence(answer.summary) : sentence(route)),
      answer?.changes && entryList(answer.changes, this.page.goTo),
      answer?.notes.map(note),
      vouching(answer),
      problem && html("p", { class: "problem" }, `${sentence(problem)}.`),
      (count > 1 || answer?.extensible) && route !== "hint" && html(
        "div",
        { class: "turning" },
        turner("Previous", -1, index > 0),
        html("span", {}, `${index + 1} of ${count}${answer.steps || answer.exhaustive ? "" : "+"}`),
        turner("Next", 1, index + 1 < count || Boolean(answer.extensible)),
      ),
      answer?.steps?.length > 0 && stepList(answer.steps, index, (chosen) => this.#turnTo(chosen)),
      busy ? waiting("Searching…", () => this.#cancel()) : html(
        "div",
        { class: "group" },
        acceptable && button("Accept", () => this.page.accept(this.shown.filled), { class: "primary", "data-key": "accept" }),
        button("Dismiss", () => this.dismiss(), { "data-key": "cancel" }),
        route === "steps" && count > 0 && Object.entries(SHEETS).map(([label, format]) =>
          button(label, () => this.#downloadSheet(format), { title: `Download an answer sheet in ${label}` }),
        ),
      ),
    ];
  }
}
