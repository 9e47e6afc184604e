"""Small sets of entries that cannot stand together."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from brandt.kernel.cdcl import FILLING_WORK, Kernel, can_search
from brandt.problem import Fact, Problem
from brandt.solving.backtracking import Backtracking
from brandt.solving.search import Search
from brandt.table import Table
from brandt.tasks.clock import report
from brandt.tasks.runner import Runner

_FIRST_WORK = 1_000_000
"""What a question gets in the first round. The easy answers come first, and often make the hard ones needless."""
_GROWTH = 6
"""How many times as much it gets in each later round."""
_MOST_WORK = 30_000_000
"""Past this, or in a group after the first round, a question gets the whole search with no limit."""


_SMALL, _WORK_A_GUESS = 16, 100_000
"""A few entries in a larger groupoid fit some known one at once, while the kernel would have to build one."""


class Oracle:
    """Answers for one problem with different entries given."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def search(self, facts: list[Fact]) -> Search:
        return Search(self.problem.given_only(facts), Runner(), proving=False)

    def answer(self, facts: list[Fact]) -> Table | list[Fact]:
        """A completion of the facts, or else some of them that have none."""
        return self.search(facts).first() or self.core(facts)

    def core(self, facts: list[Fact]) -> list[Fact]:
        """Of facts without a completion: those that the kernel needs to refute them, or all if it cannot."""
        refutation = self.search(facts).refutation()
        return refutation.facts if refutation else facts

    def _attempt(self, facts: list[Fact], work: int) -> Table | list[Fact] | None:
        """As `answer`, or None if this much work does not tell."""
        problem = self.problem.given_only(facts)
        if problem.goal.has_inverses and problem.n > _SMALL and len(facts) < problem.n // 2:
            from brandt.solving.guesses import guesses

            for product in islice(guesses(problem), work // _WORK_A_GUESS):
                if product is not None:
                    return next(iter(problem.checked(product[None], "a guess")))
        if work > (_FIRST_WORK if problem.is_group else _MOST_WORK) or not can_search(problem):
            return self.answer(facts)
        kernel = Kernel(problem, traced=True)
        for products in map(np.asarray, Backtracking(problem).finds(kernel)):
            if len(products):
                return next(iter(problem.checked(products, "the kernel")))
            if kernel.work > work + FILLING_WORK * problem.n**3 // 4 and not kernel.exhausted:
                return None
        return kernel.refutation().facts

    def shrinking(self, facts: list[Fact]) -> Iterator[list[Fact]]:
        """Ever smaller subsets of facts without a completion. From the last, none can be dropped.

        Each fact is left out in turn. If the others can stand, it is needed. If not, all go that the refutation did
        not use (Marques-Silva and Lynce, "On improving MUS extraction algorithms", 2011).
        """
        needed: list[Fact] = []
        untried, work = self.core(facts), _FIRST_WORK
        yield sorted(untried)
        while untried:
            put_off: list[Fact] = []
            while untried:
                report("shrinking the conflict", len(needed), len(needed) + len(put_off) + len(untried))
                fact = untried.pop()
                answer = self._attempt(needed + put_off + untried, work)
                if isinstance(answer, list):
                    kept = set(answer)
                    put_off, untried = ([other for other in some if other in kept] for some in (put_off, untried))
                    yield sorted(needed + put_off + untried)
                else:
                    (put_off if answer is None else needed).append(fact)
            untried, work = put_off, work * _GROWTH
