"""The value of a word in a table. Products and powers are bracketed from the left."""

from __future__ import annotations

from functools import cached_property

from brandt.algebra.powers import power
from brandt.direct.rows import Rows, find_rows, inverses
from brandt.errors import InputError
from brandt.expressions.words import Word, elements_in
from brandt.scanner import Scanner
from brandt.table import Table
from brandt.table.codes import UNDEFINED, Ints
from brandt.table.entries import cell
from brandt.table.spelling import factor
from brandt.tasks.clock import tick


class UndefinedError(InputError):
    """A product or an inverse that the word needs does not exist."""


class Evaluator:
    """Only the product counts: identities and inverses are found from it."""

    def __init__(self, table: Table) -> None:
        self._table = table

    def listed(self, scanner: Scanner, end: str) -> list[int]:
        """The values of the words up to the pattern `end`, which spaces or commas separate."""
        reader = elements_in(scanner, self._table.elements)
        values = []
        while scanner.next < len(scanner.text) and not (scanner.peek(end) and not reader.at_name()):
            values.append(self.value(reader.word(in_list=True)))
            scanner.take(",")
        return values

    def value(self, word: Word | int) -> int:
        if isinstance(word, int):
            return word
        tick()
        if not word.factors:
            return self._identity()
        x, *others = map(self.value, word.factors)
        for y in others:
            x = self._times(x, y)
        if word.exponent == 0:
            return int(self._identities(x).source[x])
        base = self._inverse(x) if word.exponent < 0 else x
        last, reached = power(self._table.product, base, abs(word.exponent))
        return last if reached else self._times(last, base)

    def spelt(self, word: Word | int) -> str:
        """The word as it was read, with every sign and bracket."""
        if isinstance(word, int):
            return factor(self._table.elements[word])
        parts = [self._bracketed(each, len(word.factors) == 1) for each in word.factors]
        text = "·".join(parts) or "1"
        if word.exponent == 1:
            return text
        return f"({text})^{word.exponent}" if len(parts) > 1 or _is_compound(text) else f"{text}^{word.exponent}"

    def _bracketed(self, word: Word | int, alone: bool) -> str:
        is_product = isinstance(word, Word) and len(word.factors) > 1 and word.exponent == 1
        return f"({self.spelt(word)})" if is_product and not alone else self.spelt(word)

    def _times(self, x: int, y: int) -> int:
        if (z := int(self._table.product[x, y])) == UNDEFINED:
            raise UndefinedError(str(cell(self._table, x, y)))
        return z

    @cached_property
    def _rows(self) -> Rows | None:
        rows = find_rows(Table(self._table.elements, self._table.product))
        return rows if rows and rows.settled else None

    def _identities(self, x: int) -> Rows:
        if self._rows is None:
            raise UndefinedError(f"there is no identity for {self._table.elements[x]}")
        return self._rows

    def _identity(self) -> int:
        if self._rows is None or len(self._rows.units) > 1:
            raise UndefinedError("1 stands for the identity, and this table has none, or several")
        return int(self._rows.units[0])

    def _inverse(self, x: int) -> int:
        self._identities(x)
        if (y := int(self._inverses[x])) < 0:
            fault = "no inverse" if y == UNDEFINED else "several inverses"
            raise UndefinedError(f"{self._table.elements[x]} has {fault}")
        return y

    @cached_property
    def _inverses(self) -> Ints:
        assert self._rows
        return inverses(self._table.product, self._rows.source, self._rows.target)


def _is_compound(text: str) -> bool:
    return len(text) > 1 and not text.isdigit() and not (text[0] == "(" and text.find(")") == len(text) - 1)
