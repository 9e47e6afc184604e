"""The order in which the elements of a partial table are given their images in a known one.

With a·b = c and c·d = e given, choosing the images of a and b gives that of c, and choosing d's gives e's. In a
groupoid any two of an entry's three elements give the third.
"""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from brandt.arrays import merged
from brandt.problem import Fact, Problem
from brandt.table.codes import UNDEFINED, Ints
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


class _Trial(NamedTuple):
    stage: Stage
    known: set[int]
    left: list[Lookup]


def plan(problem: Problem) -> list[Stage]:
    """For the elements that the entries name. Each stage chooses the element from which the most follows."""
    n = problem.n
    facts = problem.facts() + [Fact(n, u, u) for u in problem.named_units.tolist()]
    left = [
        Lookup(Operation.PRODUCT, line, at, value) if line < n else Lookup(Operation.SOURCE + line - n, at, at, value)
        for line, at, value in facts
    ]
    stages, known = [], {UNDEFINED}
    while left:
        tick()
        mentions = np.bincount([x for lookup in left for x in lookup[1:] if x not in known])
        trials = [_trial(x, known, left, problem.goal.has_division) for x in np.flatnonzero(mentions).tolist()]
        stage, known, left = max(trials, key=lambda trial: (*_promise(trial), int(mentions[trial.stage.element])))
        stages.append(stage)
    return stages


def unnamed(stages: list[Stage], n: int) -> list[Stage]:
    """A stage for each element that these do not reach."""
    derived = (lookup.result for stage in stages for lookup, derives in stage.lookups if derives)
    named = {stage.element for stage in stages}.union(derived)
    return [Stage(x, []) for x in range(n) if x not in named]


def _trial(element: int, known: set[int], left: list[Lookup], division: bool) -> _Trial:
    stage, known = Stage(element, []), known | {element}
    while True:
        # Tests first: they thin the cases out.
        stage.lookups.extend((lookup, False) for lookup in left if known.issuperset(lookup[1:]))
        left = [lookup for lookup in left if not known.issuperset(lookup[1:])]
        ways = ((lookup, way) for lookup in left for way in _ways(lookup, division))
        found = next(((lookup, way) for lookup, way in ways if way.a in known and way.b in known), None)
        if found is None:
            return _Trial(stage, known, left)
        left.remove(found[0])
        stage.lookups.append((found[1], True))
        known.add(found[1].result)


def _ways(lookup: Lookup, division: bool) -> list[Lookup]:
    operation, a, b, c = lookup
    if operation == Operation.PRODUCT and c >= 0 and division:
        return [lookup, Lookup(Operation.RIGHT_FACTOR, a, c, b), Lookup(Operation.LEFT_FACTOR, b, c, a)]
    return [lookup]


def _promise(trial: _Trial) -> tuple[int, ...]:
    """What the stage settles, and what it brings near. That a product is undefined says little."""
    settled = [lookup.result != UNDEFINED for lookup, _ in trial.stage.lookups]
    missing = [set(lookup[1:]) - trial.known for lookup in trial.left if lookup.result != UNDEFINED]
    touched = [not trial.known.isdisjoint(lookup[1:]) for lookup in trial.left if lookup.result != UNDEFINED]
    near = sum(
        len(some) == 1 or (len(some) == 2 and any_known) for some, any_known in zip(missing, touched, strict=True)
    )
    return sum(settled), near, len(settled)


def flat_plan(problem: Problem) -> Ints:
    """The plan for all elements, as the steps of kernel/groupoids/groupoids.c."""
    stages = plan(problem)
    lookups = [lookup for stage in stages for lookup, _ in stage.lookups if lookup.result != UNDEFINED]
    _, a, b, c = np.array(lookups, np.intp).reshape(-1, 4).T
    # The elements of an entry lie in one piece. Only the first of such a cluster may open a new piece.
    cluster = merged(np.arange(problem.n), np.concatenate([a, b]), np.concatenate([c, c]))
    sizes, steps = np.bincount(cluster), list[tuple[int, ...]]()
    for element, stage_lookups in stages + unnamed(stages, problem.n):
        steps.append((Operation.CHOOSE, sizes[cluster[element]], 0, element, True))
        sizes[cluster[element]] = 0
        steps += [(*lookup, derives) for lookup, derives in stage_lookups]
    return np.array(steps)
