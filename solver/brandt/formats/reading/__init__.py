"""From a file, a text or a Python value to tables. `stages` takes a file through these, one way:

1. `text`: bytes become text.
2. `containers`: the tables of a page, notebook, workbook or LaTeX source become grids.
3. `readers`: each in turn finds grids in the lines that are still unexplained.
4. `layout`: a drawn grid is taken apart into one grid for each table.
5. `tables`: a grid becomes a table, or is refused.
6. `choice`: the file's tables are told from what only looks like one.

`grid` has the type that passes between them, and `catalogue` lists the containers and the readers.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from brandt.errors import InputError, note, option
from brandt.formats.files import PathLike, contents
from brandt.formats.reading.catalogue import NAMES
from brandt.formats.reading.options import options_from
from brandt.table import Table, restricted, tables_in
from brandt.table.spelling import counted, name_of, shown, some
from brandt.tasks.clock import tick


class Answer(Protocol):
    """What a question returns."""

    def to_json(self) -> dict[str, Any]: ...


class Frame(Protocol):
    """A DataFrame of pandas, which is no dependency."""

    @property
    def columns(self) -> Any: ...


TableLike: TypeAlias = (
    Table | PathLike | Sequence[Table] | Sequence[Sequence[Any]] | NDArray[Any] | Mapping[str, Any] | Frame | Answer
)
"""A table, a file that holds one, an expression, rows, a record, a DataFrame, or an answer that holds one table."""

READERS = NAMES


def parse(
    data: bytes | str,
    *,
    origin: str | None = None,
    format: str | None = None,
    base: int | None = None,
    undefined: Sequence[str] | None = None,
    encoding: str | None = None,
    unknown: Sequence[str] | None = None,
    no_header: bool = False,
    zero: str | None = None,
) -> list[Table]:
    """The tables in the contents of a file, at least one. `origin` names the file in errors.

    `format` is one of READERS, and is recognised if left out. `base` says whether a list without headers
    counts from 0 or 1. `undefined` and `unknown` add marks for such products. With `no_header` a square has no
    border: its first row and column are the identity's. The element `zero` is dropped, and read as undefined.
    """
    from brandt.formats.reading.stages import found_in

    options = options_from(base, undefined, unknown, no_header)
    if format is not None and format not in READERS:
        raise InputError(
            f"cannot read the format {shown(format)}; {option('`format`', '--from')} takes {', '.join(READERS)}"
        )
    with _errors_from(origin):
        tick()
        tables, notes = found_in(data, format, encoding, options)
        if zero is not None:
            tables = [without_zero(table, zero, notes.append) for table in tables]
    for text in dict.fromkeys(notes):
        note(f"{origin}{', ' if text.startswith('line ') else ': '}{text}" if origin else text)
    return tables


def without_zero(table: Table, zero_name: str, say: Callable[[str], None] = note) -> Table:
    """The table without this element, which is undefined wherever it stood."""
    name = name_of(str(zero_name))
    if name not in table.elements:
        marked = f"; for a mark say {option('`undefined`', '--undefined')}" if name in table.strays else ""
        raise InputError(f"the zero {shown(name)} is none of the elements {some(table.elements)}{marked}")
    if table.n == 1:
        raise InputError(f"the zero {shown(name)} is the only element, so no table is left")
    zero = table.elements.index(name)
    products = np.concatenate([table.product[zero], table.product[:, zero]])
    if ((products >= 0) & (products != zero)).any():
        say(f"{shown(name)} is dropped, although it is no zero: some of its products are other elements")
    return restricted(table, [x for x in range(table.n) if x != zero])


@contextmanager
def _errors_from(origin: str | None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, error.origin or origin, error.line) from None


def read_all(
    path: PathLike,
    *,
    format: str | None = None,
    base: int | None = None,
    undefined: Sequence[str] | None = None,
    encoding: str | None = None,
    unknown: Sequence[str] | None = None,
    no_header: bool = False,
    zero: str | None = None,
) -> list[Table]:
    """The tables in a file, at least one. The options are those of `parse`."""
    return parse(
        contents(path),
        origin=os.fspath(path),
        format=format,
        base=base,
        undefined=undefined,
        encoding=encoding,
        unknown=unknown,
        no_header=no_header,
        zero=zero,
    )


def read(
    path: PathLike,
    *,
    format: str | None = None,
    base: int | None = None,
    undefined: Sequence[str] | None = None,
    encoding: str | None = None,
    unknown: Sequence[str] | None = None,
    no_header: bool = False,
    zero: str | None = None,
) -> Table:
    """The one table in a file. The options are those of `parse`."""
    tables = read_all(
        path,
        format=format,
        base=base,
        undefined=undefined,
        encoding=encoding,
        unknown=unknown,
        no_header=no_header,
        zero=zero,
    )
    if len(tables) > 1:
        raise InputError(f"it holds {len(tables):,} tables; use read_all to get them all", os.fspath(path))
    return tables[0]


def is_frame(data: object) -> bool:
    """Whoever has a DataFrame has imported pandas."""
    return isinstance(data, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def as_table(data: TableLike, *, base: int | None = None, elements: Sequence[str] | None = None) -> Table:
    """`brandt.as_table`, but for expressions: here a string is the name of a file."""
    if isinstance(data, Table):
        return data
    if (held := tables_in(data)) is not None:
        if len(held) != 1:
            raise InputError(f"this answer holds {counted(len(held), 'table')}; give one table")
        return held[0]
    if isinstance(data, list | tuple) and data and isinstance(data[0], Table):
        if len(data) > 1:
            raise InputError(f"this list holds {len(data):,} tables; give one of them")
        return data[0]
    if isinstance(data, str | os.PathLike):
        if elements is not None:
            raise InputError("a file or an expression names its own elements; `elements` goes with a list of rows")
        return read(data, base=base)
    from brandt.formats.reading.readers import categories, frames, records
    from brandt.formats.reading.tables import table_of

    options = options_from(base)._replace(note=note)
    if is_frame(data):
        if base is not None or elements is not None:
            raise InputError("a DataFrame is read by its labels; `base` and `elements` go with its `to_numpy()`")
        return table_of(frames.square(data), options)
    if isinstance(data, Mapping) and elements is None and categories.is_category(data) and not records.is_table(data):
        return table_of(categories.of_record(data), options)
    return table_of(records.of_python(data, elements), options)
