"""Which engines look for a counterexample of one size, and when."""

from __future__ import annotations

from functools import cached_property

from brandt.laws.breach import Breach
from brandt.laws.clauses import clauses
from brandt.levels import GOALS
from brandt.smt.budget import clauses_for
from brandt.solving.choice import Choice, refuse_without_z3
from brandt.solving.engine import UNDECIDED, Engine, Result
from brandt.solving.engines.breakers import Cases, GroupoidBreaker, Z3Breaker, blank_problem, has_cases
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
_Z3_MOST_CLAUSES = 5_000_000
"""A larger counterexample is left to the kernel, since z3 would take long just to read the question."""


class BreachPortfolio:
    """The engines for a counterexample. Where it falls into ordinary problems, each of those gets a `Portfolio`."""

    def __init__(self, breach: Breach, runner: Runner, choice: Choice) -> None:
        self._breach, self._choice, self._catalogue = breach, choice, None
        if breach.is_among_groupoids and choice is not Choice.Z3:
            from brandt.classes.catalogue import Catalogue

            self._catalogue = Catalogue(GOALS["group" if breach.one_unit else "groupoid"], breach.assumed, runner)

    def solve(self, n: int) -> Result:
        """A table of this size, or the refutation of any. Undecided if it is past the limits of every engine."""
        with self._first_engine(n) as first:
            if isinstance(first, Cases):
                result = first.solve(_Z3_DELAY_IF_NESTED)  # Nearly always that is enough.
                return result if result.is_decided else self._race_with_z3(first)
            return first.solve()

    def _first_engine(self, n: int) -> Engine:
        breach, blank = self._breach, blank_problem(n, self._breach.axioms)
        if self._catalogue:
            return GroupoidBreaker(blank, breach, self._catalogue)
        if self._choice is Choice.Z3 or not has_cases(breach):
            refuse_without_z3(self._choice, "a counterexample with several units, or under a law on its rows")
            return Z3Breaker(blank, breach)
        return Cases(blank, breach, lambda case: Portfolio(case, unchecked=True))

    def _race_with_z3(self, cases: Cases) -> Result:
        breach, blank = self._breach, cases.problem
        delay = _Z3_DELAY_IF_FLAT if self._is_flat else _Z3_DELAY_IF_NESTED
        share = _Z3_SHARE_IF_FLAT if self._is_flat else _Z3_SHARE_IF_NESTED
        entrants = [Entrant(cases)]
        if self._choice is not Choice.KERNEL and clauses_for(breach, blank.n) <= _Z3_MOST_CLAUSES:
            entrants.append(Entrant(Z3Breaker(blank, breach), lambda: cases.work > delay, share))
        return next((result for _, result in race(entrants) if result.is_decided), UNDECIDED)

    @cached_property
    def _is_flat(self) -> bool:
        """Is there no quantifier inside a law, or inside an axiom that the kernel takes as a law?"""
        breach = self._breach
        if "inverse" in breach.rows or breach.target == "identity":
            return False
        return all(clause.is_flat for law in breach.laws for clause in clauses(law, True, True))
