"""z3's verdict on a table that a search has found: is it what was asked for?

This is the checker of `check`, which shares nothing with the clauses of z3's own searches. Each function raises
OverBudget, unless z3 is to `insist`.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from brandt.direct.rows import given
from brandt.laws.breach import Breach
from brandt.laws.syntax import Law
from brandt.problem import Problem
from brandt.smt.checker import Z3Checker, loaded
from brandt.table import Table
from brandt.table.codes import ROWS, UNKNOWN, Ints


def is_completion(table: Table, problem: Problem, insist: bool) -> bool:
    with loaded(table, table, insist) as z3:
        keeps = all(map(z3.holds, problem.goal.axioms)) and all(map(z3.obeys, problem.laws))
        return keeps and _has_units(table, problem) and _has_entries(z3, problem.lines)


def _has_units(table: Table, problem: Problem) -> bool:
    """z3 has verified the table's own, with `structure`."""
    assert table.units is not None
    return problem.m in (None, len(table.units)) and bool(np.isin(problem.named_units, table.units).all())


def _has_entries(z3: Z3Checker, lines: Ints) -> bool:
    """Each line, under a mask of the entries that are given, is as it is given."""
    names = [f"r{x}" for x in range(z3.n)] + [z3.vector(given(z3.table, row)) for row in ROWS]
    masks = np.array(["0", "f"], object) * (z3.width // 4)
    formulas = []
    for name, line in zip(names, lines, strict=True):
        if (is_given := line != UNKNOWN).any():
            mask = "#x" + "".join(masks[is_given[::-1].astype(int)])
            formulas.append(f"(= (bvand {name} {mask}) {z3.vector(np.where(is_given, line, 0))})")
    return z3.all_true(formulas, z3.n)


def is_counterexample(table: Table, breach: Breach, insist: bool) -> bool:
    assert table.units is not None
    target = breach.target
    with loaded(table, table, insist) as z3:
        keeps = all(map(z3.holds, breach.axioms)) and all(map(z3.obeys, breach.assumed))
        if not keeps or (breach.one_unit and len(table.units) > 1):
            return False
        if isinstance(target, Law):
            return not z3.obeys(target)
    # `identity` is to fail whatever the units are, and `inverse` whatever that row is.
    open_rows = Table(table.elements, table.product) if target == "identity" else replace(table, inverse=None)
    with loaded(open_rows, table, insist) as z3:
        return z3.holds("structure") and not z3.holds(target)
