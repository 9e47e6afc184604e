"""Where answers go: to people, to JSON, or as tables alone to a pipe or a file."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Any, TextIO

from brandt import InputError, Table
from brandt.formats.files import atomic, is_device
from brandt.formats.writers import json_batch
from brandt.formats.writing import GROUPOID, Question, format_for, losses, without_rows, writer_for
from brandt.table.batch import Batch
from brandt_cli import console
from brandt_cli.console import Line
from brandt_cli.options import Writing
from brandt_cli.session import current
from brandt_cli.status import NO, YES

_MOST_WARNINGS = 100


class _Unwritten(Exception):
    """There was no table to write, so the file stays as it was."""


@dataclass
class Output:
    as_json: bool
    format: str | None = None
    """If tables are wanted without the report."""
    bare: bool = False
    file: TextIO | None = None
    question: Question = GROUPOID
    """Of which an SMT-LIB script asks."""
    written: int = 0
    _warned: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.writer = writer_for(self.format or "grid", self.file, self.question)
        self.write = self.file.write if self.file else console.data

    def as_wanted(self, table: Table) -> Table:
        return without_rows(table) if self.bare else table

    def table(self, table: Table) -> None:
        """Write a table, if they are wanted without the report."""
        if self.format:
            table = self.as_wanted(table)
            for loss in losses(table, self.format):
                if loss not in self._warned and len(self._warned) < _MOST_WARNINGS:
                    self._warned.add(loss)
                    console.note(loss)
            for piece in self.writer.pieces(table):
                self.write(piece)
            self.written += 1

    def json_batch(self, batch: Batch) -> None:
        if self.format == "json":
            for piece in json_batch.write(batch, rows=not self.bare):
                self.write(piece)
            self.written += len(batch)

    def end(self) -> None:
        if self.written:
            self.write(self.writer.end())

    def report(self, report: dict[str, Any], lines: Iterable[Line]) -> None:
        if self.as_json:
            console.data(json.dumps(with_reading_notes(report)) + "\n")
        else:
            console.say(lines, sys.stderr if self.format else sys.stdout)


def with_reading_notes(report: dict[str, Any]) -> dict[str, Any]:
    """The command reads the file, so the library's answer lacks the notes on that."""
    return report | {"notes": [*current.get().notes, *report["notes"]]} if "notes" in report else report


@contextmanager
def output(
    as_json: bool, writing: Writing, checkpoint: str | None = None, question: Question = GROUPOID
) -> Iterator[Output]:
    """The file is opened before the work, so that a bad path shows at once, and is replaced only by a whole answer."""
    format, path = writing.to, writing.out
    if path == "-":
        path, format = None, format or "grid"
    if as_json and format and not path:
        raise InputError("--json and --to both want standard output; add -o FILE for the tables")
    if not path:
        sink = Output(as_json, format, writing.bare, None, question)
        yield sink
        sink.end()
        return
    refuse_overwriting("-o", path, {"the checkpoint": checkpoint})
    format, partial = format or format_for(path), None
    try:
        with atomic(path, instead=lambda: partial) as file:
            sink = Output(as_json, format, writing.bare, file, question)
            yield sink
            if not sink.written:
                raise _Unwritten
            sink.end()
            if current.get().status not in (YES, NO) and not is_device(path):
                partial = _beside(path)
    except _Unwritten:
        console.note(f"there is no table to write, so {path} was not written")
    if partial:
        state = "is left as it was" if os.path.exists(path) else "was not written"
        console.note(f"the run did not finish, so {path} {state}; what was found is in {partial}")


def refuse_overwriting(flag: str, path: str | None, others: dict[str, str | None]) -> None:
    """`others` are the command's other files, by what they are."""
    for what, other in others.items():
        if path and other and _same_file(path, other):
            raise InputError(f"{flag} would overwrite {what}; give each a file of its own", path)


def _same_file(one: str, other: str) -> bool:
    if os.path.exists(one) and os.path.exists(other):
        return os.path.samefile(one, other)
    return os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))


def _beside(path: str) -> str:
    """For list.json, list.partial.json; if that is taken, list.partial-2.json, and so on."""
    stem, suffix = os.path.splitext(os.path.realpath(path) if os.path.islink(path) else path)
    marks = chain(["partial"], (f"partial-{k}" for k in count(2)))
    return next(name for mark in marks if not os.path.lexists(name := f"{stem}.{mark}{suffix}"))
