"""Orderly generation by orderly.c, a budget of work at a time."""

from __future__ import annotations

import ctypes
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from brandt.kernel import options
from brandt.kernel.laws import compiled
from brandt.kernel.library import library
from brandt.laws.syntax import Law
from brandt.levels import Goal
from brandt.table.codes import UNKNOWN, Bools, Ints

GuidingPath = list[int]
"""A part of the search: for each decision level the untried values, as bits. It starts with the least of each."""


class Leaders(NamedTuple):
    """Lex-leaders: tables that are the least of their classes."""

    lines: Ints
    """Empty if they were only counted."""
    automorphisms: Ints
    is_own_opposite: Bools
    """Is it isomorphic to its opposite? Known only in a search up to opposites."""


class Searched(NamedTuple):
    leaders: Leaders
    effort: float
    """The work that was done, where 1 is all that a call may do."""
    rest: list[tuple[GuidingPath, float]]
    """The parts that are left, in order, each with an estimate of its work in calls."""
    overhead: float = 0
    """The effort of coming to the part, and of that estimate."""


class _Call(ctypes.Structure):
    """`Call` of orderly.c, which says what the fields mean."""

    _fields_ = (
        ("n", ctypes.c_int32),
        ("m", ctypes.c_int32),
        ("identities", ctypes.c_int32),
        ("associative", ctypes.c_int32),
        ("latin", ctypes.c_int32),
        ("up_to_opposite", ctypes.c_int32),
        ("lines", ctypes.c_void_p),
        ("order", ctypes.c_void_p),
        ("cells", ctypes.c_int32),
        ("program", ctypes.c_void_p),
        ("instances", ctypes.c_void_p),
        ("instance_count", ctypes.c_int32),
        ("instance_width", ctypes.c_int32),
        ("with_inverses", ctypes.c_int32),
        ("judgement_cost", ctypes.c_int32),
        ("levels", ctypes.c_int32),
        ("untried", ctypes.c_void_p),
        ("remaining", ctypes.c_void_p),
        ("budget", ctypes.c_int64),
        ("spent", ctypes.c_int64),
        ("all_work", ctypes.c_int64),
        ("room", ctypes.c_int32),
        ("found", ctypes.c_int32),
        ("tables", ctypes.c_void_p),
        ("automorphisms", ctypes.c_void_p),
    )


def can_prune_by(law: Law, n: int) -> bool:
    return bool(n**law.depth <= options.ORDERLY_MOST_ASSIGNMENTS)


def search(
    lines: Ints,
    order: Ints,
    goal: Goal,
    laws: tuple[Law, ...],
    part: GuidingPath,
    *,
    up_to_opposite: bool,
    listing: bool,
    effort: float = 1,
) -> Searched:
    """The least tables among the completions of `lines`, when their unknown cells are compared in this order.

    In `lines`, source and target are numbers below m, and only the products with an identity are known.
    The laws are such as it `can_prune_by`. It stops after about so much `effort`.
    """
    n = lines.shape[1]
    m = int(lines[-3].max()) + 1
    assert n <= options.ORDERLY_MOST_ELEMENTS
    room = options.ORDERLY_MOST_ENTRIES // lines.size if listing else options.ORDERLY_MOST_COUNTED
    program, instances, judgement_cost = _instances(laws, n, goal.one_unit)
    arrays: dict[str, Any] = {
        "program": program,
        "instances": instances,
        "lines": np.ascontiguousarray(lines, np.int16),
        "order": np.ascontiguousarray(order, np.uint8),
        "untried": np.array(part + [0] * (len(order) - len(part)), np.uint32),
        "remaining": np.zeros(len(order)),
        "tables": np.empty((room if listing else 0, n + 3, n), np.int16),
        "automorphisms": np.empty((room, 2), np.int64),
    }
    call = _Call(
        n=n,
        m=m,
        identities=m if goal.has_identities else 0,
        associative=goal.is_associative,
        latin=goal.has_division,
        up_to_opposite=up_to_opposite,
        cells=len(order),
        instance_count=len(instances),
        instance_width=instances.shape[1],
        with_inverses=any("inverse" in law.rows for law in laws),
        judgement_cost=judgement_cost,
        levels=len(part),
        budget=round(effort * options.ORDERLY_BUDGET),
        room=room,
        **{name: array.ctypes.data for name, array in arrays.items() if array.size},
    )
    if not library().orderly_search(ctypes.byref(call)):
        raise MemoryError
    automorphisms = arrays["automorphisms"][: call.found]
    tables = arrays["tables"][: call.found].copy()
    tables[:, n + 2] = UNKNOWN  # numpy is to find the inverses for itself
    leaders = Leaders(tables, automorphisms[:, 0].copy(), automorphisms[:, 1] > 0)
    untried, remaining = (arrays[name][: call.levels].tolist() for name in ("untried", "remaining"))
    effort = max(call.spent / options.ORDERLY_BUDGET, call.found / room)
    rest = _cut(untried, [work / max(call.spent, 1) for work in remaining])
    return Searched(leaders, effort, rest, (call.all_work - call.spent) / options.ORDERLY_BUDGET)


@lru_cache(maxsize=4)
def _instances(laws: tuple[Law, ...], n: int, products_defined: bool) -> tuple[Ints, Ints, int]:
    """The laws' program; a line for each clause and values of its variables; and the terms worked out to judge one."""
    program = compiled(laws, products_defined, inverses_defined=False)
    instances = np.zeros((program.instances(n), 1 + max(program.variables, default=0)), np.int16)
    start = 0
    for clause, count in enumerate(program.variables):
        lines = instances[start : start + n**count]
        lines[:, 0] = clause
        lines[:, 1 : 1 + count] = np.indices((n,) * count).reshape(count, n**count).T
        start += len(lines)
    assignments = sum(n**law.depth for law in laws)
    terms = sum(n**law.depth * (1 + len(law.terms)) for law in laws)
    return program.code, instances, 1 + terms // max(1, len(instances), assignments)


def _cut(untried: GuidingPath, remaining: list[float]) -> list[tuple[GuidingPath, float]]:
    """What is left of a search, as parts that can be run side by side, the deepest first.

    A part takes level after level until it has enough work. The next starts at the first value that it left.
    """
    path = [values & -values for values in untried]
    # Below the path the least value of each level is under way, and belongs to the deeper parts.
    left = [values - least for values, least in zip(untried, path, strict=True)]
    left[-1:] = untried[-1:]
    levels = [level for level in reversed(range(len(left))) if left[level]]
    parts, deepest, taken = [], None, 0.0
    for level in levels:
        deepest = level if deepest is None else deepest
        if remaining[level] - taken >= min(1, remaining[0] / options.ORDERLY_PARTS) or level in levels[-2:]:
            parts.append(([*path[:level], *untried[level:deepest], left[deepest]], remaining[level] - taken))
            deepest, taken = None, remaining[level]
    return parts
