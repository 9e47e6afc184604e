"""How tables and places travel between the page and the library.

A table is an object with `name`, `elements`, `units`, `source`, `target`, `inverse` and `product`. An entry is
a number as in `Table`, or the text of a stray. A row that is left out travels as blanks, and no units as [].
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from hashlib import sha256
from typing import Any, TypedDict, TypeVar

import numpy as np

from brandt import BLANK, UNDEFINED, UNKNOWN, Entry, InputError, Run, Table
from brandt.levels import Goal, goal_named
from brandt.limits import MAX_SEARCH, MAX_STRAYS
from brandt.table.codes import ROWS, STRAY, Bools, Ints

T = TypeVar("T")
Json = dict[str, Any]


class Limits(TypedDict):
    """Under which the library answers a request."""

    timeout: float
    run: Run


def field(request: Json, key: str, kind: type[T]) -> T:
    value = request.get(key)
    if type(value) is not kind:
        raise InputError(f"the request needs `{key}`, of type {kind.__name__}")
    return value


def optional(request: Json, key: str, kind: type[T]) -> T | None:
    return None if request.get(key) is None else field(request, key, kind)


def goal(request: Json) -> Goal:
    return goal_named(field(request, "level", str))


def laws(request: Json) -> list[str]:
    texts = optional(request, "laws", list) or []
    if not all(isinstance(text, str) for text in texts):
        raise InputError("a law is a string")
    return texts


def question(request: Json) -> tuple[Table, str, list[str]]:
    """The table, the level and the laws."""
    return decoded(field(request, "table", dict)), goal(request).noun, laws(request)


def refuse_large(n: int) -> None:
    if n > MAX_SEARCH:
        raise InputError(
            f"the editor takes up to {MAX_SEARCH} elements, and this table has {n:,}; `brandt check` takes more"
        )


def encoded(table: Table) -> Json:
    def line(entries: Ints | None) -> list[int | str]:
        if entries is None:
            return [BLANK] * table.n
        return [table.text(entry) if entry <= STRAY else entry for entry in entries.tolist()]

    return {
        "name": table.name,
        "elements": list(table.elements),
        "units": [] if table.units is None else table.units.tolist(),
        **{row: line(getattr(table, row)) for row in ROWS},
        "product": [*map(line, table.product)],
    }


def sheet(table: Table, title: str) -> Json:
    """A table to open. `origin` lets the browser find its edits of the same table again.

    A `puzzle` has some products and lacks others.
    """
    sent = encoded(table)
    origin = sha256(json.dumps([title, sent]).encode()).hexdigest()
    return {"title": title, "table": sent, "origin": origin, "puzzle": 0 < open_cells(decoded(sent)) < table.n**2}


def open_cells(table: Table) -> int:
    return int(np.isin(table.product, (UNKNOWN, BLANK)).sum())


def decoded(sent: Json) -> Table:
    """The page's table. As in a file, a blank is undefined where source and target say so."""
    elements = field(sent, "elements", list)
    refuse_large(n := len(elements))
    if not n or not all(isinstance(name, str) for name in elements):
        raise InputError("a table needs elements, and their names are strings")
    strays: dict[str, int] = {}

    def code(entry: object) -> int:
        if type(entry) is int and BLANK <= entry < n:
            return entry
        if isinstance(entry, str) and len(strays) < MAX_STRAYS:
            return STRAY - strays.setdefault(entry, len(strays))
        raise InputError(f"an entry is a position, a mark, or one of at most {MAX_STRAYS:,} texts")

    def line(entries: object, length: int = n) -> Ints:
        if not isinstance(entries, list) or len(entries) != length:
            raise InputError("each row needs one entry for each element")
        return np.array([*map(code, entries)], np.int16)

    if len(lines := field(sent, "product", list)) != n:
        raise InputError("the product needs one row for each element")
    product = np.array([*map(line, lines)])
    rows = [line(sent.get(row)) for row in ROWS]
    product[(product == BLANK) & apart(rows[0], rows[1])] = UNDEFINED
    source, target, inverse = (None if (row == BLANK).all() else row for row in rows)
    units = line(listed, len(listed)) if (listed := field(sent, "units", list)) else None
    name = optional(sent, "name", str)
    return Table(tuple(elements), product, units, source, target, inverse, tuple(strays), name)


def apart(source: Ints, target: Ints) -> Bools:
    """The pairs that these rows show not to be composable."""
    known: Bools = (target >= 0)[:, None] & (source >= 0)
    return known & np.not_equal(target[:, None], source)


def places(table: Table, entries: Iterable[Entry]) -> list[Json]:
    """Where the entries stand in the grid: a line, which is a row's name or a position, and a column."""
    position = {name: x for x, name in enumerate(table.elements)}
    return [
        {
            "line": position[entry.at[0]] if entry.row == "product" else entry.row,
            "column": position[entry.at[-1]],
            "value": entry.value,
            "text": str(entry),
        }
        for entry in entries
    ]
