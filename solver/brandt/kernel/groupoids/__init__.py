"""Guessing a groupoid that fits the given entries, with groupoids.c."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from ctypes import c_bool, c_void_p
from itertools import count
from math import isqrt

import numpy as np

from brandt.kernel import options
from brandt.kernel.library import library
from brandt.table.codes import Ints
from brandt.tasks.budget import spend
from brandt.tasks.clock import tick


def guesses(n: int, units: int | None, plan: Ints, groups: Sequence[Ints]) -> Iterator[Ints | None]:
    """Products without end, and None after each slice of work. The groups have their identity first."""
    tables = [np.vstack([group, group.argmin(axis=1)]).astype(np.int16).ravel() for group in groups]
    starts = np.cumsum([0, *map(len, tables)]).tolist()
    kinds = [
        (m, len(group), start)
        for group, start in zip(groups, starts, strict=False)
        for m in range(1, isqrt(n // len(group)) + 1)
    ]
    kinds.sort(key=lambda kind: kind[0] ** 2 * kind[1])
    arrays = (plan.astype(np.int32), np.array(kinds, np.int32), np.concatenate(tables), np.empty((n, n), np.int16))
    steps, pieces, cells, product = (c_void_p(array.ctypes.data) for array in arrays)
    guess, spent = library().groupoid_guess, 0
    guess.restype = c_bool
    for number in count(1):
        work = min(options.GROUPOIDS_SHORTEST_TRY * (number & -number), options.GROUPOIDS_LONGEST_TRY)
        if guess(n, units or 0, steps, len(plan), pieces, len(kinds), cells, work, number, product):
            yield arrays[-1].copy()
        if (spent := spent + work) > options.GROUPOIDS_SLICE:
            tick()
            spend(spent)
            spent = 0
            yield None
