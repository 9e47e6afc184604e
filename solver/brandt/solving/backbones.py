"""The backbone of a problem: the entries on which all its completions agree. And the values that the others take."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.errors import DisagreementError
from brandt.problem import Fact, Problem
from brandt.solving.choice import Choice
from brandt.solving.completions import completions
from brandt.solving.engine import Result
from brandt.solving.portfolio import Portfolio
from brandt.table.codes import UNDEFINED, UNKNOWN, Bools, Ints
from brandt.tasks.clock import report, tick
from brandt.tasks.runner import Runner

_LISTED = 3000
"""Completions that are listed before values are tested one by one. If that is all of them, it settles everything."""


class Backbone:
    """What is known so far, for each [line, position, value] of `Fact`. The value n is undefined."""

    def __init__(self, problem: Problem, choice: Choice) -> None:
        self.problem, self._choice, n, goal = problem, choice, problem.n, problem.goal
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
        """Leave nothing in doubt. Yields the results that this rests on, and last the refutation of any other value."""
        count = 0
        for result in completions(self.problem, runner, choice=self._choice):
            self._note(result)
            yield result
            count += result.count
            if count * max(1, self.problem.n // 8) ** 2 > _LISTED:
                yield from self._rest()
                break
        self.doubtful[:] = False

    def _note(self, result: Result) -> None:
        if result.tables:
            lines = result.tables.lines[:, : len(self.seen)]
            at = (*np.indices(lines.shape[1:], sparse=True), lines)
            self.seen[at], self.doubtful[at] = True, False

    def _rest(self) -> Iterator[Result]:
        """The last result has those that refuted every value that was refuted."""
        refutations = []
        for result in self._test_each():
            yield result
            refutations += [result] if result.is_refuted else []
        yield Result.of_all(refutations)

    def _test_each(self) -> Iterator[Result]:
        """Assume each value that is in doubt, but only one of those that are alike."""
        problem, n = self.problem, self.problem.n
        alike = _orbits(problem.unnamed, len(self.seen))
        self.doubtful[problem.lines[: len(self.seen)] != UNKNOWN] = False
        self.doubtful[n:, :, n] = False
        self.doubtful[:, :, n] &= problem.m != 1
        seen, doubtful = self.seen.reshape(-1), self.doubtful.reshape(-1)
        places = np.flatnonzero(doubtful & (alike == np.arange(len(alike))))
        # A time limit may come, so the cells that might still be forced go first.
        differs = (self.seen.sum(axis=2) > 1).ravel()
        places = places[np.argsort(differs[places // (n + 1)], kind="stable")]
        engine, z3 = Portfolio(problem, choice=self._choice), Portfolio(problem, choice=Choice.Z3)
        try:
            for done, place in enumerate(places.tolist()):
                if not doubtful[place]:
                    continue
                report("testing values", done, len(places))
                line, at, value = map(int, np.unravel_index(place, self.seen.shape))
                fact = Fact(line, at, UNDEFINED if value == n else value)
                engine.assume([fact])
                result = engine.solve()
                assert result.is_decided
                if result.is_refuted and self._choice is Choice.BOTH:
                    _refute_again(z3, fact)
                    result = result.vouched_by("z3")
                self._note(result)
                doubtful[place] = False
                yield result
        finally:
            engine.close()
            z3.close()
            seen[alike[seen]] = True  # The first of an orbit is seen if any of it is,
            seen[:] = seen[alike]  # and then all of it is.
            doubtful &= doubtful[alike] & ~seen


def _refute_again(z3: Portfolio, fact: Fact) -> None:
    z3.assume([fact])
    if not z3.solve().is_refuted:
        question = f"{z3.problem.entry(fact)} in {z3.problem.table.product.tolist()}"
        raise DisagreementError(question, "it is possible", "it is not", ("z3", "the kernel"))


def _orbits(unnamed: Bools, lines: int) -> Ints:
    """The orbits of the facts when the unnamed elements change places. For each fact, the flat position of the one in
    its orbit in which those occur in their own order.

    With b, c and d unnamed, d·a = b is like b·a = c.

    >>> first = _orbits(np.array([False, True, True, True]), 4).reshape(4, 4, 5)[3, 0, 1]
    >>> tuple(map(int, np.unravel_index(first, (4, 4, 5))))
    (1, 0, 2)
    """
    n = len(unnamed)
    is_unnamed = np.append(unnamed, [False] * 3)  # nor are the three rows, or the value undefined
    spare = np.append(np.flatnonzero(unnamed), [0] * 3).astype(np.int32)
    y, z = np.indices((n, n + 1), np.int32, sparse=True)
    least = np.empty((lines, n, n + 1), np.int32)
    for x in range(lines):
        tick()
        # An unnamed element keeps the name that it has got, or else takes the next spare one.
        new_x = spare[0] if is_unnamed[x] else x
        taken_by_x = int(is_unnamed[x])
        new_y = np.where(is_unnamed[y], np.where(y == x, new_x, spare[taken_by_x]), y)
        taken_by_both = taken_by_x + (is_unnamed[y] & (y != x))
        renamed_z = np.where(z == x, new_x, np.where(z == y, new_y, spare[taken_by_both]))
        new_z = np.where(is_unnamed[z], renamed_z, z)
        least[x] = (new_x * n + new_y) * (n + 1) + new_z
    return least.ravel()
