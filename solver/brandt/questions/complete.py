"""How can the blanks be filled?"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from brandt.formats.reading import TableLike, as_table
from brandt.laws.binding import laws_for
from brandt.levels import goal_named
from brandt.problem import Problem, problem_of
from brandt.questions.conflict import Conflict, conflict_of
from brandt.questions.listing import Collector, Tables, under_laws
from brandt.solving import completions as solving
from brandt.solving.engine import Result, Wanted, in_order
from brandt.table import Table, display
from brandt.table.batch import Batch
from brandt.table.codes import Bools
from brandt.table.entries import marks_at, marks_filled
from brandt.tasks.run import Run
from brandt.tasks.runner import Runner, runner_for


@dataclass(frozen=True, repr=False, kw_only=True)
class Completions(Tables):
    """What `complete` found. Each table carries all the rows of its level."""

    given: Table
    asked: str
    laws: tuple[str, ...]
    up_to_iso: bool = False
    conflict: Conflict | None = None
    """Why there is none, if there is none."""

    @property
    def summary(self) -> str:
        suffix = f" as a {self.asked}{under_laws(self.laws)}"
        if self.up_to_iso and self.count:
            suffix += ", up to isomorphism"
        return self._amount("completion" + suffix, "completions" + suffix)

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | (self.conflict.to_json() if self.conflict else {})

    def __str__(self) -> str:
        return self.summary + (f"\n{self.conflict}" if self.conflict else "")

    def _marks(self, table: Table) -> Bools:
        return marks_filled(self.given, table)

    def _repr_html_(self) -> str:
        if self.conflict:
            return super()._repr_html_() + display.html(self.given, marks_at(self.given, self.conflict.entries))
        return super()._repr_html_()


class Gatherer(Collector[Table]):
    """Collects from the results of a search, and notes who vouches for them."""

    engines: tuple[str, ...] = ()

    def note(self, result: Result) -> None:
        self.engines = in_order({*self.engines, *result.vouchers})

    def list_up(self, results: Iterator[Result]) -> None:
        self.gather_batches(self._batches(results))
        for proof in results if self.exhaustive else ():
            self.note(proof)

    def _batches(self, results: Iterator[Result]) -> Iterator[Batch]:
        for result in results:
            self.note(result)
            if result.is_refuted:
                return
            if result.tables:
                yield result.tables

    def count_up(self, results: Iterator[Result]) -> None:
        for result in results:
            if result.is_found and result.products is None and result.found_by not in self.engines:
                self.engines = ()  # Another engine has counted again from the start.
            self.note(result)
            self.count += result.count
            self.exhaustive |= result.is_refuted


def posed(table: TableLike, level: str, laws: str | Iterable[str] = ()) -> Problem:
    given, goal = as_table(table), goal_named(level)
    return problem_of(given, goal, laws_for(laws, goal, given))


def complete(
    table: TableLike,
    level: str = "groupoid",
    *,
    laws: str | Iterable[str] = (),
    limit: int | None = 20,
    count: bool = False,
    up_to_iso: bool = False,
    presolve: bool = True,
    explain: bool = True,
    each: Callable[[Table], object] | None = None,
    timeout: float | None = None,
    run: Run | None = None,
) -> Completions:
    """The first `limit` completions, or all if that is None, in the same order on every run.

    With `count` they are counted and not listed. With `each`, it is handed each one as it is found, and none is
    kept. Without `presolve`, z3 is given the whole problem. If there is none, `explain` looks for a conflict.
    """
    problem, conflict = posed(table, level, laws), None
    question = f"complete {problem.identity()} {count=} {up_to_iso=} {presolve=}"
    with Gatherer(limit, each) as found, runner_for(question, timeout, run) as runner:
        if up_to_iso:
            results = solving.classes(problem, runner, z3_alone=not presolve)
        else:
            wanted = Wanted.COUNT if count else Wanted.TABLES
            results = solving.completions(problem, runner, wanted, z3_alone=not presolve)
        if count:
            found.count_up(results)
        else:
            found.list_up(results)
        if explain and found.exhaustive and not found.count:
            conflict = conflict_of(problem)
    return Completions(
        **found.tally(),
        tables=tuple(found.items),
        given=problem.table,
        engines=found.engines,
        asked=problem.goal.noun,
        laws=tuple(law.text for law in problem.laws),
        up_to_iso=up_to_iso,
        conflict=conflict,
    )


def completions(table: TableLike, level: str = "groupoid", *, laws: str | Iterable[str] = ()) -> Iterator[Table]:
    """The tables of `complete`, one by one, each found when it is asked for."""
    results = solving.completions(posed(table, level, laws), Runner())
    return (found for result in results for found in result.tables or ())
