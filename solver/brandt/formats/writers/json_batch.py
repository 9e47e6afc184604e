"""Writes a whole batch in the json format, with no step in Python for each table."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.table.batch import Batch
from brandt.table.codes import ROWS, Ints
from brandt.table.spelling import quoted

_BYTES = 1 << 22
"""About how much text is made at a time."""


def write(batch: Batch, rows: bool = True, before: str = "", after: str = "\n") -> Iterator[str]:
    """Each table's object, between `before` and `after`.

    Every piece of text is padded with zero bytes to a fixed width, which JSON never holds, so a table is one line of
    a matrix of bytes.
    """
    n, names = len(batch.elements), [*map(quoted, batch.elements)]
    # Each list of texts ends with the one for -1: an undefined product, or no further unit.
    first, later, later_unit = (
        np.array([text.encode(errors="backslashreplace") for text in texts])
        for texts in (
            [*names, "null"],
            [f", {name}" for name in (*names, "null")],
            [*(f", {name}" for name in names), ""],
        )
    )
    units, step = batch.units, 1 + _BYTES // (later.itemsize * (n + 5) * n)
    for start in range(0, len(batch), step):
        lines = batch.lines[start : start + step]
        lists: list[tuple[str, Ints]] = []
        if rows:
            lists.append(('], "units": [', units[start : start + step]))
            lists += [
                (f'], "{row}": [', lines[:, n + k]) for k, row in enumerate(ROWS[: 3 if batch.has_inverses else 2])
            ]
        lists += [("], [" if x else '], "product": [[', lines[:, x]) for x in range(n)]
        pieces = [_repeated(f'{before}{{"elements": [{", ".join(names)}', len(lines))]
        for opening, entries in lists:
            rest = later_unit if "units" in opening else later
            pieces += [_repeated(opening, len(lines)), first.take(entries[:, :1]), rest.take(entries[:, 1:])]
        pieces.append(_repeated(f"]]}}{after}", len(lines)))
        yield np.hstack([piece.view(np.uint8) for piece in pieces]).tobytes().translate(None, b"\0").decode()


def _repeated(text: str, count: int) -> np.ndarray:
    return np.full((count, 1), text.encode(errors="backslashreplace"))
