"""Breaking a line of styled pieces to a width. An equation or a quoted law is kept in one piece where it can be."""

from __future__ import annotations

import re
from collections.abc import Iterator

from brandt.table.display import width

HANG = ("", "hang")
"""A piece that marks the column at which further lines start. Without it they are indented a little."""

_PHRASE = re.compile(r"(?:`[^`\n]*`|\([^()\s]*(?: [^()\s]*){1,4}\)| [=≠] | != |\S)+")
"""What is not broken if it fits on a line: a word, with any law, equation or name such as (1 2) in it."""
_WORD = re.compile(r"(?:[=≠] |\S)+")


def wrapped(pieces: list[tuple[str, str]], columns: int) -> list[tuple[str, str]]:
    """The pieces with line breaks in place of some spaces. A word that is longer than a line stays whole."""
    text = "".join(part for part, _ in pieces)
    if width(text) <= columns:
        return pieces
    indent = len(text) - len(text.lstrip(" ")) + 2
    if HANG in pieces:
        indent = width("".join(part for part, _ in pieces[: pieces.index(HANG)]))
    indent, letters = min(indent, columns // 2), list(text)
    for start, end in _breaks(text, columns, indent):
        letters[start:end] = ["\n" + " " * indent] + [""] * (end - start - 1)
    found, start = [], 0
    for part, style in pieces:
        found.append(("".join(letters[start : start + len(part)]), style))
        start += len(part)
    return found


def _breaks(text: str, columns: int, indent: int) -> Iterator[tuple[int, int]]:
    """The runs of spaces at which the text is broken."""
    used, done = 0, 0
    for start, end in _words(text, columns - indent):
        gap, size = text[done:start], width(text[start:end])
        if "\n" in gap:
            used = len(gap.rpartition("\n")[2]) + size
        elif done and gap and used + len(gap) + size > columns:
            yield done, start
            used = indent + size
        else:
            used += len(gap) + size
        done = end


def _words(text: str, room: int) -> Iterator[tuple[int, int]]:
    for word in _PHRASE.finditer(text):
        parts = [word] if width(word[0]) <= room else _WORD.finditer(text, *word.span())
        yield from (part.span() for part in parts)
