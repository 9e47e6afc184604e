"""Which engine gets which table. The kernel comes first, and z3 proves what it says is not there."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from brandt.errors import DisagreementError, Stopped
from brandt.kernel.cdcl import FILLING_WORK, Kernel, Refutation, can_search
from brandt.problem import Problem
from brandt.solving.backtracking import ROOT, Backtracking
from brandt.solving.costs import has_classes, trial_work
from brandt.table import Table
from brandt.table.batch import Batch
from brandt.table.codes import UNKNOWN, Ints
from brandt.tasks.job import Found
from brandt.tasks.runner import Runner

if TYPE_CHECKING:
    from brandt.solving.classwise import Classwise

_TRACE_WORK = 30_000_000
"""What the kernel may spend to refute a table again and say how. z3 could not follow a longer refutation."""
_FEW, _SMALL = 20, 5
"""z3 also proves that a list is whole, if it has so few tables of so few elements. That takes it a moment."""
_COMPARED = 3000
"""Completions that are compared with each other for isomorphism, before it is quicker to go through the classes."""


class Search:
    """Without `presolve` z3 does everything. With `proving` it is asked for its own proof that there is none."""

    def __init__(self, problem: Problem, runner: Runner, presolve: bool = True, proving: bool = True) -> None:
        self.problem, self.runner, self.proving = problem, runner, proving
        self._by_z3 = not (presolve and can_search(problem))
        self._vouching = {"z3" if self._by_z3 else "kernel"}

    @property
    def engines(self) -> tuple[str, ...]:
        """Those that vouch for what has been found so far."""
        return tuple(engine for engine in ("z3", "kernel", "embedding", "numpy") if engine in self._vouching)

    def batches(self) -> Iterator[Batch]:
        """Each completion once, checked by numpy."""
        few, count = list[Ints](), 0
        for batch in self._batches():
            self._vouching.add("numpy")
            count += len(batch)
            if count <= _FEW:
                few.extend(batch.lines[:, : self.problem.n])
            yield batch
        if not count or (count <= _FEW and self.problem.n <= _SMALL):
            self._prove_no_other(few)

    def tables(self) -> Iterator[Table]:
        return (table for batch in self.batches() for table in batch)

    def first(self) -> Table | None:
        return next(self.tables(), None)

    def _batches(self) -> Iterator[Batch]:
        problem = self.problem
        if self._by_z3:
            from brandt.smt.completions import completions

            yield from completions(problem)
        elif self._has_classes and (problem.is_group or (problem.laws and self._stalls())):
            # Here the cells hold each other so tightly that a wrong case is refuted late, and the classes are few.
            kernel, seen = Kernel(problem), set[bytes]()
            for products in map(np.asarray, self._trial(kernel)):
                seen.update(product.tobytes() for product in products)
                yield from self._checked(products, "the kernel")
            for products in () if kernel.exhausted else self._classwise().products():
                yield from self._checked(products[[one.tobytes() not in seen for one in products]], "embedding")
        else:
            for found in self.runner.results("completions", Backtracking(problem), [ROOT]):
                yield from self._checked(np.asarray(found), "the kernel")

    def _checked(self, products: Ints, finder: str) -> list[Batch]:
        return [self.problem.checked(products, finder)] if len(products) else []

    def classes(self) -> Iterator[Table]:
        """One completion of each isomorphism class."""
        from brandt.algebra.isomorphism import Distinct

        distinct = Distinct()
        batches = self._some_of_each_class() if self._has_classes else self.batches()
        return (table for batch in batches for table in batch if distinct.add(table.product))

    def _some_of_each_class(self) -> Iterator[Batch]:
        kernel = Kernel(self.problem)
        for products in map(np.asarray, self._trial(kernel)):
            self._vouching.update(["numpy"] if len(products) else [])
            yield from self._checked(products, "the kernel")
            if kernel.found > _COMPARED:
                break
        for products in () if kernel.exhausted else self._classwise().one_of_each():
            self._vouching.add("numpy")
            yield from self._checked(products, "embedding")
        if "numpy" not in self._vouching:
            self._prove_no_other([])

    def counts(self) -> Iterator[int]:
        """Numbers that add up to the number of completions."""
        if self._by_z3:
            yield from map(len, self.batches())
            return
        total = 0
        for count in self._counts():
            total += count
            yield count
        if not total:
            self._prove_no_other([])

    def _counts(self) -> Iterator[int]:
        problem = self.problem
        if problem.goal.axioms == ("structure",) and not problem.laws and not problem.is_malformed:
            self._vouching = {"numpy"}
            yield problem.n ** int((problem.table.product == UNKNOWN).sum())  # No cell of a magma binds another.
        elif self._has_classes:
            kernel, total = Kernel(problem), 0
            try:
                for count in self._trial(kernel, counting=True):
                    total += int(count)
            except Stopped:
                yield total
                raise
            if kernel.exhausted:
                yield total
            else:
                self._vouching.clear()
                yield from self._classwise().counts()
        else:
            yield from map(int, self.runner.results("completions", Backtracking(problem, counting=True), [ROOT]))

    @property
    def _has_classes(self) -> bool:
        return not self._by_z3 and has_classes(self.problem)

    def _trial(self, kernel: Kernel, counting: bool = False) -> Iterator[Found]:
        """What the kernel finds with about the work that the classes would take."""
        work = trial_work(self.problem)
        for found in Backtracking(self.problem, counting).finds(kernel):
            yield found
            if kernel.work > work:
                return

    def _stalls(self) -> bool:
        """Does that trial neither find a completion nor refute the table?"""
        kernel = Kernel(self.problem)
        return not any(self._trial(kernel, counting=True)) and not kernel.exhausted

    def _classwise(self) -> Classwise:
        from brandt.solving.classwise import Classwise

        self._vouching.add("embedding")
        return Classwise(self.problem, self.runner)

    def refutation(self, plain: bool = False) -> Refutation | None:
        """For a problem without a completion: how the kernel refutes it, if it soon does."""
        if not can_search(self.problem):
            return None
        kernel = Kernel(self.problem, traced=True, plain=plain)
        while not kernel.exhausted and kernel.work < _TRACE_WORK + FILLING_WORK * self.problem.n**3:
            kernel.run(1)
        return kernel.refutation() if kernel.exhausted and not kernel.found else None

    def _prove_no_other(self, products: list[Ints]) -> None:
        """Have z3 prove that there are no completions but these. Past its budget the verdict stands as it is."""
        if self._by_z3 or not self.proving:
            return
        from brandt.smt.completions import has_no_other, refutes

        problem = self.problem
        with suppress(Stopped):
            advice = None if products or problem.n <= _SMALL else self.refutation(plain=True)
            if advice and refutes(problem.given_only(advice.facts), advice.places, advice.instances):
                proved: bool | None = True
            else:
                proved = has_no_other(problem, products)
            if proved is False:
                question = f"the completions of {problem.table.product.tolist()}"
                raise DisagreementError(
                    question, "there is another", f"there are {len(products)}", ("z3", "the kernel")
                )
            if proved:
                self._vouching.add("z3")
