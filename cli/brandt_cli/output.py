"""Where answers go: to people, to JSON, or as bare tables to a pipe or a file."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from brandt import InputError, Table
from brandt.formats import Writer, atomic, format_for, losses, to_json
from brandt_cli import console
from brandt_cli.console import Line

T = TypeVar("T")

_HELD = 100
"""So that the verdict can come first, a list waits for its end unless it grows longer than this."""


class _Unwritten(Exception):
    """There was no table to write, so the file stays as it was."""


@dataclass
class Output:
    as_json: bool
    format: str | None = None
    """If tables are wanted bare."""
    write: Callable[[str], object] = console.data
    written: int = 0
    _warned: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.writer = Writer(self.format or "grid")

    def table(self, table: Table) -> None:
        """Write a table, if they are wanted bare."""
        if self.format:
            for loss in losses(table, self.format):
                if loss not in self._warned and len(self._warned) < _HELD:
                    self._warned.add(loss)
                    console.note(loss)
            for piece in self.writer.pieces(table):
                self.write(piece)
            self.written += 1

    def report(self, report: dict[str, Any], lines: Iterable[Line]) -> None:
        if self.as_json:
            console.data(json.dumps(report) + "\n")
        else:
            console.say(lines, sys.stderr if self.format else sys.stdout)


@contextmanager
def output(as_json: bool, format: str | None = None, path: str | None = None) -> Iterator[Output]:
    """The file is opened before the work, so that a bad path shows at once, and is replaced only after it."""
    if path == "-":
        path, format = None, format or "grid"
    if as_json and format and not path:
        raise InputError("--json and --to both want standard output; add -o FILE for the tables")
    sink = Output(as_json, format or (format_for(path) if path else None))
    try:
        with ExitStack() as stack:
            if path:
                sink.write = stack.enter_context(atomic(path)).write
            yield sink
            if not sink.written:
                raise _Unwritten
            sink.write(sink.writer.end())
    except _Unwritten:
        if path:
            console.note(f"there is no table to write, so {path} was not written")


@dataclass
class Listing(Generic[T]):
    """One answer that comes with a list. `add` is the search's `each`."""

    sink: Output
    shown: Callable[[int, T], Iterable[Line]]
    key: str = "tables"
    as_json: Callable[[Any], object] = to_json
    held: list[T] = field(default_factory=list)
    count: int = 0

    def add(self, item: T) -> None:
        if isinstance(item, Table):
            self.sink.table(item)
        if self.sink.as_json or not self.sink.format:
            self.held.append(item)
            if self.count or len(self.held) > _HELD:
                self._flush()

    def _flush(self) -> None:
        for item in self.held:
            self.count += 1
            if self.sink.as_json:
                console.data((f'{{"{self.key}": [' if self.count == 1 else ", ") + json.dumps(self.as_json(item)))
            else:
                console.say(self.shown(self.count, item))
        self.held.clear()

    def finish(self, report: dict[str, Any], head: list[Line], foot: Iterable[Line] = ()) -> None:
        if not self.count and self.sink.as_json:
            self.sink.report(report | {self.key: [*map(self.as_json, self.held)]}, ())
        elif self.sink.as_json:
            console.data(
                "], " + json.dumps({key: value for key, value in report.items() if key != self.key})[1:] + "\n"
            )
        else:
            streamed = bool(self.count)
            self.sink.report({}, [[], *head] if streamed else head)
            self._flush()
            self.sink.report({}, foot)
