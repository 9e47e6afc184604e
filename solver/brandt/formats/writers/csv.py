"""Writes CSV in which a spreadsheet leaves each name as it is."""

from __future__ import annotations

import re
from collections.abc import Iterator

from brandt.formats.writers.texts import key_rows, spelling, title
from brandt.table import Table
from brandt.table.spelling import is_plain, quoted

_STAYS = re.compile(
    r"0|-?[1-9][0-9]{0,10}|\(\)"
    r"|(?!true$|false$|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec).*\d)(?:[^\W\d]|\[|\(.*[^\W\d]).*",
    re.IGNORECASE,
)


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
        yield f"{key},{','.join(texts.of(row))}{',' * (table.n - len(row))}\n"
    yield f"*,{','.join(texts.names)}\n"
    for label, row in zip(texts.names, table.product, strict=True):
        yield f"{label},{','.join(texts.of(row))}\n"
