"""Writes an Excel workbook in which every cell is text, with a colour for each element.

It uses XlsxWriter. openpyxl, which reads workbooks, would keep a time limit waiting for seconds.
"""

from __future__ import annotations

import io
from collections.abc import Iterable
from functools import cache
from typing import Any

from xlsxwriter import Workbook

from brandt.errors import InputError
from brandt.formats.writers.texts import in_cell, key_rows, spelling, title
from brandt.table import Table
from brandt.table.display import colours, width
from brandt.tasks.clock import tick_if_large

MAX_WRITTEN_CELLS = 300_000
"""Products in a workbook that is written. The whole workbook is held in memory."""
_CELL_LENGTH = 32_767
"""Excel cuts a longer text short."""


def workbook(tables: Iterable[Table]) -> bytes:
    """The tables stand on one sheet, each below the last."""
    book = Workbook(file := io.BytesIO(), {"in_memory": True})
    sheet, widest, columns = _Sheet(book), 0, 0
    for table in tables:
        sheet.place(table)
        widest, columns = max(widest, *map(width, table.elements)), max(columns, table.n)
    sheet.cells.set_column(0, 0, max(widest, len("inverse")) + 3)
    sheet.cells.set_column(1, max(1, columns), widest + 3)
    book.close()
    return file.getvalue()


def refuse_past_limit(products: int) -> None:
    if products > MAX_WRITTEN_CELLS:
        raise InputError(f"a workbook is written with at most {MAX_WRITTEN_CELLS:,} products; write csv")


class _Sheet:
    def __init__(self, book: Any) -> None:
        self.cells, self._line = book.add_worksheet("Sheet"), 0
        # As text, `=1+1` is no formula, and `1/2` stays as it is when the cell is edited.
        self._style = cache(lambda **more: book.add_format({"num_format": "@", **more}))

    def place(self, table: Table) -> None:
        texts = spelling(table, in_cell, ("-", "?", ""))
        if max(map(len, texts.values())) > _CELL_LENGTH:
            raise InputError(f"a cell of a workbook holds at most {_CELL_LENGTH:,} characters; write csv")
        entries = {entry: (text, self._style(align="center")) for entry, text in texts.items()}
        heads = []
        for x, colour in enumerate(colours(table.n)):
            entries[x] = texts[x], self._style(align="center", bg_color=colour)
            heads.append((texts[x], self._style(align="center", bg_color=colour, bold=True)))
        if table.name:
            self._put([(f"# {title(table)}"[:_CELL_LENGTH], self._style())])
        for key, row in key_rows(table):
            self._put([(key, self._style()), *map(entries.__getitem__, row.tolist())])
        self._put([("*", self._style(align="center")), *heads])
        for head, products in zip(heads, table.product.tolist(), strict=True):
            tick_if_large(table.n)
            self._put([head, *map(entries.__getitem__, products)])
        self._line += 1

    def _put(self, cells: list[tuple[str, Any]]) -> None:
        for column, (text, style) in enumerate(cells):
            write = self.cells.write_string if text else self.cells.write_blank
            write(self._line, column, text, style)
        self._line += 1
