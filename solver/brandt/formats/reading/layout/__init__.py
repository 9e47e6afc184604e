"""Stage 4: a drawing is taken apart into one grid for each table: its header, its rows and its keys.

A header is a row whose names are the labels of the rows below it. What looks like a broken table is given too, with
its fault, so that no table is read in part or left out.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from brandt.formats.reading.grid import Drawing, Grid, Key, Standing
from brandt.formats.reading.grid.rows import BREAK, Drawn
from brandt.formats.reading.layout import diagnosis
from brandt.formats.reading.layout.keys import heads_key, key_word
from brandt.formats.reading.layout.likeness import claim_of, standing_of
from brandt.formats.reading.layout.shapes import table_at
from brandt.formats.reading.layout.trimmings import trimmed
from brandt.formats.reading.options import Options
from brandt.formats.reading.text.keywords import key_named
from brandt.tasks.clock import tick


def apart(grid: Grid, options: Options) -> Iterator[Grid]:
    """A grid of any other kind is one table already."""
    if not isinstance(grid, Drawing):
        yield grid
        return
    for block, standing in _blocks([*trimmed(grid.rows)], options):
        block.claim = claim_of(block, standing)
        yield block


def _blocks(rows: Sequence[Drawn], options: Options) -> list[tuple[Drawing, Standing]]:
    """Keys wait for the next table; those that are left at the end go to the last."""
    found: list[tuple[Drawing, Standing]] = []
    last: Drawing | None = None
    keys: list[Key] = []
    key_header: Drawn | None = None
    unused: Drawn | None = None  # The row just above, if it is part of nothing.
    has_faint_fault = False
    at = 0
    while at < len(rows):
        tick()
        row = rows[at]
        taken = 0
        if row.label == BREAK:
            pass
        elif word := key_word(row):
            if unused:
                key_header = unused if heads_key(unused, row) else None
            is_under = last and not unused and not keys and _continues(last, rows[at - 1], row)
            (last.keys if last and is_under else keys).append(Key(word, row, key_header))
            taken = 1
        elif block := table_at(rows, at, options):
            taken = len(block.rows) + (1 if block.header else 0)
            block.fault = diagnosis.fault_around(block, rows, unused, at + taken)
            standing = standing_of(block, options)
            found.append((block, standing))
            if standing > Standing.FAINT or not last:
                block.keys = keys
                last, keys, key_header = block, [], None
        elif block := diagnosis.broken(rows, at):
            taken = len(block.rows) + 1
            found.append((block, Standing.TABLE))
            last, keys, key_header = block, [], None
        elif not has_faint_fault and (block := diagnosis.table_like(rows, at)):
            found.append((block, Standing.FAINT))
            has_faint_fault = True
        unused = None if taken else row
        at += taken or 1
    if last:
        last.keys += keys
    elif not found and (block := _of_keys_alone(rows, keys, key_header)):
        found.append((block, Standing.ASIDE if key_header and key_header.is_drawn else Standing.FAINT))
    return found


def _of_keys_alone(rows: Sequence[Drawn], keys: list[Key], header: Drawn | None) -> Drawing | None:
    """Without a product, keys are those of a table that is still to be completed."""
    if header is None and not any(diagnosis.is_statement(row.filled()[1:]) or "[" in row.label for row in rows):
        header = next((key.row for key in keys if key_named(key.word) == "elements"), None)
    return Drawing(header=header, rows=[], keys=keys) if header else None


def _continues(block: Drawing, above: Drawn, key: Drawn) -> bool:
    """Is this key drawn as one more row of the table, with at most a rule between them?"""
    barred = key.barred and not key.label.endswith((":", "="))
    return barred and block.header is not None and key.line <= above.line + 2
