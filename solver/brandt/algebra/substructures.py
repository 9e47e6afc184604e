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

from brandt.algebra.closure import in_table
from brandt.algebra.components import components
from brandt.table.codes import Bools, Ints
from brandt.tasks.clock import tick

_CELLS_AT_A_TIME = 1 << 18
"""More save calls of numpy, and take more memory."""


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
        for part in _parts(tried, len(members) + 1):
            column = part[:, None]
            first = np.hstack([self._times[column, members], self._times[members, column], self._times[column, column]])
            brings[part] = np.where(inside[first], column, np.minimum(first, column)).min(axis=1)
        children = []
        for x in tried[brings[tried] == tried].tolist():
            closed, brings[x] = self._joined(inside, x)
            if brings[x] == x:
                children.append(_Node(closed, x, brings))
        return children

    def _joined(self, inside: Bools, x: int) -> tuple[Bools, int]:
        """The closed set with x added, and x; or, as soon as one comes in, an element below x."""
        inside, new = inside.copy(), np.flatnonzero(self._classes == x)
        while len(new):
            if new[0] < x:
                return inside, new[0]
            inside[new] = True
            members, met = np.flatnonzero(inside), np.zeros(len(inside), bool)
            for part in _parts(new, len(members)):
                met[self._times[part[:, None], members]] = met[self._times[members[:, None], part]] = True
                if (missing := met[self._classes] & ~inside)[:x].any() or (missing | inside).all():
                    break
            new = np.flatnonzero(missing)
        return inside, x


def _parts(rows: Ints, width: int) -> Iterator[Ints]:
    step = max(1, _CELLS_AT_A_TIME // width)
    for start in range(0, len(rows), step):
        tick()
        yield rows[start : start + step]


def generated(product: Ints, generators: Sequence[int], classes: Ints | None = None) -> Ints:
    """The members of the least closed set that holds the generators, and with any element all of its class."""
    wanted = np.isin(np.arange(len(product)), generators)
    chosen: list[int] = []
    members = np.array([], np.intp)
    while len(missing := np.setdiff1d(np.flatnonzero(wanted), members, assume_unique=True)):
        # A few more generators at a time: most of those that are missing will be products of these.
        chosen += missing[: len(chosen) + 1].tolist()
        members = np.sort(in_table(product, chosen, chosen).elements[:, 0])
        if classes is not None:
            wanted |= np.isin(classes, classes[members])
        for part in _parts(members, len(members)):  # Without associativity, products of two words may be new.
            products = product[part[:, None], members]
            wanted[products[products >= 0]] = True
    return members


def covers(sets: Bools) -> list[tuple[int, int]]:
    """The pairs of rows (a, b) in which a is a proper subset of b, and no row lies between them."""
    rows = sets.astype(np.float32)
    below = (rows @ (1 - rows).T == 0) & ~np.eye(len(sets), dtype=bool)
    steps = below.astype(np.float32)
    return [(a, b) for a, b in np.argwhere(below & (steps @ steps == 0)).tolist()]
