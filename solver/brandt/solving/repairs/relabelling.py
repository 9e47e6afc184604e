"""A near table among those that are isomorphic to the best. Each keeps the axioms and the laws, so no step fails."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.solving.engine import UNDECIDED, Result
from brandt.solving.repairs.best import LocalSearch
from brandt.table.codes import Ints, mapped
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick

_SHAKES = 3
"""Swaps at random, by which a local optimum is left."""


class Relabelling(LocalSearch):
    """It swaps two elements as long as that gains, and then shakes the table and starts again."""

    def is_worth_a_turn(self, work_of_proof: float) -> bool:
        return self.best.exists and super().is_worth_a_turn(work_of_proof)

    def _search(self) -> Iterator[Result]:
        problem, best = self.problem, self.best
        named = {*problem.named_units.tolist(), *(x for law in problem.laws for x in law.named)}
        free = np.array([x for x in range(problem.n) if x not in named], int)
        lines = seen = None
        while len(free) > 1:
            if lines is None or best.lines is not seen:
                lines = seen = best.lines
            assert lines is not None
            trial = lines
            for _ in range(_SHAKES):
                trial = _swapped(trial, *self.chance.choice(free, 2))
            while (nearer := self._nearer(trial, free)) is not None:
                trial = nearer
                yield self._offered(Result.of_products(self.name, trial[None, : problem.n]), trial)
            lines = min(trial, lines, key=best.changes_for)
            yield UNDECIDED

    def _nearer(self, lines: Ints, free: Ints) -> Ints | None:
        """After those of the most promising swaps that gain, if any does."""
        start = fewest = self.best.changes_for(lines)
        for a, b in self._promising(lines[: self.problem.n], free):
            tick()
            if (changes := self.best.changes_for(trial := _swapped(lines, a, b))) < fewest:
                lines, fewest = trial, changes
        return lines if fewest < start else None

    def _promising(self, product: Ints, free: Ints) -> Iterator[tuple[int, int]]:
        """For each element the partner whose row, column and value suit it best, if they do better than their own."""
        given, n = self.problem.table.product, self.problem.n
        spend_on_arrays(40, n**3 // 40)
        both = (given >= 0) & (product >= 0)
        suits = np.bincount(given[both].astype(int) * n + product[both], minlength=n * n).reshape(n, n)
        for these, those in ((given, product), (given.T.copy(), product.T.copy())):
            suits += (these[:, None] == those).sum(axis=2, dtype=np.int16)
        suits = suits[np.ix_(free, free)]
        gains = suits - suits.diagonal()[:, None]
        gains = gains + gains.T
        most = gains.max(axis=1)
        return ((free[a], free[gains[a].argmax()]) for a in np.argsort(-most, kind="stable") if most[a] > 0)


def _swapped(lines: Ints, a: int, b: int) -> Ints:
    n = lines.shape[1]
    spend_on_arrays(20, lines.size // 4)
    order = np.arange(n + 3, dtype=np.int16)
    order[[a, b]] = b, a
    return mapped(order[:n], lines[order][:, order[:n]])
