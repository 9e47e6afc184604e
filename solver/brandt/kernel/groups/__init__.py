"""Groups in the hands of orderly_groups.c. The identity is element 0."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np

from brandt.kernel.library import library
from brandt.table.codes import Ints
from brandt.tasks.clock import tick

_OUT_OF_MEMORY = -2
_IS_OVER = ctypes.CFUNCTYPE(ctypes.c_int)
_REPORT = ctypes.CFUNCTYPE(None, ctypes.POINTER(ctypes.c_int16), ctypes.c_int)


class _Group(ctypes.Structure):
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

    def is_isomorphic_to(self, other: Coloured) -> bool:
        """The other has the same order."""
        return bool(_searched(library().group_isomorphic, self._group, other._group))

    def automorphism_count(self) -> int:
        count = library().group_automorphisms
        count.restype = ctypes.c_int64
        return _searched(count, self._group)

    def extensions(self, p: int) -> list[tuple[Ints, int]]:
        """Pairs (φ, a), as in classes/groups.py, that give every cyclic extension of index p."""
        pairs: list[tuple[Ints, int]] = []
        report = _REPORT(lambda phi, a: pairs.append((np.array(phi[: len(self.product)]), a)))
        _searched(library().group_extensions, self._group, p, report)
        return pairs


def _searched(function: Any, *arguments: object) -> int:
    """The result of a search that looks at the clock. An exception cannot pass through C, so it is carried round."""
    raised: list[BaseException] = []

    def is_over() -> bool:
        try:
            tick()
        except BaseException as error:
            raised.append(error)
        return bool(raised)

    result: int = function(*arguments, _IS_OVER(is_over))
    if raised:
        raise raised[0]
    if result == _OUT_OF_MEMORY:
        raise MemoryError
    return result
