"""The files of the paper's program BGroidAP1: n, m, the three rows and the product, as bare numbers."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import dropwhile

from brandt.errors import InputError
from brandt.formats.reading.grid import Claim, Grid, Square, check_size
from brandt.formats.reading.grid.cells import Listed
from brandt.formats.reading.text.lines import SAMPLE, UNSPACED, is_size, numbered_lines, skeleton
from brandt.formats.reading.text.passage import Passage
from brandt.limits import MAX_ELEMENTS
from brandt.table import numbered
from brandt.table.codes import BLANK, ROWS
from brandt.table.spelling import counted, shown

_PIECE = 2000
"""Characters of a line that are looked at together. A whole table may stand on one line."""


class _Numbers:
    """The words of a file, taken a few at a time whatever its lines are. They are counted without being cut apart."""

    def __init__(self, passage: Passage) -> None:
        self.pieces = _pieces(passage)
        self.waiting = ""
        self.line = passage.first

    def take(self, count: int) -> str:
        """The next `count` words, or as many as are left."""
        taken: list[str] = []
        while count > 0 and self.remain():
            held = _count(self.waiting)
            *words, self.waiting = self.waiting.split(" ", count) if held > count else [self.waiting, ""]
            taken += words
            count -= held
        return " ".join(taken)

    def remain(self) -> bool:
        if not self.waiting:
            self.line, self.waiting = next(self.pieces, (self.line, ""))
        return bool(self.waiting)


def _count(words: str) -> int:
    return words.count(" ") + 1 if words else 0


def _pieces(passage: Passage) -> Iterator[tuple[int, str]]:
    """Words with one space between them, and their line."""
    lines = numbered_lines(passage.text, passage.first)
    for number, line in dropwhile(lambda numbered: _is_title(numbered[1]), lines):
        line = line.partition("#")[0].strip()
        if "  " in line or not line.isprintable():
            line = " ".join(line.split())
        start = 0
        while start < len(line):
            end = line.find(" ", start + _PIECE)
            end = len(line) if end < 0 else end
            yield number, line[start:end]
            start = end + 1


def _is_title(line: str) -> bool:
    """Is this line empty, a comment, or words?"""
    return re.match(r"\s*+(?:$|#|[^\W\d_]{2})", line) is not None


def ways(text: str, format: str | None) -> list[Callable[[Passage], Iterator[Grid]]]:
    return [_grids] if format or _is_bgroid(text) else []


def _is_bgroid(text: str) -> bool:
    """Is the text numbers that start with n and m? A square of numbers or a header starts with a whole row."""
    lines = [*dropwhile(_is_title, (line for line in skeleton(text).split("\n") if line.strip()))]
    if not lines or not re.fullmatch(r"[\d\s?-]*+", "".join(lines[:2])):
        return False
    first = lines[0].split()
    n = int(first[0]) if first[0].isdecimal() and len(first[0]) <= len(str(MAX_ELEMENTS)) else None
    is_whole = n is not None and len(text) <= SAMPLE and sum(len(line.split()) for line in lines) == (n + 1) * (n + 2)
    if not all(re.match(r"\s*+[\d?][^|,&]*+$", line) or _is_title(line) for line in lines):
        # A row may start with a slip.
        return is_whole and len(first) <= 2 and not re.search("[|,&]", "".join(lines))
    if _is_size_above([first, *(line.split() for line in lines[1:])]) or re.fullmatch(UNSPACED, "\n".join(lines)):
        return False
    if len(first) <= 2:
        if len(first) == 2 and all(len(line.split()) == 2 for line in lines) and first[0] != "2":
            return False
        return len(lines) > 2 * len(first) - 1 and (len(first) == 1 or first[0] not in "0?-")
    if n is not None and len(lines) == 1:
        return len(text) <= SAMPLE or "\n" not in text.strip()
    return is_whole


def _is_size_above(lines: list[list[str]]) -> bool:
    """Is it n and then just n rows of n, once or several times? A file of BGroidAP1 holds more numbers than that."""
    at = 0
    while at + 1 < len(lines):
        n = len(lines[at + 1])
        if not is_size(lines[at], n) or [*map(len, lines[at + 1 : at + 1 + n])] != [n] * n:
            return False
        at += 1 + n
    return at == len(lines)


def _grids(passage: Passage) -> Iterator[Grid]:
    """The tables up to the first word that is no number."""
    numbers = _Numbers(passage)
    last: Square | None = None
    while numbers.remain() and not (last and _is_title(numbers.waiting)):
        start = numbers.line
        try:
            last = _square(numbers)
        except InputError as error:
            claim = Claim(start, numbers.line)
            fault = error
            if last and not numbers.remain():
                whole = f"a whole table of {counted(len(last.rows), 'element')}"
                cause = f"the numbers from here on are left over after {whole}, and make no other: {error.cause}"
                fault = InputError(cause, line=start)
            yield Grid(claim=claim, fault=fault)
            return
        yield last


def _square(numbers: _Numbers) -> Square:
    n, line = _size(numbers, "n, the number of elements"), numbers.line
    check_size(n, line)
    m = _size(numbers, "m, the number of units")
    if not 1 <= m <= n:
        raise InputError(
            f"read as bgroid, the second number is how many units there are, and {m} is not 1 to {n}; "
            "correct it, or remove the size from above a plain table",
            line=numbers.line,
        )
    rows = []
    for done in range(n + 3):
        words = numbers.take(n)
        if _count(words) < n:
            raise InputError(
                f"n = {n} needs {n * (n + 3):,} numbers after m (three rows and the product), but the "
                f"file ends after {done * n + _count(words):,}; correct n or add the rest",
                line=numbers.line,
            )
        rows.append(Listed(words.split, numbers.line))
    keys = {"units": Listed(numbered(m)), **dict(zip(ROWS, rows, strict=False))}
    return Square(rows=rows[3:], line=line, claim=Claim(line, numbers.line), keys=keys, base=1, zero=BLANK)


def _size(numbers: _Numbers, what: str) -> int:
    word = numbers.take(1)
    if not word.isdecimal() or len(word) > 18:
        found = shown(word) if word else "the end of the file"
        raise InputError(f"expected {what}, and found {found}", line=numbers.line)
    return int(word)
