"""The backbone of a problem: the entries on which all its completions agree. And the values that the others take."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from brandt.errors import DisagreementError
from brandt.kernel.cdcl import filling_work
from brandt.problem import Fact, Problem
from brandt.solving.agenda import Agenda
from brandt.solving.choice import Choice
from brandt.solving.completions import completions
from brandt.solving.engine import Result
from brandt.solving.portfolio import Portfolio
from brandt.solving.series import Series
from brandt.table.codes import UNDEFINED, UNKNOWN, Bools, Ints
from brandt.tasks.clock import report, tick
from brandt.tasks.runner import Runner

_LISTED = 3000
"""Completions that are listed before values are tested one by one. If that is all of them, it settles everything."""
_LEAST_WORK = 100_000
"""That a question gets before it is put off. The answer to another often settles it meanwhile."""
_SCATTER = 2654435761
"""Knuth's multiplicative hash. Questions about scattered places get tables that differ more."""


class Backbone:
    """What is known so far, for each [line, position, value] of `Fact`. The value n is undefined."""

    def __init__(self, problem: Problem, choice: Choice) -> None:
        self.problem, self._choice, n, goal = problem, choice, problem.n, problem.goal
        rows = 3 if goal.has_inverses else 2 if goal.has_identities else 0
        self.seen = np.zeros((n + rows, n, n + 1), bool)
        """Some completion has it."""
        self.doubtful = ~self.seen
        """It is neither seen nor refuted."""
        self.doubtful[problem.lines[: n + rows] != UNKNOWN] = False
        self.doubtful[n:, :, n] = False
        self.doubtful[:, :, n] &= problem.m != 1

    def lines(self) -> Ints:
        """The entries that are given or proved, and UNKNOWN for the others."""
        is_agreed = (self.seen | self.doubtful).sum(axis=2) == 1
        agreed = np.where(is_agreed, self.seen.argmax(axis=2), UNKNOWN)
        agreed[agreed == self.problem.n] = UNDEFINED
        stated = self.problem.lines[: len(agreed)]
        return np.where(stated == UNKNOWN, agreed, stated)

    @property
    def is_settled(self) -> bool:
        """Is it known of each place whether it is forced?"""
        return not self.doubtful[self.seen.sum(axis=2) <= 1].any()

    def settle(self, runner: Runner) -> Iterator[Result]:
        """Find the forced entries, and each value of the other products. Of the other rows it may miss some values.

        Yields the results that this rests on, and last the refutation of any other value.
        """
        count, products = 0, list[Ints]()
        for result in completions(self.problem, runner, choice=self._choice):
            self._note(result)
            yield result
            count += result.count
            products += [] if result.products is None else [result.products[-1]]
            if count * max(1, self.problem.n // 8) ** 2 > _LISTED:
                yield from self._rest(products)
                break
        self.doubtful[:] = False

    def _note(self, result: Result) -> None:
        if result.tables:
            lines = result.tables.lines[:, : len(self.seen)]
            at = (*np.indices(lines.shape[1:], sparse=True), lines)
            self.seen[at], self.doubtful[at] = True, False

    def _rest(self, products: list[Ints]) -> Iterator[Result]:
        """The last result has those that refuted every value that was refuted."""
        refutations = []
        with Series(self.problem, self._choice, products) as engine, Portfolio(self.problem, choice=Choice.Z3) as z3:
            for result in _Inquiry(self, engine, z3 if self._choice is Choice.BOTH else None).results():
                yield result
                refutations += [result] if result.is_refuted else []
        yield Result.of_all(refutations)


class _Inquiry:
    """It asks about the values that are in doubt. Of the facts that are alike, the first stands for all.

    A question is a fact's flat position. If that is in doubt: has any completion it? If it is seen: does any lack it?
    """

    def __init__(self, backbone: Backbone, engine: Series, z3: Portfolio | None) -> None:
        self._seen, self._doubtful, self._n = backbone.seen, backbone.doubtful, backbone.problem.n
        self._engine, self._z3 = engine, z3
        engine.steer(self._doubtful[: self._n])
        self._first = _orbits(backbone.problem.unnamed, len(self._seen)).reshape(self._seen.shape)

    def results(self) -> Iterator[Result]:
        """A time limit may come, so the places that might be forced go first."""
        self._spread()
        is_agreed = (self._seen.sum(axis=2) == 1)[:, :, None]
        is_cell = (np.arange(len(self._seen)) < self._n)[:, None, None]
        questions = self._questions(self._seen & is_agreed) if self._engine.has_kernel else []
        questions += self._questions(self._doubtful & is_agreed)
        try:
            yield from self._ask_each("finding the forced cells", questions, self._bears_on_forced)
            yield from self._ask_each("testing values", self._questions(self._doubtful & is_cell), self._is_in_doubt)
        finally:
            self._spread()

    def _spread(self) -> None:
        """Make what is known of any fact known of all that are like it."""
        seen, doubtful = self._seen.reshape(-1), self._doubtful.reshape(-1)
        seen[self._first[self._seen]] = True
        self._seen[:] = seen[self._first]
        self._doubtful &= doubtful[self._first] & ~self._seen

    def _questions(self, among: Bools) -> list[int]:
        facts = np.flatnonzero(among)
        facts = facts[self._first.take(facts) == facts]
        scattered: list[int] = facts[np.argsort(facts * _SCATTER % 2**32)].tolist()
        return scattered

    def _is_in_doubt(self, question: int) -> bool:
        return bool(self._doubtful.flat[question])

    def _bears_on_forced(self, question: int) -> bool:
        if self._seen.flat[question]:
            is_open = self._doubtful.take(self._at_its_place(question)).any()
        else:
            is_open = self._doubtful.flat[question]
        return bool(is_open and self._seen.take(self._at_its_place(question)).sum() == 1)

    def _at_its_place(self, question: int) -> Ints:
        """For each value of that place, the fact that stands for it."""
        facts: Ints = self._first.reshape(-1, self._n + 1)[question // (self._n + 1)]
        return facts

    def _ask_each(self, task: str, questions: list[int], matters: Callable[[int], bool]) -> Iterator[Result]:
        agenda = Agenda(questions, _LEAST_WORK + filling_work(self._n))
        for question in filter(matters, agenda):
            report(task, len(questions) - len(agenda) - 1, len(questions))
            result = self._ask(question, agenda.work)
            agenda.note(question, result.is_decided)
            yield result

    def _ask(self, question: int, work: float) -> Result:
        if self._is_in_doubt(question):
            self._engine.assume([self._fact(question)])
            result, asked = self._engine.solve(work), [question]
        else:
            result, asked = self._engine.other_than(self._fact(question), work), self._at_its_place(question).tolist()
        if result.tables:
            lines = result.tables.lines[:, : len(self._seen)]
            facts = (*np.indices(lines.shape[1:], sparse=True), lines)
            self._seen.flat[self._first[facts]] = self._seen[facts] = True
            self._doubtful.flat[self._first[facts]] = self._doubtful[facts] = False
        if not result.is_refuted:
            return result
        for refuted in filter(self._is_in_doubt, asked):
            if self._z3:
                _refute_again(self._z3, self._fact(refuted))
            self._doubtful.flat[refuted] = False
        return result.vouched_by("z3") if self._z3 else result

    def _fact(self, question: int) -> Fact:
        place, value = divmod(question, self._n + 1)
        return Fact(*divmod(place, self._n), UNDEFINED if value == self._n else value)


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
