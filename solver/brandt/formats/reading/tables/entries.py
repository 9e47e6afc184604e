"""What a cell means: an element, by its name or its position; a mark; or a stray."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence

import numpy as np

from brandt.arrays import blocks
from brandt.errors import InputError, option
from brandt.formats.reading.grid import Square, check_size, refuse_twins
from brandt.formats.reading.grid.cells import Listed, among, text_of
from brandt.formats.reading.options import Options, either_base
from brandt.limits import MAX_STRAYS
from brandt.table import Table
from brandt.table.codes import BLANK, STRAY, UNDEFINED, UNKNOWN, Ints, Mark
from brandt.table.spelling import DASHES, ELLIPSES, KEYS, MARKS, NULL, counted, is_quoted, name_of, shown
from brandt.tasks.clock import tick

_MINUS_ONE = re.compile(r"[-–−]1(?:[.,]0*+(?:[eE]\+0++)?)?")
_NULLS = ("null", "none", "nan", "fail")
"""What a list may have had where it is parsed as None."""


class BaseError(InputError):
    """A list may count from 0 or from 1."""


class Coder(dict[Hashable, int]):
    """Maps cells to entries, working out each different cell once.

    Cells are spelt as `spelling` describes, except that `exact` ones are values that need no unquoting.
    """

    def __init__(
        self, elements: Sequence[str], options: Options, line: int | None = None, *, exact: bool = False
    ) -> None:
        self.elements = tuple(elements)
        self.options = options
        self.line = line
        self.exact = exact
        self.strays: dict[str, int] = {}
        self.undefined: dict[str, None] = {}
        """The spellings of undefined that were met."""
        self._nulls_are_unknown = any(mark.lower() in _NULLS for mark in options.unknown)
        self.quoted: set[str] = set()
        """The names that a cell spells only in quotes, if they look like marks."""
        self.positions = {name: x for x, name in enumerate(elements)}
        refuse_twins(elements, line)

    def __missing__(self, cell: Hashable) -> int:
        if cell is None or cell != cell:
            return UNKNOWN if self._nulls_are_unknown else self._undefined(NULL)
        entry = self[cell] = self._meaning(text_of(cell))
        return entry

    def _undefined(self, spelling: str) -> int:
        self.undefined[spelling] = None
        return UNDEFINED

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
            return self._undefined(name) if mark == UNDEFINED else mark
        if not literal and (number := among(name, self.positions)) != name:
            return self.positions[number]
        if cell.strip() in ELLIPSES and not self.exact:
            raise InputError(f"{shown(cell)} stands for entries left out; give them all", line=self.line)
        if len(self.strays) == MAX_STRAYS and name not in self.strays:
            raise InputError(f"over {MAX_STRAYS:,} different entries name no element", line=self.line)
        return STRAY - self.strays.setdefault(name, len(self.strays))

    def row(self, values: Sequence[Hashable], line: int | None) -> Ints:
        tick()
        self.line = line
        try:
            return np.fromiter(map(self.__getitem__, values), np.int16, len(values))
        except TypeError:
            raise InputError("an entry is itself a list; write a name or a number", line=line) from None

    def square(self, rows: Iterable[Listed], n: int) -> Ints:
        """The entries of n rows of n cells. Memory is taken as the rows arrive."""
        entries = bytearray()
        for x, row in enumerate(rows, 1):
            values = row.values()
            entries += self.row(values, row.line).tobytes()
            if len(values) != n:
                raise InputError(
                    f"row {x} has {counted(len(values), 'entry', 'entries')} and the table has "
                    f"{counted(n, 'row')}; each row needs one entry for each element",
                    line=row.line,
                )
        return np.frombuffer(entries, np.int16).reshape(n, n)

    def keys_of(self, keys: Mapping[str, Listed], n: int) -> dict[str, Ints]:
        """The entries of the units and of the source, target and inverse rows."""
        for key, row in keys.items():
            if key != "units" and len(row.values()) != n:
                raise InputError(
                    f"{key} has {counted(len(row.values()), 'entry', 'entries')} for "
                    f"{counted(n, 'element')}; give one for each, with `?` where it is not known",
                    line=row.line,
                )
        return {key: self.row(row.values(), row.line) for key, row in keys.items()}

    def marks(self, *others: Mark) -> tuple[Mark, ...]:
        """The cells that may be meant as gaps. A caller who names the mark for undefined means that."""
        if self.options.undefined:
            return ()
        marks = [Mark(text, UNDEFINED, text in DASHES) for text in self.undefined]
        for text, k in self.strays.items():
            if _MINUS_ONE.fullmatch(text) or (text == "0" and self.options.base == 1):
                marks.append(Mark(text, STRAY - k, is_usual=True))
        return (*marks, *others)

    def table(self, product: Ints, keys: Mapping[str, Listed], title: str | None = None) -> Table:
        entries = self.keys_of(keys, len(product))
        for mark in filter(self.positions.__contains__, self.options.marks):
            self.options.note(f"{shown(mark)} is an element, so it is not read as a mark")
        if "units" in keys:
            _check_units(entries["units"], keys["units"], len(product))
        return finished(self.elements, product, entries, self.strays, title, self.marks())


def finished(
    elements: Sequence[str],
    product: Ints,
    keys: Mapping[str, Ints],
    strays: Iterable[str],
    title: str | None = None,
    marks: tuple[Mark, ...] = (),
) -> Table:
    """The table, in which a blank is undefined if the keys show that. It takes `product` over."""
    units, source, target, inverse = map(keys.get, KEYS)
    if source is not None and target is not None:
        for x in np.flatnonzero((target >= 0) & (product == BLANK).any(axis=1)):
            product[x, (product[x] == BLANK) & (source >= 0) & (source != target[x])] = UNDEFINED
    product.flags.writeable = False
    return Table(tuple(elements), product, units, source, target, inverse, tuple(strays), title, marks)


def _check_units(units: Ints, row: Listed, n: int) -> None:
    if not 1 <= len(units) <= n:
        raise InputError(f"{len(units)} units are listed; give 1 to {n}, or leave them out", line=row.line)
    seen = set()
    for unit, cell in zip(units.tolist(), row.cells(), strict=True):
        if unit != UNKNOWN and (unit < 0 or unit in seen):
            fault = "is no element" if unit < 0 else "is listed twice"
            raise InputError(f"the unit {shown(cell.text)} {fault}; correct the units", line=cell.line)
        seen.add(unit)


def by_positions(grid: Square, options: Options) -> Table:
    """The table of a square whose entries are positions."""
    n = len(grid.rows)
    check_size(n, grid.line)
    coder = Coder([str(number) for number in range(n + 1)], options, grid.line)
    if grid.array is not None and grid.array.min() >= 0 and grid.array.max() <= n:
        product = grid.array.astype(np.int16, order="C")
    else:
        product = coder.square(grid.rows, n)
    keys = coder.keys_of(grid.keys, n)
    arrays = [product, *keys.values()]
    base = options.base
    for number in (0, n):
        if str(number) in options.marks:
            base = (1 if number == 0 else 0) if base is None else base
    if base is None and grid.names is None:
        _refuse_other_numbers(product, coder, grid.line)
    base = _base(arrays, n, options, grid.line) if base is None else base
    spare, has_spare = 0 if base else n, False
    zero = UNKNOWN if str(spare) in options.unknown else grid.zero
    for array in (whole[rows] for whole in arrays for rows in blocks(len(whole), n)):
        unused = array == spare
        has_spare = has_spare or (zero == UNDEFINED and bool(unused.any()))
        np.subtract(array, base, out=array, where=array > 0)
        array[unused] = zero
    if "units" in keys:
        _check_units(keys["units"], grid.keys["units"], n)
    names = coder.elements[base : n + base] if grid.names is None else grid.names
    marks = []
    if has_spare:
        marks.append(Mark(str(spare), zero, is_usual=options.base == 1 and grid.base is None))
    elif options.base is None and base == 0 and grid.names is None:
        marks.append(Mark("0", 0))
    return finished(names, product, keys, coder.strays, grid.title, coder.marks(*marks))


def _refuse_other_numbers(product: Ints, coder: Coder, line: int | None) -> None:
    """A table of 1, 3, 5 and 7 holds four elements, and not their positions."""
    n, positions = len(product), {entry for entry in coder.values() if entry >= 0}
    if [*coder.strays] == ["-1"] and positions - {0} != {1} and (product == STRAY).sum() > n:
        return  # These are gaps, unless the elements are the signs.
    numbers = coder.strays and all(stray.lstrip("-").isdecimal() for stray in coder.strays)
    if numbers and len(coder.strays) + len(positions) == n:
        stray = next(iter(coder.strays))
        raise InputError(
            f"{shown(stray)} is no position among {counted(n, 'row')}, so the entries seem to "
            f"be names; write a grid with a header and row labels, or say {either_base()}; "
            f"if it marks a gap, say {option(f'unknown={[stray]!r}', f'--unknown {stray}')}",
            line=line,
        )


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
