"""Counting without a search."""

from __future__ import annotations

from collections.abc import Iterator

from brandt.problem import Problem
from brandt.solving.engine import Engine, Result
from brandt.table.codes import UNKNOWN


def is_free(problem: Problem) -> bool:
    """No cell of a magma binds another."""
    is_magma = problem.goal.axioms == ("structure",) and problem.m == 1
    return is_magma and not problem.laws and not problem.is_malformed


class Formula(Engine):
    """For a problem that `is_free`: each open cell takes each value."""

    name = "numpy"

    def _search(self) -> Iterator[Result]:
        yield Result.of_count(self.name, self.posed.n ** int((self.posed.table.product == UNKNOWN).sum()))
        yield self._refuted()
