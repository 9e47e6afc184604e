"""All the classes of one type. A table is a disjoint union of connected pieces, so only those are searched for."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import cache
from itertools import tee
from math import factorial
from typing import TYPE_CHECKING

import numpy as np

from brandt.algebra import build
from brandt.classes import groups
from brandt.classes.representatives import Census, Representatives, concatenated, opposites, vouch_for
from brandt.classes.unions import Type, UnionCounter, partitions, piece_types, unions
from brandt.direct.laws import obeying
from brandt.errors import InputError, option
from brandt.laws.syntax import Law
from brandt.levels import Goal
from brandt.table import Table, numbered
from brandt.table.batch import Batch
from brandt.table.codes import Ints
from brandt.tasks.runner import Runner

if TYPE_CHECKING:
    from brandt.classes.pieces import Pieces

MAX_ARROWS = {"kernel": 10, "z3": 9}
"""Elements other than identities, without inverses. A table can have the factorial of that many automorphisms."""
MAX_Z3_UNITS = 7
"""Units in a connected piece, on z3's route. numpy tries all their permutations."""
MAX_LATIN_SQUARE = 16
"""Elements in the quasigroups and loops that the kernel classifies. They have far fewer automorphisms."""
_HELD_ARROWS = 5
"""Pieces with no more elements beside their units are held in memory. Larger ones are searched for again."""


def most_arrows(goal: Goal, engine: str) -> int:
    """How many more elements than units a table without inverses may have."""
    if goal.has_division and engine != "z3":
        return MAX_LATIN_SQUARE - 1
    return MAX_ARROWS[engine] - (0 if goal.has_identities else 1)


class Catalogue:
    """Finds each piece no sooner than it is needed. `engine` is "kernel" or "z3"."""

    def __init__(
        self,
        goal: Goal,
        laws: tuple[Law, ...],
        runner: Runner,
        engine: str = "kernel",
        *,
        connected: bool = False,
        pairs_opposites: bool = False,
    ) -> None:
        self.goal, self.laws, self.runner, self.engine = goal, laws, runner, engine
        self.connected, self.pairs_opposites = connected, pairs_opposites
        self._inherited = tuple(law for law in laws if law.is_universal)
        """The laws that pass from a union to its pieces, and from a group to its subgroups."""
        self._groups_so_far: dict[int, Iterator[Ints]] = {}
        self._all_pieces = cache(lambda n, m: list(self._pieces(n, m, self._inherited)))
        self._counter = UnionCounter(goal, cache(lambda n, m: sum(self._piece_census(n, m), Census())))

    def refuse_past_limits(self, n: int, m: int) -> None:
        """Raise InputError unless the classes of this type can be searched for."""
        goal, by_z3 = self.goal, self.engine == "z3"
        if goal.has_inverses:
            return
        limit = "the limit" + (" of " + option('engine="z3"', "--engine z3") if by_z3 else "")
        most = most_arrows(goal, self.engine)
        if n - m > most and goal.one_unit:
            raise InputError(f"order {n} is past {limit}: {goal.plural()} are classified up to order {most + 1}")
        if n - m > most:
            raise InputError(f"type ({n};{m}) is past {limit}: a {goal.noun} may have {most} more elements than units")
        if by_z3 and max(units for _, units in piece_types(n, m, goal)) > MAX_Z3_UNITS:
            raise InputError(f"type ({n};{m}) is past {limit}: a connected piece may have {MAX_Z3_UNITS} units")

    def tables(self, n: int, m: int) -> Iterator[Table]:
        """One table of each class, with the units first, and checked by numpy."""
        for found in self.representatives(n, m):
            yield from Batch(numbered(n), found.lines, self.goal.has_inverses)

    def representatives(self, n: int, m: int) -> Iterator[Representatives]:
        """The same tables in batches. The connected ones come first."""
        yield from self._pieces(n, m, self.laws)
        if not self.connected:
            yield from self._unions(n, m)

    def census(self, n: int, m: int) -> Iterator[Census]:
        """Parts that add up to the census of the type."""
        yield from self._piece_census(n, m)
        if self.connected:
            return
        if self.laws:
            yield from (found.census() for found in self._unions(n, m))
        else:
            yield self._counter.disconnected(n, m)

    def _unions(self, n: int, m: int) -> Iterator[Representatives]:
        for parts in partitions(n, m, self.goal, below=(n, m)):
            for pieces in self._lists_for(parts):
                for found in unions(parts, pieces):
                    vouch_for(found.lines, self.goal)
                    # Pieces that obey a law may make a union that does not.
                    found = found.where(obeying(found.lines, self.laws))
                    yield found._replace(repeats=found.repeats & obeying(opposites(found.lines), self.laws))

    def _lists_for(self, parts: list[tuple[Type, int]]) -> Iterator[list[Representatives]]:
        """A list of pieces for each type. The largest pieces may be too many to hold, so they come batch by batch."""
        (largest, copies), *others = parts
        lists = [self._all_pieces(*kind) for kind, _ in (others if copies == 1 else parts)]
        if all(lists):
            held = [concatenated(batches) for batches in lists]
            if copies > 1:
                yield held
            else:
                is_small = largest[0] - largest[1] <= _HELD_ARROWS
                for batch in self._all_pieces(*largest) if is_small else self._pieces(*largest, self._inherited):
                    yield [batch, *held]

    def _piece_census(self, n: int, m: int) -> Iterator[Census]:
        if self.goal.has_inverses:
            return (found.census() for found in self._pieces(n, m, self.laws))
        return replace(self._search(n, m, self.laws), listing=False).counted(self.runner)

    def _pieces(self, n: int, m: int, laws: tuple[Law, ...]) -> Iterator[Representatives]:
        """The connected classes that obey the laws, in batches that are not empty."""
        if not self.goal.has_inverses:
            yield from self._search(n, m, laws).listed(self.runner)
        elif n % m**2 == 0:
            for group in self.groups(n // m**2):
                found = _connected_groupoid(m, group, groups.automorphisms(group, self.engine))
                if m > 1:
                    vouch_for(found.lines, self.goal)
                if obeying(found.lines, laws).all():
                    yield found

    def _search(self, n: int, m: int, laws: tuple[Law, ...]) -> Pieces:
        from brandt.classes.pieces import Pieces

        return Pieces(n, m, self.goal, laws, self.engine, self.pairs_opposites)

    def groups(self, n: int) -> Iterator[Ints]:
        """The products of the groups that obey the inherited laws. Each order is searched only once."""
        if n not in self._groups_so_far:
            found = groups.groups(n, self.groups, self.engine, self.runner)
            (self._groups_so_far[n],) = tee(filter(self._is_wanted, found), 1)
        return copy(self._groups_so_far[n])

    def _is_wanted(self, group: Ints) -> bool:
        lines = _connected_groupoid(1, group, 1).lines
        vouch_for(lines, self.goal)
        return bool(obeying(lines, self._inherited).all())


def _connected_groupoid(m: int, group: Ints, automorphisms: int) -> Representatives:
    """Each is pair(m) times a group (Brandt, 1926), and is isomorphic to its opposite by taking inverses.

    An automorphism permutes the units, acts on the group, and sends an arrow from one unit to each other anywhere in
    its hom-set.
    """
    table = build.group(numbered(len(group)), group)
    if m > 1:
        table = build.product(build.pair(m), table)
    lines = np.vstack([table.product, np.array([table.source, table.target, table.inverse])])
    count = factorial(m) * automorphisms * len(group) ** (m - 1)
    return Representatives(lines[None], np.array([count], object), np.zeros(1, bool))
