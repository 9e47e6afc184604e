"""The properties that `describe` reports, each false one with its witness, and what it says of each element."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from brandt.algebra import properties
from brandt.algebra.powers import indices_and_periods
from brandt.direct.rows import Rows, inverses
from brandt.table import Table
from brandt.table.codes import Ints
from brandt.table.entries import Index, Witness, cell, names_at
from brandt.table.spelling import counted, factor, spell

_Fault = tuple[tuple[int, ...], str] | None
"""Elements, and what they show."""


def judged(table: Table, is_associative: bool, identities: Rows | None) -> dict[str, Witness | None]:
    """For each property that applies, a witness against it, or None if it holds."""
    return {
        name: None if fault is None else Witness(name, names_at(table, fault[0]), fault[1])
        for name, fault in _faults(table, is_associative, identities)
    }


def _faults(table: Table, is_associative: bool, identities: Rows | None) -> Iterator[tuple[str, _Fault]]:
    is_total = bool(table.product.min() >= 0)
    yield "commutative", _noncommuting(table, np.arange(table.n))
    if is_associative:
        if is_total:
            yield "cyclic", _not_cyclic(table, None if identities is None else int(identities.units[0]))
        yield "regular", (irregular := _irregular(table))
        yield "inverse", irregular or _noncommuting(table, properties.idempotents(table.product), "idempotents")
        if is_total:
            yield "band", _not_idempotent(table)
    if is_total:
        yield "has_zero", _no_zero(table)
    if is_associative and identities is not None:
        yield "skeletal", _isomorphic_units(table, identities)
        yield "has_initial", _no_initial(table, identities.units, identities.source, identities.target, "to")
        yield "has_terminal", _no_initial(table, identities.units, identities.target, identities.source, "from")


def _noncommuting(table: Table, among: Ints, noun: str | None = None) -> _Fault:
    if (pair := properties.noncommuting(table.product, among)) is None:
        return None
    x, y = pair
    why = f"{cell(table, x, y)}, but {cell(table, y, x)}"
    return pair, f"two {noun} do not commute: {why}" if noun else why


def _not_cyclic(table: Table, identity: int | None) -> _Fault:
    x, count = properties.most_powers(table.product, identity)
    why = f"{_name(table, x)} generates {count:,} of the {table.n:,} elements, and none generates more"
    return None if count == table.n else ((x,), why)


def _irregular(table: Table) -> _Fault:
    if (x := properties.irregular(table.product)) is None:
        return None
    name = factor(table.elements[x])
    unknown = "z" if name == "y" else "y"
    return (x,), f"no {unknown} has {name}·{unknown}·{name} = {name}"


def _not_idempotent(table: Table) -> _Fault:
    others = np.flatnonzero(table.product.diagonal() != np.arange(table.n))
    return ((x := int(others[0]),), f"{cell(table, x, x)}, not {table.elements[x]}") if len(others) else None


def _no_zero(table: Table) -> _Fault:
    z, pair = properties.closest_to_zero(table.product)
    return None if pair is None else (pair, f"{_name(table, z)} comes closest, but {cell(table, *pair)}")


def _isomorphic_units(table: Table, rows: Rows) -> _Fault:
    for x in np.flatnonzero((inverses(table.product, rows.source, rows.target) >= 0) & (rows.source != rows.target)):
        source, target = _name(table, rows.source[x]), _name(table, rows.target[x])
        return (int(x),), f"{_name(table, x)} is an isomorphism from {source} to {target}"
    return None


def _no_initial(table: Table, units: Ints, source: Ints, target: Ints, direction: str) -> _Fault:
    best, fault = properties.closest_to_initial(units, source, target)
    if fault is None:
        return None
    other, count = fault
    arrows = counted(count, "arrow") if count else "no arrow"
    return (best, other), f"{_name(table, best)} comes closest, but has {arrows} {direction} {_name(table, other)}"


def _name(table: Table, x: Index) -> str:
    return spell(table.elements[x])


@dataclass(frozen=True)
class Element:
    """What `describe` says of one element. What it lacks, or what the table's level leaves open, is None."""

    name: str
    order: int | None
    """Of an invertible x: the least k for which x^k is an identity."""
    index: int | None
    """The least i for which x^i comes again."""
    period: int | None
    """The least p with x^(i+p) = x^i."""
    inverse: str | None
    idempotent: bool

    def to_json(self) -> dict[str, Any]:
        return dict(vars(self))


def each_element(table: Table, is_associative: bool, identities: Rows | None) -> Iterator[Element]:
    product = table.product
    inverse = None if identities is None else inverses(product, identities.source, identities.target)
    indices, periods = indices_and_periods(product) if is_associative else np.zeros((2, table.n), int)
    for x, name in enumerate(table.elements):
        index, period = int(indices[x]) or None, int(periods[x]) or None
        partner = table.elements[inverse[x]] if inverse is not None and inverse[x] >= 0 else None
        yield Element(name, None if partner is None else period, index, period, partner, bool(product[x, x] == x))
