"""`Grid`, the one form in which containers and readers give what they find: rows of cells with their places.

Beside them it has what the syntax itself says, such as the base of its numbers, and how surely it is meant as a table.

A table is written down in one of three ways, so a grid is a `Drawing`, a `Square` or `Equations`.

    * | e a        [[0, 1],        e*e = a*a = e
    e | e a         [1, 0]]        e*a = a*e = a
    a | a e
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from brandt.errors import InputError
from brandt.formats.reading.grid.cells import Listed
from brandt.limits import MAX_ELEMENTS
from brandt.table.codes import UNDEFINED, Ints
from brandt.table.spelling import name_of, shown

if TYPE_CHECKING:
    from brandt.formats.reading.grid.rows import Drawn

ORDERED_SIGNS = ("*", "∘", ";", "²")
"""The signs in equations whose order of composition is agreed."""


class Standing(IntEnum):
    """How sure it is that some lines are meant as a multiplication table."""

    FAINT = 0
    """They are something like one. This counts only if nothing better is found."""
    ASIDE = 1
    """A matrix, a list in a sentence, a few equations: beside a table, they are part of the prose."""
    BARE = 2
    """A square without a border. Beside a table, it is another if it reads without a flaw."""
    TABLE = 3
    """Their form says so. A fault in them refuses the file."""


class Claim(NamedTuple):
    """The lines that a grid explains, and how they compare with others."""

    first: int
    last: int
    standing: Standing = Standing.TABLE
    what: str = ""
    """What to call them if they are passed over. Without a name they go in silence."""
    contested: bool = False
    """May another reader make better sense of them?"""
    may_restate: bool = False
    """Are they of a kind in which prose repeats parts of a table?"""


UNCLAIMED = Claim(1, 1)
"""For a grid that is all there is: an array, or a value in Python."""


@dataclass(kw_only=True, eq=False, repr=False)
class Grid:
    rows: Sequence[Drawn | Listed] = ()
    line: int | None = None
    claim: Claim = UNCLAIMED
    """A grid that is found in a text must say which lines it explains. The later readers get only the others."""
    notes: Sequence[str] = ()
    """What should be said if its table is chosen."""
    fault: InputError | None = None
    """Why it is no table, if that shows before its cells are read."""


class Key(NamedTuple):
    """A row that gives the units, or each element's source, target or inverse."""

    word: str
    row: Drawn
    header: Drawn | None
    """The row of names above it, where the keys have a table of their own as in the paper."""


@dataclass(kw_only=True, eq=False, repr=False)
class Drawing(Grid):
    """Rows as people lay them out. They may hold captions and several tables, until `layout` has told them apart."""

    rows: Sequence[Drawn]
    header: Drawn | None = None
    keys: list[Key] = field(default_factory=list)
    part: str = ""
    """The sheet of a workbook, within which its lines are counted."""

    @cached_property
    def names(self) -> list[str]:
        """Those in the header: one for each row, or all after the corner if there are only keys."""
        return [*map(name_of, self.header.filled())][-len(self.rows) or 1 :] if self.header else []


@dataclass(kw_only=True, eq=False, repr=False)
class Square(Grid):
    """Rows as programs write them: one for each element, in order."""

    rows: Sequence[Listed]
    names: Sequence[Any] | None = None
    keys: Mapping[str, Listed] = field(default_factory=dict)
    title: str | None = None
    holds: Literal["positions", "likely positions", "likely names"] = "positions"
    """What the entries are. Where that is only likely, they decide, and so may the caller's base."""
    base: int | None = None
    usual_base: int | None = None
    """The base if nothing else shows it."""
    zero: int = UNDEFINED
    """The meaning of whichever of 0 and n is no position."""
    array: Ints | None = None
    """The rows again, if numpy has them as whole numbers."""
    fuller: Square | None = None
    """The same with further keys, which are mere remarks unless it reads without a flaw."""


@dataclass(kw_only=True, eq=False, repr=False)
class Equations(Grid):
    """Each row is one product: a factor, the sign, a factor and the value."""

    rows: Sequence[Listed]
    names: Sequence[str] | None = None
    """The elements, if they are listed."""
    keys: Mapping[str, Listed] = field(default_factory=dict)
    entries: Sequence[Listed] = ()
    """Single entries of the source, target and inverse rows: the row's name, an element and the value."""
    objects: Sequence[str] = ()
    ends: Sequence[tuple[str, str]] | None = None
    """In a category, the objects at which each element starts and ends. The identities come first."""


def claimed(claim: Claim, parse: Callable[..., Grid], *arguments: Any) -> Grid:
    """The grid that `parse` makes of the claimed lines, or one that has its fault."""
    try:
        grid = parse(*arguments)
    except InputError as error:
        grid = Grid(fault=error.with_traceback(None))
    grid.claim = claim
    return grid


def check_size(n: int, line: int | None = None) -> None:
    if not 1 <= n <= MAX_ELEMENTS:
        raise InputError(f"a table has 1 to {MAX_ELEMENTS:,} elements, and this one has {n:,}", line=line)


def refuse_twins(names: Sequence[str], line: int | None) -> None:
    if len({*names}) < len(names):
        counts = Counter(names)
        twice = next(name for name in names if counts[name] > 1)
        raise InputError(f"two elements are called {shown(twice)}; give each its own name", line=line)
