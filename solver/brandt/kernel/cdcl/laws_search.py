"""The search of laws_search.c: a magma of one size that obeys some laws and breaks another."""

from __future__ import annotations

import ctypes
from collections.abc import Generator

import numpy as np

from brandt.kernel.laws import Program
from brandt.kernel.library import library
from brandt.table.codes import UNKNOWN, Ints
from brandt.tasks.clock import tick

MOST_ELEMENTS = 16
"""As in laws_search.c."""
MOST_INSTANCES = 4_000_000
"""Of the laws that are kept. Each takes some 50 bytes."""
_BUDGET = 5_000_000
"""Instances that one call judges, in about a tenth of a second."""
_GOING_ON, _FOUND, _NONE, _NO_MEMORY = range(4)


def breaking_magma(n: int, kept: Program, broken: Program, has_identity: bool) -> Generator[None, None, Ints | None]:
    """Yields after each budget of work, and returns the product, or None if there is none.

    The laws name no elements and no inverses. If they speak of an identity, it is the first element.
    """
    assert n <= MOST_ELEMENTS
    kernel, lines = library(), np.zeros((n + 3, n), np.int16)
    lines[:n] = UNKNOWN
    kernel.laws_search_new.restype = ctypes.c_void_p
    search = ctypes.c_void_p(
        kernel.laws_search_new(kept.code.ctypes, kept.instances(n), broken.code.ctypes, lines.ctypes, n, has_identity)
    )
    try:
        while search and (outcome := kernel.laws_search_run(search, ctypes.c_int64(_BUDGET))) == _GOING_ON:
            tick()
            yield
        if not search or outcome == _NO_MEMORY:
            raise MemoryError
        return lines[:n] if outcome == _FOUND else None
    finally:
        kernel.laws_search_free(search)
