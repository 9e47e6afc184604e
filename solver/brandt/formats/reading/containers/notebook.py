"""The cells of a Jupyter notebook, and what they printed."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from brandt.errors import InputError
from brandt.formats.reading.containers.document import Piece, Text
from brandt.formats.reading.grid.rows import BREAK
from brandt.formats.reading.text.decode import tidied

_KINDS = ("text/html", "text/latex", "text/markdown", "text/plain")
"""An output is saved in several kinds. Long ones are cut short in plain text, so that comes last."""


def pieces(text: str) -> Iterator[Piece]:
    if not re.match(r'\s*+\{\s*+"(?:cells|metadata|nbformat\w*+|worksheets)"', text):
        return
    try:
        notebook = json.loads(text)
        cells = notebook["cells"] if "cells" in notebook else notebook["worksheets"][0]["cells"]
        for number, cell in enumerate(cells, 1):
            yield from _piece(cell.get("source") or cell.get("input"), f"cell {number}")
            for output in cell.get("outputs", ()):
                kinds = output.get("data", {})
                shown = next((kinds[kind] for kind in _KINDS if kind in kinds), output.get("text"))
                yield from _piece(shown, f"the output of cell {number}")
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise InputError("this notebook is damaged; open it in Jupyter and save it", line=line) from None


def _piece(lines: Any, part: str) -> Iterator[Piece]:
    yield Text(tidied("".join(lines or ()).replace("\0", "")), 1, part)
    yield Text(BREAK, 1, part)
