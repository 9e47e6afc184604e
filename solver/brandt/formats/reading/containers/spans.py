"""Sets out the cells of an HTML, wiki or Typst table in columns, where a cell may span several."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from brandt.errors import InputError
from brandt.formats.reading.containers.document import row_of
from brandt.formats.reading.grid import Drawing
from brandt.formats.reading.grid.rows import Drawn, Frame, Spaced
from brandt.limits import MAX_ELEMENTS
from brandt.tasks.clock import tick

_MOST_SPANNED = 1_000_000
"""Places that the merged cells of one table may cover."""


class Cell(NamedTuple):
    text: str
    is_head: bool = False
    columns: int = 1
    rows: int = 1


class Row(NamedTuple):
    line: int
    cells: list[Cell]


def span(written: str | None) -> int:
    return max(1, min(int(written), MAX_ELEMENTS)) if written and written.isdecimal() and len(written) < 9 else 1


def table(rows: Sequence[Row], line: int) -> Drawing:
    """A merged product stands in each place that it covers. Any other merged cell is a caption, and stands once."""
    is_ruled = len(rows) > 1 and all(row.cells and row.cells[0].is_head for row in rows[1:])
    covered: dict[tuple[int, int], str] = {}
    above: set[str] = set()
    spanned = 0
    frame = Frame.RULED if is_ruled else Frame.NONE
    grid: list[Drawn] = []
    for x, row in enumerate(rows):
        tick()
        texts: list[str] = []
        for text, _, width, height in row.cells:
            while covered and (x, len(texts)) in covered:
                texts.append(covered.pop((x, len(texts))))
            if width * height > 1:
                height = min(height, len(rows) - x)
                if (spanned := spanned + width * height) > _MOST_SPANNED:
                    raise InputError("the merged cells of this table cover too much; split them", line=row.line)
                repeated = text if texts and text in above else ""
                covered |= {(x + i, len(texts) + j): repeated for i in range(height) for j in range(width) if i or j}
            texts.append(text)
        while (x, len(texts)) in covered:
            texts.append(covered.pop((x, len(texts))))
        above.update(texts)
        grid.append(row_of(texts, row.line, frame) if texts else Spaced.break_at(row.line))
    return Drawing(rows=grid, line=line)
