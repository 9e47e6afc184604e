"""Takes the prose out of a text, so that no reader of lines spends time on it or finds fault with it.

This does not depend on how lines are cut into cells: it looks at their words. A header is told from other lines by
those below it, which start with its words or are made of them.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from brandt.formats.reading.grid.rows import BREAK, CUT
from brandt.formats.reading.text.keywords import may_be_key
from brandt.formats.reading.text.lines import SAMPLE, NumberedLines
from brandt.tasks.clock import tick

_WORD = re.compile(r"[^\W_]++")
_THREE_WORDS = re.compile(r"[^\W\d_]{2},? [^\W\d_]{2,}+,? [^\W\d_]{2}")
_OPENING_WORDS = re.compile(r"[A-Z][a-z]++ [a-z]")
_NUMBERS = re.compile(r"[^\w#]*+\d[\d.eE+]*+(?:[\W_]++(?:\d[\d.eE+]*+|\w(?!\w)|$)|[\W_]++(?i:nan?|none))++")
_START = 300
"""Characters of a line that tell what kind it is. More would slow the reading of large tables."""


def without_prose(text: str, first: int) -> NumberedLines:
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
