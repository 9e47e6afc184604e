"""The header and the labels of a table, and which cell of a row stands under which name."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from brandt.errors import InputError
from brandt.formats.reading.grid.cells import Listed, among
from brandt.formats.reading.grid.rows import Drawn, Separated, Spaced
from brandt.table.spelling import ELLIPSES, counted, name_of, shown


def labels_from(rows: Sequence[Drawn], at: int, names: Sequence[str]) -> list[str]:
    """The labels from here on, for as long as each is a new one of the names."""
    left = set(names)
    labels = []
    for row in map(rows.__getitem__, range(at, len(rows))):
        label = name_of(row.label)
        if label not in left:
            label = among(label.removesuffix(":"), left)
        if label not in left and isinstance(row, Spaced) and row.barred and " " in label:
            label = label.rpartition(" ")[2]  # The caption of the axis stands before it.
        if label not in left:
            break
        left.remove(label)
        labels.append(label)
    return labels


def may_lack_border(header: Drawn, names: list[str], rows: Sequence[Drawn]) -> bool:
    """Could the corner be the identity, and the header and the labels its row and its column?"""
    corner = name_of(header.label)
    if len(header.filled()) != len(names) + 1 or corner in names:
        return False
    return (any(map(str.isalnum, corner)) or corner == "()") and labels_from(rows, 0, names) == names


def refuse_ellipsis(names: Sequence[str], header: Drawn) -> None:
    for cell in header.filled()[-len(names) :]:
        if cell in ELLIPSES:
            raise InputError(f"{shown(cell)} stands for columns left out; give them all", line=header.line)


def under_header(header: Drawn, n: int, rows: Sequence[Drawn], *, lone_labels: bool = False) -> Iterator[Listed]:
    """The n cells of each row, under the last n names of the header.

    A short row is filled with blanks only if the table shows that blanks kept their places: some row has a
    gap before one of its entries. Otherwise its entries may have slid to the left. With `lone_labels`, a row
    may have no entries at all.
    """
    columns = _columns(header, n, rows[0])
    doubtful: InputError | None = None
    gap_seen = False
    for row in rows:
        cells = row.entries()
        if isinstance(row, Separated):
            short = len(cells) <= columns[-1] and not row.complete
            placed = _by_separators(row, cells, columns, rows[0])
        else:
            short = len(cells) < n
            placed = cells if len(cells) == n else _by_alignment(row, cells, header, n)
        if short and doubtful is None and (cells or not lone_labels):
            doubtful = _wrong_length(row, min(len(cells), n - 1), n)
        yield Listed(placed, row.line)
        if not gap_seen and (short or isinstance(row, Separated)):
            gap_seen = _has_gap(placed)
    if doubtful and not gap_seen:
        raise doubtful


def _has_gap(cells: list[str]) -> bool:
    """Does an empty cell come before a filled one?"""
    return "\0\0" in "\0".join(["", *cells]).replace(" ", "").rstrip("\0")


def _columns(header: Drawn, n: int, first: Drawn) -> list[int]:
    """The places of the names among the cells that follow a row's label."""
    if isinstance(header, Spaced) or isinstance(first, Spaced):
        return list(range(n))
    places = [cell.start for cell in header.cells()]
    start = min(places[-n], first.indent + 1)
    return [at - start for at in places[-n:]]


def _by_separators(row: Separated, cells: list[str], columns: list[int], first: Drawn) -> list[str]:
    n = len(columns)
    if isinstance(first, Separated) and row.indent != first.indent:
        raise InputError("this row does not start in the same column as the first; align it", line=row.line)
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
            line=row.line,
        )
    return placed


def _by_alignment(row: Spaced, cells: list[str], header: Drawn, n: int) -> list[str]:
    if len(cells) > n or not isinstance(header, Spaced):
        raise _wrong_length(row, len(cells), n)
    names = header.cells()[-n:]
    ends = [name.end for name in names]
    placed = [""] * n
    for cell in row.cells()[1:]:
        y = bisect_right(ends, cell.start)
        if y == n or cell.end <= names[y].start or (y + 1 < n and cell.end > names[y + 1].start) or placed[y]:
            raise _wrong_length(row, len(cells), n)
        placed[y] = cell.text
    return placed


def _wrong_length(row: Drawn, length: int, n: int) -> InputError:
    advice = (
        "remove the extra ones, or put quotes around a name that holds a space"
        if length > n
        else "write `?` in each unknown cell and `-` in each undefined one"
    )
    found = f"row {shown(row.label)} has {counted(length, 'entry', 'entries')} for {counted(n, 'column')}"
    return InputError(f"{found}; {advice}", line=row.line)
