"""The proof that no fewer changes do."""

from __future__ import annotations

from collections.abc import Iterator

from brandt.problem import Fact
from brandt.smt.budget import size_of_laws
from brandt.solving.choice import Choice
from brandt.solving.conflicts import shrinking
from brandt.solving.engine import UNDECIDED, Engine, Result
from brandt.solving.engines.z3 import Z3
from brandt.solving.portfolio import Portfolio, bounding_engine
from brandt.solving.repairs.best import Best, solving
from brandt.table.spelling import counted
from brandt.tasks.clock import report

_MOST_CONFLICTS = 5000
"""Past so many the proof is given up. The table that they leave would be too open to fill in little memory."""
_BOUNDED_LAW_CLAUSES = 400_000
"""z3 searches under a bound only if the laws take no more."""


class Least(Engine):
    """A repair changes an entry of every conflict, and so no fewer than their smallest hitting set.

    Davies and Bacchus, "Solving MAXSAT by solving a sequence of simpler SAT instances" (2011). It gives the tables
    that it meets, and refutes any that is nearer than the best.
    """

    name = "hitting sets"

    def __init__(self, best: Best, choice: Choice) -> None:
        super().__init__(best.problem)
        self._best, self._choice = best, choice
        self._needed = 0
        """No repair has fewer changes. If there is none at all, this passes the number of entries."""
        self.conflicts: list[list[Fact]] = []
        self.refutations: list[Result] = []
        """Those that the proof is made of."""

    def _search(self) -> Iterator[Result]:
        best = self._best
        for result in self._rounds():
            yield result
            if self._needed >= best.changes:
                assert self._needed == best.changes
                yield Result.of_all(self.refutations)
                return
            if best.exists:
                report(f"{counted(best.changes, 'change')} do, and {self._needed} are needed", 0)

    def _rounds(self) -> Iterator[Result]:
        """Each drops a least hitting set, and then further conflicts whole, until the rest has a completion."""
        from brandt.smt.hitting import HittingSet

        best, facts, hitting = self._best, self.problem.facts(), HittingSet[Fact]()
        dropped: set[Fact] = set()
        with Portfolio(best.blank, choice=self._choice) as engine:
            while len(self.conflicts) < _MOST_CONFLICTS:
                kept = [fact for fact in facts if fact not in dropped]
                result = yield from solving(engine, kept)
                if result.is_found:
                    yield result
                    for is_within_reach in hitting.settling(self.problem.facts(best.changed)):
                        if not is_within_reach:
                            return
                        self._needed = hitting.at_least
                        yield UNDECIDED
                    dropped = hitting.members()
                    continue
                self.refutations.append(result)
                conflict, has_core = [*result.core], len(result.core) < len(kept)
                if conflict and (z3 := self._bounding_engine(has_core)):
                    yield from self._by_bounds(z3, facts)
                    return
                for smaller in () if has_core else shrinking(engine, kept):
                    conflict = smaller
                    yield UNDECIDED
                if conflict:
                    self.conflicts.append(conflict)
                    hitting.add(conflict)
                    dropped.update(conflict)
                self._needed = hitting.at_least if conflict else self.problem.entries + 1
                yield UNDECIDED

    def _bounding_engine(self, has_core: bool) -> Z3 | None:
        blank = self._best.blank
        is_small = size_of_laws(blank.laws, blank.n) <= _BOUNDED_LAW_CLAUSES
        return bounding_engine(blank, len(self.conflicts), has_core) if is_small else None

    def _by_bounds(self, z3: Z3, facts: list[Fact]) -> Iterator[Result]:
        for result in z3.nearer(facts, lambda: self._best.changes):
            if result.is_refuted:
                self.refutations, self._needed = [result], self._best.changes
            yield UNDECIDED if result.is_refuted else result
