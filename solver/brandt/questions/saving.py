"""Tables as text or in a file. An expression or a DataFrame does for a table, as in any question."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from brandt.errors import InputError
from brandt.formats.files import PathLike, atomic
from brandt.formats.reading import Frame, is_frame
from brandt.formats.writing import Question, dump_all, format_for, without_rows
from brandt.questions.given import meant
from brandt.table import Table, tables_in

One = Table | PathLike | Frame


def dumps(
    table: One | Iterable[One],
    format: str = "grid",
    *,
    bare: bool = False,
    level: str = "groupoid",
    laws: str | Sequence[str] = (),
) -> str:
    """One table, or several, as the text of a file. `bare` leaves out the units and the three rows.

    An SMT-LIB script asks if the table can be completed to the `level`, under the `laws`.
    """
    return "".join(dump_all(_each(table, level, bare), format, None, Question(level, laws)))


def write(
    tables: One | Iterable[One],
    path: PathLike,
    format: str | None = None,
    *,
    bare: bool = False,
    level: str = "groupoid",
    laws: str | Sequence[str] = (),
) -> None:
    """Write a file, whole or not at all. Without `format`, the suffix decides. The rest is as for `dumps`."""
    with atomic(path) as file:
        file.writelines(dump_all(_each(tables, level, bare), format or format_for(path), file, Question(level, laws)))


def _each(given: Any, level: str, bare: bool) -> Iterator[Table]:
    """Rows are no table here, since a list holds several."""
    held = tables_in(given)
    for one in held if held is not None else given if isinstance(given, Iterable) and not _is_one(given) else [given]:
        table = meant(one, level) if _is_one(one) else one
        if not isinstance(table, Table):
            raise InputError(f"only a `Table` can be written, not {type(table).__name__}; `as_table` makes one")
        yield without_rows(table) if bare else table


def _is_one(given: object) -> bool:
    return isinstance(given, str | os.PathLike) or is_frame(given)
