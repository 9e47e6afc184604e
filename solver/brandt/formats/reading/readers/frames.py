"""A pandas DataFrame, by its labels: the index has the left factors, and the columns give the order."""

from __future__ import annotations

from functools import partial
from typing import Any

from brandt.errors import InputError
from brandt.formats.reading.grid import Square, check_size, refuse_twins
from brandt.formats.reading.grid.cells import Listed, text_of
from brandt.table.spelling import blank_mark, shown


def square(frame: Any) -> Square:
    names, labels = ([*map(text_of, axis.tolist())] for axis in (frame.columns, frame.index))
    check_size(len(names))
    refuse_twins(names, None)
    refuse_twins(labels, None)
    if {*names} != {*labels}:
        raise InputError(_mismatch(names, labels))
    cells, missing = frame.to_numpy(dtype=object), frame.isna().to_numpy()
    blank = blank_mark(names)

    def row(x: int) -> list[str]:
        return [blank if is_missing else text_of(cell) for cell, is_missing in zip(cells[x], missing[x], strict=True)]

    at = {label: x for x, label in enumerate(labels)}
    return Square(rows=[Listed(partial(row, at[name])) for name in names], names=names, holds="likely names")


def _mismatch(names: list[str], labels: list[str]) -> str:
    if len(names) == len(labels) + 1 and {*labels} != {*names[1:]} and labels == [*map(str, range(len(labels)))]:
        return (
            f"the DataFrame has a column more than it has rows; if {shown(names[0])} holds the rows' labels, "
            "make it the index, with `set_index` or `index_col=0`"
        )
    odd = min({*names} ^ {*labels}, key=[*names, *labels].index)
    has, lacks = ("column", "row") if odd in names else ("row", "column")
    return (
        f"the DataFrame has a {has} {shown(odd)} and no such {lacks}; "
        "its index and its columns must both be the elements"
    )
