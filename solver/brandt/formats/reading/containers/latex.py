"""LaTeX's array, tabular and matrix environments and their kin, and plain TeX's \\matrix."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from brandt.errors import InputError
from brandt.formats import tex
from brandt.formats.reading.containers import macros
from brandt.formats.reading.containers.document import Piece, Text, row_of
from brandt.formats.reading.grid import Drawing
from brandt.formats.reading.grid.rows import Frame
from brandt.formats.reading.text.keywords import key_named
from brandt.formats.reading.text.lines import LineCounter, skeleton
from brandt.limits import MAX_ELEMENTS, MAX_NESTING
from brandt.table.spelling import MARKS, QUOTED
from brandt.tasks.clock import tick

_NAME = r"(?!eqn|IEEE|sub)[A-Za-z]{0,12}?(?:[aA]rray|[tT]abular[xyX]?|[mM]atrix|tblr|longtable|tabu)\*?"
_EDGE = re.compile(rf"\\(?:(begin|end)\s*+\{{({_NAME})\}}|([a-z]{{0,6}}matrix|array)\s*+\{{)")
_EDGE_IN_PROSE = re.compile(rf"{_EDGE.pattern}|{QUOTED}|(?m:^[ \t]*+(?:\||# ).*)")
"""Also finds the text in which an array is only a name: quotes, a row of Markdown, a comment."""
_POSITION = r"(?:\s*+(?:to|spread)\s*+[\d.]*+\s*+\\?[a-z]++)?+(?:\s*+\[[^\[\]&]*+\](?=\s*+\{)|\s*+\[[tbclr]\])?+"
_COLUMNS = re.compile(rf"{_POSITION}\s*+(?:{tex.GROUP}|[lcr])")
_BRACKET = re.compile(r"(?:\\left\s*+[(\[|]|\\[bB]igg?l?[(\[])\s*+$")
_WITH_WIDTH = ("tabularx", "TabularX", "tabulary", "*", "xltabular")
_NEAR = 40
"""Characters before an array, or before its end, that are looked at."""
_ROW_END = re.compile(r"\\\\(?:\*?\s*+\[[-\d. ]++[a-z]{2}\])?|\\(?:cr|crcr|tabularnewline|newline)(?![A-Za-z])|\Z")
_SPAN = re.compile(rf"\\multicolumn\s*+\{{?\s*+([0-9]{{1,4}})\s*+\}}?\s*+{tex.GROUP}")
_SIDE_LABEL = re.compile(rf"\\multirow\{{(?!1\}})-?[0-9]++\}}(?:\*|{tex.GROUP}){tex.GROUP}")
_COMMENT = re.compile(r"(\\[\\%]|\d ?%(?= \w))|%.*")
_RULE = re.compile(r"\\(?:[hc]line|midrule|tabucline)")
_BRACED_ARGUMENT = re.compile(r"(\\[A-Za-z]++)\{(\w)\}")
_KEY = re.compile(r"(?m)^[ \t]*+(\w++)[ \t]*+:(.*)")


@dataclass
class _Array:
    name: str
    line: int
    opens: int
    start: int
    """Where its rows start and end, between the commands that open and close it."""
    end: int = -1
    closes: int = -1
    ruled: bool = False
    frame: Frame = Frame.NONE
    inner: list[_Array] = field(default_factory=list)


class _Cells(dict[str, str]):
    """The text of each cell. TeX ignores spaces in a formula, so the first spacing met stands for all."""

    def __init__(self) -> None:
        self.spacings: dict[str, str] = {}

    def __missing__(self, cell: str) -> str:
        text = tex.plain(cell)
        unspaced = _BRACED_ARGUMENT.sub(r"\1\2", text).replace(" ", "")
        self[cell] = text if '"' in text else self.spacings.setdefault(unspaced, text)
        return self[cell]


def pieces(text: str) -> Iterator[Piece]:
    text = tex.with_exact_names(text)
    bare = _COMMENT.sub(r"\1", text) if "%" in text else text
    if "&amp;" in bare:
        bare = bare.replace("&amp;", "&")
    arrays = [*_tables(bare, _arrays(bare))] or _rows_alone(bare)
    if not arrays:
        return
    cells, lines, at = _Cells(), LineCounter(bare), 0
    defined = macros.defined_in(bare)
    called = macros.with_arguments(defined, bare)
    for array in arrays:
        tick()
        yield Text(_prose(bare[at : array.opens], called), lines.at(at))
        body, line = _body(bare, array), lines.at(array.start)
        rows = [*_rows(body, line, cells)]
        if called and (opened := macros.expanded(body, called)) != body:
            written_out = [*_rows(opened, line, cells)]
            if _twins(written_out) <= _twins(rows):
                body, rows = opened, written_out
        if defined and (flaws := _flaws(rows)):
            written_out = [*_rows(macros.expanded(body, defined), line, cells)]
            rows = written_out if _flaws(written_out) < flaws else rows
        if sum("=" in "".join(texts) and '"' not in "".join(texts) for _, texts in rows) * 2 > len(rows):
            yield Text(body, line)  # These are equations, aligned.
        elif "&" not in body and len(rows) > 1:
            yield from (Text(texts[0], number) for number, texts in rows)
        else:
            yield Drawing(rows=[row_of(texts, number, array.frame) for number, texts in rows], line=array.line)
        at = array.closes
    yield Text(_prose(bare[at:], called), lines.at(at))


def _rows_alone(text: str) -> list[_Array]:
    """Rows may have been copied without the environment around them."""
    if "&" not in (start := skeleton(text)) or not re.search(r"\\\\|\\cr\b", start):
        return []
    run = re.search(r"(?m)^.*&.*(?:\n++(?:.*(?:&|\\\\|\\hline).*))*+", text)
    if not run or re.search(r"=|->|\\to ", skeleton(run[0])) or not re.search(r"\\\\|\\cr\b", skeleton(run[0])):
        return []
    return [_Array("array", text.count("\n", 0, run.start()) + 1, run.start(), run.start(), run.end(), run.end())]


def _flaws(rows: list[tuple[int, list[str]]]) -> int:
    """How many cells below the first row are neither a mark nor in that row. A table without a body has many."""
    header, *body = [texts for _, texts in rows if any(texts)] or [[]]
    known = {*header, *MARKS}
    return sum(text not in known for texts in body for text in texts) + abs(len(header) - 1 - len(body))


def _twins(rows: list[tuple[int, list[str]]]) -> int:
    """How many names of the first row repeat. Macros may set names apart by their colour or font alone."""
    names = [text for _, texts in rows[:1] for text in texts[1:] if text]
    return len(names) - len({*names})


def _prose(text: str, called: dict[str, macros.Macro]) -> str:
    """The text between the arrays, with the names in key lines such as `units: $e$` as a cell would give them."""

    def plain(line: re.Match[str]) -> str:
        names = map(tex.plain, macros.expanded(line[2].removesuffix("\\\\"), called).split())
        return f"{line[1]}: {' '.join(names)}" if key_named(line[1]) and re.search(r"[$\\{]", line[2]) else line[0]

    return _KEY.sub(plain, text) if ":" in text else text


def _arrays(text: str) -> list[_Array]:
    """The outermost arrays, each with those inside it."""
    stack = [_Array("", 1, 0, 0, closes=len(text) + 1)]
    lines, resume = LineCounter(text), 0
    while edge := (_EDGE if len(stack) > 1 else _EDGE_IN_PROSE).search(text, resume):
        tick()
        at, resume = edge.span()
        while 0 <= stack[-1].closes <= at:
            stack.pop()
        if not (edge[2] or edge[3]):
            continue
        line = lines.at(at)
        if edge[1] == "end":
            if stack[-1].name == edge[2]:
                stack[-1].end, stack[-1].closes = edge.span()
            elif len(stack) > 1 or "&" in text[max(0, at - _NEAR) : at]:
                raise InputError(f"`\\end{{{edge[2]}}}` has no `\\begin` to match it", line=line)
            continue
        if text.startswith("`", resume) or text[at - 1 : at] == "`":
            continue  # The prose speaks of the command.
        if len(stack) > MAX_NESTING:
            raise InputError(f"arrays are nested more than {MAX_NESTING} deep", line=line)
        array = _Array(edge[2] or edge[3], line, at, edge.end())
        if edge[3]:
            array.end = _closing_brace(text, array)
            array.closes = array.end + 1
        elif "matrix" not in array.name.lower():
            for _ in range(2 if array.name.endswith(_WITH_WIDTH) else 1):
                columns = _COLUMNS.match(text, array.start)
                array.start = columns.end() if columns else array.start
        elif options := re.compile(r"\s*+\[(?:[lcr| ]++|[a-z-]{4,}+[^\[\]&]*+)\](?!\s*+&)").match(text, array.start):
            array.start = options.end()
        array.frame = _frame(text, array)
        stack[-1].inner.append(array)
        stack.append(array)
    for array in stack:
        if array.closes < 0:
            raise InputError(f"this {array.name} has no `\\end`; is the file cut short?", line=array.line)
    return stack[0].inner


def _frame(text: str, array: _Array) -> Frame:
    if re.match("[pbBvV](?:small|Nice)?[mM]atrix", array.name) or _BRACKET.search(
        text[max(0, array.opens - _NEAR) : array.opens]
    ):
        return Frame.MATRIX
    # In `c|ccc` and `|c||c|c|c|` the first rule is unlike the others.
    columns = re.sub(r"\[[^\[\]]*+\]", "", text[array.opens : array.start].partition("}")[2])
    rules = re.findall(r"(?<=[lcr])(\|*+) ?(?=[lcr*])", columns)
    is_set_apart = rules and rules[0] and (len(rules) == 1 or len(rules[0]) > len(rules[-1]))
    return Frame.RULED if is_set_apart else Frame.NONE


def _closing_brace(text: str, array: _Array) -> int:
    depth = 1
    for brace in re.compile(r"\\[\\{}]|[{}]").finditer(text, array.start):
        depth += {"{": 1, "}": -1}.get(brace[0], 0)
        if not depth:
            return brace.start()
    raise InputError(f"the brace of this `\\{array.name}` is never closed", line=array.line)


def _tables(text: str, arrays: list[_Array]) -> Iterator[_Array]:
    """The arrays that may be tables. One inside another is a table if it is ruled, and else a name."""
    for array in arrays:
        inner = [*_tables(text, array.inner)]
        array.ruled = "|" in text[array.opens : array.start] or bool(_RULE.search(text, array.start, array.end))
        wraps = bool(inner) and (any(table.ruled for table in inner) or "\\\\" not in _body(text, array))
        yield from inner if wraps else [array]


def _body(text: str, array: _Array) -> str:
    """The rows, with each array inside them written as a name: `[1,0;0,1]`."""
    parts, at = [], array.start
    for inner in array.inner:
        rows = filter(str.strip, _ROW_END.split(_body(text, inner)))
        name = ";".join(",".join(map(str.strip, row.split("&"))) for row in rows)
        parts += [text[at : inner.opens], f"{{[{name}]}}"]
        at = inner.closes
    return "".join([*parts, text[at : array.end]])


def _rows(body: str, number: int, cells: _Cells) -> Iterator[tuple[int, list[str]]]:
    """The line and the cells of each row."""
    if "&" in body and "\\\\" not in body and "\\cr" not in body and re.search(r"(?<!\\)\\\s++\\hline", body):
        raise InputError("the rows end in `\\`, as if a backslash was lost; end each with `\\\\`", line=number)
    at = 0
    for end in _ROW_END.finditer(body):
        tick()
        row = body[at : end.start()]
        line = number + row.count("\n", 0, max(row.find("&"), 0))
        number, at = number + body.count("\n", at, end.end()), end.end()
        if not end[0]:
            row = re.sub(r"(?<=[\w}$)\]'])\s*+(?:\\[,;]\s*+)?[.,]\s*+$", "", row)  # It ends the sentence.
        if "\\multirow" in row:
            row = _SIDE_LABEL.sub("", row)
        parts = re.split(r"(?<!\\)&", row) if "\\&" in row else row.split("&")
        if "\\multicolumn" in row:
            parts = _spread(parts, line)
        if any(texts := [*map(cells.__getitem__, parts)]):
            yield line, texts


def _spread(parts: list[str], line: int) -> list[str]:
    """The cells, with an empty one for each further column that a cell spans."""
    spread: list[str] = []
    for part in parts:
        span = _SPAN.search(part)
        spread += [_SPAN.sub("", part), *[""] * (int(span[1]) - 1 if span else 0)]
        if len(spread) > 2 * MAX_ELEMENTS:
            raise InputError(f"a row has at most {MAX_ELEMENTS:,} entries", line=line)
    return spread
