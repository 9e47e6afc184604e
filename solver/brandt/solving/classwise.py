"""Completing a table class by class: each completion is one of the known tables of its size, relabelled."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from brandt.classes.catalogue import Catalogue
from brandt.direct.batch import with_rows
from brandt.levels import Goal
from brandt.problem import Problem, blank_table
from brandt.solving.embedding import Embedding
from brandt.table.codes import Ints
from brandt.tasks.job import Found, Task
from brandt.tasks.runner import Runner

_CLASSES_A_TASK = 2000
"""Of small tables, which are tried together: more need fewer steps in Python, and more memory."""


@dataclass(frozen=True)
class Classwise:
    problem: Problem
    runner: Runner

    def counts(self) -> Iterator[int]:
        return map(int, self.runner.results("embeddings", _Job(self.problem, counting=True), self._tasks()))

    def one_of_each(self) -> Iterator[Ints]:
        """Batches of products, with one completion of each class that has any."""
        return map(np.asarray, self.runner.results("embeddings", _Job(self.problem), self._tasks()))

    def products(self) -> Iterator[Ints]:
        """Batches of all the completions' products. One class may have too many for a task, so they are listed here."""
        embedding = Embedding(self.problem)
        for found in self.one_of_each():
            for product in found:
                yield from embedding.products(_lines(product[None], self.problem.goal)[0])

    def _tasks(self) -> Iterator[Task]:
        problem = self.problem
        catalogue = Catalogue(problem.goal, problem.laws, self.runner)
        size = 1 if problem.goal.has_inverses else _CLASSES_A_TASK
        for m in [problem.m] if problem.m else range(1, problem.n + 1):
            for found in catalogue.representatives(problem.n, m):
                for start in range(0, len(found.lines), size):
                    part = slice(start, start + size)
                    products = found.lines[part, : problem.n].astype("<i2").tobytes().hex()
                    yield {"products": products, "automorphisms": found.automorphisms[part].tolist()}


@dataclass(frozen=True)
class _Job:
    """For the classes of a task: how many completions lie in them, or else one completion of each."""

    problem: Problem
    counting: bool = False
    version = 1

    @cached_property
    def _embedding(self) -> Embedding:
        return Embedding(self.problem)

    def explore(self, task: Task) -> Iterator[Found | Task]:
        n = self.problem.n
        models = _lines(np.frombuffer(bytes.fromhex(task["products"]), "<i2").reshape(-1, n, n), self.problem.goal)
        if self.counting:
            yield self._embedding.count(models, task["automorphisms"])
        else:
            yield from self._embedding.one_for_each(models)


def _lines(products: Ints, goal: Goal) -> Ints:
    return with_rows(products, blank_table(products.shape[1]), goal)
