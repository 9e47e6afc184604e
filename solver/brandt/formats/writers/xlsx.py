"""Writes an Excel workbook in which every cell is text, with a colour for each element.

Its parts are written as text (ECMA-376, SpreadsheetML). openpyxl takes seconds for one large table, and a time
limit cannot wait for that.
"""

from __future__ import annotations

import io
from collections.abc import Iterable
from html import escape
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.utils import get_column_letter

from brandt.errors import InputError
from brandt.formats.writers.texts import in_cell, key_rows, spelling, title
from brandt.table import Table
from brandt.table.display import colours, width
from brandt.tasks.clock import tick_if_large

MAX_WRITTEN_CELLS = 300_000
"""Products in a workbook that is written. The whole workbook is held in memory."""
_CELL_LENGTH = 32_767
"""Excel cuts a longer text short."""

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_PARTS = {"worksheet": "worksheets/sheet1.xml", "styles": "styles.xml", "sharedStrings": "sharedStrings.xml"}
_TEXT_FORMAT = 49
"""As text, `=1+1` is no formula, and `1/2` stays as it is when the cell is edited."""


class _Style(NamedTuple):
    is_centred: bool = False
    is_bold: bool = False
    colour: str | None = None


def workbook(tables: Iterable[Table]) -> bytes:
    """The tables stand on one sheet, each below the last."""
    sheet = _Sheet()
    for table in tables:
        sheet.place(table)
    parts = {
        "[Content_Types].xml": _content_types(),
        "_rels/.rels": _relationships({"officeDocument": "xl/workbook.xml"}),
        "xl/_rels/workbook.xml.rels": _relationships(_PARTS),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><sheets>'
        '<sheet name="Sheet" sheetId="1" r:id="rId1"/></sheets></workbook>',
        f"xl/{_PARTS['worksheet']}": sheet.cells(),
        f"xl/{_PARTS['styles']}": sheet.styles(),
        f"xl/{_PARTS['sharedStrings']}": sheet.strings(),
    }
    with ZipFile(file := io.BytesIO(), "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in parts.items():
            archive.writestr(name, f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{text}')
    return file.getvalue()


def refuse_past_limit(products: int) -> None:
    if products > MAX_WRITTEN_CELLS:
        raise InputError(f"a workbook is written with at most {MAX_WRITTEN_CELLS:,} products; write csv")


class _Sheet:
    """Each different text and style gets a number, by which the cells refer to it."""

    def __init__(self) -> None:
        self._rows: list[str] = []
        self._strings: dict[str, int] = {}
        self._styles: dict[_Style, int] = {}
        self._line = self._widest = self._columns = 0

    def place(self, table: Table) -> None:
        texts = spelling(table, in_cell, ("-", "?", ""))
        if max(map(len, texts.values())) > _CELL_LENGTH:
            raise InputError(f"a cell of a workbook holds at most {_CELL_LENGTH:,} characters; write csv")
        self._widest, self._columns = max(self._widest, *map(width, table.elements)), max(self._columns, table.n)
        fills = dict(enumerate(colours(table.n)))
        entries = {entry: self._cell(text, _Style(True, False, fills.get(entry))) for entry, text in texts.items()}
        heads = [self._cell(texts[x], _Style(True, True, fills[x])) for x in range(table.n)]
        if table.name:
            self._put([self._cell(f"# {title(table)}"[:_CELL_LENGTH], _Style())])
        for key, row in key_rows(table):
            self._put([self._cell(key, _Style()), *map(entries.__getitem__, row.tolist())])
        self._put([self._cell("*", _Style(is_centred=True)), *heads])
        for head, row in zip(heads, table.product.tolist(), strict=True):
            tick_if_large(table.n)
            self._put([head, *map(entries.__getitem__, row)])
        self._line += 1

    def _cell(self, text: str, style: _Style) -> str:
        """All of it that follows its place. Style 0 is that of the cells that are not written."""
        start = f's="{self._styles.setdefault(style, len(self._styles) + 1)}"'
        if not text:
            return f"{start}/>"
        return f'{start} t="s"><v>{self._strings.setdefault(text, len(self._strings))}</v></c>'

    def _put(self, cells: list[str]) -> None:
        line = self._line = self._line + 1
        placed = [f'<c r="{get_column_letter(column)}{line}" {cell}' for column, cell in enumerate(cells, 1)]
        self._rows.append(f'<row r="{line}">{"".join(placed)}</row>')

    def cells(self) -> str:
        last = self._columns + 1
        widths = [max(self._widest, len("inverse")), *[self._widest] * self._columns]
        columns = (f'<col min="{k}" max="{k}" width="{each + 3}" customWidth="1"/>' for k, each in enumerate(widths, 1))
        return (
            f'<worksheet {_MAIN}><dimension ref="A1:{get_column_letter(last)}{max(1, self._line - 1)}"/>'
            f"<cols>{''.join(columns)}</cols><sheetData>{''.join(self._rows)}</sheetData></worksheet>"
        )

    def strings(self) -> str:
        items = (f'<si><t xml:space="preserve">{escape(text, quote=False)}</t></si>' for text in self._strings)
        return f"<sst {_MAIN}>{''.join(items)}</sst>"

    def styles(self) -> str:
        """Excel keeps the first two fills for itself."""
        used = dict.fromkeys(style.colour for style in self._styles if style.colour)
        fill = {None: 0} | {colour: k for k, colour in enumerate(used, 2)}
        patterns = [f'<patternFill patternType="{kind}"/>' for kind in ("none", "gray125")]
        patterns += [f'<patternFill patternType="solid"><fgColor rgb="FF{each[1:]}"/></patternFill>' for each in used]
        fonts = [f'<font>{bold}<sz val="11"/><name val="Calibri"/></font>' for bold in ("", "<b/>")]
        plain = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'
        formats = (
            f'<xf numFmtId="{_TEXT_FORMAT}" fontId="{is_bold:d}" fillId="{fill[colour]}" borderId="0" xfId="0" '
            'applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">'
            f'<alignment horizontal="{"center" if is_centred else "general"}"/></xf>'
            for is_centred, is_bold, colour in self._styles
        )
        lists = {
            "fonts": fonts,
            "fills": [f"<fill>{pattern}</fill>" for pattern in patterns],
            "borders": ["<border><left/><right/><top/><bottom/><diagonal/></border>"],
            "cellStyleXfs": [plain],
            "cellXfs": [plain, *formats],
            "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
        }
        body = (f'<{name} count="{len(items)}">{"".join(items)}</{name}>' for name, items in lists.items())
        return f"<styleSheet {_MAIN}>{''.join(body)}</styleSheet>"


def _relationships(targets: dict[str, str]) -> str:
    items = (
        f'<Relationship Id="rId{k}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for k, (kind, target) in enumerate(targets.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(items)}</Relationships>'


def _content_types() -> str:
    items = (
        f'<Override PartName="/xl/{name}" '
        f'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>'
        for kind, name in {"sheet.main": "workbook.xml", **_PARTS}.items()
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{"".join(items)}</Types>'
    )
