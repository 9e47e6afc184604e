"""The second route to the classes of one shape, which shares no search with the kernel.

z3 lists the tables that a few relabellings do not make smaller, and numpy tries all relabellings on each.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations, permutations

import numpy as np

from brandt.kernel.orderly import Leaders, Searched
from brandt.laws.syntax import Law
from brandt.levels import Goal
from brandt.smt.axioms import Encoding
from brandt.smt.laws import assert_law
from brandt.smt.symmetry import Relabelling, cell_order, least_under, swap
from brandt.table.codes import UNDEFINED, UNKNOWN, Ints
from brandt.tasks.clock import tick

_WHOLE_CELLS = 20
"""A table with more unknown cells is split by its diagonal. Each part costs an encoding, and can run beside others."""
_EFFORT = 0.1
"""What the smallest search costs, where 1 is a full task."""


def search(
    lines: Ints, goal: Goal, laws: tuple[Law, ...], diagonal: list[int], *, up_to_opposite: bool, mirrored: bool
) -> Searched:
    """As `kernel.orderly.search`. A part of the search is the diagonal of its tables, or is empty for them all."""
    n = lines.shape[1]
    relabellings = _Relabellings(lines, goal.has_identities, up_to_opposite, mirrored)
    lines = lines.copy()
    if diagonal:
        np.fill_diagonal(lines[:n], diagonal)
    encoding = _encoded(lines, goal, laws)
    least_under(encoding, relabellings.some(), mirrored)
    found, symmetries, rest = [], [], []
    while encoding.solve():
        product = encoding.found()
        if not diagonal and np.count_nonzero(lines[:n] == UNKNOWN) > _WHOLE_CELLS:
            rest.append((product.diagonal().tolist(), 1.0))
            loops = np.flatnonzero(product.diagonal() >= 0)
            encoding.require((-encoding.product[loops, loops, product[loops, loops]]).tolist())
            continue
        encoding.exclude(product)
        if ties := relabellings.ties(product):
            found.append(np.vstack([product, lines[n:]]))
            symmetries.append(ties)
    automorphisms, to_opposite = np.array(symmetries, np.int64).reshape(-1, 2).T
    leaders = Leaders(np.array(found, np.int16).reshape(-1, n + 3, n), automorphisms, to_opposite > 0)
    return Searched(leaders, _EFFORT, sorted(rest))


def _encoded(lines: Ints, goal: Goal, laws: tuple[Law, ...]) -> Encoding:
    n = lines.shape[1]
    product, source, target = lines[:n, :, None], lines[n], lines[n + 1]
    in_hom_set = (source[:, None, None] == source) & (target[:, None] == target)
    values = np.where(product == UNKNOWN, in_hom_set, product == np.arange(n))
    units = np.eye(n, dtype=bool)
    encoding = Encoding(np.concatenate([values, product == UNDEFINED], axis=2), units[source], units[target])
    encoding.assert_axioms(goal.axioms)
    for law in laws:
        assert_law(encoding, law)
    return encoding


class _Relabellings:
    """The permutations of the elements that keep a shape, or turn it round."""

    def __init__(self, lines: Ints, identities: bool, up_to_opposite: bool, mirrored: bool) -> None:
        n = self.n = lines.shape[1]
        self.source, self.target = lines[n].astype(np.intp), lines[n + 1].astype(np.intp)
        self.m = int(self.source.max()) + 1
        self.hom = self.source * self.m + self.target
        self.identities = self.m if identities else 0
        self.directions = (False, True) if up_to_opposite else (False,)
        self.order = cell_order(n, mirrored)
        self._keeping: dict[bytes, list[Ints | None]] = {}

    @cached_property
    def _of_units(self) -> list[Relabelling]:
        """One for each permutation of the units that will do. The first is the identity."""
        ranks, found = np.argsort(self.hom, kind="stable"), []
        for units in map(np.array, permutations(range(self.m))):
            for reverses in self.directions:
                start, end = (self.target, self.source) if reverses else (self.source, self.target)
                moved = units[start] * self.m + units[end]
                if np.array_equal(np.sort(moved), self.hom[ranks]):
                    image = np.empty(self.n, np.intp)
                    image[np.argsort(moved, kind="stable")] = ranks
                    found.append(Relabelling(tuple(image.tolist()), reverses))
        return found

    def _parallel(self) -> Iterator[list[int]]:
        """The arrows of each hom-set, without its identity."""
        others = self.hom[self.identities :]
        return ((self.identities + np.flatnonzero(others == hom)).tolist() for hom in sorted(set(others.tolist())))

    def some(self) -> list[Relabelling]:
        """Few enough to give to z3, and enough to leave it few relabellings of one table."""
        swaps = [swap(self.n, a, b) for arrows in self._parallel() for a, b in combinations(arrows, 2)]
        moves = self._of_units[1:]
        mixed = [
            Relabelling(tuple(image[x] for x in s.image), reverses) for image, reverses in moves[:1] for s in swaps
        ]
        return swaps + moves + mixed

    @cached_property
    def _all(self) -> list[tuple[bool, Ints, Ints]]:
        """For each direction that occurs: whether it reverses, the images, and their inverses."""
        images = np.arange(self.n, dtype=np.int8)[None]
        for arrows in self._parallel():
            orders = np.array(list(permutations(arrows)), np.int8)
            images = np.repeat(images, len(orders), axis=0)
            images[:, arrows] = np.tile(orders, (len(images) // len(orders), 1))
        found = []
        for reverses in sorted({move.reverses for move in self._of_units}):
            tick()
            every = np.concatenate([images[:, move.image] for move in self._of_units if move.reverses == reverses])
            found.append((reverses, every, np.argsort(every, axis=1).astype(np.int8)))
        return found

    def ties(self, product: Ints) -> tuple[int, int] | None:
        """How many give the product back, without and with reversing it; None if one makes it smaller."""
        # The diagonal is compared first. Most products share theirs with many others, so its ties are remembered.
        diagonal = product.diagonal()
        if (key := diagonal.tobytes()) not in self._keeping:
            self._keeping[key] = [_tied(diagonal[images], diagonal, inverses) for _, images, inverses in self._all]
        (x, y), counts = self.order, {False: 0, True: 0}
        for (reverses, images, inverses), some in zip(self._all, self._keeping[key], strict=True):
            tick()
            if some is None:
                return None
            cells = product.T if reverses else product
            tied = _tied(cells[images[some][:, x], images[some][:, y]], product[x, y], inverses[some])
            if tied is None:
                return None
            counts[reverses] = len(tied)
        return counts[False], counts[True]


def _tied(entries: Ints, ours: Ints, inverses: Ints) -> Ints | None:
    """The lines of `entries` that equal `ours` once each is renamed by its inverse; None if one is smaller."""
    lines = np.arange(len(entries))
    excess = np.where(ours == UNDEFINED, 0, inverses[lines[:, None], np.maximum(entries, 0)] - ours)
    first = excess[lines, (excess != 0).argmax(axis=1)]
    return None if (first < 0).any() else np.flatnonzero(first == 0)
