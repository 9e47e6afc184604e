"""Where does this table break an axiom or a law?"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from brandt.direct import failures
from brandt.direct.checker import Checker
from brandt.direct.laws import operations
from brandt.direct.structure import not_closed
from brandt.errors import InputError, note
from brandt.formats.reading import TableLike
from brandt.laws.parser import distinct_texts, read
from brandt.laws.syntax import Law
from brandt.levels import ALL_AXIOMS, GOALS, axiom_named, goal_named
from brandt.questions.check import check
from brandt.questions.check.verdict import Verdict, outcome_with_one_unit
from brandt.questions.given import in_time, known
from brandt.questions.layout import json_of
from brandt.questions.listing import Collector, Listed, Tally
from brandt.table import Table, display
from brandt.table.entries import Witness, marks_at
from brandt.tasks.interrupts import interruptible
from brandt.tasks.run import Run
from brandt.tasks.runner import runner_for


@dataclass(frozen=True, repr=False, kw_only=True)
class Witnesses(Tally, Listed[Witness]):
    """What `witnesses` found. Iterating over it gives them."""

    witnesses: tuple[Witness, ...]
    table: Table
    asked: tuple[str, ...]
    """The axioms and laws that were looked at."""
    unjudged: Mapping[str, str]
    """Those that cannot be judged, each with the failing axiom that is shown in its place."""
    level: str = "groupoid"
    remarks: tuple[str, ...] = ()
    """On laws that hold, but were not tested everywhere."""

    @property
    def _items(self) -> tuple[Witness, ...]:
        return self.witnesses

    @property
    def summary(self) -> str:
        causes = [
            f"{name if name in ALL_AXIOMS else f'`{name}`'} cannot be judged, since {cause} fails; "
            for name, cause in self.unjudged.items()
        ]
        return "".join(causes) + "; ".join([self._amount("counterexample", "counterexamples"), *self.remarks])

    def to_json(self) -> dict[str, Any]:
        unjudged = {"unjudged": list(self.unjudged)} if self.unjudged else {}
        return super().to_json() | unjudged | json_of(self, "witnesses")

    def __str__(self) -> str:
        return "\n".join([self.summary, *(f"{heading(witness, self.level)}: {witness}" for witness in self.witnesses)])

    def _repr_html_(self) -> str:
        marks = marks_at(self.table, self.witnesses[0].entries if self.witnesses else ())
        return display.paragraph(str(self)) + display.html(self.table, marks)


def heading(witness: Witness, level: str) -> str:
    """What it is a witness against, in the words of the level."""
    if witness.is_law:
        return f"`{witness.axiom}`"
    about_rows = witness.axiom == "structure" and [entry.row for entry in witness.entries] != ["product"]
    if about_rows or not goal_named(level).one_unit:
        return witness.axiom
    return outcome_with_one_unit(witness.axiom, False)


@interruptible()
def witnesses(
    table: TableLike,
    level: str = "groupoid",
    *,
    axiom: str | None = None,
    laws: str | Iterable[str] = (),
    limit: int | None = 20,
    count: bool = False,
    each: Callable[[Witness], object] | None = None,
    timeout: float | None = None,
    run: Run | None = None,
) -> Witnesses:
    """Against the axiom and the laws; if neither is named, against the level's axioms. Options as for `complete`."""
    table, timeout = in_time(table, timeout, level)
    given, goal = known(table), goal_named(level)
    parsed = [read(text, given.elements).law for text in distinct_texts(laws)]
    named = [] if axiom is None else [axiom_named(axiom)]
    if named == ["division"] and "division" not in goal.axioms:
        goal = GOALS["quasigroup"]  # `check` judges it only at a level that has it.
    axioms, texts = list(named if named or parsed else goal.axioms), tuple(law.text for law in parsed)
    verdict, unjudged = None, dict[str, str]()
    with Collector(limit, each) as found, runner_for("witnesses", timeout, run):
        verdict = check(given, goal.noun, laws=texts)
        for said in verdict.notes:
            note(said)
        checker = Checker(given)
        failing = _failing_axioms(checker, verdict)
        unjudged = _in_the_way(verdict, named, failing)
        axioms += unjudged.values()
        faults = [failing[name] for name in failing if name in axioms]
        faults += [_broken(checker, law) for law in parsed if verdict.laws[law.text].holds is False]
        if count:
            found.add_up(fault.how_many() for fault in faults)
        else:
            found.gather(witness for fault in faults for witness in fault.witnesses())
    laws_judged = {} if verdict is None else verdict.laws
    tally: dict[str, Any] = found.tally() | found.by_numpy()
    tally |= {"engines": verdict.engines, "notes": verdict.notes} if verdict is not None else {}
    return Witnesses(
        **tally,
        witnesses=tuple(found.items),
        table=given,
        asked=(*dict.fromkeys(axioms), *texts),
        unjudged=unjudged,
        level=goal.noun,
        remarks=tuple(
            f"`{law}` holds: {each.message}" for law, each in laws_judged.items() if each.holds and each.message
        ),
    )


class _Fault(NamedTuple):
    """An axiom or a law that fails. Its witnesses are quicker to count than to list."""

    witnesses: Callable[[], Iterator[Witness]]
    how_many: Callable[[], int]


def _failing_axioms(checker: Checker, verdict: Verdict) -> dict[str, _Fault]:
    failing = {
        axiom: _Fault(partial(checker.witnesses, axiom), partial(checker.count, axiom))
        for axiom, judged in verdict.axioms.items()
        if judged.holds is False
    }
    if GOALS[verdict.asked].one_unit and (gaps := int((checker.given.product < 0).sum())):
        failing.pop("structure", None)
        return {"structure": _Fault(partial(not_closed, checker.given), lambda: gaps)} | failing
    return failing


def _broken(checker: Checker, law: Law) -> _Fault:
    tables = operations(checker, law)
    assert tables
    return _Fault(partial(failures.witnesses, checker.table, law, tables), partial(failures.count, law, tables))


def _in_the_way(verdict: Verdict, axioms: list[str], failing: Container[str]) -> dict[str, str]:
    """For what cannot be judged, "none" would claim that it holds. So the axiom in its way fails in its place."""
    cause = next((axiom for axiom in ("structure", "identity") if axiom in failing), None)
    causes = {}
    for name, judged in [*((axiom, verdict.axioms[axiom]) for axiom in axioms), *verdict.laws.items()]:
        if judged.holds is None:
            if cause is None:
                raise InputError(f"`{name}` cannot be judged: {judged.message}")
            causes[name] = cause
    return causes
