"""Semigroupoids in the usual sense, where an object need not be both a source and a target."""

from __future__ import annotations

import numpy as np

from brandt.arrays import merged
from brandt.direct.checker import failing_triples
from brandt.direct.generators import generators
from brandt.table.codes import UNDEFINED, Ints
from brandt.tasks.clock import tick


def is_usual_semigroupoid(product: Ints) -> bool:
    """Can the elements be drawn as arrows, so that those in sequence have an associative product between the far ends?

    Each arrow gets two ends of its own, and ends are joined only where a product demands it. Joining more could only
    call for more products.
    """
    n = len(product)
    if product.min() < UNDEFINED:
        return False
    ends = np.arange(2 * n)  # the source of each element, and then the target of each
    for x, row in enumerate(product):
        tick()
        y = np.flatnonzero(row >= 0)
        xs, xy = np.full(len(y), x), row[y].astype(np.intp)
        ends = merged(ends, np.concatenate([n + xs, xy, n + xy]), np.concatenate([y, xs, n + y]))
    if not np.array_equal(ends[n:, None] == ends[:n], product >= 0):
        return False
    return next(failing_triples(product, generators(product)), None) is None
