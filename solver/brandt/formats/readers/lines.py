"""Lines of cells. Each is kept as one string and split when asked, so a large table stays small."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from brandt.formats.readers.document import BREAK, CUT, Frame
from brandt.table.spelling import QUOTED
from brandt.tasks.clock import tick

_GROUP = r"\((?:[^()]|\([^()]*+\))*+\)|\[(?:[^\[\]]|\[[^\[\]]*+\])*+\]|\{[^{}]*+\}|⟨[^⟨⟩]*+⟩|\$[^$]*+\$"
WORD = re.compile(rf"{QUOTED}(?!\S)|(?:{_GROUP}|\S)++")
"""A cell among spaces. Brackets and quotes keep the spaces that they hold."""
LISTED = re.compile(rf"(?:{_GROUP}|[^\s,])++")
"""A cell among commas and spaces."""
PHRASE = re.compile(r"\S++(?: \S++)*+")
"""A cell among runs of two or more spaces."""

UNSPACED = r"(?:[ \t]*+\d{3,}+[ \t]*+(?:\n|\Z)){3,}+"
"""Rows of digits with nothing between them."""

SAMPLE = 100_000
"""Characters at the start of a text from which its style is guessed. More would slow every large file."""

_HOLDS_SPACE = re.compile(r'["$]|[(\[{⟨][^\s()\[\]{}⟨⟩]*+[\s(\[]')
_INERT = bytes(code for code in range(33, 128) if chr(code) not in '"$([{}])')


def _may_hold_space(text: str) -> bool:
    """Can a cell have a space in it? Large tables of plain names, or of names like (a,b), are told without a regex."""
    if not ('"' in text or "$" in text or "(" in text or "[" in text or "{" in text or "⟨" in text):
        return False
    if "(" in text and text.isascii():
        text = text.encode().translate(None, _INERT).replace(b"()", b"").decode()
    return _HOLDS_SPACE.search(text) is not None


NumberedLines = Sequence[tuple[int, str]]


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    start, number = 0, 1
    while start < len(text):
        tick()
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        yield number, text[start:end]
        start, number = end + 1, number + 1


def skeleton(text: str) -> str:
    """The start of the text, without its comments and with its quoted names emptied."""
    return re.sub(rf"({QUOTED})|(?<!\S)#.*", lambda found: '""' if found[1] else "", text[:SAMPLE])


def lines_with(start: str) -> dict[str, int]:
    """How many lines of a skeleton have each separator of cells, outside brackets."""
    lines = re.sub(r"\([^()\n]*+\)|\[[^\[\]\n]*+\]|\{[^{}\n]*+\}", "", start).split("\n")
    return {separator: sum(separator in line for line in lines) for separator in "\t;,"}


def is_title(line: str) -> bool:
    """Above bare numbers: is this line empty, a comment, or words?"""
    return re.match(r"\s*+(?:$|#|[^\W\d_]{2})", line) is not None


def is_size(words: Sequence[str], n: int) -> bool:
    """Is this line `n` or `n n`, and so no row of a square of that size?"""
    return (n > 1 and words == [str(n)]) or (n > 2 and words == [str(n)] * 2)


def masked(line: str) -> str:
    """The line with each quoted name overwritten, so that a search finds nothing inside one."""
    if '"' not in line:
        return line
    return re.sub(rf"(?<![\w']){QUOTED}", lambda name: "x" * len(name[0]), line)


def uncommented(line: str) -> str:
    comment = re.search(r"(?<!\S)#(?!N/A)", masked(line)) if "#" in line else None
    return line[: comment.start()] if comment else line


@dataclass(slots=True)
class Separated:
    """A line whose cells have separators between them, so that an empty one keeps its place."""

    number: int
    label: str
    """The first cell that is not empty."""
    indent: int
    """How many cells come before the label."""
    packed: str
    complete: bool
    """Whether the format itself says that cells missing from the end are empty."""
    frame: Frame = Frame.NONE

    @property
    def barred(self) -> bool:
        return self.frame == Frame.RULED

    def cells(self) -> list[str]:
        """The cells after the label."""
        return self.packed.split(CUT)[1:]


def separated(
    number: int, cells: Sequence[str], *, complete: bool = False, frame: Frame = Frame.NONE
) -> list[Separated]:
    """The line with these cells, or nothing if they are all empty."""
    for indent, cell in enumerate(cells):
        if cell.strip():
            return [Separated(number, cell.strip(), indent, CUT.join(cells[indent:]), complete, frame)]
    return []


@dataclass(slots=True)
class Spaced:
    """A line whose cells have only spaces between them."""

    number: int
    label: str
    text: str
    cut: int
    """Where the label ends in the text."""
    barred: bool
    """Whether a bar stood after the label."""
    cell: re.Pattern[str] = WORD

    def cells(self) -> list[str]:
        """The cells after the label."""
        rest = self.text[self.cut :]
        if self.cell is WORD and not _may_hold_space(rest):
            return rest.split()
        return self.cell.findall(rest)

    def spans(self) -> list[tuple[int, int]]:
        """Where the label and each cell start and end."""
        start = self.text.index(self.label)
        cells = (found.span() for found in self.cell.finditer(self.text, self.cut))
        return [(start, start + len(self.label)), *cells]


Line = Separated | Spaced


def is_drawn(line: Line) -> bool:
    """Does a bar or a separator show that this is a row of cells, and not just words?"""
    return isinstance(line, Separated) or line.barred


def break_at(number: int) -> Spaced:
    """A line that belongs to no table, and ends the one above it."""
    return Spaced(number, BREAK, BREAK, 1, barred=False)


def filled(line: Line) -> list[str]:
    """The label and the cells that are not empty."""
    cells = line.cells()
    return [line.label, *(cells if isinstance(line, Spaced) else filter(None, map(str.strip, cells)))]
