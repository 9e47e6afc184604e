"""Name a groupoid: a union of components, each of which is pair(m) x its isotropy group (Brandt, 1926)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

import numpy as np

from brandt.algebra.components import within
from brandt.algebra.group_names import abelian_name, bracketed, family_name
from brandt.algebra.invariants import GroupInvariants, group_invariants
from brandt.errors import InputError
from brandt.table import Table
from brandt.table.codes import Ints

MAX_DECOMPOSED = 2_500
"""The order up to which a group is searched for semidirect products that name it."""
_REMEMBERED = 64
"""The order up to which a group is remembered. A classification meets the same ones many times."""
_DECOMPOSED_IN_OUTLINE = 31
"""The order up to which `outline` looks for semidirect products. That takes longer than to find the group."""


@dataclass(frozen=True)
class Group:
    """A group's name when that is certain, and its invariants."""

    name: str | None
    invariants: GroupInvariants

    @property
    def order(self) -> int:
        return self.invariants.order

    def __str__(self) -> str:
        """The name, or else the invariants in square brackets, which no name has."""
        if self.name is not None:
            return self.name
        known = self.invariants
        return (
            f"[a group of order {known.order}: centre of order {known.centre}, "
            f"{known.conjugacy_classes} conjugacy classes, "
            f"abelianisation {abelian_name(known.abelianisation)}; elements: {known.orders_text()}]"
        )


def name(table: Table) -> str | None:
    """An expression that `make` turns into this groupoid, or None when an isotropy group has no name.

    The table must be a groupoid with its source and target rows.
    """
    pieces = _pieces(table, MAX_DECOMPOSED)
    return spelt(pieces) if all(group.name for _, group in pieces) else None


def outline(table: Table) -> str:
    """As `name`, but quick and never None: a group that it cannot name is given by its order and invariants."""
    return spelt(_pieces(table, _DECOMPOSED_IN_OUTLINE))


def identify(group: Ints, decomposed_up_to: int = MAX_DECOMPOSED) -> Group:
    """What is known of a group's product."""
    decompose = len(group) <= decomposed_up_to
    if len(group) <= _REMEMBERED:
        return _remembered(len(group), group.astype(np.int16).tobytes(), decompose)
    return _identified(group, decompose)


def spelt(pieces: Iterable[tuple[int, Group]]) -> str:
    """The union of components, each given by its number of units and its isotropy group."""
    terms = []
    for (_, m, group), run in groupby(sorted((m * m * group.order, m, str(group)) for m, group in pieces)):
        copies = len(list(run))
        factors = [factor for factor in (f"pair({m})", group) if factor not in ("pair(1)", "1")]
        if copies > (3 if factors else 1):
            terms.append(_times([f"null({copies})", *factors]))
        else:
            terms += [_times(factors)] * copies
    return " + ".join(terms)


def _times(factors: list[str]) -> str:
    if len(factors) < 2:
        return factors[0] if factors else "1"
    return " x ".join(factor if factor.startswith("[") else bracketed(factor, ":") for factor in factors)


def _pieces(table: Table, decomposed_up_to: int) -> list[tuple[int, Group]]:
    source, target = table.source, table.target
    if source is None or target is None:
        raise InputError("only a groupoid with its source and target rows can be named; use `describe`")
    # In a groupoid one arrow leads from any unit to each unit of its component, so to the least.
    least = np.full(table.n, table.n)
    np.minimum.at(least, source, target)
    units, sizes = np.unique(least[least < table.n], return_counts=True)
    return [
        (m, identify(within(table.product, np.flatnonzero((source == unit) & (target == unit))), decomposed_up_to))
        for unit, m in zip(units.tolist(), sizes.tolist(), strict=True)
    ]


@lru_cache(maxsize=1024)
def _remembered(n: int, cells: bytes, decompose: bool) -> Group:
    return _identified(np.frombuffer(cells, np.int16).reshape(n, n), decompose)


def _identified(group: Ints, decompose: bool) -> Group:
    invariants = group_invariants(group)
    named = family_name(group, invariants)
    if named is None and decompose:
        from brandt.algebra.decompositions import decomposition

        named = decomposition(group, invariants)
    return Group(None if named is None else named.name, invariants)
