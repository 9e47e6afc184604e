// Wires the parts together. An edit goes one way:
//   typing, clipboard -> table -> workspace (history, storage) -> verdict, proposal (api) -> grid, picture

import { ask } from "./api.js";
import { listenToClipboard } from "./clipboard.js";
import { button, byId, clamp, fill, html, notify, sentence } from "./dom.js";
import { Grid } from "./grid.js";
import { Opening } from "./opening.js";
import { drawPicture } from "./picture.js";
import { Proposal } from "./proposal.js";
import { offerRecent } from "./recent.js";
import { Saving } from "./saving.js";
import * as T from "./table.js";
import { Typing } from "./typing.js";
import { Verdict } from "./verdict.js";
import { Workspace } from "./workspace.js";

const start = await ask("start").catch((error) => {
  notify(`${sentence(error.message)}.`);
  throw error;
});

const placeOf = ({ line, column }) => [T.rowOf(grid.table, line), column];
const page = {
  changed: drawGrid,
  reveal: (place) => grid.reveal(placeOf(place)),
  goTo(place) {
    grid.node.focus();
    grid.move(placeOf(place));
  },
  accept(table) {
    proposal.dismiss();
    workspace.edit(table);
    grid.node.focus({ preventScroll: true });
  },
};
const grid = new Grid();
const workspace = new Workspace(sheetChanged);
const verdict = new Verdict(page);
const proposal = new Proposal(page);
const saving = new Saving(start);
const opening = new Opening(start, (file) => workspace.openFile(file));
const typing = new Typing(grid, (cells) => {
  try {
    workspace.edit(T.written(workspace.sheet.table, cells));
  } catch (error) {
    notify(error.message);
  }
});
let judged = {}; // the table and the level that the verdict and the proposal are about

function question() {
  const { table, level } = workspace.sheet;
  return { table, level };
}

function sheetChanged(another) {
  const { table, level } = workspace.sheet;
  if (another) typing.abandon();
  if (table !== judged.table || level !== judged.level) {
    proposal.dismiss(); // first, so that it is never drawn over another table
    judged = question();
    verdict.follow(table, level, { edited: !another });
  }
  drawControls();
  if (another) {
    grid.move([0, 0]);
    grid.node.focus({ preventScroll: true });
  }
}

function drawControls() {
  const { sheet: { table, title, level, about, edited, origin }, history, siblings } = workspace;
  document.title = `${title} · brandt`;
  const values = { title, level, n: T.size(table), m: table.units.length || "" };
  for (const [id, value] of Object.entries(values)) byId(id).value = value;
  byId("m").max = T.size(table);
  byId("about").textContent = byId("about").title = about && edited ? "Edited. Its button above brings back the original." : about;
  byId("undo").disabled = !history.past.length;
  byId("redo").disabled = !history.future.length;
  const index = siblings.findIndex((sheet) => sheet.origin === origin);
  byId("siblings").hidden = index < 0 || siblings.length < 2;
  fill(byId("siblings"), siblings.map((_, k) => html("option", {}, `${k + 1} of ${siblings.length}`))).selectedIndex = index;
  byId("examples").querySelectorAll("button").forEach((node, k) => node.setAttribute("aria-current", start.examples[k].origin === origin));
}

function drawGrid() {
  const { apart, filled, lit } = verdict.known;
  const proposed = proposal.shown?.filled;
  byId("verdict").hidden = Boolean(proposed); // it is about the table underneath
  grid.show(judged.table, proposed ? { apart, proposed } : { apart, filled: byId("ghosts").checked ? filled : null, lit });
  drawCursor();
}

/** The status line and the picture follow the cursor. */
function drawCursor() {
  const { table, cursor: [row, column] } = grid;
  const [name, x, y] = [T.rowName(table, row), table.elements[row], table.elements[column]];
  const { text, kinds } = grid.look(row, column);
  const is = (kind) => kinds.includes(kind);
  const possible = !proposal.shown && byId("ghosts").checked && verdict.known.possible?.[`${row},${column}`];
  const place = name ? `${name}(${y})` : `${x} · ${y}`;
  let words = `${place} = ${text}`;
  if (row === T.NAMES) words = `Type to rename ${y}`;
  else if (name === "units") words = text ? `${y} is a unit` : `Space or a second click lists ${y} as a unit`;
  else if (is("stray")) words += ", which is no element";
  else if (is("none")) words = `${place} is undefined`;
  else if (is("apart")) words = `${x} and ${y} cannot be composed`;
  else if (possible) words = `${place} can be ${possible.map((value) => value ?? "undefined").join(", ")}`;
  else if (!text || is("unknown")) words = `${place} is unknown`;
  byId("status").textContent = words + (is("ghost") ? " (forced)" : is("proposed") ? " (proposed)" : "");
  drawPicture((proposal.shown ?? verdict.known).picture, name ? y : text);
}

const whole = (input, low, high) => clamp(low, Math.round(input.valueAsNumber) || low, high);

const clicks = {
  new: () => byId("new-dialog").showModal(),
  open: () => opening.choose(),
  save: () => saving.offer(workspace.sheet),
  recent: () => offerRecent(workspace.sheet, (sheet) => workspace.show(sheet)),
  help: () => byId("help-dialog").showModal(),
  undo: () => workspace.travel("undo"),
  redo: () => workspace.travel("redo"),
  check: () => verdict.follow(judged.table, judged.level, { long: true }),
  complete: () => proposal.complete(question()),
  repair: () => proposal.repair(question()),
};
const changes = {
  title: ({ value }) => workspace.update({ title: value.trim() || "Untitled", edited: true }),
  ghosts: drawGrid,
  level: ({ value }) => workspace.update({ level: value }),
  siblings: ({ selectedIndex }) => workspace.open({ ...workspace.siblings[selectedIndex], level: judged.level }),
  n: (input) => input.value && workspace.edit(T.resized(grid.table, whole(input, 1, start.largest))),
  m: (input) => workspace.edit(T.withUnits(grid.table, whole(input, 0, T.size(grid.table)))),
};
for (const [id, act] of Object.entries(clicks)) byId(id).addEventListener("click", act);
for (const [id, act] of Object.entries(changes)) {
  byId(id).addEventListener("change", ({ target }) => {
    act(target);
    drawControls();
  });
}
for (const node of document.querySelectorAll("[data-close]")) node.addEventListener("click", () => node.closest("dialog").close());

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog[open]")) return;
  const inText = event.target.matches("input");
  const action = { o: "open", s: "save", ...(!inText && { z: event.shiftKey ? "redo" : "undo", y: "redo" }) }[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  if (inText) grid.node.focus(); // which commits what was typed
  clicks[action]();
});

const newForm = byId("new-dialog").querySelector("form");
newForm.elements.n.max = byId("n").max = start.largest;
newForm.addEventListener("input", () => (newForm.elements.m.max = newForm.elements.n.value));
newForm.addEventListener("submit", (event) => {
  event.preventDefault();
  byId("new-dialog").close();
  const n = whole(newForm.elements.n, 1, start.largest);
  const m = whole(newForm.elements.m, 0, n);
  workspace.open({ title: "Untitled", table: T.empty(n, m), level: m > 1 ? "groupoid" : judged.level });
});

fill(byId("level"), start.levels.map((level) => html("option", {}, level)));
fill(byId("examples"), start.examples.map((example, k) => {
  const { kind, title, about } = example;
  const heading = kind ? (k ? `${kind}s` : `The paper’s ${kind.toLowerCase()}s`) : "More";
  return [
    kind !== start.examples[k - 1]?.kind && html("span", {}, heading),
    button(kind ? title.slice(kind.length + 1) : title, () => workspace.open(example), { title: about, "aria-label": title }),
  ];
}));

grid.onMove = drawCursor;
listenToClipboard(grid, typing, opening);
const cursor = workspace.begin(start.file, start.examples.find(({ title }) => title === "Example 2.2") ?? start.examples[0]);
grid.move(cursor);
addEventListener("pagehide", () => {
  typing.commit();
  workspace.end(grid.cursor);
});
