// Drawing the grid. Of a large table only the cells in view exist.

import { byId, clamp, html } from "./dom.js";
import * as T from "./table.js";

const ALL_DRAWN = 32; // up to this many elements
const MARGIN = 3; // cells drawn beyond each edge
const LABELS = { units: "unit", source: "source α", target: "target β", inverse: "inverse ι" };

/** Give `parent` exactly `count` children, and return them. Those that exist are used again. */
function children(parent, count, make) {
  while (parent.children.length > count) parent.lastChild.remove();
  while (parent.children.length < count) parent.append(make());
  return [...parent.children];
}

/** After a scroll by `steps`, move the nodes that left the view to the other end, so that the rest need not change. */
function rotate(nodes, steps) {
  if (Math.abs(steps) >= nodes.length) return;
  if (steps > 0) nodes.at(-1).after(...nodes.slice(0, steps));
  if (steps < 0) nodes[0].before(...nodes.slice(steps));
}

function set(node, attributes) {
  for (const [key, value] of Object.entries(attributes)) {
    if (node.getAttribute(key) !== String(value)) node.setAttribute(key, value);
  }
}

function write(cell, text) {
  if (cell.firstChild.textContent !== text) cell.firstChild.textContent = text;
}

export class Grid {
  node = byId("grid");
  cursor = [0, 0];
  anchor = [0, 0]; // the other corner of the selection
  table = null;
  /** Is called before the cells are given to other places. */
  onShift = () => {};
  onMove = () => {};
  #marks = {};
  #lit = new Set();
  #sizes = null;
  #range = "";
  #corner = [0, 0]; // the first row and column that are drawn

  constructor() {
    this.node.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.table && this.show(this.table, this.#marks)).observe(byId("board"));
  }

  /** Marks: `filled` gives ghosts, `proposed` is shown over the table, `lit` lists places, `apart` shades. */
  show(table, marks) {
    [this.table, this.#marks] = [table, marks];
    this.#lit = new Set(marks.lit?.map(({ line, column }) => `${T.rowOf(table, line)},${column}`));
    [this.cursor, this.anchor] = [this.#inside(this.cursor), this.#inside(this.anchor)];
    this.#measure();
    this.#draw();
  }

  move(place, extend = false) {
    this.cursor = this.#inside(place);
    if (!extend) this.anchor = this.cursor;
    this.reveal(this.cursor);
    this.onMove();
  }

  /** The rows and the columns that are selected. */
  get selection() {
    return [0, 1].map((k) => {
      const [low, high] = [this.cursor[k], this.anchor[k]].sort((a, b) => a - b);
      return Array.from({ length: high - low + 1 }, (_, step) => low + step);
    });
  }

  get pageRows() {
    return Math.max(1, Math.floor((this.node.clientHeight - this.#sizes.fixed) / this.#sizes.height));
  }

  cellAt([row, column]) {
    return byId(`cell_${row}_${column}`);
  }

  /** The place of the cell that holds `target`. A row's heading has column -1. */
  placeOf(target) {
    return target.closest("[id^=cell_]")?.id.split("_").slice(1).map(Number);
  }

  reveal([row, column]) {
    const { node } = this;
    const { width, height, label, fixed } = this.#sizes;
    node.scrollLeft = clamp(label + (column + 1) * width - node.clientWidth, node.scrollLeft, column * width);
    if (row >= 0 && row < T.size(this.table)) {
      node.scrollTop = clamp(fixed + (row + 1) * height - node.clientHeight, node.scrollTop, row * height);
    }
    this.#draw();
  }

  #inside([row, column]) {
    return [clamp(T.NAMES, row, T.lastRow(this.table)), clamp(0, column, T.size(this.table) - 1)];
  }

  /** Cells are as large as the board allows, so that a small table reads from the back of a room. */
  #measure() {
    const n = T.size(this.table);
    const board = byId("board");
    const room = parseFloat(getComputedStyle(board).maxHeight) || board.clientHeight;
    const letters = Math.min(12, Math.max(...this.table.elements.map((name) => name.length)));
    const shape = Math.max(1.15, 0.45 + 0.3 * letters);
    const fitting = Math.min((room - 18) / (n + 5), (board.clientWidth - 4) / (n * shape + Math.max(2, shape)));
    const height = Math.floor(clamp(28, fitting, 96));
    const [width, low] = [Math.floor(height * shape), Math.floor(height * 0.8)]; // the five rows below take up four
    const label = Math.max(width, 2 * height, 74);
    this.#sizes = { height, width, low, label, gap: 14, fixed: height + 5 * low + 14 };
    for (const [key, pixels] of Object.entries(this.#sizes)) this.node.style.setProperty(`--${key}`, `${pixels}px`);
    this.node.style.setProperty("--n", n);
    set(this.node, { "aria-rowcount": T.lastRow(this.table) + 2, "aria-colcount": n + 1 });
  }

  #inView(scrolled, extent, step) {
    const n = T.size(this.table);
    const count = n <= ALL_DRAWN ? n : Math.min(n, Math.ceil(extent / step) + 2 * MARGIN);
    const first = clamp(0, Math.floor(scrolled / step) - MARGIN, n - count);
    return Array.from({ length: count }, (_, k) => first + k);
  }

  #draw() {
    const { node, table } = this;
    const { width, height, label, fixed } = this.#sizes;
    const rows = this.#inView(node.scrollTop, node.clientHeight - fixed, height);
    const columns = this.#inView(node.scrollLeft, node.clientWidth - label, width);
    const range = `${rows} ${columns}`;
    if (range !== this.#range) {
      this.#range = range;
      this.onShift();
      if (this.table !== table) return; // that has edited the table, and drawn it
    }
    const [head, body, foot] = node.children;
    rotate([...body.children], rows[0] - this.#corner[0]);
    for (const line of node.querySelectorAll("[role=row]")) rotate([...line.children].slice(1), columns[0] - this.#corner[1]);
    this.#corner = [rows[0], columns[0]];
    body.style.paddingTop = `${rows[0] * height}px`;
    const selected = this.selection.map((indices) => new Set(indices));
    const parts = [[head, [T.NAMES]], [body, rows], [foot, [null, ...T.ROWS.map((name) => T.rowOf(table, name))]]];
    for (const [part, indices] of parts) {
      children(part, indices.length, () => html("div", { role: "row" })).forEach((line, k) => {
        const [heading, ...cells] = children(line, columns.length + 1, () => html("div", {}, html("span")));
        line.style.paddingLeft = `${columns[0] * width}px`;
        if (indices[k] === null) this.#drawRepeatedNames(line, heading, cells, columns);
        else this.#drawRow(line, heading, cells, indices[k], columns, selected);
      });
    }
    const active = this.cellAt(this.cursor);
    if (active) set(node, { "aria-activedescendant": active.id });
    else node.removeAttribute("aria-activedescendant");
  }

  #drawRepeatedNames(line, heading, cells, columns) {
    set(line, { "aria-hidden": true });
    set(heading, { class: "cell name label corner" });
    write(heading, "x");
    cells.forEach((cell, k) => {
      set(cell, { class: `cell name${columns[k] === this.cursor[1] ? " near" : ""}` });
      write(cell, this.table.elements[columns[k]]);
    });
  }

  #drawRow(line, heading, cells, row, columns, [selectedRows, selectedColumns]) {
    const name = T.rowName(this.table, row);
    const kind = row === T.NAMES ? " corner" : `${name ? " word" : ""}${row === this.cursor[0] ? " near" : ""}`;
    set(line, { "aria-rowindex": row + 2 });
    set(heading, { id: `cell_${row}_-1`, role: "rowheader", "aria-colindex": 1, class: `cell name label${kind}` });
    write(heading, row === T.NAMES ? "x·y" : (LABELS[name] ?? this.table.elements[row]));
    cells.forEach((cell, k) => {
      const column = columns[k];
      const { text, was, kinds } = this.look(row, column);
      const isCursor = row === this.cursor[0] && column === this.cursor[1];
      if (row === T.NAMES) kinds.push(column === this.cursor[1] ? "name near" : "name");
      set(cell, {
        id: `cell_${row}_${column}`,
        role: row === T.NAMES ? "columnheader" : "gridcell",
        class: ["cell", ...kinds, ...(isCursor ? ["cursor"] : [])].join(" "),
        "aria-colindex": column + 2,
        "aria-selected": selectedRows.has(row) && selectedColumns.has(column),
        "aria-invalid": kinds.includes("lit") || kinds.includes("stray"),
        "aria-description": kinds.includes("ghost") ? "forced" : kinds.includes("proposed") ? "proposed" : "",
        "data-was": was,
      });
      write(cell, kinds.includes("none") ? "–" : text);
    });
  }

  /** What a place shows, the entry that a proposal would replace there, and its classes in grid.css. */
  look(row, column) {
    const { table } = this;
    const { filled, proposed, apart } = this.#marks;
    const own = T.entryAt(table, row, column);
    const shaded = apart?.[row]?.[column] === "1";
    const over = proposed ?? filled;
    const shows = over && !(shaded && own === T.BLANK && T.entryAt(over, row, column) === T.UNDEFINED) &&
      (T.isOpen(own) ? T.isGhost(table, over, row, column) : proposed && T.entryAt(over, row, column) !== own);
    const from = shows ? over : table;
    const entry = T.entryAt(from, row, column);
    const kinds = [
      shows && (proposed ? "proposed" : "ghost"),
      (entry === T.UNDEFINED || (shaded && !proposed) || (shaded && entry === T.BLANK)) && "apart",
      entry === T.UNDEFINED && "none",
      entry === T.UNKNOWN && "unknown",
      typeof entry === "string" && "stray",
      T.rowName(table, row) === "units" && "tick",
      this.#lit.has(`${row},${column}`) && "lit",
    ];
    const was = shows && !T.isOpen(own) ? T.textAt(table, row, column) : "";
    return { text: T.textAt(from, row, column), was, kinds: kinds.filter(Boolean) };
  }
}
