"""A partial table as z3 variables, and each axiom as clauses over them. Every search with z3 builds on these."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from brandt.limits import MAX_CLAUSES
from brandt.smt.cnf import LEFT_OUT, Cnf, batches
from brandt.smt.solver import FALSE, TRUE, USUAL, Tuning
from brandt.table.codes import UNDEFINED, Bools, Ints


class Encoding(Cnf):
    """Values run from 0 to n, and n is undefined. An operation on an undefined argument is undefined.

    The arguments say which values each product, source and target may take. `structure` always holds. If `wanted`
    marks some values of the entries of the n + 2 lines, z3 is told only about those.
    """

    def __init__(
        self,
        product: Bools,
        source: Bools,
        target: Bools,
        wanted: Bools | None = None,
        context: Any = None,
        most_clauses: int = MAX_CLAUSES,
        tuning: Tuning = USUAL,
    ) -> None:
        super().__init__(context, most_clauses, tuning)
        n = self.n = len(product)
        wanted = np.ones((n + 2, 1, n + 1), bool) if wanted is None else wanted
        self.constant = np.where(np.eye(n + 1, dtype=bool), TRUE, FALSE).astype(np.int32)
        self.table = np.tile(self.constant[n], (n + 1, n + 1, 1))
        self.product = self.table[:n, :n]
        self.product[:] = self.one_hot(product, wanted[:n])
        self.open = (self.product != TRUE).all(axis=2)
        self._known = np.where(self.open, n + 1, (self.product == TRUE).argmax(axis=2))
        self._last: list[int] | None = None
        self.is_total = not product[:, :, n].any()
        if self.is_total:  # Then each target is each source, and `structure` says no more than that.
            self.unit = self.one_hot(np.asarray((source & target).all(axis=0))[None])[0]
            self.source = self.target = np.tile(self.unit, (n, 1))
        else:
            self.source = self.one_hot(source, wanted[n, :, :n])
            self.target = self.one_hot(target, wanted[n + 1, :, :n])
            self.unit = self.any_of(self.source.T)
            self._structure()

    def assert_axioms(self, axioms: Collection[str], instances: Ints | None = None) -> None:
        """The axioms, and what they imply that z3 would take long to find.

        With `instances`, associativity is stated for those alone: see `associativity_at`.
        """
        is_groupoid = {"associativity", "identity", "inverse"} <= set(axioms)
        if "associativity" in axioms:
            self.associativity() if instances is None else self.associativity_at(instances, is_groupoid)
            self._products_keep_ends()
        if "identity" in axioms:
            self.identity()
        if "inverse" in axioms:
            self.inverse()
        if "division" in axioms or is_groupoid:
            self.division()

    def _structure(self) -> None:
        is_target = self.any_of(self.target.T)
        self.add(-self.unit, is_target)
        self.add(self.unit, -is_target)
        x, u = np.nonzero(self.target != FALSE)
        for part in batches(len(x), self.n):
            ends, starts, gaps = (
                self.target[x[part], u[part], None],
                self.source.T[u[part]],
                self.product[x[part], :, -1],
            )
            self.add(-ends, -starts, -gaps)
            self.add(-ends, starts, gaps)

    def associativity(self, triples: Ints | None = None) -> None:
        """At these lines (x, y, z), or everywhere. One triple takes up to 4n² clauses.

        Under the axiom the two sides are also undefined together, which is the simpler thing to say.
        """
        for x, y, z in self._triples() if triples is None else [tuple(triples.T)]:
            xy, yz = self.product[x, y], self.product[y, z]
            # Where x·y is known the left side is a cell as it stands. Otherwise start from the right.
            side = ~self.open[x, y]
            left = self.apply(self.table, xy[side], self.constant[z[side]])
            self.equate(left, self.table, self.constant[x[side]], yz[side])
            right = self.apply(self.table, self.constant[x[~side]], yz[~side])
            self.equate(right, self.table, xy[~side], self.constant[z[~side]])
            self.add(xy[side, -1], yz[side, -1], -left[:, -1])
            self.add(xy[~side, -1], yz[~side, -1], -right[:, -1])

    def associativity_at(self, instances: Ints, cancelling: bool) -> None:
        """For each line (x, y, z, u, v, w), the cells x·y = u, y·z = v, u·z = w and x·v = w.

        Each of the last two follows from the other three. In a groupoid so does each of the first two, by cancelling.
        """
        x, y, z, u, v, w = instances.T
        cells = [self.product[x, y, u], self.product[y, z, v], self.product[u, z, w], self.product[x, v, w]]
        for last in range(0 if cancelling else 2, 4):
            self.add(*(cell if k == last else -cell for k, cell in enumerate(cells)))

    def _products_keep_ends(self) -> None:
        """x·y has the source of x and the target of y: something can stand before x, and so before x·y."""
        cells = self.product[:, :, : self.n]
        if not self.is_total:
            self.add(-cells, self._same_source[:, None])
            self.add(-cells, self._same_target)

    @cached_property
    def _same_source(self) -> Ints:
        return self._same(self.source)

    @cached_property
    def _same_target(self) -> Ints:
        return self._same(self.target)

    def _same(self, ends: Ints) -> Ints:
        """[x, z]: they have the same entry in this row."""
        same = np.full((self.n, self.n), TRUE, np.int32)
        if not self.is_total:
            same = self.selected(ends[:, None], ends)
            self.add(-same, same.T)
        return same

    def _triples(self) -> Iterator[tuple[Ints, Ints, Ints]]:
        """Batches of the triples that may be composable, without those whose four cells are known and agree."""
        n = self.n
        known = np.pad(self._known, (0, 2), constant_values=n + 1)
        xs, ys = np.nonzero(self._known != n)
        for part in batches(len(xs), n):
            x, y = xs[part], ys[part]
            left, right = known[known[x, y], :n], known[x[:, None], known[y, :n]]
            k, z = np.nonzero((known[y, :n] != n) & ((left != right) | (left >= n)))
            for piece in batches(len(k), n * int((self.product != FALSE).sum(axis=2).max())):
                yield x[k[piece]], y[k[piece]], z[piece]

    def identity(self) -> None:
        x = np.arange(self.n)
        self.add(-self.source, self.product[:, x, x].T)
        self.add(-self.target, self.product[x, :, x])
        for ends in (self.source, self.target):  # It follows that a unit is its own source and target.
            self.add(-self.unit, ends[x, x])

    def inverse(self) -> None:
        self.add_rows(self.inverses)

    @cached_property
    def inverses(self) -> Ints:
        """[x, y]: x·y = source(x) and y·x = target(x)."""
        cells = self.product[:, :, : self.n]
        right = self.selected(self.source[:, None], cells)
        return self.both(right, self.selected(self.target[:, None], cells.transpose(1, 0, 2)))

    def division(self) -> None:
        """Row x holds each element with the source of x exactly once, and column y each with the target of y."""
        cells = self.product[:, :, : self.n]
        for lines, same in (
            (cells.transpose(0, 2, 1), self._same_source),
            (cells.transpose(1, 2, 0), self._same_target),
        ):
            self.at_most_one(lines)
            self.add_rows(lines, -same)

    def units(self, named: Ints, m: int | None) -> None:
        """These elements are units, and there are m in all."""
        self.add(self.unit[named])
        live = self.unit[self.unit != FALSE]
        if m is not None:
            at_least = self.counter(live, m + 1)[-1]
            self.add([at_least[m], -at_least[m + 1]])

    def found(self) -> Ints:
        """The product in the last model."""
        self._last = self.chosen(self.product[self.open], self._last)
        product = self._known.astype(np.int16)
        product[self.open] = self._last
        product[product == self.n] = UNDEFINED
        return product

    def exclude(self, product: Ints, *conditions: int) -> None:
        """Allow no later model with this product, while these literals hold."""
        x, y = np.nonzero(self.open)
        if (product[~self.open] % (self.n + 1) == self._known[~self.open]).all():
            literals = self.product[x, y, product[x, y]].tolist()
            if LEFT_OUT not in literals:
                self.require(-literal for literal in (*conditions, *literals))
