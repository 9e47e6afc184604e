// Wires the parts together. An edit goes one way:
//   typing, clipboard, question -> table -> workspace (history, storage) -> verdict, proposal (api) -> grid, picture

import { ask } from "./api.js";
import { listenToClipboard } from "./clipboard.js";
import { Creating } from "./creating.js";
import { button, byId, fill, html, note, notify, sentence, whole } from "./dom.js";
import { Grid } from "./grid.js";
import { Opening } from "./opening.js";
import { drawPicture } from "./picture.js";
import { Proposal } from "./proposal.js";
import { Question } from "./question.js";
import { offerRecent } from "./recent.js";
import { Saving } from "./saving.js";
import { status } from "./status.js";
import * as T from "./table.js";
import { Typing } from "./typing.js";
import { Verdict } from "./verdict.js";
import { Workspace } from "./workspace.js";

const start = await ask("start").catch((error) => {
  notify(`${sentence(error.message)}.`);
  throw error;
});

const goal = () => start.goals[workspace.sheet.level];
const rowsShown = () => T.rowsAt(workspace.sheet.table, goal());
const placeOf = ({ line, column }) => [T.rowOf(grid.table, line), column];
const page = {
  changed: drawGrid,
  rowsShown,
  fileName: (ending, format) => workspace.sheet.title + ending + (start.writers[format] ?? `.${format}`),
  reveal: (place) => grid.reveal(placeOf(place)),
  goTo(place) {
    if (!grid.lines.includes(placeOf(place)[0])) return byId("unit").focus();
    grid.node.focus();
    grid.move(placeOf(place));
  },
  accept(table) {
    proposal.dismiss();
    workspace.edit(T.withoutUnseen(table, workspace.sheet.table, rowsShown()));
    grid.node.focus({ preventScroll: true });
  },
};
const grid = new Grid();
const workspace = new Workspace(sheetChanged);
const question = new Question(start, workspace);
const verdict = new Verdict(page);
const proposal = new Proposal(page);
const creating = new Creating(start, workspace);
const saving = new Saving(start);
const opening = new Opening(start, openFile);
const typing = new Typing(grid, (cells) => {
  try {
    workspace.edit(T.written(workspace.sheet.table, cells));
  } catch (error) {
    notify(error.message);
  }
});
let judged = {}; // the table, level and laws that the verdict and the proposal are about, and whether it is `solving`

/** The level is kept. One that only came with an example gives way to a table with several units. */
function openFile(file) {
  const { origin, level } = workspace.sheet;
  const unchosen = start.examples.some((example) => example.origin === origin && example.level === level);
  workspace.openFile(file, unchosen && file.sheets[0].table.units.length > 1 ? { level: "groupoid" } : {});
}

function sheetChanged(another) {
  const { table, level, laws, solving } = workspace.sheet;
  if (another) typing.abandon();
  drawControls();
  if (table !== judged.table || !T.same([level, laws, solving], [judged.level, judged.laws, judged.solving])) {
    proposal.dismiss(); // first, so that it is never drawn over another table
    judged = { table, level, laws, solving };
    verdict.follow(judged, { edited: !another });
  }
  if (another) {
    grid.move([0, 0]);
    grid.node.focus({ preventScroll: true });
  }
}

function drawControls() {
  const { sheet: { table, title, about, notes, edited, origin, solving }, history, siblings, view } = workspace;
  document.title = `${title} · brandt`;
  document.body.classList.toggle("one-unit", goal().oneUnit);
  const values = { title, n: T.size(table), m: table.units.length || "" };
  for (const [id, value] of Object.entries(values)) byId(id).value = value;
  byId("m").max = T.size(table);
  byId("ghosts").checked = !solving;
  byId("colours").checked = view.colours;
  byId("about").textContent = byId("about").title = about && edited ? "Edited. Its button above brings back the original." : about;
  fill(byId("notes"), !edited && notes.map(note));
  byId("undo").disabled = !history.past.length;
  byId("redo").disabled = !history.future.length;
  const index = siblings.findIndex((sheet) => sheet.origin === origin);
  byId("siblings").hidden = index < 0 || siblings.length < 2;
  fill(byId("siblings"), siblings.map((_, k) => html("option", {}, `${k + 1} of ${siblings.length}`))).selectedIndex = index;
  byId("examples").querySelectorAll("button").forEach((node, k) => {
    node.setAttribute("aria-current", start.examples[k].origin === origin);
  });
  drawUnit(table);
  question.draw();
}

/** With one unit, a menu stands for the rows unit, source and target, so that nothing unseen bears on the verdict. */
function drawUnit(table) {
  const [unit, menu] = [T.unitOf(table), byId("unit")];
  menu.parentElement.hidden = !goal().oneUnit || (!goal().identities && unit !== null);
  fill(
    menu,
    unit === null && html("option", { value: "null", disabled: "" }, "several"),
    html("option", { value: T.UNKNOWN }, "any"),
    table.elements.map((name, x) => html("option", { value: x }, name)),
  ).value = String(unit);
}

function drawGrid() {
  const { apart, colours, filled, lit } = verdict.known;
  const { shown } = proposal;
  byId("verdict").hidden = Boolean(shown); // it is about the table underneath
  const always = { rows: T.rowsAt(judged.table, goal()), apart, clues: workspace.sheet.clues, colours: workspace.view.colours ? colours : null };
  const now = shown ? { ...shown, proposed: shown.filled } : { filled: judged.solving ? null : filled, lit };
  grid.show(judged.table, { ...always, ...now });
  drawCursor();
}

/** The status line and the picture follow the cursor. */
function drawCursor() {
  const { table, cursor: [row, column] } = grid;
  byId("status").textContent = status(grid, !proposal.shown && verdict.known.possible?.[`${row},${column}`]);
  if (goal().oneUnit) return fill(byId("picture"));
  const current = T.rowName(table, row) ? table.elements[column] : grid.look(row, column).text;
  drawPicture(proposal.shown?.picture ?? verdict.known.picture, current, workspace.sheet.title);
}

/** The server is not asked about a table in which two elements have one name. */
function unlessNamesClash(act) {
  return () => (T.clashes(judged.table).size ? notify("Two elements have the same name. Rename one of them first.") : act());
}

const propose = (route) => unlessNamesClash(() => {
  proposal.request(route, judged);
  byId("board").scrollIntoView(); // on a narrow screen, where the page scrolls
});
const clicks = {
  new: () => creating.offer("new"),
  make: () => creating.offer("make"),
  puzzle: unlessNamesClash(() => creating.offer("puzzle")),
  open: () => opening.choose(),
  save: unlessNamesClash(() => saving.offer(workspace.sheet)),
  recent: () => offerRecent(workspace.sheet, (sheet) => workspace.show(sheet)),
  help: () => byId("help-dialog").showModal(),
  undo: () => workspace.travel("undo"),
  redo: () => workspace.travel("redo"),
  check() {
    proposal.dismiss();
    verdict.follow(judged, { long: true });
  },
  complete: propose("complete"),
  repair: propose("repair"),
  hint: propose("hint"),
  steps: propose("steps"),
};
const changes = {
  title: ({ value }) => workspace.update({ title: value.trim() || "Untitled", edited: true }),
  ghosts({ checked }) {
    workspace.prefer({ forced: checked });
    workspace.update({ solving: !checked });
  },
  colours({ checked }) {
    workspace.prefer({ colours: checked });
    drawGrid();
  },
  siblings: ({ selectedIndex }) => workspace.open(workspace.siblings[selectedIndex]),
  n: (input) => input.value && workspace.edit(T.resized(grid.table, whole(input, 1, start.largest))),
  m: (input) => workspace.edit(T.withUnits(grid.table, whole(input, 0, T.size(grid.table)))),
  unit: ({ value }) => workspace.edit(T.withUnit(grid.table, Number(value))),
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

// On a narrow screen the answers stick to its lower edge, and hang below it by all but their heading.
new ResizeObserver(([{ target }]) => {
  const heading = target.querySelector(".card:not([hidden]) > *")?.getBoundingClientRect();
  target.style.setProperty("--overhang", `${heading ? target.getBoundingClientRect().bottom - heading.bottom : 0}px`);
}).observe(byId("answers"));

byId("n").max = start.largest;
fill(byId("examples"), start.examples.map((example, k) => {
  const { shelf, title, about } = example;
  return [
    shelf !== start.examples[k - 1]?.shelf && html("span", {}, shelf),
    button(title, () => workspace.open(example), { title: about }),
  ];
}));

grid.onMove = drawCursor;
listenToClipboard(grid, typing, opening);
grid.move(workspace.begin(start));
addEventListener("pagehide", () => {
  typing.commit();
  workspace.end(grid.cursor);
});
