"""Writes an Excel workbook in which every cell is text, with a colour for each element."""

from __future__ import annotations

import io
from collections.abc import Iterable
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from brandt.errors import InputError
from brandt.formats.writers.texts import in_cell, key_rows, spelling, title
from brandt.table import Table
from brandt.table.codes import Ints
from brandt.table.display import colours, width
from brandt.tasks.clock import tick_if_large

MAX_WRITTEN_CELLS = 300_000
"""Products in a workbook that is written. The whole workbook is held in memory."""
_CELL_LENGTH = 32_767
"""Excel cuts a longer text short."""
_CENTRED, _BOLD = Alignment(horizontal="center"), Font(bold=True)


def workbook(tables: Iterable[Table]) -> bytes:
    """The tables stand on one sheet, each below the last."""
    book = Workbook()
    sheet, top, widest, columns = book.active, 1, 0, 0
    for table in tables:
        top = _place(table, sheet, top) + 1
        widest, columns = max(widest, *map(width, table.elements)), max(columns, table.n)
    sheet.column_dimensions["A"].width = max(widest, len("inverse")) + 3
    for column in range(2, columns + 2):
        sheet.column_dimensions[get_column_letter(column)].width = widest + 3
    book.save(file := io.BytesIO())
    return file.getvalue()


def refuse_past_limit(products: int) -> None:
    if products > MAX_WRITTEN_CELLS:
        raise InputError(f"a workbook is written with at most {MAX_WRITTEN_CELLS:,} products; write csv")


def _place(table: Table, sheet: Any, top: int) -> int:
    """Write the table from the line `top` down. Returns the first line below it."""
    texts = spelling(table, in_cell, ("-", "?", ""))
    if max(map(len, texts.values())) > _CELL_LENGTH:
        raise InputError(f"a cell of a workbook holds at most {_CELL_LENGTH:,} characters; write csv")
    fills = [PatternFill("solid", fgColor=colour.removeprefix("#")) for colour in colours(table.n)]

    def put(line: int, column: int, text: str) -> Any:
        cell = sheet.cell(line, column, text or None)
        # As text, `=1+1` is no formula, and `1/2` stays as it is when the cell is edited.
        cell.data_type, cell.number_format = "s", "@"
        return cell

    def put_entry(line: int, column: int, entry: int, is_head: bool) -> None:
        cell = put(line, column, texts[entry])
        cell.alignment = _CENTRED
        if entry >= 0:
            cell.fill = fills[entry]
        if is_head:
            cell.font = _BOLD

    def put_row(line: int, entries: Ints | range, is_head: bool = False) -> None:
        tick_if_large(table.n)
        for column, entry in enumerate(entries, 2):
            put_entry(line, column, entry, is_head)

    if table.name:
        put(top, 1, f"# {title(table)}")
        top += 1
    for key, row in key_rows(table):
        put(top, 1, key)
        put_row(top, row)
        top += 1
    put(top, 1, "*").alignment = _CENTRED
    put_row(top, range(table.n), is_head=True)
    for x, row in enumerate(table.product):
        put_entry(top + 1 + x, 1, x, is_head=True)
        put_row(top + 1 + x, row)
    return top + 1 + table.n
