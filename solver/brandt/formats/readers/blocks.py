"""The lines of one table, and how they are read."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from brandt.errors import InputError
from brandt.formats.readers.cells import Coder, Options, Row, among, check_size, either_base, from_numbers, key_named
from brandt.formats.readers.columns import under_header
from brandt.formats.readers.corners import is_like_a_name, is_unbordered, no_header_flag, two_readings, unbordered_note
from brandt.formats.readers.document import CUT
from brandt.formats.readers.keys import KeyLine, key_rows
from brandt.formats.readers.lines import Line, Separated, Spaced, filled
from brandt.table import Table, numbered
from brandt.table.codes import UNKNOWN, Ints
from brandt.table.spelling import ELLIPSES, MARKS, is_quoted, name_of, shown
from brandt.tasks.clock import tick

_NUMBER = re.compile(r"-?\d++(?:\.0*+|(?:\.\d++)?[eE]\+\d++)?|\?")


@dataclass
class Block:
    """A square of numbers has no header, and a table of key rows has no rows."""

    header: Line | None
    names: list[str]
    rows: Sequence[Line]
    keys: list[KeyLine] = field(default_factory=list)
    fault: InputError | None = None

    def read(self, options: Options) -> Table:
        if self.fault:
            raise self.fault
        if self.header is None:
            return _numbers(self, options)
        return _named(self.header, self, options)


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def labels_from(lines: Sequence[Line], at: int, names: Sequence[str]) -> list[str]:
    """The labels from here on, for as long as each is a new one of the names."""
    left, labels = set(names), []
    for line in map(lines.__getitem__, range(at, len(lines))):
        label = name_of(line.label)
        if label not in left:
            label = among(label.removesuffix(":"), left)
        if label not in left and isinstance(line, Spaced) and line.barred and " " in label:
            label = label.rpartition(" ")[2]  # The caption of the axis stands before it.
        if label not in left:
            break
        left.remove(label)
        labels.append(label)
    return labels


def refuse_ellipsis(names: Sequence[str], header: Line) -> None:
    for cell in filled(header)[-len(names) :]:
        if cell in ELLIPSES:
            raise InputError(f"{shown(cell)} stands for columns left out; give them all", line=header.number)


def _named(header: Line, block: Block, options: Options) -> Table:
    names, n = block.names, len(block.names)
    check_size(n, header.number)
    refuse_ellipsis(names, header)
    rows = _without_full_stop(block.rows, [*names, name_of(header.label)])
    corner = name_of(header.label)
    if rows and (options.no_header or (corner not in options.marks and _has_no_border(header, names, rows))):
        return _unbordered(header, replace(block, rows=rows), options)
    coder = _coder(header, names, options)
    if re.fullmatch(r"y ?[\\╲] ?x|b ?[\\╲] ?a", corner):
        options.note(f"despite the corner {shown(corner)}, the row is the left factor; `opposite` gives the transpose")
    if rows:
        _refuse_unlabelled(header, n, rows)
        product = _product(header, names, rows, coder)
    else:
        product = np.full((n, n), UNKNOWN, np.int16)
    if corner in coder.strays and corner.isalnum() and not header.barred:
        raise InputError(
            f"the corner {shown(corner)} is also a product, so the header seems to be missing; "
            "add a header line and row labels, with `*` in the corner",
            line=header.number,
        )
    return coder.table(product, key_rows(block.keys, names, options))


def _coder(header: Line, names: Sequence[str], options: Options) -> Coder:
    coder = Coder(names, options, header.number)
    # Quotes in the header set a name apart from the mark that looks like it.
    coder.quoted = {name_of(cell) for cell in filled(header)[-len(names) :] if is_quoted(cell)}
    return coder


def _product(header: Line, names: Sequence[str], rows: Sequence[Line], coder: Coder) -> Ints:
    """The entries under the header, with the rows in its order."""
    n = len(names)
    product = coder.square(under_header(header, n, rows, lone_labels=coder.options.no_header), n)
    order = np.argsort([coder.positions[label] for label in labels_from(rows, 0, names)])
    return product if (order == np.arange(n)).all() else product[order]


def _without_full_stop(rows: Sequence[Line], names: list[str]) -> Sequence[Line]:
    """The rows, without the mark after the last cell where the table ends a sentence."""
    if not rows or "." in names:
        return rows
    last, cells = rows[-1], filled(rows[-1])
    stop = cells[-1][-1]
    if len(cells) == 1 or stop not in ".,;" or name_of(cells[-1]) in names:
        return rows
    if cells[-1] == stop:
        ends = len(last.cells()) >= len(names) and len(cells) > len(filled(rows[0]))
    else:
        ends = name_of(cells[-1][:-1]) in (*names, "?", "-")
    if not ends:
        return rows
    if isinstance(last, Spaced):
        return [*rows[:-1], replace(last, text=last.text.rstrip()[:-1])]
    return [*rows[:-1], replace(last, packed=last.packed.rstrip(CUT + " ")[:-1])]


def may_lack_border(header: Line, names: Sequence[str], rows: Sequence[Line]) -> bool:
    """Could the corner be the identity, and the header and the labels its row and its column?"""
    corner = name_of(header.label)
    if len(filled(header)) != len(names) + 1 or corner in names or len(names) != len(rows):
        return False
    return (any(map(str.isalnum, corner)) or corner == "()") and labels_from(rows, 0, names) == [*names]


def _has_no_border(header: Line, names: list[str], rows: Sequence[Line]) -> bool:
    """Is this a whole square that only makes sense without a border? If both readings do, it is refused."""
    if not may_lack_border(header, names, rows):
        return False
    corner, entries = name_of(header.label), set[str]()
    for row in rows:
        tick()
        cells = filled(row)[1:]
        entries.update(cells, [""] if len(cells) < len(names) else ())
    entries = {*map(name_of, entries)}
    is_name = is_like_a_name(corner, names, entries, [*map(name_of, filled(rows[0])[1:])])
    # Some people rule off the identity's row and column. It takes more to doubt a border that is drawn.
    if header.barred and not (is_name and corner in entries):
        return False
    if corner in entries and is_unbordered([[*map(name_of, filled(line))] for line in (header, *rows)]):
        return True
    if corner in entries or is_name:
        raise two_readings(corner, header.number)
    return False


def _unbordered(header: Line, block: Block, options: Options) -> Table:
    names = [name_of(header.label), *block.names]
    if len(filled(header)) != len(names) or (names[0] in "*·∘×" and not any(names[0] in filled(r) for r in block.rows)):
        raise InputError(f"this table has a header; leave out {no_header_flag()}", line=header.number)
    coder, n = _coder(header, names, options), len(names)
    product = np.empty((n, n), np.int16)
    product[0] = product[:, 0] = np.arange(n)
    product[1:, 1:] = _product(header, block.names, block.rows, coder)
    if not options.no_header:
        options.note(unbordered_note(names[0]))
    return coder.table(product, key_rows(block.keys, names, options))


def _refuse_unlabelled(header: Line, n: int, rows: Sequence[Line]) -> None:
    """In a group's table the first column looks like labels, even if the labels were left out."""
    first = rows[0]
    if isinstance(header, Spaced) and isinstance(first, Spaced):
        flush = not first.barred and header.spans()[0][0] < first.spans()[0][1]
    else:
        flush = isinstance(header, Separated) and isinstance(first, Separated) and header.indent == first.indent
    if flush and len(filled(header)) == n and all(len(filled(row)) <= n for row in rows):
        raise InputError(
            "the rows are no longer than the header, so their labels seem to be missing; "
            "start each row with its element's name, and put `*` in the corner",
            line=first.number,
        )


def _numbers(block: Block, options: Options) -> Table:
    line, n = block.rows[0].number, len(block.rows)
    for listed in (key for key in block.keys if key_named(key.word) == "elements"):
        raise InputError("write the elements as a header and row labels", line=listed.line.number)
    first = filled(block.rows[0])
    is_identity_first = n > 1 and len({*first}) == n and first == [row.label for row in block.rows]
    if is_identity_first and options.base is None and not {*first} <= {*map(str, range(n + 1))} and _is_named(first):
        return _named(block.rows[0], Block(block.rows[0], first[1:], block.rows[1:], block.keys), options)
    if options.base is None and _may_be_bordered(block.rows):
        raise InputError(
            "the first row and column may be headers, or products; put `*` in the corner if they are headers, "
            f"or say {no_header_flag()}, {either_base()}",
            line=line,
        )
    rows = (Row(filled(row), row.number) for row in _without_full_stop(block.rows, [*map(str, range(n + 1))]))
    return from_numbers(rows, n, options, line, keys=key_rows(block.keys, [*map(str, range(n + 1))], options))


def _is_named(cells: list[str]) -> bool:
    return all(re.fullmatch(r"-?\d++", cell) for cell in cells)


def _may_be_bordered(rows: Sequence[Line]) -> bool:
    """Are these numbers also a whole table under headers? One that starts 1, 2, 3 is taken for an identity's row."""
    first, n = filled(rows[0]), len(rows)
    names = {*first[1:]}
    if n < 3 or len(names) < n - 1 or first[1:] != [row.label for row in rows[1:]]:
        return False
    if all(among(cell, (number,)) == number for cell, number in zip(first, numbered(n), strict=True)):
        return False
    for row in rows[1:]:
        tick()
        if not all(cell in names or cell.lower() in MARKS for cell in filled(row)):
            return False
    return True
