// Reading and editing a table, in the form that wire.py describes. An edit returns a new table.
//
// A place is a row and a column of the grid. Row -1 holds the names, rows 0 to n - 1 the product, and then
// come the ROWS.

export const [UNDEFINED, UNKNOWN, BLANK] = [-1, -2, -3];
export const NAMES = -1;
export const ROWS = ["units", "source", "target", "inverse"];

const MARKS = new Map([["-", UNDEFINED], ["–", UNDEFINED], ["?", UNKNOWN], ["", BLANK], [".", BLANK]]);
const TICK = "✓";

export const size = (table) => table.elements.length;
export const lastRow = (table) => size(table) + ROWS.length - 1;
export const rowOf = (table, line) => (typeof line === "number" ? line : size(table) + ROWS.indexOf(line));
/** Which of the ROWS this is, if it is one. */
export const rowName = (table, row) => ROWS[row - size(table)];
export const isOpen = (entry) => entry === UNKNOWN || entry === BLANK;
export const same = (a, b) => a === b || JSON.stringify(a) === JSON.stringify(b);

export function entryAt(table, row, column) {
  const name = rowName(table, row);
  if (row === NAMES) return column;
  if (name === "units") return table.units.includes(column) ? column : BLANK;
  return (name ? table[name] : table.product[row])[column];
}

export function textAt(table, row, column) {
  const entry = entryAt(table, row, column);
  if (typeof entry === "string") return entry;
  if (entry < 0) return ["-", "?", ""][-1 - entry];
  return rowName(table, row) === "units" ? TICK : table.elements[entry];
}

/** Maps what is typed to an entry. A name wins over a mark. */
export const vocabulary = (table) => new Map([...MARKS, ...table.elements.map((name, x) => [name, x])]);

export const isKnown = (words, text) => words.has(text) || text === TICK;

/** The table with the texts of `cells`, a list of [row, column, text]. It throws if names would clash. */
export function written(table, cells) {
  const next = renamed(table, cells.filter(([row]) => row === NAMES));
  const words = vocabulary(next);
  next.product = [...next.product];
  for (const [row, column, text] of cells) {
    const name = rowName(table, row);
    if (name === "units") next.units = ticked(next.units, column, !MARKS.has(text));
    else if (row !== NAMES) {
      // Only the lines that change are copied, so that the undo history shares the others.
      const [lines, before, key] = name ? [next, table, name] : [next.product, table.product, row];
      if (lines[key] === before[key]) lines[key] = [...lines[key]];
      lines[key][column] = words.get(text) ?? text;
    }
  }
  return next;
}

function renamed(table, cells) {
  if (!cells.length) return { ...table };
  const elements = [...table.elements];
  for (const [, column, text] of cells) {
    if (MARKS.has(text) && text !== elements[column]) throw new Error("A name cannot be empty, or one of - ? and a full stop.");
    elements[column] = text;
  }
  const twice = elements.find((name, x) => elements.indexOf(name) !== x);
  if (twice !== undefined) throw new Error(`There is already an element called ${twice}.`);
  return withElements(table, elements);
}

/** A tick names a unit that was only counted, if there is one. */
function ticked(units, x, isUnit) {
  if (!isUnit) return units.filter((unit) => unit !== x);
  if (units.includes(x)) return units;
  return units.includes(UNKNOWN) ? units.with(units.indexOf(UNKNOWN), x) : [...units, x];
}

/** Entries that name a removed element are emptied, and a stray text that now is a name becomes that element. */
function withElements(table, elements) {
  const n = elements.length;
  const moved = (entry = BLANK) => {
    if (typeof entry === "number") return entry < n ? entry : BLANK;
    return elements.includes(entry) ? elements.indexOf(entry) : entry;
  };
  const line = (entries = []) => elements.map((_, y) => moved(entries[y]));
  return {
    name: table.name,
    elements,
    units: table.units.filter((unit) => unit < n).slice(0, n),
    source: line(table.source),
    target: line(table.target),
    inverse: line(table.inverse),
    product: elements.map((_, x) => line(table.product[x])),
  };
}

/** Elements are added or removed at the end. */
export function resized(table, n) {
  const elements = table.elements.slice(0, n);
  for (let number = elements.length + 1; elements.length < n; number++) {
    if (!elements.includes(String(number))) elements.push(String(number));
  }
  return withElements(table, elements);
}

/** The table with m units, of which those that are ticked come first. 0 leaves them out. */
export function withUnits(table, m) {
  const named = table.units.filter((unit) => unit >= 0);
  return { ...table, units: Array.from({ length: m }, (_, k) => named[k] ?? UNKNOWN) };
}

/** As in BGroidAP1, the elements are 1 to n, and the first m are the units. */
export function empty(n, m) {
  return resized({ name: null, elements: [], units: [...Array(m).keys()], product: [] }, n);
}

/** Does `filled`, a table from the server, know this entry, while the table leaves it open? */
export const isGhost = (table, filled, row, column) =>
  isOpen(entryAt(table, row, column)) && !isOpen(entryAt(filled, row, column));

export function hasGhosts(table, filled) {
  for (let row = 0; row <= lastRow(table); row++) {
    if (table.elements.some((_, column) => isGhost(table, filled, row, column))) return true;
  }
  return false;
}
