"""z3's search for completions, with associativity added lazily.

All of that axiom takes 4n⁵ clauses, and z3 would spend its time reading them. So z3 solves without it, numpy names
triples that the model breaks, and z3 is told the axiom at those. A few hundred triples do. A refutation holds for the
whole axiom, since it holds for a part.
"""

from __future__ import annotations

from itertools import islice

import numpy as np

from brandt.direct.axioms import failing_triples
from brandt.limits import MAX_CLAUSES
from brandt.problem import Problem
from brandt.smt.budget import Z3_SLICE, least_size, whole_size
from brandt.smt.cnf import refuse_past
from brandt.smt.completions import assert_goal, encoded
from brandt.table.codes import Ints

_EAGER_CLAUSES = 20_000
"""So few are read sooner than they are asked for."""
_TRIPLES, _ROUND_CLAUSES = 4, 250_000
"""A round adds so many for each element, up to so many clauses. More make the rounds fewer and the formula larger."""
_MIDDLES = 8
"""In a large table, numpy stops when it has failing triples with so many middle elements."""
_LEAST_SLICE = 100_000
"""In z3's units. The first slices are short, so that a small budget is kept."""
_GOLDEN = 0.6180339887
"""The fractional parts of its multiples are evenly spread."""


class Completer:
    """Raises TooManyClauses, at once or in a later round."""

    def __init__(self, problem: Problem, most_clauses: int = MAX_CLAUSES) -> None:
        refuse_past(most_clauses, least_size(problem))
        is_associative = problem.goal.is_associative
        self._is_lazy = is_associative and whole_size(problem) > _EAGER_CLAUSES
        self._stated: set[tuple[int, ...]] = set()
        self.encoding = encoded(problem, None, most_clauses, keeps_ends=is_associative)
        assert_goal(self.encoding, problem, instances=np.zeros((0, 6), int) if self._is_lazy else None)
        self.product: Ints
        """The completion, after an attempt has said that there is one."""

    def attempt(self, *assumptions: int) -> bool | None:
        """Is there a completion under these literals? None if this round or slice does not tell."""
        encoding = self.encoding
        work = min(Z3_SLICE, _LEAST_SLICE + encoding.spent // 2)
        if not (exists := encoding.attempt(*assumptions, work=work)):
            return exists
        self.product = encoding.found()
        return None if self._is_lazy and self.state(self._failing()) else True

    def state(self, triples: Ints) -> bool:
        """Add associativity at these triples. False if z3 had them all."""
        new = [triple for triple in map(tuple, triples.tolist()) if triple not in self._stated]
        if new and self._is_lazy:
            self._stated.update(new)
            self.encoding.associativity(np.array(new))
        return bool(new)

    def _failing(self) -> Ints:
        """Some triples that the model breaks. Those with given products come first, as they take the fewest clauses."""
        triples = np.concatenate([np.zeros((0, 3), int), *islice(failing_triples(self.product), _MIDDLES)])
        (x, y, z), n = triples.T, self.encoding.n
        is_open = self.encoding.open.astype(float)
        cost = is_open[x, y] + is_open[y, z] + np.arange(len(triples)) * _GOLDEN % 1
        return triples[np.argsort(cost)[: min(_TRIPLES * n, 1 + _ROUND_CLAUSES // (4 * n**2))]]
