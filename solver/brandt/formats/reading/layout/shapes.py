"""The two shapes of a whole table: rows under a header, and a square of numbers."""

from __future__ import annotations

import re
from collections.abc import Sequence

from brandt.formats.reading.grid import Drawing
from brandt.formats.reading.grid.rows import BREAK, Drawn, Spaced, names_in
from brandt.formats.reading.layout.border import labels_from
from brandt.formats.reading.options import Options
from brandt.table.spelling import KEYS, MARKS, name_of
from brandt.tasks.clock import tick

_NUMBER = re.compile(r"-?\d++(?:\.0*+|(?:\.\d++)?[eE]\+\d++)?|\?")


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def table_at(rows: Sequence[Drawn], at: int, options: Options) -> Drawing | None:
    if options.no_header:
        return _headed(rows, at, options) or _square(rows, at, options)
    return _square(rows, at, options) or _headed(rows, at, options)


def starts_table(rows: Sequence[Drawn], at: int) -> bool:
    return at < len(rows) and table_at(rows, at, Options()) is not None


def _square(rows: Sequence[Drawn], at: int, options: Options) -> Drawing | None:
    """The n rows of n numbers that start here. A few may be marks, of the writer's own too."""
    first = rows[at]
    is_mark = first.label.lower() in MARKS or first.label in options.marks
    if not (is_number(first.label) or (is_mark and not _headed(rows, at, options))):
        return None
    cells = first.filled()
    n = len(cells)
    others = sum(not (is_number(cell) or cell.lower() in MARKS or cell in options.marks) for cell in cells)
    if (n == 1 and len(rows) > 1) or at + n > len(rows):
        return None
    if others and (not first.label.isdecimal() or 2 * others > n or _headed(rows, at, options)):
        return None
    for below in range(at, at + n):
        tick()
        row = rows[below]
        if below > at and not is_number(row.label) and (row.label == BREAK or _headed(rows, below, options)):
            return None
        if row.barred if isinstance(row, Spaced) else row.indent != getattr(first, "indent", None):
            return None
        if len(row.filled()) != n:
            return None
    # Under a corner that is none of them, ruled numbers are a header.
    block = _headed(rows, at, options) if first.barred and cells[0] not in cells[1:] and n > 2 else None
    if block and not any(cells[0] in row.filled() for row in block.rows):
        return block
    return Drawing(rows=rows[at : at + n])


def _headed(rows: Sequence[Drawn], at: int, options: Options) -> Drawing | None:
    """The table whose header is here: each of its names labels one of the next rows."""
    if at + 1 == len(rows) or rows[at + 1].label == BREAK:
        return None
    header, first = rows[at : at + 2]
    cells = names_in(header)
    labels = labels_from(rows, at + 1, cells)
    if not labels or (len(labels) == 1 and first.label in KEYS):
        return None
    width = len(first.filled()) - 1
    lacks_corner = len(labels) == len(cells) and (width == len(cells) or cells[0] in labels[:-1])
    names = cells if lacks_corner else cells[1:]
    if not names or sorted(labels[: len(names)]) != sorted(names) or width > len(names):
        return None
    if len(names) == 1 and " " in name_of(first.label) and " " not in names[0]:
        return None  # Only a larger table has a caption before a label.
    if len(names) == 1 and not header.is_drawn and not options.no_header:
        product = name_of(first.filled()[-1])
        if width == 0 or (product not in cells and product not in MARKS):
            return None
    return Drawing(header=header, rows=rows[at + 1 : at + 1 + len(names)])
