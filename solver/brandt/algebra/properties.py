"""Properties of a product, and the elements that show them to fail."""

from __future__ import annotations

import numpy as np

from brandt.algebra.powers import powers
from brandt.arrays import blocks
from brandt.table.codes import Ints
from brandt.tasks.clock import tick


def idempotents(product: Ints) -> Ints:
    return np.flatnonzero(product.diagonal() == np.arange(len(product)))


def noncommuting(product: Ints, among: Ints) -> tuple[int, int] | None:
    """Two of these elements for which x·y and y·x are both defined, and differ."""
    for block in blocks(len(among), len(among)):
        rows = among[block]
        there, back = product[np.ix_(rows, among)], product[np.ix_(among, rows)].T
        if (differ := (there != back) & (there >= 0) & (back >= 0)).any():
            x, y = np.unravel_index(differ.argmax(), differ.shape)
            return int(rows[x]), int(among[y])
    return None


def irregular(product: Ints) -> int | None:
    """An x for which no y has x·y·x = x. The product must be associative."""
    for x, row in enumerate(product):
        tick()
        if not (product[:, x][row[row >= 0]] == x).any():
            return x
    return None


def most_powers(product: Ints, identity: int | None) -> tuple[int, int]:
    """An element that generates the most, and how many. An identity counts as a power of each."""
    reach = powers(product)
    if identity is not None:
        reach[:, identity] = True
    counts = reach.sum(axis=1)
    return int(counts.argmax()), int(counts.max())


def closest_to_zero(product: Ints) -> tuple[int, tuple[int, int] | None]:
    """The element that absorbs the most, and a product of it that is something else, if there is one."""
    every = np.arange(len(product), dtype=np.int16)
    on_left, on_right = product == every[:, None], product == every
    z = int((on_left.sum(axis=1) + on_right.sum(axis=0)).argmax())
    if not on_left[z].all():
        return z, (z, int(on_left[z].argmin()))
    return z, None if on_right[:, z].all() else (int(on_right[:, z].argmin()), z)


def closest_to_initial(units: Ints, source: Ints, target: Ints) -> tuple[int, tuple[int, int] | None]:
    """The unit with exactly one arrow to the most units; and a unit with another number, and that number."""
    ends, counts = np.unique(source * len(source) + target, return_counts=True)
    best = int(units[np.bincount(ends[counts == 1] // len(source), minlength=len(source))[units].argmax()])
    arrows = np.bincount(target[source == best], minlength=len(source))[units]
    other = int((arrows != 1).argmax())
    return best, None if (arrows == 1).all() else (int(units[other]), int(arrows[other]))
