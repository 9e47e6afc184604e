"""Isomorphisms, automorphisms and cyclic extensions of groups, by groups.c. The identity is element 0."""

from __future__ import annotations

import ctypes
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from brandt.kernel import options
from brandt.kernel.library import library
from brandt.table.codes import Ints
from brandt.tasks.budget import spend
from brandt.tasks.clock import tick

_PAUSED, _FOUND, _EXHAUSTED, _OUT_OF_MEMORY = range(4)
"""`Status` of backtrack.h."""


class _Group(ctypes.Structure):
    """`Group` of group.h."""

    _fields_ = (("n", ctypes.c_int32), ("product", ctypes.c_void_p), ("colour", ctypes.c_void_p))


class Coloured:
    """A group whose elements have colours that any isomorphism keeps."""

    def __init__(self, product: Ints) -> None:
        self.product = np.ascontiguousarray(product, np.int16)
        self._colours = np.empty(len(product), np.uint64)
        self._group = ctypes.byref(_Group(len(product), self.product.ctypes.data, self._colours.ctypes.data))
        library().group_colour(self._group)

    @property
    def fingerprint(self) -> bytes:
        """Equal for isomorphic groups, and seldom for others."""
        return np.sort(self._colours).tobytes()

    def isomorphism(self, other: Coloured) -> Ints | None:
        """The images of our elements in the other group, which has the same order."""
        found = next(self._search("isomorphism", other._group), None)
        return None if found is None else found[: len(self.product)]

    def automorphism_count(self) -> int:
        return int(next(self._search("automorphisms"))[0])

    def extensions(self, p: int) -> list[tuple[Ints, int]]:
        """Pairs (φ, a), as in classes/groups.py, that give every cyclic extension of index p."""
        n = len(self.product)
        return [(found[:n], int(found[n])) for found in self._search("extensions", p)]

    def _search(self, name: str, *arguments: object) -> Iterator[Ints]:
        """What the runs of this search find, each in n + 1 numbers or fewer. The clock is heard between runs."""
        new, run, free = _functions(name)
        found = np.zeros(len(self.product) + 1, np.int64)
        search = new(self._group, *arguments)
        if not search:
            raise MemoryError
        try:
            while (status := run(search, options.GROUPS_BUDGET, found.ctypes.data)) != _EXHAUSTED:
                if status == _OUT_OF_MEMORY:
                    raise MemoryError
                if status == _FOUND:
                    yield found.copy()
                else:
                    spend(options.GROUPS_BUDGET)
                tick()
        finally:
            free(search)


@cache
def _functions(name: str) -> tuple[Any, Any, Any]:
    new, run, free = (getattr(library(), f"group_{name}_{verb}") for verb in ("new", "run", "free"))
    new.restype = ctypes.c_void_p
    run.argtypes = (ctypes.c_void_p, ctypes.c_int64, ctypes.c_void_p)
    free.argtypes = (ctypes.c_void_p,)
    free.restype = None
    return new, run, free
