"""The rows of a drawing: cells between separators, or between spaces.

A row keeps its cells in one string until they are asked for. So a table of a hundred million cells
takes little more memory than its text.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from brandt.formats.reading.grid.cells import Cell
from brandt.table.spelling import QUOTED, name_of

CUT = "\0"
"""Stands between the cells of a row that are kept in one string. No text that is read holds it."""
BREAK = CUT
"""The line that stands where no table goes on: for prose, and at each end of a container's grid."""

_GROUP = r"\((?:[^()]|\([^()]*+\))*+\)|\[(?:[^\[\]]|\[[^\[\]]*+\])*+\]|\{[^{}]*+\}|⟨[^⟨⟩]*+⟩|\$[^$]*+\$"
WORD = re.compile(rf"{QUOTED}(?!\S)|(?:{_GROUP}|\S)++")
"""A cell among spaces. Brackets and quotes keep the spaces that they hold."""
ITEM = re.compile(rf"(?:{_GROUP}|[^\s,])++")
"""A cell among commas and spaces."""
PHRASE = re.compile(r"\S++(?: \S++)*+")
"""A cell among runs of two or more spaces."""

_HOLDS_SPACE = re.compile(r'["$]|[(\[{⟨][^\s()\[\]{}⟨⟩]*+[\s(\[]')
_INERT = bytes(code for code in range(33, 128) if chr(code) not in '"$([{}])')


class Frame(StrEnum):
    """What a container says about a row, beyond its cells."""

    NONE = ""
    RULED = "|"
    """The first column is set apart, so the table has a border."""
    MATRIX = "("
    """It stands in brackets, as a matrix does."""


@dataclass(slots=True)
class Separated:
    """Cells with separators between them, so that an empty one keeps its place."""

    line: int
    label: str
    """The first cell that is not empty, if there is one."""
    indent: int
    """How many cells come before the label."""
    packed: str
    """The cells from the label on."""
    complete: bool
    """Whether the format itself says that cells missing from the end are empty."""
    frame: Frame

    is_drawn = True

    @classmethod
    def of(cls, texts: Sequence[str], line: int, *, complete: bool = False, frame: Frame = Frame.NONE) -> Separated:
        for indent, text in enumerate(texts):
            if label := text.strip():
                return cls(line, label, indent, CUT.join(texts[indent:]), complete, frame)
        return cls(line, "", 0, CUT.join(texts), complete, frame)

    @property
    def barred(self) -> bool:
        return self.frame == Frame.RULED

    def texts(self) -> list[str]:
        """Every cell, from the first column on."""
        return [""] * self.indent + self.packed.split(CUT)

    def entries(self) -> list[str]:
        """The cells after the label."""
        return self.packed.split(CUT)[1:]

    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [*filter(None, map(str.strip, self.packed.split(CUT)))]

    def cells(self) -> list[Cell]:
        return [Cell(text.strip(), self.line, at, at + 1) for at, text in enumerate(self.texts()) if text.strip()]

    def without_last_character(self) -> Separated:
        return replace(self, packed=self.packed.rstrip(CUT + " ")[:-1])


@dataclass(slots=True)
class Spaced:
    """Cells with only spaces between them."""

    line: int
    label: str
    text: str
    cut: int
    """Where the label ends in the text."""
    barred: bool = False
    """Whether a bar stood after the label."""
    pattern: re.Pattern[str] = WORD

    @classmethod
    def break_at(cls, line: int) -> Spaced:
        """A row that belongs to no table, and ends the one above it."""
        return cls(line, BREAK, BREAK, 1)

    @property
    def is_drawn(self) -> bool:
        """Does anything show that these are cells, and not just words?"""
        return self.barred

    def entries(self) -> list[str]:
        rest = self.text[self.cut :]
        if self.pattern is WORD and not _may_hold_space(rest):
            return rest.split()
        return self.pattern.findall(rest)

    def filled(self) -> list[str]:
        return [self.label, *self.entries()]

    def cells(self) -> list[Cell]:
        start = self.text.index(self.label)
        entries = (Cell(found[0], self.line, *found.span()) for found in self.pattern.finditer(self.text, self.cut))
        return [Cell(self.label, self.line, start, start + len(self.label)), *entries]

    def without_last_character(self) -> Spaced:
        return replace(self, text=self.text.rstrip()[:-1])


def _may_hold_space(text: str) -> bool:
    """Can a cell have a space in it? Large tables of plain names, or of names like (a,b), are told without a regex."""
    if not ('"' in text or "$" in text or "(" in text or "[" in text or "{" in text or "⟨" in text):
        return False
    if "(" in text and text.isascii():
        text = text.encode().translate(None, _INERT).replace(b"()", b"").decode()
    return _HOLDS_SPACE.search(text) is not None


Drawn = Separated | Spaced


def names_in(row: Drawn) -> list[str]:
    """The names that its filled cells spell."""
    return [*map(name_of, row.filled())]
