"""What is to be completed, and what counts as a completion."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from hashlib import sha256
from typing import NamedTuple

import numpy as np

from brandt.direct.batch import agreeing, keeping, lines_with_rows
from brandt.direct.laws import obeying
from brandt.direct.rows import given
from brandt.errors import DisagreementError, InputError
from brandt.laws.syntax import Law
from brandt.levels import GOALS, Goal
from brandt.limits import MAX_SEARCH
from brandt.table import Table, blanks_as, numbered
from brandt.table.batch import Batch
from brandt.table.codes import ROWS, STRAY, UNDEFINED, UNKNOWN, Bools, Ints, mapped
from brandt.table.entries import Entry, valued
from brandt.tasks.clock import tick


class Fact(NamedTuple):
    """One entry by positions. Lines 0 to n - 1 are those of the product; then come source, target, inverse, units.

    On the units line a unit has itself as its value, and any other element is undefined.
    """

    line: int
    at: int
    value: int


class Advice(NamedTuple):
    """What one engine's proof that there is no other completion rests on, so that another can look for its own."""

    values: Bools
    """[line, element, value]: does it speak of this fact? The value n is undefined."""
    instances: Ints
    """Lines (x, y, z, u, v, w): it uses associativity at x·y = u, y·z = v, u·z = w and x·v = w."""

    @classmethod
    def of_facts(cls, facts: Iterable[Fact], n: int) -> Advice:
        values = np.zeros((n + 3, n, n + 1), bool)
        for line, at, _ in facts:
            values[line, at] = True
        return cls(values, np.zeros((0, 6), np.int32))

    @property
    def places(self) -> Bools:
        return np.asarray(self.values.any(axis=2))


@dataclass(frozen=True)
class Problem:
    table: Table
    """Without blanks, and without an inverse row unless the goal has inverses."""
    goal: Goal
    laws: tuple[Law, ...] = ()

    @cached_property
    def n(self) -> int:
        return self.table.n

    @property
    def m(self) -> int | None:
        """The number of units, if it is laid down."""
        return 1 if self.goal.one_unit else None if self.table.units is None else len(self.table.units)

    @property
    def is_group(self) -> bool:
        return self.goal.has_inverses and self.m == 1

    @cached_property
    def lines(self) -> Ints:
        """The product and the three rows, in one array."""
        return np.vstack([self.table.product, *(given(self.table, row) for row in ROWS)])

    @cached_property
    def named_units(self) -> Ints:
        units = self.table.units
        return np.zeros(0, np.int16) if units is None else units[units >= 0]

    @property
    def too_many_units(self) -> bool:
        return self.goal.one_unit and self.table.units is not None and len(self.table.units) > 1

    @cached_property
    def misfits(self) -> Bools:
        """The entries that name no element, or are undefined where nothing may be."""
        never_undefined = (np.arange(self.n + 3)[:, None] >= self.n) | (self.m == 1)
        wrong: Bools = (self.lines <= STRAY) | (never_undefined & (self.lines == UNDEFINED))
        return wrong

    @cached_property
    def is_malformed(self) -> bool:
        """Does it give something that no table of its level has, whatever the other entries are?"""
        n, lines = self.n, self.lines
        ends = lines[n : n + 2]
        units = {*ends[ends >= 0].tolist(), *self.named_units.tolist()}
        too_many = self.too_many_units or len(units) > (self.m or n)
        return bool(too_many or self.misfits.any())

    def malformed_facts(self) -> list[Fact]:
        """The entries that make it malformed."""
        in_rows = (np.arange(self.n + 3) >= self.n)[:, None] & (self.lines >= 0)
        return self.facts(self.misfits if self.misfits.any() else in_rows)

    @cached_property
    def entries(self) -> int:
        """How many are given."""
        return int((self.lines != UNKNOWN).sum())

    @cached_property
    def is_nearly_blank(self) -> bool:
        return 3 * int((self.lines >= 0).sum()) < self.n

    @cached_property
    def unnamed(self) -> Bools:
        """The elements that no entry, unit or law names. Any of them can take the place of another."""
        unnamed = self._unnamed_by_table.copy()
        for x in (x for law in self.laws for x in law.named):
            unnamed[x] = False
        return unnamed

    @cached_property
    def _unnamed_by_table(self) -> Bools:
        line, at = np.nonzero(self.lines != UNKNOWN)
        values, unnamed = self.lines[line, at], np.ones(self.n, bool)
        for some in (line[line < self.n], at, values[values >= 0], self.named_units):
            unnamed[some] = False
        return unnamed

    @cached_property
    def interchangeable(self) -> Bools:
        """The most elements of which any two can change places and leave the problem as it is.

        Those that nothing names are such. So are those that stand only in the identity's row and column.
        """
        classes: list[list[int]] = []
        named = {*self.named_units.tolist(), *(x for law in self.laws for x in law.named)}
        for x in sorted(set(range(self.n)) - named):
            tick()
            if mates := next((each for each in classes if self._can_swap(x, each[0])), None):
                mates.append(x)
            else:
                classes.append([x])
        return np.isin(np.arange(self.n), max(classes, key=len, default=[]))

    def _can_swap(self, a: int, b: int) -> bool:
        order = np.arange(self.n + 3)
        order[[a, b]] = b, a
        image = order[: self.n]
        return np.array_equal(mapped(image, self.lines[order][:, image]), self.lines)

    def under(self, laws: tuple[Law, ...]) -> Problem:
        """With these laws in place of its own. What follows from the table alone is worked out once for all."""
        other = replace(self, laws=laws)
        for name in ("lines", "named_units", "is_malformed", "is_nearly_blank", "_unnamed_by_table"):
            vars(other)[name] = getattr(self, name)
        return other

    def facts(self, among: Bools | bool = True) -> list[Fact]:
        """The given entries, apart from the units."""
        lines, places = np.nonzero((self.lines != UNKNOWN) & among)
        return [*map(Fact, lines.tolist(), places.tolist(), self.lines[lines, places].tolist())]

    def differing(self, lines: Ints) -> Bools:
        """The places of the given entries that these lines do not have."""
        differs: Bools = (self.lines != lines) & (self.lines != UNKNOWN)
        return differs

    def without(self, places: Bools) -> Problem:
        """The problem with these places left open."""
        return self._given([], np.where(places, np.int16(UNKNOWN), self.lines))

    def given_only(self, facts: Iterable[Fact]) -> Problem:
        """The problem with these entries in place of its own. The units stay."""
        return self._given(facts, np.full(self.lines.shape, UNKNOWN, np.int16))

    def given_also(self, facts: Iterable[Fact]) -> Problem:
        return self._given(facts, self.lines.copy())

    def _given(self, facts: Iterable[Fact], lines: Ints) -> Problem:
        line, at, value = np.array(list(facts), np.intp).reshape(-1, 3).T
        lines[line, at] = value
        source, target, inverse = (row if (row != UNKNOWN).any() else None for row in lines[self.n :])
        table = replace(self.table, product=lines[: self.n], source=source, target=target, inverse=inverse)
        return replace(self, table=table)

    def entry(self, fact: Fact) -> Entry:
        line, at, value = fact
        if line < self.n:
            return valued(self.table, "product", (line, at), value)
        return valued(self.table, (*ROWS, "units")[line - self.n], (at,), value)

    def identity(self) -> str:
        """A digest that tells this problem from any other."""
        units = None if self.table.units is None else self.table.units.tolist()
        parts = (self.goal[1:], units, [law.key for law in self.laws], self.lines.tolist())
        return sha256(repr(parts).encode()).hexdigest()

    def completing(self, products: Ints) -> tuple[Ints, Bools]:
        """The lines of the tables with these products, and which of them numpy finds to be completions."""
        lines = lines_with_rows(products, self.table, self.goal)
        holds = keeping(lines, self.goal) & agreeing(lines, self.table)
        if self.laws:
            holds[holds] = obeying(lines[holds], self.laws)
        return lines, holds

    def checked(self, products: Ints, finder: str) -> Batch:
        """The tables with these products, which an engine has found, once numpy agrees that they are completions."""
        lines, holds = self.completing(products)
        if not holds.all():
            wrong = products[holds.argmin()].tolist()
            raise DisagreementError(f"the product {wrong}", "it is a completion", "it is none", (finder, "numpy"))
        return Batch(self.table.elements, lines, self.goal.has_inverses, tuple(self.named_units.tolist()))


def problem_of(table: Table, goal: Goal, laws: tuple[Law, ...] = ()) -> Problem:
    """The problem of filling the blanks and unknowns of a table."""
    refuse_past_limits(table.n, laws)
    table = blanks_as(table, UNKNOWN)
    if not goal.has_inverses:
        table = replace(table, inverse=None)
    refuse_unsettled_rows(goal, laws, {row for row in ROWS[:2] if UNKNOWN not in given(table, row)})
    return Problem(table, goal, laws)


def blank_table(n: int) -> Table:
    return Table(numbered(n), np.full((n, n), UNKNOWN))


@lru_cache(maxsize=64)
def blank_problem(n: int, axioms: tuple[str, ...], one_unit: bool) -> Problem:
    """A sole unit is the first element, if it is an identity. `inverse` is left to be stated as a law."""
    goal = Goal("table", tuple(axiom for axiom in axioms if axiom != "inverse"), one_unit)
    goal = next((level for level in GOALS.values() if level[1:] == goal[1:]), goal)
    units = np.zeros(1, np.int16) if one_unit and goal.has_identities else None
    return Problem(replace(blank_table(n), units=units), goal)


def refuse_past_limits(n: int, laws: tuple[Law, ...]) -> None:
    if n > MAX_SEARCH:
        raise InputError(f"a search takes tables of at most {MAX_SEARCH} elements, and not {n:,}")
    for law in laws:
        law.refuse_past_limit(n)


def refuse_unsettled_rows(goal: Goal, laws: tuple[Law, ...], stated: Iterable[str] = ()) -> None:
    """Without identities the product does not say which elements are the units."""
    given_rows = set(stated)
    for law in laws:
        if not goal.has_identities and law.rows and (law.rows - given_rows or len(given_rows) < 2):
            level = "loop" if goal.has_division else "monoid" if goal.one_unit else "category"
            level += " with the law `invertible`" * ("inverse" in law.rows)
            raise InputError(
                f"the law `{law.text}` speaks of {' and '.join(sorted(law.rows))}, which a {goal.noun} does not "
                f"settle; ask for a {level}, or write the law with * alone"
            )
