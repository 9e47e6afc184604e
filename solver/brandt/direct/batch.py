"""The numpy checker for many tables at once. It gives verdicts and no witnesses.

`lines` is [table, line, element]: the n rows of the product, then source, target and inverse.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from brandt.direct.checker import failing_triples
from brandt.direct.generators import generators
from brandt.direct.rows import find_rows, given
from brandt.levels import Goal
from brandt.table import Table
from brandt.table.codes import UNDEFINED, UNKNOWN, Bools, Ints
from brandt.tasks.clock import tick

_TRIPLES = 1 << 18
"""Triples that are compared at a time: few enough to stay in the processor's cache."""
_LIGHT = 40
"""From this many elements on, Light's test on each table is quicker than all triples of all tables."""


def keeping(lines: Ints, goal: Goal) -> Bools:
    """Which tables keep the goal's axioms, with the rows that they have?"""
    n, table = lines.shape[2], np.arange(len(lines))[:, None]
    x, product, source, target, inverse = np.arange(n), lines[:, :n], lines[:, n], lines[:, n + 1], lines[:, n + 2]
    holds = _all(product >= UNDEFINED) & _all(lines[:, n : n + 2] >= 0)
    holds &= _all((product >= 0) == (target[:, :, None] == source[:, None]))
    holds &= _all(_occurring(source) == _occurring(target))
    if goal.one_unit:
        holds &= _all(product >= 0)
    if goal.has_identities:
        holds &= _all((product[table, source, x] == x) & (product[table, x, target] == x))
    if goal.has_inverses:
        holds &= _all((inverse >= 0) & (product[table, x, inverse] == source) & (product[table, inverse, x] == target))
    if "division" in goal.axioms:
        holds &= _all(np.sort(product, axis=2) == x) & _all(np.sort(product, axis=1) == x[:, None])
    if goal.is_associative:
        holds[holds] = _associative(product[holds])
    return holds


def _all(truths: Bools) -> Bools:
    return np.asarray(truths.all(axis=tuple(range(1, truths.ndim))))


def _occurring(rows: Ints) -> Bools:
    """[table, u]: does u stand in its row?"""
    occurs = np.zeros(rows.shape, bool)
    occurs[np.arange(len(rows))[:, None], np.maximum(rows, 0)] = True
    return occurs


def _associative(products: Ints) -> Bools:
    """For tables that keep `structure`."""
    count, n, _ = products.shape
    if n >= _LIGHT:
        return np.array([next(failing_triples(one, generators(one)), None) is None for one in products], bool)
    holds, step = np.empty(count, bool), 1 + _TRIPLES // n**3
    for start in range(0, count, step):
        tick()
        part = products[start : start + step].astype(np.int8)
        defined, rows = part >= 0, np.maximum(part, 0) + n * np.arange(len(part))[:, None, None]
        left = part.reshape(-1, n).take(rows, axis=0)  # [table, x, y, z]
        right = part.transpose(0, 2, 1).reshape(-1, n).take(rows, axis=0).transpose(0, 3, 1, 2)
        agree = left == right
        if not defined.all():
            agree = (agree & (left >= 0)) | ~(defined[:, :, :, None] & defined[:, None])
        holds[start : start + step] = _all(agree)
    return holds


def with_rows(products: Ints, stated: Table, goal: Goal) -> Ints:
    """The lines of each product, with the rows that `find_rows` chooses beside the units and rows of `stated`.

    Where no rows fit, they are such that `keeping` fails.
    """
    count, n, _ = products.shape
    x, table, defined = np.arange(n), np.arange(count)[:, None], products >= 0
    neutral = products[:, x, x] == x
    which, e = np.nonzero(neutral)
    row, column = products[which, e], products[which, :, e]
    neutral[which, e] = (((row == x) | (row < 0)) & ((column == x) | (column < 0))).all(axis=1)

    lines = np.full((count, n + 3, n), UNKNOWN, np.int16)
    lines[:, :n] = products
    lines[:, n], lines[:, n + 1] = UNDEFINED, UNDEFINED
    which, e = np.nonzero(neutral)
    for line, beside in ((n, defined[which, e]), (n + 1, defined[which, :, e])):
        k, y = np.nonzero(beside)
        lines[which[k], line, y] = e[k]

    fits = _all(lines[:, n : n + 2] >= 0) & agreeing(lines, replace(stated, inverse=None))
    if not goal.has_identities and not fits.all():
        lines[~fits, n : n + 2] = _any_rows(defined[~fits], stated)
    if goal.has_inverses:
        lines[:, n + 2] = (products == lines[table, n, x][:, :, None]).argmax(axis=2)
    return lines


def _any_rows(defined: Bools, stated: Table) -> Ints:
    """Without identities the rows depend only on which cells are defined, and neighbours in a batch agree on that."""
    is_new = np.concatenate([[True], ~_all(defined[1:] == defined[:-1])])
    chosen = np.full((is_new.sum(), 2, stated.n), UNDEFINED, np.int16)
    for k, cells in enumerate(defined[is_new]):
        if rows := find_rows(replace(stated, product=np.where(cells, 0, UNDEFINED), strays=())):
            chosen[k] = rows.source, rows.target
    each: Ints = chosen[is_new.cumsum() - 1]
    return each


def agreeing(lines: Ints, stated: Table) -> Bools:
    """Which tables have the entries and the units that are stated?"""
    n = stated.n
    wanted = np.vstack([stated.product, *(given(stated, row) for row in ("source", "target", "inverse"))])
    line, at = np.nonzero(wanted != UNKNOWN)
    holds = _all(lines[:, line, at] == wanted[line, at])
    if stated.units is not None:
        is_unit = _occurring(lines[:, n])
        holds &= (is_unit.sum(axis=1) == len(stated.units)) & _all(is_unit[:, stated.units[stated.units >= 0]])
    return holds
