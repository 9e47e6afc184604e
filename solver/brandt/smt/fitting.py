"""Fitting the given entries into a known groupoid: z3 looks for a relabelling."""

from __future__ import annotations

import numpy as np

from brandt.problem import Problem
from brandt.smt.cnf import Cnf
from brandt.smt.ends import assert_ends, may_be_unit
from brandt.smt.solver import FALSE, UNSIMPLIFIED
from brandt.table import Table
from brandt.table.codes import Ints, mapped


class Fitting(Cnf):
    """For the groupoids with the sources and targets of `model`. At first only those are fitted."""

    def __init__(self, problem: Problem, model: Table) -> None:
        super().__init__(tuning=UNSIMPLIFIED)
        assert model.units is not None and model.source is not None and model.target is not None
        self._problem, n, product = problem, problem.n, problem.table.product
        x, y = np.nonzero(product >= 0)
        units = np.concatenate([x[product[x, y] == y], y[product[x, y] == x], problem.named_units])
        is_unit = model.source == np.arange(n)
        allowed = may_be_unit(product)[:, None] | ~is_unit
        allowed[units] &= is_unit
        self._image = self.one_hot(allowed)
        """[x, a]: the element x is the model's a."""
        self.at_most_one(self._image.T)
        self.add_rows(self._image.T)
        source, target = (
            self.any_of(np.where(row == model.units[:, None], self._image[:, None], FALSE))
            for row in (model.source, model.target)
        )
        assert_ends(self, product, source, target)
        self._keep_row(problem.lines[n], model.source)
        self._keep_row(problem.lines[n + 1], model.target)

    def _keep_row(self, given: Ints, row: Ints, *unless: int) -> None:
        self.add(*unless, -self._image[given >= 0], self._image[given[given >= 0]][:, row])

    def fits(self, model: Table, work: int) -> bool | None:
        """Do all the entries fit this one? None if that much work, in z3's units, does not tell."""
        assert model.inverse is not None
        image, product = self._image, self._problem.table.product
        (active,) = self.fresh(np.ones(1, bool)).tolist()
        (x, y), (a, b) = np.nonzero(product >= 0), np.nonzero(model.product >= 0)
        self.add(-active, -image[x][:, a], -image[y][:, b], image[product[x, y]][:, model.product[a, b]])
        self._keep_row(self._problem.lines[-1], model.inverse, -active)
        answer = self.attempt(active, work=work)
        self.require([-active])
        return answer

    def relabelled(self, model: Table) -> Ints:
        """Its product, after it has fitted."""
        image = np.array(self.chosen(self._image))
        return mapped(np.argsort(image), model.product[np.ix_(image, image)]).astype(np.int16)
