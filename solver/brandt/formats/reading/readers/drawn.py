"""Tables drawn in text: our grid, Markdown, ASCII art, box drawing, and what SageMath and pandas print.

Nothing says how such lines are cut into cells, so each way has a turn. The rows that a container has cut keep their
places among them, since their keys may stand in the text.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby, pairwise
from typing import NamedTuple

from brandt.formats.reading.grid import Drawing
from brandt.formats.reading.grid.rows import BREAK, CUT, ITEM, PHRASE, WORD, Drawn, Separated, Spaced
from brandt.formats.reading.text.keywords import key_named, may_be_key
from brandt.formats.reading.text.lines import masked, skeleton, uncommented
from brandt.formats.reading.text.passage import Passage
from brandt.tasks.clock import tick

_OTHER_BARS = "│┃║‖¦｜┆┊"

_RULE = re.compile(r"[-=+|:_~.'*#\s—–‾¯\u2500-\u257f]*+")
_STROKE = re.compile(r"--|==|__|~~~|:-|-:|-\+-|——|‾|¯|[─━═┄┈]|^[\s|-]*+$")
_KEY = re.compile(r"\s*+(\w++)\s*+[:=]")
_BRACKETED_NUMBERS = re.compile(r"\s*+(?:- )?[\[(](\s*+-?\d++[\s,][\d\s,?-]++)[\])],?\s*+")
_EMPHASIS = re.compile(r"(?<![^\s|])(?:(\*\*|__|\*(?=\w))([^\s|*`](?:[^|*`]*[^\s|*`])?)\1|`([^|`]++)`)(?![^\s|])")
_R_INDEX = re.compile(r"^\s*+\[\d++,\]|^(?:\s*+\[,\d++\])++\s*+$")
_DASHES = re.compile(r"\s*+--?(?:\s++--?)++\s*+")
_LEADER = r"(?:[.…·]{2,}+|…|_{2,}+|-{2,}+)"
_FIRST_LEADER = re.compile(rf"^(\s*+(?:(?!{_LEADER})\S)*+ *+)({_LEADER})(?= *+\S)")
_INNER_LEADER = re.compile(rf"(?<=[^\s,]){_LEADER}(?=[^\s,])")

_Way = Callable[[Passage], Iterator[Drawing]]


class _Style(NamedTuple):
    """One way to cut lines into cells."""

    needs: str = ""
    """Text without which it cuts no differently from the plain way."""
    cell: re.Pattern[str] = WORD
    bars_separate: bool = True
    hash_corner: bool = False
    bar: str = ""
    """A sign typed for the bar."""
    leaders: bool = False
    """Whether a run of dots may lead from a label to its cells."""
    dashes_are_cells: bool = False
    """Whether `- - -` is a row, and no rule."""
    framed: bool = False
    """Whether it reads the rows that a container has cut. One style is enough."""
    drawn: bool = True
    """Whether it reads other lines than those and key lines."""

    def matters_in(self, line: str) -> bool:
        if self.leaders:
            return _without_leaders(line) != line
        return _DASHES.fullmatch(line) is not None if self.dashes_are_cells else self.needs in line


_STYLES = (
    _Style(framed=True),
    _Style("#", hash_corner=True),
    _Style("  ", cell=PHRASE),
    _Style(",", cell=ITEM),
    _Style("|", bars_separate=False),
    _Style(" : ", bar=" : "),
    _Style(" ! ", bar=" ! "),
    _Style(dashes_are_cells=True),
    _Style(leaders=True),
)
_MOST_PHRASES = 1000
"""Labels with spaces that are looked for in each line. More would make reading slow."""


def ways(text: str, format: str | None) -> list[_Way]:
    """The ways to cut lines into cells, the likeliest first."""
    styles: list[_Way] = [*(partial(_grids, style) for style in _STYLES), _grids_with_spaced_names]
    if format in ("grid", "markdown"):
        return styles
    if format not in (None, "csv"):
        return [partial(_grids, _Style(framed=True, drawn=False))]
    start = skeleton(text)
    unbracketed = re.sub(r"\([^()\n]*+\)|\[[^\[\]\n]*+\]|\{[^{}\n]*+\}", "", start).split("\n")
    counts = {sign: sum(sign in line for line in unbracketed) for sign in "\t;,"}
    signs = sorted((sign for sign in counts if sign in text), key=lambda sign: -counts[sign])
    if format == "csv":
        return [partial(_separated, sign) for sign in signs or ","]
    sheets = [partial(_separated, sign) for sign in signs]
    lines = [line for line in start.split("\n") if line.strip()]
    barred = sum("|" in line or "│" in line or "║" in line for line in lines)
    is_mostly_separated = max(counts.values()) > barred and 2 * max(counts.values()) >= len(lines)
    return [*sheets, *styles] if is_mostly_separated else [*styles, *sheets]


def _separated(sign: str, passage: Passage) -> Iterator[Drawing]:
    from brandt.formats.reading.readers import csv

    yield Drawing(rows=[*csv.rows(passage.lines, sign)])


def _grids(style: _Style, passage: Passage) -> Iterator[Drawing]:
    if any(style.matters_in(line) for _, line in passage.lines):
        yield Drawing(rows=[*_rows(passage, style)])


def _grids_with_spaced_names(passage: Passage) -> Iterator[Drawing]:
    """The labels before the bars show which names hold spaces, such as SageMath's `a + 1`."""
    labels = {line.partition("|")[0].strip() for _, line in passage.lines if line.count("|") == 1}
    phrases = sorted((label for label in labels if " " in label), key=len, reverse=True)
    if 0 < len(phrases) <= _MOST_PHRASES:
        cell = re.compile(rf"(?:{'|'.join(map(re.escape, phrases))})(?=,?(?!\S))|{WORD.pattern}")
        yield from _grids(_Style("|", cell), passage)


def _rows(passage: Passage, style: _Style) -> Iterator[Drawn]:
    gaps = _rows_of_dashes(passage) if style.dashes_are_cells else set()
    for (number, line), (_, below) in pairwise([*passage.lines, (0, "")]):
        tick()
        # Below a corner there is a row, where below a comment there may be another.
        if style.hash_corner and not below.lstrip().startswith("#"):
            line = re.sub(r"^([\s|]*)#(?=\s)", r"\1*", line)
        if line.startswith(CUT):
            is_row = style.framed and line != BREAK and number in passage.rows
            yield passage.rows[number] if is_row else Spaced.break_at(number)
            continue
        if not style.drawn and not may_be_key(line):
            continue
        if "#" in line:
            line = re.sub(r"^(\s*\|\s*)#(?=\s*\|)", r"\1*", line)
        line = uncommented(line).expandtabs()
        if style.bar:
            line = line.replace(style.bar, " | ", 1)
        if line.startswith("> "):
            line = line[2:]
        if line.startswith("_") and "_|_" in masked(line):
            line = line.replace("_", " ")  # A header that is underlined in its own line.
        if "[" in line:
            line = _R_INDEX.sub("", line)
        if not line.strip():
            continue
        if _RULE.fullmatch(line) and _STROKE.search(line) and number not in gaps:
            continue
        if style.leaders:
            line = _without_leaders(line)
        if numbers := _BRACKETED_NUMBERS.fullmatch(line):
            line = numbers[1].replace(",", " ")
        if row := _cut(number, line, style):
            yield row


def _rows_of_dashes(passage: Passage) -> set[int]:
    """The lines `- - -`, but for one above a square that is whole without it."""
    numbers = {number for number, line in passage.lines if _DASHES.fullmatch(line)}
    for width, group in groupby(passage.lines, lambda numbered: len(numbered[1].split())):
        if len(lines := [*group]) == width + 1:
            numbers.discard(lines[0][0])
    return numbers


def _without_leaders(line: str) -> str:
    """Dots after a cell may stand for cells left out. A leader comes after the label, or joins two cells."""
    first = _FIRST_LEADER.match(line)
    if not first or '"' in line or not any(map(str.isalnum, line)):
        return line
    rest = _INNER_LEADER.sub(lambda found: " " * len(found[0]), line[first.end() :])
    return first[1] + " " * len(first[2]) + rest if len(rest.split()) > 1 else line


def _cut(number: int, line: str, style: _Style) -> Drawn | None:
    mask = masked(line)
    for sign in _OTHER_BARS:
        mask = mask.replace(sign, "|")
    if "\\|" in mask:
        mask = mask.replace("\\|", "xx")
    if mask.rstrip().endswith(("|.", "|,")) and mask.lstrip().startswith("|"):
        line, mask = line.rstrip()[:-1], mask.rstrip()[:-1]  # The table ends a sentence.
    inside = mask.strip()
    boxed = inside.startswith("|") and inside.endswith("|")
    inside = inside[1:-1] if boxed else inside
    if style.bars_separate and inside.count("|") > (2 if inside.count("||") == 1 and not boxed else 1):
        parts = mask.split("|") if mask == line else _split(line, mask)
        marked_up = any(sign in line for sign in ("*", "`", "$", "\\", "__", "<", "&", "~~"))
        return Separated.of([*map(_unmarked, parts)] if marked_up else parts, number)
    text = " ".join(_split(line, mask)) if "|" in mask else line
    if "*" in text or "`" in text:
        text = _EMPHASIS.sub(lambda found: (found[2] or found[3]).center(len(found[0])), text)
    first = style.cell.search(text)
    if not first:
        return None
    bar = mask.find("|", first.start())
    barred = bar >= 0 and bool(text[bar:].strip() or not boxed)
    key = _KEY.match(mask)
    cut = key.end() if key and key_named(key[1]) else bar if barred else first.end()
    return Spaced(number, text[:cut].strip(), text, cut, barred, style.cell)


def _split(line: str, mask: str) -> list[str]:
    """The parts of the line between the bars of its mask."""
    parts, start = [], 0
    for part in mask.split("|"):
        parts.append(line[start : start + len(part)])
        start += len(part) + 1
    return parts


def _unmarked(cell: str) -> str:
    """A cell without its Markdown: emphasis, code, escapes, mathematics, and what is struck out."""
    cell = (re.sub(r"~~[^~\s]++~~", "", cell) if "~~" in cell and '"' not in cell else cell).strip()
    while found := re.fullmatch(r"(\*\*|__|\*|_)(.*[^*_].*)\1|<(b|i|strong|em)>(.*)</\3>", cell[:200]):
        cell = (found[2] or found[4]).strip()
    if found := re.fullmatch(r"`(.+)`", cell):
        return found[1]
    if re.fullmatch(r"\$.+\$|\\\(.+\\\)", cell):
        from brandt.formats.tex import plain

        return plain(cell)
    return cell if cell.startswith('"') else re.sub(r"\\([^\w\s]|_)", r"\1", cell).replace("&nbsp;", "")
