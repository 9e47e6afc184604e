"""Grids from nested lists and records, whether they come from a file or from Python."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from brandt.errors import InputError
from brandt.formats.reading.grid import Square, check_size
from brandt.formats.reading.grid.cells import Listed, text_of
from brandt.formats.reading.readers.brackets import Flat
from brandt.formats.reading.text.keywords import key_named, refuse_misspelt_key
from brandt.table.codes import BLANK, UNDEFINED, UNKNOWN
from brandt.table.spelling import shown
from brandt.tasks.clock import tick

_PRODUCT = ("product", "table", "mult_table", "cayley_table", "multiplication_table")
_CODES = {UNDEFINED: None, UNKNOWN: "?", BLANK: ""}
_LISTS = (list, tuple, range, np.ndarray, Flat)
_BY_ROWS = (
    "a dict of dicts is read row by row, so the outer key is the left factor: d[x][y] is x·y. "
    'pandas puts the columns outside, which gives the transpose, unless it is told `orient="index"`'
)


def is_table(record: Mapping[Any, Any]) -> bool:
    return is_by_names(record) or _product_key(record) is not None


def is_by_names(record: Mapping[Any, Any]) -> bool:
    """Is it a product itself, whose keys are elements or pairs of them?"""
    return _is_nested(record) or _is_of_pairs(record)


def _is_nested(record: Mapping[Any, Any]) -> bool:
    """Is it `{x: {y: product}}`? Products that are left out are blank."""
    rows = [*record.values()]
    if not rows or not all(isinstance(row, Mapping) for row in rows):
        return False
    if not {*map(text_of, {key for row in rows for key in row})} <= {*map(text_of, record)}:
        return False
    return any(rows) and not any(isinstance(cell, (Mapping, *_LISTS)) for cell in rows[0].values())


def _is_of_pairs(record: Mapping[Any, Any]) -> bool:
    return bool(record) and all(isinstance(key, tuple) and len(key) == 2 for key in record)


def _product_key(record: Mapping[Any, Any]) -> Any:
    """The key of the product. Beside a list of the elements, the only list of lists is that, whatever its key."""
    named = next((key for key in record if str(key).strip().lower() in _PRODUCT), None)
    if named is not None and not isinstance(record[named], str | int):
        return named
    if not any(key_named(str(key)) == "elements" for key in record):
        return None
    nested = [key for key, value in record.items() if _is_nested_list(value) and not key_named(str(key))]
    return nested[0] if len(nested) == 1 else named or "product"


def _is_nested_list(value: Any) -> bool:
    return isinstance(value, list | tuple) and bool(value) and isinstance(value[0], _LISTS)


def _as_rows(record: Mapping[Any, Any], listed: Sequence[Any] | None) -> dict[str, Any]:
    """The elements and rows of a product that is given by pairs, or by a record for each row."""
    pairs = record if _is_of_pairs(record) else {(x, y): z for x, row in record.items() for y, z in row.items()}
    pairs = {(text_of(x), text_of(y)): z if z is None else _name(z) for (x, y), z in pairs.items()}
    outer = () if _is_of_pairs(record) else map(text_of, record)
    names = [*dict.fromkeys([*outer, *(x for x, _ in pairs), *(y for _, y in pairs)])]
    if listed is not None:
        for name in sorted({*names} - {*map(text_of, listed)}):
            raise InputError(f"{shown(name)} is not among the elements; add it to them")
        names = [*map(text_of, listed)]
    check_size(len(names))
    return {"elements": names, "product": [[pairs.get((x, y), "") for y in names] for x in names]}


def _name(value: Any) -> Any:
    return text_of(value) if isinstance(value, int | float | np.number) and value == value else value


def of_python(value: Any, elements: Sequence[Any] | None) -> Square:
    """A record, or rows in which the codes of `Table.product` may stand, unless negative numbers are its names."""
    if isinstance(value, Mapping):
        record = {"product": value} if is_by_names(value) else value
        return of_record(record if elements is None else {**record, "elements": elements})
    has_codes = elements is None or not any(text_of(name).startswith("-") for name in elements)
    usual_base = None
    if has_codes and isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind == "i" and value.size:
        # No array but a table's own is of this type and read-only.
        usual_base = 0 if value.dtype == np.int16 and not value.flags.writeable else None
        has_codes = value.min() < 0
    if has_codes:
        rows = (row.values() for row in of_rows(value).rows)
        value = [
            [_CODES.get(int(cell), cell) if isinstance(cell, int | np.integer) else cell for cell in row]
            for row in rows
        ]
    grid = of_rows(value)
    grid.names = elements
    grid.usual_base = usual_base
    return grid


def of_rows(value: Any, line: int | None = None) -> Square:
    """The rows are parsed when they are needed."""
    listed = _row(value, "the table", line).values()
    check_size(len(listed), line)
    rows = [_row(row, "each row of the table", line) for row in listed]
    is_array = isinstance(value, np.ndarray) and value.shape == (len(rows),) * 2 and value.dtype.kind in "iu"
    return Square(rows=rows, line=line, holds="likely positions", array=value if is_array else None)


def _row(value: Any, what: str, line: int | None) -> Listed:
    line = value.line if isinstance(value, Flat) else line
    return Listed(partial(_values, value, what, line), line)


def _values(value: Any, what: str, line: int | None) -> Sequence[Any]:
    tick()
    if isinstance(value, Flat):
        value = value.items()
    elif isinstance(value, np.ndarray) and value.ndim:
        value = value.tolist() if value.ndim == 1 else list(value)
    elif isinstance(value, str) and value == "...":
        raise InputError("`...` stands for rows left out; print the whole table, or save it", line=line)
    if not isinstance(value, list | tuple | range):
        found = "a record" if isinstance(value, Mapping) else shown(str(value))
        raise InputError(f"{what} must be a list, not {found}", line=line)
    # Python takes True for 1, and so would the look-up of a cell.
    if bool in map(type, value):
        raise InputError("true and false are neither names nor positions; put them in quotes", line=line)
    return value


def of_record(record: Mapping[Any, Any], line: int | None = None) -> Square:
    is_nested = _is_nested(record)
    if is_by_names(record):
        record = _as_rows(record, None)
    elif isinstance(inner := record.get(product := _product_key(record)), Mapping) and is_table(inner):
        listed = _row(record["elements"], "elements", line).values() if "elements" in record else None
        is_nested = _is_nested(inner)
        rows = _as_rows(inner, listed) if is_by_names(inner) else inner
        record = {**{key: value for key, value in record.items() if key != product}, **rows}
    product = _product_key(record)
    given: dict[str, Any] = {}
    for word, value in record.items():
        is_product, word = word == product, str(word).strip()
        key = "product" if is_product or word.lower() in _PRODUCT else key_named(word)
        if key is None:
            refuse_misspelt_key(word, line)
        elif key in given:
            raise InputError(f"{shown(word)} gives the {key} a second time; keep one", line=line)
        elif value is not None:
            given[key] = [value] if key == "units" and not isinstance(value, _LISTS) else value
    if "product" not in given:
        raise InputError('this record has no "product"; give it as a list of rows', line=line)
    rows = given.pop("product")
    parsed = {key: _row(value, key, line) for key, value in given.items()}
    keys = {key: Listed(row.values(), row.line) for key, row in parsed.items()}
    grid = of_rows(rows, line)
    grid.names = keys.pop("elements").values() if "elements" in keys else None
    grid.keys = keys
    grid.notes = [_BY_ROWS] if is_nested else []
    grid.title = record["name"] if isinstance(record.get("name"), str) else None
    grid.holds = "likely names" if "product" in record else "likely positions"
    grid.base = 1 if getattr(record, "is_gap", False) else None
    return grid
