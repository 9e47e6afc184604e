"""What `check` found, and its words at the level that was asked."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from brandt.direct.structure import not_closed
from brandt.levels import GOALS, LEVELS, Goal, explained, noun_for
from brandt.questions.layout import json_of
from brandt.table import Table, display
from brandt.table.entries import Entry, Witness, marks_at
from brandt.table.spelling import counted
from brandt.version import __version__

_WORDS = {True: "holds", False: "fails", None: "not judged"}
_WITH_ONE_UNIT = {
    "structure": {True: "closed", False: "not closed"},
    "associativity": {True: "associative", False: "not associative"},
    "identity": {True: "has an identity", False: "identity fails"},
    "inverse": {True: "has inverses", False: "inverses fail"},
    "division": {True: "a Latin square", False: "not a Latin square"},
}
_LAW_WITH_ONE_UNIT = {True: "obeys `{}`", False: "breaks `{}`", None: "`{}` is not judged"}


@dataclass(frozen=True)
class Judgement:
    """One axiom or law. `holds` is None if it cannot be judged, and then `message` says why."""

    holds: bool | None
    witness: Witness | None = None
    message: str | None = None
    vacuous: bool = False
    """The law holds only because no assignment has its terms defined and its premises true."""
    skipped: int = 0
    """The law holds, but was not tested on this many assignments, for want of an inverse."""

    def to_json(self) -> dict[str, Any]:
        witness = list(self.witness.elements) if self.witness else None
        gaps = {key: value for key, value in (("vacuous", self.vacuous), ("skipped", self.skipped)) if value}
        return {"holds": self.holds, "witness": witness, "message": self.message} | gaps


class Finding(NamedTuple):
    """A line of the report: "associativity", "fails", and why. With one unit: "", "not associative", and why."""

    name: str
    is_law: bool
    holds: bool | None
    subject: str
    outcome: str
    detail: str
    entries: tuple[Entry, ...]

    @property
    def ending(self) -> str:
        """The detail as it follows the outcome: "fails with x = a: …" needs no second colon."""
        joint = " " if self.is_law and self.detail.startswith(("with ", "vacuously")) else ": "
        return joint + self.detail if self.detail else ""

    def __str__(self) -> str:
        return f"{self.subject} {self.outcome}".strip() + self.ending


def outcome_with_one_unit(axiom: str, holds: bool) -> str:
    return _WITH_ONE_UNIT[axiom][holds]


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `check` found. It is true if the table reaches the level that was asked for and obeys the laws."""

    holds: bool
    asked: str
    level: str
    """How far it gets among none, structure, semigroupoid, monoidoid and groupoid."""
    type: tuple[int, int | None]
    """The numbers of elements and of units."""
    axioms: Mapping[str, Judgement]
    """The four of a groupoid, and `division` if the level that was asked for has it."""
    laws: Mapping[str, Judgement]
    engines: tuple[str, ...]
    hints: tuple[str, ...]
    notes: tuple[str, ...]
    """What z3 left to numpy, and what may be misread."""
    table: Table
    """With the units and rows that were found."""
    levels: tuple[str, ...] = ()
    """Every level that it reaches, in the order of the table of levels."""
    version: str = __version__

    def __bool__(self) -> bool:
        return self.holds

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The axioms and the laws, as people are told them."""
        goal = GOALS[self.asked]
        if goal.one_unit:
            axioms = list(self._with_one_unit(goal))
            laws = [_finding(law, j, "", _LAW_WITH_ONE_UNIT[j.holds].format(law)) for law, j in self.laws.items()]
        else:
            axioms = [_finding(axiom, j, axiom, _WORDS[j.holds]) for axiom, j in self.axioms.items()]
            laws = [_finding(law, j, f"`{law}`", _WORDS[j.holds]) for law, j in self.laws.items()]
        return (*axioms, *(law._replace(is_law=True) for law in laws))

    def _with_one_unit(self, goal: Goal) -> Iterator[Finding]:
        if self.type[1] != 1 or not self.axioms["structure"].holds:
            gap = next(not_closed(self.table), None)
            judged = Judgement(False, gap, gap.message) if gap else self.axioms["structure"]
            yield _finding("structure", judged, "", "not closed" if gap else "the rows that are given do not fit")
            return
        for axiom in goal.axioms:
            if (judged := self.axioms[axiom]).holds is not None:
                yield self._sharpened(_finding(axiom, judged, "", outcome_with_one_unit(axiom, judged.holds)))

    def _sharpened(self, finding: Finding) -> Finding:
        """Name the identity, and do not say twice what fails."""
        witness = self.axioms[finding.name].witness
        if finding.name == "identity" and finding.holds and self.table.units is not None:
            return finding._replace(detail=self.table.text(self.table.units[0]))
        if witness is None:
            return finding
        lacking = f"{witness.elements[0]} has no inverse"
        for outcome, opening in (("no identity", "no element is an identity; "), (lacking, f"{lacking}: ")):
            if finding.detail.startswith(opening):
                return finding._replace(outcome=outcome, detail=finding.detail.removeprefix(opening))
        return finding

    @property
    def offending(self) -> tuple[Entry, ...]:
        """The entries in the first witness against what was asked."""
        asked = (each for each in self.findings if each.is_law or each.name in GOALS[self.asked].axioms)
        return next((each.entries for each in asked if each.holds is False), ())

    @property
    def reported(self) -> Table:
        """The table for the report. Whoever asks for one unit is not shown the rows that several would have."""
        if GOALS[self.asked].one_unit and self.type[1] not in (1, None):
            return replace(self.table, units=None, source=None, target=None, inverse=None)
        return self.table

    @property
    def summary(self) -> str:
        """The verdict in a few words: "a groupoid of type (9;3)"."""
        goal, (n, m) = GOALS[self.asked], self.type
        special = next((noun for noun in self.levels if GOALS[noun].one_unit), None)
        if goal.noun not in self.levels:
            if special not in (None, "magma"):
                return f"not a {goal.noun}, but a {special} of order {n}"
            if self.level in LEVELS[2:]:
                return f"not a {goal.noun}, but a {explained(self.level)} of type ({n};{m})"
            failing = next(name for name, judged in self.axioms.items() if not judged.holds)
            return f"not a {goal.noun}" if goal.one_unit else f"not a {goal.noun}: {failing} fails"
        if goal.one_unit:
            found = f"a {goal.noun} of order {n}" + ("" if special == goal.noun else f", and even a {special}")
        else:
            noun = goal.noun if GOALS[self.level].axioms == goal.axioms else explained(self.level)
            found = f"a {noun} of type ({n};{m})" + (f", that is, a {noun_for(self.level, m)}" if m == 1 else "")
        if broken := [f"`{law}`" for law, judged in self.laws.items() if judged.holds is False]:
            return f"{found}, but it breaks {broken[0] if len(broken) == 1 else counted(len(broken), 'law')}"
        return found if self.holds else f"{found}, but a law cannot be judged"

    def to_json(self) -> dict[str, Any]:
        return json_of(
            self, "holds", "level", "levels", "type", "engines", "hints", "notes", "axioms", "laws", "version"
        )

    def __str__(self) -> str:
        lines = [str(each) for each in self.findings if each.holds is False or (each.is_law and each.detail)]
        return "\n".join([self.summary, *lines, *self.hints, *self.notes])

    def __repr__(self) -> str:
        return f"<Verdict: {self.summary}>"

    def _repr_html_(self) -> str:
        return display.paragraph(str(self)) + display.html(self.reported, marks_at(self.table, self.offending))


def _finding(name: str, judged: Judgement, subject: str, outcome: str) -> Finding:
    entries = judged.witness.entries if judged.witness else ()
    return Finding(name, False, judged.holds, subject, outcome, judged.message or "", entries)
