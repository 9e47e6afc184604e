"""The prover of resolution.c. Literals are numbered as in DIMACS."""

from __future__ import annotations

import ctypes
import weakref
from collections.abc import Sequence
from functools import cache

import numpy as np

from brandt.kernel import options
from brandt.kernel.library import library
from brandt.table.codes import Bools, Ints
from brandt.tasks.clock import tick

_SATISFIED, _REFUTED, _NO_MEMORY = 1, 2, 3
_CLAUSES, _LITERALS, _CHAINS = range(3)
_FIELDS = 4
"""Of a `Clause` in prover.h."""

Link = int | tuple[int, int]
"""A clause by its number, or two variables of one group, for the clause that they are not both true."""


class Prover:
    """Clauses are numbered from 0, inputs and derived ones alike.

    >>> prover = Prover()
    >>> a, b = prover.fresh(2).tolist()
    >>> prover.add(np.array([[-a, b], [-a, -b]])).tolist()
    [0, 1]
    >>> prover.solve([a], 1000), prover.literals(prover.result), prover.chain(prover.result)
    (False, [-1], [1, 0])
    """

    def __init__(self) -> None:
        self.variables = 0
        self._prover = _c().resolution_new()
        if not self._prover:
            raise MemoryError
        weakref.finalize(self, _c().resolution_free, self._prover)

    def _call(self, name: str, *arguments: object) -> int:
        status: int = getattr(_c(), f"resolution_{name}")(self._prover, *arguments)
        if status == _NO_MEMORY:
            raise MemoryError
        return status

    def fresh(self, count: int) -> Ints:
        self.variables += count
        self._call("reserve", self.variables)
        return np.arange(self.variables - count + 1, self.variables + 1, dtype=np.int32)

    def at_most_one(self, groups: Ints) -> None:
        """Of each row of variables. A variable is in three groups at most, and joins them before any search."""
        groups = np.ascontiguousarray(groups, np.int32)
        self._call("group", groups.ctypes.data, *groups.shape)

    def add(self, clauses: Ints, matter: bool = False) -> Ints:
        """The numbers of these rows as clauses. If they `matter`, the search starts with their variables."""
        tick()
        clauses, numbers = np.ascontiguousarray(clauses, np.int32), np.empty(len(clauses), np.int32)
        self._call("add", clauses.ctypes.data, *clauses.shape, matter, numbers.ctypes.data)
        return numbers

    def solve(self, assumptions: Sequence[int], work: int, anew: bool = True) -> bool | None:
        """Can all hold? None if so much work does not tell. With no work, the assumptions are only propagated."""
        literals, until = np.array(assumptions, np.int32), self.work + work
        while True:
            tick()
            part = min(options.RESOLUTION_SLICE, until - self.work)
            status = self._call("solve", literals.ctypes.data, len(literals), anew, part)
            if status in (_SATISFIED, _REFUTED):
                return status == _SATISFIED
            if self.work >= until:
                return None
            anew = False

    @property
    def work(self) -> int:
        return int(_c().resolution_work(self._prover))

    @property
    def size(self) -> int:
        """The literals and links that it holds."""
        return int(sum(_c().resolution_size(self._prover, which) for which in (_LITERALS, _CHAINS)))

    @property
    def result(self) -> int:
        """After the answer False: a clause of negated assumptions."""
        return int(_c().resolution_result(self._prover))

    def true(self) -> Bools:
        """For each variable: is it true in the model, or where the search has paused?"""
        values = np.zeros(self.variables + 1, np.int8)
        _c().resolution_values(self._prover, values.ctypes.data)
        return values > 0

    def _items(self, which: int, start: int, count: int) -> list[int]:
        return list(_c().resolution_items(self._prover, which)[start : start + count]) if count else []

    def literals(self, clause: int) -> list[int]:
        start, size, _, _ = self._items(_CLAUSES, clause * _FIELDS, _FIELDS)
        return self._items(_LITERALS, start, size)

    def chain(self, clause: int) -> list[Link]:
        """The clauses whose resolution, one after another, gives this one. Empty for an input."""
        _, _, start, length = self._items(_CLAUSES, clause * _FIELDS, _FIELDS)
        items = iter(self._items(_CHAINS, start, length))
        return [item if item >= 0 else (-item, -next(items)) for item in items]


@cache
def _c() -> ctypes.CDLL:
    pointer, small, large = ctypes.c_void_p, ctypes.c_int, ctypes.c_int64
    library().resolution_new.restype = pointer
    for name, (result, *arguments) in {
        "free": (None,),
        "reserve": (small, small),
        "group": (small, pointer, small, small),
        "add": (small, pointer, small, small, small, pointer),
        "solve": (small, pointer, small, small, large),
        "work": (large,),
        "result": (small,),
        "size": (small, small),
        "items": (ctypes.POINTER(ctypes.c_int32), small),
        "values": (None, pointer),
    }.items():
        function = getattr(library(), f"resolution_{name}")
        function.restype, function.argtypes = result, [pointer, *arguments]
    return library()
