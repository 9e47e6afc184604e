"""The table of equations: a category if the arrows have types, and else a bare table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from brandt.errors import InputError
from brandt.formats.reading.grid import ORDERED_SIGNS, Equations, check_size
from brandt.formats.reading.grid.cells import Listed
from brandt.formats.reading.options import Options
from brandt.formats.reading.tables.entries import Coder, finished
from brandt.table import Table
from brandt.table.codes import BLANK, STRAY, UNDEFINED, Ints
from brandt.table.spelling import MARKS, blank_mark, is_quoted, name_of, shown, spell
from brandt.tasks.clock import tick

_UNDECLARED = "is no arrow; give it a line such as `f: A -> B`"
_UNLISTED = "is not among the elements; add it to them"


def table(grid: Equations, options: Options) -> Table:
    names = _names_used(grid, options) if grid.names is None else grid.names
    check_size(len(names))
    coder = Coder(names, options, grid.line)
    if grid.ends is not None:
        return replace(_category(grid, grid.ends, coder), objects=tuple(zip(names, grid.objects, strict=False)))
    product = np.full((len(names), len(names)), BLANK, np.int16)
    for row in grid.rows:
        x, y = _factors(row, coder, _UNLISTED)
        _enter(product, x, y, row.values()[-1], coder)
    return coder.table(product, _keys(grid, coder, _UNLISTED))


def _keys(grid: Equations, coder: Coder, fault: str) -> Mapping[str, Listed]:
    """The key lines, and the rows of which single entries are given. Their other entries are unknown."""
    rows: dict[str, list[str]] = {}
    blank = blank_mark(coder.positions)
    for entry in grid.entries:
        key, of, value = entry.values()
        if key in grid.keys:
            raise InputError(f"the {key} row is given as a whole too; keep one of the two", line=entry.line)
        for name in (of, *([] if _is_mark(value, coder.options) else [name_of(value)])):
            if name not in coder.positions:
                raise InputError(f"{shown(name)} {fault}", line=entry.line)
        row, x = rows.setdefault(key, [blank] * len(coder.elements)), coder.positions[of]
        if row[x] != blank and coder[row[x]] != coder[value]:
            place = shown(f"{key}({of})")
            raise InputError(f"{place} already has a value other than {shown(value)}; keep one", line=entry.line)
        row[x] = value
    return {**grid.keys, **{key: Listed(row) for key, row in rows.items()}}


def _names_used(grid: Equations, options: Options) -> list[str]:
    equations = [row.values() for row in grid.rows]
    factors = (name for left, _, right, _ in equations for name in (left, right))
    values = (name_of(value) for _, _, _, value in equations if not _is_mark(value, options))
    entries = [entry.values() for entry in grid.entries]
    places = (of for _, of, _ in entries)
    images = (name_of(value) for _, _, value in entries if not _is_mark(value, options))
    return [*dict.fromkeys([*factors, *values, *places, *images])]


def _is_mark(cell: str, options: Options) -> bool:
    return name_of(cell) in options.marks or (not is_quoted(cell) and name_of(cell).lower() in MARKS)


def _category(grid: Equations, ends: Sequence[tuple[str, str]], coder: Coder) -> Table:
    """The types give the identities' products, and those that are undefined."""
    n = len(ends)
    objects = {name: x for x, name in enumerate(grid.objects)}
    source = np.array([objects[start] for start, _ in ends], np.int16)
    target = np.array([objects[end] for _, end in ends], np.int16)
    product = np.where(target[:, None] == source, np.int16(BLANK), np.int16(UNDEFINED))
    product[source, np.arange(n)] = product[np.arange(n), target] = np.arange(n)
    for row in grid.rows:
        _, sign, _, value = row.values()
        if sign not in ORDERED_SIGNS:
            raise InputError(
                "this product could be read in either order; write `f*g` or `g∘f` for f and then g", line=row.line
            )
        x, y = _factors(row, coder, _UNDECLARED)
        if value in ("1", "id") and value not in coder.positions and source[x] == target[y]:
            value = coder.elements[source[x]]
        if coder[value] <= STRAY:
            raise InputError(f"{shown(value)} {_UNDECLARED}", line=row.line)
        if target[x] != source[y] and coder[value] != UNDEFINED:
            first, then = (shown(f"{coder.elements[z]}: {' -> '.join(ends[z])}") for z in (x, y))
            raise InputError(f"{then} cannot follow {first}; `f*g` and `g∘f` mean f and then g", line=row.line)
        _enter(product, x, y, value, coder)
    keys = coder.keys_of(_keys(grid, coder, _UNDECLARED), n)
    for entry in grid.entries:
        _, of, value = entry.values()
        x, y, coder.line = coder.positions[of], coder[value], entry.line
        if y < 0:
            continue
        if ends[x] != ends[y][::-1]:
            arrow, other = (shown(f"{coder.elements[z]}: {' -> '.join(ends[z])}") for z in (x, y))
            raise InputError(f"{other} cannot be the inverse of {arrow}, since it does not lead back", line=entry.line)
        # The products keep the statement at a level that has no inverse row.
        _enter(product, x, y, spell(coder.elements[source[x]]), coder)
        _enter(product, y, x, spell(coder.elements[target[x]]), coder)
        if keys["inverse"][y] == BLANK:
            keys["inverse"][y] = x
    keys.update(units=np.arange(len(objects)), source=source, target=target)
    return finished(coder.elements, product, keys, coder.strays)


def _factors(row: Listed, coder: Coder, fault: str) -> tuple[int, int]:
    """The row and column that the equation speaks of."""
    tick()
    coder.line = row.line
    left, sign, right, _ = row.values()
    for name in (left, right):
        if name not in coder.positions:
            raise InputError(f"{shown(name)} {fault}", line=row.line)
    x, y = coder.positions[left], coder.positions[right]
    return (y, x) if sign == "∘" else (x, y)


def _enter(product: Ints, x: int, y: int, value: str, coder: Coder) -> None:
    if product[x, y] not in (BLANK, coder[value]):
        cell = shown(f"{coder.elements[x]}*{coder.elements[y]}")
        raise InputError(f"{cell} already has a value other than {shown(value)}; keep one", line=coder.line)
    product[x, y] = coder[value]
