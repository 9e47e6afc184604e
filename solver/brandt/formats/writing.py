"""From tables to files."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from itertools import islice
from types import ModuleType
from typing import NamedTuple, TextIO

from brandt.errors import InputError, option
from brandt.formats.files import PathLike
from brandt.table import Table


class _Format(NamedTuple):
    """How the tables of one file are joined. The module of the same name writes each, and the file's START and END."""

    suffix: str
    between: str = "\n"


class Question(NamedTuple):
    """What an SMT-LIB script asks of a table. A counterexample is to break the `axiom` or the `broken_law`."""

    level: str = "groupoid"
    laws: str | Sequence[str] = ()
    axiom: str | None = None
    broken_law: str | None = None


GROUPOID = Question()

_FORMATS = {
    "grid": _Format(".txt"),
    "bgroid": _Format(".bgroid"),
    "json": _Format(".json", between=""),
    "csv": _Format(".csv"),
    "markdown": _Format(".md"),
    "latex": _Format(".tex"),
    "gap": _Format(".g", between=""),
    "html": _Format(".html", between=""),
    "xlsx": _Format(".xlsx"),
    "smt2": _Format(".smt2", between="(reset)\n"),
}

WRITERS = tuple(_FORMATS)
SUFFIXES = {name: format.suffix for name, format in _FORMATS.items()}

_OTHER_SUFFIXES = {".jsonl": "json", ".ndjson": "json", ".markdown": "markdown", ".gap": "gap", ".htm": "html"}


def format_for(path: PathLike) -> str:
    """The format that a file's suffix stands for. That of a foreign format is refused; any other gets a grid."""
    known = {suffix: name for name, suffix in SUFFIXES.items()} | _OTHER_SUFFIXES
    suffix = os.path.splitext(path)[1].lower()
    if suffix in known:
        return known[suffix]
    from brandt.formats.foreign import instead_of

    if advice := instead_of(suffix[1:], os.fspath(path)):
        plain = option('format="grid"', "--to grid")
        raise InputError(f"a table is not written as {suffix}; {advice}. For plain text say {plain}", os.fspath(path))
    return "grid"


def _module(format: str) -> ModuleType:
    if format not in _FORMATS:
        from brandt.formats.foreign import instead_of

        takes = f"{option('format', '--to')} takes {', '.join(WRITERS)}"
        advice = instead_of(format, f"table.{format}")
        raise InputError("; ".join(filter(None, [f"cannot write the format `{format}`", advice, takes])))
    return import_module(f"{__package__}.writers.{format}")


class Writer:
    """One text file, a table at a time."""

    def __init__(self, format: str, question: Question = GROUPOID) -> None:
        if format == "xlsx":
            raise InputError(f"a workbook is no text; give it a file, with {option('write', '-o FILE.xlsx')}")
        self._module, self._between, self._written = _module(format), _FORMATS[format].between, False
        self._asked = question if format == "smt2" else ()
        self._start, self._end = getattr(self._module, "START", ""), getattr(self._module, "END", "")

    def pieces(self, table: Table) -> Iterator[str]:
        """A small table is one piece."""
        before = self._between if self._written else self._start
        parts = self._module.write(table, *self._asked)
        while piece := "".join(islice(parts, 100)):
            yield before + piece
            before = ""
        self._written = True

    def end(self) -> str:
        return self._end if self._written else self._start + self._end


class Workbook:
    """Stands in for a `Writer`: it gives no text, and writes the file's bytes at the end."""

    def __init__(self, file: TextIO) -> None:
        self._module, self._file, self._tables, self._products = _module("xlsx"), file, list[Table](), 0

    def pieces(self, table: Table) -> Iterator[str]:
        self._products += table.n**2
        self._module.refuse_past_limit(self._products)
        self._tables.append(table)
        return iter(())

    def end(self) -> str:
        self._file.buffer.write(self._module.workbook(self._tables))
        return ""


def writer_for(format: str, file: TextIO | None = None, question: Question = GROUPOID) -> Writer | Workbook:
    """`file` is where the text will go, if that is a file."""
    return Workbook(file) if format == "xlsx" and file else Writer(format, question)


def dump_all(
    tables: Iterable[Table], format: str = "grid", file: TextIO | None = None, question: Question = GROUPOID
) -> Iterator[str]:
    """The pieces of one file that holds the tables."""
    writer = writer_for(format, file, question)
    for table in tables:
        yield from writer.pieces(table)
    if end := writer.end():
        yield end


def without_rows(table: Table) -> Table:
    """The table without its units, sources, targets and inverses."""
    return replace(table, units=None, source=None, target=None, inverse=None)


def file_bytes(table: Table, format: str) -> bytes:
    """What `write` would put in the file."""
    with io.TextIOWrapper(io.BytesIO(), "utf-8", "backslashreplace", newline="\n", write_through=True) as file:
        file.writelines(dump_all([table], format, file))
        return file.buffer.getvalue()


def losses(table: Table, format: str) -> list[str]:
    """What the format cannot hold of this table, in sentences. Empty if it reads back the same, or is never read."""
    module = _module(format)
    return list(module.losses(table)) if hasattr(module, "losses") else []
