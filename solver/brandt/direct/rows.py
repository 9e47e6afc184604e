"""Finding the units and rows that a table leaves out.

Under `structure` the defined cells form one rectangle for each unit u: the elements with target u, by
those with source u. So source and target are fixed by the product, up to which element stands for each
rectangle. `identity` holds only if each rectangle has a neutral element, and then that is its unit.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from brandt.arrays import blocks
from brandt.direct.axioms import misplaced
from brandt.table import Table
from brandt.table.codes import UNDEFINED, UNKNOWN, Bools, Ints


class Rectangles(NamedTuple):
    """x·y is defined exactly when `left[x] == right[y]`. Both number the rectangles from 0."""

    left: Ints
    right: Ints
    m: int


class Rows(NamedTuple):
    """A choice of rows under which `structure` holds, and `identity` too if it does under any."""

    source: Ints
    target: Ints
    units: Ints
    settled: bool
    """False if the choice is one of several, none better than another."""


def given(table: Table, row: str) -> Ints:
    """A row of the table, all unknown if it is left out."""
    entries: Ints | None = getattr(table, row)
    return np.full(table.n, UNKNOWN, np.int16) if entries is None else entries


def leaders(defined: Bools) -> tuple[Ints, Ints]:
    """For each x the first y with x·y defined, and for each y the first such x."""
    first_row = np.zeros(len(defined), np.intp)
    pending = np.ones(len(defined), bool)
    for rows in blocks(*defined.shape):  # argmax down the columns of a large array would copy it
        part = defined[rows]
        hit = np.flatnonzero(pending & part.any(axis=0))
        first_row[hit] = rows.start + part[:, hit].argmax(axis=0)
        pending[hit] = False
    return defined.argmax(axis=1), first_row


def rectangles(product: Ints) -> Rectangles | None:
    """The rectangles of the defined cells, if they form such and leave no row or column empty."""
    defined = product >= 0
    if not (defined.any(axis=0).all() and defined.any(axis=1).all()):
        return None
    first_column, first_row = leaders(defined)
    del defined
    names, left = np.unique(first_column, return_inverse=True)
    right = left[first_row]
    return None if misplaced(product, right, left).any() else Rectangles(left, right, len(names))


def neutrals(products: Ints) -> tuple[Ints, Ints]:
    """The tables of a stack, and their elements e, with e·e = e and e·x = x = x·e wherever those are defined."""
    x = np.arange(products.shape[-1], dtype=products.dtype)
    table, e = np.nonzero(products[:, x, x] == x)
    for lines in (products, products.swapaxes(1, 2)):
        is_neutral = np.empty(len(e), bool)
        for part in blocks(len(e), len(x)):
            line = lines[table[part], e[part]]
            is_neutral[part] = ((line == x) | (line < 0)).all(axis=1)
        table, e = table[is_neutral], e[is_neutral]
    return table, e


def identities(product: Ints, shape: Rectangles) -> Ints:
    """For each rectangle its neutral element (there is at most one), or UNDEFINED."""
    _, e = neutrals(product[None])
    found = np.full(shape.m, UNDEFINED, np.intp)
    found[shape.left[e]] = e
    return found


def find_rows(table: Table) -> Rows | None:
    """The best choice of rows that agrees with those given, or None if `structure` fails under every choice."""
    source, target = given(table, "source"), given(table, "target")
    shape = rectangles(table.product)
    if shape is None or table.product.min() < UNDEFINED:
        return None
    places, values = np.concatenate([shape.right, shape.left]), np.concatenate([source, target])
    places, values = places[values != UNKNOWN], values[values != UNKNOWN]
    labels = np.full(shape.m, UNKNOWN, np.intp)
    labels[places] = values
    free = labels == UNKNOWN
    listed = [] if table.units is None else table.units[table.units >= 0].tolist()
    used = set(labels[~free].tolist())
    required = used.union(listed)
    if (
        (values < 0).any()
        or (labels[places] != values).any()
        or len(used) + free.sum() < shape.m
        or len(required) > shape.m
        or (table.units is not None and len(table.units) != shape.m)
    ):
        return None

    best = identities(table.product, shape)
    if (best >= 0).all() and (best == labels)[~free].all() and required <= set(best.tolist()):
        labels, settled = best, True
    else:
        missing = sorted(required - used)
        settled = bool(free.sum() == len(missing) <= 1)
        labels[free] = (missing + [x for x in range(table.n) if x not in required])[: free.sum()]
    units = listed + sorted(set(labels.tolist()) - set(listed))
    return Rows(labels[shape.right], labels[shape.left], np.array(units), settled)


def inverses(product: Ints, source: Ints, target: Ints, choose: bool = False) -> Ints:
    """For each x the y with x·y = source(x) and y·x = target(x), in a table or in each of a stack.

    It is UNDEFINED if there is none. Of several it is the least if we may `choose`, and else UNKNOWN.
    """
    n = product.shape[-1]
    lines, starts, ends = product.reshape(-1, n), source.ravel(), target.ravel()
    found = np.full(len(lines), UNDEFINED, np.intp)
    for part in blocks(len(lines), n):
        line, y = np.divmod(np.flatnonzero(lines[part] == starts[part, None]), n)
        line += part.start
        x = line % n
        works = lines[line - x + y, x] == ends[line]
        line, y = line[works], y[works]
        found[line[::-1]] = y[::-1]  # The last that is written stays.
        if not choose:
            found[line[1:][line[1:] == line[:-1]]] = UNKNOWN
    return found.reshape(source.shape)


def with_rows(table: Table, rows: Rows | None = None) -> Table:
    """The table with the units, source and target that it leaves out, if `structure` can hold.

    The inverse row is filled in too, if the units are settled and each element has one inverse.
    Whoever has called `find_rows` already may hand over its `rows`.
    """
    rows = rows or find_rows(table)
    if rows is None:
        return table
    inverse = table.inverse
    if rows.settled and UNKNOWN in (stated := given(table, "inverse")):
        found = np.where(stated == UNKNOWN, inverses(table.product, rows.source, rows.target), stated)
        inverse = found if (found[stated == UNKNOWN] >= 0).all() else inverse
    return replace(table, units=rows.units, source=rows.source, target=rows.target, inverse=inverse)
