"""Arguments by cases, as short as a look ahead can make them, and given up if they grow too long to read or to find."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from brandt.direct.checker import Checker
from brandt.direct.laws import obeys
from brandt.explain.propagate.rules import propagate
from brandt.explain.propagate.state import Contradiction, Deduction, Place, State
from brandt.explain.splits import IDENTITY, alike, at_a_glance, exchange, fact_at, open_places, subject
from brandt.explain.step import Argued, Step, ending, entries_at, written
from brandt.explain.wording import CONTRADICTION, any_of, denied, said
from brandt.problem import Fact
from brandt.table import Table
from brandt.table.codes import UNKNOWN
from brandt.table.spelling import listed

_MOST_STEPS = 100
"""Lines in one argument by cases. A longer one would not be read."""
_DEEPEST = 4
"""Suppositions inside one another."""
_LOOK_AHEAD = 5
"""Places whose cases are tried before one is chosen. More gives shorter arguments, and uses up the budget sooner."""
_MOST_TWINS = 8
"""Like cases that are named one by one."""


class TooLong(Exception):
    """No argument was found that is short enough, within the budget."""


class _Case(NamedTuple):
    value: int
    state: State
    """With the supposition, and all that follows from it."""
    contradiction: Contradiction | None
    twins: list[int]
    """The values that are like this one."""


class _Split(NamedTuple):
    place: Place
    glance: Argued
    cases: list[_Case]


@dataclass
class Cases:
    """Works on states that are propagated."""

    budget: int
    """Suppositions that may still be tried."""

    def refuted(self, state: State, since: int, depth: int = 0) -> Argued:
        """For a state without a completion: the steps after its first `since` deductions. Raises TooLong."""
        split = self._best_split(state, None, depth)
        inner, uses = _full_but_wrong(state) if split is None else self._every_case(state, split, depth)
        steps, uses = written(state, since, uses, {})
        if len(steps) + len(inner) > _MOST_STEPS:
            raise TooLong
        return Argued(steps + inner, uses)

    def forced(self, state: State, completion: Table) -> tuple[Place, Argued]:
        """For a state with one completion: an open place, and the steps to its value. Raises TooLong."""
        split = self._best_split(state, completion, 0)
        assert split
        steps, uses = self._ruled_out(state, split, 0)
        fact = fact_at(state, split.place, value_in(completion, split.place))
        return split.place, Argued([*steps, _only_one_left(state, fact, uses)], uses)

    def _best_split(self, state: State, completion: Table | None, depth: int) -> _Split | None:
        """The one with the fewest cases that propagation does not refute. The completion's own case is left out."""
        best, fewest = None, state.n + 2 if depth < _DEEPEST - 1 else 1
        places = list(islice(open_places(state), _LOOK_AHEAD))
        for place in places:
            glance, values = at_a_glance(state, place)
            if completion is not None:
                values.remove(value_in(completion, place))
            cases, open_ = list[_Case](), 0
            for value in values:
                if twin := next((case for case in cases if alike(state, place, case.value, value)), None):
                    twin.twins.append(value)
                    continue
                cases.append(self._supposed(state, place, value))
                open_ = sum(case.contradiction is None for case in cases)
                if open_ >= fewest:
                    break
            else:
                best, fewest = _Split(place, glance, cases), open_
                if not fewest:
                    break
        if places and not best:
            raise TooLong
        return best

    def _supposed(self, state: State, place: Place, value: int) -> _Case:
        if self.budget <= 0:
            raise TooLong
        self.budget -= 1
        case = state.copy()
        case.enter(Deduction("suppose", fact_at(state, place, value), ()))
        try:
            propagate(case)
        except Contradiction as contradiction:
            return _Case(value, case, contradiction, [])
        return _Case(value, case, None, [])

    def _every_case(self, state: State, split: _Split, depth: int) -> Argued:
        """A long case comes last if it can. Being then the only one left, it needs no supposition."""
        long = [case for case in split.cases if not case.twins and (len(split.cases) == 1 or not case.contradiction)]
        others = [case for case in split.cases if not (long and case is long[-1])]
        steps, uses = self._ruled_out(state, split._replace(cases=others), depth)
        if steps and (steps[-1].kind, steps[-1].depth) == ("contradiction", 0):
            return Argued(steps, uses)
        if not long:
            what = subject(state, split.place)
            text = "no element can be the identity" if what == IDENTITY else f"no value is left for {what}"
            end = Step("contradiction", "cases", text + CONTRADICTION, premises=entries_at(state, sorted(uses)))
            return Argued([*steps, end], uses)
        fact = fact_at(state, split.place, long[-1].value)
        inner, inputs = self._against(state, long[-1], depth)
        if fact[:2] not in inputs:
            return Argued(inner, inputs)
        return Argued([*steps, _only_one_left(state, fact, uses), *inner], uses | inputs - {fact[:2]})

    def _against(self, state: State, case: _Case, depth: int) -> Argued:
        """The steps after the supposition."""
        since = len(state.trail) + 1
        if case.contradiction:
            return ending(case.state, since, case.contradiction)
        return self.refuted(case.state, since, depth)

    def _ruled_out(self, state: State, split: _Split, depth: int) -> Argued:
        """The steps against each case. If a refutation does not use its supposition, it alone is returned."""
        steps, uses = split.glance
        for case in split.cases:
            fact = fact_at(state, split.place, case.value)
            inner, inputs = self._against(state, case, depth + 1)
            if fact[:2] not in inputs:
                return Argued(inner, inputs)
            inputs.remove(fact[:2])
            entry = state.problem.entry(fact)
            if len(inner) == 1:
                text = f"{denied(state, entry)}; otherwise, {inner[0].text.removesuffix(CONTRADICTION)}"
                steps.append(Step("exclude", inner[0].rule, text, (entry,), entries_at(state, sorted(inputs))))
            else:
                steps.append(Step("suppose", "case", f"suppose that {said(state, entry)}:", (entry,)))
                steps += [replace(step, depth=step.depth + 1) for step in inner]
            uses |= inputs
            if case.twins:
                step, mirrored = _in_the_same_way(state, split.place, case.value, case.twins, inputs)
                steps.append(step)
                uses |= mirrored
            if len(steps) > _MOST_STEPS:
                raise TooLong
        return Argued(steps, uses)


def value_in(completion: Table, place: Place) -> int:
    line, at = place
    if line < completion.n:
        return int(completion.product[place])
    ends = completion.source if line == completion.n else completion.target
    assert ends is not None
    return int(ends[at])


def _only_one_left(state: State, fact: Fact, uses: set[Place]) -> Step:
    entry = state.problem.entry(fact)
    text = f"only one possibility is left: {said(state, entry)}"
    return Step("cases", "cases", text, (entry,), entries_at(state, sorted(uses)))


def _in_the_same_way(
    state: State, place: Place, value: int, twins: list[int], uses: set[Place]
) -> tuple[Step, set[Place]]:
    """The step that carries the refutation of one value over to its twins, and the places that it uses."""
    mirrored = set()
    for twin in twins:
        moved = exchange(state, value, twin).tolist()
        mirrored |= {(moved[line], moved[at]) for line, at in uses}
    table = state.problem.table
    name, names = table.text(value), [table.text(twin) for twin in twins]
    others = any_of(names) if len(names) <= _MOST_TWINS else f"any of {listed(names)}"
    exchanged = names[0] if len(names) == 1 else "each of these"
    text = f"{subject(state, place)} is not {others} either, by the same argument with {name} and {exchanged} exchanged"
    excluded = tuple(state.problem.entry(fact_at(state, place, twin)) for twin in twins)
    return Step("exclude", "symmetry", text, excluded, entries_at(state, sorted(mirrored))), mirrored


def _full_but_wrong(state: State) -> Argued:
    source, target = state.line(state.SOURCE), state.line(state.TARGET)
    checker = Checker(replace(state.problem.table, product=state.product, source=source, target=target))
    witnesses = (checker.witness(axiom) for axiom in state.problem.goal.axioms)
    fault = next((witness.message for witness in witnesses if witness), None)
    if fault is None and checker.rows:
        broken = [law for law in state.problem.laws if not obeys(checker.table, (law,))]
        fault = f"it breaks the law `{broken[0].text}`" if broken else None
    if fault is None:
        raise TooLong
    unsaid = (state.SOURCE, state.TARGET) if state.problem.m == 1 else (state.UNIT,)
    uses = {(line, at) for line, at in np.argwhere(state.cells != UNKNOWN).tolist() if line not in unsaid}
    text = f"the table is now full, but {fault}{CONTRADICTION}"
    return Argued([Step("contradiction", "cases", text, premises=entries_at(state, sorted(uses)))], uses)
