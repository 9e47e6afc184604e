"""Rows of text side by side, for a report and for a notebook."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from brandt.table import display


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
