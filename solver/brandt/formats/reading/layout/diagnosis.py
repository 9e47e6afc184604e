"""Says what is wrong with rows that head no table, but were meant to."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from brandt.errors import InputError
from brandt.formats.reading.grid import Drawing, check_size, refuse_twins
from brandt.formats.reading.grid.rows import BREAK, Drawn, names_in
from brandt.formats.reading.layout.border import labels_from, refuse_ellipsis, under_header
from brandt.formats.reading.layout.keys import key_word
from brandt.formats.reading.layout.likeness import count_known, has_sign, is_most
from brandt.formats.reading.layout.shapes import is_number, starts_table
from brandt.formats.reading.text.lines import is_size
from brandt.table.spelling import ELLIPSES, MARKS, counted, name_of, shown

_FEW_DIFFERENT = 1.5
"""Three rows of a table hold at most so many different cells to a column. More would take prose for a table."""


def is_statement(cells: Sequence[str]) -> bool:
    return any("=" in cell or "->" in cell or "→" in cell for cell in cells)


def _rows_below(rows: Sequence[Drawn], at: int, most: int) -> list[Drawn]:
    return [*takewhile(lambda row: row.label != BREAK and not key_word(row), rows[at + 1 : at + 1 + most])]


def broken(rows: Sequence[Drawn], at: int) -> Drawing | None:
    """The faulty table that starts here, if there is no doubt: its rows have the header's names, and hold them."""
    header = rows[at]
    if not (below := _rows_below(rows, at, 2)):
        return None
    cells = names_in(header)
    names = {*cells[1:]} if has_sign(header) else {*cells}
    if len(cells) < 3 or names.isdisjoint(name_of(row.label) for row in below):
        return None
    if is_statement(cells) or not names.isdisjoint(ELLIPSES) or (is_number(cells[0]) and not header.barred):
        return None
    body = []
    for row in _rows_below(rows, at, len(cells)):
        entries = names_in(row)
        if (
            is_statement(entries)
            or not is_most(count_known(entries, names), len(entries))
            or (has_sign(header) and row.label == cells[0])
        ):
            break
        body.append(row)
    labelled = len({name_of(row.label) for row in body} & names)
    needed = 1 if has_sign(header) and header.is_drawn else max(2, len(names) // 2)
    if labelled < needed or starts_table(rows, at + 1):
        return None
    if all(len(row.filled()) == 1 for row in body):
        return None
    return Drawing(header=header, rows=body, fault=_fault(rows, at, cells))


def table_like(rows: Sequence[Drawn], at: int) -> Drawing | None:
    """Rows from here on that are something like a table, and why they are none."""
    header, below = rows[at], _rows_below(rows, at, 2)
    if not below:
        return None
    cells, *body = map(names_in, (header, *below))
    is_bullet = cells[0] == body[0][0] and not cells[0].isalnum()
    if len(cells) < 2 or is_bullet or any(map(is_statement, (cells, *body))):
        return None
    folded = {cell.lower() for cell in cells}  # A slip of case is the likeliest reason why labels are not found.
    known = sum(cell.lower() in folded for cell in body[0])
    fits = len(body[0]) - len(cells) in (0, 1) and (
        is_most(known, len(body[0])) or (header.is_drawn and 2 * known == len(body[0]) > 2)
    )
    is_labelled = [row[0].lower() in folded for row in body] == [True, True] and body[0][0] != body[1][0]
    if len(body[0]) > 1 and (fits or (is_labelled and (header.is_drawn or is_most(known, len(body[0]))))):
        if starts_table(rows, at + 1):
            return None
        return Drawing(header=header, rows=below if fits else below[:1], fault=_fault(rows, at, cells))
    alike = len(body) == 2 and len(cells) == len(body[0]) == len(body[1]) > 2
    if alike and len({*cells, *body[0], *body[1]}) <= _FEW_DIFFERENT * len(cells):
        cause = "the first cells of these lines are not the names in a header; add the header and the row labels"
        return Drawing(header=header, rows=below, fault=InputError(cause, line=header.line))
    return None


def fault_around(block: Drawing, rows: Sequence[Drawn], above: Drawn | None, end: int) -> InputError | None:
    """Are the rows next to a whole table some that it lacks? `above` is part of nothing; the next is at `end`."""
    numbers = above.filled() if above and block.header is None else []
    if above and numbers and all(map(is_number, numbers)) and not is_size(numbers, len(block.rows)):
        return InputError(
            "these numbers are no row of the table below; remove them, or complete the table", line=above.line
        )
    if end == len(rows) or rows[end].label == BREAK or key_word(rows[end]):
        return None
    row, n = rows[end], len(block.rows)
    cells = names_in(row)
    if block.header is None:
        is_row = is_number(cells[0]) and all(is_number(cell) or cell in MARKS for cell in cells)
        heads_next = end + 1 < len(rows) and is_size(cells, len(rows[end + 1].filled()))
        if is_row and row.line == block.rows[-1].line + 1 and not heads_next:
            triples = ", or if each line is one product, write it as `a*b = c`" if n == 3 else ""
            cause = f"more than {n} rows of {n} numbers; put an empty line between tables{triples}"
            return InputError(cause, line=row.line)
    elif _is_like_row(block, rows, end, cells) and not starts_table(rows, end):
        fault = "is the second of that name" if cells[0] in block.names else "is not in the header"
        return InputError(f"row {shown(row.label)} {fault}; give each element one column and one row", line=row.line)
    return None


def _is_like_row(block: Drawing, rows: Sequence[Drawn], at: int, cells: list[str]) -> bool:
    """Is this row after a table one more of its own, and not prose, a bullet, a title or the header of key rows?"""
    row, last, n = rows[at], block.rows[-1], len(block.names)
    adjacent = row.line <= last.line + 1
    spacing = last.line - rows[at - 2].line
    if not adjacent and (row.line - last.line > spacing or (at + 1 < len(rows) and key_word(rows[at + 1]))):
        return False
    if type(row) is not type(last) or row.barred != last.barred:
        # Only a whole row counts if it is drawn in another way than the rest.
        if len(cells) != n + 1 or not any(map(str.isalnum, cells[0])):
            return False
    elif adjacent and row.is_drawn and not any(" " in cell for cell in cells):
        return len(cells) > 1 or (len(cells[0]) < 4 and cells[0].isalnum() and not starts_table(rows, at + 1))
    if is_statement(cells) or (cells[0] in "-*+•" and cells[0] not in block.names):
        return False
    names = {cells[0], *block.names, *MARKS}
    return len(cells) <= n + 1 and is_most(sum(cell in names for cell in cells[1:]), n)


def _fault(rows: Sequence[Drawn], at: int, cells: list[str]) -> InputError:
    try:
        return _diagnosis(rows, at, cells, len(rows[at + 1].filled()))
    except InputError as error:
        return error.with_traceback(None)


def _diagnosis(rows: Sequence[Drawn], at: int, cells: list[str], width: int) -> InputError:
    header = rows[at]
    names = cells if width > len(cells) and not header.barred else cells[1:]
    check_size(len(names), header.line)
    refuse_ellipsis(names, header)
    if all(map(is_number, cells)) and names is not cells:
        return InputError(
            f"numbers without a header must be {len(cells)} rows of {len(cells)}; correct the rows, "
            "or add a header with `*` in its corner",
            line=header.line,
        )
    labels = labels_from(rows, at + 1, names)
    if len(labels) > 1 and len(names) > 2 * len(labels) and all(cells.count(label) > 1 for label in labels[:2]):
        return InputError("these seem to be tables side by side; put each below the last", line=header.line)
    if cells[0] in cells[1:] and len(labels) < len(set(names)):
        return InputError("this row has no header above it; add a line of the names", line=header.line)
    refuse_twins(names, header.line)
    next(under_header(header, len(names), rows[at + 1 : at + 2]))
    present = set(labels)
    missing = next((name for name in names if name not in present), None)
    if missing is None:
        return InputError("the header seems to be missing; add it, with `*` in its corner", line=header.line)
    after = at + 1 + len(labels)
    if after < len(rows) and rows[after].label != BREAK and len(rows[after].filled()) >= width - 1:
        label = rows[after].label
        fault = "is the second of that name" if name_of(label) in labels else "is not in the header"
        return InputError(
            f"row {shown(label)} {fault}, and {shown(missing)} has no row above it; "
            "start each row with its element's name",
            line=rows[after].line,
        )
    return InputError(
        f"the header names {counted(len(names), 'element')}, but the table ends after "
        f"{counted(len(labels), 'row')}; add the row of {shown(missing)}",
        line=rows[after - 1].line,
    )
