"""The table of a square. Strings are names. Numbers are positions, unless the elements are numbers too."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from brandt.errors import InputError
from brandt.formats.reading.grid import Square
from brandt.formats.reading.grid.cells import Listed, text_of
from brandt.formats.reading.options import Options, either_base, no_header_flag
from brandt.formats.reading.tables.corners import is_like_a_name, is_unbordered, two_readings, unbordered_note
from brandt.formats.reading.tables.entries import Coder, by_positions
from brandt.table import Table
from brandt.table.spelling import MARKS, counted, shown


def table(grid: Square, options: Options) -> Table:
    if grid.usual_base is not None:
        options = options._replace(usual_base=grid.usual_base)
    if grid.fuller:
        with suppress(InputError):
            if not (fuller := table(grid.fuller, options)).strays:
                return fuller
    if grid.base is not None and (options.base is None or grid.holds == "positions"):
        options = options._replace(base=grid.base)
    if grid.holds == "positions":
        return by_positions(grid, options)
    if grid.names is None and (named := _with_own_names(grid, options)):
        grid = named
    return by_positions(grid, options) if grid.names is None else _named(grid, grid.names, options)


def _values(grid: Square) -> Iterator[Any]:
    return (value for row in grid.rows for value in row.values())


def _tells(value: Any, options: Options) -> bool:
    """Does the cell show whether the table holds names or numbers? A mark does not."""
    if isinstance(value, str):
        return value.lower() not in MARKS and value not in options.marks
    return isinstance(value, int | float | np.number) and value == value


def _sample(grid: Square, names: Sequence[str] | None, options: Options) -> Any:
    """An entry that is of the kind of them all, or "" if they are all marks."""
    sample = next((value for value in _values(grid) if _tells(value, options)), "")
    is_foreign_word = isinstance(sample, str) and sample and sample not in (names or ())
    if is_foreign_word and (names is None or grid.holds != "likely names"):
        # Among numbers, a word is its writer's own mark.
        return next((value for value in _values(grid) if isinstance(value, int | np.integer)), sample)
    return sample


def _with_own_names(grid: Square, options: Options) -> Square | None:
    """The square with its first row for the names, if that is a header or the identity's row."""
    sample = _sample(grid, None, options)
    if options.no_header:
        return replace(grid, names=_identity_row(grid), holds="likely names")
    if _is_bordered(grid):
        return _inside_border(grid)
    if not isinstance(sample, str) or not sample or sample.isdecimal():
        return None
    texts = [[*map(text_of, row.values())] for row in grid.rows]
    if len(texts) <= 2 or not is_unbordered(texts):
        raise InputError(
            f'{shown(sample)} is a name, and nothing says which row is whose; give "elements" as well, '
            f"or say {no_header_flag()} if the first row and column are the identity's",
            line=grid.line,
        )
    options.note(unbordered_note(texts[0][0]))
    return replace(grid, rows=[Listed(row, grid.line) for row in texts], names=texts[0], holds="likely names")


def _identity_row(grid: Square) -> Sequence[Any]:
    first, *others = ([*row.values()] for row in grid.rows)
    if first[1:] != [row[0] for row in others if row]:
        raise InputError("the first row and the first column differ, so they are not the identity's", line=grid.line)
    return first


def _is_bordered(grid: Square) -> bool:
    """Are the first row and column headers? Then their corner is neither a product nor a mark for one."""
    corner = next(iter(grid.rows[0].values()), None) if len(grid.rows) > 1 else None
    if not isinstance(corner, str) or corner.isdecimal():
        return False
    header, *body = ([*row.values()] for row in grid.rows)
    is_inside = corner and (corner.lower() in MARKS or any(corner in row for row in body))
    return header[1:] == [row[0] for row in body if row] and not is_inside


def _inside_border(grid: Square) -> Square:
    corner, *names = grid.rows[0].values()
    body = [row.values()[1:] for row in grid.rows[1:]]
    entries = {"-" if value is None else text_of(value) for row in body for value in row}
    if corner.isalnum() and is_like_a_name(corner, [*map(text_of, names)], entries, [*map(text_of, body[0])]):
        raise two_readings(corner, grid.line)
    rows = [Listed(row, grid.line) for row in body]
    return replace(grid, rows=rows, names=names, title=None, holds="likely names")


def _named(grid: Square, elements: Sequence[Any], options: Options) -> Table:
    names = _names(elements, len(grid.rows), grid.line)
    coder = Coder(names, options, grid.line, exact=True)
    sample = _sample(grid, names, options)
    numerals = all(name.lstrip("-").isdecimal() for name in names)
    by_name = grid.holds == "likely names"
    if not by_name and isinstance(sample, str) and sample.isdecimal() and not any(map(str.isdecimal, names)):
        sample = int(sample[:9])  # A position in quotes.
    if numerals and not by_name and not isinstance(sample, str):
        by_name = _holds_only_names(grid, elements, options)
    if isinstance(sample, str) and sample:
        by_name = True
    elif options.base is not None:
        by_name = False
    elif not (numerals and by_name):
        # Where the product holds only marks, the keys decide.
        has_numbered_keys = any(isinstance(value, int) for row in grid.keys.values() for value in row.values())
        by_name = isinstance(sample, str) and not has_numbered_keys
    if by_name:
        return coder.table(coder.square(grid.rows, len(names)), grid.keys, grid.title)
    keys = {key: _as_positions(row, grid, coder) for key, row in grid.keys.items()}
    return by_positions(replace(grid, names=names, keys=keys), options)


def _names(elements: Sequence[Any], n: int, line: int | None) -> list[str]:
    if len(elements) != n:
        raise InputError(
            f"there are {counted(len(elements), 'element')} and {counted(n, 'row')}; give each one row", line=line
        )
    if not all(isinstance(name, str | int | float | np.number) for name in elements):
        raise InputError("each element's name must be a string or a number", line=line)
    return [text_of(name) for name in elements]


def _holds_only_names(grid: Square, elements: Sequence[Any], options: Options) -> bool:
    """Where the elements are numbers: are the entries all names, and not all positions?"""
    n = len(elements)
    different: set[Any] = set()
    for values in map(Listed.values, grid.rows):
        with suppress(TypeError):  # An entry that is a list is refused when its row is read.
            different.update(values)
    held = {text_of(value) for value in different if _tells(value, options)}
    if not held <= {*map(text_of, elements)}:
        return False
    if not held <= {*map(str, range(n + 1))}:
        return True
    # Only the numbers' own order reads the same both ways.
    in_order = [*elements] in ([*range(n)], [*range(1, n + 1)])
    if options.base is None and not in_order and not isinstance(elements[0], str):
        raise InputError(
            "the entries may be elements or their positions; put elements in quotes, "
            f"or say {either_base()} for positions",
            line=grid.line,
        )
    return False


def _as_positions(key: Listed, grid: Square, coder: Coder) -> Listed:
    """A key row that gives names beside a product that gives positions, in the product's terms."""
    values = key.values()
    if not any(isinstance(value, str) and value in coder.positions and value != "?" for value in values):
        return key
    base = coder.options.base
    if base is None:
        base = 0 if any(0 in row.values() for row in grid.rows) else 1
    positions = {name: x + base for name, x in coder.positions.items()}
    return Listed([positions.get(value, value) if isinstance(value, str) else value for value in values], key.line)
