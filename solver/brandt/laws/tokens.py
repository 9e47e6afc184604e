"""Cutting the text of a law into tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from brandt.laws.named import NAMED_LAWS
from brandt.table.spelling import QUOTED

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWER = str.maketrans(_RAISED + "⁻−", "0123456789--")
_LETTER, _INDEX = rf"[^\W\d_₀-₉{_RAISED}]", r"_?[\d₀-₉]+"
# The patterns are compiled when first used, since most commands read no law.
_TOKEN = (
    rf"(?P<word>{_LETTER}(?:[^\W{_RAISED}]|-(?={_LETTER}))*)|(?P<number>\d+)|(?P<element>{QUOTED}|“[^”]*”)"
    rf"|(?P<power>(?:\^|\*\*)\s*(?:[-−]?\d+|\(\s*[-−]?\d+\s*\)|\{{\s*[-−]?\d+\s*\}})|⁻?[{_RAISED}]+)"
    r"|(?P<sign><->|<=>|->|=>|!=|==|&&|\|\||\S)"
)
_VARIABLE = rf"{_LETTER}(?:{_INDEX})?|-"
_LONG_VARIABLE = rf"{_LETTER}{{2,}}{_INDEX}"
"""`var1` is not a product. Nor is `x_left`, which does not fall into variables."""

_SPELLINGS = {
    spelling: sign
    for sign, spellings in {
        "*": "· ⋅ ◇ ⋄ ∗",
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
    """ "variable", "number", "element", "power", "law", "end", or a sign in its usual spelling."""
    text: str
    column: int

    @property
    def end(self) -> int:
        return self.column + len(self.text)


def tokens(text: str) -> Iterator[Token]:
    """
    >>> [token.text for token in tokens("x1y²=s(x)")]
    ['x1', 'y', '²', '=', 's', '(', 'x', ')', '']
    """
    for found in re.finditer(_TOKEN, text):
        kind, word, column = str(found.lastgroup), found[0], found.start()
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
    yield Token("end", "", len(text))


def law_name(word: str) -> str:
    return re.sub(r"[_\s]+", "-", word.strip().lower())


def exponent(token: Token) -> int:
    """One of more than nine digits is cut to nine, which is still past every limit."""
    written = re.sub(r"[^-\d]", "", token.text.translate(_LOWER))
    size = int(written.lstrip("-0")[:9] or 0)
    return -size if written.startswith("-") else size
