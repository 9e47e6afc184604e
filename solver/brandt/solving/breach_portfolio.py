"""Which engines look for a counterexample of one size, and when."""

from __future__ import annotations

from contextlib import closing
from functools import cached_property

from brandt.laws.breach import Breach
from brandt.laws.clauses import clauses
from brandt.levels import GOALS
from brandt.problem import Problem, blank_problem
from brandt.smt.budget import clauses_for
from brandt.solving.choice import Choice, refuse_without_z3
from brandt.solving.engine import UNDECIDED, Result
from brandt.solving.engines.breakers import Completing, GroupoidBreaker, Z3Breaker, is_completion
from brandt.solving.portfolio import Portfolio
from brandt.solving.race import Entrant, race
from brandt.tasks.runner import Runner

_Z3_DELAY_IF_FLAT = 500_000_000
_Z3_SHARE_IF_FLAT = 0.05
"""The kernel's work after which z3 joins, and z3's share. The kernel is far ahead on equations
and implications."""
_Z3_DELAY_IF_NESTED = 5_000_000
_Z3_SHARE_IF_NESTED = 3
"""But it learns little from a quantifier until that is settled."""
_Z3_DELAY_A_CLAUSE = 300
"""z3's first turn takes about so long, and the kernel gets as much before it."""
_Z3_FIRST_CLAUSES = 60_000
"""With several units, z3 is the quicker up to this size."""
_Z3_MOST_CLAUSES = 5_000_000
"""A larger counterexample is left to the kernel, since z3 would take long just to read the question."""


class BreachPortfolio:
    """The engines for a counterexample. Where that is an ordinary problem, one of them is the `Portfolio`."""

    def __init__(self, breach: Breach, runner: Runner, choice: Choice) -> None:
        self._breach, self._choice, self._catalogue = breach, choice, None
        if breach.is_among_groupoids and choice is not Choice.Z3:
            from brandt.classes.catalogue import Catalogue

            self._catalogue = Catalogue(GOALS["group" if breach.one_unit else "groupoid"], breach.assumed, runner)

    def solve(self, n: int) -> Result:
        """A table of this size, or the refutation of any. Undecided if it is past the limits of every engine."""
        breach = self._breach
        blank = blank_problem(n, breach.axioms, breach.one_unit)
        if self._catalogue:
            entrants = [Entrant(GroupoidBreaker(blank, breach, self._catalogue))]
        elif self._choice is Choice.Z3 or not is_completion(breach):
            refuse_without_z3(self._choice, "a counterexample whose product does not settle its units or inverses")
            entrants = [Entrant(Z3Breaker(blank, breach))]
        else:
            entrants = self._kernel_and_z3(blank)
        with closing(race(entrants)) as turns:
            return next((result for _, result in turns if result.is_decided), UNDECIDED)

    def _kernel_and_z3(self, blank: Problem) -> list[Entrant]:
        breach = self._breach
        kernel = Entrant(Completing(blank, breach, lambda problem: Portfolio(problem, unchecked=True)))
        size = clauses_for(breach, blank.n)
        if self._choice is Choice.KERNEL or size > _Z3_MOST_CLAUSES:
            return [kernel]
        z3 = Z3Breaker(blank, breach)
        if size <= _Z3_FIRST_CLAUSES and not breach.one_unit:
            return [Entrant(z3), kernel]
        delay = max(_Z3_DELAY_IF_FLAT if self._is_flat else _Z3_DELAY_IF_NESTED, _Z3_DELAY_A_CLAUSE * size)
        share = _Z3_SHARE_IF_FLAT if self._is_flat else _Z3_SHARE_IF_NESTED
        return [kernel, Entrant(z3, lambda: kernel.engine.work > delay, share)]

    @cached_property
    def _is_flat(self) -> bool:
        """Is there no quantifier inside a law, or inside an axiom that the kernel takes as a law?"""
        breach = self._breach
        if not breach.one_unit or "inverse" in breach.rows or breach.target == "identity":
            return False
        return all(clause.is_flat for law in breach.laws for clause in clauses(law, True, True))
