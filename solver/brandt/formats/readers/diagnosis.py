"""Says what is wrong with lines that head no table, but were meant to."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from brandt.errors import InputError
from brandt.formats.readers.blocks import Block, is_number, labels_from, refuse_ellipsis
from brandt.formats.readers.cells import Coder, Options, check_size
from brandt.formats.readers.columns import under_header
from brandt.formats.readers.document import BREAK
from brandt.formats.readers.keys import key_word
from brandt.formats.readers.likeness import count_known, has_sign, is_most
from brandt.formats.readers.lines import Line, filled, is_drawn, is_size
from brandt.table.spelling import ELLIPSES, MARKS, counted, name_of, shown

_FEW_DIFFERENT = 1.5
"""Three rows of a table hold at most so many different cells to a column. More would take prose for a table."""

StartsTable = Callable[[Sequence[Line], int], bool]


def is_statement(cells: Sequence[str]) -> bool:
    return any("=" in cell or "->" in cell or "→" in cell for cell in cells)


def _rows_below(lines: Sequence[Line], at: int, most: int) -> list[Line]:
    rows: list[Line] = []
    for line in lines[at + 1 : at + 1 + most]:
        if line.label == BREAK or key_word(line):
            break
        rows.append(line)
    return rows


def broken(lines: Sequence[Line], at: int, starts_table: StartsTable) -> Block | None:
    """The faulty table that starts here, if there is no doubt: its rows have the header's names, and hold them."""
    header = lines[at]
    if not (below := _rows_below(lines, at, 2)):
        return None
    cells = [name_of(cell) for cell in filled(header)]
    names = {*cells[1:]} if has_sign(header) else {*cells}
    if len(cells) < 3 or names.isdisjoint(name_of(line.label) for line in below):
        return None
    if is_statement(cells) or not names.isdisjoint(ELLIPSES) or (is_number(cells[0]) and not header.barred):
        return None
    rows = []
    for row in _rows_below(lines, at, len(cells)):
        entries = [name_of(cell) for cell in filled(row)]
        if (
            is_statement(entries)
            or not is_most(count_known(entries, names), len(entries))
            or (has_sign(header) and row.label == cells[0])
        ):
            break
        rows.append(row)
    labelled = len({name_of(row.label) for row in rows} & names)
    needed = 1 if has_sign(header) and is_drawn(header) else max(2, len(names) // 2)
    if labelled < needed or starts_table(lines, at + 1):
        return None
    if all(len(filled(row)) == 1 for row in rows):
        return None
    return Block(header, [], rows, fault=_fault(lines, at, cells))


def table_like(lines: Sequence[Line], at: int, starts_table: StartsTable) -> Block | None:
    """Lines from here on that are something like a table, and why they are none."""
    header, below = lines[at], _rows_below(lines, at, 2)
    if not below:
        return None
    cells, *rows = ([name_of(cell) for cell in filled(line)] for line in (header, *below))
    is_bullet = cells[0] == rows[0][0] and not cells[0].isalnum()
    if len(cells) < 2 or is_bullet or any(map(is_statement, (cells, *rows))):
        return None
    folded = {cell.lower() for cell in cells}  # A slip of case is the likeliest reason why labels are not found.
    known = sum(cell.lower() in folded for cell in rows[0])
    fits = len(rows[0]) - len(cells) in (0, 1) and (
        is_most(known, len(rows[0])) or (is_drawn(header) and 2 * known == len(rows[0]) > 2)
    )
    is_labelled = [row[0].lower() in folded for row in rows] == [True, True] and rows[0][0] != rows[1][0]
    if len(rows[0]) > 1 and (fits or (is_labelled and (is_drawn(header) or is_most(known, len(rows[0]))))):
        if starts_table(lines, at + 1):
            return None
        return Block(header, [], below if fits else below[:1], fault=_fault(lines, at, cells))
    alike = len(rows) == 2 and len(cells) == len(rows[0]) == len(rows[1]) > 2
    if alike and len({*cells, *rows[0], *rows[1]}) <= _FEW_DIFFERENT * len(cells):
        cause = "the first cells of these lines are not the names in a header; add the header and the row labels"
        return Block(header, [], below, fault=InputError(cause, line=header.number))
    return None


def fault_around(
    block: Block, lines: Sequence[Line], above: Line | None, end: int, starts_table: StartsTable
) -> InputError | None:
    """Are the lines next to a whole table rows that it lacks? `above` is part of nothing; the next is at `end`."""
    numbers = filled(above) if above and block.header is None else []
    if above and numbers and all(map(is_number, numbers)) and not is_size(numbers, len(block.rows)):
        return InputError(
            "these numbers are no row of the table below; remove them, or complete the table", line=above.number
        )
    if end == len(lines) or lines[end].label == BREAK or key_word(lines[end]):
        return None
    line, n = lines[end], len(block.rows)
    cells = [name_of(cell) for cell in filled(line)]
    if block.header is None:
        is_row = is_number(cells[0]) and all(is_number(cell) or cell in MARKS for cell in cells)
        heads_next = end + 1 < len(lines) and is_size(cells, len(filled(lines[end + 1])))
        if is_row and line.number == block.rows[-1].number + 1 and not heads_next:
            triples = ", or if each line is one product, write it as `a*b = c`" if n == 3 else ""
            cause = f"more than {n} rows of {n} numbers; put an empty line between tables{triples}"
            return InputError(cause, line=line.number)
    elif _is_like_row(block, lines, end, cells, starts_table) and not starts_table(lines, end):
        fault = "is the second of that name" if cells[0] in block.names else "is not in the header"
        return InputError(
            f"row {shown(line.label)} {fault}; give each element one column and one row", line=line.number
        )
    return None


def _is_like_row(block: Block, lines: Sequence[Line], at: int, cells: list[str], starts_table: StartsTable) -> bool:
    """Is this line after a table one more row, and not prose, a bullet, a title or the header of key rows?"""
    line, last, n = lines[at], block.rows[-1], len(block.names)
    adjacent = line.number <= last.number + 1
    spacing = last.number - lines[at - 2].number
    if not adjacent and (line.number - last.number > spacing or (at + 1 < len(lines) and key_word(lines[at + 1]))):
        return False
    if type(line) is not type(last) or line.barred != last.barred:
        # Only a whole row counts if it is drawn in another way than the rest.
        if len(cells) != n + 1 or not any(map(str.isalnum, cells[0])):
            return False
    elif adjacent and is_drawn(line) and not any(" " in cell for cell in cells):
        return len(cells) > 1 or (len(cells[0]) < 4 and cells[0].isalnum() and not starts_table(lines, at + 1))
    if is_statement(cells) or (cells[0] in "-*+•" and cells[0] not in block.names):
        return False
    names = {cells[0], *block.names, *MARKS}
    return len(cells) <= n + 1 and is_most(sum(cell in names for cell in cells[1:]), n)


def _fault(lines: Sequence[Line], at: int, cells: list[str]) -> InputError:
    try:
        return _diagnosis(lines, at, cells, len(filled(lines[at + 1])))
    except InputError as error:
        return error.with_traceback(None)


def _diagnosis(lines: Sequence[Line], at: int, cells: list[str], width: int) -> InputError:
    header = lines[at]
    names = cells if width > len(cells) and not header.barred else cells[1:]
    check_size(len(names), header.number)
    refuse_ellipsis(names, header)
    if all(map(is_number, cells)) and names is not cells:
        return InputError(
            f"numbers without a header must be {len(cells)} rows of {len(cells)}; correct the rows, "
            "or add a header with `*` in its corner",
            line=header.number,
        )
    labels = labels_from(lines, at + 1, names)
    if len(labels) > 1 and len(names) > 2 * len(labels) and all(cells.count(label) > 1 for label in labels[:2]):
        return InputError("these seem to be tables side by side; put each below the last", line=header.number)
    if cells[0] in cells[1:] and len(labels) < len(set(names)):
        return InputError("this row has no header above it; add a line of the names", line=header.number)
    Coder(names, Options(), header.number)
    next(under_header(header, len(names), lines[at + 1 : at + 2]))
    present = set(labels)
    missing = next((name for name in names if name not in present), None)
    if missing is None:
        return InputError("the header seems to be missing; add it, with `*` in its corner", line=header.number)
    after = at + 1 + len(labels)
    if after < len(lines) and lines[after].label != BREAK and len(filled(lines[after])) >= width - 1:
        label = lines[after].label
        fault = "is the second of that name" if name_of(label) in labels else "is not in the header"
        return InputError(
            f"row {shown(label)} {fault}, and {shown(missing)} has no row above it; "
            "start each row with its element's name",
            line=lines[after].number,
        )
    return InputError(
        f"the header names {counted(len(names), 'element')}, but the table ends after "
        f"{counted(len(labels), 'row')}; add the row of {shown(missing)}",
        line=lines[after - 1].number,
    )
