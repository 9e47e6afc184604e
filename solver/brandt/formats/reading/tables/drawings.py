"""The table of a drawing: rows under a header, or a square without one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from brandt.errors import InputError
from brandt.formats.reading.grid import Drawing, Square, check_size
from brandt.formats.reading.grid.cells import Listed, among
from brandt.formats.reading.grid.rows import Drawn, Separated, Spaced, names_in
from brandt.formats.reading.layout.border import labels_from, may_lack_border, refuse_ellipsis, under_header
from brandt.formats.reading.layout.keys import key_rows
from brandt.formats.reading.options import Options, either_base, no_header_flag
from brandt.formats.reading.tables.corners import is_like_a_name, is_unbordered, two_readings, unbordered_note
from brandt.formats.reading.tables.entries import Coder, by_positions
from brandt.formats.reading.text.keywords import key_named
from brandt.table import Table, numbered
from brandt.table.codes import UNKNOWN, Ints
from brandt.table.spelling import MARKS, is_quoted, name_of, shown
from brandt.tasks.clock import tick


def table(block: Drawing, options: Options) -> Table:
    return _named(block.header, block, options) if block.header else _numbers(block, options)


def _named(header: Drawn, block: Drawing, options: Options) -> Table:
    names, n = block.names, len(block.names)
    check_size(n, header.line)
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
            line=header.line,
        )
    return coder.table(product, key_rows(block.keys, names, options))


def _coder(header: Drawn, names: Sequence[str], options: Options) -> Coder:
    coder = Coder(names, options, header.line)
    # Quotes in the header set a name apart from the mark that looks like it.
    coder.quoted = {name_of(cell) for cell in header.filled()[-len(names) :] if is_quoted(cell)}
    return coder


def _product(header: Drawn, names: Sequence[str], rows: Sequence[Drawn], coder: Coder) -> Ints:
    """The entries under the header, with the rows in its order."""
    n = len(names)
    product = coder.square(under_header(header, n, rows, lone_labels=coder.options.no_header), n)
    order = np.argsort([coder.positions[label] for label in labels_from(rows, 0, names)])
    return product if (order == np.arange(n)).all() else product[order]


def _without_full_stop(rows: Sequence[Drawn], names: list[str]) -> Sequence[Drawn]:
    """The rows, without the mark after the last cell where the table ends a sentence."""
    if not rows or "." in names:
        return rows
    last, cells = rows[-1], rows[-1].filled()
    stop = cells[-1][-1]
    if len(cells) == 1 or stop not in ".,;" or name_of(cells[-1]) in names:
        return rows
    if cells[-1] == stop:
        ends = len(last.entries()) >= len(names) and len(cells) > len(rows[0].filled())
    else:
        ends = name_of(cells[-1][:-1]) in (*names, "?", "-")
    return [*rows[:-1], last.without_last_character()] if ends else rows


def _has_no_border(header: Drawn, names: list[str], rows: Sequence[Drawn]) -> bool:
    """Is this a whole square that only makes sense without a border? If both readings do, it is refused."""
    if not may_lack_border(header, names, rows):
        return False
    corner, entries = name_of(header.label), set[str]()
    for row in rows:
        tick()
        cells = row.filled()[1:]
        entries.update(cells, [""] if len(cells) < len(names) else ())
    entries = {*map(name_of, entries)}
    is_name = is_like_a_name(corner, names, entries, names_in(rows[0])[1:])
    # Some people rule off the identity's row and column. It takes more to doubt a border that is drawn.
    if header.barred and not (is_name and corner in entries):
        return False
    if corner in entries and is_unbordered([*map(names_in, (header, *rows))]):
        return True
    if corner in entries or is_name:
        raise two_readings(corner, header.line)
    return False


def _unbordered(header: Drawn, block: Drawing, options: Options) -> Table:
    names = [name_of(header.label), *block.names]
    is_sign = names[0] in "*·∘×" and not any(names[0] in row.filled() for row in block.rows)
    if len(header.filled()) != len(names) or is_sign:
        raise InputError(f"this table has a header; leave out {no_header_flag()}", line=header.line)
    coder, n = _coder(header, names, options), len(names)
    product = np.empty((n, n), np.int16)
    product[0] = product[:, 0] = np.arange(n)
    product[1:, 1:] = _product(header, block.names, block.rows, coder)
    if not options.no_header:
        options.note(unbordered_note(names[0]))
    return coder.table(product, key_rows(block.keys, names, options))


def _refuse_unlabelled(header: Drawn, n: int, rows: Sequence[Drawn]) -> None:
    """In a group's table the first column looks like labels, even if the labels were left out."""
    first = rows[0]
    if isinstance(header, Spaced) and isinstance(first, Spaced):
        flush = not first.barred and header.cells()[0].start < first.cells()[0].end
    else:
        flush = isinstance(header, Separated) and isinstance(first, Separated) and header.indent == first.indent
    if flush and len(header.filled()) == n and all(len(row.filled()) <= n for row in rows):
        raise InputError(
            "the rows are no longer than the header, so their labels seem to be missing; "
            "start each row with its element's name, and put `*` in the corner",
            line=first.line,
        )


def _numbers(block: Drawing, options: Options) -> Table:
    line, n = block.rows[0].line, len(block.rows)
    for listed in (key for key in block.keys if key_named(key.word) == "elements"):
        raise InputError("write the elements as a header and row labels", line=listed.row.line)
    first = block.rows[0].filled()
    is_identity_first = n > 1 and len({*first}) == n and first == [row.label for row in block.rows]
    if is_identity_first and options.base is None and not {*first} <= {*map(str, range(n + 1))} and _is_named(first):
        return _named(block.rows[0], replace(block, header=block.rows[0], rows=block.rows[1:]), options)
    if options.base is None and _may_be_bordered(block.rows):
        raise InputError(
            "the first row and column may be headers, or products; put `*` in the corner if they are headers, "
            f"or say {no_header_flag()}, {either_base()}",
            line=line,
        )
    numbers = [*map(str, range(n + 1))]
    rows = [Listed(row.filled, row.line) for row in _without_full_stop(block.rows, numbers)]
    return by_positions(Square(rows=rows, line=line, keys=key_rows(block.keys, numbers, options)), options)


def _is_named(cells: list[str]) -> bool:
    return all(re.fullmatch(r"-?\d++", cell) for cell in cells)


def _may_be_bordered(rows: Sequence[Drawn]) -> bool:
    """Are these numbers also a whole table under headers? One that starts 1, 2, 3 is taken for an identity's row."""
    first, n = rows[0].filled(), len(rows)
    names = {*first[1:]}
    if n < 3 or len(names) < n - 1 or first[1:] != [row.label for row in rows[1:]]:
        return False
    if all(among(cell, (number,)) == number for cell, number in zip(first, numbered(n), strict=True)):
        return False
    for row in rows[1:]:
        tick()
        if not all(cell in names or cell.lower() in MARKS for cell in row.filled()):
            return False
    return True
