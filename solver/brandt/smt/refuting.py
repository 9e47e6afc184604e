"""z3's proofs that a problem has no completion, or none but some that are known."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np

from brandt.problem import Advice, Problem
from brandt.smt.axioms import Encoding
from brandt.smt.budget import Effort
from brandt.smt.completions import assert_goal, encoded
from brandt.smt.lazy import Completer
from brandt.smt.solver import ADVISED
from brandt.smt.symmetry import least_numbers, least_under, swap
from brandt.table.codes import Bools, Ints

_SMALL = 12
"""Up to this size z3 is given whole cells, and the stronger way to break symmetry, which takes n⁵ literals."""


def by_advice(problem: Problem, products: Sequence[Ints], advice: Advice, effort: Effort) -> bool:
    """Does z3 find that there is no other completion, from the axioms where the advice points?

    What is left out can make z3 fail to find a proof, and never find a wrong one. Raises TooManyClauses.
    """
    problem = problem.given_only(problem.facts(advice.places))
    encoding = encoded(problem, _wanted(problem, advice), effort.clauses, tuning=ADVISED)
    assert_goal(encoding, problem, instances=advice.instances)
    for product in products:
        encoding.exclude(product)
    return _is_refuted(encoding, effort)


def _wanted(problem: Problem, advice: Advice) -> Bools:
    """The values of which z3 is told. With one unit and no laws, few of a cell's values matter."""
    n = problem.n
    wanted = np.repeat(advice.places[:, :, None], n + 1, axis=2)
    if n > _SMALL and problem.m == 1 and not problem.laws:
        wanted[:n] = advice.values[:n]
        x, y, z, u, v, w = advice.instances.T
        for cell in ((x, y, u), (y, z, v), (u, z, w), (x, v, w)):
            wanted[cell] = True
        every = np.arange(n)
        wanted[:n][:, every, every] = True  # These say which element is the identity.
        wanted[every, :, every] = True
    return wanted


def by_search(problem: Problem, products: Sequence[Ints], effort: Effort) -> bool | None:
    """Are these all the completions? None if that takes more effort. Raises TooManyClauses."""
    completer = Completer(problem, effort.clauses)
    encoding = completer.encoding
    for product in products:
        encoding.exclude(product)
    if not products and problem.n <= _SMALL:
        _least_of_its_relabellings(encoding, problem)
    elif not products:
        alike = problem.interchangeable
        least_numbers(encoding, alike)
        completer.state(_about_named(problem, alike))
    while (exists := completer.attempt()) is None:
        if encoding.spent >= effort.work:
            return None
    return not exists


def _about_named(problem: Problem, alike: Bools) -> Ints:
    """The triples (x, y, z) in which x·y is given, and x and y are not among the alike. They say how x and y act."""
    x, y = np.nonzero((problem.table.product >= 0) & ~alike & ~alike[:, None])
    k, z = np.indices((min(len(x), problem.n), problem.n)).reshape(2, -1)
    return np.column_stack([x[k], y[k], z])


def under_axioms(problem: Problem, axioms: Collection[str], effort: Effort) -> bool:
    """For a small problem: does z3 find that these axioms leave no completion? Raises TooManyClauses."""
    encoding = assert_goal(encoded(problem, None, effort.clauses), problem, axioms)
    _least_of_its_relabellings(encoding, problem)
    return _is_refuted(encoding, effort)


def _least_of_its_relabellings(encoding: Encoding, problem: Problem) -> None:
    alike = np.flatnonzero(problem.interchangeable).tolist()
    least_under(encoding, [swap(problem.n, a, b) for a, b in pairwise(alike)])


def _is_refuted(encoding: Encoding, effort: Effort) -> bool:
    while (satisfiable := encoding.attempt(work=effort.slice)) is None:
        if encoding.spent >= effort.work:
            return False
    return not satisfiable
