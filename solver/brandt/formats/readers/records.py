"""Tables from nested lists and records, whether they come from a file or from Python."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from brandt.errors import InputError
from brandt.formats.readers.brackets import Flat
from brandt.formats.readers.cells import (
    Coder,
    Options,
    Row,
    check_size,
    either_base,
    from_numbers,
    key_named,
    refuse_misspelt_key,
    text_of,
)
from brandt.formats.readers.corners import is_like_a_name, is_unbordered, no_header_flag, two_readings, unbordered_note
from brandt.table import Table
from brandt.table.codes import BLANK, UNDEFINED, UNKNOWN
from brandt.table.spelling import MARKS, counted, shown
from brandt.tasks.clock import tick

_PRODUCT = ("product", "table", "mult_table", "cayley_table", "multiplication_table")
_CODES = {UNDEFINED: None, UNKNOWN: "?", BLANK: ""}
_LISTS = (list, tuple, range, np.ndarray, Flat)


def is_table(record: Mapping[Any, Any]) -> bool:
    return is_by_names(record) or _product_key(record) is not None


def is_by_names(record: Mapping[Any, Any]) -> bool:
    """Is it a product itself, whose keys are elements or pairs of them?"""
    return _is_nested(record) or _is_of_pairs(record)


def _is_nested(record: Mapping[Any, Any]) -> bool:
    """Is it `{x: {y: product}}`? Products that are left out are blank."""
    rows = [*record.values()]
    if not rows or not all(isinstance(row, Mapping) and row.keys() <= record.keys() for row in rows):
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
        for name in {*names} - {*map(text_of, listed)}:
            raise InputError(f"{shown(name)} is not among the elements; add it to them")
        names = [*map(text_of, listed)]
    check_size(len(names))
    return {"elements": names, "product": [[pairs.get((x, y), "") for y in names] for x in names]}


def _name(value: Any) -> Any:
    return text_of(value) if isinstance(value, int | float | np.number) and value == value else value


def from_python(value: Any, options: Options, elements: Sequence[Any] | None) -> Table:
    """Rows in which the codes of `Table.product` may stand, unless negative numbers are its names."""
    if elements is not None and any(text_of(name).startswith("-") for name in elements):
        return from_rows(value, options, elements=elements)
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind == "i" and value.size:
        # No array but a table's own is of this type and read-only.
        if value.dtype == np.int16 and not value.flags.writeable and options.base is None:
            options = options._replace(usual_base=0)
        if value.min() >= 0:
            return from_rows(value, options, elements=elements)
    rows = [_row(row, "each row of the table", None).cells for row in _row(value, "the table", None).cells]
    coded = [
        [_CODES.get(int(cell), cell) if isinstance(cell, int | np.integer) else cell for cell in row] for row in rows
    ]
    return from_rows(coded, options, elements=elements)


def _row(value: Any, what: str, line: int | None) -> Row:
    tick()
    row = _listed(value, what, line)
    # Python takes True for 1, and so would the look-up of a cell.
    if bool in map(type, row.cells):
        raise InputError("true and false are neither names nor positions; put them in quotes", line=row.line)
    return row


def _listed(value: Any, what: str, line: int | None) -> Row:
    if isinstance(value, Flat):
        return Row(value.items(), value.line)
    if isinstance(value, np.ndarray) and value.ndim:
        return Row(value.tolist() if value.ndim == 1 else list(value), line)
    if isinstance(value, list | tuple | range):
        return Row(value, line)
    if isinstance(value, str) and value == "...":
        raise InputError("`...` stands for rows left out; print the whole table, or save it", line=line)
    found = "a record" if isinstance(value, Mapping) else shown(str(value))
    raise InputError(f"{what} must be a list, not {found}", line=line)


def from_record(record: Mapping[Any, Any], options: Options, line: int | None = None) -> Table:
    if is_by_names(record):
        record = _as_rows(record, None)
    elif isinstance(inner := record.get(product := _product_key(record)), Mapping) and is_table(inner):
        listed = _row(record["elements"], "elements", line).cells if "elements" in record else None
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
    if getattr(record, "is_gap", False) and options.base is None:
        options = options._replace(base=1)
    rows, name = given.pop("product"), record.get("name")
    keys = {key: _row(value, key, line) for key, value in given.items()}
    elements = keys.pop("elements").cells if "elements" in keys else None
    name = name if isinstance(name, str) else None
    return from_rows(rows, options, line, elements, keys, name, by_name="product" in record)


def from_rows(
    value: Any,
    options: Options,
    line: int | None = None,
    elements: Sequence[Any] | None = None,
    keys: Mapping[str, Row] | None = None,
    name: str | None = None,
    *,
    by_name: bool = False,
) -> Table:
    """Strings are names. Numbers are positions, unless the elements are numbers and `by_name` is set."""
    listed, keys = _row(value, "the table", line).cells, keys or {}
    n = len(listed)
    check_size(n, line)

    def rows() -> Iterator[Row]:
        return (_row(row, "each row of the table", line) for row in listed)

    names = None if elements is None else _names(elements, n, line)
    coder = Coder(names or (), options, line, exact=True)
    sample = next((cell for row in rows() for cell in row.cells if _tells(cell, coder)), "")
    if isinstance(sample, str) and sample and sample not in coder.positions:
        # Among numbers, a word is its writer's own mark.
        numbers = (cell for row in rows() for cell in row.cells if isinstance(cell, int | np.integer))
        sample = next(numbers, sample) if names is None or not by_name else sample
    corner = next(iter(next(rows()).cells), None) if names is None and n > 1 else None
    if (
        names is None
        and isinstance(corner, str)
        and not corner.isdecimal()
        and not options.no_header
        and _is_bordered(rows())
    ):
        header, *body = rows()
        inner = {"-" if cell is None else text_of(cell) for row in body for cell in row.cells[1:]}
        labels, first_row = ([*map(text_of, row.cells[1:])] for row in (header, body[0]))
        if corner.isalnum() and is_like_a_name(corner, labels, inner, first_row):
            raise two_readings(corner, line)
        return from_rows([row.cells[1:] for row in body], options, line, header.cells[1:], keys, by_name=True)
    if names is None and options.no_header:
        return from_rows(value, options, line, _identity_row(rows(), line), keys, name, by_name=True)
    if names is None and isinstance(sample, str) and sample and not sample.isdecimal():
        if n > 2 and is_unbordered(square := [[*map(text_of, row.cells)] for row in rows()]):
            options.note(unbordered_note(square[0][0]))
            return from_rows(square, options, line, square[0], keys, name, by_name=True)
        raise InputError(
            f'{shown(sample)} is a name, and nothing says which row is whose; give "elements" as well, '
            f"or say {no_header_flag()} if the first row and column are the identity's",
            line=line,
        )
    numerals = names is not None and all(name.lstrip("-").isdecimal() for name in names)
    if names and not by_name and isinstance(sample, str) and sample.isdecimal() and not any(map(str.isdecimal, names)):
        sample = int(sample[:9])  # A position in quotes.
    if elements is not None and numerals and not by_name and not isinstance(sample, str):
        # Entries that are all names, and cannot all be positions, are names.
        held = {text_of(cell) for cell in _different(rows()) if _tells(cell, coder)}
        by_name = held <= {*coder.elements}
        if by_name and held <= {*map(str, range(n + 1))}:
            by_name = False
            _refuse_two_readings(elements, options, line)
    if names is not None and (isinstance(sample, str) or (numerals and by_name and options.base is None)):
        positional = any(isinstance(cell, int) for row in keys.values() for cell in row.cells)
        if sample or (options.base is None and (not positional or (numerals and by_name))):
            return coder.table(coder.square(rows(), n), keys, name)
    if names is not None:
        keys = {key: _as_positions(row, coder, options, rows()) for key, row in keys.items()}
    ready = isinstance(value, np.ndarray) and value.shape == (n, n) and value.dtype.kind in "iu"
    entries = value if ready and value.min() >= 0 and value.max() <= n else rows()
    return from_numbers(entries, n, options, line, keys=keys, elements=names, name=name)


def _identity_row(rows: Iterator[Row], line: int | None) -> Sequence[Any]:
    first, *others = (list(row.cells) for row in rows)
    if first[1:] != [row[0] for row in others if row]:
        raise InputError("the first row and the first column differ, so they are not the identity's", line=line)
    return first


def _different(rows: Iterator[Row]) -> set[Any]:
    cells: set[Any] = set()
    for row in rows:
        with suppress(TypeError):  # An entry that is a list is refused when its row is read.
            cells.update(row.cells)
    return cells


def _refuse_two_readings(elements: Sequence[Any], options: Options, line: int | None) -> None:
    """Where the elements are numbers like the entries, only their own order reads the same both ways."""
    n = len(elements)
    in_order = [*elements] in ([*range(n)], [*range(1, n + 1)])
    if options.base is None and not in_order and not isinstance(elements[0], str):
        raise InputError(
            "the entries may be elements or their positions; put elements in quotes, "
            f"or say {either_base()} for positions",
            line=line,
        )


def _is_bordered(rows: Iterator[Row]) -> bool:
    """Are the first row and column headers? Then their corner is neither a product nor a mark for one."""
    header, *body = (list(row.cells) for row in rows)
    labels = [row[0] for row in body if row]
    outside = header[0] == "" or str(header[0]).lower() not in MARKS
    return header[1:] == labels and outside and not any(header[0] in row for row in body if header[0])


def _as_positions(row: Row, coder: Coder, options: Options, rows: Iterator[Row]) -> Row:
    """A key row that gives names beside a product that gives positions, in the product's terms."""
    if not any(isinstance(cell, str) and cell in coder.positions and cell != "?" for cell in row.cells):
        return row
    base = options.base
    if base is None:
        base = 0 if any(0 in other.cells for other in rows) else 1
    positions = {name: x + base for name, x in coder.positions.items()}
    return Row([positions.get(cell, cell) if isinstance(cell, str) else cell for cell in row.cells], row.line)


def _tells(cell: Any, coder: Coder) -> bool:
    """Does the cell show whether the table holds names or numbers? A mark does not."""
    if isinstance(cell, str):
        return cell.lower() not in MARKS and cell not in coder.options.marks
    return isinstance(cell, int | float | np.number) and cell == cell


def _names(elements: Sequence[Any], n: int, line: int | None) -> list[str]:
    if len(elements) != n:
        raise InputError(
            f"there are {counted(len(elements), 'element')} and {counted(n, 'row')}; give each one row", line=line
        )
    if not all(isinstance(name, str | int | float | np.number) for name in elements):
        raise InputError("each element's name must be a string or a number", line=line)
    return [text_of(name) for name in elements]
