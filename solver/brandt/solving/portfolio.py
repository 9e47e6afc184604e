"""The one place that says which engines get a question, and when. This bears on how soon the answer comes, and never
on what it is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from brandt.kernel.cdcl import Path, can_search
from brandt.laws.breach import Breach
from brandt.laws.clauses import clauses
from brandt.levels import GOALS
from brandt.problem import Problem
from brandt.smt.budget import clauses_for
from brandt.solving.engine import UNKNOWN, Engine, Result, Wanted
from brandt.solving.engines.cdcl import Cdcl
from brandt.solving.engines.embedding import Embedding, has_classes, work_of_classes
from brandt.solving.engines.streamliners import Streamliners
from brandt.solving.engines.z3 import Z3
from brandt.solving.race import Entrant, race
from brandt.tasks.runner import Runner

PAGE = 32
"""So many completions are enough for a first page."""
_PATIENCE = 300
"""Conflicts, after which the streamliners share the turns in which CDCL finds nothing."""
_BUILT_ELEMENTS = 16
"""A few entries in a larger groupoid fit some known one at once, while CDCL would have to build one."""
_LOOKAHEAD_ELEMENTS = 12
"""Past this size probing costs more than it saves."""
_LOOKAHEAD_SHARE_OF_MAGMA = 15
"""Where laws are all that can be propagated, look-ahead is nearly always the one that answers."""
_COMPARED = 3000
"""Completions that are compared with each other for isomorphism, before it is quicker to go through the classes."""

_Z3_BESIDE_EQUATIONS, _Z3_BESIDE_QUANTIFIERS = (500_000_000, 0.05), (5_000_000, 3)
"""For a counterexample: the kernel's work after which z3 joins, and z3's share. The kernel is far ahead on equations
and implications, but learns little from a quantifier until it is settled."""
_Z3_MOST_CLAUSES = 5_000_000
"""A larger counterexample is left to the kernel, since z3 would take long just to read the question."""


class Portfolio(Engine):
    """The engines in a race, as one engine that never gives up.

    With a guiding `path` it searches only that part. The `runner` shares out the tasks of embedding.
    numpy checks each table, unless the portfolio is `unchecked`: then whoever gets the products must have that done.
    """

    def __init__(
        self,
        problem: Problem,
        wanted: Wanted = Wanted.TABLES,
        runner: Runner | None = None,
        *,
        path: Path = (),
        z3_alone: bool = False,
        unchecked: bool = False,
    ) -> None:
        super().__init__(problem)
        self._wanted, self._is_part, self._unchecked = wanted, bool(path), unchecked
        self._runner = runner or Runner()
        self.is_z3_alone = z3_alone or not can_search(problem)
        self.cdcl = Cdcl(problem, path, counting=wanted is Wanted.COUNT)
        self._lookahead = Cdcl(problem, lookahead=True)
        self._streamliners = Streamliners(problem)
        self._embedding = Embedding(problem, wanted, self._runner)
        self._z3 = Z3(problem)

    # ---- who runs ----

    def _entrants(self) -> list[Entrant]:
        if self.is_z3_alone:
            return [Entrant(self._z3)]
        if self._is_part:
            return [Entrant(self.cdcl)]
        is_magma = self.problem.goal.axioms == ("structure",)
        return [
            Entrant(self._lookahead, self._wants_lookahead, _LOOKAHEAD_SHARE_OF_MAGMA if is_magma else 1),
            Entrant(self.cdcl, lambda: not self._wants_embedding()),
            Entrant(self._streamliners, self._wants_streamliners),
            Entrant(self._embedding, self._wants_embedding),
        ]

    def _wants_streamliners(self) -> bool:
        """While CDCL is slow to find a first page, or for a count, a first table."""
        goal, n = self.problem.goal, self.problem.n
        is_enough = self.found >= PAGE or (self._wanted is Wanted.COUNT and self._has_first)
        if not (self._is_stalled and goal.is_associative) or is_enough or self._wants_embedding():
            return False
        if self.cdcl.conflicts >= _PATIENCE:
            return True
        # In a series of questions the groups are listed only once, and so it pays to try them at once.
        is_sparse = self.assumed is not None and 2 * (len(self.assumed) + self.problem.entries) < n
        return goal.has_inverses and n > _BUILT_ELEMENTS and not self._has_first and is_sparse

    def _wants_lookahead(self) -> bool:
        """For the first model of some laws."""
        if not self.problem.laws or self._has_first or self.problem.n > _LOOKAHEAD_ELEMENTS:
            return False
        return self.posed.is_nearly_blank and not has_classes(self.posed)

    def _wants_embedding(self) -> bool:
        """It takes over from CDCL, when that has had about the work that the classes take."""
        if not self.cdcl.work or not self.may_embed():
            return False
        is_many = self._wanted is Wanted.CLASSES and self.cdcl.found > _COMPARED
        return is_many or self.cdcl.work > work_of_classes(self.posed)

    def may_embed(self) -> bool:
        """For a plain list CDCL is faster, unless the cells hold each other so tightly that it refutes a case late."""
        if self.is_z3_alone or self._is_part:
            return False
        # A checkpoint that comes here holds work of embedding, which stays of use however well CDCL does now.
        is_tight = self.problem.is_group or (self.problem.laws and (not self._has_first or self._runner.is_resuming))
        return bool(is_tight or self._wanted is not Wanted.TABLES) and has_classes(self.posed)

    # ---- one answer from them all ----

    def _start(self) -> None:
        super()._start()
        self._is_stalled = False
        """Did the last slice of CDCL find nothing?"""
        self._has_first = False
        """Has CDCL found a completion, or been aimed at one?"""
        self._given: set[bytes] = set()
        """The products that were given while another engine might still come to them."""
        self.ahead: set[bytes] = set()
        """Those of them that CDCL has yet to come to."""

    def skip(self, products: Iterable[bytes]) -> None:
        """Another search has given these, each as its little-endian 16-bit entries."""
        self.ahead.update(products)
        self._given.update(self.ahead)

    def _search(self) -> Iterator[Result]:
        entrants = self._entrants()
        if self.assumed is not None:
            for entrant in entrants:
                entrant.engine.assume(self.assumed)
        for engine, result in race(entrants):
            if engine is self.cdcl:
                self._is_stalled = not result.is_found
            if result.is_found and engine is not self._z3:
                self._note_first(engine, result)
                result = self._new_count(result) if self._wanted is Wanted.COUNT else self._new_tables(engine, result)
            yield result.checked(self.posed) if result.is_found and not self._unchecked else result

    def _note_first(self, engine: Engine, result: Result) -> None:
        if self._has_first or engine is self._embedding:
            return
        self._has_first = True
        if engine is not self.cdcl:
            assert result.products is not None
            self.cdcl.aim(result.products[0])

    def _new_count(self, result: Result) -> Result:
        """CDCL and embedding each count from the start, and the one that ends has the higher number."""
        more = max(self.cdcl.found, self._embedding.found) - self.found
        return replace(result, count=more, products=None) if more else UNKNOWN

    def _new_tables(self, engine: Engine, result: Result) -> Result:
        """Without those that were given before."""
        assert result.products is not None and result.found_by
        is_shared = engine is not self._embedding and (self.found < PAGE or self.may_embed())
        if engine is self.cdcl and not is_shared and not self.ahead:
            return result
        keys = [product.tobytes() for product in result.products.astype("<i2")]
        is_new = np.array([key not in self._given for key in keys])
        if engine is self.cdcl:
            self.ahead.difference_update(keys)
        elif engine is not self._embedding:
            self.ahead.update(set(keys) - self._given)
        if is_shared:
            self._given.update(keys)
        return Result.of_products(result.found_by, result.products[is_new])


class BreachPortfolio:
    """The engines for a counterexample. Where it falls into ordinary problems, each of those gets a `Portfolio`."""

    def __init__(self, breach: Breach, runner: Runner, z3_alone: bool) -> None:
        self._breach, self._z3_alone, self._catalogue = breach, z3_alone, None
        if breach.is_among_groupoids and not z3_alone:
            from brandt.classes.catalogue import Catalogue

            self._catalogue = Catalogue(GOALS["group" if breach.one_unit else "groupoid"], breach.assumed, runner)

    def solve(self, n: int) -> Result:
        """A table of this size, or the refutation of any. UNKNOWN if it is past the limits of every engine."""
        results = (result for _, result in race(self._entrants(n)))
        return next((result for result in results if result.is_found or result.is_refuted), UNKNOWN)

    def _entrants(self, n: int) -> list[Entrant]:
        from brandt.solving.engines.breakers import Cases, GroupoidBreaker, Z3Breaker, blank_problem, has_cases

        breach, blank = self._breach, blank_problem(n, self._breach.axioms)
        if self._catalogue:
            return [Entrant(GroupoidBreaker(blank, breach, self._catalogue))]
        z3 = Z3Breaker(blank, breach)
        if self._z3_alone or not has_cases(breach):
            return [Entrant(z3)]
        cases = Cases(blank, breach, lambda case: Portfolio(case, unchecked=True))
        delay, share = _Z3_BESIDE_EQUATIONS if self._is_flat else _Z3_BESIDE_QUANTIFIERS
        return [
            Entrant(cases),
            Entrant(z3, lambda: cases.work > delay and clauses_for(breach, n) <= _Z3_MOST_CLAUSES, share),
        ]

    @cached_property
    def _is_flat(self) -> bool:
        """Is there no quantifier inside a law, or inside an axiom that the kernel takes as a law?"""
        breach = self._breach
        if "inverse" in breach.rows or breach.target == "identity":
            return False
        return all(clause.is_flat for law in breach.laws for clause in clauses(law, True, True))
