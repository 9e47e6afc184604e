"""Takes off what people draw round a table in cells of its own: a caption on the axis, a column of bars, a rule."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from brandt.formats.reading.grid.rows import CUT, Drawn, Frame, Separated
from brandt.formats.reading.layout.keys import key_word

_MOST_CAPTIONS = 3
"""Different texts beside a table that are taken for its captions. More are the labels of something else."""
_BARS = ("|", "||", "│", "‖")
_RULE = re.compile(rf"(?:[-+=—–_| ]*+{CUT})++[-+=—–_| ]*+")


def trimmed(rows: Iterable[Drawn]) -> Iterator[Drawn]:
    """The rows that are not empty, without their trimmings."""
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
