"""The one data type: a table, complete or partial.

`codes` are the entries that are no element, `spelling` is how names are written, `entries` points at places, `display`
lays a table out, `batch` holds many, `gaps` doubts its marks, and `whole` refuses one that is open.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from brandt.errors import InputError
from brandt.limits import MAX_ELEMENTS
from brandt.table import display
from brandt.table.codes import BLANK, ROWS, STRAY, UNDEFINED, UNKNOWN, Ints, Mark
from brandt.table.spelling import counted, factor, shown, some

_ROWS = 64
"""Of a large table, that stay in the processor's cache."""


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Named elements and a partial product, with the units and rows where they are given.

    Arrays are read-only. An entry is an element's position or one of the negative codes in `codes`.
    `units` lists positions, where each UNKNOWN stands for one unit that is not named.
    """

    elements: tuple[str, ...]
    product: Ints
    units: Ints | None = None
    source: Ints | None = None
    target: Ints | None = None
    inverse: Ints | None = None
    strays: tuple[str, ...] = ()
    name: str | None = None
    marks: tuple[Mark, ...] = ()
    """What its file wrote for the entries that may be meant as gaps. Like the name, it is no part of equality."""
    objects: tuple[tuple[str, str], ...] = ()
    """Identities by name, each with the name that its file gave its object. Nor are these."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "elements", tuple(self.elements))
        n = self.n
        if not 1 <= n <= MAX_ELEMENTS:
            raise InputError(f"a table has 1 to {MAX_ELEMENTS:,} elements, and this one has {n:,}")
        if len(set(self.elements)) < n or not all(isinstance(name, str) for name in self.elements):
            raise InputError("the elements' names must be different strings")
        self._freeze("product", (n, n))
        for row in ROWS:
            if getattr(self, row) is not None:
                self._freeze(row, (n,))
        if self.units is not None:
            self._freeze("units", (len(self.units),))
            named = self.units[self.units != UNKNOWN]
            if not 1 <= len(self.units) <= n or (named < 0).any() or len(set(named.tolist())) < len(named):
                raise InputError(f"the units must be 1 to {n} different elements")

    def _freeze(self, field: str, shape: tuple[int, ...]) -> None:
        try:
            given = np.asarray(getattr(self, field))
        except ValueError:
            raise InputError(f"{field} has rows of different lengths") from None
        if given.shape != shape or (given.size and given.dtype.kind not in "iu"):
            raise InputError(f"{field} must be {' by '.join(map(str, shape))} whole numbers")
        if given.size and not STRAY - len(self.strays) < int(given.min()) <= int(given.max()) < self.n:
            raise InputError(f"{field} holds a number that is no element's position")
        # A frozen array is shared; any other is copied, so that its owner cannot change the table.
        frozen = given.astype(np.int16, order="C", copy=given.flags.writeable)
        if field in ROWS:
            frozen = np.where(frozen == BLANK, UNKNOWN, frozen).astype(np.int16)
        frozen.flags.writeable = False
        object.__setattr__(self, field, frozen)

    @property
    def n(self) -> int:
        """The number of elements."""
        return len(self.elements)

    def __len__(self) -> int:
        # There is no `__getitem__`: with both, numpy and `list` would take a table for a sequence of rows.
        return self.n

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: x for x, name in enumerate(self.elements)}

    def position(self, name: str | int) -> int:
        """Where the element stands in `elements`. A number is taken as a name."""
        if str(name) not in self._positions:
            raise InputError(f"{shown(str(name))} is no element; the elements are {some(self.elements)}")
        return self._positions[str(name)]

    def multiply(self, first: str | int, *others: str | int) -> str | None:
        """The product of the named elements, bracketed from the left. It is None if undefined or blank."""
        x, *factors = map(self.position, (first, *others))
        for y in factors:
            z = int(self.product[x, y])
            if z in (UNDEFINED, BLANK):
                return None
            if z < 0:
                fault = "is unknown" if z == UNKNOWN else f"= {self.text(z)}, which is not in the table"
                raise InputError(f"{factor(self.elements[x])}·{factor(self.elements[y])} {fault}")
            x = z
        return self.elements[x]

    def text(self, entry: int | np.integer[Any]) -> str:
        """An entry as people read it: a name, `-`, `?`, or nothing for a blank."""
        if entry >= 0:
            return self.elements[entry]
        if entry <= STRAY:
            return self.strays[STRAY - entry]
        return {UNDEFINED: "-", UNKNOWN: "?", BLANK: ""}[int(entry)]

    def to_pandas(self) -> Any:
        """The product by names, as a DataFrame. An undefined or blank product is missing, and an unknown one is "?"."""
        try:
            import pandas
        except ImportError:
            raise ImportError("`to_pandas` needs pandas; install it with `pip install pandas`") from None
        if "?" in self.elements and (self.product == UNKNOWN).any():
            raise InputError("an element is called `?`, so an unknown product cannot be written; rename it")
        # The codes stand last, where negative indices reach them.
        texts = np.array([*self.elements, *reversed(self.strays), None, "?", None], object)
        return pandas.DataFrame(texts[self.product], index=[*self.elements], columns=[*self.elements])

    def _key(self) -> tuple[object, ...]:
        arrays = (self.product, self.units, self.source, self.target, self.inverse)
        return (self.elements, self.strays, *(None if a is None else a.tobytes() for a in arrays))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return f"<Table{f' {self.name}' if self.name else ''} of {counted(self.n, 'element')}>"

    def __str__(self) -> str:
        return display.text(self)

    def _repr_html_(self) -> str:
        return display.html(self, caption=self.name)


def numbered(n: int) -> tuple[str, ...]:
    """The names 1, 2, …, n."""
    return tuple(map(str, range(1, n + 1)))


def blanks_as(table: Table, code: int) -> Table:
    """The table with each blank cell read as UNDEFINED or UNKNOWN. Where a blank is no gap, no mark is one."""
    if code == UNDEFINED and table.marks:
        table = replace(table, marks=())
    blank = table.product == BLANK
    return replace(table, product=np.where(blank, np.int16(code), table.product)) if blank.any() else table


def restricted(table: Table, keep: Sequence[int] | Ints, names: Iterable[str] | None = None) -> Table:
    """The table on the elements `keep`, in that order. Their entries must not leave the set."""
    order = np.asarray(keep)
    codes = np.arange(STRAY - len(table.strays), 0)  # They stand last, where negative indices reach them.
    position = np.concatenate([np.full(table.n, UNDEFINED), codes]).astype(np.int16)
    position[order] = np.arange(len(order))

    moved = position.take
    product = np.empty((len(order),) * 2, np.int16)
    for start in range(0, len(order), _ROWS):
        product[start : start + _ROWS] = moved(table.product[order[start : start + _ROWS]].take(order, axis=1))
    product.flags.writeable = False  # so that the table need not copy it
    source, target, inverse = (
        None if row is None else moved(row[order]) for row in (table.source, table.target, table.inverse)
    )
    units = None if table.units is None else moved(table.units)
    return Table(
        tuple(table.elements[x] for x in order) if names is None else tuple(names),
        product,
        None if units is None else units[units != UNDEFINED],
        source,
        target,
        inverse,
        table.strays,
        table.name,
    )


def tables_in(answer: object) -> Sequence[Table] | None:
    """The tables that a search found, or the one that another answer is about. None for what is no answer."""
    if isinstance(tables := getattr(answer, "tables", None), tuple):
        return tables
    return [table] if isinstance(table := getattr(answer, "table", None), Table) else None
