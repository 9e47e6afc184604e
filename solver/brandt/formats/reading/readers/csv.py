"""Cells between commas, semicolons or tabs, as spreadsheets save them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator

from brandt.formats.reading.grid.rows import CUT, Drawn, Separated, Spaced
from brandt.formats.reading.text.lines import NumberedLines
from brandt.tasks.clock import tick

_BROKEN_CELL = re.compile(r'(?:^|[,;\t])"[^"\n]*+\n[^"]*+"(?:[,;\t]|$)')
_MOST_LINES = 4
"""Further lines that one row may take, where its cells hold line breaks. A quote that is open for longer is prose."""


def rows(lines: NumberedLines, separator: str) -> Iterator[Drawn]:
    for number, row in _unbroken(lines):
        tick()
        try:
            cells = [CUT] if CUT in row else next(csv.reader([row], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = [CUT]
        if cells == [CUT]:
            yield Spaced.break_at(number)
        elif cells and not cells[0].startswith("# "):
            yield Separated.of(_rejoined(cells, separator) if "(" in row else cells, number)


def _unbroken(lines: NumberedLines) -> Iterator[tuple[int, str]]:
    """The lines, joined where a cell in quotes goes on in the next."""
    at = 0
    while at < len(lines):
        (number, row), at = lines[at], at + 1
        if row.count('"') % 2:
            below = [line for _, line in lines[at : at + _MOST_LINES]]
            more = next((k for k, line in enumerate(below, 1) if line.count('"') % 2), 0)
            if _BROKEN_CELL.search(whole := "\n".join([row, *below[:more]])):
                row, at = whole, at + more
        yield number, row


def _rejoined(cells: list[str], separator: str) -> list[str]:
    """The cells, with a name such as (1,2) in one piece again if it was typed without quotes."""
    groups: list[list[str]] = []
    depth = 0
    for cell in cells:
        if depth <= 0:
            groups.append([])
            depth = 0
        groups[-1].append(cell)
        depth += 0 if cell.startswith('"') else cell.count("(") - cell.count(")")
    return cells if depth > 0 else [separator.join(group) for group in groups]
