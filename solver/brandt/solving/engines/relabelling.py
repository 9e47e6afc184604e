"""Completing a table with few entries: a completion is a known table, relabelled so that it agrees with them.

Each relabelling is counted once, by taking one image from each orbit of the automorphisms that fix the images
before it. Elements that no entry names can take the images that are left in any order.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import factorial
from typing import NamedTuple

import numpy as np

from brandt.algebra.backtracking import root, stabiliser
from brandt.problem import Problem
from brandt.solving.engines.plan import Operation, Stage, plan, unnamed
from brandt.table.codes import UNDEFINED, Bools, Ints
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick

_BATCH = 1 << 18
"""Images that are held at a time, at each depth."""


@dataclass(frozen=True)
class Relabellings:
    """A model is the lines of a known table, as in `Problem.lines`."""

    problem: Problem

    def count(self, models: Ints, automorphisms: list[int]) -> int:
        """How many completions are isomorphic to one of the models, which have so many automorphisms each."""
        ways = factorial(len(self._unnamed))
        is_deep = len(models) == 1 and len(self._plan) > 2
        symmetry = _Symmetry(models[0]) if is_deep else _Unused(self.problem.n, automorphisms)
        totals: Counter[int] = Counter()
        for _, groups in self._leaves(models, symmetry, self._plan):
            counts = np.bincount(groups)
            totals.update({group: int(counts[group]) for group in np.flatnonzero(counts).tolist()})
        return sum(count * ways // symmetry.orders[group] for group, count in totals.items())

    def products(self, model: Ints) -> Iterator[Ints]:
        """Batches of the completions that are isomorphic to the model."""
        n = self.problem.n
        for images, _ in self._leaves(model[None], _Symmetry(model), self._plan + self._unnamed, eager=True):
            for start in range(0, images.shape[1], step := 1 + _BATCH // n**2):
                yield _relabelled(model[None], images[:n, start : start + step].T)

    def one_for_each(self, models: Ints) -> Iterator[Ints]:
        """Batches of completions: one for each model that is isomorphic to any."""
        n, done = self.problem.n, np.zeros(len(models), bool)
        symmetry = _Symmetry(models[0]) if len(models) == 1 else _Unused(n, [1] * len(models))
        for images, groups in self._leaves(models, symmetry, self._plan, eager=len(models) == 1):
            which, first = np.unique(symmetry.models(groups), return_index=True)
            which, chosen = which[~done[which]], images[:n, first[~done[which]]].T
            taken = np.zeros((len(which), n + 1), bool)
            taken[np.arange(len(which))[:, None], chosen] = True
            chosen[chosen < 0] = np.nonzero(~taken[:, :n])[1]  # The unnamed elements take what is left.
            done[which] = True
            if len(which):
                yield _relabelled(models[which], chosen)
            if done.all():
                return

    @cached_property
    def _plan(self) -> list[Stage]:
        return plan(self.problem)

    @cached_property
    def _unnamed(self) -> list[Stage]:
        return unnamed(self._plan, self.problem.n)

    def _leaves(
        self, models: Ints, symmetry: _Symmetry | _Unused, stages: list[Stage], eager: bool = False
    ) -> Iterator[tuple[Ints, Ints]]:
        """Batches of images, as [element, relabelling], with the stabiliser of each. `eager` hurries the first."""
        count, _, n = models.shape
        tables = np.full((6, count, n, n), UNDEFINED, np.int16)
        tables[0], tables[1:4] = models[:, :n], models[:, n:, None].transpose(1, 0, 2, 3)
        k, a, b = np.nonzero(tables[0] >= 0)
        c = models[k, a, b]
        tables[Operation.RIGHT_FACTOR, k, a, c], tables[Operation.LEFT_FACTOR, k, b, c] = b, a
        flat = tables.reshape(6, -1)

        stack = [(0, np.full((n + 1, count), UNDEFINED, np.int16), np.arange(count))]
        while stack:
            tick()
            depth, images, groups = stack.pop()
            if depth == len(stages):
                yield images, groups
                continue
            element, lookups = stages[depth]
            size = 1 if eager and not lookups and depth < len(stages) - 4 else max(1, _BATCH // n**2)
            if len(groups) > size:
                stack.append((depth, images[:, size:], groups[size:]))
                images, groups = images[:, :size], groups[:size]
            taken = np.zeros((len(groups), n + 1), bool)
            taken[np.arange(len(groups)), images] = True
            taken[:, UNDEFINED] = True
            parents, choices = np.nonzero(symmetry.leaders(groups) & ~taken[:, :n])
            spend_on_arrays(30, len(parents) // 2)
            new: dict[int, Ints] = {element: choices}
            for (table, *factors, result), derives in lookups:
                x, y = (new[e] if e in new else images[e, parents] for e in factors)
                at = x * np.intp(n) + y
                value = flat[table].take(at if count == 1 else at + n * n * groups[parents])
                if derives:
                    fits = ~taken[parents, value]
                    for other in new.values():
                        fits &= value != other
                    new[result] = value
                else:
                    fits = value == (new[result] if result in new else images[result, parents])
                parents, new = parents[fits], {e: image[fits] for e, image in new.items()}
                if not len(parents):
                    break
            else:
                children = images[:, parents]
                children[list(new)] = list(new.values())
                stack.append((depth + 1, children, symmetry.fixing(groups[parents], new[element])))


def _relabelled(models: Ints, images: Ints) -> Ints:
    """For each line of images, the product in which x plays the part of images[x] in its model."""
    k, which = np.arange(len(images))[:, None, None], np.arange(len(models))[:, None, None]
    back = np.pad(np.argsort(images, axis=1).astype(np.int16), ((0, 0), (0, 1)), constant_values=UNDEFINED)
    products: Ints = back[k, models[which, images[:, :, None], images[:, None]]]
    return products


class _Symmetry:
    """The groups of automorphisms that fix some elements, by number. Number 0 fixes none."""

    def __init__(self, model: Ints) -> None:
        self._n = model.shape[1]
        self._root = root(model[: self._n])
        self._numbers: dict[frozenset[int], int] = {}
        self._fixed: list[frozenset[int]] = []
        self._leaders = np.zeros((0, self._n), bool)
        self.orders: list[int] = []
        self._number(frozenset())

    def _number(self, fixed: frozenset[int]) -> int:
        if fixed not in self._numbers:
            group = stabiliser(self._root.child(*sorted(fixed)) if fixed else self._root)
            alone = frozenset(np.flatnonzero(np.bincount(group.least) == 1).tolist())
            if alone not in self._numbers:
                self._numbers[alone] = len(self.orders)
                self._fixed.append(alone)
                self._leaders = np.vstack([self._leaders, group.least == np.arange(self._n)])
                self.orders.append(group.order)
            self._numbers[fixed] = self._numbers[alone]
        return self._numbers[fixed]

    def models(self, groups: Ints) -> Ints:
        return np.zeros_like(groups)

    def leaders(self, groups: Ints) -> Bools:
        """For each group, the least element of each orbit."""
        return self._leaders[groups]

    def fixing(self, groups: Ints, elements: Ints) -> Ints:
        """For each group, the subgroup that also fixes the element."""
        pairs, at = np.unique(groups * self._n + elements, return_inverse=True)
        numbers = [self._number(self._fixed[pair // self._n] | {pair % self._n}) for pair in pairs.tolist()]
        return np.array(numbers, np.intp)[at]


class _Unused(NamedTuple):
    """Stands in for `_Symmetry` among many small models, where it is quicker to find each relabelling once for every
    automorphism, and divide. A group's number is its model's."""

    n: int
    orders: list[int]

    def models(self, groups: Ints) -> Ints:
        return groups

    def leaders(self, groups: Ints) -> Bools:
        return np.ones(self.n, bool)

    def fixing(self, groups: Ints, elements: Ints) -> Ints:
        return groups
