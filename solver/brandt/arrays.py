"""Array idioms that the rooms share: blocks of work, sets, classes of an equivalence, and joins."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.table.codes import Bools, Ints
from brandt.tasks.clock import tick

_BLOCK = 1 << 18
"""Cells that are handled at a time: more take fewer steps in Python, and fewer stay in the processor's cache."""


def blocks(count: int, cells: int) -> Iterator[slice]:
    """Slices that cover `count` items of so many cells each. The clock is looked at between them."""
    step = max(1, _BLOCK // max(1, cells))
    for start in range(0, count, step):
        if start:
            tick()
        yield slice(start, start + step)


def occurring(lines: Ints) -> Bools:
    """[…, x]: does the element x stand in the line? A line has as many places as there are elements."""
    n, count = lines.shape[-1], lines.size // lines.shape[-1]
    occurs = np.zeros(count * n + 1, bool)  # The last place is for what is no element.
    places = lines + np.arange(0, count * n, n).reshape(*lines.shape[:-1], 1)
    if count and lines.min() < 0:
        places[lines < 0] = -1
    occurs[places] = True
    return occurs[:-1].reshape(lines.shape)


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
