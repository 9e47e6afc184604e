"""A cell, and a plain list of cells."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Sequence
from typing import Any, NamedTuple

import numpy as np

_WHOLE = re.compile(r"(-?[0-9]{1,9})[.,](0*+)|[0-9](?:\.[0-9]++)?[eE]\+0[0-9]")


class Cell(NamedTuple):
    value: Any
    """Text, or in a list also a number or None."""
    line: int | None
    start: int
    end: int
    """The columns that it covers, counted from 0: characters in a `Spaced` row, and cells in any other."""

    @property
    def text(self) -> str:
        return text_of(self.value)


def text_of(value: object) -> str:
    """A value from a list or a spreadsheet as text; 1.0 is 1."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value)


def among(name: str, names: Container[str]) -> str:
    """The name, or the one of `names` that is the same whole number: a spreadsheet may show 1 as 1.00."""
    if name in names or not (number := _WHOLE.fullmatch(name)):
        return name
    # Three zeros may be thousands.
    if number[2] == "000" and number[1] + "000" in names:
        return name
    value = float(name.replace(",", "."))
    return str(int(value)) if value.is_integer() and str(int(value)) in names else name


class Listed(NamedTuple):
    """A row of values, one for each column."""

    source: Sequence[Any] | Callable[[], Sequence[Any]]
    """The values, or a function that parses them, so that a large table is never held twice."""
    line: int | None = None

    def values(self) -> Sequence[Any]:
        return self.source() if callable(self.source) else self.source

    def cells(self) -> list[Cell]:
        return [Cell(value, self.line, at, at + 1) for at, value in enumerate(self.values())]
