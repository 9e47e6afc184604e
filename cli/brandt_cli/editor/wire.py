"""How tables, places and sentences travel between the page and the library.

A table is an object with `name`, `elements`, `units`, `source`, `target`, `inverse` and `product`. An entry is
a number as in `Table`, or the text of a stray. A row that is left out travels as blanks, and no units as [].
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from hashlib import sha256
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from brandt import BLANK, UNDEFINED, Entry, InputError, Table
from brandt_cli.editor.terms import MAX_ELEMENTS, MAX_STRAYS, ROWS, STRAY

T = TypeVar("T")
Json = dict[str, Any]
Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]

# The library advises users of the command. These are the page's words for the same things.
_PAGE_WORDS = {
    r"`brandt repair`": "Repair",
    r"say so with --undefined \S+?(?=;|$)": "type - in its place",
    r"--engine z3 insists": "`brandt check --engine z3` insists",
    r"use --to grid": "save it as a grid",
    r"add a line such as `units: e` that names them all": "tick them in the row `unit`",
    r"(?:say )?--base ([01])": r"set Base to \1",
    r"say --encoding": "set Encoding to",
    r"with --encoding": "under Encoding",
    r"--encoding": "the encoding",
    r"say --from": "set Format to",
    r"--from names": "choose",
    r"--from takes": "the formats are",
    r"`([^`]+)`": r"“\1”",
}


def worded(sentence: object) -> str:
    """A sentence of the library, for the page."""
    text = str(sentence)
    for pattern, words in _PAGE_WORDS.items():
        text = re.sub(pattern, words, text)
    return text


def field(request: Json, key: str, kind: type[T]) -> T:
    value = request.get(key)
    if type(value) is not kind:
        raise InputError(f"the request needs `{key}`, of type {kind.__name__}")
    return value


def optional(request: Json, key: str, kind: type[T]) -> T | None:
    return None if request.get(key) is None else field(request, key, kind)


def refuse_large(n: int) -> None:
    if n > MAX_ELEMENTS:
        raise InputError(
            f"the editor takes up to {MAX_ELEMENTS} elements, and this table has {n:,}; `brandt check` takes more"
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
    """A table to open. `origin` lets the browser find its edits of the same table again."""
    sent = encoded(table)
    return {"title": title, "table": sent, "origin": sha256(json.dumps([title, sent]).encode()).hexdigest()}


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
            "text": str(entry),
        }
        for entry in entries
    ]
