"""The sheets of an Excel workbook. A line in a message is a row of the sheet."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import closing
from datetime import date, time, timedelta
from typing import Any, NamedTuple

from brandt.errors import BrandtError, InputError
from brandt.formats.reading.containers.document import row_of
from brandt.formats.reading.grid import Drawing
from brandt.formats.reading.grid.cells import text_of
from brandt.formats.reading.grid.rows import CUT, Separated
from brandt.table import Table
from brandt.table.spelling import shown
from brandt.tasks.clock import tick

MAX_UNPACKED = 200 * 2**20
"""Bytes in a workbook once it is unpacked."""
MAX_CELLS = 5_000_000
"""Cells in a workbook, with the empty ones before a filled one. An empty row counts as one."""


class Workbook(NamedTuple):
    sheets: list[Drawing]
    dates: dict[str, str]
    """The text of each date in it, and the first cell that holds it."""

    def refuse_dates(self, tables: Sequence[Table]) -> None:
        """A spreadsheet makes a date of a name such as 1-2 or 1/2. If there is no table, any date may be why."""
        names = (name for table in tables for name in (*table.elements, *table.strays)) if tables else self.dates
        for name in filter(self.dates.__contains__, names):
            raise InputError(
                f"{self.dates[name]} holds the date or time {name}, which a spreadsheet makes of text such as 1-2 or "
                "1/2; format the cells as Text, and type those names again"
            )


def opened(data: bytes) -> Workbook:
    dates: dict[str, str] = {}
    try:
        _check_archive(data)
        with warnings.catch_warnings(action="ignore"):
            return Workbook(_sheets(data, dates), dates)
    except (BrandtError, ImportError, MemoryError):
        raise
    except Exception:  # zipfile, zlib, the XML parser and openpyxl each have errors of their own.
        raise InputError("this workbook is damaged; save it again as .xlsx or CSV") from None


def _check_archive(data: bytes) -> None:
    """zipfile never unpacks more of a part than its stated size, so the sizes can be trusted."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
    if not any(part.filename.startswith("xl/") for part in parts):
        raise InputError("this archive is not an .xlsx workbook; save the table as .xlsx, .npy or CSV")
    if sum(part.file_size for part in parts) > MAX_UNPACKED:
        raise InputError(f"this workbook unpacks to over {MAX_UNPACKED >> 20} MB; save the table as CSV")


def _rows(data: bytes, *, computed: bool) -> Iterator[tuple[str, int, tuple[Any, ...]]]:
    """The sheet, number and cells of each row, with formulas as written or as last computed."""
    from openpyxl import load_workbook

    cells = 0
    with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=computed)) as book:
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            for number, row in enumerate(sheet.rows if sheet.sheet_state == "visible" else (), 1):
                tick()
                cells += len(row) or 1
                if cells > MAX_CELLS:
                    raise InputError(f"this workbook spans over {MAX_CELLS:,} cells; save the table as CSV")
                if row:
                    yield sheet.title, number, row


def _sheets(data: bytes, dates: dict[str, str]) -> list[Drawing]:
    sheets: dict[str, list[Separated]] = {}
    # The second pass over the workbook only goes as far as the last formula.
    computed = _rows(data, computed=True)
    for title, number, row in _rows(data, computed=False):
        formulas = [at for at, cell in enumerate(row) if cell.data_type == "f"]
        if formulas:
            row = next(cells for *place, cells in computed if place == [title, number])
        for cell in (row[at] for at in formulas):
            if cell.value is None and cell.data_type == "n":
                raise InputError(
                    f"the formula in {cell.coordinate} of sheet {shown(title)} was never computed; "
                    "open the workbook in a spreadsheet and save it"
                )
        sheet = f"sheet {shown(title)}"
        texts = [_text(cell.value) for cell in row]
        for cell, text in zip(row, texts, strict=True):
            if isinstance(cell.value, date | time | timedelta):
                dates.setdefault(text, f"the cell {cell.coordinate} of {sheet}")
        rows = sheets.setdefault(title, [])
        if rows and rows[-1].line != number - 1:
            rows.append(row_of([""], number - 1))  # One empty row stands for any number.
        rows.append(row_of(texts, number))
    return [Drawing(rows=rows, line=rows[0].line, part=f"sheet {shown(title)}") for title, rows in sheets.items()]


def _text(value: object) -> str:
    if isinstance(value, date):
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else text_of(value).replace(CUT, "")
