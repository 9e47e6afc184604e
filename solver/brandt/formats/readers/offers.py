"""What a reader offers, and the one place that chooses among the offers or refuses the file."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from brandt.errors import InputError
from brandt.formats.readers.cells import BaseError, Options
from brandt.formats.readers.lines import NumberedLines
from brandt.table import Table, numbered
from brandt.table.codes import BLANK, UNKNOWN
from brandt.tasks.clock import tick


class Standing(IntEnum):
    """How sure a reader is that these lines are meant as a multiplication table."""

    FAINT = 0
    """They are something like one. This counts only if nothing better is found."""
    ASIDE = 1
    """A matrix, a list in a sentence, a few equations: beside a table, they are part of the prose."""
    BARE = 2
    """A square without a border. Beside a table, it is another if it reads without a flaw."""
    TABLE = 3
    """Their form says so. A fault in them refuses the file."""


class Offer(NamedTuple):
    first: int
    last: int
    """The span of lines that it explains."""
    standing: Standing
    read: Callable[[Options], Table]
    what: str = ""
    """What to call it if it is passed over. Without a name it goes in silence."""
    contested: bool = True
    """May another reader make better sense of these lines?"""
    may_restate: bool = False
    """Is it of a kind in which prose repeats parts of a table?"""


TextReader = Callable[[str, Options], Iterable[Offer]]
LineReader = Callable[[NumberedLines, Options], Iterable[Offer]]


def refusal(cause: str, line: int | None) -> Callable[[Options], Table]:
    """The reading of a table that is known to be faulty."""

    def read(options: Options) -> Table:
        raise InputError(cause, line=line)

    return read


class Note(NamedTuple):
    text: str
    line: int | None = None


@dataclass(slots=True)
class Reading:
    """An offer that was taken up: its table or its fault. Lines are those of the whole document."""

    offer: Offer
    reader: int
    lines_above: int
    """The reader saw only the text below these."""
    table: Table | None = None
    fault: InputError | None = None
    notes: Sequence[str] = ()

    def attempt(self, options: Options) -> Reading:
        tick()
        notes: list[str] = []
        try:
            self.table, self.fault, self.notes = self.offer.read(options._replace(note=notes.append)), None, notes
        except InputError as error:
            self.fault = type(error)(error.cause, line=(error.line or self.offer.first) + self.lines_above)
        return self

    @property
    def lines(self) -> range:
        return range(self.offer.first + self.lines_above, self.offer.last + self.lines_above + 1)

    @property
    def line(self) -> int:
        """That of its fault, or its first."""
        return (self.fault and self.fault.line) or self.lines.start

    @property
    def standing(self) -> Standing:
        return self.offer.standing

    @property
    def is_flawless(self) -> bool:
        return self.table is not None and not self.table.strays

    @property
    def explains(self) -> bool:
        """Is there nothing left in its lines for other readers?"""
        return not self.offer.contested or (self.table is not None and self.standing >= Standing.BARE)


def chosen(readings: Sequence[Reading], options: Options) -> tuple[list[Table], list[Note]]:
    """The tables in the order of the text, and what to say about them. The readings come in the readers' order."""
    rivals = _unexplained(readings)
    notes = _settle_base(rivals, options)
    best = max(reading.standing for reading in rivals)
    taken: list[Reading] = []
    passed: list[Reading] = []
    main = next((each.table for each in rivals if each.standing == best and not each.offer.may_restate), None)
    for reading in rivals:
        is_beside = best == Standing.TABLE and reading.standing == Standing.BARE and reading.is_flawless
        if (reading.standing == best or is_beside) and not (reading.offer.may_restate and _restates(reading, main)):
            taken.append(reading)
        elif reading.offer.what and not _restates(reading, main):
            passed.append(reading)
    if best == Standing.ASIDE and any(reading.is_flawless for reading in taken):
        passed += (reading for reading in taken if reading.fault)
        taken = [reading for reading in taken if not reading.fault]
    elif best == Standing.FAINT:
        taken, passed = taken[:1], []
    for fault in filter(None, (reading.fault for reading in taken)):
        raise InputError(f"no table was found: {fault.cause}", line=fault.line) if best == Standing.FAINT else fault
    taken.sort(key=lambda reading: reading.lines.start)
    tables = [reading.table for reading in taken if reading.table is not None]
    notes += map(Note, dict.fromkeys(text for reading in taken for text in reading.notes))
    return tables, [*notes, *_passed_over(passed)]


def _unexplained(readings: Sequence[Reading]) -> list[Reading]:
    """The readings but for those that a better one explains: a table must hold the very line that had the fault."""
    best: dict[int, Reading] = {}
    for reading in sorted(readings, key=lambda reading: reading.standing):
        if reading.table is not None and reading.offer.contested:
            best |= dict.fromkeys(reading.lines, reading)

    def stands(reading: Reading) -> bool:
        other = best.get(reading.line)
        if other is None or other.reader == reading.reader:
            return True
        return (
            other.standing < min(reading.standing, Standing.BARE)
            if reading.fault
            else other.standing <= reading.standing
        )

    return [*filter(stands, readings)]


def _settle_base(readings: Sequence[Reading], options: Options) -> list[Note]:
    """A list that may count from 0 or from 1 counts as the other lists of its file do, if they agree."""
    undecided = [reading for reading in readings if isinstance(reading.fault, BaseError)]
    if not undecided:
        return []
    lists = (each.table for each in readings if each.standing == undecided[0].standing or not each.offer.contested)
    bases = {int(table.elements[0]) for table in lists if table is not None and _is_counted(table)}
    if len(bases) != 1:
        return []
    (base,) = bases
    for reading in undecided:
        reading.attempt(options._replace(usual_base=base))
    return [Note(f"this table is taken to count from {base}, as the others in the file do", undecided[0].lines.start)]


def _is_counted(table: Table) -> bool:
    return table.elements in (numbered(table.n), ("0", *numbered(table.n - 1)))


def _passed_over(readings: Sequence[Reading]) -> Iterator[Note]:
    """No table is left out in silence."""
    if passed := sorted(readings, key=lambda reading: reading.lines.start):
        first, more = passed[0], f" (and {len(passed) - 1:,} more)" if len(passed) > 1 else ""
        why = f": {first.fault.cause}" if first.fault else "; to read it as a table, put it in a file of its own"
        yield Note(f"passed over {first.offer.what}{more}{why}", first.lines.start)


def _restates(reading: Reading, table: Table | None) -> bool:
    """Does it give only products that the table gives?"""
    if (part := reading.table) is None or table is None:
        return False
    positions = {name: x for x, name in enumerate(table.elements)}
    if not all(name in positions for name in part.elements):
        return False
    order = np.array([positions[name] for name in part.elements])
    entries = np.where(part.product >= 0, order[part.product.clip(0)], part.product)
    return bool((np.isin(entries, (BLANK, UNKNOWN)) | (entries == table.product[np.ix_(order, order)])).all())
