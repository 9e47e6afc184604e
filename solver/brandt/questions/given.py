"""The tables that the questions are given, in any form, and what they ask of them."""

from __future__ import annotations

import os
from collections.abc import Sequence

from brandt.formats import reading
from brandt.formats.reading import TableLike
from brandt.levels import goal_named
from brandt.table import Table, whole
from brandt.tasks.clock import countdown, grace, running


def as_table(data: TableLike, *, base: int | None = None, elements: Sequence[str] | None = None) -> Table:
    """The table that `data` stands for. A string is the name of a file or, if there is none, an expression.

    In rows, None is undefined and "?" is unknown. Their other entries are positions, counted from `base`,
    or names from `elements`; UNDEFINED, UNKNOWN and BLANK mean what they do in `Table.product`.
    A DataFrame is read by its labels, and a missing value in it is a blank cell.
    A list of one table, as `parse` returns it, is that table, and so is an answer that holds one.
    """
    if elements is None:
        return meant(data, base=base)
    return reading.as_table(data, base=base, elements=elements)


def meant(data: TableLike, level: str | None = None, base: int | None = None) -> Table:
    """`as_table`, where the level says what a presentation generates. Lines of text are for `parse`."""
    if not isinstance(data, str) or "\n" in data or os.path.lexists(data):
        return reading.as_table(data, base=base)
    from brandt.questions.named import made

    return made(data, None if level is None else goal_named(level).noun)


def in_time(data: TableLike, timeout: float | None, level: str | None = None) -> tuple[Table, float | None]:
    """The table, and what is left of the time limit once it is read. Only a large one can take too long."""
    left = countdown(timeout)
    with running(timeout), grace():
        return meant(data, level), left()


def known(data: TableLike, origin: str | None = None) -> Table:
    """The table with blanks undefined. A `?` in its product is refused."""
    return whole.known(meant(data), origin)


def closed(data: TableLike, origin: str | None = None) -> Table:
    """A known table in which each product is an element or undefined."""
    return whole.closed(meant(data), origin)
