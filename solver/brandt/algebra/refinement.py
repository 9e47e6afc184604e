"""Colour refinement on a partial magma.

A colour is a 64-bit hash of what the product says about an element, so an isomorphism keeps colours.
Nothing relies on the converse: a collision can slow a search, and cannot change its answer.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from brandt.algebra.powers import powers
from brandt.direct.axioms import is_latin
from brandt.table.codes import Ints
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick

Colours = NDArray[np.uint64]

_BLOCK = 1 << 16
"""Cells that are handled at once: few enough to stay in the processor's cache."""
_KEPT = 1 << 22
"""Defined cells up to which they are listed once and for all, which trades memory for time."""
_FEWEST_SAMPLED = 32
"""Columns by which a large Latin square is refined, at the least. More split its classes sooner, and cost more."""
_ODD = np.array(
    [0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0xD6E8FEB86659FD93, 0xA0761D6478BD642F, 0xE7037ED1A0B428DB], np.uint64
)


def _mixed(values: Colours) -> Colours:
    """A bijection that spreads each bit over the word, so that sums of its values tell multisets apart."""
    for odd in _ODD[:2]:
        values = (values ^ (values >> np.uint64(31))) * odd
    return values ^ (values >> np.uint64(29))


class _Cells(NamedTuple):
    """Defined cells x·y = z. `shape` hashes which of a few equations in x and y hold."""

    x: Ints
    y: Ints
    z: Ints
    shape: Colours


class Magma:
    """A product array, in which a negative entry is undefined, ready to be coloured."""

    def __init__(self, product: Ints) -> None:
        self.product = product
        self.n = len(product)
        self.defined = int(np.count_nonzero(product >= 0))
        # In a Latin square a few columns carry each colour to all elements; a large one is refined by those.
        self._sampled = self.n**2 > _BLOCK and bool(is_latin(product))
        keep = self.defined <= _KEPT and not self._sampled
        self._kept = list(self._cells(np.arange(self.n))) if keep else None

    def colours(self) -> Colours:
        """The stable colouring in which no element is singled out."""
        reach = powers(self.product)
        return self._refined(_mixed((reach.sum(axis=1) * (self.n + 1) + reach.sum(axis=0)).astype(np.uint64)))

    def singled_out(self, colours: Colours, elements: Ints) -> Colours:
        """The stable colouring after each of `elements` is given a colour of its own, by its position."""
        marked = colours.copy()
        marked[elements] += np.arange(1, len(elements) + 1, dtype=np.uint64) * _ODD[3]
        return self._refined(marked)

    def maps_onto(self, other: Magma, image: Ints) -> bool:
        """Is the bijection `image` an isomorphism from this magma to `other`?"""
        if self.defined != other.defined:
            return False
        if self._kept is not None:
            return all((other.product[image[x], image[y]] == image[z]).all() for x, y, z, _ in self._kept)
        return all(
            ((row < 0) | (other.product[image[x]][image] == image[row])).all() for x, row in enumerate(self.product)
        )

    def _refined(self, colours: Colours) -> Colours:
        """Recolour each element by the cells it occurs in, until no class splits."""
        count = _class_count(colours)
        while True:
            sums = colours * _ODD[4]
            left, right, value = (colours * odd for odd in _ODD[:3])
            for x, y, z, shape in self._cells_for(colours):
                tick()
                spend_on_arrays(40, len(x))
                cell = _mixed(left[x] + right[y] + value[z] + shape)
                for place, odd in zip((x, y, z), _ODD, strict=False):
                    np.add.at(sums, place, cell * odd)
            colours, before = _mixed(sums), count
            count = _class_count(colours)
            if count <= before or count == self.n:
                return colours

    def _cells_for(self, colours: Colours) -> Iterable[_Cells]:
        if self._kept is not None:
            return self._kept
        if not self._sampled:
            return self._cells(np.arange(self.n))
        # Whole classes only, the smallest first: the choice must not depend on the elements' order.
        _, classes, sizes = np.unique(colours, return_inverse=True, return_counts=True)
        order = np.argsort(sizes, kind="stable")
        chosen = order[np.cumsum(sizes[order]) <= max(_FEWEST_SAMPLED, _BLOCK // self.n)]
        return self._cells(np.flatnonzero(np.isin(classes, chosen)))

    def _cells(self, columns: Ints) -> Iterator[_Cells]:
        product, square = self.product, self.product.diagonal()
        step = max(1, _BLOCK // self.n)
        for start in range(0, len(columns), step):
            tick()
            block = columns[start : start + step]
            x, at = np.nonzero(product[:, block] >= 0)
            y = block[at]
            z = product[x, y].astype(np.intp)
            turned = product[y, x]
            shape = np.ones(len(x), np.uint16)
            for holds in (
                *(x == y, z == x, z == y, z == turned, turned < 0),
                *(square[x] == square[y], square[z] == square[x], product[z, x] == y),
                (turned >= 0) & (product[z, y] == product[y, turned]),
            ):
                shape = 2 * shape + holds
            yield _Cells(x, y, z, shape * _ODD[3])


def _class_count(colours: Colours) -> int:
    ordered = np.sort(colours)
    return 1 + int(np.count_nonzero(ordered[1:] != ordered[:-1]))
