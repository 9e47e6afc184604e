"""The backbone of a problem: the entries on which all its completions agree. And the values that the others take."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.problem import Fact, Problem
from brandt.solving.completions import completions
from brandt.solving.engine import Result
from brandt.solving.portfolio import Portfolio
from brandt.table.codes import UNDEFINED, UNKNOWN, Ints
from brandt.tasks.clock import report, tick
from brandt.tasks.runner import Runner

_LISTED = 3000
"""Completions that are listed before values are tested one by one. If that is all of them, it settles everything."""


class Backbone:
    """What is known so far, for each [line, position, value] of `Fact`. The value n is undefined."""

    def __init__(self, problem: Problem) -> None:
        self.problem, n, goal = problem, problem.n, problem.goal
        rows = 3 if goal.has_inverses else 2 if goal.has_identities else 0
        self.seen = np.zeros((n + rows, n, n + 1), bool)
        """Some completion has it."""
        self.doubtful = ~self.seen
        """It is neither seen nor refuted."""

    def lines(self) -> Ints:
        """The entries that are given or proved, and UNKNOWN for the others."""
        is_agreed = (self.seen | self.doubtful).sum(axis=2) == 1
        agreed = np.where(is_agreed, self.seen.argmax(axis=2), UNKNOWN)
        agreed[agreed == self.problem.n] = UNDEFINED
        stated = self.problem.lines[: len(agreed)]
        return np.where(stated == UNKNOWN, agreed, stated)

    def settle(self, runner: Runner) -> Iterator[Result]:
        """Leave nothing in doubt. Yields the results that this rests on."""
        count = 0
        for result in completions(self.problem, runner):
            self._note(result)
            yield result
            count += result.count
            if count * max(1, self.problem.n // 8) ** 2 > _LISTED:
                yield from self._test_each()
                break
        self.doubtful[:] = False

    def _note(self, result: Result) -> None:
        if result.tables:
            lines = result.tables.lines[:, : len(self.seen)]
            at = (*np.indices(lines.shape[1:], sparse=True), lines)
            self.seen[at], self.doubtful[at] = True, False

    def _test_each(self) -> Iterator[Result]:
        """Assume each value that is in doubt, but only one of those that are alike."""
        problem, n, alike = self.problem, self.problem.n, self._alike()
        self.doubtful[problem.lines[: len(self.seen)] != UNKNOWN] = False
        self.doubtful[n:, :, n] = False
        self.doubtful[:, :, n] &= problem.m != 1
        seen, doubtful = self.seen.reshape(-1), self.doubtful.reshape(-1)
        places = np.flatnonzero(doubtful & (alike == np.arange(len(alike))))
        # A time limit may come, so the cells that might still be forced go first.
        differs = (self.seen.sum(axis=2) > 1).ravel()
        places = places[np.argsort(differs[places // (n + 1)], kind="stable")]
        engine = Portfolio(problem)
        try:
            for done, place in enumerate(places.tolist()):
                if not doubtful[place]:
                    continue
                report("testing values", done, len(places))
                line, at, value = map(int, np.unravel_index(place, self.seen.shape))
                engine.assume([Fact(line, at, UNDEFINED if value == n else value)])
                result = engine.solve()
                self._note(result)
                doubtful[place] = False
                yield result
        finally:
            engine.close()
            seen[alike[seen]] = True
            seen[:] = seen[alike]
            doubtful &= doubtful[alike] & ~seen

    def _alike(self) -> Ints:
        """The orbits of the facts when the elements that no entry names change places."""
        n, unnamed = self.problem.n, np.flatnonzero(self.problem.unnamed)
        is_free = np.isin(np.arange(n + 3), unnamed)
        spare = np.array([*unnamed, 0, 0, 0], np.int32)
        y, z = np.indices((n, n + 1), np.int32, sparse=True)
        least = np.empty(self.seen.shape, np.int32)
        # Each fact is named by the one in which the unnamed elements occur in their own order.
        for x in range(len(least)):
            tick()
            used, first = int(is_free[x]), spare[0] if is_free[x] else x
            second = np.where(is_free[y], np.where(y == x, first, spare[used]), y)
            third = np.where(z == x, first, np.where(z == y, second, spare[used + (is_free[y] & (y != x))]))
            least[x] = (first * n + second) * (n + 1) + np.where(is_free[z], third, z)
        return least.ravel()
