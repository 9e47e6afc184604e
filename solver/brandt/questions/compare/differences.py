"""Say in words why two products are not isomorphic."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np

from brandt.algebra.components import components
from brandt.algebra.names import name
from brandt.algebra.powers import orders
from brandt.algebra.properties import noncommuting
from brandt.direct.checker import level_of
from brandt.direct.rows import with_rows
from brandt.formats.writing import without_rows
from brandt.levels import LEVELS, noun_for
from brandt.table import Table
from brandt.table.codes import Ints
from brandt.table.spelling import counted, listed, spell
from brandt.tasks.clock import tick

_MOST_NAMED = 6
"""Elements that a reason names. More make it hard to read."""


class _Trait(NamedTuple):
    """A number for each element that isomorphisms keep, and the words for an element x that has it."""

    values: Callable[[Ints], Ints]
    says: Callable[[int], str]


def difference(a: Table, b: Table) -> str:
    """An invariant that differs, for two tables that a search has shown not to be isomorphic."""
    if a.n != b.n:
        return f"the first has {counted(a.n, 'element')} and the second has {b.n:,}"
    a, b = without_rows(a), without_rows(b)
    levels = level_of(a), level_of(b)
    groupoids = levels == ("groupoid", "groupoid")
    reason = next(_reasons(a, b, levels), None)
    reason = reason or "no simple count tells them apart, but an exhaustive search found no isomorphism"
    if groupoids and all(names := [name(with_rows(table)) for table in (a, b)]):
        return f"{reason}\nthe first is {names[0]} and the second is {names[1]}"
    return reason


def _reasons(a: Table, b: Table, levels: tuple[str, str]) -> Iterator[str]:
    """The invariants that differ, the easiest to check first."""
    first, second = (int(np.count_nonzero(table.product >= 0)) for table in (a, b))
    if first != second:
        yield f"the first has {counted(first, 'defined product')} and the second has {second:,}"
    commutative = [noncommuting(table.product, np.arange(table.n)) is None for table in (a, b)]
    if commutative[0] != commutative[1]:
        yield _only_one(commutative[0], "is commutative")
    traits = _traits(groupoids=levels == ("groupoid", "groupoid"))
    values = [[trait.values(table.product).tolist() for trait in traits] for table in (a, b)]
    for size in (1, 2, 3):
        for chosen in combinations(range(len(traits)), size):
            tick()
            profiles = [list(zip(*(side[k] for k in chosen), strict=True)) for side in values]
            if reason := _miscount(a, b, [traits[k] for k in chosen], profiles):
                yield reason
        if size == 1 and levels[0] != levels[1]:
            higher = max(levels, key=LEVELS.index)
            noun = noun_for(higher, 1 if a.product.min() >= 0 else None)
            claim = "has units, sources and targets" if higher == "structure" else f"is a {noun}"
            yield _only_one(levels[0] == higher, claim)


def _only_one(first: bool, claim: str) -> str:
    return f"only the {'first' if first else 'second'} {claim}"


def _miscount(a: Table, b: Table, traits: list[_Trait], profiles: list[list[tuple[int, ...]]]) -> str | None:
    """A profile that more elements have on one side. One that the other side lacks is the clearest."""
    first, second = map(Counter, profiles)
    unequal = [profile for profile in first | second if first[profile] != second[profile]]
    if not unequal:
        return None
    best = max(unequal, key=lambda profile: (0 in (first[profile], second[profile]), profile))
    ours, theirs = (
        [spell(x) for x, profile in zip(table.elements, own, strict=True) if profile == best]
        for table, own in zip((a, b), profiles, strict=True)
    )
    more, fewer = ("first", "second") if len(ours) > len(theirs) else ("second", "first")
    many, few = sorted((ours, theirs), key=len, reverse=True)
    claim = " and ".join(trait.says(value) for trait, value in zip(traits, best, strict=True))
    subject = counted(len(many), "element") + (" x" if re.search(r"\bx\b", claim) else "")
    rest = f"{len(few):,} ({listed(few, _MOST_NAMED)})" if few else "none"
    return f"the {more} has {subject} {claim} ({listed(many, _MOST_NAMED)}), and the {fewer} has {rest}"


def _traits(groupoids: bool) -> list[_Trait]:
    def exactly(equation: str) -> Callable[[int], str]:
        return lambda k: f"with {equation} for {f'exactly {k:,}' if k else 'no'} y"

    def is_idempotent(product: Ints) -> Ints:
        return np.where(product.diagonal() == np.arange(len(product)), 1, 0)

    order = _Trait(
        lambda p: np.where(p.diagonal() >= 0, orders(p), 0), lambda k: f"of order {k:,}" if k else "with x·x undefined"
    )
    powers = _Trait(orders, lambda k: f"with exactly {counted(k, 'value')} among x, x·x, (x·x)·x, …")
    return [
        _Trait(is_idempotent, lambda k: "with x·x = x" if k else "with x·x ≠ x"),
        order if groupoids else powers,
        _Trait(lambda p: (p >= 0).sum(axis=1), exactly("x·y defined")),
        _Trait(lambda p: (p >= 0).sum(axis=0), exactly("y·x defined")),
        _Trait(lambda p: ((p == p.T) & (p >= 0)).sum(axis=1), exactly("x·y = y·x")),
        _Trait(lambda p: _occurrences(p.diagonal()), exactly("y·y = x")),
        _Trait(lambda p: (p == np.arange(len(p))).sum(axis=1), exactly("x·y = y")),
        _Trait(lambda p: (np.arange(len(p)) == p.T).sum(axis=1), exactly("y·x = y")),
        _Trait(_cells_filled, lambda k: f"standing in {counted(k, 'cell')}"),
        _Trait(_component_sizes, lambda k: f"in a component of {counted(k, 'element')}"),
    ]


def _occurrences(line: Ints) -> Ints:
    return np.bincount(line[line >= 0], minlength=len(line))


def _cells_filled(product: Ints) -> Ints:
    return reduce(np.add, map(_occurrences, product))


def _component_sizes(product: Ints) -> Ints:
    sizes = np.zeros(len(product), np.intp)
    for members in components(product):
        sizes[members] = len(members)
    return sizes
