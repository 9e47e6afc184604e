"""One list from several engines, with no completion twice and none lost.

The listers are a relay: one runs at a time, and each takes over for good from the one before. Beside it run the
finders, until there is a first page. Any engine may refute, and that ends the list.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from brandt.problem import Problem
from brandt.solving.engine import UNDECIDED, Engine, Result, Wanted
from brandt.solving.race import Entrant, race
from brandt.table.codes import Ints

PAGE = 32
"""So many completions are enough for a first page."""


class Relay(Engine):
    """numpy checks each table, unless it is `unchecked`: then whoever gets the products must have that done."""

    def __init__(self, problem: Problem, wanted: Wanted, unchecked: bool) -> None:
        super().__init__(problem)
        self.wanted, self._unchecked = wanted, unchecked

    @abstractmethod
    def _entrants(self) -> tuple[list[Entrant], list[Entrant]]:
        """The listers, each but the first with the condition on which it takes over; and the finders."""

    @abstractmethod
    def _hear(self, engine: Engine, result: Result) -> None:
        """Is told of each turn, so that the conditions can depend on it."""

    def _start(self) -> None:
        super()._start()
        self.given = Given()
        self._listers: list[Entrant] = []
        """The one that is running, and those that may follow."""

    @property
    def lister(self) -> Engine:
        while len(self._listers) > 1 and (self._listers[0].engine.has_given_up or self._listers[1].is_in()):
            del self._listers[0]
        return self._listers[0].engine

    def _search(self) -> Iterator[Result]:
        listers, finders = self._entrants()
        self._listers = listers.copy()
        entrants = [each._replace(is_in=partial(self._is_finding, each)) for each in finders]
        entrants += [each._replace(is_in=partial(self._is_listing, each)) for each in listers]
        if self.assumed is not None:
            for entrant in entrants:
                entrant.engine.assume(self.assumed)
        try:
            for engine, result in race(entrants):
                is_lister = engine is self._listers[0].engine
                self._hear(engine, result)
                if result.is_found and not self._unchecked:
                    result = result.checked(self.posed)
                if self.wanted is Wanted.COUNT:
                    yield from self._counted(engine, result, is_lister)
                else:
                    yield self._listed(engine, result, is_lister) if result.is_found else result
        finally:
            self._listers = []  # Their conditions hold this engine.

    def _is_listing(self, entrant: Entrant) -> bool:
        return entrant.engine is self.lister

    def _is_finding(self, entrant: Entrant) -> bool:
        return self.found < PAGE and entrant.is_in()

    def _listed(self, engine: Engine, result: Result, is_lister: bool) -> Result:
        may_come_again = self.found < PAGE or len(self._listers) > 1
        # A lister gives nothing twice. So once it has come to as many as were given, and none is ahead, those are they.
        is_all_new = engine.found - result.count == self.found and not self.given.ahead
        if is_lister and is_all_new and not may_come_again:
            return result  # It has come to all that were given. A long list goes by here, unread.
        return self.given.new(result, remember=may_come_again, is_ahead=not is_lister)

    def _counted(self, engine: Engine, result: Result, is_lister: bool) -> Iterator[Result]:
        """Each engine counts from the start, so only what it has beyond the number so far is news.

        A finder's number counts only when it is the whole, since the lister may yet hand on the rest of its search.
        """
        more = engine.found - self.found if is_lister or result.is_refuted else 0
        if more > 0:
            yield replace(Result.of_count(engine.name, more), vouchers=result.vouchers)
        if result.is_refuted:
            yield result
        elif more <= 0:
            yield UNDECIDED


def keys_of(products: Ints) -> list[bytes]:
    """Each as the bytes of its little-endian 16-bit entries."""
    cells = np.ascontiguousarray(products, "<i2").reshape(len(products), -1)
    keys: list[bytes] = cells.view(f"V{2 * cells.shape[1]}").ravel().tolist()
    return keys


def without(ahead: set[bytes], results: Iterator[Result]) -> Iterator[Result]:
    """The results without the products of these keys, which are struck off as they come."""
    for result in results:
        if ahead and result.products is not None and not ahead.isdisjoint(keys := keys_of(result.products)):
            is_new = np.array([key not in ahead for key in keys])
            ahead.difference_update(keys)
            yield result.only(is_new)
        else:
            yield result


class Given:
    """The products that have been given, by their keys."""

    def __init__(self) -> None:
        self._remembered: set[bytes] = set()
        self.ahead: set[bytes] = set()
        """Those that a finder gave, and that the lister has yet to come to."""

    def add_ahead(self, products: set[bytes]) -> None:
        self._remembered |= products
        self.ahead |= products

    def new(self, result: Result, remember: bool, is_ahead: bool) -> Result:
        """The result without the tables that were given before."""
        assert result.products is not None
        keys = keys_of(result.products)
        is_new = np.array([key not in self._remembered for key in keys])
        if is_ahead:
            self.add_ahead(set(keys) - self._remembered)
        else:
            self.ahead.difference_update(keys)
        if remember:
            self._remembered.update(keys)
        return result.only(is_new)
