"""The models that Mace4 prints, in each style of its `interpformat`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from brandt.errors import InputError
from brandt.formats.reading.grid import Claim, Grid, Square, check_size, claimed
from brandt.formats.reading.grid.cells import Listed
from brandt.formats.reading.readers import tabular
from brandt.formats.reading.text.lines import LineCounter
from brandt.formats.reading.text.passage import Passage
from brandt.table.spelling import shown


class _Style(NamedTuple):
    start: str
    """Where a model starts, with its size."""
    end: str
    operation: str
    """A binary function: its name, and the text that holds its values."""
    value: str = r"\d++|-"


_SIZED = r"(?m:^% Interpretation of size (\d{1,18}))"
_NUMBER_ROWS = r"(?:[ \t]*+[\d-][\d \t-]*+\n?)++"
_STYLES = (
    _Style(
        r"\binterpretation\s*+\(\s*+(\d{1,18})\s*+,",
        r"\]\s*+\)\s*+\.|\]\s*+\)\s*+\]\s*+\)",
        r"\bfunction\s*+\(\s*+([^\s(]++)\s*+\(\s*+_\s*+,\s*+_\s*+\)\s*+,\s*+\[([^\[\]]*+)\]",
        r"[^\s,]++",
    ),
    _Style(r'\[(\d{1,18}),\s*+\[\s*+["\]]', "", r'\["function", "([^"\n]++)", 2,([\d\s,\[\]-]++)'),
    _Style(
        r'<interp size="(\d{1,18})"',
        "</interp>",
        r'<op2 type="function">\s*+<sym><!\[CDATA\[(\S{1,99}?)\]\]>((?:[^<]++|<(?!/?op2))*+)',
        r"(?<=<v>)(?:\d++|-)",
    ),
    _Style(
        r"centering % size (\d{1,18})",
        r"\\end\{table\}",
        r"(?m)^(\S{1,99}): &.*\n\\hline\n((?: *+\d.*+\n)++)",
        r"(?<=& )(?:\d++|-)",
    ),
    _Style(_SIZED, "", rf"% Function (\S++) / 2 : ?\n\n({_NUMBER_ROWS})"),
    _Style(_SIZED, "", r"(?m)^([^\s(]++)(\(0,0\) = .*+(?:\n\1\(.*+)*+)", r"(?<== )(?:\d++|-)"),
)


def grids(passage: Passage) -> Iterator[Grid]:
    for style in _STYLES:
        if re.search(style.operation, passage.text) or (style.end and re.search(style.start, passage.text)):
            return _models(passage.text, LineCounter(passage.text, passage.first), style)
    return _tabular(passage.text, LineCounter(passage.text, passage.first))


def _tabular(text: str, lines: LineCounter) -> Iterator[Grid]:
    for model in tabular.models(text):
        claim = Claim(lines.at(model.start), lines.at(model.end - 1))
        yield claimed(claim, _of_tabular, model, claim.first)


def _of_tabular(model: tabular.Model, line: int) -> Square:
    operations = {name: tabular.cells(table, model.n, line) for name, table in model.operations.items()}
    return _square(str(model.n), operations, r"\S++", line)


def _models(text: str, lines: LineCounter, style: _Style) -> Iterator[Grid]:
    operation, closing = re.compile(style.operation), re.compile(style.end)
    starts = (start for start in re.finditer(style.start, text) if style is not _STYLES[0] or not _is_quoted(start))
    for start, following in pairwise([*starts, None]):
        assert start is not None
        stop, line = following.start() if following else len(text), lines.at(start.start())
        found = [*operation.finditer(text, start.end(), stop)]
        end = closing.search(text, found[-1].end() - 1 if found else start.end(), stop) if style.end else None
        if style.end and not end:
            yield Grid(claim=Claim(line, line), fault=InputError("this model does not end; is the file cut short?"))
        elif end or found:
            operations = {each[1]: each[2] for each in found}
            claim = Claim(line, lines.at(end.end() if end else stop - 1))
            yield claimed(claim, _square, start[1], operations, style.value, line)


def _is_quoted(start: re.Match[str]) -> bool:
    """In a comment or in a name, the word starts no model."""
    before = start.string[max(0, start.start() - 100) : start.start()].rpartition("\n")[2]
    return before.lstrip().startswith(("%", "#")) or not re.compile(r"\s*+\[").match(start.string, start.end())


def product_among(operations: dict[str, str], line: int) -> str:
    """The only binary operation of a model, or the one called `*`."""
    if not operations:
        raise InputError("this model has no binary operation to take as the product", line=line)
    if len(operations) > 1 and "*" not in operations:
        found = " and ".join(map(shown, [*operations][:5]))
        raise InputError(f"this model has the operations {found}; rename the product to `*`", line=line)
    return operations["*" if "*" in operations else next(iter(operations))]


def _square(size: str, operations: dict[str, str], value: str, line: int) -> Square:
    values = product_among(operations, line)
    n = int(size)
    check_size(n, line)
    # Mace4 prints a cell that it left open as a dash.
    cells = ["?" if cell == "-" else cell for cell in re.findall(value, values)]
    if len(cells) != n * n:
        raise InputError(f"a model of size {n} needs {n * n:,} products, and this has {len(cells):,}", line=line)
    notes = ["the model has several binary operations; `*` is taken as the product"] if len(operations) > 1 else []
    rows = [Listed(cells[at : at + n], line) for at in range(0, n * n, n)]
    return Square(rows=rows, line=line, notes=notes, base=0)
