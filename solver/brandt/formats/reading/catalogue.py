"""The tables of containers and of readers. Each row names a module, which is imported only if it is needed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NamedTuple

from brandt.tasks.clock import tick

_WINDOW, _LONGEST_SIGN = 20_000_000, 1_000_000
"""Characters that are searched between two looks at the clock."""


class Format(NamedTuple):
    module: str
    names: Sequence[str]
    """What `--from` calls it."""
    signs: Sequence[str] = ("",)
    """Patterns, one of which is in any text that holds it. Each starts with one plain or escaped character."""

    def load(self) -> Any:
        return import_module(f"{__package__}.{self.module}")


def has_sign(text: str, signs: Sequence[str]) -> bool:
    # One character is found much faster than a pattern.
    return any(sign.removeprefix("\\")[:1] in text and _holds(text, re.compile(sign)) for sign in signs)


def _holds(text: str, sign: re.Pattern[str]) -> bool:
    for start in range(0, len(text) or 1, _WINDOW):
        tick()
        if sign.search(text, start, start + _WINDOW + _LONGEST_SIGN):
            return True
    return False


CONTAINERS = (
    Format("containers.notebook", ["ipynb"], [r'"cell_type"\s*+:']),
    Format("containers.wiki", ["wiki"], [r"\{\|.*+\n\s*+[|!]"]),
    Format("containers.html", ["html"], [r"<(?i:table|tr|html|body|pre|p|br|div|math)(?:\s[^<>]*+|/)?>"]),
    Format("containers.typst", ["typst"], [r"columns\s*+:"]),
    Format("containers.latex", ["latex"], [r"\\(?:begin|\w{0,6}matrix|array|\\|cr\b|hline)"]),
)
"""From the outside in: a notebook may hold HTML, and that may hold LaTeX."""

CONTAINER_NAMES = [name for container in CONTAINERS for name in container.names]
OWN_MARKUP = ("<interp ", "centering % size ", "<multtable>", "<opTable>")
"""A text with one of these looks like HTML or LaTeX, but has a reader that knows which table is the product."""

DRAWN = Format("readers.drawn", ["grid", "markdown", "csv"])
"""It also takes the grids of the containers."""

READERS = (
    Format("readers.bgroid", ["bgroid"]),
    Format(
        "readers.mace4",
        ["mace4"],
        [
            r"nterpretation(?:\s*+\(| of size)",
            "<interp ",
            '"function", ',
            "centering % size",
            r": ?\n ++0[ \d]++\n ++--",
            "\n" r"( *+)\S++ : ?\n\1 {5,6}\|[ \d]++\n\1   -{2,3}\+",
        ],
    ),
    Format("readers.xml", ["xml"], ["<multtable", "<opTable"]),
    Format(
        "readers.lists",
        ["json", "gap", "list"],
        [
            r"\[(?:\s*+[\[{(]|[\d\s,?-]++;)",
            r"""\{\s*+(?:[{("']|\w++\s*+:\s*+\{)""",
            r"\(\s*+[\[(]\s*+\d",
            r"rec\s*+\(",
        ],
    ),
    DRAWN,
    Format("readers.arrows", ["arrows"], ["=", "->", "→", "⟶", r"\\to", "arrow", "bjects"]),
)
"""In the order of their turns: the stricter a syntax is, the sooner it comes."""

BINARY = {"xlsx": b"PK\x03\x04", "npy": b"\x93NUMPY"}
"""The formats that are no text, and the bytes with which they start."""

NAMES = (*DRAWN.names, *(name for row in (*READERS, *CONTAINERS) if row is not DRAWN for name in row.names), *BINARY)
