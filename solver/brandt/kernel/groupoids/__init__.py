"""Fitting entries into pieces pair(m) × G, with groupoids.c. piece.h says what the variables are."""

from __future__ import annotations

import ctypes
from collections.abc import Generator
from random import Random
from typing import TypeVar

import numpy as np

from brandt.kernel import options
from brandt.kernel.library import library
from brandt.table.codes import Bools, Ints
from brandt.tasks.budget import spend
from brandt.tasks.clock import tick

IDENTITY = int(options.MOST_ELEMENTS)
"""The variable that is always the identity. The labels come before it, and the objects after."""
NONE = -1
"""As the third variable of a constraint, it says that the first two are different objects."""

T = TypeVar("T")
Search = Generator[None, None, bool]
"""It pauses between slices of work, and at last says whether the values fit."""
Try = Generator[None, None, T | None]
"""It is made of searches, and returns None if one fails."""

_TRIVIAL = np.zeros((1, 1), np.int16)


class _Piece(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_void_p) for name in ("values", "ends", "elements", "constraints", "capacities", "group")),
        *((name, ctypes.c_int32) for name in ("element_count", "constraint_count", "units", "order")),
    )


def ruler(k: int) -> int:
    """Term k of 1 2 1 4 1 2 1 8 …, for the lengths of tries. Each length gets the same work in all."""
    return k & -k


class Fit:
    """A value for each variable. A search changes those of its `members`, and goes on from where they are."""

    def __init__(self, ends: Ints, chance: Random) -> None:
        """`ends` has the variables of each element's source and target."""
        self._ends, self._chance = np.ascontiguousarray(ends, np.int32), chance
        self.values = np.zeros(3 * IDENTITY + 1, np.int32)

    def scatter(self, members: Bools, units: int, order: int = 1) -> None:
        """Give them random ends and labels."""
        for variables, count in ((self._ends[members].ravel(), units), (np.flatnonzero(members), order)):
            self.values[variables] = np.frombuffer(self._chance.randbytes(2 * len(variables)), "<u2") % count

    def settle_ends(self, members: Bools, apart: Ints, room: Ints, steps: int) -> Search:
        """With all labels 0: look for objects that keep the constraints, and at most room[u, v] from u to v."""
        return self._run(None, members, apart, room, _TRIVIAL, steps)

    def backtrack(self, members: Bools, plan: Ints, units: int, group: Ints, steps: int) -> Search:
        """Look for labels by the steps of backtrack.h. If it fails, it leaves those with which it came furthest."""
        return self._run(plan, members, plan[:0], np.ones((units, units, len(group)), int), group, steps)

    def break_out(self, members: Bools, constraints: Ints, units: int, group: Ints, steps: int) -> Search:
        """Change labels and objects, until the constraints hold and the elements are different arrows."""
        return self._run(None, members, constraints, np.ones((units, units, len(group)), int), group, steps)

    def _run(self, plan: Ints | None, members: Bools, constraints: Ints, room: Ints, group: Ints, steps: int) -> Search:
        elements = np.flatnonzero(members)
        arrays = [np.ascontiguousarray(each, np.int32) for each in (elements, constraints, room)]
        arrays = [self.values, self._ends, *arrays, np.vstack([group, group.argmin(axis=1)]).astype(np.int16)]
        piece = _Piece(*(array.ctypes.data for array in arrays), len(elements), len(constraints), len(room), len(group))
        if plan is None:
            search, more = library().groupoid_break_out, np.empty(6 * (room.size + len(constraints)), np.int32)
        else:
            search, more = library().groupoid_backtrack, np.ascontiguousarray(plan, np.int32)
        search.restype = ctypes.c_bool
        while True:
            tick()
            allowed, seed = min(options.GROUPOIDS_SLICE, steps), self._chance.getrandbits(30)
            left = ctypes.c_int64(allowed)
            fits = search(ctypes.byref(piece), seed, ctypes.byref(left), ctypes.c_void_p(more.ctypes.data), len(more))
            spend((allowed - left.value) // options.GROUPOIDS_STEPS_A_WORK)
            steps -= allowed
            if fits or left.value > 0 or not steps:
                return bool(fits)
            yield
