"""Budgets of work. Unlike seconds, work is the same on every run and under any load, and so is what a budget allows.

The unit is the CDCL kernel's, of which a core does some tens of millions in a second. Every other long loop `spend`s
an estimate in the same unit.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

_WORK_A_CALL, _ITEMS_A_UNIT = 100, 10
"""Roughly what numpy costs."""


class _Meter(threading.local):
    spent = 0
    limit = inf


class _OverBudget(Exception):
    """It leaves the block of the budget, and goes no further."""


_meter = _Meter()


def spend(work: int) -> None:
    _meter.spent += work
    if _meter.spent > _meter.limit:
        raise _OverBudget


def spend_on_arrays(calls: int, items: int) -> None:
    """For about so many calls of numpy, each on so many items."""
    spend(calls * (_WORK_A_CALL + items // _ITEMS_A_UNIT))


def spent() -> int:
    """All the work that this thread has done. Only differences mean anything."""
    return _meter.spent


def left() -> float:
    """Of the innermost budget."""
    return _meter.limit - _meter.spent


def is_budgeted() -> bool:
    return _meter.limit < inf


@contextmanager
def budget(work: float) -> Iterator[None]:
    """Leave the block as soon as it has done more work than this. A search that was under way in it cannot go on.

    >>> with budget(100):
    ...     for step in range(5):
    ...         spend(40)
    >>> step
    2
    """
    outer = _meter.limit
    _meter.limit = min(outer, _meter.spent + work)
    try:
        yield
    except _OverBudget:
        if _meter.spent > outer:
            raise
    finally:
        _meter.limit = outer
