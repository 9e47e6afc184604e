"""From tables to text."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import islice
from types import ModuleType
from typing import NamedTuple

from brandt.errors import InputError
from brandt.formats.files import PathLike, atomic
from brandt.table import Table


class _Format(NamedTuple):
    """How the tables of one file are joined. The module of the same name writes each."""

    suffix: str
    between: str = "\n"
    start: str = ""
    end: str = ""


_FORMATS = {
    "grid": _Format(".txt"),
    "bgroid": _Format(".bgroid"),
    "json": _Format(".json", between=""),
    "csv": _Format(".csv"),
    "markdown": _Format(".md"),
    "latex": _Format(".tex"),
    "gap": _Format(".g", between="", start="tables := [\n", end="];\n"),
    "smt2": _Format(".smt2", between="(reset)\n"),
}

WRITERS = tuple(_FORMATS)
SUFFIXES = {name: format.suffix for name, format in _FORMATS.items()}

_OTHER_SUFFIXES = {".jsonl": "json", ".ndjson": "json", ".markdown": "markdown", ".gap": "gap"}


def format_for(path: PathLike) -> str:
    """The format that a file's suffix stands for; grid if there is none."""
    known = {suffix: name for name, suffix in SUFFIXES.items()} | _OTHER_SUFFIXES
    return known.get(os.path.splitext(path)[1].lower(), "grid")


def _module(format: str) -> ModuleType:
    if format not in _FORMATS:
        raise InputError(f"cannot write the format `{format}`; --to takes {', '.join(WRITERS)}")
    return import_module(f"{__package__}.{format}")


def dump_all(tables: Iterable[Table], format: str = "grid") -> Iterator[str]:
    """The pieces of one file that holds the tables. A small table is one piece."""
    writer = _module(format).write
    _, between, start, end = _FORMATS[format]
    before = start
    written = False
    for table in tables:
        parts = writer(table)
        while piece := "".join(islice(parts, 100)):
            yield before + piece
            before = ""
        before, written = between, True
    if end:
        yield end if written else start + end


def dumps(table: Table, format: str = "grid") -> str:
    """The table as the text of a file."""
    return "".join(dump_all([table], format))


def losses(table: Table, format: str) -> list[str]:
    """What the format cannot hold of this table, in sentences. Empty if it reads back the same."""
    module = _module(format)
    return list(module.losses(table)) if hasattr(module, "losses") else []


def write(tables: Table | Iterable[Table], path: PathLike, format: str | None = None) -> None:
    """Write a file, whole or not at all. Without `format`, the suffix decides."""
    with atomic(path) as file:
        file.writelines(
            dump_all([tables] if isinstance(tables, Table) else tables, format or format_for(path))
        )
