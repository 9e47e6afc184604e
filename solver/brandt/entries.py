"""Pointing at places in a table, in reports and in sentences."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from brandt.table import UNDEFINED, UNKNOWN, Table

Index = int | np.integer[Any]

_STANDS_ALONE = re.compile(r"[^\s·*∘+×=/-]+|\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}")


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
            return f"{self.at[0]} is {'not ' * (self.value is None)}a unit"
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

    def __str__(self) -> str:
        return self.message

    def to_json(self) -> dict[str, Any]:
        return {"axiom": self.axiom, "witness": list(self.elements), "message": self.message}


def factor(name: str) -> str:
    """A name as it stands in a product: in brackets if it could be misread."""
    return name if _STANDS_ALONE.fullmatch(name) else f"({name})"


def valued(table: Table, row: str, at: tuple[Index, ...], value: Index) -> Entry:
    """The entry that says `value` at this place, whatever the table says there."""
    text = None if value == UNDEFINED else table.text(value)
    return Entry(row, tuple(table.elements[x] for x in at), text)


def cell(table: Table, x: Index, y: Index) -> Entry:
    return valued(table, "product", (x, y), table.product[x, y])


def row_entry(table: Table, row: str, x: Index) -> Entry:
    entries = getattr(table, row)
    return valued(table, row, (x,), UNKNOWN if entries is None else entries[x])


def listed(words: list[str], most: int = 12) -> str:
    """`a, b and c`; a long list is cut short."""
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most:,} more"
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
