"""Array idioms that the searches share: sets, classes of an equivalence, and joins."""

from __future__ import annotations

import numpy as np

from brandt.table.codes import Ints


def distinct(values: Ints) -> Ints:
    """As `np.unique`, for small natural numbers. That would first import numpy.ma, for a tenth of a short run."""
    return np.flatnonzero(np.bincount(values))


def merged(least: Ints, a: Ints, b: Ints) -> Ints:
    """Each item's least class-mate, after the classes of a[k] and b[k] are merged. `arange` is the finest."""
    least = least.copy()
    while True:
        a, b = least[a], least[b]
        differ = a != b
        if not differ.any():
            return least
        a, b = a[differ], b[differ]
        np.minimum.at(least, np.maximum(a, b), np.minimum(a, b))
        while ((shorter := least[least]) != least).any():
            least = shorter


def joined(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """All positions (i, j) with left[i] == right[j]."""
    order = np.argsort(right, kind="stable")
    ordered = right[order]
    start = np.searchsorted(ordered, left)
    sizes = np.searchsorted(ordered, left, side="right") - start
    i = np.repeat(np.arange(len(left)), sizes)
    return i, order[np.arange(len(i)) - np.repeat(np.cumsum(sizes) - sizes - start, sizes)]
