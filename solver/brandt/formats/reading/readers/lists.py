"""The nested lists and records of a text, and which of them are meant as tables."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from typing import Any

from brandt.errors import InputError
from brandt.formats.reading.grid import Claim, Grid, Square, Standing, claimed
from brandt.formats.reading.grid.cells import text_of
from brandt.formats.reading.grid.rows import CUT
from brandt.formats.reading.readers import brackets, categories, records
from brandt.formats.reading.readers.brackets import Flat, Found
from brandt.formats.reading.text.passage import Passage
from brandt.table.spelling import MARKS, some

_CALLED_A_TABLE = re.compile(r"(?i)cayley|mult\w*?table|\btable\W*+$")
_ALONE = re.compile(r"\W*+(?:Out\[\d++\][:=]\s*+|(?:np\.|numpy\.)?array\(|[mM]atrix\()?")
_GAP = re.compile(r"gap>|MultiplicationTable|:=")
_SAMPLED_ROWS = 12
"""Rows whose entries are looked at to tell how much a list is like a multiplication table."""
_LONGEST_NAME = 1000
"""Characters in a list that may be a name in some grid. A longer one is not shown to other readers."""

_Part = tuple[Any, Standing]
_Orders = Callable[[], dict[frozenset[str], list[list[str]]]]
"""Finds the lists of names that the text assigns, by the set of their names."""


def grids(passage: Passage) -> Iterator[Grid]:
    text = passage.text
    found: list[tuple[Found, list[_Part], list[Found]]] = []
    keys: list[Found] = []
    for each in brackets.values(text, passage.first):
        if each.key:
            keys.append(each)
        else:
            parts = [(part, _standing(part, each)) for part in _parts(each.value)]
            is_table = each.fault or any(standing > Standing.FAINT for _, standing in parts)
            found.append((each, parts, keys if is_table else []))
            keys = [] if is_table else keys
    if found:
        found[-1][2].extend(keys)
    orders_of = cache(partial(_lists_of_names, text))
    claims = [(claim, part, each, keys) for each, parts, keys in found for claim, part in _claims(each, parts)]
    # Where tables are written as lists, one in an assignment is a table too.
    least = Standing.BARE if any(claim.standing >= Standing.BARE for claim, *_ in claims) else Standing.ASIDE
    is_gap_session = "gap>" in text
    for claim, part, each, keys in claims:
        claim = claim._replace(standing=least) if claim.standing == Standing.ASIDE else claim
        base = 1 if is_gap_session or _GAP.search(each.before) else None
        if each.fault:
            yield Grid(claim=claim, fault=each.fault)
        else:
            yield claimed(claim, _grid, part, keys, each.line, base, orders_of)


def _claims(found: Found, parts: list[_Part]) -> Iterator[tuple[Claim, Any]]:
    first, last = found.line, found.last
    if found.fault:
        if re.match(r'[\[{\s]++(?:\d|$|"(?:elements|product|table)")|\[\s*+\[\s*+["\']', found.start):
            standing = Standing.BARE if _ALONE.fullmatch(found.before) and last > first else Standing.FAINT
            yield Claim(first, last, standing, "a list", contested=True), None
        return
    is_alone = _ALONE.fullmatch(found.before) and not any(map(str.isalnum, found.after)) and "[" not in found.after
    may_be_cell = first == last and not (is_alone and '"' not in found.before) and found.length < _LONGEST_NAME
    contested = may_be_cell or CUT in found.before + found.after
    for part, standing in parts:
        if standing == Standing.BARE and contested:
            standing = Standing.ASIDE
        if standing > Standing.FAINT or _is_rows(part, found):
            what = "a list" if standing > Standing.FAINT and len(part) > 1 else ""
            yield Claim(first, last, standing, what, contested or standing == Standing.FAINT), part


def _grid(value: Any, keys: list[Found], line: int, base: int | None, orders_of: _Orders) -> Grid:
    if isinstance(value, Mapping) and not records.is_table(value):
        return categories.of_record(value, getattr(value, "line", line))
    if isinstance(value, Mapping) and not records.is_by_names(value):
        grid = records.of_record(value, getattr(value, "line", line))
    else:
        listed = None if any(key.key == "elements" for key in keys) else _elements_beside(value, orders_of, line)
        keys = [listed, *keys] if listed else keys
        # `Identity: none` and `Source: a book` may be remarks. A key in our own spelling is never one.
        ours = [key for key in keys if key.before.startswith(key.key or "")]
        grid = _with_keys(value, ours, line)
        if len(ours) < len(keys):
            with suppress(InputError):
                grid.fuller = _with_keys(value, keys, line)
        if listed:
            grid.notes = [f"the elements are taken to be in the order of the list {some(listed.value)}"]
    grid.usual_base = base
    return grid


def _lists_of_names(text: str) -> dict[frozenset[str], list[list[str]]]:
    found: dict[frozenset[str], list[list[str]]] = {}
    for names in brackets.assigned_names(text):
        if len({*names}) == len(names) and names not in found.setdefault(frozenset(names), []):
            found[frozenset(names)].append(names)
    return found


def _elements_beside(rows: Any, orders_of: _Orders, line: int) -> Found | None:
    """`G = ["a", "e"]` says which row is whose, if those are just the names in a square of that size."""
    if isinstance(rows, Mapping) or not all(isinstance(row, Flat) for row in rows):
        return None
    if not any(isinstance(cell, str) for cell in rows[0].items()) or not orders_of():
        return None
    names = frozenset(text_of(cell) for row in rows for cell in row.items() if text_of(cell).lower() not in MARKS)
    orders = orders_of().get(names, []) if len(names) == len(rows) else []
    if len(orders) > 1:
        raise InputError("the elements are listed in more than one order; call the right list `elements`", line=line)
    return Found(orders[0], "elements", None, line, line, before="elements") if orders else None


def _with_keys(rows: Any, keys: list[Found], line: int) -> Square:
    given: dict[str, Any] = {}
    for key in keys:
        if given.setdefault(key.key or "", key.value) is not key.value:
            raise InputError(f"a second `{key.key}` line for one table; keep one", line=key.line)
    if given or isinstance(rows, Mapping):
        return records.of_record({**given, "table": rows}, line)
    return records.of_rows(rows, line)


def _parts(value: Any) -> Iterator[Any]:
    """The lists of rows and the records of tables in a value, which may be a report or a list of tables."""
    if isinstance(value, Mapping):
        if "tables" in value:
            yield from _parts(value["tables"])
        elif records.is_table(value) or categories.is_category(value):
            yield value
        else:
            for inner in value.values():
                yield from _parts(inner)
    elif isinstance(value, list) and value:
        first = value[0]
        if isinstance(first, Mapping) or (isinstance(first, list) and first and isinstance(first[0], list | Flat)):
            for inner in value:
                yield from _parts(inner)
        else:
            yield value


def _is_rows(value: list[Any], found: Found) -> bool:
    return isinstance(value[0], list | Flat) and (len(value) > 1 or found.start.lstrip("[{( ")[:1].isdecimal())


def _standing(value: Any, found: Found) -> Standing:
    """A list is like a table if it is square, but for a slip, and its entries repeat as elements do."""
    if isinstance(value, Mapping):
        return Standing.TABLE
    n = len(value)
    try:
        rows = [row.items() if isinstance(row, Flat) else row for row in value[:_SAMPLED_ROWS]]
    except InputError:
        return Standing.FAINT
    if not rows or not all(isinstance(row, list) for row in rows):
        return Standing.FAINT
    lengths = [*map(len, rows)]
    is_square = lengths.count(n) >= len(rows) - (1 if n > 2 else 0) or (n > 2 and lengths == [n + 1] * len(rows))
    cells = Counter(cell for row in rows for cell in row if isinstance(cell, str | int | float))
    entries = Counter({text_of(cell): count for cell, count in cells.items() if text_of(cell).lower() not in MARKS})
    positions = sum(count for entry, count in entries.items() if entry.isdecimal() and int(entry[:9]) <= n)
    if not is_square or 0 in lengths or (len(entries) > n + 1 and 4 * positions < 3 * entries.total()):
        return Standing.FAINT
    if not entries and not cells and any(rows) and None not in rows[0]:
        return Standing.FAINT  # Its entries are lists, as in a list of cosets.
    if any(re.fullmatch(r"-?\d++\.\S++", entry) for entry in entries):
        return Standing.FAINT  # It is a matrix of real or complex numbers.
    if n == 1 and positions < entries.total():
        return Standing.FAINT  # `[[Group]]` is a link.
    return Standing.TABLE if _CALLED_A_TABLE.search(found.before or found.above) else Standing.BARE
