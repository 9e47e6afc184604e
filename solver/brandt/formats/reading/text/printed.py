"""Takes out what the commands add when they print a table for people, so that it reads as any grid."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from itertools import takewhile

from brandt.errors import InputError, option
from brandt.formats.reading.text.lines import masked
from brandt.table.spelling import MARKS, shown
from brandt.tasks.clock import tick

_RULE = re.compile(r"\s*+-++\+-++\s*+")
_HEADER = re.compile(r"\s*+\* ++\|[^|]++")
_VERDICT = re.compile(
    r"\s*+(?:(?:not )?a \w++[:,]|a \w++ of |the smallest )"
    r"|\s*+(?:no|more than|at least|[\d,]++) .*(?:group|monoid|categor|counterexample)"
)
_REMARK = re.compile(r"(?:\s*+\d++\.(?!\S)|\s*+hint:|(\s++)(?:(?!\w++\s*+[:=])|(?=[^:]*+:.*(?: = | is ))))[^|]*+")


def as_grid(text: str) -> str:
    """The text without the reasons for a verdict, or brackets round marked cells. Lines keep their numbers."""
    if "+" not in text or "-+-" not in text:  # One character is found much faster.
        return text
    lines = text.split("\n")
    headers = [at for at in range(len(lines) - 1) if _is_header(lines, at)]
    above = lines[: headers[0]] if headers else []
    is_answer = any(map(_VERDICT.match, above))
    for at in headers:
        below = (row for row in range(at + 2, len(lines)) if not _RULE.fullmatch(lines[row]))
        rows = [*takewhile(lambda row: "|" in lines[row], below)]
        names = {lines[row].partition("|")[0].strip() for row in rows}
        for row in rows:
            tick()
            lines[row] = _unmarked(lines[row], names, row + 1)
    if is_answer:
        margin = lines[headers[0]].index("*")
        lines = ["" if _is_remark(line, margin) else line for line in lines]
    return "\n".join(lines)


def _is_header(lines: list[str], at: int) -> bool:
    """The row of an element called `*` looks the same, but it has a row above it."""
    first = at == 0 or "|" not in lines[at - 1]
    return first and bool(_HEADER.fullmatch(lines[at]) and _RULE.fullmatch(lines[at + 1]))


def _is_remark(line: str, margin: int) -> bool:
    """A numbered step or title, a hint, or an indented line that is no key line."""
    found = _REMARK.fullmatch(line)
    return found is not None and (found[1] is None or len(found[1]) > margin)


def _unmarked(row: str, names: Container[str], number: int) -> str:
    """The row with spaces for the brackets of each marked cell. A name may have brackets of its own."""
    if "[" not in row:
        return row
    chars = list(row)
    for start, end in _bracketed(masked(row), row.index("|") + 1):
        cell, inner = row[start:end], row[start + 1 : end - 1]
        if cell in names and inner in names:
            raise InputError(
                f"{shown(cell)} may be an element, or {shown(inner)} marked; remove the rule under the header "
                f"and the marks, or print the table with {option('`dumps`', '--to grid')}",
                line=number,
            )
        if cell not in names and (inner in names or inner in MARKS or inner.isalnum()):
            chars[start] = chars[end - 1] = " "
    return "".join(chars)


def _bracketed(row: str, first: int) -> Iterator[tuple[int, int]]:
    """Where each cell in square brackets starts and ends. Such cells may touch one another."""
    depth, start, free = 0, first, first
    for bracket in re.compile(r"[\[\]]").finditer(row, first):
        if bracket[0] == "[":
            start, depth = start if depth else bracket.start(), depth + 1
        elif depth:
            depth, end = depth - 1, bracket.end()
            if not depth and (start == free or row[start - 1].isspace()) and row[end : end + 1] in " [":
                free = end
                yield start, end
