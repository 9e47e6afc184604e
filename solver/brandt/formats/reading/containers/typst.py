"""The calls of Typst's `table` and `grid` whose cells are written out."""

from __future__ import annotations

import re
from collections.abc import Iterator

from brandt.formats import tex
from brandt.formats.reading.containers import spans
from brandt.formats.reading.containers.document import Piece, Text
from brandt.formats.reading.text.lines import LineCounter
from brandt.table.spelling import QUOTED

_CALL = re.compile(r"\b(?<!\.)(?:table|grid)\(")
_TOKEN = re.compile(rf"{QUOTED}|\$[^$\n]*+\$|//.*|\\.|[()\[\]{{}},]")
_DEPTHS = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)
_NAMED = re.compile(r"\s*+([\w-]++)\s*+:(.*)", re.DOTALL)
_WRAPPED = re.compile(
    r"(?s)\[(.*)\]|\*(.+)\*|_(.+)_|\$(.*)\$|#?(?:[\w.]++\(.*\)|strong|emph)\[(.*)\]|(?:bold|upright)\((.*)\)"
)
_SYMBOLS = {command[1:]: sign for command, sign in tex.CORE.items() if command[1:].isalpha()} | {
    "epsilon": "ε",
    "phi": "φ",
    "dot": "·",
    "compose": "∘",
    "ast": "*",
}


def pieces(text: str) -> Iterator[Piece]:
    lines, done, at = LineCounter(text), 0, 0
    while call := _CALL.search(text, at):
        arguments, at = _arguments(text, call.end())
        named = {found[1]: found[2] for found in map(_NAMED.match, arguments) if found}
        cells = [*_cells(arguments)]
        if (width := _width(named.get("columns", ""))) and cells:
            yield Text(text[done : call.start()], lines.at(done))
            line, done = lines.at(call.start()), at
            yield spans.table([spans.Row(line, cells[k : k + width]) for k in range(0, len(cells), width)], line)
    if done:
        yield Text(text[done:], lines.at(done))


def _arguments(text: str, start: int) -> tuple[list[str], int]:
    """The arguments from here to the closing bracket, and where the call ends."""
    arguments, depth, before = [], 0, ""
    for token in _TOKEN.finditer(text, start):
        if token[0].startswith("//"):
            before, start = before + text[start : token.start()], token.end()
        depth += _DEPTHS.get(token[0], 0)
        if depth < 0 or (depth == 0 and token[0] == ","):
            arguments.append((before + text[start : token.start()]).strip())
            before, start = "", token.end()
        if depth < 0:
            return [*filter(None, arguments)], start
    return [], len(text)


def _width(columns: str) -> int:
    """`4`, `(auto, 1fr, 1fr, 1fr)` and `(1fr,) * 4` are four."""
    if number := re.search(r"(?:^|\*)\s*+(\d{1,5})\s*+(?:$|\*)", columns):
        return int(number[1])
    return len(re.findall(r"[^\s(),]++", columns))


def _cells(arguments: list[str]) -> Iterator[spans.Cell]:
    for argument in arguments:
        if argument.startswith("table.header("):
            yield from map(
                _cell, (each for each in _arguments(argument, len("table.header("))[0] if not _NAMED.match(each))
            )
        elif not _NAMED.match(argument) and not re.match(r"\w++\.[hv]line", argument):
            yield _cell(argument)


def _cell(text: str) -> spans.Cell:
    is_formula = False
    while found := _WRAPPED.fullmatch(text[:200]):
        is_formula |= text.startswith("$")
        text = (found[found.lastindex or 0]).strip()
    if is_formula:
        text = re.sub(r"[A-Za-z]{2,}+", lambda word: _SYMBOLS.get(word[0], word[0]), text)
        text = re.sub(r"([_^])\(([^()]*+)\)", r"\1\2", text)
    return spans.Cell(re.sub(r"\\(\W)", r"\1", text))
