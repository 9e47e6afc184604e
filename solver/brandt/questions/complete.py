"""How can the blanks be filled?"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from brandt.errors import InputError, note, noting, option
from brandt.formats.files import PathLike
from brandt.formats.reading import TableLike
from brandt.laws.binding import laws_for, skipping
from brandt.levels import goal_named
from brandt.problem import Problem, problem_of
from brandt.questions.conflict import Conflict, conflict_of
from brandt.questions.given import in_time, meant
from brandt.questions.listing import Collector, Tables, uncertified, under_laws
from brandt.questions.vouching import Vouching
from brandt.solving import completions as solving
from brandt.solving.choice import Choice, chosen
from brandt.solving.engine import Result, Wanted, tables_of
from brandt.table import Table, display, gaps
from brandt.table.batch import Batch
from brandt.table.codes import Bools
from brandt.table.entries import marks_at, marks_filled
from brandt.tasks.interrupts import interruptible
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
        return super().__str__() + (f"\n{self.conflict}" if self.conflict else "")

    def _marks(self, table: Table) -> Bools:
        return marks_filled(self.given, table)

    def _repr_html_(self) -> str:
        if self.conflict:
            return super()._repr_html_() + display.html(self.given, marks_at(self.given, self.conflict.entries))
        return super()._repr_html_()


class Gatherer(Collector[Table]):
    """Collects from the results of a search, and has them vouched for."""

    def __init__(
        self, vouching: Vouching, limit: int | None = None, each: Callable[[Table], object] | None = None
    ) -> None:
        super().__init__(limit, each, vouching.watch)
        self.vouching = vouching

    def list_up(self, results: Iterator[Result]) -> None:
        self.gather_batches(self._batches(results))
        self.vouching.confirm()
        if self.exhaustive:
            self._note_second_proof(results)

    def _batches(self, results: Iterator[Result]) -> Iterator[Batch]:
        for result in results:
            if self.count != self.limit or result.is_refuted:  # A table past the limit is no part of the answer.
                self.vouching.note(result)
            if result.is_refuted:
                return
            if result.tables:
                yield result.tables

    def count_up(self, results: Iterator[Result]) -> None:
        for result in results:
            self.vouching.note(result)
            self.count += result.count
            if result.is_refuted:
                self._note_second_proof(results)

    def _note_second_proof(self, results: Iterator[Result]) -> None:
        """Only a proof that the user insists on can be stopped here. Without it the answer is not whole."""
        self.exhaustive = False
        for proof in results:
            self.vouching.note(proof)
        self.exhaustive = True

    def fields(self, claim: str | None = "there are no others") -> dict[str, Any]:
        """Those of a `Tally`. The `claim` is made if the search is exhaustive, and has found something."""
        claim = claim if self.count else "there is none"
        return self.tally() | self.vouching.fields(self.exhaustive, claim if self.exhaustive else None)


def posed(table: TableLike, level: str, laws: str | Iterable[str] = ()) -> Problem:
    written, goal = meant(table, level), goal_named(level)
    given = gaps.opened(written, is_total=goal.one_unit)
    if given is not written:
        note(gaps.opened_note(written, goal.noun))
    return problem_of(given, goal, laws_for(laws, goal, given))


def asked(table: TableLike, level: str, laws: str | Iterable[str], engine: str) -> tuple[Problem, Vouching]:
    with noting() as notes:
        problem = posed(table, level, laws)
        return problem, Vouching(problem, chosen(engine), notes)


@interruptible()
def complete(
    table: TableLike,
    level: str = "groupoid",
    *,
    laws: str | Iterable[str] = (),
    limit: int | None = 20,
    count: bool = False,
    up_to_iso: bool = False,
    engine: str = "auto",
    presolve: bool = True,
    explain: bool = True,
    certificate: PathLike | None = None,
    each: Callable[[Table], object] | None = None,
    timeout: float | None = None,
    run: Run | None = None,
) -> Completions:
    """The first `limit` completions, or all if that is None, in the same order on every run.

    With `count` they are counted and not listed. With `each`, it is handed each one as it is found, and none is
    kept. If there is none, `explain` looks for a conflict.

    The `engine` is "auto"; "z3", which then does all the search; "both", with which z3 has no budget for vouching; or
    "kernel", without z3. `presolve=False` is another name for `engine="z3"`.

    A `certificate` is a file for `verify`. It holds all the completions, whatever the limit, and a proof that there are
    no others. If none can be made, the answer says why in `uncertified`.
    """
    table, timeout = in_time(table, timeout, level)
    problem, vouching = asked(table, level, laws, engine_named(engine, presolve))
    choice, conflict, certified = vouching.choice, None, dict[str, Any]()
    if certificate is not None:
        from brandt.questions import certify

        if up_to_iso:
            raise InputError(f"a certificate lists every completion; leave out {option('up_to_iso', '--up-to-iso')}")
        certify.prepare(certificate, problem.table)
    question = f"complete {problem.identity()} {count=} {up_to_iso=} presolve={presolve and engine != Choice.Z3}"
    with Gatherer(vouching, limit, each) as found, runner_for(question, timeout, run) as runner:
        if up_to_iso:
            results = solving.classes(problem, runner, choice)
        else:
            results = solving.completions(problem, runner, Wanted.COUNT if count else Wanted.TABLES, choice)
        if count:
            found.count_up(results)
        else:
            found.list_up(results)
        if certificate is not None:
            known = vouching.shown if found.exhaustive and found.count == len(vouching.shown or ()) else None
            certified = certify.written(certificate, partial(certify.of_completions, problem, known))
        if explain and found.exhaustive and not found.count:
            conflict = conflict_of(problem, choice)
    return Completions(
        **found.fields("the count is exact" if count else "there are no others"),
        **(certified or uncertified(certificate, found.stopped)),
        tables=tuple(found.items),
        given=problem.table,
        asked=problem.goal.noun,
        laws=tuple(law.text for law in problem.laws),
        up_to_iso=up_to_iso,
        conflict=conflict,
    )


def engine_named(engine: str, presolve: bool) -> str:
    if not presolve and engine not in (Choice.AUTO, Choice.Z3):
        other_name = option('presolve=False means engine="z3"', "--no-presolve means --engine z3")
        raise InputError(f"{other_name}; choose one engine")
    return engine if presolve else Choice.Z3


def completions(
    table: TableLike, level: str = "groupoid", *, laws: str | Iterable[str] = (), engine: str = "auto"
) -> Iterator[Table]:
    """The tables of `complete`, one by one, each found when it is asked for."""
    problem, vouching = asked(table, level, laws, engine)
    if caveat := skipping(problem.laws, problem.goal.axioms):
        note(caveat)
    return _watched(solving.completions(problem, Runner(), choice=vouching.choice), vouching)


def _watched(results: Iterator[Result], vouching: Vouching) -> Iterator[Table]:
    tables = tables_of(results)
    while True:
        with interruptible():
            table = next(tables, None)
            if table is None:
                vouching.confirm()
                return
            vouching.watch([table])
        yield table
