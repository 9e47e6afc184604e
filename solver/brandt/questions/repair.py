"""Which are the fewest entries to change?"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from brandt.errors import Stopped
from brandt.explain.cores import Oracle
from brandt.formats.reading import TableLike, as_table
from brandt.levels import GOALS
from brandt.problem import Fact, Problem
from brandt.questions.complete import posed
from brandt.questions.listing import Collector, Tables
from brandt.table import Table, blanks_as
from brandt.table.codes import UNDEFINED, Bools
from brandt.table.entries import Entry, marks_at
from brandt.table.spelling import counted
from brandt.tasks.clock import report
from brandt.tasks.run import Run
from brandt.tasks.runner import runner_for

_Z3_ELEMENTS = 9
"""Up to this size z3 can search all tables at once."""
_FEW = 8
"""It does so once there are more conflicts than this, or one that the kernel cannot trace."""


@dataclass(frozen=True)
class Change(Entry):
    """An entry of the repaired table, and what it `was`."""

    was: str | None

    def __str__(self) -> str:
        return f"{super().__str__()} (was {'undefined' if self.was is None else self.was})"

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"was": self.was}


@dataclass(frozen=True, repr=False, kw_only=True)
class Repair(Tables):
    """`tables` holds the repaired table, if one was found."""

    asked: str
    changes: tuple[Change, ...]
    minimal: bool
    """Is it proved that no fewer changes do?"""

    @property
    def summary(self) -> str:
        if not self.tables:
            if self.stopped:
                return f"no repair so far; {Stopped(self.stopped)}"
            return f"no change of entries makes it a {self.asked}: it lists several units"
        if not self.changes:
            return f"no entry needs to change for a {self.asked}"
        verb = "makes" if len(self.changes) == 1 else "make"
        end = "; no fewer do" if self.minimal else f"; {Stopped(self.stopped or 'timeout')}, so fewer may do"
        return f"{counted(len(self.changes), 'change')} {verb} it a {self.asked}{end}"

    def to_json(self) -> dict[str, Any]:
        return {"changes": [change.to_json() for change in self.changes], "minimal": self.minimal} | super().to_json()

    def __str__(self) -> str:
        return "\n".join([self.summary, *map(str, self.changes)])

    def _marks(self, table: Table) -> Bools:
        return marks_at(table, self.changes)


def repair(
    table: TableLike, level: str = "groupoid", *, timeout: float | None = None, run: Run | None = None
) -> Repair:
    """The nearest table of the level. Blank cells are undefined, a `?` is filled for free, and the units stay."""
    problem = posed(blanks_as(as_table(table), UNDEFINED), level)
    best, engines = list[Table](), ["kernel"]
    with Collector[Table]() as outcome, runner_for(f"repair {problem.identity()}", timeout, run):
        for found in () if problem.too_many_units else _nearer(problem, engines):
            best = [found]
        outcome.exhaustive = True
    outcome.count = len(best)
    changes = []
    for found in best:
        lines = replace(problem, table=found).lines
        for fact in _changed(problem, found):
            entry = problem.entry(fact._replace(value=int(lines[fact[:2]])))
            changes.append(Change(entry.row, entry.at, entry.value, problem.entry(fact).value))
    minimal = bool(best) and (outcome.exhaustive or not changes)
    return Repair(
        **outcome.tally(),
        engines=(*engines, "numpy"),
        tables=tuple(best),
        asked=problem.goal.noun,
        changes=tuple(changes),
        minimal=minimal,
    )


def _changed(problem: Problem, table: Table) -> list[Fact]:
    lines = replace(problem, table=table).lines.tolist()
    return [fact for fact in problem.facts() if lines[fact.line][fact.at] != fact.value]


def _nearer(problem: Problem, engines: list[str]) -> Iterator[Table]:
    """Tables with ever fewer changes. If the iteration ends, the last has the fewest, and `engines` say so."""
    # A groupoid with the right units is a repair at any level, however poor, and is found at once.
    empty = problem.given_only([])
    anything = Oracle(replace(empty, goal=GOALS["group" if problem.goal.one_unit else "groupoid"])).answer([])
    assert isinstance(anything, Table)
    (first,) = empty.checked(anything.product[None], "the kernel")
    yield first
    yield from _by_hitting_sets(problem, len(_changed(problem, first)), engines)


def _by_tightening(problem: Problem, fewest: int) -> Iterator[Table]:
    from brandt.smt.completions import assert_goal, encoded
    from brandt.smt.solver import FALSE

    empty, facts, n = problem.given_only([]), problem.facts(), problem.n
    encoding = assert_goal(encoded(empty), empty)
    rows = [encoding.source, encoding.target, *([encoding.inverses] if problem.goal.has_inverses else [])]

    def stating(line: int, at: int, value: int) -> int:
        if line < n and value >= UNDEFINED:
            return int(encoding.product[line, at, n if value == UNDEFINED else value])
        return int(rows[line - n][at, value]) if value >= 0 else FALSE

    kept = np.array([stating(*fact) for fact in facts], np.int32)
    at_least = encoding.counter(-kept, fewest)[-1]
    while fewest and encoding.solve(-int(at_least[fewest])):
        stay = [fact for fact, literal in zip(facts, kept.tolist(), strict=True) if encoding.true(literal)]
        (table,) = problem.given_only(stay).checked(encoding.found()[None], "z3")
        yield table
        fewest = len(_changed(problem, table))
        report(f"{counted(fewest, 'change')} do; trying fewer", 0)


def _by_hitting_sets(problem: Problem, fewest: int, engines: list[str]) -> Iterator[Table]:
    """A repair changes an entry of every conflict, and so no fewer than their smallest hitting set.

    Davies and Bacchus, "Solving MAXSAT by solving a sequence of simpler SAT instances" (2011).
    """
    from brandt.smt.hitting import hitting_set

    oracle, facts = Oracle(problem), problem.facts()
    conflicts: list[list[Fact]] = []
    dropped: set[Fact] = set()
    while (bound := len(dropped)) < fewest:
        report(f"{counted(fewest, 'change')} do, and {bound} are needed", 0)
        while isinstance(answer := oracle.answer(kept := [fact for fact in facts if fact not in dropped]), list):
            if problem.n <= _Z3_ELEMENTS and (len(conflicts) >= _FEW or len(answer) == len(kept)):
                yield from _by_tightening(problem, fewest)
                engines[:] = ["z3"]
                return
            conflicts.append([*oracle.shrinking(answer)][-1] if len(answer) == len(kept) else answer)
            dropped.update(conflicts[-1])
        if (changes := len(_changed(problem, answer))) < fewest:
            fewest = changes
            yield answer
        dropped = hitting_set(conflicts, bound)
