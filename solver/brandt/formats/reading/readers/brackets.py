"""Finds the nested lists and records in JSON, Python, numpy, GAP and Mathematica text."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from brandt.errors import InputError
from brandt.formats.reading.text.keywords import key_named
from brandt.formats.reading.text.lines import LineCounter
from brandt.limits import MAX_ELEMENTS, MAX_NESTING
from brandt.table.spelling import shown
from brandt.tasks.clock import tick

_STRING = r""""(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+'"""
_LISTS = r"""\[\s*+[\[{]|\{\s*+["'{]|\{\s*+\([^()\n]*+\)\s*+:|\brec\s*+\(|\[[\d\s,?-]++;|\{\s*+\w++\s*+:\s*+\{"""
"""Where a table or a list of tables may start."""
_TUPLES = r"\[\s*+\(\s*+\d|\(\s*+[\[(]\s*+\d"
"""The same for rows in round brackets, which may as well be permutations."""
_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_KEY = r"(?m:^[ \t]*+(?:gap>|sage:|>>>)?+[ \t]*+(\w++)[ \t]*+(?:(?::=|=|:)\s*+(?=\[(?!\s*+[\[{]))|:(?!=)))"
_GAP = re.compile(r"(?:\s++|#[^\n]*+|//[^\n]*+|/\*[^\n]{0,200}?\*/)*+")
_FLAT = re.compile(rf"""[\[{{(](?:[^\[\]{{}}()"'#:]++|{_STRING})*+[\]}})]""")
_ATOM = re.compile(rf"""{_STRING}|[^\s,;:\[\]{{}}()"'#][^\s,;:\[\]{{}}()"#]*+""")
_ITEM = re.compile(rf"{_ATOM.pattern}|,")
_RANGE = re.compile(r"\s*+(-?\d{1,9})\s*+(?:,\s*+(-?\d{1,9})\s*+)?\.\.\s*+(-?\d{1,9})\s*+")
_CALL = re.compile(r"([A-Za-z][\w.]*+)\s*+\(")
_PROSE = re.compile(r"(?:[^\W\d_]{2,}+ ){3}")
_OF_A_GRID = re.compile(r"(?:.*+\n)(?:\s*+\w++[ \t]*+:.*+\n)*+\s*+(?:\0|\*\s|.*\|)")
"""A key line that stands before a grid."""
_END_OF_LINE = re.compile(r"[ \t]*+\n")
_CONTEXT = 200
"""Characters before and after a list that are kept to judge it by."""
_ASSIGN = re.compile(r"\s*+(?::=|:|=)")


@dataclass(slots=True)
class Flat:
    """A list with no list inside it, left as text until it is needed."""

    text: str
    start: int
    end: int
    line: int

    def items(self) -> list[Any]:
        inside = self.text[self.start + 1 : self.end - 1]
        with suppress(ValueError):
            return list(json.loads(f"[{inside}]"))
        if re.fullmatch(r"[0-9\s]*+", inside):
            with suppress(ValueError):
                return [*map(int, inside.split())]
        if found := _RANGE.fullmatch(inside):
            first, last = int(found[1]), int(found[3])
            step = int(found[2] or first + 1) - first or 1
            numbers = range(first, last + (1 if step > 0 else -1), step)
            if len(numbers) > MAX_ELEMENTS:
                raise InputError(f"a row has at most {MAX_ELEMENTS:,} entries", line=self.line)
            return list(numbers)
        items: list[Any] = []
        before = ","
        for word in _ITEM.findall(inside):
            if word != ",":
                items.append(_atom(word, self.line))
            elif before == ",":
                items.append("")  # GAP leaves a hole for an entry that is not bound.
            before = word
        return items


class Record(dict[Any, Any]):
    """An object, a dict or a GAP record, with the line of its start."""

    line: int | None = None
    is_gap = False


class Found(NamedTuple):
    """An outermost list or record, or the value of a key line; or the fault that ended it."""

    value: Any
    key: str | None
    fault: InputError | None
    line: int
    last: int
    length: int = 0
    start: str = ""
    before: str = ""
    """The text before it on its line."""
    after: str = ""
    above: str = ""
    """The line above it."""


def _atom(word: str, line: int) -> Any:
    with suppress(ValueError):
        return json.loads(word)
    if word[0] not in "\"'":
        number = re.fullmatch(r"(-?\d{1,18})\.", word)
        return int(number[1]) if number else None if word in ("None", "fail", "nan", "Null") else word
    try:
        # Python and GAP share their escapes, but GAP's stand for the bytes of UTF-8.
        octets = word[1:-1].encode("utf-8", "surrogatepass").decode("unicode_escape").encode("latin-1")
        return octets.decode("utf-8", "surrogatepass")
    except (UnicodeError, DeprecationWarning):
        raise InputError(f"cannot read the escapes in {shown(word)}; write it as in JSON", line=line) from None


def values(text: str, first_line: int) -> Iterator[Found]:
    """Each outermost list of lists or record, and each line such as `elements = [...]` or `units: 1 2`."""
    if "\\" in text and "\\\n" in text:
        # GAP breaks a long line with a backslash. The break moves to the end, to keep later lines' numbers.
        text = re.sub(r"(?:\\\n(?:[^\\\n]|\\.)*+)++", lambda run: _unbroken(run[0]), text)
    if (">" in text and "\n>" in text) or ("." in text and "\n..." in text):
        text = re.sub(r"(?m)^(?:>|\.\.\.\.?:?)(?= )", "", text)
    starts = _LISTS if re.search(_LISTS, text) else _TUPLES
    outside = re.compile(rf"(?P<start>{starts})|(?<!\S)#.*|{_KEY}")
    parser = _Parser(text, first_line)
    while found := outside.search(text, parser.at):
        parser.at = start = found.start() if found["start"] else found.end()
        key = key_named(found[2] or "")
        if not found["start"] and (not key or _OF_A_GRID.match(text, start) or _END_OF_LINE.match(text, start)):
            continue
        line, value, fault = parser.line(), None, None
        try:
            value = parser.value(0) if not key or text.startswith("[", start) else parser.rest_of_line()
        except InputError as error:
            fault, parser.at = error.with_traceback(None), max(parser.at, start + 1)
        above, _, before = text[max(0, start - _CONTEXT) : start].rpartition("\n")
        after = text[parser.at : parser.at + _CONTEXT].partition("\n")[0].partition("#")[0]
        if not (key and fault):
            context = text[start : start + _CONTEXT], before.strip(), after, above.rpartition("\n")[2]
            yield Found(value, key, fault, line, parser.line(), parser.at - start, *context)


def assigned_names(text: str) -> Iterator[list[str]]:
    """Each list of strings that stands after an `=`."""
    for found in re.finditer(rf"=\s*+([\[(](?:\s*+(?:{_STRING})\s*+,?)++\s*+[\])])", text):
        with suppress(InputError):
            yield Flat(text, *found.span(1), line=0).items()


def _unbroken(run: str) -> str:
    return run.replace("\\\n", "") + "\n" * run.count("\n")


class _Parser:
    def __init__(self, text: str, first_line: int) -> None:
        self.text, self.at = text, 0
        self.lines = LineCounter(text, first_line)

    def line(self) -> int:
        return self.lines.at(self.at)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.text, self.at)
        self.at = found.end() if found else self.at
        return found

    def rest_of_line(self) -> Flat:
        start = self.at
        self.take(re.compile(r"[^#\n]*+"))
        return Flat(self.text, start - 1, self.at + 1, self.line())

    def peek(self) -> str:
        self.take(_GAP)
        return self.text[self.at : self.at + 1]

    def value(self, depth: int) -> Any:
        tick()
        opener, line = self.peek(), self.line()
        if depth >= MAX_NESTING:
            raise InputError(f"brackets are nested more than {MAX_NESTING} deep", line=line)
        if opener in _CLOSERS:
            flat = _FLAT.match(self.text, self.at)
            if flat and self.text[flat.end() - 1] == _CLOSERS[opener]:
                self.at = flat.end()
                return self.flat(flat.start(), flat.end(), line)
            self.at += 1
            items, record = self.inside(opener, depth)
            return record or items
        if call := self.take(_CALL):
            items, record = self.inside("(", depth)
            record.is_gap = call[1] == "rec"
            return items[0] if items else record
        if atom := self.take(_ATOM):
            return _atom(atom[0], line)
        raise InputError(f"unexpected {shown(opener)}; check the brackets, commas and quotes", line=line)

    def flat(self, start: int, end: int, line: int) -> Flat | list[Flat]:
        """One row, or the rows between the semicolons of a MATLAB matrix."""
        if self.text.find(";", start, end) < 0 or re.search("[\"']", self.text[start:end]):
            return Flat(self.text, start, end, line)
        rows = re.compile(r"[^;\s][^;]*+").finditer(self.text, start + 1, end - 1)
        return [Flat(self.text, row.start() - 1, row.end() + 1, line) for row in rows]

    def inside(self, opener: str, depth: int) -> tuple[list[Any], Record]:
        """The plain items and the named ones, up to the closing bracket."""
        items, record = [], Record()
        record.line = self.line()
        while (sign := self.peek()) != _CLOSERS[opener]:
            if not sign or (sign.isalpha() and _PROSE.match(self.text, self.at)):
                raise InputError(f"this `{opener}` is never closed; is the file cut short?", line=record.line)
            if sign == ",":
                self.at += 1
                continue
            item = self.value(depth + 1)
            if not (isinstance(item, str | int | Flat) and self.take(_ASSIGN)):
                items.append(item)
            elif (key := tuple(map(str, item.items())) if isinstance(item, Flat) else str(item)) in record:
                raise InputError(f"{shown(str(key))} is given twice; keep one", line=self.line())
            else:
                record[key] = self.value(depth + 1)
        self.at += 1
        if items and record and opener != "(":
            raise InputError("each key in this record needs a `:` and a value", line=record.line)
        return items, record
