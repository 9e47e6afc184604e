"""The arrows of a category that is given by generators and relations: Todd and Coxeter's enumeration.

It starts with a node for each identity. At each node in turn it traces both sides of each relation, with new nodes for
missing edges, and merges their ends. When room runs short it looks ahead: it traces the relations at all later nodes
and defines none. This is the strategy HLT with lookahead of D. Holt, B. Eick and E. O'Brien, *Handbook of Computational
Group Theory*, chapter 5. For categories see S. Carmody and R. Walters, "The Todd-Coxeter procedure and left Kan
extensions" (1991).

With one letter a and the relation a·a·a = a, the nodes are 1, a and a·a:

>>> enumerated(1, [Letter(0, 0)], [Relation(0, (0, 0, 0), (0,))]).tolist()
[[1], [2], [1]]
"""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from brandt.kernel import options
from brandt.kernel.library import library
from brandt.table.codes import UNDEFINED, Ints
from brandt.tasks.clock import tick

_FINISHED, _PAUSED, _FULL = range(3)
"""How a call of `cosets_scan` ends."""


class Letter(NamedTuple):
    """A generating arrow between two objects, and the letter that is its inverse, if there is one."""

    source: int
    target: int
    inverse: int = UNDEFINED


class Relation(NamedTuple):
    """Two paths of letters from the object `source` to one target, which are to be equal."""

    source: int
    left: tuple[int, ...]
    right: tuple[int, ...]


class _Enumeration(ctypes.Structure):
    """`Enumeration` of graph.h, which says what the fields mean."""

    _fields_ = (
        ("source", ctypes.c_void_p),
        ("target", ctypes.c_void_p),
        ("inverse", ctypes.c_void_p),
        ("text", ctypes.c_void_p),
        ("cuts", ctypes.c_void_p),
        ("first", ctypes.c_void_p),
        ("edges", ctypes.c_void_p),
        ("object", ctypes.c_void_p),
        ("parent", ctypes.c_void_p),
        ("below", ctypes.c_void_p),
        ("letters", ctypes.c_int64),
        ("nodes", ctypes.c_int64),
        ("room", ctypes.c_int64),
        ("cursor", ctypes.c_int64),
        ("work", ctypes.c_int64),
    )


def enumerated(
    objects: int, letters: Sequence[Letter], relations: Sequence[Relation], room: int | None = None
) -> Ints | None:
    """For each arrow and letter their product, or UNDEFINED. The identities come first.

    None if the enumeration does not close within its limits, or within `room` nodes. Inverse letters need no relations.
    """
    most = room or options.COSETS_MOST_BYTES // (12 + 4 * len(letters))
    # Memory is taken as it is written to, so a small enumeration stays small.
    edges = np.empty((most, len(letters)), np.int32)
    ends, parents, below = np.empty((3, most), np.int32)
    edges[:objects] = UNDEFINED
    ends[:objects] = parents[:objects] = np.arange(objects)
    arrays = [*np.array(letters, np.int32).reshape(-1, 3).T.copy(), *_packed(objects, relations)]
    pointers = [array.ctypes.data for array in (*arrays, edges, ends, parents, below)]
    state = _Enumeration(*pointers, len(letters), objects, min(options.COSETS_FIRST_ROOM, most), 0, 0)
    while (outcome := _scan(state, filling=True)) == _FULL:
        _look_ahead(state)
        if state.nodes > options.COSETS_MOST_FULL * most:
            return None
        if 2 * state.nodes > state.room:
            state.room = min(2 * state.room, most)
    if outcome != _FINISHED:
        return None
    library().cosets_compact(ctypes.byref(state))
    closed: Ints = edges[: state.nodes]
    return closed


def _packed(objects: int, relations: Sequence[Relation]) -> list[Ints]:
    """The arrays `text`, `cuts` and `first` of graph.h. Short relations come first, as they merge nodes soonest."""
    ordered = sorted(relations, key=lambda each: (each.source, len(each.left) + len(each.right)))
    sides = [side for each in ordered for side in (each.left, each.right)]
    text = [letter for side in sides for letter in side]
    cuts = np.cumsum([0, *map(len, sides)])
    first = np.searchsorted([each.source for each in ordered], np.arange(objects + 1))
    return [np.array(values, np.int32) for values in (text, cuts, first)]


def _look_ahead(state: _Enumeration) -> None:
    """Make room: scan all later nodes without defining any, and drop those that have died."""
    cursor = state.cursor
    _scan(state, filling=False)
    state.cursor = cursor
    library().cosets_compact(ctypes.byref(state))


def _scan(state: _Enumeration, filling: bool) -> int:
    """Go on from the cursor. The outcome is _PAUSED only if all the steps are used up."""
    outcome = _PAUSED
    while outcome == _PAUSED and state.work < options.COSETS_MOST_STEPS:
        tick()
        budget = ctypes.c_int64(min(state.work + options.COSETS_BUDGET, options.COSETS_MOST_STEPS))
        outcome = library().cosets_scan(ctypes.byref(state), ctypes.c_bool(filling), budget)
    return outcome
