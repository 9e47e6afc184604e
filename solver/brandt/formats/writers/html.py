"""Writes a web page, with a colour for each element."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from brandt.formats.writers.texts import Texts, in_cell, key_rows, spelling, title
from brandt.table import Table
from brandt.table.display import colours

START = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Cayley table</title>
<style>
body { font-family: sans-serif; color: #000; background: #fff; print-color-adjust: exact }
table { border-collapse: collapse; margin: 1em; break-inside: avoid }
caption { padding: .4em }
th, td { border: 1px solid #999; padding: .3em .4em; min-width: 1.3em; text-align: center; white-space: pre }
thead th { border-bottom: 2px solid #000 }
th:first-child { border-right: 2px solid #000 }
tbody + tfoot { border-top: 2px solid #000 }
</style>
"""
END = "</html>\n"


def write(table: Table) -> Iterator[str]:
    texts = spelling(table, in_cell, ("-", "?", "")).changed(escape)
    styles = {x: f' style="background:{colour}"' for x, colour in enumerate(colours(table.n))}
    heads = [f"<th{styles[x]}>{name}</th>" for x, name in enumerate(texts.names)]
    cells = Texts({entry: f"<td{styles.get(entry, '')}>{text}</td>" for entry, text in texts.items()})
    yield "<table>\n"
    if table.name:
        yield f"<caption>{escape(title(table))}</caption>\n"
    yield f"<thead>\n<tr><th>*</th>{''.join(heads)}</tr>\n</thead>\n<tbody>\n"
    for head, row in zip(heads, table.product, strict=True):
        yield f"<tr>{head}{''.join(cells.of(row))}</tr>\n"
    yield "</tbody>\n"
    # With one unit only the inverses are of interest. The rest is kept for reading the page back.
    hidden = ("units", "source", "target") if table.units is not None and len(table.units) == 1 else ()
    keys = [
        f"<tr{' hidden' if key in hidden else ''}><th>{key}</th>{''.join(cells.of(row))}</tr>\n"
        for key, row in key_rows(table)
    ]
    if keys:
        yield f"<tfoot>\n{''.join(keys)}</tfoot>\n"
    yield "</table>\n"
