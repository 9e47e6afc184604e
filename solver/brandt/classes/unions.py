"""Disjoint unions of connected pieces: counting them, and writing them down."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations_with_replacement, islice
from math import comb, isqrt

import numpy as np

from brandt.classes.representatives import Census, Representatives
from brandt.levels import Goal
from brandt.table.codes import UNDEFINED, Bools, Ints
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick

Type = tuple[int, int]
"""The numbers of elements and of units."""

_ENTRIES = 1 << 19
"""Entries of the unions that are written at once. More are a little faster, and keep the clock waiting."""


def piece_types(n: int, m: int, goal: Goal) -> list[Type]:
    """The types that a connected piece of a table of type (n;m) can have, the largest first."""
    if goal.has_inverses:
        found = [(size, k) for k in range(1, min(m, isqrt(n)) + 1) for size in range(k * k, n - m + k + 1, k * k)]
    else:
        found = [(size, k) for k in range(1, m + 1) for size in range(2 * k - 1, n - m + k + 1)]
    return sorted(((size, k) for size, k in found if k < m or size == n), reverse=True)


def partitions(n: int, m: int, goal: Goal, below: Type) -> Iterator[list[tuple[Type, int]]]:
    """The ways to split a type into types of pieces below this one: each type, falling, with its number of copies."""
    if n == m == 0:
        yield []
    for size, units in piece_types(n, m, goal) if 0 < m <= n else ():
        if (size, units) < below and n <= size * m:
            for copies in range(min(n // size, m // units), 0, -1):
                tick()
                for rest in partitions(n - copies * size, m - copies * units, goal, (size, units)):
                    yield [((size, units), copies), *rest]


@dataclass
class UnionCounter:
    """Counts the unions from the counts of their pieces, with no law between the pieces.

    A class is a multiset of pieces, so this is the Euler transform; a labelled table splits into the piece of its first
    element and the rest (Harary and Palmer, Graphical Enumeration, 1973, 1.2 and 4.2).
    """

    goal: Goal
    connected: Callable[[int, int], Census]
    _known: dict[Type, Census] = field(default_factory=lambda: {(0, 0): Census(1, 0, 1)})

    def disconnected(self, n: int, m: int) -> Census:
        for units in range(1, m):
            for size in range(units, n - m + units + 1):
                if (size, units) not in self._known:
                    self._known[size, units] = self._made_of(piece_types(size, units, self.goal), size, units)
        return self._made_of([kind for kind in piece_types(n, m, self.goal) if kind != (n, m)], n, m)

    def _made_of(self, kinds: list[Type], n: int, m: int) -> Census:
        tick()
        classes = own_opposites = labelled = 0  # the first two count a class once for each of its elements
        for size, units in kinds:
            pieces = self.connected(size, units)
            labelled += comb(n - 1, size - 1) * pieces.labelled * self._known[n - size, m - units].labelled
            for copies in range(1, m // units + 1):
                if rest := self._known.get((n - copies * size, m - copies * units)):
                    classes += size * pieces.classes * rest.classes
                    # Taking the opposite an even number of times gives any piece back.
                    unmoved = _own_opposites(pieces) if copies % 2 else pieces.classes
                    own_opposites += size * unmoved * _own_opposites(rest)
        return Census(classes // n, (classes - own_opposites) // n // 2, labelled)


def _own_opposites(census: Census) -> int:
    return census.classes - 2 * census.repeats


def unions(parts: Sequence[tuple[Type, int]], pieces: Sequence[Representatives]) -> Iterator[Representatives]:
    """All the ways to take so many pieces from the list for each type. One of two opposite unions is a repeat."""
    n = sum(size * copies for (size, _), copies in parts)
    copies = [copies for _, copies in parts]
    every = _choices([len(some.lines) for some in pieces], copies)
    while batch := list(islice(every, 1 + _ENTRIES // n**2)):
        tick()
        spend_on_arrays(50, len(batch) * n**2)
        # For each type an array with a line for each union, which lists its pieces by number, rising.
        chosen = np.split(np.array(batch), np.cumsum(copies)[:-1], axis=1)
        summands = [
            (units, some.lines[column])
            for ((_, units), _), some, numbers in zip(parts, pieces, chosen, strict=True)
            for column in numbers.T
        ]
        yield Representatives(_side_by_side(summands[::-1]), _automorphisms(pieces, chosen), _repeats(pieces, chosen))


def _choices(sizes: Sequence[int], copies: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """As `itertools.product` of the multisets, which would first list them all."""
    for first in combinations_with_replacement(range(sizes[0]), copies[0]):
        for others in _choices(sizes[1:], copies[1:]) if sizes[1:] else [()]:
            yield first + others


def _side_by_side(summands: Sequence[tuple[int, Ints]]) -> Ints:
    """The unions of the tables of several batches, each given with its number of units. The units come first."""
    m, n = sum(units for units, _ in summands), sum(lines.shape[2] for _, lines in summands)
    union = np.full((len(summands[0][1]), n + 3, n), UNDEFINED, np.int16)
    next_unit, next_other = 0, m
    for units, lines in summands:
        others = lines.shape[2] - units
        place = np.concatenate([next_unit + np.arange(units), next_other + np.arange(others)])
        rows = np.concatenate([place, n + np.arange(3)])
        union[:, rows[:, None], place] = np.where(lines >= 0, place[np.maximum(lines, 0)], lines)
        next_unit, next_other = next_unit + units, next_other + others
    return union


def _automorphisms(pieces: Sequence[Representatives], chosen: Sequence[Ints]) -> Ints:
    """Those of each piece, and the permutations of equal pieces."""
    count = np.ones(len(chosen[0]), object)
    for some, numbers in zip(pieces, chosen, strict=True):
        for k, column in enumerate(numbers.T, 1):
            equal_so_far = (numbers[:, :k] == column[:, None]).sum(axis=1)
            count *= some.automorphisms[column].astype(object) * equal_so_far
    return count


def _repeats(pieces: Sequence[Representatives], chosen: Sequence[Ints]) -> Bools:
    """Does the union of the opposite pieces come earlier?"""
    turned = []
    for some, numbers in zip(pieces, chosen, strict=True):
        opposite, repeats = np.arange(len(some.lines)), np.flatnonzero(some.repeats)
        opposite[repeats], opposite[repeats - 1] = repeats - 1, repeats
        turned.append(np.sort(opposite[numbers], axis=1))
    excess = np.hstack(turned) - np.hstack(chosen)
    first_difference: Ints = excess[np.arange(len(excess)), (excess != 0).argmax(axis=1)]
    return first_difference < 0
