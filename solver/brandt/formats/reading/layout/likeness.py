"""How much some rows are like a multiplication table, and not a list of data, a matrix or prose."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from brandt.formats.reading.grid import Claim, Drawing, Standing
from brandt.formats.reading.grid.cells import among
from brandt.formats.reading.grid.rows import Drawn, Frame, Separated
from brandt.formats.reading.layout.border import may_lack_border
from brandt.formats.reading.layout.shapes import is_number
from brandt.formats.reading.options import Options
from brandt.table.spelling import ELLIPSES, MARKS, name_of

_SAMPLED_ROWS = 8
"""Rows whose entries are looked at. More would slow the reading of large tables."""
_NEARLY_ALL = 3 / 4
"""The share of a bare square that must be elements. Less forgives more typos, and takes more data for tables."""


def is_most(count: int, total: int) -> bool:
    return 2 * count > total


def is_half(count: int, total: int) -> bool:
    """Half or more."""
    return 2 * count >= total


def count_known(cells: Sequence[str], names: Collection[str]) -> int:
    """How many of the cells are names or marks."""
    return sum(cell in names or cell.lower() in MARKS or among(cell, names) in names for cell in cells)


def has_sign(header: Drawn) -> bool:
    """Is its corner a sign such as `*`?"""
    return not any(map(str.isalnum, header.label))


def claim_of(block: Drawing, standing: Standing) -> Claim:
    """A matrix in brackets ranks below a drawn table, and goes in silence if it is faulty."""
    top = block.header or block.rows[0]
    last = block.rows[-1].line if block.rows else max(key.row.line for key in block.keys)
    what = "something like a table"
    if isinstance(top, Separated) and top.frame == Frame.MATRIX:
        standing = Standing.FAINT if block.fault or len(block.rows) == 1 else min(standing, Standing.ASIDE)
        what = "a matrix" if standing > Standing.FAINT else ""
    return Claim(top.line, last, standing, what if len(block.rows) > 1 else "", contested=True)


def standing_of(block: Drawing, options: Options) -> Standing:
    rows = [row.filled() for row in block.rows[:_SAMPLED_ROWS]]
    if block.header is None:
        return _of_numbers(block, [name_of(cell) for row in rows for cell in row], options)
    return _of_names(block.header, block, [name_of(cell) for row in rows for cell in row[1:]], options)


def _of_names(header: Drawn, block: Drawing, entries: list[str], options: Options) -> Standing:
    """Most entries of a table are elements or marks, unless its drawing leaves no doubt."""
    n, corner = len(block.rows), name_of(header.label)
    if not {*header.filled()}.isdisjoint(ELLIPSES):
        return Standing.FAINT  # It shows what such tables look like.
    known = count_known(entries, {*block.names, corner, *options.marks})
    if n == 1:
        is_closed = known == len(entries) == 1
        has_corner = has_sign(header) or (len(header.filled()) == 1 and len(entries) == 1)
        is_table = (has_corner or is_closed) if header.is_drawn else (is_closed and block.names != entries)
    else:
        is_table = (
            header.is_drawn or is_half(known, len(entries)) or all(len(row.filled()) == n + 1 for row in block.rows)
        )
    if not is_table:
        return Standing.FAINT
    if not header.barred and (n == 1 or corner in entries) and may_lack_border(header, block.names, block.rows):
        return Standing.BARE
    return Standing.TABLE if header.is_drawn or has_sign(header) or known == len(entries) else Standing.BARE


def _of_numbers(block: Drawing, entries: list[str], options: Options) -> Standing:
    """Unlike a list of data, a table holds little else than its n elements."""
    n, different = len(block.rows), {entry for entry in entries if entry.lower() not in MARKS} - {*options.marks}
    words = [entry for entry in entries if entry in different and not is_number(entry)]
    if n == 1 or is_half(len(words), len(entries)) or any("[" in word or word in ELLIPSES for word in words):
        return Standing.FAINT
    if block.fault and any(int(entry[:9]) > n for entry in different if entry.isdecimal()):
        return Standing.FAINT
    known = count_known(entries, {*map(str, range(n + 1)), *block.rows[0].filled(), *options.marks})
    return (
        Standing.BARE if len(different) <= n + 1 or (n > 2 and known >= _NEARLY_ALL * len(entries)) else Standing.FAINT
    )
