"""The shapes of connected categories and semigroupoids: how many arrows lead from each unit to each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement

import numpy as np

from brandt.table.codes import UNDEFINED, UNKNOWN, Ints
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick

Shape = Sequence[Sequence[int]]
"""A square of the sizes of the hom-sets. [[1, 1], [0, 1]] is the shape of two units and one arrow between them."""


def shapes(n: int, m: int, identities: bool, up_to_opposite: bool) -> Iterator[Shape]:
    """The shapes of type (n;m), one for all ways to number the units: the greatest, as `_border` compares them.

    This is orderly generation (Read, 1978). A corner of a greatest shape is itself greatest, and is connected.
    """

    def grown(corner: Shape, left: int) -> Iterator[Shape]:
        later = m - len(corner) - 1
        # Each later unit brings two arrows or more: a loop and a link, or else one in and one out.
        for size in range(left - 2 * later, 0, -1) if later else [left]:
            for shape in _bordered(corner, size, identities):
                tick()
                spend_on_arrays(m, 0)
                if not _is_beaten(shape, shape):
                    yield from grown(shape, left - size) if later else [shape]

    for shape in grown([], n):
        opposite = list(zip(*shape, strict=True))
        ends_are_onto = all(map(any, shape)) and all(map(any, opposite))
        if ends_are_onto and not (up_to_opposite and _is_beaten(shape, opposite)):
            yield shape


def blank_lines(shape: Shape, identities: bool) -> Ints:
    """The partial table of a shape, as `Problem.lines`. The first m elements stand for the units."""
    m = len(shape)
    ends = [(u, u) for u in range(m) if identities]
    ends += [(u, v) for u in range(m) for v in range(m) for _ in range(shape[u][v] - ends.count((u, v)))]
    source, target = np.array(ends).T
    n, x = len(ends), np.arange(len(ends))
    lines = np.full((n + 3, n), UNKNOWN, np.int16)
    lines[:n][target[:, None] != source] = UNDEFINED
    if identities:
        lines[source, x] = lines[x, target] = x
    lines[n], lines[n + 1] = source, target
    return lines


def _bordered(corner: Shape, size: int, identities: bool) -> Iterator[Shape]:
    """The corner with one more unit, linked to it, and so many more arrows. Each composite has somewhere to go."""
    k, most_links = len(corner), size - 1 if identities else size
    after = [{v for v in range(k) if corner[u][v]} for u in range(k)]
    before = [{v for v in range(k) if corner[v][u]} for u in range(k)]
    starts = list(_closed_sets(before, most_links))
    for ends in _closed_sets(after, most_links):
        for begins in starts:
            homs = [*((k, v) for v in ends), *((u, k) for u in begins)]
            if (k and not homs) or not all(ends <= after[u] for u in begins):
                continue
            needed = [*homs, (k, k)] if identities or ends & begins else homs
            if len(needed) <= size:
                for extra in combinations_with_replacement([(k, k), *homs], size - len(needed)):
                    shape = [*([*row, 0] for row in corner), [0] * (k + 1)]
                    for u, v in (*needed, *extra):
                        shape[u][v] += 1
                    yield shape


def _closed_sets(reached: list[set[int]], most: int) -> Iterator[set[int]]:
    """The sets of at most so many units that hold all that their members reach."""
    for size in range(most + 1):
        for units in map(set, combinations(range(len(reached)), size)):
            if all(reached[u] <= units for u in units):
                yield units


def _border(shape: Shape, earlier: Sequence[int], u: int) -> list[int]:
    """What a unit adds to the corner of the earlier ones. Shapes are compared border by border."""
    row = shape[u]
    return [*(size for v in earlier for size in (row[v], shape[v][u])), row[u]]


def _is_beaten(shape: Shape, rival: Shape, chosen: tuple[int, ...] = ()) -> bool:
    """Is the rival greater than the shape, under some numbering of its units that starts with those chosen?"""
    k = len(chosen)
    if k == len(shape):
        return False
    ours, tied = _border(shape, range(k), k), list[int]()
    for u in range(len(shape)):
        if u not in chosen:
            theirs = _border(rival, chosen, u)
            if theirs > ours:
                return True
            if theirs == ours and not any(_are_twins(rival, u, v) for v in tied):
                tied.append(u)
    return any(_is_beaten(shape, rival, (*chosen, u)) for u in tied)


def _are_twins(shape: Shape, u: int, v: int) -> bool:
    """Does swapping two units with as many loops keep the shape? Then only one of them need be tried."""
    others = (w for w in range(len(shape)) if w not in (u, v))
    return shape[u][v] == shape[v][u] and all(shape[u][w] == shape[v][w] and shape[w][u] == shape[w][v] for w in others)
