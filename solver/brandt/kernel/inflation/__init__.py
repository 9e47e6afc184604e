"""Fitting the entries of a problem into a known table, with inflation.c."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from brandt.kernel import options
from brandt.kernel.library import library
from brandt.problem import Fact, Problem
from brandt.table.codes import UNDEFINED, Ints
from brandt.tasks.budget import spend

_FITS, _CANNOT_FIT = 1, 2


class Fitting:
    """Tries to fit these entries, and the problem's named units. It does not heed its laws or its number of units,
    the inverse row, or entries past the limit."""

    def __init__(self, problem: Problem, facts: Sequence[Fact]) -> None:
        n, goal = problem.n, problem.goal
        assert n <= options.INFLATION_MOST_ELEMENTS
        cells = [(x, y, value % (n + 1)) for x, y, value in facts if x < n and value >= UNDEFINED]
        units = set[int]()
        if goal.has_identities:
            ends = [fact for fact in facts if fact.line in (n, n + 1) and fact.value >= 0]
            cells += [(unit, x, x) if line == n else (x, unit, x) for line, x, unit in ends]
            units = {*problem.named_units.tolist(), *(end.value for end in ends)}
        del cells[options.INFLATION_MOST_ENTRIES :]
        self._rules = (n, goal.has_identities, goal.has_division)
        self._entries = (np.array(cells, np.int32).tobytes(), len(cells), sum(1 << int(unit) for unit in units))
        self.product: Ints = np.empty((n, n), np.int16)
        """That of the last try that fitted."""
        self._address = self.product.ctypes.data

    def fits(self, model: bytes, steps: int, seed: int) -> bool | None:
        """Into this product of n by n 16-bit entries? None if that takes more steps."""
        taken = ctypes.c_int64(steps)
        status = _fit()(*self._rules, model, *self._entries, seed, taken, self._address)
        spend(options.INFLATION_CALL_WORK + taken.value // options.INFLATION_STEPS_A_WORK)
        return {_FITS: True, _CANNOT_FIT: False}.get(status)


@cache
def _fit() -> Callable[..., int]:
    pointer, small, truth = ctypes.c_void_p, ctypes.c_int, ctypes.c_bool
    function = library().inflation_fit
    entries, steps = (pointer, small, ctypes.c_uint64), ctypes.POINTER(ctypes.c_int64)
    function.argtypes = [small, truth, truth, pointer, *entries, small, steps, pointer]
    return function
