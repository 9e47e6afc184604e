"""The kernel's CDCL solver as an engine. It is incremental: learnt clauses last from one `assume` to the next."""

from __future__ import annotations

from collections.abc import Iterator

from brandt.direct.laws import obeying
from brandt.kernel.cdcl import Path, Solver
from brandt.problem import Fact, Problem
from brandt.solving.engine import Engine, Result
from brandt.table.codes import UNDEFINED, Bools, Ints
from brandt.tasks.clock import tick


class Cdcl(Engine):
    """It searches what the guiding `path` leaves. With `lookahead` it learns nothing, and probes before it decides."""

    name = "kernel"

    def __init__(self, problem: Problem, path: Path = (), *, counting: bool = False, lookahead: bool = False) -> None:
        super().__init__(problem)
        self._path, self._counting, self._lookahead = path, counting, lookahead
        self._solver: Solver | None = None
        self._built_in: list[Fact] | None = None
        """The assumptions that the solver has as given entries. None if it can take no others."""
        self.wanted: Bools | None = None
        """[row, column, value]: what to try first under assumptions. It is set before the first search."""

    def _start(self) -> None:
        super()._start()
        self._target: Ints | None = None
        self._lacking: list[Fact] = []

    def assume_other_than(self, fact: Fact) -> None:
        """As `assume`, for the completions that lack this entry, which some completion has. No core tells of it."""
        assert self._has_literal(fact)
        self.assume([])
        self._lacking = [fact]

    @property
    def conflicts(self) -> int:
        """Since the last `assume`. It has had a turn since."""
        return self._solver.conflicts if self._solver else 0

    def aim(self, product: Ints) -> None:
        """If it has found no completion yet: find this one first, and then those that lie near."""
        self._target = product

    def path(self) -> list[list[int]] | None:
        """The guiding path to what is left. None before the first completion, and when nothing is left."""
        solver = self._solver
        return solver.path() if solver and solver.found and not solver.exhausted else None

    def _search(self) -> Iterator[Result]:
        literals, built_in = list[Fact](), list[Fact]()
        for fact in self.assumed or ():
            (literals if self._has_literal(fact) else built_in).append(fact)
        problem = self.problem.given_also(built_in) if built_in else self.problem
        if problem.is_malformed:
            yield Result.of_refutation(self.name, set(problem.malformed_facts()).intersection(built_in))
            return
        solver = self._solver_for(problem, literals, built_in)
        while not solver.exhausted:
            if self._target is not None and not solver.found:
                solver.aim(self._target)
            self._target = None
            result = self._slice(solver)
            if result.is_found or not solver.exhausted:
                yield result
        # It has a core only if it found nothing, not even a table that then broke an unjudged law.
        has_core = not solver.found and not self._lacking
        yield Result.of_refutation(self.name, (*built_in, *solver.core())) if has_core else self._refuted()

    def _has_literal(self, fact: Fact) -> bool:
        """Can the solver assume it? Without identities it names the units itself, and so has no given ends."""
        problem = self.problem
        if self._lookahead:
            return False
        if fact.line < problem.n:
            return fact.value >= 0 or (fact.value == UNDEFINED and problem.m != 1)
        return fact.value >= 0 and problem.goal.has_identities

    def _solver_for(self, problem: Problem, literals: list[Fact], built_in: list[Fact]) -> Solver:
        """The last one, if only its assumptions need to change."""
        tick()
        if self.assumed is None or self._lookahead:
            self._solver = Solver(problem, self._path, lookahead=self._lookahead)
            return self._solver
        inverse_row = any(fact.line == problem.n + 2 for fact in literals + self._lacking)
        if not self._solver or built_in != self._built_in or (inverse_row and not self._solver.has_inverse_row):
            self._solver, self._built_in = Solver(problem, inverse_row=inverse_row), built_in
            if self.wanted is not None:
                self._solver.steer(self.wanted)
        self._solver.assume(literals, self._lacking)
        return self._solver

    def _slice(self, solver: Solver) -> Result:
        if self._counting and solver.found and not solver.unjudged:
            return Result.of_count(self.name, solver.count())
        products = solver.run()
        if len(products) and (self._counting or solver.unjudged):
            judged = tuple(law for law in self.problem.laws if law not in solver.unjudged)
            lines = self.posed.under(judged).checked(products, "the kernel").lines
            products = products[obeying(lines, solver.unjudged)]
        return Result.of_count(self.name, len(products)) if self._counting else Result.of_products(self.name, products)
