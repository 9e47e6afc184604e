"""Normal subgroupoids, cosets and quotients, as in P. J. Higgins, *Categories and Groupoids* (1971), chapter 12.

A subgroupoid N is normal when it holds every unit, and g⁻¹·n·g for each loop n of N and each g that can follow n.
The elements of the quotient are the double cosets N·g·N. In a group these are the usual notions.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from brandt.algebra.substructures import ClosedSets
from brandt.direct.rows import find_rows, inverses
from brandt.table import Table, numbered
from brandt.table.codes import UNDEFINED, Ints
from brandt.tasks.clock import tick


class Groupoid:
    """A product that is known to be a groupoid's. A subgroupoid is given by its sorted members."""

    def __init__(self, product: Ints) -> None:
        rows = find_rows(Table(numbered(len(product)), product))
        assert rows
        self.product, self.units, self.source, self.target = product, rows.units, rows.source, rows.target
        self.inverse = inverses(product, rows.source, rows.target)

    @cached_property
    def inverse_classes(self) -> Ints:
        """For each x, the lesser of x and x⁻¹."""
        least: Ints = np.minimum(np.arange(len(self.product)), self.inverse)
        return least

    @cached_property
    def normal_classes(self) -> Ints:
        """For each x, the least element that is x or x⁻¹, or is conjugate to one of them."""
        least = self.inverse_classes.copy()
        for x in np.flatnonzero(self.source == self.target):
            if least[x] == x:
                tick()
                conjugates = self._conjugates(x)[1]
                least[conjugates] = least[self.inverse[conjugates]] = x
        return least

    def subgroupoids(self, normal: bool = False, wide: bool = False) -> ClosedSets:
        if normal:
            return ClosedSets(self.product, self.normal_classes, self.units)
        return ClosedSets(self.product, self.inverse_classes, self.units if wide else ())

    def missing_unit(self, members: Ints) -> int | None:
        missing = self.units[~np.isin(self.units, members)]
        return int(missing[0]) if len(missing) else None

    def escaping_conjugate(self, members: Ints) -> tuple[int, int, int] | None:
        """A loop n of the subgroupoid, an element g, and g⁻¹·n·g, which lies outside; None if there are none."""
        inside, classes = np.zeros(len(self.product), bool), self.normal_classes
        inside[members] = True
        broken = np.zeros(len(self.product), bool)
        broken[classes[~inside]] = True
        for n in members[broken[classes[members]]]:
            movers, conjugates = self._conjugates(n)
            at = inside[conjugates].argmin()
            return int(n), int(movers[at]), int(conjugates[at])
        return None

    def is_normal(self, members: Ints) -> bool:
        return self.missing_unit(members) is None and self.escaping_conjugate(members) is None

    def left_cosets(self, members: Ints) -> list[Ints]:
        """The sets g·H that are not empty, in the order of their least elements."""
        return _cosets(self.product, members)

    def right_cosets(self, members: Ints) -> list[Ints]:
        return _cosets(self.product.T, members)

    def quotient(self, normal: Ints) -> tuple[Ints, Ints]:
        """The position of each element's double coset, and their product. Those of the units come first."""
        n = len(self.product)
        left, least = np.empty(n, np.intp), np.empty(n, np.intp)
        for coset in self.left_cosets(normal):
            left[coset] = coset[0]
        for coset in self.right_cosets(normal):
            least[coset] = left[coset].min()
        leaders = np.flatnonzero(least == np.arange(n))
        leaders = leaders[np.argsort(~np.isin(leaders, normal), kind="stable")]
        position = np.empty(n, np.int16)
        position[leaders] = np.arange(len(leaders))
        coset_of = position[least]
        # Each double coset that can follow that of x has a member that can follow x itself.
        cells = np.full((len(leaders), len(leaders)), UNDEFINED, np.int16)
        for row, x in zip(cells, leaders, strict=True):
            after = np.flatnonzero(self.source == self.target[x])
            row[coset_of[after]] = coset_of[self.product[x, after]]
        return coset_of, cells

    def _conjugates(self, loop: int | np.integer) -> tuple[Ints, Ints]:
        """Each g that can follow the loop, and g⁻¹·loop·g."""
        movers = np.flatnonzero(self.source == self.target[loop])
        return movers, self.product[self.inverse[movers], self.product[loop, movers]]


def _cosets(product: Ints, members: Ints) -> list[Ints]:
    cosets, met = [], np.zeros(len(product), bool)
    for g in range(len(product)):
        if not met[g]:
            row = product[g, members]
            if len(coset := np.sort(row[row >= 0])):
                met[coset] = True
                cosets.append(coset)
    return cosets
