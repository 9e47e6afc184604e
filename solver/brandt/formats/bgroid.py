"""The files of the paper's program BGroidAP1: n, m, the three rows and the product, as bare numbers."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import dropwhile

import numpy as np

from brandt.errors import InputError
from brandt.formats.cells import Options, Row, check_size, from_numbers
from brandt.formats.lines import is_title, numbered_lines
from brandt.formats.names import counted, key_rows, refuse_strays, shown, spelt, title
from brandt.table import BLANK, ROWS, UNDEFINED, Table, numbered, restricted


class _Numbers:
    """The words of a file, taken a few at a time whatever its lines are."""

    def __init__(self, text: str) -> None:
        self.pieces = _pieces(text)
        self.waiting: list[str] = []
        self.taken = 0
        self.line = 1

    def take(self, count: int) -> Row:
        """The next `count` words, or as many as are left."""
        words: list[str] = []
        while len(words) < count and self.remain():
            more = self.waiting[self.taken : self.taken + count - len(words)]
            self.taken += len(more)
            words += more
        return Row(words, self.line)

    def remain(self) -> bool:
        if self.taken == len(self.waiting):
            (self.line, self.waiting), self.taken = next(self.pieces, (self.line, [])), 0
        return bool(self.waiting)


def _pieces(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in dropwhile(lambda numbered: is_title(numbered[1]), numbered_lines(text)):
        line, start = line.partition("#")[0], 0
        while start < len(line):
            end = line.find(" ", start + 100_000)
            end = len(line) if end < 0 else end
            if words := line[start:end].split():
                yield number, words
            start = end


def read(text: str, options: Options) -> list[Table]:
    numbers = _Numbers(text)
    tables: list[Table] = []
    while numbers.remain():
        start = numbers.line
        try:
            tables.append(_table(numbers, options))
        except InputError as error:
            if not tables or numbers.remain():
                raise
            raise InputError(
                f"the numbers from here on are left over after a whole table of "
                f"{counted(tables[-1].n, 'element')}, and make no other: {error.cause}",
                line=start,
            ) from None
    return tables


def _table(numbers: _Numbers, options: Options) -> Table:
    n, line = _size(numbers, "n, the number of elements"), numbers.line
    check_size(n, line)
    m = _size(numbers, "m, the number of units")
    if not 1 <= m <= n:
        raise InputError(
            f"read as bgroid, the second number is how many units there are, and {m} is not 1 to {n}; "
            "correct it, or remove the size from above a plain table",
            line=numbers.line,
        )

    def rows() -> Iterator[Row]:
        for done in range(n + 3):
            row = numbers.take(n)
            if len(row.cells) < n:
                raise InputError(
                    f"n = {n} needs {n * (n + 3):,} numbers after m (three rows and the product), but the "
                    f"file ends after {done * n + len(row.cells):,}; correct n or add the rest",
                    line=row.line,
                )
            yield row

    body = rows()
    keys = {"units": Row(numbered(m)), **dict(zip(ROWS, body, strict=False))}
    return from_numbers(body, n, options._replace(base=1), line, keys=keys, zero=BLANK)


def _size(numbers: _Numbers, what: str) -> int:
    words = [str(word) for word in numbers.take(1).cells]
    if not words or not words[0].isdecimal() or len(words[0]) > 18:
        found = shown(words[0]) if words else "the end of the file"
        raise InputError(f"expected {what}, and found {found}", line=numbers.line)
    return int(words[0])


def _arranged(table: Table) -> Table:
    """The table with its rows filled in where it gives none, and its units first."""
    refuse_strays(table, "bgroid")
    if table.units is None or (table.units < 0).any() or any(getattr(table, row) is None for row in ROWS):
        from brandt.direct.rows import with_rows

        table = with_rows(table)
    if table.units is None or (table.units < 0).any():
        raise InputError(
            "bgroid needs the units, and the product does not tell them; "
            "add a line such as `units: e` that names them all"
        )
    units = table.units.tolist()
    order = [*units, *sorted({*range(table.n)} - {*units})]
    return table if order == sorted(order) else restricted(table, order)


def write(table: Table) -> Iterator[str]:
    table = _arranged(table)
    assert table.units is not None
    numbers = [f"{number} " for number in range(1, table.n + 1)]
    if table.name:
        yield f"# {title(table)}\n"
    yield f"{table.n}\n{len(table.units)}\n\n"
    for row in (table.source, table.target, table.inverse):
        yield ("0 " * table.n if row is None else "".join(spelt(row, [*numbers, "0 ", "0 ", "0 "]))) + "\n"
    yield "\n"
    texts = [*numbers, "0 ", "? ", "0 "]
    for row in table.product:
        yield "".join(spelt(row, texts)) + "\n"


def losses(table: Table) -> Iterator[str]:
    arranged = _arranged(table)
    if arranged.elements != numbered(table.n):
        pairs = [f"{number} is {shown(name)}" for number, name in enumerate(arranged.elements[:8], 1)]
        listed = ", ".join(pairs) + ", …" * (table.n > 8)
        yield f"bgroid drops the names and numbers the units first: {listed}."
    if any(getattr(table, key) is None for key in ("units", *ROWS)):
        yield "bgroid always gives the units and three rows: they are found from the product, or left 0."
    source, target = (np.full(table.n, BLANK) if row is None else row for row in (arranged.source, arranged.target))
    apart = (target[:, None] >= 0) & (source >= 0) & (target[:, None] != source)
    in_rows = any(UNDEFINED in row for _, row in key_rows(table))
    if in_rows or ((arranged.product == UNDEFINED) & ~apart).any():
        yield "bgroid writes an undefined entry as 0, which `complete` reads as unknown."
