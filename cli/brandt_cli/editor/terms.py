"""The library's terms and limits that `brandt.__all__` does not name. A test holds them against the library's own."""

from brandt import BLANK

LEVELS = {"groupoid": 4, "group": 4, "monoidoid": 3, "category": 3, "monoid": 3, "semigroupoid": 2, "semigroup": 2}
"""How many of the axioms each level takes."""

READERS = ("grid", "bgroid", "json", "csv", "markdown", "latex", "gap", "list", "mace4", "arrows", "xlsx", "npy")
SUFFIXES = {
    "grid": ".txt",
    "bgroid": ".bgroid",
    "json": ".json",
    "csv": ".csv",
    "markdown": ".md",
    "latex": ".tex",
    "gap": ".g",
    "smt2": ".smt2",
}
"""Of the formats that are written."""

ROWS = ("source", "target", "inverse")
STRAY = BLANK - 1
"""The entry `STRAY - k` of a table is its text `strays[k]`, which names no element."""

MAX_ELEMENTS = 256
"""The most that a search takes."""
MAX_STRAYS = 20_000
