"""What a reader is shown: lines that no earlier reader has explained."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from brandt.formats.reading.grid import Claim
from brandt.formats.reading.grid.rows import Separated
from brandt.formats.reading.text.lines import SAMPLE, NumberedLines
from brandt.formats.reading.text.prose import without_prose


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
            return without_prose(self.text, self.first)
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
