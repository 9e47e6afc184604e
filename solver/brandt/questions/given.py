"""What the questions ask of the tables that they are given."""

from __future__ import annotations

import numpy as np

from brandt.errors import InputError
from brandt.formats.reading import TableLike, as_table
from brandt.table import Table, blanks_as
from brandt.table.codes import STRAY, UNDEFINED, UNKNOWN, Bools
from brandt.tasks.clock import countdown, grace, running


def in_time(data: TableLike, timeout: float | None) -> tuple[Table, float | None]:
    """The table, and what is left of the time limit once it is read. Only a large file can take too long."""
    left = countdown(timeout)
    with running(timeout), grace():
        return as_table(data), left()


def known(data: TableLike, origin: str | None = None) -> Table:
    """The table with blanks undefined. A `?` in its product is refused."""
    table = blanks_as(as_table(data), UNDEFINED)
    if cell := _first(table, table.product == UNKNOWN):
        raise InputError(f"{cell}, which is unknown; fill in the product first, with `complete`", origin)
    return table


def closed(data: TableLike, origin: str | None = None) -> Table:
    """A known table in which each product is an element or undefined."""
    table = known(data, origin)
    if cell := stray_cell(table):
        raise InputError(f"not closed: {cell}, which is not in the table; `check` says more", origin)
    return table


def stray_cell(table: Table) -> str | None:
    """The first product that names no element, as an equation."""
    return _first(table, table.product <= STRAY) if table.strays else None


def _first(table: Table, cells: Bools) -> str | None:
    if not cells.any():
        return None
    x, y = np.unravel_index(cells.argmax(), cells.shape)
    return f"{table.text(x)}·{table.text(y)} = {table.text(table.product[x, y])}"
