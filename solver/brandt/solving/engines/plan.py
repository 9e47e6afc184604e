"""The order in which the elements of a partial table are given their images in a known one.

With a·b = c and c·d = e given, choosing the images of a and b gives that of c, and choosing d's gives e's. In a
groupoid any two of an entry's three elements give the third.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from enum import IntEnum
from typing import NamedTuple

from brandt.problem import Fact, Problem
from brandt.table.codes import UNDEFINED
from brandt.tasks.clock import tick

Operation = IntEnum("Operation", "PRODUCT SOURCE TARGET INVERSE RIGHT_FACTOR LEFT_FACTOR CHOOSE", start=0)
"""The right factor of (a, c) is the b with a·b = c, and the left factor of (b, c) is the a."""


class Lookup(NamedTuple):
    operation: int
    a: int
    b: int
    result: int


class Stage(NamedTuple):
    """An element whose image is chosen; then the lookups that give new images (True) or test known ones."""

    element: int
    lookups: list[tuple[Lookup, bool]]


def plan(problem: Problem) -> list[Stage]:
    """For the elements that the entries name."""
    n = problem.n
    facts = problem.facts() + [Fact(n, u, u) for u in problem.named_units.tolist()]
    lookups = [
        Lookup(Operation.PRODUCT, line, at, value) if line < n else Lookup(Operation.SOURCE + line - n, at, at, value)
        for line, at, value in facts
    ]
    return staged(lookups, {UNDEFINED}, problem.goal.has_division)


def staged(lookups: list[Lookup], known: set[int], division: bool) -> list[Stage]:
    """Each stage chooses the element from which the most follows."""
    uses: defaultdict[int, list[Lookup]] = defaultdict(list)
    for lookup in lookups:
        for x in set(lookup[1:]):
            uses[x].append(lookup)
    mentions = Counter(x for lookup in lookups for x in lookup[1:])
    stages, unknown = [], sorted(uses.keys() - known, key=lambda x: (-mentions[x], x))
    trials: dict[int, _Trial] = {}
    while unknown:
        candidates, reached = [], set[int]()
        for x in unknown:
            if x not in reached:  # No more follows from it than from an element that gives it.
                trials[x] = trials.get(x) or _trial(x, known, uses, division)
                candidates.append(trials[x])
                reached |= trials[x].reached
        best = max(candidates, key=lambda trial: trial.promise)
        stages.append(best.stage)
        known = known | best.reached
        unknown = [x for x in unknown if x not in known]
        trials = {x: trial for x, trial in trials.items() if trial.seen.isdisjoint(best.reached)}
    return stages


def unnamed(stages: list[Stage], n: int) -> list[Stage]:
    """A stage for each element that these do not reach."""
    derived = (lookup.result for stage in stages for lookup, derives in stage.lookups if derives)
    named = {stage.element for stage in stages}.union(derived)
    return [Stage(x, []) for x in range(n) if x not in named]


class _Trial(NamedTuple):
    stage: Stage
    promise: tuple[int, int, int]
    """What the stage settles, and what it brings near. That a product is undefined says little."""
    reached: set[int]
    seen: set[int]
    """While none of these becomes known, the trial stands."""


def _trial(element: int, before: set[int], uses: Mapping[int, list[Lookup]], division: bool) -> _Trial:
    tick()
    stage, known = Stage(element, []), set(before)
    waiting: dict[Lookup, None] = {}
    """The lookups that have an element of this stage, and are not yet in it."""

    def learn(x: int, by: Lookup | None = None) -> None:
        known.add(x)
        for lookup in uses[x]:
            if not known.issuperset(lookup[1:]):
                waiting[lookup] = None
                continue
            waiting.pop(lookup, None)
            if lookup != by:  # A test comes as soon as it can, since it thins the cases out.
                stage.lookups.append((lookup, False))

    def derivations() -> Iterator[tuple[Lookup, Lookup]]:
        ways = ((lookup, way) for lookup in waiting for way in _ways(lookup, division))
        return ((lookup, way) for lookup, way in ways if way.a in known and way.b in known)

    learn(element)
    while found := next(derivations(), None):
        lookup, way = found
        stage.lookups.append((way, True))
        learn(way.result, lookup)
    settled = [lookup for lookup, _ in stage.lookups if lookup.result != UNDEFINED]
    near = sum(_is_near(lookup, known) for lookup in waiting)
    near -= sum(_is_near(lookup, before) for lookup in (*settled, *waiting))
    reached = known - before
    seen = reached.union(*(lookup[1:] for lookup in waiting))
    return _Trial(stage, (len(settled), near, len(stage.lookups)), reached, seen)


def _is_near(lookup: Lookup, known: set[int]) -> bool:
    elements = set(lookup[1:])
    return lookup.result != UNDEFINED and (len(elements) == 1 or not elements.isdisjoint(known))


def _ways(lookup: Lookup, division: bool) -> list[Lookup]:
    operation, a, b, c = lookup
    if operation == Operation.PRODUCT and c >= 0 and division:
        return [lookup, Lookup(Operation.RIGHT_FACTOR, a, c, b), Lookup(Operation.LEFT_FACTOR, b, c, a)]
    return [lookup]
