"""What the entries of a groupoid say of its pieces, before any is chosen."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from brandt.arrays import distinct, merged
from brandt.kernel.groupoids import IDENTITY, NONE
from brandt.problem import Problem
from brandt.solving.engines.plan import Lookup, Operation, staged
from brandt.table.codes import UNDEFINED, Bools, Ints

_FIRST_END = IDENTITY + 1


class Clusters:
    """The elements of a defined product lie in one piece, and so the entries tie the elements into clusters.

    The entries are kept as the constraints of kernel/groupoids/piece.h.
    """

    def __init__(self, problem: Problem) -> None:
        n = self.n = problem.n
        x, y, z = _products(problem)
        a, inverse = _given(problem.lines[-1])
        self._equations = np.hstack([(x, y, z), (a, inverse, np.full_like(a, IDENTITY))]).T
        self.cluster = merged(np.arange(n), np.concatenate([x, y, a]), np.concatenate([z, z, inverse]))
        """For each element, the least of its cluster."""

        # The source of x is number 2x, and its target 2x + 1.
        some = np.concatenate([2 * x + 1, 2 * x, 2 * y + 1, 2 * a, 2 * a + 1])
        others = np.concatenate([2 * y, 2 * z, 2 * z + 1, 2 * inverse + 1, 2 * inverse])
        self.ends = _FIRST_END + merged(np.arange(2 * n), some, others).reshape(n, 2)
        """For each element, the variables of its source and target."""

        is_unit = np.isin(np.arange(n), np.concatenate([x[y == z], y[x == z]]))
        undefined = problem.table.product == UNDEFINED
        undefined |= is_unit[:, None] & is_unit & ~np.eye(n, dtype=bool)
        left, right = np.nonzero(undefined)
        pairs = np.sort([self.ends[left, 1], self.ends[right, 0]], axis=0) - _FIRST_END
        self._apart = np.column_stack(np.divmod(distinct(pairs[0] * 2 * n + pairs[1]), 2 * n))
        self.is_contradictory = bool((pairs[0] == pairs[1]).any())
        """Is a product undefined whose factors must meet?"""

        self.is_tied = np.isin(np.arange(n), self._equations)
        """Does it stand in a defined product?"""
        self.may_be_alone = (np.bincount(self.cluster, minlength=n) == 1) & ~undefined.diagonal()
        """Can it be a piece of its own?"""

    def apart(self, members: Bools) -> Ints:
        """The constraints on the objects of these elements, which are whole clusters."""
        pairs = self._apart[members[self._apart // 2].all(axis=1)]
        return np.column_stack([_FIRST_END + pairs, np.full(len(pairs), NONE)])

    def equations(self, members: Bools) -> Ints:
        """The constraints on their labels."""
        return self._equations[members[self._equations[:, 0]]]

    def plan(self, members: Bools) -> Ints:
        """For those of them that are tied: the steps of kernel/groupoids/backtrack.h."""
        return self._steps[members[self._steps[:, 1]]]

    @cached_property
    def _steps(self) -> Ints:
        lookups = [Lookup(Operation.PRODUCT, *equation) for equation in self._equations.tolist()]
        steps = list[tuple[int, ...]]()
        for element, stage in staged(lookups, {IDENTITY}, division=True):
            steps.append((Operation.CHOOSE, element, element, element, True))
            steps += [(*lookup, derives) for lookup, derives in stage]
        return np.array(steps, np.int32).reshape(-1, 5)


def _products(problem: Problem) -> Ints:
    """x, y and z for each x·y = z that is given, or that says what the source row, the target row or the units do."""
    n, lines, units = problem.n, problem.lines, problem.named_units
    x, y = np.nonzero(lines[:n] >= 0)
    (a, source), (b, target) = _given(lines[n]), _given(lines[n + 1])
    return np.hstack([(x, y, lines[x, y]), (source, a, a), (b, target, b), (units, units, units)])


def _given(row: Ints) -> tuple[Ints, Ints]:
    at = np.flatnonzero(row >= 0)
    return at, row[at]
