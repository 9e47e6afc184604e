"""An answer that comes with a list, which may be too long to hold."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar, cast

from brandt import Table
from brandt.formats.writers import json_batch
from brandt.formats.writers.json import to_json
from brandt.table.batch import Batch
from brandt_cli import console
from brandt_cli.console import Line
from brandt_cli.output import Output, with_reading_notes

T = TypeVar("T")

_FIRST = 20
"""Items that an answer sheet shows."""
_HELD = 100
"""So that the verdict can come first, a list waits for its end unless it grows longer than this."""


@dataclass
class Listing(Generic[T]):
    """One answer that comes with a list. It is the search's `each`."""

    sink: Output
    shown: Callable[[int, T], Iterable[Line]]
    key: str = "tables"
    as_json: Callable[[Any], object] = to_json
    held: list[T] = field(default_factory=list)
    printed: int = 0
    first: list[T] = field(default_factory=list)
    """The start of the list, for an answer sheet."""

    def add(self, item: T) -> None:
        if len(self.first) < _FIRST:
            self.first.append(item)
        if isinstance(item, Table):
            self.sink.table(item)
            item = cast(T, self.sink.as_wanted(item))
        if self.sink.as_json or not self.sink.format:
            self.held.append(item)
            if self.printed or len(self.held) > _HELD:
                self._flush()

    __call__ = add

    def add_batch(self, batch: Batch) -> bool:
        """Once a list is long, JSON is written a batch at a time. False if the tables are wanted one by one."""
        streams_json = self.sink.as_json and self.printed and self.as_json is to_json
        if len(self.first) < _FIRST or self.sink.format not in (None, "json"):
            return False
        if not streams_json and (self.sink.as_json or not self.sink.format):
            return False
        self.sink.json_batch(batch)
        if streams_json:
            for piece in json_batch.write(batch, rows=not self.sink.bare, before=", ", after=""):
                console.data(piece)
            self.printed += len(batch)
        return True

    def _flush(self) -> None:
        for item in self.held:
            self.printed += 1
            if self.sink.as_json:
                console.data((f'{{"{self.key}": [' if self.printed == 1 else ", ") + json.dumps(self.as_json(item)))
            else:
                console.say(self.shown(self.printed, item))
        self.held.clear()

    def finish(self, report: dict[str, Any], head: list[Line], foot: Iterable[Line] = ()) -> None:
        if not self.printed and self.sink.as_json:
            self.sink.report(report | {self.key: [*map(self.as_json, self.held)]}, ())
        elif self.sink.as_json:
            rest = {key: value for key, value in with_reading_notes(report).items() if key != self.key}
            console.data("], " + json.dumps(rest)[1:] + "\n")
        else:
            streamed = bool(self.printed)
            self.sink.report({}, [[], *head] if streamed else head)
            self._flush()
            self.sink.report({}, foot)
