"""Which cell of a row stands under which name of the header."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from brandt.errors import InputError
from brandt.formats.readers.cells import Row
from brandt.formats.readers.lines import Line, Separated, Spaced
from brandt.table.spelling import counted, shown


def under_header(header: Line, n: int, rows: Sequence[Line], *, lone_labels: bool = False) -> Iterator[Row]:
    """The n cells of each row, under the last n names of the header.

    A short row is filled with blanks only if the table shows that blanks kept their places: some row has a
    gap before one of its entries. Otherwise its entries may have slid to the left. With `lone_labels`, a row
    may have no entries at all.
    """
    columns = _columns(header, n, rows[0])
    doubtful: InputError | None = None
    gap_seen = False
    for row in rows:
        cells = row.cells()
        if isinstance(row, Separated):
            short = len(cells) <= columns[-1] and not row.complete
            placed = _by_separators(row, cells, columns, rows[0])
        else:
            short = len(cells) < n
            placed = cells if len(cells) == n else _by_alignment(row, cells, header, n)
        if short and doubtful is None and (cells or not lone_labels):
            doubtful = _wrong_length(row, min(len(cells), n - 1), n)
        yield Row(placed, row.number)
        if not gap_seen and (short or isinstance(row, Separated)):
            gap_seen = _has_gap(placed)
    if doubtful and not gap_seen:
        raise doubtful


def _has_gap(cells: list[str]) -> bool:
    """Does an empty cell come before a filled one?"""
    return "\0\0" in "\0".join(["", *cells]).replace(" ", "").rstrip("\0")


def _columns(header: Line, n: int, first: Line) -> list[int]:
    """The places of the names among the cells that follow a row's label."""
    if isinstance(header, Spaced) or isinstance(first, Spaced):
        return list(range(n))
    places = [at for at, cell in enumerate([header.label, *header.cells()], header.indent) if cell.strip()]
    start = min(places[-n], first.indent + 1)
    return [at - start for at in places[-n:]]


def _by_separators(row: Separated, cells: list[str], columns: list[int], first: Line) -> list[str]:
    n = len(columns)
    if isinstance(first, Separated) and row.indent != first.indent:
        raise InputError("this row does not start in the same column as the first; align it", line=row.number)
    cells = cells + [""] * (columns[-1] + 1 - len(cells))
    if columns[-1] == n - 1:
        placed, outside = cells[:n], cells[n:]
    else:
        placed, inside = [cells[at] for at in columns], set(columns)
        outside = [cell for at, cell in enumerate(cells) if at not in inside]
    for cell in filter(str.strip, outside):
        raise InputError(
            f"{shown(cell)} in row {shown(row.label)} stands under no element; "
            "remove it, or name its column in the header",
            line=row.number,
        )
    return placed


def _by_alignment(row: Spaced, cells: list[str], header: Line, n: int) -> list[str]:
    if len(cells) > n or not isinstance(header, Spaced):
        raise _wrong_length(row, len(cells), n)
    starts, ends = zip(*header.spans()[-n:], strict=True)
    placed = [""] * n
    for cell, (start, end) in zip(cells, row.spans()[1:], strict=True):
        y = bisect_right(ends, start)
        if y == n or end <= starts[y] or (y + 1 < n and end > starts[y + 1]) or placed[y]:
            raise _wrong_length(row, len(cells), n)
        placed[y] = cell
    return placed


def _wrong_length(row: Line, length: int, n: int) -> InputError:
    advice = (
        "remove the extra ones, or put quotes around a name that holds a space"
        if length > n
        else "write `?` in each unknown cell and `-` in each undefined one"
    )
    found = f"row {shown(row.label)} has {counted(length, 'entry', 'entries')} for {counted(n, 'column')}"
    return InputError(f"{found}; {advice}", line=row.number)
