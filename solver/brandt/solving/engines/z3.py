"""z3 as an engine. Its module is loaded when it gets its first turn."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from brandt.problem import Fact, Problem
from brandt.smt.budget import least_size
from brandt.solving.engine import UNDECIDED, Engine, Result
from brandt.table.codes import Ints

if TYPE_CHECKING:
    from brandt.smt.axioms import Encoding
    from brandt.smt.lazy import Completer

_MOST_OPEN_CLAUSES = 100_000
"""Up to this size a problem is encoded once, for any assumptions. Past it they are folded in, which is far smaller."""


class Z3(Engine):
    """It needs no other engine. Raises InputError past the limit on clauses."""

    name = "z3"

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._completer: Completer | None = None

    def _encoded(self) -> tuple[Completer, dict[Fact, int]]:
        """And a literal for each assumption that is not folded in."""
        from brandt.smt.completions import stating
        from brandt.smt.lazy import Completer

        if least_size(self.problem) > _MOST_OPEN_CLAUSES:
            return Completer(self.posed), {}
        self._completer = self._completer or Completer(self.problem)
        return self._completer, {fact: stating(self._completer.encoding, fact) for fact in self.assumed or ()}

    def _search(self) -> Iterator[Result]:
        completer, literals = self._encoded()
        encoding = completer.encoding
        # While this literal is assumed, the completions that were found are excluded.
        (listing,) = encoding.fresh(np.ones(1, bool)).tolist()
        while (exists := completer.attempt(listing, *literals.values())) is not False:
            yield self._model(encoding, completer.product, self.posed) if exists else UNDECIDED
            if exists:
                encoding.exclude(completer.product, listing)
        core = set(encoding.core())
        needed = (fact for fact in self.assumed or () if fact not in literals or literals[fact] in core)
        yield Result.of_refutation(self.name, needed)

    def nearer(self, facts: list[Fact], changes: Callable[[], int]) -> Iterator[Result]:
        """Completions that lack fewer of the facts than `changes` says at the time, and at last the refutation.

        That number never grows.
        """
        from brandt.smt.completions import assert_goal, encoded, stating

        encoding = assert_goal(encoded(self.problem), self.problem)
        literals = [stating(encoding, fact) for fact in facts]
        at_least = encoding.counter(-np.array(literals, np.int32), changes())[-1]
        while (exists := encoding.attempt(-int(at_least[changes()]))) is not False:
            if exists:
                kept = [fact for fact, literal in zip(facts, literals, strict=True) if encoding.true(literal)]
                problem = self.problem.given_also(kept)
            yield self._model(encoding, encoding.found(), problem).checked(problem) if exists else UNDECIDED
        yield self._refuted()

    def _model(self, encoding: Encoding, product: Ints, problem: Problem) -> Result:
        result = Result.of_products(self.name, product[None])
        if not any(law.rows for law in problem.laws):
            return result
        # The product may not settle the rows, and a law that speaks of them holds for those that z3 chose.
        source, target = (np.array(encoding.chosen(row)) for row in (encoding.source, encoding.target))
        return result.checked(replace(problem, table=replace(problem.table, source=source, target=target)))
