"""The numpy checker: the axioms on a table without unknown products, with a witness for each failure."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from brandt.arrays import blocks
from brandt.direct import axioms, structure
from brandt.direct.rows import find_rows, given, identities, inverses, rectangles
from brandt.levels import AXIOMS, LEVELS
from brandt.table import Table
from brandt.table.codes import UNKNOWN, Ints
from brandt.table.entries import Entry, Index, Witness, cell, names_at, row_entry
from brandt.table.spelling import factor
from brandt.tasks.clock import tick

_FEW = 12
"""Up to this many elements, trying all triples takes less time than finding generators."""
_CITED = 256
"""The most entries of one row that a witness points at."""


class Checker:
    """Judges the rows that the table gives as given, and finds the others."""

    def __init__(self, table: Table) -> None:
        self.given = table
        self.rows = rows = find_rows(table)
        self.table = replace(table, units=rows.units, source=rows.source, target=rows.target) if rows else table

    @cached_property
    def inverse(self) -> Ints:
        """The inverse row as given, and elsewhere as `inverses` finds it."""
        stated = given(self.table, "inverse")
        if not self.rows or UNKNOWN not in stated:
            return stated
        return np.where(stated == UNKNOWN, inverses(self.table.product, *self.rows[:2]), stated)

    @cached_property
    def has_one_identity(self) -> bool:
        """Is there one unit, and is it the identity?"""
        return self.rows is not None and len(self.rows.units) == 1 and not self.witness("identity")

    def can_judge(self, axiom: str) -> bool:
        if self.rows is None:
            return axiom == "structure"
        if axiom == "division":
            return len(self.rows.units) == 1
        return axiom != "inverse" or self.rows.settled

    def witness(self, axiom: str) -> Witness | None:
        """A witness against the axiom, or None if it holds. The axiom must be one that can be judged."""
        if axiom == "associativity":
            product = self.table.product
            triples = axioms.light_test(product) if len(product) > _FEW else axioms.failing_triples(product)
            return next((self._triple(*triple) for found in triples for triple in found), None)
        return next(self.witnesses(axiom), None)

    def witnesses(self, axiom: str) -> Iterator[Witness]:
        """Every witness against the axiom."""
        if axiom == "structure":
            return iter(()) if self.rows else structure.faults(self.given)
        if axiom == "associativity":
            return (self._triple(*triple) for found in axioms.failing_triples(self.table.product) for triple in found)
        return {"identity": self._identity, "inverse": self._inverse, "division": self._repeats}[axiom]()

    def count(self, axiom: str) -> int:
        """How many witnesses there are."""
        if axiom == "associativity":
            return sum(map(len, axioms.failing_triples(self.table.product)))
        return sum(1 for _ in self.witnesses(axiom))

    def _witness(self, axiom: str, elements: tuple[Index, ...], message: str, *entries: Entry) -> Witness:
        return Witness(axiom, names_at(self.table, elements), message, entries)

    def _triple(self, x: Index, y: Index, z: Index) -> Witness:
        table = self.table
        a, b, c = (factor(table.elements[e]) for e in (x, y, z))
        left, right = cell(table, table.product[x, y], z), cell(table, x, table.product[y, z])
        sides = [f"{side.place}, which is undefined" if side.value is None else str(side) for side in (left, right)]
        message = f"({a}·{b})·{c} = {sides[0]}, {'and' if left.value == right.value else 'but'} "
        message += f"{a}·({b}·{c}) = {sides[1]}"
        return self._witness("associativity", (x, y, z), message, cell(table, x, y), left, cell(table, y, z), right)

    def _repeats(self) -> Iterator[Witness]:
        """Each cell that repeats an earlier one of its row or column."""
        table, n = self.table, self.table.n
        for line, start, lacking in axioms.incomplete_lines(table.product):
            for x in start + np.flatnonzero(lacking):
                tick()
                entries = table.product[x] if line == "row" else table.product[:, x]
                first = np.empty(n, np.intp)
                first[entries[::-1]] = np.arange(n)[::-1]
                for z in np.flatnonzero(first[entries] != np.arange(n)):
                    y = first[entries[z]]
                    a, b = (cell(table, x, at) if line == "row" else cell(table, at, x) for at in (y, z))
                    message = f"{a.value} stands twice in the {line} of {table.elements[x]}: {a.place} = {b}"
                    yield self._witness("division", (x, y, z), message, a, b)

    def _identity(self) -> Iterator[Witness]:
        assert self.rows
        if not self.rows.settled:
            yield from self._no_identities()
            return
        table, source, target = self.table, self.rows.source, self.rows.target
        left, right = axioms.identity_sides(table.product, source, target)
        for x in np.flatnonzero(~(left & right)):
            name = factor(table.elements[x])
            if not left[x]:
                term, entry, row = f"source({table.elements[x]})·{name}", cell(table, source[x], x), "source"
            else:
                term, entry, row = f"{name}·target({table.elements[x]})", cell(table, x, target[x]), "target"
            result = f"{entry.place}, which is undefined" if entry.value is None else f"{entry}, not {name}"
            message = f"{term} = {result}"
            if len(self.rows.units) == 1 and table.n > 1:
                message = f"{table.elements[source[x]]} is given as the identity, but {result}"
            yield self._witness("identity", (x,), message, entry, row_entry(table, row, x))

    def _no_identities(self) -> Iterator[Witness]:
        """With the units left open: why no choice of them works."""
        table, product = self.given, self.given.product
        shape = rectangles(product)
        assert shape
        best = identities(product, shape)
        for k in np.flatnonzero(best < 0):
            after, before = np.flatnonzero(shape.right == k), np.flatnonzero(shape.left == k)
            candidates = np.intersect1d(after, before)
            if not len(candidates):
                name = table.elements[after[0]]
                message = f"{name} has no identity: e·e is undefined wherever e·{factor(name)} is defined"
                yield self._witness("identity", (after[0],), message)
                continue
            misses = np.zeros(len(candidates), int)
            for part in blocks(len(candidates), table.n):
                misses[part] = (product[np.ix_(candidates[part], after)] != after).sum(axis=1)
            for part in blocks(len(before), table.n):
                misses += (product[np.ix_(before[part], candidates)] != before[part, None]).sum(axis=0)
            e = candidates[misses.argmin()]
            moved = after[product[e, after] != after]
            x = moved[0] if len(moved) else before[product[before, e] != before][0]
            entry = cell(table, e, x) if len(moved) else cell(table, x, e)
            where = "" if shape.m == 1 else f" for {table.elements[x]}"
            closest = f"{table.elements[e]} comes closest, but {entry}, not {table.elements[x]}"
            message = f"no element is an identity{where}; {closest}"
            yield self._witness("identity", (x,), message, entry)
        if (best < 0).any():
            return
        named = () if table.units is None else table.units[table.units >= 0]
        for u in np.setdiff1d(named, best):
            identity = table.elements[best[shape.right[u]]]
            message = f"{table.elements[u]} is listed as a unit, but the identity at its source is {identity}"
            yield self._witness("identity", (u,), message)
        for row, rectangle in (("source", shape.right), ("target", shape.left)):
            stated = given(table, row)
            for x in np.flatnonzero((stated >= 0) & (stated != best[rectangle])):
                entry = row_entry(table, row, x)
                message = f"{entry}, but the identity there is {table.elements[best[rectangle[x]]]}"
                yield self._witness("identity", (x,), message, entry)

    def _inverse(self) -> Iterator[Witness]:
        assert self.rows
        table, inverse = self.table, self.inverse
        left, right = axioms.inverse_sides(table.product, self.rows.source, self.rows.target, inverse)
        for x in np.flatnonzero(~(left & right) & (inverse != UNKNOWN)):  # An unknown one stands for several.
            name, stated = factor(table.elements[x]), row_entry(table, "inverse", x)
            start, end = row_entry(table, "source", x), row_entry(table, "target", x)
            if given(table, "inverse")[x] == UNKNOWN:
                message = f"{stated.at[0]} has no inverse: no y has {name}·y = {start.value} and y·{name} = {end.value}"
                yield self._witness("inverse", (x,), message, *(cell(table, x, y) for y in range(min(table.n, _CITED))))
            elif inverse[x] < 0:
                why = "but every element needs an inverse" if stated.value is None else "which is no element"
                yield self._witness("inverse", (x,), f"{stated}, {why}", stated)
            else:
                entry, wanted = (cell(table, inverse[x], x), end) if left[x] else (cell(table, x, inverse[x]), start)
                said = f"the identity {wanted.value}" if len(self.rows.units) == 1 else wanted
                message = f"{stated}, but {entry}, {'and should be' if entry.value is None else 'not'} {said}"
                yield self._witness("inverse", (x,), message, stated, entry)


def level_of(table: Table) -> str:
    """The highest level that the table reaches."""
    checker = Checker(table)
    return next((LEVELS[k] for k, axiom in enumerate(AXIOMS) if checker.witness(axiom)), LEVELS[-1])
