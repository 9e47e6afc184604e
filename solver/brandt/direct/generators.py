"""Generating sets, for Light's associativity test."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.table.codes import Ints
from brandt.tasks.clock import tick

_GOLDEN = 0.6180339887
"""The fractional parts of its multiples are evenly spread."""


def derivation(product: Ints) -> Iterator[tuple[Ints, Ints | None, Ints | None]]:
    """Every element once, in batches (elements, left, right) with elements = left·right.

    Both factors come from earlier batches. A batch without factors is one generator. In a group each
    generator at least doubles what has been reached, so there are at most log2(n) of them.
    """
    n = len(product)
    reached = np.zeros(n, bool)
    chosen = np.empty(n, np.intp)
    count = 0
    idempotent = product.diagonal() == np.arange(n)
    # A fixed scramble, since neighbours in a table tend to lie in one small subgroup. Idempotents generate least.
    order = np.argsort(np.arange(1, n + 1) * _GOLDEN % 1 + np.where(idempotent, 1, 0))
    for generator in order:
        if reached[generator]:
            continue
        tick()
        reached[generator] = True
        chosen[count] = generator
        count += 1
        yield np.array([generator]), None, None
        left, right = np.flatnonzero(reached), chosen[count - 1 : count]
        fresh = right
        while len(left):
            found = product[left[:, None], right].ravel()
            places = np.flatnonzero((found >= 0) & ~reached[np.maximum(found, 0)])
            if len(places):
                new, first = np.unique(found[places], return_index=True)
                reached[new] = True
                i, j = np.divmod(places[first], len(right))
                yield new, left[i], right[j]
                fresh = np.concatenate([fresh, new])
            left, right, fresh = fresh, chosen[:count], fresh[:0]


def generators(product: Ints) -> list[int]:
    """A small set of elements of which every other is a product."""
    return [int(elements[0]) for elements, left, _ in derivation(product) if left is None]
