"""A table laid out for people: as aligned text, or as HTML for a notebook. A large one is shown in part."""

from __future__ import annotations

import colorsys
import re
import unicodedata
from collections.abc import Callable, Iterator
from html import escape
from math import ceil
from typing import NamedTuple, Protocol

import numpy as np

from brandt.table.codes import BLANK, ROWS, UNKNOWN, Bools, Ints
from brandt.table.spelling import MARKS, quoted

WHOLE = 32
"""The most elements that are shown in full."""
_PART = 10
"""The rows and columns that are shown of a larger table: those with marks first."""

_MISLEADING = re.compile(r'[#|"\n]|^\s|\s$')
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


class Displayed(Protocol):
    """What is needed of a `Table`, which shows itself with this module."""

    @property
    def n(self) -> int: ...
    @property
    def product(self) -> Ints: ...
    @property
    def units(self) -> Ints | None: ...
    def text(self, entry: int) -> str: ...


class Cell(NamedTuple):
    text: str
    role: str = ""
    """"head", "marked", "gap" (undefined, unknown or left out), or nothing."""


def printable(text: str) -> str:
    """The text with whatever would steer a terminal written as an escape. Line breaks stay."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def width(text: str) -> int:
    """Columns on a terminal."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text if not unicodedata.combining(c))


def cell_text(table: Displayed, entry: int) -> str:
    """An entry as it stands in a cell. A name that could be taken for a mark, or for the frame, is in quotes."""
    text = table.text(entry)
    if BLANK <= entry < 0:
        return text or "."
    return quoted(text) if text.lower() in MARKS or _MISLEADING.search(text) else text


def _ends_matter(table: Displayed) -> bool:
    """Sources and targets say nothing if there is one unit, or if nothing is known of them."""
    if table.units is not None and len(table.units) > 1:
        return True
    rows = [row for name in ROWS[:2] if (row := getattr(table, name)) is not None]
    ends = {entry for row in rows for entry in row.tolist()}
    if ends == {UNKNOWN}:
        return False
    units = set() if table.units is None else set(table.units.tolist()) - {UNKNOWN}
    return len(ends | units) > 1


def cells(table: Displayed, marks: Bools | None = None) -> tuple[list[list[Cell]], list[list[Cell]]]:
    """The lines of the rows, and those of the product under its header. All have the same columns."""
    n = table.n
    marked = np.zeros((n + 3, n), bool) if marks is None else marks

    def chosen(lines: Bools) -> list[int]:
        return list(range(n)) if n <= WHOLE else sorted(np.argsort(~lines.any(axis=1), kind="stable")[:_PART].tolist())

    columns, more = chosen(marked.T), [Cell("…", "gap")] if n > WHOLE else []

    def cell(value: int, role: str = "") -> Cell:
        return Cell(printable(cell_text(table, value)), role or ("gap" if BLANK <= value < 0 else ""))

    def line(head: Cell, number: int, entries: list[int]) -> list[Cell]:
        roles = ("marked" if mark else "" for mark in marked[number, columns])
        return [head, *map(cell, entries, roles), *more]

    with_ends = _ends_matter(table) or marked[n : n + 2].any()
    rows = [
        line(Cell(row, "head"), n + k, entries[columns].tolist())
        for k, row in enumerate(ROWS)
        if (with_ends or row == "inverse") and (entries := getattr(table, row)) is not None
    ]
    product = [[Cell("*", "head"), *(cell(y, "head") for y in columns), *more]]
    product += [line(cell(x, "head"), x, table.product[x, columns].tolist()) for x in chosen(marked[:n])]
    return rows, [*product, more] if more else product


def text_lines(
    table: Displayed, marks: Bools | None = None, columns: int | None = None, spell: Callable[[str], str] = str
) -> Iterator[list[Cell]]:
    """Lines of padded pieces, as the console will `spell` them. A marked entry stands in square brackets.

    A table that is wider than `columns` comes in blocks, one below the other.
    """
    rows, product = (
        [[Cell(spell(text), role) for text, role in line] for line in part] for part in cells(table, marks)
    )
    brackets = any(cell.role == "marked" for line in rows + product for cell in line)
    head = max(width(line[0].text) for line in rows + product)
    size = max(width(cell.text) for line in rows + product for cell in line[1:])
    # A cell takes one column before its text; if any is marked, it takes one after it too.
    step, count = size + (2 if brackets else 1), len(product[0]) - 1

    def pieces(line: list[Cell]) -> list[Cell]:
        bar = " " * (head - width(line[0].text)) + (" |" if len(line) > 1 else "")
        found = [line[0], Cell(bar, "gap")]
        for text, role in line[1:]:
            before, entry = ("", f"[{text}]") if role == "marked" else (" ", text)
            found += [Cell(before), Cell(entry, role), Cell(" " * (step - width(before + entry)))]
        return found

    fitting = count if columns is None else max(1, (columns - head - 2) // step)
    for k, part in enumerate(np.array_split(np.arange(1, count + 1), ceil(count / fitting))):
        block = [pieces([line[0], *line[part[0] : part[-1] + 1]]) for line in product + rows]
        rule = [Cell("-" * (head + 1) + "+" + "-" * (len(part) * step), "gap")]
        if k:
            yield []
        yield from (block[0], rule, *block[1 : len(product)])
        if rows:
            yield from (rule, *block[len(product) :])


def text(table: Displayed, marks: Bools | None = None) -> str:
    return "\n".join("".join(cell.text for cell in line).rstrip() for line in text_lines(table, marks))


def colours(n: int) -> list[str]:
    """A pale colour for each of n elements, as `#rrggbb`. Steps of the golden angle keep neighbours' hues apart."""
    shades = (colorsys.hls_to_rgb((0.14 + 0.382 * k) % 1, (0.86, 0.78, 0.92)[k // 5 % 3], 0.75) for k in range(n))
    return ["#" + "".join(f"{round(255 * part):02x}" for part in shade) for shade in shades]


_STYLES = {
    "head": "font-weight:bold",
    "gap": "opacity:.45",
    "marked": "background:#f5b94266;outline:1px solid #d08700",
    "": "",
}


def html(table: Displayed, marks: Bools | None = None, caption: str | None = None) -> str:
    rows, product = cells(table, marks)
    lines = (
        "".join(f'<td style="text-align:center;{_STYLES[role]}">{inert(text)}</td>' for text, role in line)
        for line in product + rows
    )
    title = f"<caption>{inert(caption)}</caption>" if caption else ""
    return f"<table>{title}{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def paragraph(words: str) -> str:
    return f'<pre style="white-space:pre-wrap">{inert(words)}</pre>'


def inert(words: str) -> str:
    """Notebooks typeset whatever stands between two dollar signs."""
    return escape(words).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
