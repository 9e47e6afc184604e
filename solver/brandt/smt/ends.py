"""Sources and targets that suit the given entries of a category, found by z3.

The axioms name an object by its unit, and z3 would try each way to choose the units in turn. Here the objects are
numbers, which leaves a small problem: colouring a graph.
"""

from __future__ import annotations

import numpy as np

from brandt.problem import Problem
from brandt.smt.cnf import Cnf
from brandt.smt.solver import at_random
from brandt.table.codes import UNDEFINED, Bools, Ints

_WORK = 300_000
"""In z3's units. A longer search is nearly always a refutation, which is of no use."""


class Ends(Cnf):
    """Some that the axioms do not rule out at once. Whether a category has them is still open."""

    def __init__(self, problem: Problem, objects: int, units: Bools, seed: int) -> None:
        """The objects take their units from among these."""
        super().__init__(tuning=at_random(seed))
        n = problem.n
        self._source, self._target = self.one_hot(np.ones((2, n, objects), bool))
        self._unit = self.one_hot(np.tile(units, (objects, 1))).T
        """[x, a]: x is the unit of the object a."""
        assert_ends(self, problem.table.product, self._source, self._target)
        for ends, row in zip((self._source, self._target), problem.lines[n:], strict=False):
            self.add(-self._unit, ends)
            self.add(-ends[row >= 0], self._unit[row[row >= 0]])
        self.add_rows(self._unit[problem.named_units])
        has_arrow = self.any_of(self.both(self._source.T[:, None], self._target.T))
        self.add(-has_arrow[:, :, None], -has_arrow, has_arrow[:, None])  # A composite has somewhere to go.

    def exist(self) -> bool | None:
        """None if that is not soon clear."""
        return self.attempt(work=_WORK)

    def rows(self) -> Ints:
        """Source and target, in the last model."""
        units = np.array(self.chosen(self._unit.T))
        objects = np.array([self.chosen(self._source), self.chosen(self._target)])
        return np.take(units, objects)


def may_be_unit(product: Ints) -> Bools:
    """The elements that move no other in a given product."""
    x, y = np.nonzero(product >= 0)
    z, may = product[x, y], np.ones(len(product), bool)
    may[x[z != y]] = False
    may[y[z != x]] = False
    return may


def assert_ends(cnf: Cnf, product: Ints, source: Ints, target: Ints) -> None:
    """What the given products say of the ends, which are one-hot [element, object]."""
    x, y = np.nonzero(product >= 0)
    cnf.equal(target[x], source[y])
    cnf.equal(source[product[x, y]], source[x])
    cnf.equal(target[product[x, y]], target[y])
    x, y = np.nonzero(product == UNDEFINED)
    cnf.add(-target[x], -source[y])
