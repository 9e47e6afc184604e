"""Stage 6: of all the grids that were found, those that are the file's tables are chosen, or the file is refused."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from brandt.errors import InputError
from brandt.formats.reading.grid import Grid, Standing
from brandt.formats.reading.options import Options
from brandt.formats.reading.tables import table_of
from brandt.formats.reading.tables.entries import BaseError
from brandt.table import Table, numbered
from brandt.table.codes import BLANK, UNKNOWN
from brandt.tasks.clock import tick


class Note(NamedTuple):
    text: str
    line: int | None = None


class Reading:
    """What became of a grid: its table, or its fault."""

    def __init__(self, grid: Grid, turn: int, options: Options) -> None:
        self.claim = grid.claim
        self.turn = turn
        """In which turn of the readers it was found."""
        self.attempt(grid, options)

    def attempt(self, grid: Grid, options: Options) -> None:
        tick()
        self.table: Table | None = None
        self.fault: InputError | None = None
        self.notes: list[str] = []
        self.undecided: Grid | None = None
        """The grid, if it only lacks a base."""
        try:
            self.table = table_of(grid, options._replace(note=self.notes.append))
        except InputError as error:
            self.fault = InputError(error.cause, line=error.line or self.claim.first)
            self.undecided = grid if isinstance(error, BaseError) else None

    @property
    def lines(self) -> range:
        return range(self.claim.first, self.claim.last + 1)

    @property
    def line(self) -> int:
        """That of its fault, or its first."""
        return (self.fault and self.fault.line) or self.lines.start

    @property
    def standing(self) -> Standing:
        return self.claim.standing

    @property
    def is_flawless(self) -> bool:
        return self.table is not None and not self.table.strays

    @property
    def explains(self) -> bool:
        """Is there nothing left in its lines for other readers?"""
        return not self.claim.contested or (self.table is not None and self.standing >= Standing.BARE)


def chosen(readings: Sequence[Reading], options: Options) -> tuple[list[Table], list[Note]]:
    """The tables in the order of the text, and what to say about them. The readings come in the readers' order."""
    rivals = _unexplained(readings)
    notes = _settle_base(rivals, options)
    best = max(reading.standing for reading in rivals)
    taken: list[Reading] = []
    passed: list[Reading] = []
    main = next((each.table for each in rivals if each.standing == best and not each.claim.may_restate), None)
    for reading in rivals:
        is_beside = best == Standing.TABLE and reading.standing == Standing.BARE and reading.is_flawless
        if (reading.standing == best or is_beside) and not (reading.claim.may_restate and _restates(reading, main)):
            taken.append(reading)
        elif reading.claim.what and not _restates(reading, main):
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
        if reading.table is not None and reading.claim.contested:
            best |= dict.fromkeys(reading.lines, reading)

    def stands(reading: Reading) -> bool:
        other = best.get(reading.line)
        if other is None or other.turn == reading.turn:
            return True
        return (
            other.standing < min(reading.standing, Standing.BARE)
            if reading.fault
            else other.standing <= reading.standing
        )

    return [*filter(stands, readings)]


def _settle_base(readings: Sequence[Reading], options: Options) -> list[Note]:
    """A list that may count from 0 or from 1 counts as the other lists of its file do, if they agree."""
    undecided = [reading for reading in readings if reading.undecided]
    if not undecided:
        return []
    lists = (each.table for each in readings if each.standing == undecided[0].standing or not each.claim.contested)
    bases = {int(table.elements[0]) for table in lists if table is not None and _is_counted(table)}
    if len(bases) != 1:
        return []
    (base,) = bases
    for reading in undecided:
        assert reading.undecided
        reading.attempt(reading.undecided, options._replace(usual_base=base))
    return [Note(f"this table is taken to count from {base}, as the others in the file do", undecided[0].lines.start)]


def _is_counted(table: Table) -> bool:
    return table.elements in (numbered(table.n), ("0", *numbered(table.n - 1)))


def _passed_over(readings: Sequence[Reading]) -> Iterator[Note]:
    """No table is left out in silence."""
    if passed := sorted(readings, key=lambda reading: reading.lines.start):
        first, more = passed[0], f" (and {len(passed) - 1:,} more)" if len(passed) > 1 else ""
        why = f": {first.fault.cause}" if first.fault else "; to read it as a table, put it in a file of its own"
        yield Note(f"passed over {first.claim.what}{more}{why}", first.lines.start)


def _restates(reading: Reading, table: Table | None) -> bool:
    """Does it give only products that the table gives, and no inverse that the table leaves open?"""
    if (part := reading.table) is None or table is None:
        return False
    if part.inverse is not None and table.inverse is None and np.isin(table.product, (BLANK, UNKNOWN)).any():
        return False
    positions = {name: x for x, name in enumerate(table.elements)}
    if not all(name in positions for name in part.elements):
        return False
    order = np.array([positions[name] for name in part.elements])
    entries = np.where(part.product >= 0, order[part.product.clip(0)], part.product)
    return bool((np.isin(entries, (BLANK, UNKNOWN)) | (entries == table.product[np.ix_(order, order)])).all())
