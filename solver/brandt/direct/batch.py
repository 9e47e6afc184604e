"""The numpy checker for many tables at once. It gives verdicts and no witnesses.

`lines` is [table, line, element]: the n rows of the product, then source, target and inverse.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from brandt.arrays import occurring
from brandt.direct import axioms
from brandt.direct.rows import find_rows, given, inverses, neutrals
from brandt.levels import Goal
from brandt.table import Table
from brandt.table.codes import UNDEFINED, UNKNOWN, Bools, Ints


def keeping(lines: Ints, goal: Goal) -> Bools:
    """Which tables keep the goal's axioms, with the rows that they have?"""
    n = lines.shape[2]
    product, source, target, inverse = lines[:, :n], lines[:, n], lines[:, n + 1], lines[:, n + 2]
    holds = axioms.has_structure(product, source, target)
    if goal.one_unit:
        holds &= _all(product >= 0)
    if goal.has_identities:
        holds &= axioms.has_identities(product, source, target)
    if goal.has_inverses:
        holds &= axioms.has_inverses(product, source, target, inverse)
    if "division" in goal.axioms:
        holds &= axioms.is_latin(product)
    if goal.is_associative:
        holds[holds] = axioms.are_associative(product[holds])
    return holds


def _all(truths: Bools) -> Bools:
    return np.asarray(truths.all(axis=tuple(range(1, truths.ndim))))


def lines_with_rows(products: Ints, stated: Table, goal: Goal) -> Ints:
    """The lines of each product, with the rows that `find_rows` chooses beside the units and rows of `stated`.

    Where no rows fit, they are such that `keeping` fails.
    """
    count, n, _ = products.shape
    defined = products >= 0
    lines = np.full((count, n + 3, n), UNKNOWN, np.int16)
    lines[:, :n] = products
    lines[:, n], lines[:, n + 1] = UNDEFINED, UNDEFINED
    which, e = neutrals(products)
    for line, beside in ((n, defined[which, e]), (n + 1, defined[which, :, e])):
        k, y = np.nonzero(beside)
        lines[which[k], line, y] = e[k]

    fits = _all(lines[:, n : n + 2] >= 0) & agreeing(lines, replace(stated, inverse=None))
    if not goal.has_identities and not fits.all():
        lines[~fits, n : n + 2] = _any_rows(defined[~fits], stated)
    if goal.has_inverses:
        lines[:, n + 2] = inverses(products, lines[:, n], lines[:, n + 1], choose=True)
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
        is_unit = occurring(lines[:, n])
        holds &= (is_unit.sum(axis=1) == len(stated.units)) & _all(is_unit[:, stated.units[stated.units >= 0]])
    return holds
