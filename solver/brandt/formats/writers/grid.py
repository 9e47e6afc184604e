"""Writes the grid format."""

from __future__ import annotations

from collections.abc import Iterator

from brandt.formats.writers.texts import key_rows, spelling, title
from brandt.table import Table
from brandt.table.spelling import spell


def write(table: Table) -> Iterator[str]:
    texts = spelling(table, spell, ("-", "?", "."))
    width = max(map(len, texts.values()))
    texts = texts.changed(lambda text: text.ljust(width))
    if table.name:
        yield f"# {title(table)}\n"
    keys = [f"{key + ':':9}{' '.join(texts.of(row)).rstrip()}\n" for key, row in key_rows(table)]
    if keys:
        yield "".join(keys) + "\n"
    yield f"{'*':{width}} | {' '.join(texts.names).rstrip()}\n"
    for label, row in zip(texts.names, table.product, strict=True):
        yield f"{label} | {' '.join(texts.of(row)).rstrip()}\n"
