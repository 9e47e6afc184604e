"""The search for the connected classes of one type, at a level without inverses, as a tree of tasks.

A table and its opposite need only one search, for the leader: the least among the relabellings of both. A law may tell
left from right, though. Under laws each class is therefore searched for by itself, unless opposites are to be paired.
Then one search finds the leaders that obey the laws, and its mirror image finds the tables whose opposites are leaders.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass

import numpy as np

from brandt.classes.representatives import Census, Representatives, labelled_count, opposites, vouch_for
from brandt.classes.shapes import Shape, blank_lines, shapes
from brandt.direct.laws import obeying
from brandt.kernel import orderly
from brandt.laws.syntax import Law
from brandt.levels import Goal
from brandt.table.codes import UNKNOWN, Ints
from brandt.tasks.budget import left, spend
from brandt.tasks.clock import report, tick
from brandt.tasks.job import Found, Task
from brandt.tasks.runner import Runner

_TASK_WORK = 10_000_000
"""What a full task of the kernel's is worth in a budget."""
_SHAPE_EFFORT = 0.002
"""What it costs to set up the search of a shape, where 1 is a full task."""
_DIGIT = 1 << 15
"""A number of automorphisms is carried as two digits in this base, since tasks carry 16-bit arrays."""


@dataclass(frozen=True)
class Pieces:
    """A task has `shapes`, of which the first is searched only in its `part`, and may be `mirrored`."""

    n: int
    m: int
    goal: Goal
    laws: tuple[Law, ...]
    engine: str
    pairs_opposites: bool
    listing: bool = True

    @property
    def version(self) -> int:
        """A `part` is read by the engine. The kernel's names no cells, so its meaning rests on what is propagated."""
        return {"kernel": 1, "z3": 1}[self.engine]

    def listed(self, runner: Runner) -> Iterator[Representatives]:
        for found in self._results(runner):
            entries, high, low, repeats = np.split(np.asarray(found), [-3, -2, -1], axis=1)
            automorphisms = high[:, 0].astype(np.int64) * _DIGIT + low[:, 0]
            yield Representatives(entries.reshape(-1, self.n + 3, self.n), automorphisms, repeats[:, 0] > 0)

    def counted(self, runner: Runner) -> Iterator[Census]:
        numbers = map(int, self._results(runner))
        return (Census(classes, next(numbers), next(numbers)) for classes in numbers)

    @property
    def _up_to_opposite(self) -> bool:
        return self.pairs_opposites or not self.laws

    @property
    def _searched_laws(self) -> tuple[Law, ...]:
        """Those that the engine is given. The others are too large, and only sift what it finds."""
        return tuple(law for law in self.laws if orderly.can_prune_by(law, self.n))

    def _results(self, runner: Runner) -> Iterator[Found]:
        label = f"{self.goal.plural()} of order {self.n}" if self.m == 1 else f"connected, type ({self.n};{self.m})"
        every = []
        for shape in shapes(self.n, self.m, self.goal.has_identities, self._up_to_opposite):
            every.append(shape)
            report(f"{label}: finding the shapes", len(every))
        directions = (False, True) if self.laws and self.pairs_opposites else (False,)
        tasks = [task for mirrored in directions for task in _tasks(every, mirrored)]
        # Checkpoints know the job by this name, letter for letter.
        name = repr((self.n, self.m, [law.key for law in self.laws], self.engine, self.pairs_opposites, self.listing))
        return runner.results(name, self, tasks, label)

    def explore(self, task: Task) -> Iterator[Found | Task]:
        waiting, part, mirrored = list(task["shapes"]), task["part"], task["mirrored"]
        effort, census, rest = 0.0, Census(), list[Task]()
        while waiting and effort < 1 and not rest:
            tick()
            shape = waiting.pop(0)
            searched = self._search(shape, part, mirrored)
            if not self.listing and not self.laws:
                census += self._census(searched.leaders)
            elif len((found := self._classes(searched.leaders, mirrored)).lines):
                if self.listing:
                    yield _packed(found)
                else:
                    census += found.census()
            effort += searched.effort + _SHAPE_EFFORT
            if self.engine != "z3":  # which spends for itself
                spend(round(_TASK_WORK * (searched.effort + searched.overhead + _SHAPE_EFFORT)))
            rest = [_task([shape], mirrored, size, path) for path, size in searched.rest]
            part = []
        if census.classes:
            yield from astuple(census)
        yield from rest
        yield from _tasks(waiting, mirrored)

    def _search(self, shape: Shape, part: list[int], mirrored: bool) -> orderly.Searched:
        lines = blank_lines(shape, self.goal.has_identities)
        order = _cell_order(lines)
        if mirrored:
            lines, order = opposites(lines), order[:, ::-1]
        laws = self._searched_laws
        if self.engine == "z3":
            from brandt.classes import by_z3

            return by_z3.search(lines, self.goal, laws, part, up_to_opposite=self._up_to_opposite, mirrored=mirrored)
        listing = self.listing or bool(self.laws)
        effort = min(1, left() / _TASK_WORK / 2)  # The overhead may be as much again.
        return orderly.search(
            lines, order, self.goal, laws, part, up_to_opposite=self._up_to_opposite, listing=listing, effort=effort
        )

    def _census(self, leaders: orderly.Leaders) -> Census:
        """The census of `_classes` where there are no laws, which needs no tables."""
        twice = leaders.automorphisms[~leaders.is_own_opposite]
        labelled = labelled_count(self.n, leaders.automorphisms) + labelled_count(self.n, twice)
        return Census(len(leaders.automorphisms) + len(twice), len(twice), labelled)

    def _classes(self, leaders: orderly.Leaders, mirrored: bool) -> Representatives:
        """The classes that the leaders stand for, checked by numpy."""
        vouch_for(leaders.lines, self.goal, self._searched_laws)
        obeys = obeying(leaders.lines, [law for law in self.laws if law not in self._searched_laws])
        lines, automorphisms = leaders.lines[obeys], leaders.automorphisms[obeys]
        found = Representatives(lines, automorphisms, np.zeros(len(lines), bool))
        if not self._up_to_opposite:
            return found
        turned = opposites(lines)
        opposite_obeys = obeying(turned, self.laws)
        if mirrored:
            return found.where(~opposite_obeys)  # the others came with their leaders
        both = np.stack([lines, turned], axis=1).reshape(-1, self.n + 3, self.n)
        wanted = np.column_stack([np.ones(len(lines), bool), opposite_obeys & ~leaders.is_own_opposite[obeys]]).ravel()
        return Representatives(both, automorphisms.repeat(2), np.tile([False, True], len(lines))).where(wanted)


def _cell_order(lines: Ints) -> Ints:
    """The unknown cells, square by square from the corner, each square's diagonal cell first.

    A small square soon holds whole instances of the axioms, and leaves few relabellings to compare.
    """
    cells = np.argwhere(lines[: lines.shape[1]] == UNKNOWN)
    x, y = cells.T
    return cells[np.lexsort((x, np.minimum(x, y), x != y, np.maximum(x, y)))]


def _packed(found: Representatives) -> Ints:
    entries = found.lines.reshape(len(found.lines), -1)
    notes = np.column_stack([*np.divmod(found.automorphisms, _DIGIT), found.repeats])
    return np.hstack([entries, notes.astype(np.int16)])


def _task(some: Sequence[Shape], mirrored: bool, size: float, part: Sequence[int] = ()) -> Task:
    return {"shapes": list(some), "part": list(part), "mirrored": mirrored, "size": round(size, 3)}


def _tasks(some: Sequence[Shape], mirrored: bool) -> Iterator[Task]:
    """The shapes, in bundles of about a task's work.

    A checkpoint finds its work by these bundles, and one of format 2 by their sizes too. So the guesses must stay.
    """
    bundle, size = [], 0.0
    for shape in some:
        bundle.append(shape)
        size += _guessed_effort(shape)
        if size >= 1:
            yield _task(bundle, mirrored, size)
            bundle, size = [], 0.0
    if bundle:
        yield _task(bundle, mirrored, size)


def _guessed_effort(shape: Shape) -> float:
    """A first guess, from the shape's largest monoid. Those of order 7 take a fifth of a task, and of 8 seven."""
    order = max(row[u] for u, row in enumerate(shape))
    return _SHAPE_EFFORT + 7 * 35.0 ** (order - 8)
