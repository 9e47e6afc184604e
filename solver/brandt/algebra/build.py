"""Unions, products and other constructions, and the simplest tables to make them from.

A union or a product has its units first, and each row that all its ingredients have or that can be found for them.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from math import prod

import numpy as np

from brandt.arrays import blocks
from brandt.direct.rows import find_rows, with_rows
from brandt.errors import InputError
from brandt.limits import MAX_ELEMENTS
from brandt.table import Table, numbered, restricted
from brandt.table.codes import ROWS, UNDEFINED, Ints
from brandt.tasks.clock import tick_if_large

_FIELDS = ("units", *ROWS)


def cyclic(n: int) -> Table:
    """Zn: the numbers 0 to n - 1 under addition modulo n."""
    require_size(n)
    every = np.arange(n, dtype=np.int16)
    return group([str(x) for x in range(n)], np.add.outer(every, every) % np.int16(n))


def null(m: int) -> Table:
    """m units and nothing else."""
    require_size(m)
    every = np.arange(m)
    cells = np.full((m, m), UNDEFINED, np.int16)
    cells[every, every] = every
    return Table(numbered(m), cells, every, every, every, every)


def pair(m: int) -> Table:
    """The pairs (i,j) of numbers from 1 to m, with (i,j)·(j,k) = (i,k)."""
    require_size(m * abs(m))
    start, end = np.divmod(np.arange(m * m), m)
    cells = np.full((m * m, m * m), UNDEFINED, np.int16)
    i, j, k = np.indices((m, m, m))
    cells[i * m + j, j * m + k] = i * m + k
    names = tuple(f"({i},{j})" for i, j in itertools.product(numbered(m), repeat=2))
    units = np.arange(m) * (m + 1)
    return _units_first(Table(names, cells, units, units[start], units[end], end * m + start))


def group(names: Sequence[str], cells: Ints) -> Table:
    """The table of a product that is known to be a group with its identity first."""
    first = np.zeros(len(names), np.int16)
    return Table(tuple(names), cells, first[:1], first, first, cells.argmin(axis=1))


def tabulated(names: Sequence[str], cells: Ints, strays: Sequence[str] = ()) -> Table:
    """The table of a product, with its units and rows if it has identities."""
    cells.flags.writeable = False  # The table then shares it.
    table = Table(tuple(names), cells, strays=tuple(strays))
    rows = find_rows(table)
    return with_rows(table, rows) if rows and rows.settled else table


def by_rule(n: int, rule: Callable[[Ints, Ints], Ints]) -> Table:
    """The numbers 0 to n - 1, where the rule gives x·y for a column of x and a row of y."""
    every, cells = np.arange(n, dtype=np.int32), np.empty((n, n), np.int16)
    for rows in blocks(n, n):
        cells[rows] = rule(every[rows, None], every)
    return tabulated([str(x) for x in range(n)], cells)


def action(names: Sequence[str], monoid: Ints, images: Ints) -> Table:
    """The arrows (p, g) from p to `images[g, p]`, with (p, g)·(q, h) = (p, g·h), in the order of g and then of p."""
    n, points = images.shape
    cells = np.full((n, points, n, points), UNDEFINED, np.int16)
    for (g, p), q in np.ndenumerate(images):
        cells[g, p, :, q] = monoid[g] * points + p
    return tabulated(names, cells.reshape(n * points, -1))


def opposite(table: Table) -> Table:
    """The table in which x·y is what y·x was."""
    return replace(table, product=table.product.T, source=table.target, target=table.source, name=None)


def with_zero(table: Table) -> Table:
    """The table with a new last element that absorbs all others, and is each product that was undefined."""
    n = table.n
    require_size(n + 1)
    cells = np.full((n + 1, n + 1), n, np.int16)
    np.copyto(cells[:n, :n], table.product, where=table.product >= 0)
    names = itertools.chain(["0", "z", "zero"], (f"zero{k}" for k in itertools.count(2)))
    return tabulated([*table.elements, next(name for name in names if name not in table.elements)], cells)


def union(*tables: Table) -> Table:
    """The disjoint union. If any names clash, each name gets its table's number: `e_1`, `e_2`."""
    parts = _ingredients(tables)
    n = sum(part.n for part in parts)
    require_size(n)
    starts = np.cumsum([0, *(part.n for part in parts[:-1])]).tolist()
    placed = list(zip(starts, parts, strict=True))
    cells = np.full((n, n), UNDEFINED, np.int16)
    for start, part in placed:
        span = slice(start, start + part.n)
        np.add(part.product, start, out=cells[span, span], where=part.product >= 0)
    names = [name for part in parts for name in part.elements]
    if len(set(names)) < n:
        names = [f"{name}_{k}" for k, part in enumerate(parts, 1) for name in part.elements]
    rows = {
        field: np.concatenate([getattr(part, field) + start for start, part in placed])
        for field in _common_fields(parts)
    }
    return _assembled(names, cells, rows)


def product(*tables: Table) -> Table:
    """The direct product: tuples, multiplied place by place where that is defined in each place."""
    parts = _ingredients(tables)
    require_size(prod(part.n for part in parts))
    rows = {}
    for field in _common_fields(parts):
        row = np.zeros(1, np.intp)
        for part in parts:
            row = np.add.outer(row * part.n, getattr(part, field)).ravel()
        rows[field] = row
    return _assembled(tuple_names(parts), reduce(_times, (part.product for part in parts)), rows)


def isotropy_bundle(table: Table) -> Table:
    """The elements whose source is their target: the union of the isotropy groups, or monoids."""
    (whole,) = _ingredients([table])
    if not {"units", "source", "target"} <= set(_common_fields([whole])):
        raise InputError("this table has no units, source and target, so no isotropy bundle; `check` says why")
    loop = np.asarray(whole.source == whole.target)
    keep = np.flatnonzero(loop)
    fields = _common_fields([whole])
    entries = [whole.product[np.ix_(keep, keep)], *(getattr(whole, f)[keep] for f in fields if f in ROWS)]
    if not loop[whole.units].all() or not all(loop[each[each >= 0]].all() for each in entries):
        raise InputError("the loops of this table are not closed, so it is no category; `check` says why")
    bundle = restricted(whole, keep)
    rows = {field: getattr(bundle, field) for field in fields}
    return with_rows(_assembled(bundle.elements, bundle.product, rows))  # The loops may all be invertible.


def require_size(n: int) -> None:
    """Refuse a number of elements that no table may have."""
    if n < 1:
        raise InputError("a table has at least 1 element")
    if n > MAX_ELEMENTS:
        raise InputError(f"the table would have more than {MAX_ELEMENTS:,} elements, which is the limit")


def _ingredients(tables: Sequence[Table]) -> list[Table]:
    return [part if _common_fields([part]) == list(_FIELDS) else with_rows(part) for part in tables]


def _common_fields(parts: Sequence[Table]) -> list[str]:
    """Those of the units and rows that each part has in full."""
    return [
        field
        for field in _FIELDS
        if all((row := getattr(part, field)) is not None and row.min() >= 0 for part in parts)
    ]


def _assembled(names: Sequence[str], cells: Ints, rows: dict[str, Ints]) -> Table:
    cells.flags.writeable = False  # The table then shares it.
    units, source, target, inverse = map(rows.get, _FIELDS)
    return _units_first(Table(tuple(names), cells, units, source, target, inverse))


def _units_first(table: Table) -> Table:
    if table.units is None or (table.units == np.arange(len(table.units))).all():
        return table
    tick_if_large(table.n)
    return restricted(table, np.concatenate([table.units, np.delete(np.arange(table.n), table.units)]))


def _times(a: Ints, b: Ints) -> Ints:
    # Undefined is so low that any sum with it is negative, and two of it still fit in 16 bits.
    low = np.int16(-(2**14))
    left, right = np.where(a < 0, low, a * np.int16(len(b))), np.where(b < 0, low, b)
    cells: Ints = (left[:, None, :, None] + right[None, :, None, :]).reshape(len(a) * len(b), -1)
    np.maximum(cells, UNDEFINED, out=cells)
    return cells


def tuple_names(parts: Sequence[Table]) -> Sequence[str]:
    """`(a,b)`; or `a.b` when the names hold brackets or commas; or numbers when even those would clash."""
    if len(parts) == 1:
        return parts[0].elements
    tuples = list(itertools.product(*(part.elements for part in parts)))
    if not any(char in name for part in parts for name in part.elements for char in "(,)"):
        return [f"({','.join(names)})" for names in tuples]
    dotted = [".".join(names) for names in tuples]
    return dotted if len(set(dotted)) == len(dotted) else numbered(len(dotted))
