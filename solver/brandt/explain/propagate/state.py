"""A partial table while it is being filled, with the reason for each entry."""

from __future__ import annotations

from copy import copy
from typing import Any, NamedTuple

import numpy as np

from brandt.problem import Fact, Problem
from brandt.table.codes import UNKNOWN, Bools, Ints

Place = tuple[int, int]
Places = tuple[Any, Any]
"""Lines and positions in them: numbers or arrays, which broadcast."""


class Deduction(NamedTuple):
    """`fact` follows from the entries at `premises` by the rule. Without a fact, they contradict each other."""

    rule: str
    fact: Fact | None
    premises: tuple[Place, ...]
    about: tuple[int, ...] = ()
    """The elements that the rule was applied to, where the premises do not show them."""


class Contradiction(Exception):
    """The entries cannot stand together. The deduction's fact, if it has one, is against what is known."""

    def __init__(self, deduction: Deduction) -> None:
        self.deduction = deduction


class State:
    """`cells` holds the lines of `Fact`: the product's, the three rows, and one that marks the units."""

    def __init__(self, problem: Problem) -> None:
        n = self.n = problem.n
        self.problem = problem
        self.SOURCE, self.TARGET, self.INVERSE, self.UNIT = range(n, n + 4)
        self.cells = np.full((n + 4, n), UNKNOWN, np.int16)
        self.cells[: n + 3] = problem.lines
        self.cells[self.UNIT, problem.named_units] = problem.named_units
        self.trail: dict[Place, Deduction] = {}
        """The reason for each entry that was not given, in the order in which they were found."""
        # With division: quotients[0, a, c] is the b with a·b = c, and quotients[1, b, c] is the a.
        self.quotients = np.full((2, n, n), UNKNOWN, np.int16) if problem.goal.has_division else None
        self.divided = np.zeros((n, n), bool)
        """The cells that have been entered in `quotients`."""
        self.pending = np.zeros(0, np.intp)
        """Those of them, as flat positions, whose consequences have not been drawn."""

    def copy(self) -> State:
        twin = copy(self)
        twin.cells, twin.quotients, twin.divided = (self.cells.copy(), copy(self.quotients), self.divided.copy())
        twin.trail = copy(self.trail)
        return twin

    @property
    def product(self) -> Ints:
        return self.cells[: self.n]

    def line(self, number: int) -> Ints:
        entries: Ints = self.cells[number]
        return entries

    def at(self, places: Places) -> Ints:
        """The entries there. Where a line or a position is itself UNDEFINED or UNKNOWN, the entry is UNKNOWN."""
        line, at = places
        return np.where(np.minimum(line, at) >= 0, self.cells[np.maximum(line, 0), np.maximum(at, 0)], UNKNOWN)

    @property
    def full(self) -> bool:
        return not (self.product == UNKNOWN).any()

    def views(self) -> dict[tuple[int, int], Ints]:
        """For two of the roles in a·b = c, numbered 0 to 2: the table of the third. It needs division."""
        assert self.quotients is not None
        tables = {(0, 1): self.product, (0, 2): self.quotients[0], (1, 2): self.quotients[1]}
        return tables | {(j, i): table.T for (i, j), table in tables.items()}

    def end(self, row: int, x: Any, unit: Any) -> Places:
        """Where it stands that `unit` is the source or target of x. With one unit, people only say which it is."""
        return (self.UNIT, unit) if self.problem.m == 1 else (row, x)

    def enter(self, deduction: Deduction) -> None:
        """As `deduce` and `refute`, for a single deduction."""
        if deduction.fact is None:
            raise Contradiction(deduction)
        line, at, value = deduction.fact
        if self.cells[line, at] == UNKNOWN:
            self.cells[line, at] = value
            self.trail[line, at] = deduction
        elif self.cells[line, at] != value:
            raise Contradiction(deduction)

    def deduce(
        self, rule: str, where: Bools, place: Places, value: Any, *premises: Places, about: tuple[Any, ...] = ()
    ) -> None:
        """Enter `value` at `place`, for each true item of `where`. Raises Contradiction at a clash."""
        chosen = np.nonzero(where & (self.at(place) != value))
        if not len(chosen[0]):
            return

        def picked(array: Any) -> Ints:
            return np.asarray(np.broadcast_to(array, where.shape)[chosen])

        facts = np.stack([picked(place[0]), picked(place[1]), picked(value)], axis=1).astype(np.intp)
        # A fact may follow in many ways. The first is kept.
        codes = (facts[:, 0] * self.n + facts[:, 1]) * (self.n + 1) + facts[:, 2]
        first = np.sort(np.unique(codes, return_index=True)[1])
        chosen = tuple(axis[first] for axis in chosen)
        reasons = [list(zip(picked(line).tolist(), picked(at).tolist(), strict=True)) for line, at in premises]
        subjects = [picked(each).tolist() for each in about]
        for k, fact in enumerate(facts[first].tolist()):
            places, elements = tuple(each[k] for each in reasons), tuple(each[k] for each in subjects)
            self.enter(Deduction(rule, Fact(*fact), places, elements))

    def refute(self, rule: str, where: Bools, *premises: Places, about: tuple[Any, ...] = ()) -> None:
        """Raise Contradiction if `where` has a true item."""

        def first(array: Any) -> int:
            return int(np.broadcast_to(array, where.shape).flat[where.argmax()])

        if where.any():
            places = tuple((first(line), first(at)) for line, at in premises)
            raise Contradiction(Deduction(rule, None, places, tuple(map(first, about))))


def clashing(deduction: Deduction) -> tuple[Place, ...]:
    """The places whose entries contradict each other."""
    return deduction.premises + ((deduction.fact[:2],) if deduction.fact else ())
