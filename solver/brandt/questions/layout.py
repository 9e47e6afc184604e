"""The forms that answers take: JSON, rows of text side by side, a table in a notebook, and labels in Graphviz."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from brandt.table import display


def json_of(answer: object, *attributes: str) -> dict[str, Any]:
    """These attributes of an answer, in this order, as JSON holds them."""
    return {name: _plain(getattr(answer, name)) for name in attributes}


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, tuple):
        return [*map(_plain, value)]
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return value.to_json()


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(display.width, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(text + " " * (width - display.width(text)) for text, width in zip(row, widths, strict=True)).rstrip()
        for row in rows
    ]


def html_rows(rows: Iterable[Sequence[str]], headed: bool = False) -> str:
    """A table whose first row, if `headed`, and else whose first column, is bold. Nothing if there are no rows."""
    lines = []
    for k, row in enumerate(rows):
        tags = ["th" if (k if headed else at) == 0 else "td" for at in range(len(row))]
        texts = zip(tags, map(display.inert, row), strict=True)
        cells = (f'<{tag} style="text-align:left">{text}</{tag}>' for tag, text in texts)
        lines.append(f"<tr>{''.join(cells)}</tr>")
    return f"<table>{''.join(lines)}</table>" if lines else ""


def dot_label(text: str) -> str:
    """A string that Graphviz shows as it is: it would read backslash escapes and `&amp;` entities."""
    visible = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
    return '"' + visible.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'
