"""The tokens of a law, and the scanner as it goes from one to the next."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from math import inf
from typing import NamedTuple

from brandt.errors import InputError
from brandt.limits import MAX_LAW_SYMBOLS
from brandt.named_laws import NAMED_LAWS
from brandt.scanner import RAISED, Scanner, exponent_digits, exponent_pattern
from brandt.table.spelling import QUOTED, shown

_LETTER, _INDEX = rf"[^\W\d_₀-₉{RAISED}]", r"_?[\d₀-₉]+"
_PATTERNS = {
    "word": rf"{_LETTER}(?:[^\W{RAISED}]|-(?={_LETTER}))*",
    "number": r"\d+",
    "element": f"{QUOTED}|“[^”]*”",
    "power": exponent_pattern(r"\d"),
    "sign": r"<->|<=>|->|=>|!=|==|&&|\|\||\S",
}
"""The first that matches counts."""
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()), re.IGNORECASE)
_VARIABLE = rf"{_LETTER}(?:{_INDEX})?|-"
_LONG_VARIABLE = rf"{_LETTER}{{2,}}{_INDEX}"
"""`var1` is not a product. Nor is `x_left`, which does not fall into variables."""

TIMES = ("*", "·", "⋅", "◇", "⋄", "∗")
"""These may be mixed in one law."""

_SPELLINGS = {
    spelling: sign
    for sign, spellings in {
        "*": " ".join(TIMES),
        "'": "’ ′",
        "=": "==",
        "!=": "≠",
        "&": "∧ && and",
        "|": "∨ || or",
        "not": "¬ ~ ! not",
        "->": "→ ⇒ => implies",
        "<->": "↔ ⇔ <=> iff",
        "all": "∀ all forall",
        "exists": "∃ exists",
    }.items()
    for spelling in spellings.split()
}


class Token(NamedTuple):
    kind: str
    """ "variable", "number", "element", "power", "law", "function", "end", or a sign in its usual spelling."""
    text: str
    column: int

    @property
    def end(self) -> int:
        return self.column + len(self.text)


class LawScanner(Scanner):
    """It cuts the whole law at the start, since the parser looks far ahead.

    >>> [token.text for token in LawScanner("x1y²=s(x)").tokens]
    ['x1', 'y', '²', '=', 's', '(', 'x', ')', '']
    """

    def __init__(self, law: str) -> None:
        super().__init__(law_name(law) if law_name(law) in NAMED_LAWS else law.rstrip().removesuffix("."), inf)
        self.tokens = list(islice(self._cut(), MAX_LAW_SYMBOLS + 1))
        if self.tokens[-1].kind != "end":
            raise InputError(f"a law has at most {MAX_LAW_SYMBOLS} symbols, and {shown(law)} has more")
        self._numbers = {0: 0} | {token.end: k for k, token in enumerate(self.tokens, 1)}
        self._numbers |= {token.column: k for k, token in enumerate(self.tokens)}
        self.at = 0

    def _cut(self) -> Iterator[Token]:
        for found in _TOKEN.finditer(self.text):
            if found.lastgroup == "word" and _takes_pair(self.text, found.end()) and found[0].lower() not in _SPELLINGS:
                yield Token("function", found[0], found.start())
            else:
                yield from _tokens_in(str(found.lastgroup), found[0], found.start())
        yield Token("end", "", len(self.text))

    @property
    def passed(self) -> int:
        """How many tokens have been read."""
        return self._numbers[self.at]

    def token(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.passed + ahead, len(self.tokens) - 1)]

    def take_token(self, *kinds: str) -> Token | None:
        token = self.token()
        if token.kind not in kinds:
            return None
        self.at = token.end
        return token

    def error(self, cause: str, at: int | None = None) -> InputError:
        column = self.next if at is None else at
        line = "".join(char if char.isprintable() else " " for char in self.text)
        return InputError(f"cannot read the law at column {column + 1}: {cause}\n  {line}\n  {' ' * column}^")


def _takes_pair(text: str, at: int) -> bool:
    """Does a bracket open here that holds a comma and no statement, as after the f of f(x, y)?"""
    deeper, has_comma = 0, False
    for sign in re.finditer(rf"{QUOTED}|[(),=≠:]", text[at:]) if text.startswith("(", at) else ():
        deeper += {"(": 1, ")": -1}.get(sign[0], 0)
        has_comma |= sign[0] == "," and deeper == 1
        if sign[0] in "=≠:" or not deeper:
            return has_comma and not deeper
    return has_comma


def _tokens_in(kind: str, word: str, column: int) -> Iterator[Token]:
    """A word may be a sign, the name of a law, a variable, or a product of variables."""
    if kind == "sign" or word.lower() in _SPELLINGS:
        yield Token(_SPELLINGS.get(word.lower(), word), word, column)
    elif kind != "word":
        yield Token(kind, word, column)
    elif law_name(word) in NAMED_LAWS:
        yield Token("law", word, column)
    elif re.fullmatch(_LONG_VARIABLE, word) or not re.fullmatch(f"(?:{_VARIABLE})+", word):
        yield Token("variable", word, column)
    else:
        for piece in re.finditer(_VARIABLE, word):
            yield Token("-" if piece[0] == "-" else "variable", piece[0], column + piece.start())


def law_name(word: str) -> str:
    return re.sub(r"[_\s]+", "-", word.strip().lower())


def exponent(token: Token) -> int:
    """One of more than nine digits is cut to nine, which is still past every limit."""
    written = exponent_digits(token.text)
    size = int(written.lstrip("-0")[:9] or 0)
    return -size if written.startswith("-") else size
