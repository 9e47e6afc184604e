"""An argument that a person can follow: deductions, cases where they stall, and a search where cases are too many."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace

import numpy as np

from brandt.explain.cases import Cases, TooLong, value_in
from brandt.explain.propagate.rules import propagate, refute_malformed
from brandt.explain.propagate.shortcuts import single_end
from brandt.explain.propagate.state import Contradiction, Deduction, Place, State
from brandt.explain.splits import alike, fact_at, open_places
from brandt.explain.step import Step, ending, entries_at, stroke, written
from brandt.explain.wording import said
from brandt.problem import Fact, Problem
from brandt.solving.choice import Choice
from brandt.solving.portfolio import Portfolio
from brandt.table import Table
from brandt.table.codes import UNKNOWN
from brandt.table.spelling import counted
from brandt.tasks.budget import budget
from brandt.tasks.clock import report

_SUPPOSITIONS = 240
"""That are tried for one argument by cases, up to `_SMALL` elements. More finds longer arguments, and takes longer."""
_SMALL = 10
"""Past this many elements a supposition takes longer, and so fewer are tried."""
_HARD_PLACES = 3
"""The argument for a whole table may try as many suppositions as this many arguments by cases."""
_MOST_CHOICES, _MOST_SEARCHES = 20, 6
"""Steps that make a free choice, and steps that rest on a search. After either, one step fills what is left."""
_WORK = 200_000_000
"""For one argument by cases, and for one look for a second completion. The suppositions run out in a tenth of this,
unless the table is large or a law is long."""


def refutation(problem: Problem, whole: Problem | None = None) -> list[str]:
    """For a problem without a completion: the sentences that show it, indented under their suppositions.

    Few entries can be harder to refute than many. If they are too hard, those of the `whole` problem are used.
    """
    steps = to_contradiction(problem)
    if steps[-1].rule == "search" and whole and whole.facts() != problem.facts():
        easier = to_contradiction(whole)
        if easier[-1].rule != "search":
            return ["a short argument needs other entries of the table as well", *map(str, easier)]
    return [*map(str, steps)]


def to_contradiction(problem: Problem) -> list[Step]:
    """For a problem without a completion."""
    opening, state = _opened(problem)
    try:
        refute_malformed(state)
        propagate(state)
    except Contradiction as contradiction:
        return opening + ending(state, 0, contradiction).steps
    with _while_short():
        return opening + Cases(_suppositions(problem.n)).refuted(state, 0).steps
    text = (
        f"no short argument was found, but a search through all the cases shows that none gives a {problem.goal.noun}"
    )
    return [Step("contradiction", "search", text, premises=tuple(map(problem.entry, problem.facts())))]


def to_completion(
    problem: Problem, completion: Table, is_unique: bool, next_only: bool = False, engines: Choice = Choice.AUTO
) -> list[Step]:
    """The steps to the completion, or only to its next cell. `is_unique` is false if that is not known."""
    opening, state = _opened(problem)
    filling = _Filling(problem, state, completion, is_unique, _HARD_PLACES * _suppositions(problem.n), engines)
    open_ = _open_cells(state)

    def enough() -> bool:
        return state.full or (next_only and _open_cells(state) < open_)

    propagate(state, enough)
    while not enough():
        report("finding the steps", open_ - _open_cells(state), open_)
        filling.advance()
        propagate(state, enough)
    cells = [place for place in state.trail if place[0] < state.n]
    if next_only:
        cells = [place for place in cells if stroke(state.trail[place]) == stroke(state.trail[cells[0]])]
    steps = written(state, 0, cells, filling.by_cases).steps
    return opening + steps if steps else []


def _opened(problem: Problem) -> tuple[list[Step], State]:
    """The state to start from. Where the entries leave room for only one unit, a first step says so."""
    state = State(problem)
    if problem.m is None and problem.lines.min() >= UNKNOWN and problem.n > 1 and (end := single_end(state)):
        text = (
            "x·y is defined only if target(x) = source(y), and has the source of x and the target of y; "
            f"so the given entries make all {end}s equal, and there is only one unit"
        )
        step = Step("deduce", "one unit", text, premises=tuple(map(problem.entry, problem.facts())))
        return [step], State(replace(problem, goal=problem.goal._replace(one_unit=True)))
    return [], state


def _open_cells(state: State) -> int:
    return int((state.product == UNKNOWN).sum())


def _suppositions(n: int) -> int:
    return _SUPPOSITIONS if n <= _SMALL else _SUPPOSITIONS * _SMALL // n


@contextmanager
def _while_short() -> Iterator[None]:
    """Leave the block if it takes too much work, or its argument grows too long."""
    with suppress(TooLong), budget(_WORK):
        yield


@dataclass
class _Filling:
    """A state on its way to a completion, and what was done each time that deduction stalled."""

    problem: Problem
    state: State
    completion: Table
    is_unique: bool
    """Is the completion known to be the only one, after the choices so far?"""
    budget: int
    engines: Choice
    by_cases: dict[Place, list[Step]] = field(default_factory=dict)
    choices: list[Place] = field(default_factory=list)
    searches: int = 0
    is_slow: bool = False
    """Has a look for a second completion run out of work?"""

    def advance(self) -> None:
        """Fill a place at which deduction has stalled, or learn that no choice is left."""
        if self.is_unique:
            self._force()
        else:
            self._choose()

    def _choose(self) -> None:
        """Make a choice that is truly free, or find that none is left. If that is too slow, follow the completion."""
        if len(self.choices) == _MOST_CHOICES:
            self._fill_the_rest("choose", "a search finds one way to fill {}")
            return
        if not self.is_slow:
            with _while_short():
                if place := self._free_place():
                    self._take(place, "choice", "there is a choice here: say that {}")
                else:
                    self.is_unique = True
                return
        self.is_slow = True
        self._take(next(open_places(self.state)), "search", "a search finds a completion in which {}, so take that")

    def _take(self, place: Place, rule: str, text: str) -> None:
        fact = self._fact(place)
        entry = self.state.problem.entry(fact)
        self._enter(fact, [Step("choose", rule, text.format(said(self.state, entry)), (entry,))], ())
        self.choices.append(fact[:2])

    def _free_place(self) -> Place | None:
        """One at which another completion, with the same choices so far, differs from ours."""
        state, completion = self.state, self.completion
        place = next(open_places(state))
        ours = value_in(completion, place)
        if any(alike(state, place, ours, value) for value in range(state.n) if value != ours):
            return place
        known = np.argwhere(state.cells[: state.UNIT] != UNKNOWN).tolist()
        facts = [Fact(line, at, int(state.cells[line, at])) for line, at in known]
        results = Portfolio(self.problem.given_only(facts), choice=self.engines)
        for other in (table for result in results for table in result.tables or ()):
            if not np.array_equal(other.product, completion.product):
                return next(
                    place for place in open_places(state) if value_in(other, place) != value_in(completion, place)
                )
        return None

    def _force(self) -> None:
        """The completion is the only one, so any other value at any place fails."""
        cases = Cases(allowed := min(self.budget, _suppositions(self.state.n)))
        try:
            with _while_short():
                place, (steps, uses) = cases.forced(self.state, self.completion)
                self._enter(self._fact(place), steps, tuple(sorted(uses)))
                return
        finally:
            self.budget -= allowed - cases.budget
        self.searches += 1
        if self.searches > _MOST_SEARCHES:
            self._fill_the_rest("cases", "a search shows that there is only one way to fill {}")
            return
        fact = self._fact(next(open_places(self.state)))
        entry, grounds = self.state.problem.entry(fact), self._grounds()
        text = f"no short argument was found here, but a search through the cases shows that {said(self.state, entry)}"
        self._enter(fact, [Step("cases", "search", text, (entry,), entries_at(self.state, grounds))], grounds)

    def _fill_the_rest(self, kind: str, text: str) -> None:
        state, grounds = self.state, self._grounds()
        facts = [self._fact((x, y)) for x, y in np.argwhere(state.product == UNKNOWN).tolist()]
        words = text.format(f"the remaining {counted(len(facts), 'cell')}")
        steps = [Step(kind, "search", words, tuple(map(state.problem.entry, facts)), entries_at(state, grounds))]
        for fact in facts:
            self._enter(fact, steps, grounds)
            steps, grounds = [], (facts[0][:2],)

    def _grounds(self) -> tuple[Place, ...]:
        """What a search starts from."""
        return (*(fact[:2] for fact in self.problem.facts()), *self.choices)

    def _fact(self, place: Place) -> Fact:
        return fact_at(self.state, place, value_in(self.completion, place))

    def _enter(self, fact: Fact, steps: list[Step], premises: tuple[Place, ...]) -> None:
        self.by_cases[fact[:2]] = steps
        self.state.enter(Deduction("cases", fact, premises))
