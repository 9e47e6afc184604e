"""Refuses a table with an unknown product, or with one that names no element."""

from __future__ import annotations

import numpy as np

from brandt.errors import InputError
from brandt.table import Table, blanks_as
from brandt.table.codes import STRAY, UNDEFINED, UNKNOWN, Bools


def known(table: Table, origin: str | None = None) -> Table:
    """The table with blanks undefined. A `?` in its product is refused."""
    table = blanks_as(table, UNDEFINED)
    if cell := _first(table, table.product == UNKNOWN):
        raise InputError(f"{cell}, which is unknown; fill in the product first, with `complete`", origin)
    return table


def closed(table: Table, origin: str | None = None) -> Table:
    """A known table in which each product is an element or undefined."""
    table = known(table, origin)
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
