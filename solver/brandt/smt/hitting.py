"""Smallest hitting sets."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TypeVar

import numpy as np

from brandt.smt.cnf import Cnf

T = TypeVar("T", bound=Hashable)


def hitting_set(sets: Sequence[Sequence[T]], at_least: int) -> set[T]:
    """A smallest set that meets each of the sets, none of them empty. It is known to have `at_least` members."""
    # Disjoint sets bound the size too, which z3 would need the pigeonhole principle to see.
    covered: set[T] = set()
    disjoint = 0
    for members in sorted(sets, key=len):
        disjoint += covered.isdisjoint(members)
        covered.update(members if covered.isdisjoint(members) else ())
    items = list(dict.fromkeys(item for members in sets for item in members))
    if not items:
        return set()
    cnf = Cnf()
    literals = cnf.fresh(np.ones(len(items), bool))
    literal = dict(zip(items, literals.tolist(), strict=True))
    for members in sets:
        cnf.require(literal[item] for item in members)
    too_many = cnf.counter(literals, min(len(sets), len(items)) + 1)[-1, 1:].tolist()
    next(size for size in range(max(at_least, disjoint), len(too_many)) if cnf.solve(-too_many[size]))
    return {item for item in items if cnf.true(literal[item])}
