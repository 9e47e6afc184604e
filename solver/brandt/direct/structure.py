"""Why `structure` fails, in terms of what the table gives; and whether a wider sense of it would hold."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

import numpy as np

from brandt.arrays import merged
from brandt.direct.axioms import light_test, misplaced
from brandt.direct.rows import given, leaders, rectangles
from brandt.table import Table
from brandt.table.codes import STRAY, UNDEFINED, UNKNOWN, Bools, Ints
from brandt.table.entries import Entry, Index, Witness, cell, names_at, row_entry
from brandt.table.spelling import counted, factor, listed
from brandt.tasks.clock import tick


def faults(table: Table) -> Iterator[Witness]:
    """Witnesses that no choice of the missing rows makes `structure` hold. There is none if one does."""
    plain = chain(_strays(table), _off_units(table), _against_rows(table))
    if first := next(plain, None):
        return chain([first], plain)
    return chain(_ragged(table), _against_rectangles(table))  # general arguments, for where nothing plainer shows


def _witness(table: Table, elements: tuple[Index, ...], message: str, *entries: Entry) -> Witness:
    return Witness("structure", names_at(table, elements), message, entries)


def _places(mask: Bools) -> Iterator[tuple[int, int]]:
    for x in np.flatnonzero(mask.any(axis=1)).tolist():
        for y in np.flatnonzero(mask[x]).tolist():
            yield x, y


def _strays(table: Table) -> Iterator[Witness]:
    for x, y in _places(table.product <= STRAY):
        entry = cell(table, x, y)
        yield _witness(table, (x, y), f"{entry}, which is no element", entry)
    for row in ("source", "target"):
        entries = given(table, row)
        for x in np.flatnonzero((entries < 0) & (entries != UNKNOWN)).tolist():
            entry = row_entry(table, row, x)
            why = f"but every element has a {row}" if entry.value is None else "which is no element"
            yield _witness(table, (x,), f"{entry}, {why}", entry)


def not_closed(table: Table) -> Iterator[Witness]:
    """At a level with one unit, every product must be an element."""
    for x, y in _places(table.product < 0):
        entry = cell(table, x, y)
        yield _witness(
            table, (x, y), str(entry) if entry.value is None else f"{entry}, which is not in the table", entry
        )


def _off_units(table: Table) -> Iterator[Witness]:
    rows = {row: given(table, row) for row in ("source", "target")}
    named = set() if table.units is None else set(table.units.tolist()) - {UNKNOWN}
    if table.units is not None and len(named) == len(table.units):
        for row, entries in rows.items():
            for x in np.flatnonzero((entries >= 0) & ~np.isin(entries, table.units)).tolist():
                entry = row_entry(table, row, x)
                yield _witness(table, (x,), f"{entry}, which is not a unit", entry)
    else:
        named |= {u for entries in rows.values() for u in entries.tolist() if u >= 0}
        if table.units is not None and len(named) > len(table.units):
            names = listed([table.elements[u] for u in sorted(named)])
            message = f"{names} would all be units, but there are only {len(table.units)}"
            yield _witness(table, tuple(sorted(named)), message)
    for row, entries in rows.items():
        if UNKNOWN not in entries:
            for u in sorted(named - set(entries.tolist())):
                name = table.elements[u]
                message = f"{name} is a unit, but it is the {row} of no element"
                yield _witness(table, (u,), message, Entry("units", (name,), name))


def _against_rows(table: Table) -> Iterator[Witness]:
    if table.source is None or table.target is None:
        return
    wrong = misplaced(table.product, table.source, table.target)
    wrong &= (table.target >= 0)[:, None] & (table.source >= 0) & (table.product > STRAY)
    for x, y in _places(wrong):
        entry, end, start = cell(table, x, y), row_entry(table, "target", x), row_entry(table, "source", y)
        if entry.value is None:
            message = f"{entry}, although {end} = {start.place}"
        else:
            message = f"{entry}, although {end} and {start} differ"
        yield _witness(table, (x, y), message, entry, end, start)


def _ragged(table: Table) -> Iterator[Witness]:
    defined = table.product >= 0
    empty_rows, empty_columns = np.flatnonzero(~defined.any(axis=1)), np.flatnonzero(~defined.any(axis=0))
    for x in empty_rows:
        name = factor(table.elements[x])
        message = f"{name}·y is defined for no y, but the target of {name} must be the source of some y"
        yield _witness(table, (x,), message, *(cell(table, x, y) for y in range(table.n)))
    for y in empty_columns:
        name = factor(table.elements[y])
        message = f"x·{name} is defined for no x, but the source of {name} must be the target of some x"
        yield _witness(table, (y,), message, *(cell(table, x, y) for x in range(table.n)))
    if len(empty_rows) or len(empty_columns):
        return
    first_column, first_row = leaders(defined)
    wrong = misplaced(table.product, first_column[first_row], first_column)
    for x in np.flatnonzero(wrong.any(axis=1)):
        other = first_row[wrong[x].argmax()]
        y, z = (defined[x] & defined[other]).argmax(), (defined[x] != defined[other]).argmax()
        has, lacks = (x, other) if defined[x, z] else (other, x)
        entries = [cell(table, *place) for place in ((has, y), (lacks, y), (has, z), (lacks, z))]
        message = (
            f"{entries[0].place} and {entries[1].place} are defined, so {table.elements[has]} and "
            f"{table.elements[lacks]} have one target; but {entries[2].place} is defined and {entries[3].place} is not"
        )
        yield _witness(table, (lacks, z), message, *entries)


def _against_rectangles(table: Table) -> Iterator[Witness]:
    shape = rectangles(table.product)
    if shape is None:
        return
    if table.units is not None and len(table.units) != shape.m:
        message = (
            f"the products that are defined call for {counted(shape.m, 'unit')}, but the table lists {len(table.units)}"
        )
        yield _witness(table, tuple(table.units[table.units >= 0]), message)
    by_rectangle: dict[int, tuple[int, Entry]] = {}
    by_unit: dict[str | None, tuple[int, int, Entry]] = {}
    for row, rectangle in (("source", shape.right), ("target", shape.left)):
        for x in np.flatnonzero(given(table, row) >= 0).tolist():
            entry, k = row_entry(table, row, x), int(rectangle[x])
            y, beside = by_rectangle.setdefault(k, (x, entry))
            z, other, alike = by_unit.setdefault(entry.value, (x, k, entry))
            if beside.value != entry.value:
                message = f"{beside} and {entry}, but the products that are defined make them equal"
                yield _witness(table, (y, x), message, beside, entry)
            elif other != k:
                message = f"{alike} and {entry}, but the products that are defined make them differ"
                yield _witness(table, (z, x), message, alike, entry)


def is_usual_semigroupoid(product: Ints) -> bool:
    """Can the elements be drawn as arrows, so that those in sequence have an associative product between the far ends?

    That is a semigroupoid in the usual sense, where an object need not be both a source and a target. Each arrow gets
    two ends of its own, and ends are joined only where a product demands it. Joining more could only call for more.
    """
    n = len(product)
    if product.min() < UNDEFINED:
        return False
    ends = np.arange(2 * n)  # the source of each element, and then the target of each
    for x, row in enumerate(product):
        tick()
        y = np.flatnonzero(row >= 0)
        xs, xy = np.full(len(y), x), row[y].astype(np.intp)
        ends = merged(ends, np.concatenate([n + xs, xy, n + xy]), np.concatenate([y, xs, n + y]))
    if misplaced(product, ends[:n], ends[n:]).any():
        return False
    return next(light_test(product), None) is None
