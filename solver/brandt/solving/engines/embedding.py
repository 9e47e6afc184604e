"""Completing a table class by class: each completion is one of the known tables of its size, relabelled."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from brandt.direct.batch import lines_with_rows
from brandt.kernel.cdcl import filling_work
from brandt.levels import GOALS, Goal
from brandt.problem import Problem, blank_table
from brandt.solving.engine import UNDECIDED, Engine, Result, Wanted
from brandt.table.codes import Ints
from brandt.tasks.job import Found, Task
from brandt.tasks.runner import Runner

if TYPE_CHECKING:
    from brandt.classes.catalogue import Catalogue
    from brandt.solving.engines.relabelling import Relabellings

_CLASSIFIED = {"groupoid": 63, "category": 8, "semigroupoid": 7, "loop": 7, "quasigroup": 5, "magma": 3}
"""Up to these sizes there are at most some millions of classes. A group may have any order."""
_CLASSIFIED_UNDER_LAWS = 9
"""A law may leave far fewer. That is worth a try if the table is nearly blank."""

_WORK = 8_000_000
"""About what it costs to go through the groups of a middling order, or the monoids of order 7."""
_WORK_IF_LARGE = 160_000_000
"""The same for the largest of those sizes, and the groups from order 64 on."""
_WORK_IF_BLANK = 1_000_000
"""A nearly blank table is sure to have many completions, and no other engine is worth more than this."""

_CLASSES_A_TASK = 2000
"""Of small tables, which are tried together: more need fewer steps in Python, and more memory."""


def has_classes(problem: Problem) -> bool:
    """Is each completion a relabelled class, and are the classes few enough to go through?"""
    goal, n = problem.goal, problem.n
    if not _is_relabelled_class(problem):
        return False
    if problem.is_group or (problem.laws and problem.is_nearly_blank and n <= _CLASSIFIED_UNDER_LAWS):
        return True
    return n <= _CLASSIFIED[_family(goal)]


def has_first_class(problem: Problem) -> bool:
    """Can the classes be searched for, if only for the first that fits?"""
    from brandt.classes.catalogue import most_arrows

    return problem.n - 1 <= most_arrows(problem.goal, "kernel") and _is_relabelled_class(problem)


def _is_relabelled_class(problem: Problem) -> bool:
    goal = problem.goal
    if goal not in GOALS.values() or any(law.named for law in problem.laws):
        return False
    # Without identities, which elements are the units is no part of a class.
    return goal.has_identities or not (len(problem.named_units) or problem.lines[problem.n :].max() >= 0)


def work_of_classes(problem: Problem) -> int:
    """Roughly what embedding would cost."""
    if problem.is_nearly_blank:
        return _WORK_IF_BLANK
    goal, n = problem.goal, problem.n
    largest = _CLASSIFIED["category" if goal.has_identities else "semigroupoid"]
    is_large = n > _CLASSIFIED["groupoid"] if goal.has_inverses else n >= largest
    return (_WORK_IF_LARGE if is_large else _WORK) + filling_work(n)


def _family(goal: Goal) -> str:
    if not goal.is_associative:
        return goal.noun
    return "groupoid" if goal.has_inverses else "category" if goal.has_identities else "semigroupoid"


class Embedding(Engine):
    """The classes are shared out by the runner. They are listed once, whatever is assumed."""

    name = "embedding"

    def __init__(self, problem: Problem, wanted: Wanted, runner: Runner) -> None:
        super().__init__(problem)
        self._wanted, self._runner = wanted, runner

    @cached_property
    def _catalogue(self) -> Catalogue:
        from brandt.classes.catalogue import Catalogue

        return Catalogue(self.problem.goal, self.problem.laws, self._runner)

    def _search(self) -> Iterator[Result]:
        job = _Job(self.posed, counting=self._wanted is Wanted.COUNT)
        for found in self._runner.results("embeddings", job, self._tasks()):
            if isinstance(found, int):
                yield Result.of_count(self.name, found)
            elif self._wanted is Wanted.CLASSES:
                yield Result.of_products(self.name, found)
            else:  # One class may have too many completions for a task, so they are listed here.
                for model in _lines(found, self.problem.goal):
                    for products in job.relabellings.products(model):
                        yield Result.of_products(self.name, products)
                yield UNDECIDED
        yield self._refuted()

    def _tasks(self) -> Iterator[Task]:
        problem = self.problem
        size = 1 if problem.goal.has_inverses else _CLASSES_A_TASK
        for m in [problem.m] if problem.m else range(1, problem.n + 1):
            for found in self._catalogue.representatives(problem.n, m):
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
    def relabellings(self) -> Relabellings:
        from brandt.solving.engines.relabelling import Relabellings

        return Relabellings(self.problem)

    def explore(self, task: Task) -> Iterator[Found | Task]:
        n = self.problem.n
        models = _lines(np.frombuffer(bytes.fromhex(task["products"]), "<i2").reshape(-1, n, n), self.problem.goal)
        if self.counting:
            yield self.relabellings.count(models, task["automorphisms"])
        else:
            yield from self.relabellings.one_for_each(models)
            yield models[:0, :n]  # A slice of work ends here, even if it found nothing.


def _lines(products: Ints, goal: Goal) -> Ints:
    return lines_with_rows(products, blank_table(products.shape[1]), goal)
