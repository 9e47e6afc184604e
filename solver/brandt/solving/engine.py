"""The interface behind which every search stands, and its one kind of answer."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from math import inf
from typing import Self

from brandt.problem import Fact, Problem
from brandt.table import Table
from brandt.table.batch import Batch
from brandt.table.codes import Bools, Ints
from brandt.tasks.budget import spent

Status = Enum("Status", "FOUND REFUTED UNKNOWN")
"""REFUTED says that there is no completion, or none but those that were found before."""

Wanted = Enum("Wanted", "TABLES COUNT CLASSES")
"""Each completion; only their number; or at least one of each isomorphism class."""


@dataclass(frozen=True)
class Result:
    status: Status
    count: int = 0
    """Of the completions that were found."""
    products: Ints | None = None
    """Theirs, as the engine gave them. None if they were only counted."""
    tables: Batch | None = None
    """The same with their rows, once numpy has passed them."""
    core: tuple[Fact, ...] = ()
    """If there is no completion at all: some of the assumptions that already have none."""
    found_by: str | None = None
    vouchers: frozenset[str] = frozenset()
    """The engines that stand behind this result, by name."""

    @classmethod
    def of_products(cls, engine: str, products: Ints) -> Result:
        return replace(cls.of_count(engine, len(products)), products=products) if len(products) else UNDECIDED

    @classmethod
    def of_count(cls, engine: str, count: int) -> Result:
        return cls(Status.FOUND, count, found_by=engine, vouchers=frozenset([engine])) if count else UNDECIDED

    @classmethod
    def of_refutation(cls, engine: str, core: Iterable[Fact]) -> Result:
        """The empty core says that there is none, whatever is assumed."""
        return cls(Status.REFUTED, core=tuple(core), vouchers=frozenset([engine]))

    @classmethod
    def of_all(cls, refutations: Sequence[Result]) -> Result:
        """The refutation that is made of these. Those vouch for it that vouch for each."""
        every = [refutation.vouchers for refutation in refutations]
        return cls(Status.REFUTED, vouchers=frozenset.intersection(*every) if every else frozenset())

    @property
    def is_found(self) -> bool:
        return self.status is Status.FOUND

    @property
    def is_refuted(self) -> bool:
        return self.status is Status.REFUTED

    @property
    def is_decided(self) -> bool:
        return self.status is not Status.UNKNOWN

    def only(self, wanted: Bools) -> Result:
        """With some of its tables."""
        assert self.products is not None
        if not wanted.any():
            return UNDECIDED
        tables = self.tables and replace(self.tables, lines=self.tables.lines[wanted])
        return replace(self, count=int(wanted.sum()), products=self.products[wanted], tables=tables)

    def lacking(self, facts: Iterable[Fact]) -> list[Fact]:
        """The facts that its first table does not have."""
        assert self.tables
        lines = self.tables.lines[0].tolist()
        return [fact for fact in facts if lines[fact.line][fact.at] != fact.value]

    def vouched_by(self, *engines: str) -> Result:
        return replace(self, vouchers=self.vouchers.union(engines))

    def checked(self, problem: Problem) -> Result:
        """With its `tables`. Raises DisagreementError unless numpy finds each product to be a completion."""
        if self.products is None or self.tables is not None:
            return self
        finder = "the kernel" if self.found_by == "kernel" else str(self.found_by)
        return replace(self.vouched_by("numpy"), tables=problem.checked(self.products, finder))


UNDECIDED = Result(Status.UNKNOWN)


def tables_of(results: Iterable[Result]) -> Iterator[Table]:
    """Those that numpy has passed, one by one."""
    return (table for result in results for table in result.tables or ())


def in_order(vouchers: Iterable[str]) -> tuple[str, ...]:
    """As a report lists them."""
    rank = {"z3": -3, "kernel": -2, "embedding": -1, "numpy": 1}
    return tuple(sorted(vouchers, key=lambda name: (rank.get(name, 0), name)))


class Engine(ABC):
    """A search for the completions of one problem. A new engine writes `_search`, and enters the portfolio."""

    name: str
    """What its results, and so the reports, call it."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.assumed: tuple[Fact, ...] | None = None
        """None until `assume` is called."""
        self._start()

    @abstractmethod
    def _search(self) -> Iterator[Result]:
        """A result for each slice of work, with no completion twice, and at last a refutation.

        An engine that ends without one has given up, which proves nothing. It searches `posed`, unless it is
        incremental and takes `assumed` for itself. It `spend`s its work, by which it gets its turns.
        """

    def _refuted(self) -> Result:
        """The refutation of an engine that cannot tell which of the assumptions it needed."""
        return Result.of_refutation(self.name, self.assumed or ())

    def _start(self) -> None:
        self.work = self.found = 0
        """The work that is done and the completions that are given, since the last `assume`."""
        self.has_given_up = False
        self._refutation: Result | None = None
        self._results: Iterator[Result] | None = None
        self._posed: Problem | None = None

    def assume(self, facts: Iterable[Fact]) -> None:
        """Start again, and look only for completions with these entries, at places that the problem leaves open.

        They replace the earlier assumptions. What the engine has learnt stays.
        """
        self.close()
        self.assumed = tuple(facts)
        self._start()

    @property
    def posed(self) -> Problem:
        """The problem with the assumptions as given entries."""
        if self._posed is None:
            self._posed = self.problem.given_also(self.assumed) if self.assumed else self.problem
        return self._posed

    def solve(self, work: float = inf) -> Result:
        """Go on to the next completions or to the refutation, for at least one slice and about this much work."""
        until = self.work + work
        self._results = self._results or self._search()
        while not self._refutation:
            before = spent()
            result = next(self._results, None)
            self.work += spent() - before
            if result is None:
                self.has_given_up = True
                return UNDECIDED
            self.found += result.count
            if result.is_refuted:
                self._refutation = result
            elif result.is_found or self.work >= until:
                return result
        return self._refutation

    def __iter__(self) -> Iterator[Result]:
        """The result of each further slice, up to the refutation. After the loop the engine is closed."""
        with self:
            while not self.has_given_up:
                result = self.solve(0)
                yield result
                if result.is_refuted:
                    return

    def close(self) -> None:
        """Give up the search that is under way. It holds the engine, whose memory would wait for a full collection."""
        if isinstance(self._results, Generator):
            self._results.close()
        self._results = iter(())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()
