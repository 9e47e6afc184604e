"""The lines of a text: their numbers, and what is left of them without quoted names and comments."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from brandt.table.spelling import QUOTED
from brandt.tasks.clock import tick

SAMPLE = 100_000
"""Characters at the start of a text from which its style is guessed. More would slow every large file."""
UNSPACED = r"(?:[ \t]*+\d{3,}+[ \t]*+(?:\n|\Z)){3,}+"
"""Rows of digits with nothing between them."""
MARKUP_COMMENT = r"<!--(?s:.*?)(?:-->|\Z)"

NumberedLines = Sequence[tuple[int, str]]


def numbered_lines(text: str, number: int = 1) -> Iterator[tuple[int, str]]:
    start = 0
    while start < len(text):
        tick()
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        yield number, text[start:end]
        start = end + 1
        number += 1


class LineCounter:
    """Gives the line of each position in a text. Positions are asked for in order."""

    def __init__(self, text: str, first: int = 1) -> None:
        self._text = text
        self._counted = 0
        self._line = first

    def at(self, position: int) -> int:
        self._line += self._text.count("\n", self._counted, position)
        self._counted = max(position, self._counted)
        return self._line


def skeleton(text: str) -> str:
    """The start of the text, without its comments and with its quoted names emptied."""
    return re.sub(rf"({QUOTED})|(?<!\S)#.*", lambda found: '""' if found[1] else "", text[:SAMPLE])


def masked(line: str) -> str:
    """The line with each quoted name overwritten, so that a search finds nothing inside one."""
    if '"' not in line:
        return line
    return re.sub(rf"(?<![\w']){QUOTED}", lambda name: "x" * len(name[0]), line)


def uncommented(line: str) -> str:
    comment = re.search(r"(?<!\S)#(?!N/A)", masked(line)) if "#" in line else None
    return line[: comment.start()] if comment else line


def is_size(words: Sequence[str], n: int) -> bool:
    """Is this line `n` or `n n`, and so no row of a square of that size?"""
    return (n > 1 and words == [str(n)]) or (n > 2 and words == [str(n)] * 2)
