"""The lines of an argument, and how the deductions that propagation made become such lines."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from brandt.explain.propagate.rules import FACES
from brandt.explain.propagate.state import Contradiction, Deduction, Place, State, clashing
from brandt.explain.wording import CONTRADICTION, entry_at, sentence
from brandt.table.entries import Entry
from brandt.tasks.clock import tick


@dataclass(frozen=True)
class Step:
    """One line of an argument. `depth` counts the suppositions in force.

    `kind` is "deduce" (the entries follow from the premises), "exclude" (each of the entries is against them),
    "suppose", "contradiction" (the premises cannot stand together), "cases" (the entries are the one case left), or
    "choose" (other values lead to completions too, or may, if `rule` is "search"). Under that rule a search
    stands in for an argument.
    """

    kind: str
    rule: str
    text: str
    entries: tuple[Entry, ...] = ()
    premises: tuple[Entry, ...] = ()
    depth: int = 0

    def __str__(self) -> str:
        return "  " * self.depth + self.text

    def to_json(self) -> dict[str, Any]:
        entries, premises = ([entry.to_json() for entry in some] for some in (self.entries, self.premises))
        return {
            "kind": self.kind,
            "rule": self.rule,
            "text": self.text,
            "entries": entries,
            "premises": premises,
            "depth": self.depth,
        }


class Argued(NamedTuple):
    """Part of an argument, and the places that were known before it and that it uses."""

    steps: list[Step]
    uses: set[Place]


def entries_at(state: State, places: Iterable[Place]) -> tuple[Entry, ...]:
    return tuple(entry_at(state, place) for place in places)


def stroke(deduction: Deduction) -> object:
    """What deductions have in common that a person makes at one stroke: the identity's row and column, say."""
    at_once = deduction.rule in ("identity", "own end", "apart", "tied apart")
    return (deduction.rule, deduction.premises[0]) if at_once else deduction


def written(state: State, since: int, wanted: Iterable[Place], by_cases: Mapping[Place, list[Step]]) -> Argued:
    """Those deductions after the first `since` that the wanted places need. `by_cases` has the steps of some."""
    recent = list(state.trail)[since:]
    needed = set(wanted)
    for place in reversed(recent):
        if place in needed:
            needed.update(state.trail[place].premises)
    steps: list[Step] = []
    for group in _strokes(state.trail[place] for place in recent if place in needed):
        tick()
        places = [deduction.fact[:2] for deduction in group if deduction.fact]
        if places[0] in by_cases:
            steps += by_cases[places[0]]
        else:
            premises = entries_at(state, dict.fromkeys(place for deduction in group for place in deduction.premises))
            steps.append(Step("deduce", _named(group[0]), sentence(state, group), entries_at(state, places), premises))
    return Argued(steps, needed - set(recent))


def _strokes(deductions: Iterable[Deduction]) -> list[list[Deduction]]:
    """A deduction joins an earlier one of its stroke if its premises were known by then."""
    groups: list[list[Deduction]] = []
    last_of_stroke: dict[object, int] = {}
    group_of_place: dict[Place, int] = {}
    for deduction in deductions:
        assert deduction.fact
        k = last_of_stroke.get(stroke(deduction), -1)
        if k <= max((group_of_place.get(place, -1) for place in deduction.premises), default=-1):
            k = last_of_stroke[stroke(deduction)] = len(groups)
            groups.append([])
        groups[k].append(deduction)
        group_of_place[deduction.fact[:2]] = k
    return groups


def ending(state: State, since: int, contradiction: Contradiction) -> Argued:
    """The deductions after the first `since` that lead to the contradiction, and then that."""
    deduction = contradiction.deduction
    places = dict.fromkeys(clashing(deduction))
    steps, uses = written(state, since, places, {})
    text = sentence(state, [deduction]) + CONTRADICTION
    return Argued([*steps, Step("contradiction", _named(deduction), text, premises=entries_at(state, places))], uses)


def _named(deduction: Deduction) -> str:
    return "associativity" if deduction.rule in FACES else deduction.rule.partition(":")[0]
