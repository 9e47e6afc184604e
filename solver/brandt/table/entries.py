"""Pointing at places in a table, in reports and in sentences."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from brandt.table import Table
from brandt.table.codes import BLANK, ROWS, UNDEFINED, UNKNOWN, Bools
from brandt.table.spelling import factor

Index = int | np.integer[Any]


@dataclass(frozen=True)
class Entry:
    """One entry of a table, by names. `row` is "product", "source", "target", "inverse" or "units".

    `value` is None for an undefined product, and "?" for an unknown one.
    """

    row: str
    at: tuple[str, ...]
    value: str | None

    @property
    def place(self) -> str:
        """The entry's left side: `a·b`, or `inverse(a)`."""
        if self.row == "product":
            return "·".join(map(factor, self.at))
        return f"{self.row}({self.at[0]})"

    def __str__(self) -> str:
        if self.row == "units":
            return f"{self.at[0]} is {'not a unit' if self.value is None else 'a unit'}"
        return f"{self.place} is undefined" if self.value is None else f"{self.place} = {self.value}"

    def to_json(self) -> dict[str, Any]:
        return {"row": self.row, "at": list(self.at), "value": self.value}


@dataclass(frozen=True)
class Witness:
    """Elements at which an axiom or a law fails, the calculation that shows it, and the entries that it uses."""

    axiom: str
    elements: tuple[str, ...]
    message: str
    entries: tuple[Entry, ...] = ()
    is_law: bool = False
    """Then `axiom` is the law's text. The named law `inverse` is not the axiom of that name."""

    def __str__(self) -> str:
        return self.message

    def to_json(self) -> dict[str, Any]:
        return {"axiom": self.axiom, "is_law": self.is_law, "witness": list(self.elements), "message": self.message}


def names_at(table: Table, positions: Iterable[Index]) -> tuple[str, ...]:
    return tuple(table.elements[x] for x in positions)


def valued(table: Table, row: str, at: tuple[Index, ...], value: Index) -> Entry:
    """The entry that says `value` at this place, whatever the table says there."""
    text = None if value == UNDEFINED else table.text(value)
    return Entry(row, names_at(table, at), text)


def cell(table: Table, x: Index, y: Index) -> Entry:
    return valued(table, "product", (x, y), table.product[x, y])


def row_entry(table: Table, row: str, x: Index) -> Entry:
    entries = getattr(table, row)
    return valued(table, row, (x,), UNKNOWN if entries is None else entries[x])


def marks_at(table: Table, entries: Iterable[Entry]) -> Bools:
    """A mask over the product's lines and the three rows."""
    marks = np.zeros((table.n + 3, table.n), bool)
    position = {name: x for x, name in enumerate(table.elements)}
    for entry in entries:
        if entry.row != "units":
            line = position[entry.at[0]] if entry.row == "product" else table.n + ROWS.index(entry.row)
            marks[line, position[entry.at[-1]]] = True
    return marks


def marks_filled(partial: Table, table: Table) -> Bools:
    """The entries of `table` that `partial` left open. If it gave nothing at all, none."""
    marks = np.zeros((table.n + 3, table.n), bool)
    if (given := ~np.isin(partial.product, (UNKNOWN, BLANK))).any():
        marks[: table.n] = ~given & (table.product != UNKNOWN)
    for k, row in enumerate(ROWS):
        if (before := getattr(partial, row)) is not None and (after := getattr(table, row)) is not None:
            marks[table.n + k] = (before == UNKNOWN) & (after != UNKNOWN)
    return marks
