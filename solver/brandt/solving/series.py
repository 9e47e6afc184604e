"""One engine for a series of questions about one problem, in which the earlier answers help with the later ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from brandt.errors import DisagreementError
from brandt.kernel.cdcl import can_search, filling_work
from brandt.problem import Fact, Problem
from brandt.solving.choice import Choice
from brandt.solving.engine import Engine, Result, Wanted
from brandt.solving.engines.embedding import Embedding, has_classes, work_of_classes
from brandt.solving.engines.inflation import Inflation, can_inflate
from brandt.solving.portfolio import Portfolio
from brandt.solving.race import Entrant, race
from brandt.table.codes import Bools, Ints
from brandt.tasks.runner import Runner

_LEAST_SHARE, _MEMORY = 0.1, 20
"""Of inflation; and about how many answers its share goes by."""
_EMBEDDING_SHARE = 4
"""Where CDCL is slow with a group, embedding is nearly always the one that answers."""


class Series(Engine):
    """After each `assume` it gives the first completion or the refutation. The `products` are completions at hand."""

    name = "series"

    def __init__(self, problem: Problem, choice: Choice, products: Iterable[Ints] = ()) -> None:
        super().__init__(problem)
        self.has_kernel = choice is not Choice.Z3 and can_search(problem)
        self._portfolio = Portfolio(problem, choice=choice)
        self._inflation = Inflation(problem)
        self._embedding = Embedding(problem, Wanted.TABLES, Runner())
        self._earlier_work = 0
        self._luck = 1.0
        """Twice the part of the latest answers that inflation gave. Where most are refutations, its work is lost."""
        for product in products:
            self._inflation.remember(product)

    def assume(self, facts: Iterable[Fact]) -> None:
        self._earlier_work += self.work
        super().assume(facts)

    def _lineup(self) -> Iterator[Entrant]:
        yield Entrant(self._portfolio)
        if self.has_kernel and can_inflate(self.problem):
            yield Entrant(self._inflation, share=min(1, max(_LEAST_SHARE, self._luck)))
        if self.has_kernel and self.problem.is_group and has_classes(self.problem):
            yield Entrant(self._embedding, self._wants_embedding, _EMBEDDING_SHARE)

    def _wants_embedding(self) -> bool:
        """The classes are listed once for all questions, so the work of all counts against that."""
        is_slow = self._portfolio.work > filling_work(self.problem.n)
        return is_slow and self._earlier_work + self.work > work_of_classes(self.posed)

    def _search(self) -> Iterator[Result]:
        entrants = [*self._lineup()]
        for entrant in entrants:
            entrant.engine.assume(self.assumed or ())
        for engine, result in race(entrants):
            if result.is_decided and self._inflation.work:
                self._luck += (2 * (engine is self._inflation) - self._luck) / _MEMORY
            if result.is_found:
                if engine is not self._inflation:
                    self._remember(result)
                yield result.checked(engine.posed)
                return
            yield result

    def steer(self, wanted: Bools) -> None:
        """Prefer completions with the values that this array marks at the time, by [row, column, value].

        With associativity it is not heeded, since few values that are taken at random fit together.
        """
        if not self.problem.goal.is_associative:
            self._portfolio.cdcl.wanted = wanted

    def other_than(self, fact: Fact, work: float) -> Result:
        """By the kernel, in about this much work: a completion without this entry, which some completion has."""
        self.close()
        cdcl = self._portfolio.cdcl
        cdcl.assume_other_than(fact)
        with cdcl:
            result = cdcl.solve(work).checked(self.problem)
        if result.is_found and not result.lacking([fact]):
            raise DisagreementError(f"{self.problem.entry(fact)}", "it is not so", "it is", ("the kernel", "numpy"))
        self._remember(result)
        return result

    def _remember(self, result: Result) -> None:
        if result.products is not None:
            self._inflation.remember(result.products[0])
