"""What cells mean: the last step of every reader."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Hashable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from brandt.errors import InputError, option
from brandt.limits import MAX_ELEMENTS, MAX_STRAYS
from brandt.table import Table
from brandt.table.codes import BLANK, STRAY, UNDEFINED, UNKNOWN, Ints
from brandt.table.spelling import ELLIPSES, KEYS, MARKS, counted, is_quoted, name_of, shown
from brandt.tasks.clock import tick


class Options(NamedTuple):
    base: int | None = None
    undefined: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()
    no_header: bool = False
    usual_base: int | None = None
    """The base of a list whose numbers do not show theirs, where its surroundings do."""
    note: Callable[[str], object] = lambda text: None
    """Takes what should be said if the table that is being read is chosen."""

    @property
    def marks(self) -> tuple[str, ...]:
        return self.undefined + self.unknown


def options_from(
    base: int | None,
    undefined: Sequence[str] | None = None,
    unknown: Sequence[str] | None = None,
    no_header: bool = False,
) -> Options:
    if base not in (None, 0, 1):
        raise InputError(f"{option('`base`', '--base')} is 0 or 1, not {base}")
    options = Options(base, _marks(undefined), _marks(unknown), no_header)
    for mark in {*options.undefined} & {*options.unknown}:
        raise InputError(f"{shown(mark)} is given as the mark for both undefined and unknown; keep one")
    return options


def _marks(given: Sequence[str] | None) -> tuple[str, ...]:
    return tuple(name_of(str(mark)) for mark in ([given] if isinstance(given, str) else given or ()))


class BaseError(InputError):
    """A list may count from 0 or from 1."""


class Row(NamedTuple):
    """Cells in column order, and the line that they are on."""

    cells: Sequence[Hashable]
    line: int | None = None


_SYNONYMS = {
    **{key: key for key in (*KEYS, "elements")},
    **dict.fromkeys(("unit", "identity", "identities"), "units"),
    **dict.fromkeys(("sources", "α", "alpha"), "source"),
    **dict.fromkeys(("targets", "β", "beta"), "target"),
    **dict.fromkeys(("inverses", "inv", "ι", "iota"), "inverse"),
}


def key_named(word: str) -> str | None:
    """The key that a word stands for: units, source, target, inverse or elements."""
    return _SYNONYMS.get(word.lower())


@lru_cache(maxsize=4096)
def key_near(word: str) -> str | None:
    """The key for which this word may be a slip."""
    from difflib import get_close_matches

    return next(iter(get_close_matches(word.lower(), KEYS, n=1, cutoff=0.8)), None)


def refuse_misspelt_key(word: str, line: int | None) -> None:
    """A slip in a key must not turn its line into a remark."""
    if key := key_near(word):
        raise InputError(f"{shown(word)} is not a key; write `{key}`, or remove it", line=line)


def check_size(n: int, line: int | None = None) -> None:
    if not 1 <= n <= MAX_ELEMENTS:
        raise InputError(f"a table has 1 to {MAX_ELEMENTS:,} elements, and this one has {n:,}", line=line)


def text_of(value: object) -> str:
    """A value from a list or a spreadsheet as text; 1.0 is 1."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value)


class Coder(dict[Hashable, int]):
    """Maps cells to entries, working out each different cell once.

    Cells are spelt as `spelling` describes, except that `exact` ones are values that need no unquoting.
    """

    def __init__(
        self, elements: Sequence[str], options: Options, line: int | None = None, *, exact: bool = False
    ) -> None:
        self.elements, self.options, self.line, self.exact = tuple(elements), options, line, exact
        self.strays: dict[str, int] = {}
        self.quoted: set[str] = set()
        """The names that a cell spells only in quotes, if they look like marks."""
        self.positions = {name: x for x, name in enumerate(elements)}
        if len(self.positions) < len(elements):
            twice = next(name for x, name in enumerate(elements) if self.positions[name] != x)
            raise InputError(f"two elements are called {shown(twice)}; give each its own name", line=line)

    def __missing__(self, cell: Hashable) -> int:
        if cell is None or cell != cell:
            return UNDEFINED
        entry = self[cell] = self._meaning(text_of(cell))
        return entry

    def _meaning(self, cell: str) -> int:
        name = cell if self.exact else name_of(cell)
        literal = not self.exact and is_quoted(cell)
        mark = None if literal else MARKS.get(name.lower())
        if name in self.positions and (mark is None or name not in self.quoted):
            return self.positions[name]
        if name in self.options.undefined:
            return UNDEFINED
        if name in self.options.unknown:
            return UNKNOWN
        if mark is not None:
            return mark
        if not literal and (number := among(name, self.positions)) != name:
            return self.positions[number]
        if cell.strip() in ELLIPSES and not self.exact:
            raise InputError(f"{shown(cell)} stands for entries left out; give them all", line=self.line)
        if len(self.strays) == MAX_STRAYS and name not in self.strays:
            raise InputError(f"over {MAX_STRAYS:,} different entries name no element", line=self.line)
        return STRAY - self.strays.setdefault(name, len(self.strays))

    def row(self, row: Row) -> Ints:
        tick()
        self.line = row.line
        try:
            return np.fromiter(map(self.__getitem__, row.cells), np.int16, len(row.cells))
        except TypeError:
            raise InputError("an entry is itself a list; write a name or a number", line=row.line) from None

    def square(self, rows: Iterable[Row], n: int) -> Ints:
        """The entries of n rows of n cells. Memory is taken as the rows arrive."""
        entries = bytearray()
        for x, row in enumerate(rows, 1):
            if len(row.cells) != n:
                self.row(row)
                raise InputError(
                    f"row {x} has {counted(len(row.cells), 'entry', 'entries')} and the table has "
                    f"{counted(n, 'row')}; each row needs one entry for each element",
                    line=row.line,
                )
            entries += self.row(row).tobytes()
        return np.frombuffer(entries, np.int16).reshape(n, n)

    def keys_of(self, keys: Mapping[str, Row], n: int) -> dict[str, Ints]:
        """The entries of the units and of the source, target and inverse rows."""
        for key, row in keys.items():
            if key != "units" and len(row.cells) != n:
                raise InputError(
                    f"{key} has {counted(len(row.cells), 'entry', 'entries')} for "
                    f"{counted(n, 'element')}; give one for each, with `?` where it is not known",
                    line=row.line,
                )
        return {key: self.row(row) for key, row in keys.items()}

    def table(self, product: Ints, keys: Mapping[str, Row], name: str | None = None) -> Table:
        entries = self.keys_of(keys, len(product))
        for mark in filter(self.positions.__contains__, self.options.marks):
            self.options.note(f"{shown(mark)} is an element, so it is not read as a mark")
        return finished(self.elements, product, entries, keys, tuple(self.strays), name)


def finished(
    elements: Sequence[str],
    product: Ints,
    entries: Mapping[str, Ints],
    keys: Mapping[str, Row],
    strays: tuple[str, ...],
    name: str | None,
) -> Table:
    """The table with these entries, which were read from `keys`. It takes `product` over."""
    units, source, target, inverse = map(entries.get, KEYS)
    if units is not None:
        _check_units(units, keys["units"], len(elements))
    if source is not None and target is not None:
        for x in np.flatnonzero((target >= 0) & (product == BLANK).any(axis=1)):
            product[x, (product[x] == BLANK) & (source >= 0) & (source != target[x])] = UNDEFINED
    product.flags.writeable = False
    return Table(tuple(elements), product, units, source, target, inverse, strays, name)


def _check_units(units: Ints, row: Row, n: int) -> None:
    if not 1 <= len(units) <= n:
        raise InputError(f"{len(units)} units are listed; give 1 to {n}, or leave them out", line=row.line)
    seen = set()
    for unit, cell in zip(units.tolist(), row.cells, strict=True):
        if unit != UNKNOWN and (unit < 0 or unit in seen):
            fault = "is no element" if unit < 0 else "is listed twice"
            raise InputError(f"the unit {shown(text_of(cell))} {fault}; correct the units", line=row.line)
        seen.add(unit)


def from_numbers(
    rows: Iterable[Row] | Ints,
    n: int,
    options: Options,
    line: int | None = None,
    *,
    keys: Mapping[str, Row] | None = None,
    elements: Sequence[str] | None = None,
    name: str | None = None,
    zero: int = UNDEFINED,
) -> Table:
    """The table whose entries are positions. The one of 0 and n that is no position becomes `zero`."""
    check_size(n, line)
    coder = Coder([str(number) for number in range(n + 1)], options, line)
    product = rows.astype(np.int16, order="C") if isinstance(rows, np.ndarray) else coder.square(rows, n)
    entries = coder.keys_of(keys or {}, n)
    arrays = [product, *entries.values()]
    base = options.base
    for number in (0, n):
        if str(number) in options.marks:
            base = (1 if number == 0 else 0) if base is None else base
    if base is None and elements is None:
        _refuse_other_numbers(n, coder, line)
    base = _base(arrays, n, options, line) if base is None else base
    zero = UNKNOWN if str(0 if base else n) in options.unknown else zero
    for array in arrays:
        unused = array == (0 if base else n)
        np.subtract(array, base, out=array, where=array > 0)
        array[unused] = zero
    names = coder.elements[base : n + base] if elements is None else elements
    return finished(names, product, entries, keys or {}, tuple(coder.strays), name)


def _refuse_other_numbers(n: int, coder: Coder, line: int | None) -> None:
    """A table of 1, 3, 5 and 7 holds four elements, and not their positions."""
    numbers = coder.strays and all(stray.lstrip("-").isdecimal() for stray in coder.strays)
    if numbers and len(coder.strays) + len({entry for entry in coder.values() if entry >= 0}) == n:
        stray = next(iter(coder.strays))
        raise InputError(
            f"{shown(stray)} is no position among {counted(n, 'row')}, so the entries seem to "
            f"be names; write a grid with a header and row labels, or say {either_base()}; "
            f"if it marks a gap, say {option(f'unknown={[stray]!r}', f'--unknown {stray}')}",
            line=line,
        )


def either_base() -> str:
    return option("base=0 or base=1", "--base 0 or --base 1")


def _base(arrays: list[Ints], n: int, options: Options, line: int | None) -> int:
    has_zero, has_n = (any((array == number).any() for array in arrays) for number in (0, n))
    if has_zero != has_n:
        return 1 if has_n else 0
    if options.usual_base is not None:
        return options.usual_base
    if all((array < 0).all() for array in arrays):
        return 1  # Without a number in the table, the base only names the elements.
    held = f"both 0 and {n}" if has_zero else f"neither 0 nor {n}"
    raise BaseError(
        f"the table holds {held}, so it may count from 0 or from 1; "
        f"say {option('base=0', '--base 0')} ({n} is undefined) or {option('base=1', '--base 1')} (0 is undefined)",
        line=line,
    )


_WHOLE = re.compile(r"(-?[0-9]{1,9})[.,](0*+)|[0-9](?:\.[0-9]++)?[eE]\+0[0-9]")


def among(name: str, names: Container[str]) -> str:
    """The name, or the one of `names` that is the same whole number: a spreadsheet may show 1 as 1.00."""
    if name in names or not (number := _WHOLE.fullmatch(name)):
        return name
    # Three zeros may be thousands.
    if number[2] == "000" and number[1] + "000" in names:
        return name
    value = float(name.replace(",", "."))
    return str(int(value)) if value.is_integer() and str(int(value)) in names else name
