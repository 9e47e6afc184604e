"""Cells between commas, semicolons or tabs, as spreadsheets save them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from functools import partial

from brandt.formats import layout
from brandt.formats.attempts import NoTableError, first_of
from brandt.formats.cells import Options
from brandt.formats.detect import lines_with, skeleton
from brandt.formats.lines import Line, numbered_lines, separated
from brandt.formats.names import is_plain, key_rows, quoted, spelling, spelt, title
from brandt.table import Table

# What a spreadsheet shows as it was written: a whole number, or text that is no formula, date or boolean.
_STAYS = re.compile(
    r"0|-?[1-9][0-9]{0,10}|\(\)"
    r"|(?!true$|false$|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec).*\d)(?:[^\W\d]|\[|\(.*[^\W\d]).*",
    re.IGNORECASE,
)


def read(text: str, options: Options) -> list[Table]:
    counts = lines_with(skeleton(text))
    separators = sorted((sign for sign in counts if sign in text), key=lambda sign: -counts[sign])
    return first_of((partial(_read, text, separator) for separator in separators or ","), options)


def _read(text: str, separator: str, options: Options) -> list[Table]:
    return layout.tables(_lines(text, separator), options)


def _lines(text: str, separator: str) -> Iterator[Line]:
    lines = (line + "\n" for _, line in numbered_lines(text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    bracketed = "(" in text
    try:
        for cells in reader:
            if cells and not cells[0].startswith("# "):
                yield from separated(reader.line_num, _rejoined(cells, separator) if bracketed else cells)
    except csv.Error:
        raise NoTableError("a cell is too long; is a quote left open?", line=reader.line_num) from None


def _rejoined(cells: list[str], separator: str) -> list[str]:
    """The cells, with a name such as (1,2) in one piece again if it was typed without quotes."""
    groups: list[list[str]] = []
    depth = 0
    for cell in cells:
        if depth <= 0:
            groups.append([])
            depth = 0
        groups[-1].append(cell)
        depth += 0 if cell.startswith('"') else cell.count("(") - cell.count(")")
    return cells if depth > 0 else [separator.join(group) for group in groups]


def _field(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if '"' in text or "," in text else text


def _spell(name: str) -> str:
    # A spreadsheet that expects semicolons would start a new cell at one, even inside quotes.
    # Doubling the quotes would break an escape such as `\"`.
    return _field(name if is_plain(name) and _STAYS.fullmatch(name) else quoted(name, ';"\\'.__contains__))


def write(table: Table) -> Iterator[str]:
    texts = spelling(table, _spell, ("-", "?", ""))
    if table.name:
        yield _field("# " + title(table).replace(";", ",")) + "\n"
    for key, row in key_rows(table):
        yield f"{key},{','.join(spelt(row, texts))}{',' * (table.n - len(row))}\n"
    yield f"*,{','.join(texts[: table.n])}\n"
    for label, row in zip(texts, table.product, strict=False):
        yield f"{label},{','.join(spelt(row, texts))}\n"
