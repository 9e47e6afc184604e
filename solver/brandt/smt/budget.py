"""What z3 does unless it is told to go on. This module does not import z3."""

from __future__ import annotations

from typing import NamedTuple

from brandt.direct.generators import generators
from brandt.laws.breach import Breach
from brandt.laws.syntax import Law
from brandt.limits import Z3_BUDGET, Z3_ELEMENTS
from brandt.problem import Problem
from brandt.table import Table
from brandt.table.codes import UNKNOWN

Z3_SLICE = 3_000_000
"""z3's own units of work in one attempt; the clock is heard between attempts.

Unlike seconds they are the same on every run, and so are the models.
"""


class Effort(NamedTuple):
    """What z3 may spend on a proof."""

    clauses: int
    work: int
    """In z3's own units."""

    @property
    def slice(self) -> int:
        return min(self.work, Z3_SLICE)


class OverBudget(Exception):
    """The question is past z3's budget."""


def affordable(table: Table) -> bool:
    """Do reading the table and Light's test fit? For a groupoid they take at most n²·(2 + log2 n) products."""
    if table.n > Z3_ELEMENTS:
        return False
    defined, chosen = table.product >= 0, generators(table.product)
    return bool(table.n**2 + defined[:, chosen].sum(axis=0) @ defined[chosen].sum(axis=1) <= Z3_BUDGET)


def weight(law: Law) -> int:
    """What one assignment costs, in products. A look-up at a computed place costs about three."""
    return 3 * max(1, len(law.terms))


def affordable_law(law: Law, n: int) -> bool:
    return bool(n**law.depth * weight(law) <= Z3_BUDGET)


def clauses_for(breach: Breach, n: int) -> int:
    """Roughly how many clauses z3 needs to look for a counterexample of this size."""
    associativity = 4 * n**5 if "associativity" in (*breach.axioms, breach.target) else 0
    return associativity + size_of_laws(breach.laws, n)


def size_of_laws(laws: tuple[Law, ...], n: int) -> int:
    """Roughly how many clauses they take in a blank table."""
    return sum(n ** (law.depth + 2) * 2 * len(law.terms) for law in laws)


def least_size(problem: Problem) -> int:
    """About how many clauses the other axioms take: some for each value of each open cell, and for the ends."""
    n, open_cells = problem.n, int((problem.table.product == UNKNOWN).sum())
    open_ends = 0 if problem.m == 1 else int((problem.lines[n : n + 2] == UNKNOWN).sum())
    return (12 if problem.goal.has_division else 4) * n * open_cells + 3 * n**2 * open_ends


def whole_size(problem: Problem) -> int:
    """About how many clauses associativity takes, when z3 is given all of it."""
    n, open_cells = problem.n, int((problem.table.product == UNKNOWN).sum())
    return 4 * n**3 * max(1, open_cells) if problem.goal.is_associative else n**3
