"""The tables of MediaWiki: `{|`, rows after `|-`, cells after `|` or `!`, and `|}`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from html import unescape

from brandt.formats import tex
from brandt.formats.reading.containers import spans
from brandt.formats.reading.containers.document import Piece, Text
from brandt.formats.reading.grid import Drawing
from brandt.formats.reading.text.lines import MARKUP_COMMENT, numbered_lines
from brandt.limits import MAX_NESTING

_ATTRIBUTES = re.compile(
    r"""\s*+(?:(?:[\w-]++\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s|]++);?|\{\{[^{}]*+\}\})\s*+)*+\|(?!\|)"""
)
_NEW_ROW = re.compile(r"\|-++(?!\w++\s*+(?:\|\||$))")
"""A wiki would take `|-1` for the start of a row too, but its writer meant a cell."""
_TEMPLATE = re.compile(r"\{\{([^{}|]*+)((?:\|[^{}]*+)?)\}\}")
_SIGN_TEMPLATES = {"sub": "_{}", "sup": "^{}", "overline": "{}\u0304", "=": "=", "'": "'", "n/a": "n/a", "prime": "{}'"}


def pieces(text: str) -> Iterator[Piece]:
    if not re.search(r"(?m)^[: \t]*+\{\|", text):
        return
    text = re.sub(MARKUP_COMMENT, lambda comment: "\n" * comment[0].count("\n"), text)
    tables: list[list[spans.Row]] = []
    for number, line in numbered_lines(text):
        start = line.lstrip(": \t")
        if start.startswith("{|") and len(tables) < MAX_NESTING:
            tables.append([spans.Row(number, [])])
        elif not tables:
            yield Text(re.sub(r"</?math\b[^<>]*+>", "$", line), number)
        elif start.startswith("|}"):
            yield _table(tables.pop())
        elif _NEW_ROW.match(start):
            tables[-1].append(spans.Row(number + 1, []))
        elif start.startswith(("|", "!")) and not start.startswith("|+"):
            cells = re.split(r"\|\||!!" if start[0] == "!" else r"\|\|", start[1:])
            tables[-1][-1].cells.extend(_cell(cell, start[0] == "!") for cell in cells)
        elif start and (cells_so_far := tables[-1][-1].cells) and not cells_so_far[-1].text:
            cells_so_far[-1] = cells_so_far[-1]._replace(text=_shown(start))
    yield from map(_table, tables)


def _table(rows: list[spans.Row]) -> Drawing:
    return spans.table([row for row in rows if row.cells], rows[0].line)


@lru_cache(maxsize=2**14)
def _cell(written: str, is_head: bool) -> spans.Cell:
    attributes = found[0] if (found := _ATTRIBUTES.match(written)) else ""
    sizes = dict(re.findall(r"(colspan|rowspan)\W++(\d++)", attributes))
    text = _shown(written[len(attributes) :])
    return spans.Cell(text, is_head, spans.span(sizes.get("colspan")), spans.span(sizes.get("rowspan")))


def _shown(text: str) -> str:
    text = re.sub(r"<ref\b[^<>]*+(?:>[^<]*+</ref)?>", "", text)
    text = re.sub(r"<math\b[^<>]*+>([^<]*+)</math>", lambda formula: tex.plain(formula[1]), text)
    for _ in range(3):  # Templates inside templates.
        text = _TEMPLATE.sub(_template, text)
    text = re.sub(r"\[\[(?:[^\[\]|]*+\|)?([^\[\]]*+)\]\]", r"\1", text)
    text = re.sub(r"'{5}|'{3}|''|</?[A-Za-z][^<>]*+>", "", text.replace("<sub>", "_").replace("<sup>", "^"))
    return " ".join(unescape(text).split())


def _template(found: re.Match[str]) -> str:
    """Most templates in a cell, such as `math` or `color`, dress their last argument."""
    name, last = found[1].strip().lower(), found[2].rpartition("|")[2].removeprefix("1=")
    return _SIGN_TEMPLATES.get(name, "{}" if last else found[1]).replace("{}", last)
