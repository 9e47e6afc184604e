"""Tables that take no search, from which the local searches start."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.problem import Problem
from brandt.solving.engine import UNDECIDED, Result
from brandt.solving.repairs.best import LocalSearch
from brandt.table.codes import UNDEFINED, Ints
from brandt.tasks.budget import spend_on_arrays


class Starts(LocalSearch):
    """Those that suit the level, the units and the laws."""

    def _search(self) -> Iterator[Result]:
        for build in (_cyclic, _nilpotent):
            spend_on_arrays(50, self.problem.n**2)
            products = build(self.problem)[None]
            lines, (fits,) = self.best.blank.completing(products)
            yield self._offered(Result.of_products(self.name, products), lines[0]) if fits else UNDECIDED


def _units_first(problem: Problem) -> Ints:
    return np.argsort(~np.isin(np.arange(problem.n), problem.named_units), kind="stable")


def _cyclic(problem: Problem) -> Ints:
    """A cyclic group beside the other units. It has every level."""
    lone, group = np.split(_units_first(problem), [(problem.m or 1) - 1])
    product, k = np.full((problem.n, problem.n), UNDEFINED, np.int16), np.arange(len(group))
    product[lone, lone] = lone
    product[np.ix_(group, group)] = group[(k[:, None] + k) % len(group)]
    return product


def _nilpotent(problem: Problem) -> Ints:
    """Every product of three is a zero. So two thirds of the elements multiply at will, into the other third.

    Most semigroups are such (Kleitman, Rothschild and Spencer, 1976), and it keeps a seventh of a random table.
    """
    order, given = _units_first(problem), problem.table.product
    unit, zero, every = order[0], order[-1], np.arange(problem.n)
    is_factor = np.isin(every, order[: 2 * problem.n // 3])
    is_kept = is_factor[:, None] & is_factor & np.isin(given, every[~is_factor])
    product = np.where(is_kept, given, zero).astype(np.int16)
    if problem.goal.has_identities:
        product[unit] = product[:, unit] = every
    return product
