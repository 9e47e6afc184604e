"""Writes the files of the paper's program BGroidAP1."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.direct.rows import with_rows
from brandt.errors import InputError, option
from brandt.formats.writers.texts import key_rows, numbering, refuse_strays, title
from brandt.table import Table, numbered, restricted
from brandt.table.codes import BLANK, ROWS, UNDEFINED
from brandt.table.spelling import shown


def _arranged(table: Table) -> Table:
    """The table with its rows filled in where it gives none, and its units first."""
    refuse_strays(table, "bgroid")
    if table.units is None or (table.units < 0).any() or any(getattr(table, row) is None for row in ROWS):
        table = with_rows(table)
    if table.units is None or (table.units < 0).any():
        advice = option("give the table its `units`", "add a line such as `units: e` that names them all")
        raise InputError(f"bgroid needs the units, and the product does not tell them; {advice}")
    units = table.units.tolist()
    order = [*units, *sorted({*range(table.n)} - {*units})]
    return table if order == sorted(order) else restricted(table, order)


def write(table: Table) -> Iterator[str]:
    table = _arranged(table)
    assert table.units is not None
    in_rows, in_product = numbering(table, ("0", "0", "0")), numbering(table, ("0", "?", "0"))
    if table.name:
        yield f"# {title(table)}\n"
    yield f"{table.n}\n{len(table.units)}\n\n"
    for row in (table.source, table.target, table.inverse):
        yield " ".join(["0"] * table.n if row is None else in_rows.of(row)) + " \n"
    yield "\n"
    for row in table.product:
        yield " ".join(in_product.of(row)) + " \n"


def losses(table: Table) -> Iterator[str]:
    arranged = _arranged(table)
    if arranged.elements != numbered(table.n):
        pairs = [f"{number} is {shown(name)}" for number, name in enumerate(arranged.elements[:8], 1)]
        listed = ", ".join(pairs) + (", …" if len(pairs) < table.n else "")
        yield f"bgroid drops the names and numbers the units first: {listed}."
    if any(getattr(table, key) is None for key in ("units", *ROWS)):
        yield "bgroid always gives the units and three rows: they are found from the product, or left 0."
    source, target = (np.full(table.n, BLANK) if row is None else row for row in (arranged.source, arranged.target))
    apart = (target[:, None] >= 0) & (source >= 0) & (target[:, None] != source)
    has_undefined_end = any(UNDEFINED in row for _, row in key_rows(table))
    if has_undefined_end or ((arranged.product == UNDEFINED) & ~apart).any():
        yield "bgroid writes an undefined entry as 0, which `complete` reads as unknown."
