// Undo and redo.

const MOST_STEPS = 200;
const MOST_CELLS_KEPT = 150_000;

export class History {
  constructor({ past = [], future = [] } = {}) {
    this.past = past;
    this.future = future;
  }

  /** `table` is about to be edited. */
  record(table) {
    this.past = [...this.past, table].slice(-MOST_STEPS);
    this.future = [];
  }

  /** The table before `table`, if there is one. */
  undo(table) {
    if (this.past.length) this.future.push(table);
    return this.past.pop();
  }

  redo(table) {
    if (this.future.length) this.past.push(table);
    return this.future.pop();
  }

  /** The nearest steps, few enough to be stored over a reload. */
  toJSON() {
    const nearest = (tables) => {
      let cells = 0;
      const lastDropped = tables.findLastIndex((table) => {
        cells += table.elements.length ** 2;
        return cells > MOST_CELLS_KEPT;
      });
      return tables.slice(lastDropped + 1);
    };
    return { past: nearest(this.past), future: nearest(this.future) };
  }
}
