"""Engines that look for one table of a size that commits a `Breach`. They take no assumptions."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from brandt.direct.breach import witness_against
from brandt.direct.checker import Checker
from brandt.direct.rows import neutrals
from brandt.laws.breach import Breach
from brandt.laws.parser import read
from brandt.laws.syntax import Law
from brandt.laws.witnesses import denial
from brandt.problem import Problem
from brandt.smt.budget import Z3_SLICE
from brandt.solving.engine import UNDECIDED, Engine, Result
from brandt.table.batch import Batch
from brandt.table.codes import Ints

if TYPE_CHECKING:
    from brandt.classes.catalogue import Catalogue

_AS_LAWS = {
    "associativity": "associative",
    "identity": "has-identity",
    "inverse": "exists y (xy = 1 & yx = 1)",
    "division": "cancellative",
}
"""The axioms, in a finite table with one unit."""


def is_completion(breach: Breach) -> bool:
    """Is it an ordinary problem? A completion is a product alone, so that must settle any rows that matter."""
    axioms = breach.axioms
    if not breach.one_unit:
        return (
            "associativity" in axioms and isinstance(breach.target, Law) and ("identity" in axioms or not breach.rows)
        )
    if "identity" not in axioms:
        return not breach.rows
    has_one_inverse = "associativity" in axioms or "division" in axioms
    return has_one_inverse or not any("inverse" in law.rows for law in breach.laws)


class Completing(Engine):
    """For a breach that `is_completion`: a blank table, under the law that the target fails."""

    name = "kernel"

    def __init__(self, problem: Problem, breach: Breach, engine_for: Callable[[Problem], Engine]) -> None:
        kept = (*([_as_law("inverse")] if "inverse" in breach.axioms else []), *breach.assumed)
        target = breach.target if isinstance(breach.target, Law) else _as_law(breach.target)
        super().__init__(problem.under((*kept, denial(target))))
        self._breach, self._engine_for = breach, engine_for

    def _search(self) -> Iterator[Result]:
        for result in self._engine_for(self.problem):
            if result.products is None:
                yield self._refuted() if result.is_refuted else result
                continue
            first = result.products[:1]
            tables = self._with_rows(first[0]) if self._breach.one_unit else self.problem.checked(first, "the kernel")
            yield replace(result, tables=tables)
            return

    def _with_rows(self, product: Ints) -> Batch:
        """The unit is the identity, if there is one."""
        n, (_, identity) = len(product), neutrals(product[None])
        ends = np.full((2, n), identity[0] if len(identity) else 0)
        # Without associativity there may be several inverses; the first will do.
        inverse = ((product == 0) & (product.T == 0)).argmax(axis=1)
        lines = np.vstack([product, ends, inverse])
        return Batch(self.problem.table.elements, lines[None], has_inverses="inverse" in self._breach.axioms)


def _as_law(axiom: str) -> Law:
    return read(_AS_LAWS[axiom]).law


class Z3Breaker(Engine):
    """It gives up at the limit on clauses."""

    name = "z3"

    def __init__(self, problem: Problem, breach: Breach, slice_work: int = Z3_SLICE) -> None:
        """A slice is in z3's own units."""
        super().__init__(problem)
        self._breach, self._slice_work = breach, slice_work

    def _search(self) -> Iterator[Result]:
        from brandt.smt.breaking import Breaker
        from brandt.smt.cnf import TooManyClauses

        try:
            breaker = Breaker(self.problem.n, self._breach)
        except TooManyClauses:
            return
        while (exists := breaker.encoding.attempt(work=self._slice_work)) is None:
            yield UNDECIDED
        yield _found(self.name, breaker.tables()) if exists else self._refuted()


class GroupoidBreaker(Engine):
    """Groupoids are few, so each one of the catalogue is tested."""

    name = "kernel"

    def __init__(self, problem: Problem, breach: Breach, catalogue: Catalogue) -> None:
        super().__init__(problem)
        self._breach, self._catalogue = breach, catalogue

    def _search(self) -> Iterator[Result]:
        n, elements = self.problem.n, self.problem.table.elements
        for m in range(1, 2 if self._breach.one_unit else n + 1):
            for found in self._catalogue.representatives(n, m):
                for k, table in enumerate(Batch(elements, found.lines, has_inverses=True)):
                    if witness_against(self._breach.target, Checker(table)):
                        yield _found(self.name, Batch(elements, found.lines[k : k + 1], has_inverses=True))
                        return
                yield UNDECIDED
        yield self._refuted().vouched_by("numpy")


def _found(engine: str, tables: Batch) -> Result:
    return replace(Result.of_products(engine, tables.lines[:, : len(tables.elements)]), tables=tables)
