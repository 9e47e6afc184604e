"""What a reader is shown: lines that no earlier reader has explained, with and without their prose.

Prose is told by its words, however the lines may be cut into cells, so that no reader of lines spends time on it or
finds fault with it. A header is told by the lines below it, which start with its words or are made of them.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from brandt.formats.reading.grid import Claim
from brandt.formats.reading.grid.rows import BREAK, CUT, Separated
from brandt.formats.reading.text.keywords import may_be_key
from brandt.formats.reading.text.lines import SAMPLE, NumberedLines
from brandt.tasks.clock import tick

_WORD = re.compile(r"[^\W_]++")
_THREE_WORDS = re.compile(r"[^\W\d_]{2},? [^\W\d_]{2,}+,? [^\W\d_]{2}")
_OPENING_WORDS = re.compile(r"[A-Z][a-z]++ [a-z]")
_NUMBERS = re.compile(r"[^\w#]*+\d[\d.eE+]*+(?:[\W_]++(?:\d[\d.eE+]*+|\w(?!\w)|$)|[\W_]++(?i:nan?|none))++")
_START = 300
"""Characters of a line that tell what kind it is. More would slow the reading of large tables."""


@dataclass
class Passage:
    text: str
    rows: Mapping[int, Separated]
    """The rows of the containers' grids, by line. The text shows their cells too, since a cell may hold a list."""
    first: int = 1
    """The number of its first line."""
    whole: Passage | None = None
    """The passage that it was cut from."""

    @cached_property
    def lines(self) -> NumberedLines:
        """Those that are no prose. A long text is cleared of prose once, however often it is cut."""
        if self.whole is None or len(self.text) <= SAMPLE:
            return _without_prose(self.text, self.first)
        ends = self.first - 1, self.first + self.text.rstrip("\n").count("\n")
        start, stop = (bisect_right(self.whole.lines, end, key=itemgetter(0)) for end in ends)
        return self.whole.lines[start:stop]

    def outside(self, claims: Sequence[Claim]) -> Iterator[Passage]:
        """What is left without the claimed lines."""
        if not claims:
            yield self
            return
        starts = [0, *(end.end() for end in re.finditer("\n", self.text)), len(self.text)]
        spans = sorted((claim.first - self.first, claim.last - self.first + 1) for claim in claims)
        done = 0
        for start, stop in [*spans, (len(starts) - 1, len(starts))]:
            if start > done and (text := self.text[starts[done] : starts[start]]) and not text.isspace():
                yield Passage(text, self.rows, self.first + done, self.whole or self)
            done = max(done, stop)


def _without_prose(text: str, first: int) -> NumberedLines:
    """The lines that are not empty, numbered from `first`, with one break for each run of prose.

    Sentences go in any text. In a long one, so does every line that is not within two lines of a likely table.
    """
    lines = text.split("\n")
    worded = [(at, word[0]) for at, line in enumerate(lines) if (word := _WORD.search(line))]
    sentences = {at for at, _ in worded if _is_sentence(lines[at])}
    likely = _likely(lines, worded, sentences)
    near = {k + step for k in likely for step in range(-2, 3)} if len(text) > SAMPLE else range(len(worded))
    prose = {at for k, (at, _) in enumerate(worded) if k not in likely and (k not in near or at in sentences)}
    kept: list[tuple[int, str]] = []
    is_broken = False
    for at, line in enumerate(lines):
        if at in prose or line == BREAK:
            kept += () if is_broken else [(first + at, BREAK)]
            is_broken = True
        elif line and not (is_broken and _is_rule(line)):
            kept.append((first + at, line))
            is_broken = False
    return kept


def _is_sentence(line: str) -> bool:
    return _THREE_WORDS.search(line, 0, _START) is not None and "|" not in line and CUT not in line


def _is_rule(line: str) -> bool:
    return ("--" in line or "|-|" in line) and not line.strip("-|:+ ")


def _likely(lines: Sequence[str], worded: Sequence[tuple[int, str]], sentences: set[int]) -> set[int]:
    """Which of the lines with words may be a header, a row or a key line. Each is given with its first word."""
    likely: set[int] = set()
    labels: set[str] = set()
    for k, (at, first) in enumerate(worded):
        line = lines[at]
        if first in labels:
            labels.remove(first)
        elif may_be_key(line) and not (at in sentences and _OPENING_WORDS.match(line)):
            likely.add(k - 1)
        elif at in sentences and not labels and not (k + 1 < len(worded) and worded[k + 1][1] in line):
            continue
        elif len(line) < _START or not _NUMBERS.match(line, 0, _START):
            tick()
            words = {*_WORD.findall(line)}
            below = [(lines[row], label) for row, label in worded[k + 1 : k + 3]]
            if below and _heads(line, words, below, is_sentence=at in sentences):
                labels = words
            elif not (labels and words - {first} <= labels) and not (first.isdecimal() and _NUMBERS.fullmatch(line)):
                labels = set()
                continue
        likely.add(k)
    return likely


def _heads(line: str, words: set[str], below: Sequence[tuple[str, str]], *, is_sentence: bool) -> bool:
    """Elements may be called `one two three`, so a sentence may be a header. It needs more signs of being one."""
    labelled = len({label for _, label in below} & words)
    if labelled == 2:
        return True
    row = _WORD.findall(below[0][0], 0, _START)
    if is_sentence:
        return labelled > 0 and below[0][0] != line and words.issuperset(row)
    return below[0][1] in words or 2 * sum(map(words.__contains__, row)) > len(row)
