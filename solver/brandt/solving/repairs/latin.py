"""A near Latin square, row by row. Any rows that fit together can be extended (M. Hall, 1945), so no choice fails."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.algebra.assignment import cheapest_assignment
from brandt.direct.batch import lines_with_rows
from brandt.solving.engine import UNDECIDED, Result
from brandt.solving.repairs.best import LocalSearch
from brandt.table.codes import Bools, Ints
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick

_KEEPING = 32
"""What it gains to keep an entry. To take one from a later row costs up to half of that."""
_BARRED = 1 << 20
_FEW_ROWS = 3
"""So many or fewer are filled anew at a time, but for about half of the work, in which all are."""


class LatinRows(LocalSearch):
    """For a quasigroup or a loop. It fills all rows, and then some of them anew, where that is no worse."""

    def _search(self) -> Iterator[Result]:
        problem, n = self.problem, self.problem.n
        if problem.too_many_units:
            return
        given, every = problem.table.product, np.arange(n)
        unit = self._identity() if problem.goal.has_identities else None
        rows = every if unit is None else np.delete(every, unit)
        square = (every[:, None] + every - (unit or 0)) % n
        some = rows
        while len(rows) > 1:
            trial = square.copy()
            self._refill(trial, some, unit)
            gain = (trial[some] == given[some]).sum() - (square[some] == given[some]).sum()
            square = trial if gain >= 0 else square
            yield self._result(square) if gain > 0 or some is rows else UNDECIDED
            count = n if self.chance.integers(n) < _FEW_ROWS else self.chance.integers(2, _FEW_ROWS + 1)
            some = self.chance.permutation(rows)[:count]

    def _identity(self) -> int:
        """The one that is named, or that the most entries speak for."""
        problem, every = self.problem, np.arange(self.problem.n)
        product, ends = problem.table.product, problem.lines[problem.n :, :, None]
        votes = (product == every).sum(axis=1) + (every == product.T).sum(axis=1) + (ends == every).sum(axis=(0, 1))
        return int(problem.named_units[0] if len(problem.named_units) else votes.argmax())

    def _refill(self, square: Ints, rows: Ints, unit: int | None) -> None:
        """Each of these rows in turn gets the cheapest of the values that the others leave in each column."""
        n, every = self.problem.n, np.arange(self.problem.n)
        free = np.zeros((n, n), bool)
        free[every, square[rows]] = True
        wishes: Bools = (self.problem.table.product[rows, :, None] == every) & free
        shares = 1 / np.maximum(1, wishes.sum(axis=1))  # A row can keep only one of its entries with one value.
        demand = np.einsum("xyv,xv->yv", wishes, shares)
        for x, wished, share in zip(rows, wishes, shares, strict=True):
            tick()
            spend_on_arrays(10, n**2)
            demand -= wished * share
            costs = np.rint(np.minimum(demand, 1) * _KEEPING / 2).astype(int) - _KEEPING * wished
            costs += self.chance.integers(2, size=(n, n))
            costs[~free] = _BARRED
            if unit is not None:
                costs[unit, every != x] = _BARRED
            square[x] = cheapest_assignment(costs)
            free[every, square[x]] = False

    def _result(self, square: Ints) -> Result:
        products, blank = square.astype(np.int16)[None], self.best.blank
        return self._offered(
            Result.of_products(self.name, products), lines_with_rows(products, blank.table, blank.goal)[0]
        )
