"""The pieces that a container gives, put in order, and where each of their lines stands in the file."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from brandt.errors import InputError
from brandt.formats.reading.grid import Drawing
from brandt.formats.reading.grid.rows import BREAK, CUT, Frame, Separated
from brandt.formats.reading.text.lines import LineCounter
from brandt.formats.reading.text.passage import Passage

_SHOWN_ROW = re.compile(rf"(?m)^{CUT}([|(]?){CUT}(.*)")


class Text(NamedTuple):
    """One or more lines, and the place of the first."""

    text: str
    line: int
    part: str = ""
    """The sheet of a workbook or the cell of a notebook, within which the line is counted."""


Piece = Text | Drawing


def row_of(texts: Sequence[str], line: int, frame: Frame = Frame.NONE) -> Separated:
    """A container says where each cell is, so those that are missing from the end of its rows are empty."""
    if "\n" in (whole := "".join(texts)) or CUT in whole:
        texts = CUT.join(texts).replace("\n", " ").split(CUT)
    return Separated.of(texts, line, complete=True, frame=frame)


class Document:
    """A text, and the rows of grids among its lines. The text shows their cells, since a cell may hold a table."""

    def __init__(self, pieces: Iterable[Piece], outer: Document | None = None) -> None:
        self._outer = outer
        """The document that the pieces were found in."""
        self._texts: list[str] = []
        self._starts = [1]
        self._places: list[tuple[int, str]] = []
        """For each of the texts, the line at which it starts here, and its line and part where it was found."""
        self._rows: dict[int, Separated] = {}
        for piece in pieces:
            if isinstance(piece, Drawing):
                self._add_grid(piece)
            else:
                self._take_over_rows(piece.text)
                self._add(piece)
        self.passage = Passage("\n".join(self._texts), self._rows)
        """All of it. Its lines are numbered as they stand here, and `place` finds them in the file."""
        self._texts.clear()

    def _add(self, piece: Text) -> None:
        self._texts.append(piece.text)
        self._places.append((piece.line, piece.part))
        self._starts.append(self._starts[-1] + piece.text.count("\n") + 1)

    def _add_grid(self, grid: Drawing) -> None:
        edge = Text(BREAK, grid.line or 1, grid.part)
        self._add(edge)
        for row in grid.rows:
            if not isinstance(row, Separated):
                self._add(edge)
                continue
            line = self._starts[-1]
            self._rows[line] = Separated(line, row.label, row.indent, row.packed, row.complete, row.frame)
            self._add(Text(f"{CUT}{row.frame}{CUT * (row.indent + 1)}{row.packed}", row.line, grid.part))
        self._add(edge)

    def _take_over_rows(self, text: str) -> None:
        """The rows of an outer container, as the inner one has left them."""
        lines = LineCounter(text, self._starts[-1])
        for shown in _SHOWN_ROW.finditer(text) if CUT in text else ():
            line = lines.at(shown.start())
            self._rows[line] = row_of(shown[2].split(CUT), line, Frame(shown[1]))

    def place(self, line: int) -> tuple[int, str]:
        """The line in the file, and the part within which it is counted."""
        at = bisect_right(self._starts, line, hi=len(self._places)) - 1
        first, part = self._places[at]
        line += first - self._starts[at]
        return self._outer.place(line) if self._outer and not part else (line, part)

    def placed(self, error: InputError) -> InputError:
        if error.line is None:
            return error
        line, part = self.place(error.line)
        return InputError(f"in {part}, {error.cause}" if part else error.cause, line=line)
