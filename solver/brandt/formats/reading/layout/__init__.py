"""Stage 4: a drawing is taken apart into one grid for each table: its header, its rows and its keys.

A header is a row whose names are the labels of the rows below it. What looks like a broken table is given too, with
its fault, so that no table is read in part or left out.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from brandt.formats.reading.grid import Drawing, Grid, Key, Standing
from brandt.formats.reading.grid.rows import BREAK, CUT, Drawn, Frame, Separated
from brandt.formats.reading.layout import diagnosis
from brandt.formats.reading.layout.keys import heads_key, key_word
from brandt.formats.reading.layout.likeness import claim_of, standing_of
from brandt.formats.reading.layout.shapes import table_at
from brandt.formats.reading.options import Options
from brandt.formats.reading.text.keywords import key_named
from brandt.tasks.clock import tick

_MOST_CAPTIONS = 3
"""Different texts beside a table that are taken for its captions. More are the labels of something else."""
_BARS = ("|", "||", "│", "‖")
_RULE = re.compile(rf"(?:[-+=—–_| ]*+{CUT})++[-+=—–_| ]*+")


def apart(grid: Grid, options: Options) -> Iterator[Grid]:
    """A grid of any other kind is one table already."""
    if not isinstance(grid, Drawing):
        yield grid
        return
    for block, standing in _blocks([*_trimmed(grid.rows)], options):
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


def _trimmed(rows: Iterable[Drawn]) -> Iterator[Drawn]:
    """The rows that are not empty, without what is drawn round a table in cells: a rule, bars, a caption."""
    for kind, run in groupby((row for row in rows if row.label), type):
        if kind is Separated:
            cut = [row for row in run if isinstance(row, Separated)]
            yield from _without_caption(_without_bars(_without_rules(cut))) if len(cut) > 2 else cut
        else:
            yield from run


def _without_column(rows: list[Separated], column: int, frame: Frame | None = None) -> list[Separated]:
    left: list[Separated] = []
    for row in rows:
        texts = row.texts()
        del texts[column : column + 1]
        left.append(Separated.of(texts, row.line, complete=row.complete, frame=frame or row.frame))
    return [row for row in left if row.label]


def _is_named(label: str, rows: list[Separated]) -> bool:
    """Does the label stand in a further cell of some row?"""
    cell = re.compile(rf"{CUT}\s*+{re.escape(label)}\s*+(?:{CUT}|$)")
    return any(cell.search(row.packed) for row in rows)


def _without_rules(rows: list[Separated]) -> list[Separated]:
    """A row of dashes under the header is a rule, unless a dash is an element."""
    is_rule = _RULE.fullmatch(rows[1].packed) and not _is_named(rows[1].label, rows[:1])
    return [rows[0], *rows[2:]] if is_rule and rows[1].label != rows[0].label else rows


def _without_bars(rows: list[Separated]) -> list[Separated]:
    column = rows[-1].indent + 1
    if all("".join(row.texts()[column : column + 1]).strip() in _BARS for row in reversed(rows)):
        return _without_column(rows, column, Frame.RULED)
    return rows


def _without_caption(rows: list[Separated]) -> list[Separated]:
    """A first column holds captions if it leaves rows out, names no element, and has the labels next to it."""
    margin = min(row.indent for row in rows)
    outer = [row for row in rows if row.indent == margin]
    captions = {row.label for row in outer}
    inner = next((row for row in reversed(rows) if row.indent == margin + 1), None)
    if inner is None or len(captions) > _MOST_CAPTIONS or any(map(key_word, outer)):
        return rows
    if any(_is_named(caption, rows) for caption in captions) or not _is_named(inner.label, rows[:4]):
        return rows
    return _without_column(rows, margin)
