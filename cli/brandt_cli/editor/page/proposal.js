// Complete and Repair: tables that are shown over the user's own until one is accepted.

import { Channel } from "./api.js";
import { button, byId, html, redraw, sentence, waiting } from "./dom.js";
import * as T from "./table.js";
import { entryList } from "./verdict.js";

export class Proposal {
  #node = byId("proposal");
  #channel = new Channel();
  #state = null; // {route, question, answer, index, busy, problem}

  /** `page` is as for Verdict. */
  constructor(page) {
    this.page = page;
  }

  /** The table on show, as `filled`, and its `picture`. */
  get shown() {
    return this.#state?.answer?.tables[this.#state.index];
  }

  complete(question) {
    this.#search("complete", { ...question, limit: T.size(question.table) > 32 ? 2 : 20 });
  }

  repair(question) {
    this.#search("repair", question);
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
        this.#show({ ...state, answer, index: Math.min(before ? before.index + 1 : 0, answer.tables.length - 1) });
        if (answer.changes?.length) this.page.reveal(answer.changes[0]);
      },
      (problem) => this.#show({ ...state, problem }),
    );
  }

  #step(by) {
    const { route, question, answer, index } = this.#state;
    if (answer.tables[index + by]) this.#show({ ...this.#state, index: index + by });
    else this.#search(route, { ...question, limit: question.limit * 4 }, this.#state);
  }

  #cancel() {
    this.#channel.cancel();
    this.#show(this.#state.answer ? { ...this.#state, busy: false } : null);
  }

  #show(state) {
    this.#state = state;
    this.#node.hidden = !state;
    this.#node.className = `card ${state?.answer?.stopped ? "open" : this.shown ? "yes" : ""}`;
    redraw(this.#node, state && this.#contents(state));
    this.page.changed();
  }

  #contents({ route, question, answer, index, busy, problem }) {
    const stepper = (label, by, possible) =>
      button(label, () => possible && !busy && this.#step(by), { "data-key": label, "aria-disabled": String(!possible) });
    const count = answer?.tables.length;
    const differs = this.shown && !T.same(this.shown.filled, question.table);
    return [
      html("h2", {}, answer ? sentence(answer.summary) : sentence(route)),
      answer?.changes && entryList(answer.changes, this.page.goTo),
      problem && html("p", { class: "problem" }, `${sentence(problem)}.`),
      (count > 1 || answer?.extensible) && html(
        "div",
        { class: "steps" },
        stepper("Previous", -1, index > 0),
        html("span", {}, `${index + 1} of ${count}${answer.exhaustive ? "" : "+"}`),
        stepper("Next", 1, index + 1 < count || answer.extensible),
      ),
      busy ? waiting("Searching…", () => this.#cancel()) : html(
        "div",
        { class: "group" },
        differs && button("Accept", () => this.page.accept(this.shown.filled), { class: "primary", "data-key": "accept" }),
        button("Dismiss", () => this.dismiss(), { "data-key": "cancel" }),
      ),
    ];
  }
}
