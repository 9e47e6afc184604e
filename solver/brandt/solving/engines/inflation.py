"""Completions made from those of earlier questions: relabelled, reversed, and with elements that act alike."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

import numpy as np

from brandt.kernel import options
from brandt.kernel.inflation import Fitting
from brandt.problem import Problem
from brandt.solving.engine import UNDECIDED, Engine, Result
from brandt.table.codes import Ints
from brandt.tasks.budget import spend_on_arrays, spent
from brandt.tasks.clock import tick

_SHORTEST_TRY = 20000
"""Steps; each round through the models doubles them."""
_ROUNDS = 4
"""After which it gives up."""
_SLICE = 20_000
_CHECKING_CALLS = 60
"""Of numpy, to check a table."""


def can_inflate(problem: Problem) -> bool:
    """Without associativity a table is easier to fill than to fit."""
    return problem.goal.is_associative and problem.n <= options.INFLATION_MOST_ELEMENTS


class Inflation(Engine):
    """It gives one completion at most, and never refutes."""

    name = "kernel"

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._given = problem.facts()
        self._models: dict[bytes, None] = {}
        """The one that was of use last comes last."""
        self._has_stock = False
        self._seeds = count()

    def remember(self, product: Ints) -> None:
        for model in (product.T, product):
            self._models[model.astype(np.int16).tobytes()] = None

    def _search(self) -> Iterator[Result]:
        if not self._has_stock:
            self._models = dict.fromkeys(model.tobytes() for model in _stock(self.problem)) | self._models
            self._has_stock = True
        fitting = Fitting(self.problem, [*(self.assumed or ()), *self._given])
        models, until = [*reversed(self._models)], spent() + _SLICE
        for steps in (_SHORTEST_TRY << k for k in range(_ROUNDS)):
            undecided = []
            for model in models:
                fits = fitting.fits(model, steps, next(self._seeds))
                if fits and self._is_completion(fitting.product):
                    self._models[model] = self._models.pop(model)
                    yield Result.of_products(self.name, fitting.product[None])
                    return
                undecided += [model] if fits is None else []
                if spent() > until:
                    tick()
                    yield UNDECIDED
                    until = spent() + _SLICE
            models = undecided

    def _is_completion(self, product: Ints) -> bool:
        spend_on_arrays(_CHECKING_CALLS, product.size)
        _, fits = self.posed.completing(product[None])
        return bool(fits[0])


def _stock(problem: Problem) -> Iterator[Ints]:
    """Models to start with: the residues under addition, with a zero, and under multiplication."""
    n, goal = problem.n, problem.goal
    for size in range(max(1, n // 2), n - goal.has_identities) if not goal.has_inverses else ():
        x = np.arange(size)
        yield _padded(np.outer(x, x) % size, problem)
        yield _padded(np.pad(1 + np.add.outer(x, x) % size, (1, 0)), problem)
        yield _padded(np.add.outer(x, x) % size, problem)


def _padded(product: Ints, problem: Problem) -> Ints:
    """With more elements that act like the first. The last is a new identity, if the problem has identities."""
    n = problem.n
    images = np.pad(np.arange(len(product)), (0, n - len(product)))
    padded = product[np.ix_(images, images)].astype(np.int16)
    if problem.goal.has_identities:
        padded[-1] = padded[:, -1] = np.arange(n)
    return padded
