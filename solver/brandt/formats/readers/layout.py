"""Finds the tables in lines of cells: headers, rows and key lines, among titles and prose.

A header is a line whose names are the labels of the lines below it. What looks like a broken table is offered too,
with its fault, so that no table is read in part or left out.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from brandt.formats.readers import diagnosis
from brandt.formats.readers.blocks import Block, is_number, labels_from
from brandt.formats.readers.cells import Options, key_named
from brandt.formats.readers.document import BREAK, Frame
from brandt.formats.readers.keys import KeyLine, heads_key, key_word
from brandt.formats.readers.likeness import standing_of
from brandt.formats.readers.lines import Line, Separated, Spaced, filled, is_drawn
from brandt.formats.readers.offers import Offer, Standing
from brandt.formats.readers.trimmings import trimmed
from brandt.table.spelling import KEYS, MARKS, name_of
from brandt.tasks.clock import tick


def offers(lines: Iterable[Line], options: Options) -> Iterator[Offer]:
    for block, standing in _blocks([*trimmed(lines)], options):
        own = [line for line in (block.header, *block.rows[:1], *block.rows[-1:]) if line]
        is_matrix = isinstance(own[0], Separated) and own[0].frame == Frame.MATRIX
        if is_matrix and (block.fault or len(block.rows) == 1):
            standing = Standing.FAINT
        what = "a matrix" if is_matrix else "something like a table"
        yield Offer(
            own[0].number,
            own[-1].number if block.rows else max(key.line.number for key in block.keys),
            min(standing, Standing.ASIDE) if is_matrix else standing,
            block.read,
            what if len(block.rows) > 1 and not (is_matrix and standing == Standing.FAINT) else "",
        )


def _blocks(lines: Sequence[Line], options: Options) -> list[tuple[Block, Standing]]:
    """Key lines wait for the next table; those that are left at the end go to the last."""
    found: list[tuple[Block, Standing]] = []
    last: Block | None = None
    keys: list[KeyLine] = []
    key_header, after_other_text, has_faint_fault = None, False, False
    at = 0
    while at < len(lines):
        tick()
        line = lines[at]
        if line.label == BREAK:
            at, after_other_text = at + 1, True
        elif word := key_word(line):
            if after_other_text:
                key_header = lines[at - 1] if heads_key(lines[at - 1], line) else None
            is_under = last is not None and not after_other_text and not keys and _continues(last, lines[at - 1], line)
            (last.keys if last and is_under else keys).append(KeyLine(word, line, key_header))
            at, after_other_text = at + 1, False
        elif block := _whole(lines, at, options):
            end = at + len(block.rows) + (1 if block.header else 0)
            block.fault = diagnosis.fault_around(
                block, lines, lines[at - 1] if after_other_text else None, end, _starts_table
            )
            standing = standing_of(block, options)
            if standing > Standing.FAINT or not last:
                last, block.keys, keys, key_header = block, keys, [], None
            found.append((block, standing))
            at, after_other_text = end, False
        elif block := diagnosis.broken(lines, at, _starts_table):
            last, keys, key_header = block, [], None
            found.append((block, Standing.TABLE))
            at, after_other_text = at + 1 + len(block.rows), False
        else:
            if not has_faint_fault and (block := diagnosis.table_like(lines, at, _starts_table)):
                found.append((block, Standing.FAINT))
                has_faint_fault = True
            at, after_other_text = at + 1, True
    if last:
        last.keys += keys
    elif not found and (block := _of_keys_alone(lines, keys, key_header)):
        found.append((block, Standing.ASIDE if key_header and is_drawn(key_header) else Standing.FAINT))
    return found


def _of_keys_alone(lines: Sequence[Line], keys: list[KeyLine], header: Line | None) -> Block | None:
    """Without a product, key lines are those of a table that is still to be completed."""
    if header is None and not any(diagnosis.is_statement(filled(line)[1:]) or "[" in line.label for line in lines):
        header = next((key.line for key in keys if key_named(key.word) == "elements"), None)
    return Block(header, [*map(name_of, filled(header)[1:])], [], keys) if header else None


def _continues(block: Block, above: Line, key: Line) -> bool:
    """Is this key line drawn as one more row of the table, with at most a rule between them?"""
    barred = key.barred and not key.label.endswith((":", "="))
    return barred and block.header is not None and key.number <= above.number + 2


def _whole(lines: Sequence[Line], at: int, options: Options) -> Block | None:
    if options.no_header:
        return _headed(lines, at, options) or _square(lines, at, options)
    return _square(lines, at, options) or _headed(lines, at, options)


def _starts_table(lines: Sequence[Line], at: int) -> bool:
    return at < len(lines) and _whole(lines, at, Options()) is not None


def _square(lines: Sequence[Line], at: int, options: Options) -> Block | None:
    """The n lines of n numbers that start here. A few may be marks, of the writer's own too."""
    first = lines[at]
    is_mark = first.label.lower() in MARKS or first.label in options.marks
    if not (is_number(first.label) or (is_mark and not _headed(lines, at, options))):
        return None
    cells = filled(first)
    n = len(cells)
    others = sum(not (is_number(cell) or cell.lower() in MARKS or cell in options.marks) for cell in cells)
    if (n == 1 and len(lines) > 1) or at + n > len(lines):
        return None
    if others and (not first.label.isdecimal() or 2 * others > n or _headed(lines, at, options)):
        return None
    for below in range(at, at + n):
        tick()
        row = lines[below]
        if below > at and not is_number(row.label) and (row.label == BREAK or _headed(lines, below, options)):
            return None
        if row.barred if isinstance(row, Spaced) else row.indent != getattr(first, "indent", None):
            return None
        if len(filled(row)) != n:
            return None
    # Under a corner that is none of them, ruled numbers are a header.
    if first.barred and cells[0] not in cells[1:] and (block := _headed(lines, at, options)) and n > 2:
        return block if not any(cells[0] in filled(row) for row in block.rows) else Block(None, [], lines[at : at + n])
    return Block(None, [], lines[at : at + n])


def _headed(lines: Sequence[Line], at: int, options: Options) -> Block | None:
    """The table whose header is here: each of its names labels one of the next lines."""
    if at + 1 == len(lines) or lines[at + 1].label == BREAK:
        return None
    header = lines[at]
    cells = [name_of(cell) for cell in filled(header)]
    names = cells[1:]
    labels = labels_from(lines, at + 1, cells)
    if not labels or (len(labels) == 1 and lines[at + 1].label in KEYS):
        return None
    width = len(filled(lines[at + 1])) - 1
    if len(labels) == len(cells) and (width == len(cells) or cells[0] in labels[:-1]):
        names = cells
    rows = lines[at + 1 : at + 1 + len(names)]
    if not names or sorted(labels[: len(names)]) != sorted(names) or width > len(names):
        return None
    if len(names) == 1 and " " in name_of(rows[0].label) and " " not in names[0]:
        return None  # Only a larger table has a caption before a label.
    if len(names) == 1 and isinstance(header, Spaced) and not header.barred and not options.no_header:
        product = name_of(filled(rows[0])[-1])
        if width == 0 or (product not in cells and product not in MARKS):
            return None
    return Block(header, names, rows)
