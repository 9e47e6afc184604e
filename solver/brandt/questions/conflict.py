"""Why is there no completion?"""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from brandt.errors import Stopped, option
from brandt.problem import Problem
from brandt.questions.listing import under_laws
from brandt.solving.choice import Choice
from brandt.table import display, gaps
from brandt.table.codes import STRAY, UNKNOWN
from brandt.table.entries import Entry
from brandt.table.spelling import listed, shown
from brandt.tasks.budget import budget
from brandt.tasks.clock import limited

_SHRINKING_WORK = 1_000_000_000
"""Unless the user has set a time limit."""


@dataclass(frozen=True)
class Conflict:
    """Given entries that cannot stand together. The units and the number of elements are taken as they are."""

    entries: tuple[Entry, ...]
    minimal: bool
    """Is it proved that any one entry fewer can stand?"""
    axioms: tuple[str, ...]
    """The axioms and laws that they break together."""
    argument: tuple[str, ...] = ()
    """The deductions and cases that lead to the contradiction."""
    premise: str = ""
    """What the units, which are taken as they are, add to the entries."""
    hints: tuple[str, ...] = ()
    """What may have been meant, where the table seems not to say it."""
    sought: str = "completion"
    """What the entries rule out, in words: "group"."""
    laws: tuple[str, ...] = ()
    """Those of `axioms` that are laws."""

    def to_json(self) -> dict[str, Any]:
        return {
            "conflict": [entry.to_json() for entry in self.entries],
            "conflict_minimal": self.minimal,
            "conflict_axioms": list(self.axioms),
            "conflict_laws": list(self.laws),
            "conflict_argument": list(self.argument),
            "hints": list(self.hints),
        }

    @property
    def summary(self) -> str:
        given = f", given that {self.premise}" if self.premise else ""
        if not self.entries:
            return f"whatever the entries, there is no {self.sought} on these elements{given}"
        if len(self.entries) == 1:
            words, needed = f"this entry already rules out a {self.sought}{given}", ""
        else:
            words, needed = (
                f"these {len(self.entries)} entries already rule out a {self.sought}{given}",
                ", and each is needed",
            )
        return words + (needed if self.minimal else "; shrinking was cut short, so fewer may do")

    def __str__(self) -> str:
        entries = f": {listed([*map(str, self.entries)], 30)}" if self.entries else ""
        argument = [f"{number:>3}. {line}" for number, line in enumerate(self.argument, 1)]
        return "\n".join([self.summary + entries, *(["because", *argument] if argument else []), *self.hints])

    def _repr_html_(self) -> str:
        return display.paragraph(str(self))


def conflict_of(problem: Problem, choice: Choice, argued: bool = True) -> Conflict:
    """For a problem without a completion. When time or work runs out, the conflict is the smallest that was reached."""
    from brandt.solving.conflicts import broken_axioms, smaller_conflicts

    facts, minimal = problem.facts(), False
    axioms, laws, argument = problem.goal.axioms, problem.laws, list[str]()
    with suppress(Stopped), budget(inf if limited() else _SHRINKING_WORK):
        for smaller in smaller_conflicts(problem, choice):
            facts = smaller
        minimal = True
        axioms, laws = broken_axioms(problem.given_only(facts), choice)
    if argued:
        from brandt.explain.argument import refutation

        with suppress(Stopped):
            argument = refutation(problem.given_only(facts), problem)
    texts = tuple(law.text for law in laws)
    marks = gaps.hints(problem.table, is_total=problem.goal.one_unit, is_latin=problem.goal.has_division)
    return Conflict(
        tuple(map(problem.entry, facts)),
        minimal,
        (*axioms, *texts),
        tuple(argument),
        _premise(problem),
        (*_strays(problem), *marks, *_missing_arrow(problem)),
        problem.goal.noun + under_laws(texts),
        texts,
    )


def _premise(problem: Problem) -> str:
    units = problem.table.units
    if units is None:
        return ""
    names, unit = listed([*map(problem.table.text, units)]), "identity" if problem.goal.has_identities else "unit"
    stated = f"the {unit} is {names}" if len(units) == 1 else f"the units are {names}"
    if UNKNOWN in units:
        stated = f"the number of units is {len(units)}"
    return f"a {problem.goal.noun} has one unit and {stated}" if problem.too_many_units else stated


def _strays(problem: Problem) -> Iterator[str]:
    """People mark their gaps in many ways: x1, x2, *, -1."""
    lines = problem.lines
    strays = [problem.table.text(code) for code in dict.fromkeys(lines[lines <= STRAY].tolist())]
    if strays:
        flags = " ".join(f"--unknown{'=' if text.startswith('-') else ' '}{shlex.quote(text)}" for text in strays[:50])
        names = listed([*map(shown, strays)], 50)
        what = "is no element; if it marks a gap" if len(strays) == 1 else "are no elements; if they mark gaps"
        yield f"{names} {what}, {option(f'read the table with unknown={strays[:50]!r}', f'add {flags}')}"


def _missing_arrow(problem: Problem) -> Iterator[str]:
    """A list of arrows may be meant to generate more."""
    source, target = problem.lines[problem.n : problem.n + 2]
    if min(source.min(), target.min()) < 0:
        return
    has_arrow = np.zeros((problem.n, problem.n), bool)
    has_arrow[source, target] = True
    homeless = (target[:, None] == source) & ~has_arrow[source[:, None], target] & (problem.table.product == UNKNOWN)
    for x, y in np.argwhere(homeless)[:1].tolist():
        composite = Entry("product", (problem.table.text(x), problem.table.text(y)), None).place
        yield (
            f"the composite {composite} has no arrow to be, and completing adds none; "
            f"{option('`make`', '`brandt make FILE`')} adds those that the arrows generate"
        )
