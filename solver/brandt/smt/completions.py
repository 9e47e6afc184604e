"""A `Problem` for z3: to list its completions, or to prove that there are none."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from brandt.limits import MAX_CLAUSES, Z3_PROOF_CLAUSES, Z3_PROOF_WORK
from brandt.problem import Problem
from brandt.smt.axioms import Encoding
from brandt.smt.cnf import TooManyClauses, refuse_past
from brandt.smt.laws import assert_law
from brandt.smt.solver import FALSE
from brandt.smt.symmetry import least_under, swap
from brandt.table.batch import Batch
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


def whole_size(problem: Problem) -> int:
    """About how many clauses associativity takes, when z3 is given all of it."""
    n, open_cells = problem.n, int((problem.table.product == UNKNOWN).sum())
    return 4 * n**3 * max(1, open_cells) if problem.goal.is_associative else n**3


def completions(problem: Problem) -> Iterator[Batch]:
    """All of them, with z3 given the whole problem."""
    refuse_past(MAX_CLAUSES, whole_size(problem))
    encoding = assert_goal(encoded(problem), problem)
    while encoding.solve():
        product, solved = encoding.found(), problem
        if any(law.rows for law in problem.laws):
            # The product may not settle the rows, and a law that speaks of them holds for those that z3 chose.
            source, target = (np.array(encoding.chosen(row)) for row in (encoding.source, encoding.target))
            solved = replace(problem, table=replace(problem.table, source=source, target=target))
        yield solved.checked(product[None], "z3")
        encoding.exclude(product)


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


def refutes(problem: Problem, places: Bools, instances: Ints) -> bool:
    """Does z3 find that there is no completion, from the axioms at these places and these instances of associativity?

    They are only advice. What is left out can make z3 fail to find a proof, and never find a wrong one.
    """
    with suppress(TooManyClauses):
        return bool(_is_refuted(assert_goal(encoded(problem, places, Z3_PROOF_CLAUSES), problem, instances=instances)))
    return False


def _is_refuted(encoding: Encoding) -> bool | None:
    while (satisfiable := encoding.attempt()) is None:
        if encoding.spent >= Z3_PROOF_WORK:
            return None
    return not satisfiable
