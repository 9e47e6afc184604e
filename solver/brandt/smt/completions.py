"""A `Problem` for z3, and its proofs that there is no completion, or no other."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from itertools import pairwise

import numpy as np

from brandt.limits import MAX_CLAUSES, Z3_PROOF_CLAUSES, Z3_PROOF_WORK
from brandt.problem import Advice, Fact, Problem
from brandt.smt.axioms import Encoding
from brandt.smt.budget import whole_size
from brandt.smt.cnf import TooManyClauses
from brandt.smt.laws import assert_law
from brandt.smt.solver import FALSE
from brandt.smt.symmetry import least_under, swap
from brandt.table.codes import UNDEFINED, UNKNOWN, Bools, Ints


def encoded(problem: Problem, wanted: Bools | None = None, most_clauses: int = MAX_CLAUSES) -> Encoding:
    """The given entries and units, under `structure` alone. z3 is told only about the `wanted` entries."""
    n = problem.n
    lines = np.where(problem.lines == UNDEFINED, n, problem.lines)[:, :, None]
    allowed = (lines == np.arange(n + 1)) | (lines == UNKNOWN)
    allowed[:, :, n] &= problem.m != 1
    encoding = Encoding(allowed[:n], allowed[n, :, :n], allowed[n + 1, :, :n], wanted, most_clauses=most_clauses)
    encoding.units(problem.named_units, None if problem.table.units is None else len(problem.table.units))
    return encoding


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


def has_no_other(problem: Problem, products: list[Ints], axioms: Collection[str] | None = None) -> bool | None:
    """Are these all the completions? None if that is past z3's budget."""
    if whole_size(problem) > Z3_PROOF_CLAUSES // 4:  # z3 has to search these, where `refutes` shows it the way.
        return None
    with suppress(TooManyClauses):
        encoding = assert_goal(encoded(problem, None, Z3_PROOF_CLAUSES), problem, axioms)
        for product in products:
            encoding.exclude(product)
        if not products:
            alike = np.flatnonzero(problem.unnamed).tolist()
            least_under(encoding, [swap(problem.n, a, b) for a, b in pairwise(alike)])
        return _is_refuted(encoding)
    return None


def refutes(problem: Problem, advice: Advice) -> bool:
    """Does z3 find that there is no completion, from the axioms where the advice points?

    What is left out can make z3 fail to find a proof, and never find a wrong one.
    """
    with suppress(TooManyClauses):
        encoding = encoded(problem, advice.places, Z3_PROOF_CLAUSES)
        return bool(_is_refuted(assert_goal(encoding, problem, instances=advice.instances)))
    return False


def _is_refuted(encoding: Encoding) -> bool | None:
    while (satisfiable := encoding.attempt()) is None:
        if encoding.spent >= Z3_PROOF_WORK:
            return None
    return not satisfiable
