"""Writes Markdown tables. `drawn` reads them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from brandt.formats.writers.texts import key_rows, spelling, title
from brandt.table import Table
from brandt.table.spelling import is_plain, quoted

_INERT = re.compile(r"(?:[^\W_]|(?<=[^\W_])_(?=[^\W_])|['(),+-])++")


def _spell(name: str) -> str:
    if not is_plain(name):
        return f"`{quoted(name, '|`'.__contains__)}`"
    return name if _INERT.fullmatch(name) else f"`{name}`"


def write(table: Table) -> Iterator[str]:
    # An empty cell needs a neighbour to show that it is one.
    texts = spelling(table, _spell, ("-", "?", "" if table.n > 1 else "."))
    keys = [*key_rows(table)]
    width = max(3, *map(len, texts.values()))
    texts = texts.changed(lambda text: text.ljust(width))

    def line(label: str, cells: list[str], margin: int) -> str:
        return f"| {label:{margin}} | {' | '.join(cells + [' ' * width] * (table.n - len(cells)))} |\n"

    def head(corner: str, margin: int) -> str:
        rule = line("-" * margin, ["-" * width] * table.n, margin)
        return line(corner, texts.names, margin) + rule

    if table.name:
        yield "# " + re.sub(r"[\\`*_\[\]<>&#~$!|:@]", r"\\\g<0>", title(table)) + "\n\n"
    if keys:
        yield head("element", 7) + "".join(line(key, texts.of(row), 7) for key, row in keys) + "\n"
    yield head("\\*", width)
    for label, row in zip(texts.names, table.product, strict=True):
        yield line(label, texts.of(row), width)
