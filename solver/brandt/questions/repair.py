"""Which are the fewest entries to change?"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from brandt.errors import Stopped
from brandt.formats.reading import TableLike, as_table
from brandt.problem import Problem
from brandt.questions.complete import Gatherer, asked
from brandt.questions.listing import Tables
from brandt.solving.engine import Result
from brandt.solving.repairs import nearer
from brandt.table import Table, blanks_as
from brandt.table.codes import UNDEFINED, Bools
from brandt.table.entries import Entry, marks_at
from brandt.table.spelling import counted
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
    table: TableLike,
    level: str = "groupoid",
    *,
    engine: str = "auto",
    timeout: float | None = None,
    run: Run | None = None,
) -> Repair:
    """The nearest table of the level. Blank cells are undefined, a `?` is filled for free, and the units stay.

    `engine` is as for `complete`, but z3 always chooses the entries to change.
    """
    problem, vouching = asked(blanks_as(as_table(table), UNDEFINED), level, (), engine)
    best = None
    with Gatherer(vouching) as outcome, runner_for(f"repair {problem.identity()}", timeout, run):
        for result in nearer(problem, vouching.choice):
            if result.is_found:
                changed = set(result.lacking(problem.facts()))
                vouching.replace(result, problem.given_only(set(problem.facts()) - changed))
                best = result
            else:
                vouching.note(result)
        vouching.confirm()
        vouching.engines.add("numpy")
        outcome.exhaustive = True
    tables = tuple(best.tables or ()) if best else ()
    changes = tuple(_changes(problem, best)) if best else ()
    outcome.count = len(tables)
    return Repair(
        **outcome.fields("no fewer changes do" if changes else None),
        tables=tables,
        asked=problem.goal.noun,
        changes=changes,
        minimal=bool(tables) and (outcome.exhaustive or not changes),
    )


def _changes(problem: Problem, repaired: Result) -> Iterator[Change]:
    assert repaired.tables
    lines = repaired.tables.lines[0].tolist()
    for fact in repaired.lacking(problem.facts()):
        entry = problem.entry(fact._replace(value=lines[fact.line][fact.at]))
        yield Change(entry.row, entry.at, entry.value, problem.entry(fact).value)
