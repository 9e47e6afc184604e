"""Streamliners: engines that suppose more than is given, and so can only say yes.

The hardest tables have just too few entries for the rest to follow. Supposing more makes it follow, and the tables
that people hold often are commutative, have a zero, or cancel (Gomes and Sellmann, "Streamlined constraint
reasoning", 2004).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from brandt.levels import GOALS
from brandt.problem import Problem
from brandt.solving.engine import Engine, Result
from brandt.solving.engines.cdcl import Cdcl
from brandt.solving.race import Entrant, race
from brandt.table import Table, numbered
from brandt.table.codes import UNDEFINED, UNKNOWN
from brandt.tasks.runner import Runner

if TYPE_CHECKING:
    from brandt.classes.catalogue import Catalogue


class Streamliners(Engine):
    """All that suit the problem, in turns. It never refutes, and so may give one completion twice."""

    name = "kernel"

    @cached_property
    def _groups(self) -> Catalogue:
        from brandt.classes.catalogue import Catalogue

        return Catalogue(GOALS["group"], (), Runner())

    def _search(self) -> Iterator[Result]:
        for _, result in race([*map(Entrant, self._suitable())]):
            if result.products is not None:
                _, fits = self.posed.completing(result.products)
                result = Result.of_products(self.name, result.products[fits])
            yield result

    def _suitable(self) -> Iterator[Engine]:
        from brandt.laws.parser import parse_laws
        from brandt.solving.engines.groupoids import KnownGroupoid

        problem, product = self.posed, self.posed.table.product
        if problem.goal.has_inverses:
            yield KnownGroupoid(problem, self._groups)
            return
        commutative = (*problem.laws, *parse_laws("commutative"))
        yield _Narrower(Cdcl(problem.under(commutative)))
        yield _Cancelling(replace(problem, goal=GOALS["group" if problem.m == 1 else "groupoid"]), self._groups)
        zero = int(np.bincount(product[product >= 0], minlength=1).argmax())
        if problem.m == 1 and np.isin([product[zero], product[:, zero]], (zero, UNKNOWN)).all():
            absorbing = product.copy()
            absorbing[zero] = absorbing[:, zero] = zero
            table = replace(problem.table, product=absorbing)
            for laws in (commutative, problem.laws):
                yield _Narrower(Cdcl(replace(problem, table=table, laws=laws)))
            if not problem.goal.has_identities and problem.n > 1:
                yield _GroupoidWithZero(problem, zero, self._groups)


class _Narrower(Engine):
    """Engines on a narrower problem. That it has no completion proves nothing, so this gives up then."""

    name = "kernel"

    def __init__(self, *engines: Engine) -> None:
        super().__init__(engines[0].problem)
        self._engines = engines

    def _search(self) -> Iterator[Result]:
        return (result for _, result in race([*map(Entrant, self._engines)]) if not result.is_refuted)


class _Cancelling(_Narrower):
    """The CDCL solver soon sees if the entries are against cancellation, and then ends the guessing."""

    def __init__(self, problem: Problem, groups: Catalogue) -> None:
        from brandt.solving.engines.groupoids import KnownGroupoid

        super().__init__(Cdcl(problem), KnownGroupoid(problem, groups))


class _GroupoidWithZero(Engine):
    """A groupoid with a zero for its undefined products, such as a Brandt semigroup."""

    name = "kernel"

    def __init__(self, problem: Problem, zero: int, groups: Catalogue) -> None:
        super().__init__(problem)
        self._zero, self._groups = zero, groups

    def _search(self) -> Iterator[Result]:
        n, zero = self.problem.n, self._zero
        others = np.delete(np.arange(n), zero)
        rest = self.problem.table.product[np.ix_(others, others)]
        rest = np.where(rest == zero, UNDEFINED, np.where(rest > zero, rest - 1, rest))
        for result in _Cancelling(Problem(Table(numbered(n - 1), rest), GOALS["groupoid"]), self._groups):
            if result.products is None:
                yield result
                continue
            whole = np.full((result.count, n, n), zero, np.int16)
            whole[:, others[:, None], others] = np.where(result.products == UNDEFINED, zero, others[result.products])
            yield Result.of_products(self.name, whole)
