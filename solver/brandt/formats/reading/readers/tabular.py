"""Mace4's tabular style: a table for each symbol, and often nothing between one model and the next."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from brandt.errors import InputError
from brandt.tasks.clock import tick

_SYMBOL = re.compile(
    r"(?m)^ *+(?P<name>\S++) : *+\n(?:"
    r" *+\|(?P<binary>(?P<header>[ \d]++)\n *+-++\+-++ *+(?:\n *+\d++ \|.*+)++)"
    r"|(?P<unary>[ \d]++)\n *+-++ *+\n[ \d-]++$)"
    r"(?:\s++(?:\S++ : (?:\d++|-|\[[\d,-]++\])|\S+\([\d,]++\) = (?:\d++|-)\.) *+$)*+"
)
"""The table of one symbol, and the constants and functions of more arguments that come after it."""
_SEPARATOR = re.compile(r"% Interpretation of size|=== (?:MODEL|DOMAIN SIZE) ")


@dataclass
class Model:
    n: int
    start: int
    end: int = 0
    operations: dict[str, str] = field(default_factory=dict)
    """The binary ones, each from its header on."""
    functions: set[str] = field(default_factory=set)
    """The unary ones."""


def models(text: str) -> Iterator[Model]:
    """A model ends at a separator, where the size changes, or where one of its symbols comes again."""
    found: list[Model] = []
    for symbol in _SYMBOL.finditer(text):
        tick()
        name, n, last = symbol["name"], _size(symbol["header"] or symbol["unary"]), found[-1] if found else None
        if not n:
            continue
        if (
            last is None
            or last.n != n
            or name in (last.operations if symbol["binary"] else last.functions)
            or _SEPARATOR.search(text, last.end, symbol.start())
        ):
            found.append(last := Model(n, symbol.start()))
        last.end = symbol.end()
        if symbol["binary"]:
            last.operations[name] = symbol["binary"]
        else:
            last.functions.add(name)
    return (model for model in found if model.operations)


def _size(header: str) -> int:
    """The n of a header 0, 1, …, n - 1, whose numbers may touch. It is 0 for any other header."""
    digits, at, n = header.replace(" ", ""), 0, 0
    while digits.startswith(str(n), at):
        at += len(str(n))
        n += 1
    return n if at == len(digits) else 0


def cells(table: str, n: int, line: int) -> str:
    """The values with spaces between them. Where they touch, each has a column as wide as those of the header."""
    header, _, *rows = map(str.rstrip, table.split("\n"))
    width, is_ragged = divmod(len(header), n)
    values: list[str] = []
    for x, row in enumerate(rows):
        label, _, rest = row.partition("|")
        found = rest.split()
        if len(found) < n and len(rest) == len(header) and not is_ragged:
            found = [rest[at : at + width].strip() for at in range(0, len(rest), width)]
        if is_ragged and len(found) < n and len(header.split()) < n:
            raise InputError("the columns of this model touch; print it with `interpformat standard`", line=line)
        if label.strip() != str(x) or len(found) != n:
            raise InputError(f"this model of size {n} needs a row {x} with {n} products; is it cut short?", line=line)
        values += found
    return " ".join(values)
