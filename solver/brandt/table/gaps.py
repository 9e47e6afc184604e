"""Entries that were read as undefined, as no element or as the element 0, although their writer may have meant gaps."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from brandt.errors import option
from brandt.table import Table
from brandt.table.codes import BLANK, ROWS, UNDEFINED, UNKNOWN, Ints, Mark
from brandt.table.spelling import NULL, listed, shown


def opened(table: Table, *, is_total: bool) -> Table:
    """The table with `?` for its marks, if every product is to be defined and they can only be gaps."""
    if not is_total:
        return table
    marks = [mark for mark in _standing(table) if mark.entry < 0]
    if not marks or not all(mark.is_usual for mark in marks) or _has_several_units(table):
        return table
    codes = [mark.entry for mark in marks]
    if not np.isin(table.product[table.product < 0], codes).all():
        return table

    def with_gaps(entries: Ints) -> Ints:
        return np.where(np.isin(entries, codes), np.int16(UNKNOWN), entries)

    source, target, inverse = (None if (row := getattr(table, name)) is None else with_gaps(row) for name in ROWS)
    left = any(row is not None and row.min() < BLANK for row in (source, target, inverse))
    strays = table.strays if left else ()
    product = with_gaps(table.product)
    return replace(table, product=product, source=source, target=target, inverse=inverse, strays=strays, marks=())


def opened_note(table: Table, noun: str) -> str:
    """What to say if `opened` has changed this table."""
    texts = [shown(mark.text) for mark in _standing(table) if mark.entry < 0]
    read = "is read as a gap" if len(texts) == 1 else "are read as gaps"
    return f"{listed(texts)} {read} to fill, since in a {noun} every product is an element"


def hints(table: Table, *, is_total: bool, is_latin: bool) -> Iterator[str]:
    """For a table without a completion: what would make gaps of its marks. Strays have a hint of their own."""
    has_gaps = np.isin(table.product, (UNKNOWN, BLANK)).any()
    if _has_several_units(table) or (has_gaps and not is_total):
        return
    marks = _standing(table)
    yield from (_on_undefined(mark.text) for mark in marks if mark.entry == UNDEFINED)
    # A Latin square holds each element n times.
    most = table.n if is_latin else 0
    if marks == [Mark("0", 0)] and not has_gaps and (table.product == 0).sum() > most:
        yield f"`0` is read as an element; if it marks a gap, and the elements are 1 to {table.n}, {_flag_for('0')}"


def _on_undefined(text: str) -> str:
    if text != NULL:
        return f"{shown(text)} is read as undefined; if it marks a gap, {_flag_for(text)}"
    return option(
        'None and -1 are read as undefined, as `null` is in a file; for a gap write "?" or `brandt.UNKNOWN`',
        '`null` (or `None`) is read as undefined; if it marks a gap, write "?" in its place, or add --unknown null',
    )


def _flag_for(text: str) -> str:
    flag = f"--unknown {shlex.quote(text) if text.isascii() else text}"
    return option(f'read the table with unknown={[text]!r}, or write "?" in its place', f"add {flag}")


def _standing(table: Table) -> list[Mark]:
    """The marks that stand in the product."""
    return [mark for mark in table.marks if (table.product == mark.entry).any()]


def _has_several_units(table: Table) -> bool:
    """Then the file itself says that some products are undefined."""
    rows = [row for row in (table.units, table.source, table.target) if row is not None]
    named = {entry for row in rows for entry in row.tolist() if entry >= 0}
    return len(named) > 1 or (table.units is not None and len(table.units) > 1)
