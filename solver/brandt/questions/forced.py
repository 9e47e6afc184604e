"""On which entries do all completions agree, and what can the others be?"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from brandt.arrays import distinct
from brandt.errors import Stopped
from brandt.explain.cores import Oracle
from brandt.formats.reading import TableLike
from brandt.kernel.cdcl import Kernel, can_search
from brandt.problem import Fact, Problem
from brandt.questions.complete import Completions, posed
from brandt.questions.conflict import conflict_of
from brandt.questions.listing import Collector, obeying
from brandt.solving.search import Search
from brandt.table import Table
from brandt.table.batch import Batch
from brandt.table.codes import ROWS, UNDEFINED, UNKNOWN, Ints
from brandt.table.spelling import counted
from brandt.tasks.clock import report, tick
from brandt.tasks.run import Run
from brandt.tasks.runner import Runner, runner_for

_LISTED = 3000
"""Completions that are listed before values are tested one by one. If that is all of them, it settles everything."""
_WORK = 10_000_000
"""What the kernel that keeps its lessons may spend on one value, before a fresh search takes it over."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Forced(Completions):
    """`tables` holds one table, with `?` where completions differ, or none if there is no completion.

    If the search was stopped, what is filled in is still proved, but `possible` may lack values.
    """

    possible: Mapping[tuple[str, str], tuple[str | None, ...]]
    """The values that each remaining product takes in some completion. None is undefined."""

    @property
    def summary(self) -> str:
        if not self.tables:
            return super().summary
        open_ = int((self.given.product == UNKNOWN).sum())
        forced = open_ - len(self.possible)
        words = f"{forced} of {counted(open_, 'open cell')} {'is' if forced == 1 else 'are'} forced in a {self.asked}"
        words = (words if open_ else f"no cell is open, and the table is a {self.asked}") + obeying(self.laws)
        return words + (f"; {Stopped(self.stopped)}, so more may be" if self.stopped else "")

    def to_json(self) -> dict[str, Any]:
        possible = [{"row": "product", "at": list(at), "values": list(values)} for at, values in self.possible.items()]
        return super().to_json() | {"possible": possible}


def forced(
    table: TableLike,
    level: str = "groupoid",
    *,
    laws: str | Iterable[str] = (),
    timeout: float | None = None,
    run: Run | None = None,
) -> Forced:
    """The entries on which all completions agree, and the possible values of the other products."""
    problem, conflict = posed(table, level, laws), None
    values, search = _Values(problem), Search(problem, Runner())
    with Collector[Table]() as outcome, runner_for(f"forced {problem.identity()}", timeout, run) as search.runner:
        values.decide(search)
        outcome.exhaustive = True
        conflict = None if values.seen.any() else conflict_of(problem)
    outcome.count = int(values.seen.any())
    tables = (values.table(),) * outcome.count
    names = np.array([*problem.table.elements, None], object)
    possible = {
        (names[x], names[y]): tuple(names[values.seen[x, y]].tolist())
        for agreed in tables
        for x, y in np.argwhere(agreed.product == UNKNOWN)
    }
    return Forced(
        **outcome.tally(),
        tables=tables,
        given=problem.table,
        engines=search.engines,
        asked=problem.goal.noun,
        laws=tuple(law.text for law in problem.laws),
        conflict=conflict,
        possible=possible,
    )


class _Values:
    """For each [line, position, value] of `Fact`: was it seen in a completion, and is it still in doubt?"""

    def __init__(self, problem: Problem) -> None:
        self.problem, n = problem, problem.n
        self.rows = ROWS[: 3 if problem.goal.has_inverses else 2 if problem.goal.has_identities else 0]
        self.seen = np.zeros((n + len(self.rows), n, n + 1), bool)
        self.doubtful = ~self.seen
        self._unnamed = np.flatnonzero(problem.unnamed).tolist()

    def note(self, batch: Batch) -> None:
        lines = batch.lines[:, : len(self.seen)]
        at = (*np.indices(lines.shape[1:], sparse=True), lines)
        self.seen[at], self.doubtful[at] = True, False

    def decide(self, search: Search) -> None:
        count = 0
        for batch in search.batches():
            self.note(batch)
            count += len(batch)
            if count * max(1, self.problem.n // 8) ** 2 > _LISTED:
                self._test_each()
                break
        self.doubtful[:] = False

    def _test_each(self) -> None:
        problem, n, alike = self.problem, self.problem.n, self._alike()
        kernel = Kernel(problem) if can_search(problem) else None
        self.doubtful[problem.lines[: len(self.seen)] != UNKNOWN] = False
        self.doubtful[n:, :, n] = False
        self.doubtful[:, :, n] &= problem.m != 1
        seen, doubtful = self.seen.reshape(-1), self.doubtful.reshape(-1)
        places = np.flatnonzero(doubtful & (alike == np.arange(len(alike))))
        # A time limit may come, so the cells that might still be forced go first.
        differs = (self.seen.sum(axis=2) > 1).ravel()
        places = places[np.argsort(differs[places // (n + 1)], kind="stable")]
        try:
            for done, place in enumerate(places.tolist()):
                if doubtful[place]:
                    report("testing values", done, len(places))
                    line, at, value = map(int, np.unravel_index(place, self.seen.shape))
                    if found := self._completion_with(Fact(line, at, UNDEFINED if value == n else value), kernel):
                        self.note(found)
                    doubtful[place] = False
        finally:
            seen[alike[seen]] = True
            seen[:] = seen[alike]
            doubtful &= doubtful[alike] & ~seen

    def _completion_with(self, fact: Fact, kernel: Kernel | None) -> Batch | None:
        if kernel and not kernel.unjudged and fact.line < self.problem.n + 2:
            kernel.suppose(fact)
            until = kernel.work + _WORK
            while not kernel.exhausted and kernel.work < until:
                if len(products := kernel.run(1)):
                    return self.problem.checked(products, "the kernel")
            if kernel.exhausted:
                return None
        return next(Oracle(self.problem).search([*self.problem.facts(), fact]).batches(), None)

    def _alike(self) -> Ints:
        """The orbits of the facts when the elements that no entry names change places."""
        n = self.problem.n
        is_free = np.isin(np.arange(n + 3), self._unnamed)
        spare = np.array([*self._unnamed, 0, 0, 0], np.int32)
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

    def table(self) -> Table:
        n, given = self.problem.n, self.problem.table
        agreed = (self.seen | self.doubtful).sum(axis=2) == 1
        lines = np.where(agreed, self.seen.argmax(axis=2), UNKNOWN)
        lines = np.where(lines == n, UNDEFINED, lines)
        stated = self.problem.lines[: len(lines)]
        lines = np.where(stated == UNKNOWN, lines, stated)
        rows: dict[str, Any] = dict(zip(self.rows, lines[n:], strict=True))
        if rows and UNKNOWN not in rows["source"]:
            rows["units"] = distinct(rows["source"])
        return replace(given, product=lines[:n], name=None, **rows)
