// What the browser keeps. A sheet is a table with its title and what is asked of it:
//   {version, id, title, level, laws, table, clues, solving, origin, about, notes, edited, time}
// `clues` is the product that a puzzle began as, and while `solving` its forced cells are hidden. These two, `laws`
// and `notes` may be missing. Each sheet has a key of its own, so that no table ever takes the place of another.
// Sheets and the view's tick boxes are in localStorage; the cursor and the undo steps are in sessionStorage.

import { ROWS } from "./table.js";

const VERSION = 1;
const PREFIX = "brandt.sheet.";
const TAB = "brandt.tab";
const VIEW = "brandt.view";

/** What another version of the editor wrote is not read, and is left as it is. */
function parsed(text) {
  try {
    const value = JSON.parse(text);
    return value?.version === VERSION ? value : null;
  } catch {
    return null;
  }
}

function sheetIn(text) {
  const sheet = parsed(text);
  return ["elements", "product", ...ROWS].every((key) => Array.isArray(sheet?.table?.[key])) ? sheet : null;
}

/** A browser may forbid storage, or have no room left. */
function attempt(action, otherwise) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

/** The sheets, newest first, and the number of those that cannot be read. */
export function kept() {
  const texts = attempt(() => Object.entries(localStorage), []).filter(([key]) => key.startsWith(PREFIX));
  const sheets = texts.map(([, text]) => sheetIn(text)).filter(Boolean);
  return { sheets: sheets.sort((a, b) => b.time - a.time), unreadable: texts.length - sheets.length };
}

/** Was it stored? */
export function keep(sheet) {
  const text = JSON.stringify({ ...sheet, version: VERSION, time: Date.now() });
  return attempt(() => {
    localStorage.setItem(PREFIX + sheet.id, text);
    return true;
  }, false);
}

export const forget = (sheet) => attempt(() => localStorage.removeItem(PREFIX + sheet.id));

/** `changed` is given each sheet that another tab stores. */
export function watch(changed) {
  addEventListener("storage", ({ key, newValue }) => {
    const sheet = key?.startsWith(PREFIX) && sheetIn(newValue);
    if (sheet) changed(sheet);
  });
}

/** How the user likes tables shown. */
export const view = () => ({ colours: false, forced: true, ...attempt(() => parsed(localStorage.getItem(VIEW)), null) });

export const keepView = (view) => attempt(() => localStorage.setItem(VIEW, JSON.stringify({ ...view, version: VERSION })));

/** What this tab was showing before it was reloaded. */
export const tabState = () => attempt(() => parsed(sessionStorage.getItem(TAB)), null);

export function keepTabState(state) {
  attempt(() => {
    sessionStorage.removeItem(TAB); // if the new state does not fit, the old one must not come back
    sessionStorage.setItem(TAB, JSON.stringify({ ...state, version: VERSION }));
  });
}
