"""Which are the fewest entries to change?"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from brandt.errors import Stopped
from brandt.formats.reading import TableLike
from brandt.problem import Problem
from brandt.questions.complete import Gatherer, asked
from brandt.questions.given import in_time
from brandt.questions.listing import Tables, under_laws
from brandt.solving.repairs.turns import nearer
from brandt.table import Table, blanks_as
from brandt.table.codes import ROWS, UNDEFINED, Bools, Ints
from brandt.table.entries import Entry, marks_at
from brandt.table.spelling import counted
from brandt.tasks.interrupts import interruptible
from brandt.tasks.run import Run
from brandt.tasks.runner import runner_for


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
    laws: tuple[str, ...] = ()
    changes: tuple[Change, ...]
    minimal: bool
    """Is it proved that no fewer changes do?"""
    obstacle: str | None = None
    """Why no change of entries will do, if that is proved."""

    @property
    def summary(self) -> str:
        sought = self.asked + under_laws(self.laws)
        ended = Stopped(self.stopped) if self.stopped else "the search reached its limit of work"
        if not self.tables:
            if not self.exhaustive:
                return f"no repair so far; {ended}"
            return f"no change of entries makes it a {sought}: {self.obstacle}"
        if not self.changes:
            return f"no entry needs to change for a {sought}"
        verb = "makes" if len(self.changes) == 1 else "make"
        end = "no fewer do" if self.minimal else f"{ended}, so fewer may do"
        return f"{counted(len(self.changes), 'change')} {verb} it a {sought}; {end}"

    def to_json(self) -> dict[str, Any]:
        return (
            {"changes": [change.to_json() for change in self.changes], "minimal": self.minimal}
            | super().to_json()
            | ({"obstacle": self.obstacle} if self.obstacle else {})
        )

    def __str__(self) -> str:
        return "\n".join([super().__str__(), *map(str, self.changes)])

    def _marks(self, table: Table) -> Bools:
        return marks_at(table, self.changes)


@interruptible()
def repair(
    table: TableLike,
    level: str = "groupoid",
    *,
    laws: str | Iterable[str] = (),
    engine: str = "auto",
    timeout: float | None = None,
    run: Run | None = None,
) -> Repair:
    """The nearest table of the level that obeys the laws, or the nearest that was found until the search ended.

    Blank cells are undefined, a `?` is filled for free, and the units stay. `engine` is as for `complete`, but z3
    always has a part in choosing the entries to change.
    """
    table, timeout = in_time(table, timeout, level)
    problem, vouching = asked(blanks_as(table, UNDEFINED), level, laws, engine)
    best, is_proved = None, False
    with Gatherer(vouching) as outcome, runner_for(f"repair {problem.identity()}", timeout, run):
        for result in nearer(problem, vouching.choice):
            if result.tables:
                vouching.replace(result, problem.without(problem.differing(result.tables.lines[0])))
                best = result.tables
            else:
                vouching.note(result)
                is_proved = True
        vouching.confirm()
        outcome.exhaustive = is_proved
    tables = tuple(best or ())
    changes = tuple(_changes(problem, best.lines[0])) if best else ()
    outcome.count = len(tables)
    return Repair(
        **outcome.fields("no fewer changes do" if changes else None),
        tables=tables,
        asked=problem.goal.noun,
        laws=tuple(law.text for law in problem.laws),
        changes=changes,
        minimal=bool(tables) and (outcome.exhaustive or not changes),
        obstacle=_obstacle(problem) if outcome.exhaustive and not tables else None,
    )


def _changes(problem: Problem, repaired: Ints) -> Iterator[Change]:
    n, names, places = problem.n, problem.table.elements, problem.differing(repaired)
    text = cache(lambda value: None if value == UNDEFINED else problem.table.text(value))
    columns = (*np.nonzero(places), repaired[places], problem.lines[places])
    for line, at, value, was in zip(*(column.tolist() for column in columns), strict=True):
        row, place = ("product", (names[line], names[at])) if line < n else (ROWS[line - n], (names[at],))
        yield Change(row, place, text(value), text(was))


def _obstacle(problem: Problem) -> str:
    if problem.too_many_units:
        return "it lists several units"
    units = "" if problem.table.units is None else " and the units that it lists"
    return f"there is none with {counted(problem.n, 'element')}{units}"
