"""Subsets that are closed under the product: subgroups, subgroupoids, subsemigroups.

They are listed by Close-by-One. Each closed set is reached once: from a smaller one and an element x, and only if
closing the two adds nothing below x. What did come in below x is handed down, and spares the same attempt later, as in
J. Outrata and V. Vychodil, "Fast algorithm for computing fixpoints of Galois connections induced by object-attribute
relational data" (2012).

>>> from brandt.algebra.build import cyclic
>>> [members.tolist() for members in ClosedSets(cyclic(4).product).by_size()]
[[0], [0, 2], [0, 1, 2, 3]]
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from brandt.algebra.components import components
from brandt.arrays import blocks
from brandt.table.codes import Bools, Ints
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick


class _Node(NamedTuple):
    inside: Bools
    last: int
    """The element that was added last. Only greater ones are tried."""
    brings: Ints
    """For each x, an element that is known to come in with it: x itself, or one below x."""


class ClosedSets:
    """The nonempty closed sets that hold the closed set `core`, and with any element all of its class.

    `classes` gives each element the least one of its class. With {x, x⁻¹} for classes the sets are subgroupoids.
    """

    def __init__(self, product: Ints, classes: Ints | None = None, core: Sequence[int] | Ints = ()) -> None:
        self._product, self._every = product, np.arange(len(product))
        self._classes = (self._every if classes is None else classes).astype(np.int16)
        # The class of each product. For one that is undefined the left factor stands in, which adds nothing.
        self._times = self._classes[np.where(product < 0, self._every[:, None].astype(np.int16), product)]
        self._root = _Node(np.isin(self._every, core), -1, self._every)

    def by_size(self) -> Iterator[Ints]:
        """Each set's members, the smallest sets first."""
        waiting = [(0, b"", self._root)]
        while waiting:
            *_, node = heapq.heappop(waiting)
            if node.inside.any():
                yield np.flatnonzero(node.inside)
            for child in self._children(node, self._every):
                heapq.heappush(waiting, (int(child.inside.sum()), np.packbits(~child.inside).tobytes(), child))

    def counts(self) -> Iterator[int]:
        """Numbers that add up to how many there are. Components choose their parts independently."""
        if self._root.inside.any():
            yield 1
        choices = 1
        for members in components(self._product):
            before, waiting = choices, [self._root]
            while waiting:
                children = self._children(waiting.pop(), members)
                waiting += children
                choices += before * len(children)
                yield before * len(children)

    def _children(self, node: _Node, among: Ints) -> list[_Node]:
        tick()
        inside, brings = node.inside, node.brings.copy()
        tried = among[(among > node.last) & ~inside[among] & (self._classes[among] == among)]
        tried = tried[(brings[tried] == tried) | inside[brings[tried]]]
        # One round of products rules out most of them, and can be done for all at once.
        members = np.flatnonzero(inside)
        spend_on_arrays(20, len(tried) * len(members) // 4)
        for block in blocks(len(tried), len(members) + 1):
            part = tried[block]
            column = part[:, None]
            first = np.hstack([self._times[column, members], self._times[members, column], self._times[column, column]])
            brings[part] = np.where(inside[first], column, np.minimum(first, column)).min(axis=1)
        children = []
        for x in tried[brings[tried] == tried].tolist():
            closed, below = _closed(self._times, self._classes, inside, np.flatnonzero(self._classes == x), x)
            if below is None:
                children.append(_Node(closed, x, brings))
            else:
                brings[x] = below
        return children


def _closed(times: Ints, classes: Ints, inside: Bools, new: Ints, floor: int = 0) -> tuple[Bools, int | None]:
    """A closed set with the `new` elements added; or as soon as one comes in, an element below `floor`.

    `times` has the class of each product, or UNDEFINED. An element comes in with all of its class.
    """
    inside = inside.copy()
    while len(new):
        tick()
        if new[0] < floor:
            return inside, new[0]
        inside[new] = True
        members, met = np.flatnonzero(inside), np.zeros(len(inside) + 1, bool)  # The last place is UNDEFINED's.
        spend_on_arrays(10, len(new) * len(members) // 4)
        for block in blocks(len(new), len(members)):
            part = new[block]
            met[times[part[:, None], members]] = met[times[members[:, None], part]] = True
            if (missing := met[classes] & ~inside)[:floor].any() or (missing | inside).all():
                break
        new = np.flatnonzero(missing)
    return inside, None


def generated(product: Ints, generators: Sequence[int], classes: Ints | None = None) -> Ints:
    """The members of the least closed set that holds the generators, and with any element all of its class."""
    every = np.arange(len(product))
    inside, wanted = np.zeros(len(product), bool), np.isin(every, generators)
    while len(new := np.flatnonzero(wanted & ~inside)):
        inside, _ = _closed(product, every, inside, new)
        if classes is not None:
            wanted = np.isin(classes, classes[inside])
    return np.flatnonzero(inside)


def covers(sets: Bools) -> list[tuple[int, int]]:
    """The pairs of rows (a, b) in which a is a proper subset of b, and no row lies between them."""
    rows = sets.astype(np.float32)
    below = (rows @ (1 - rows).T == 0) & ~np.eye(len(sets), dtype=bool)
    steps = below.astype(np.float32)
    return [(a, b) for a, b in np.argwhere(below & (steps @ steps == 0)).tolist()]
