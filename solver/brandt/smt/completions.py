"""A `Problem` for z3."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from brandt.limits import MAX_CLAUSES
from brandt.problem import Fact, Problem
from brandt.smt.axioms import Encoding
from brandt.smt.laws import assert_law
from brandt.smt.solver import FALSE, UNSIMPLIFIED, Tuning
from brandt.table.codes import UNDEFINED, UNKNOWN, Bools, Ints


def encoded(
    problem: Problem,
    wanted: Bools | None = None,
    most_clauses: int = MAX_CLAUSES,
    keeps_ends: bool = False,
    tuning: Tuning = UNSIMPLIFIED,
) -> Encoding:
    """The given entries and units, under `structure` alone. z3 is told only about the `wanted` values.

    If it `keeps_ends`, as it does under associativity, a product gets no literal for a value with other ends.
    """
    n = problem.n
    lines = np.where(problem.lines == UNDEFINED, n, problem.lines)[:, :, None]
    allowed = (lines == np.arange(n + 1)) | (lines == UNKNOWN)
    allowed[:, :, n] &= problem.m != 1
    if len(problem.named_units) == problem.m:
        allowed[n : n + 2, :, :n] &= np.isin(np.arange(n), problem.named_units)
    if keeps_ends:
        allowed[:n] &= _in_hom_set(*problem.lines[n : n + 2])
    encoding = Encoding(allowed[:n], allowed[n, :, :n], allowed[n + 1, :, :n], wanted, None, most_clauses, tuning)
    encoding.units(problem.named_units, None if problem.table.units is None else len(problem.table.units))
    return encoding


def _in_hom_set(source: Ints, target: Ints) -> Bools:
    """[x, y, z]: may x·y be z, as far as these rows are known? At z = n: may it be undefined?"""

    def differ(these: Ints, those: Ints) -> Bools:
        return np.asarray((these[:, None] != those) & (these[:, None] >= 0) & (those >= 0))

    fits = ~(differ(target, source)[:, :, None] | differ(source, source)[:, None] | differ(target, target))
    meet = (target[:, None] == source) & (source >= 0)
    return np.concatenate([fits, ~meet[:, :, None]], axis=2)


def assert_goal(
    encoding: Encoding, problem: Problem, axioms: Collection[str] | None = None, instances: Ints | None = None
) -> Encoding:
    """Add the laws, the given inverses, and the goal's axioms or only these."""
    axioms = problem.goal.axioms if axioms is None else axioms
    encoding.assert_axioms(axioms, instances)
    inverse = problem.lines[-1]
    for x in np.flatnonzero(inverse != UNKNOWN) if "inverse" in axioms else ():
        encoding.add(encoding.inverses[x, inverse[x]] if inverse[x] >= 0 else FALSE)
    for law in problem.laws:
        assert_law(encoding, law)
    return encoding


def stating(encoding: Encoding, fact: Fact) -> int:
    """The literal that is true where the table has this entry."""
    (line, at, value), n = fact, encoding.n
    if line < n and value >= UNDEFINED:
        return int(encoding.product[line, at, n if value == UNDEFINED else value])
    if line < n or value < 0:
        return FALSE
    return int(getattr(encoding, ("source", "target", "inverses")[line - n])[at, value])
