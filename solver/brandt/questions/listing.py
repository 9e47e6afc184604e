"""What the questions that list things share: a limit, a count, and an honest end."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Generic, Self, TypeVar, overload

from brandt.errors import InputError, Stopped
from brandt.formats.writers.json import to_json
from brandt.questions.layout import json_of
from brandt.table import Table, display
from brandt.table.batch import Batch
from brandt.table.codes import Bools
from brandt.table.spelling import listed
from brandt.tasks.budget import budget, spent
from brandt.tasks.clock import tick
from brandt.version import __version__

T = TypeVar("T")

_PEEK_WORK = 25_000_000
"""After the limit, one more is looked for, with this much work or as much again as the search has taken."""


def under_laws(laws: Iterable[str]) -> str:
    """The words that add these laws to the name of a level."""
    quoted = [f"`{law}`" for law in laws]
    return f" under {listed(quoted)}" if quoted else ""


def uncertified(certificate: object, stopped: str | None) -> dict[str, Any]:
    """The fields of an answer whose search did not come to its certificate."""
    return {"uncertified": str(Stopped(stopped))} if certificate is not None and stopped else {}


@dataclass(frozen=True, repr=False, kw_only=True)
class Tally:
    """How many were found, and whether that is all. It is true if any was found."""

    count: int
    exhaustive: bool
    """Is `count` all there is? So none exists exactly if this is true and `count` is 0."""
    more: bool = False
    """Is it known that there are more?"""
    stopped: str | None = None
    """"timeout" or "cancelled", if the search was cut short."""
    engines: tuple[str, ...] = ()
    """Those that vouch for the answer. "z3" is among them only if z3 proved it from the axioms."""
    found_by: str | None = None
    """The engine that found the first table."""
    confirmed_by: tuple[str, ...] = ()
    """Those that accepted every table."""
    proved_by: tuple[str, ...] = ()
    """Those that each proved that there are no others. Empty unless it is `exhaustive`."""
    vouching: str = ""
    """The same in one line, for people."""
    notes: tuple[str, ...] = ()
    """On how the question was read."""
    caveat: str | None = None
    """The one of them that bears on the count, and stands beside it."""
    version: str = __version__

    def __bool__(self) -> bool:
        return self.count > 0

    def _amount(self, singular: str, plural: str) -> str:
        amount = f"{self.count} {singular if self.count == 1 else plural}"
        if self.exhaustive:
            return amount if self.count else f"no {singular}"
        if self.stopped and self.count:
            return f"{amount} so far; {Stopped(self.stopped)}, so there may be more"
        if self.stopped:
            return f"{Stopped(self.stopped)} before any {singular} was found; there may be some"
        return f"more than {amount}" if self.more else f"at least {amount}"

    @property
    def summary(self) -> str:
        """The answer in a few words."""
        raise NotImplementedError

    def to_json(self) -> dict[str, Any]:
        report = json_of(
            self, "count", "exhaustive", "engines", "found_by", "confirmed_by", "proved_by", "notes", "version"
        )
        return report | ({"stopped": self.stopped} if self.stopped else {})

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary}>"

    def __str__(self) -> str:
        return f"{self.summary}\n{self.caveat}" if self.caveat else self.summary


class Listed(Generic[T]):
    """An answer as a sequence of the things that it lists."""

    count: int

    @property
    def _items(self) -> tuple[T, ...]:
        raise NotImplementedError

    def __iter__(self) -> Iterator[T]:
        return iter(self._items)

    def __len__(self) -> int:
        if self.count and not self._items:
            raise TypeError(f"this answer lists nothing, and has only its `count`, which is {self.count}")
        return len(self._items)

    @overload
    def __getitem__(self, at: int) -> T: ...
    @overload
    def __getitem__(self, at: slice) -> tuple[T, ...]: ...
    def __getitem__(self, at: int | slice) -> T | tuple[T, ...]:
        return self._items[at]


@dataclass(frozen=True, repr=False, kw_only=True)
class Tables(Tally, Listed[Table]):
    """A search's answer, and the sequence of its tables."""

    tables: tuple[Table, ...]
    """Empty if they were only counted, or were handed to `each`."""
    certificate: str | None = None
    """The path of one that was written."""
    uncertified: str | None = None
    """Why none could be, if one was asked for."""

    @property
    def _items(self) -> tuple[Table, ...]:
        return self.tables

    def to_json(self) -> dict[str, Any]:
        certified = json_of(self, "certificate", "uncertified") if self.certificate or self.uncertified else {}
        return super().to_json() | certified | {"tables": [to_json(table) for table in self.tables]}

    def _marks(self, table: Table) -> Bools | None:
        return None

    def _repr_html_(self) -> str:
        shown = (display.html(table, self._marks(table), table.name) for table in self.tables[:20])
        return display.paragraph(f"{self}\n{self.vouching}".strip()) + "".join(shown)


@dataclass
class Collector(Generic[T]):
    """Used as a context, it turns a stop into a note. What was collected until then stands."""

    limit: int | None = None
    each: Callable[[T], object] | None = None
    watch: Callable[[Iterable[T]], object] = lambda items: None
    """It sees the items before they are taken."""
    items: list[T] = field(default_factory=list)
    count: int = 0
    exhaustive: bool = False
    more: bool = False
    stopped: str | None = None

    def __post_init__(self) -> None:
        if self.limit is not None and self.limit < 1:
            raise InputError(f"a limit is 1 or more, and not {self.limit}")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if isinstance(error, Stopped):
            self.stopped = error.reason
        return isinstance(error, Stopped)

    def gather(self, found: Iterable[T]) -> None:
        started, iterator = spent(), iter(found)
        for item in iterator:
            self.watch([item])
            self._take(item)
            if self.count == self.limit:
                self._peek(iterator, started)
                return
        self.exhaustive = True

    def gather_batches(self: Collector[Table], found: Iterable[Batch]) -> None:
        """As `gather`. If `each` has a method `add_batch`, that is offered each batch, and says if it took it."""
        started, batches = spent(), filter(len, found)
        for batch in batches:
            wanted = batch if self.limit is None else batch.first(self.limit - self.count)
            self.watch(wanted)
            if (add_batch := getattr(self.each, "add_batch", None)) and add_batch(wanted):
                self.count += len(wanted)
            else:
                for table in wanted:
                    self._take(table)
            if self.count == self.limit:
                self._peek(iter([batch]) if len(wanted) < len(batch) else batches, started)
                return
            tick()
        self.exhaustive = True

    def _take(self, item: T) -> None:
        if self.count:
            tick()
        self.count += 1
        (self.items.append if self.each is None else self.each)(item)

    def _peek(self, rest: Iterator[object], started: int) -> None:
        """At the limit: is there one more?"""
        with suppress(Stopped), budget(max(_PEEK_WORK, spent() - started)):
            self.more = next(rest, None) is not None
            self.exhaustive = not self.more

    def add_up(self, counts: Iterable[int]) -> None:
        for count in counts:
            self.count += count
            tick()
        self.exhaustive = True

    def tally(self) -> dict[str, Any]:
        """The fields of a `Tally`."""
        return {"count": self.count, "exhaustive": self.exhaustive, "more": self.more, "stopped": self.stopped}

    def by_numpy(self) -> dict[str, Any]:
        """More of them, for a look into a given table, which numpy takes alone."""
        return {"found_by": "numpy" if self.count else None, "proved_by": ("numpy",) if self.exhaustive else ()}
