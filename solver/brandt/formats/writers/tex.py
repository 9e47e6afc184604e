"""A name as TeX for math mode. Only symbols and commands that are listed here get through, so no name can run code."""

from __future__ import annotations

import re
import unicodedata
from collections import deque

from brandt.formats.tex import ACCENTS, CORE, plain, typewritten
from brandt.table.spelling import ELLIPSES, KEYS, MARKS, is_plain, name_of

_SYMBOLS = (
    {symbol: f"{{{command}}}" for command, symbol in CORE.items()}
    | {char: char for char in "()[]+*/.,-=<>|!:;"}
    | {char: f"\\{char}" for char in "%&#$ "}
    | {", ": ", ", "−": "-", "ϕ": r"{\phi}", "ϵ": r"{\epsilon}", "ϑ": r"{\vartheta}", "ϱ": r"{\varrho}"}
)
_ARGUMENTS = {
    **dict.fromkeys((*CORE, r"\phi", r"\epsilon", r"\ast", r"\prime", r"\,"), 0),
    **{f"\\{name}": 1 for name in (*ACCENTS, "overline", "widehat", "widetilde", "sqrt", "mathbf", "mathrm")},
    r"\frac": 2,
}
"""The commands that a name may hold, and how many arguments each takes."""
_ACCENT_COMMANDS = {accent: command for command, accent in ACCENTS.items()} | {"\u0305": "overline"}

_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵏᵐᵀ", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₐₑₓₖₘₙᵢⱼ"
_IS_TEX = re.compile(r"\\[A-Za-z{]|[_^]\{")
_TOKEN = rf"[{_RAISED}]++|[{_LOWERED}]++|['′]++|, |."
_IN_TEXT = re.compile(rf"[_^](?:-?[0-9]++|-?[A-Za-z]++)|{_TOKEN}", re.DOTALL)
_IN_TEX = re.compile(rf"\\[A-Za-z]++ ?|\\.|{_TOKEN}", re.DOTALL)
_LONGEST = 200
"""Characters of a name that is typeset. This also bounds the depth of its braces."""


class _Unprintable(Exception):
    pass


def spell(name: str) -> str:
    r"""The name as it would be typeset. One that TeX cannot show, or that looks like a mark, is quoted.

    >>> print(*map(spell, ["σ²", "r^2s", r"\bar0", "-"]))
    {\sigma}^{2} r^{2}s \bar{0} \texttt{"-"}
    """
    is_mark = name.lower() in (*MARKS, *KEYS, *ELLIPSES, "elements", "*") or name != " ".join(name.split())
    if is_mark or len(name) > _LONGEST:
        return typewritten(name)
    try:
        math = _Translation(name).formula()
    except _Unprintable:
        return typewritten(name)
    if re.fullmatch(r"\{\\[A-Za-z]++\}", math):
        return math[1:-1]
    # After the `\\` that ends a row, these would start its argument.
    return f"{{{math}}}" if math.startswith(("[", "*")) else math


def reads_back(name: str) -> bool:
    """Is `spell(name)` read as this name, wherever it stands?"""
    tex = spell(name)
    letters = "".join(char for char in name.replace(", ", ",") if not unicodedata.combining(char))
    return tex == typewritten(name) or (is_plain(letters) and name_of(plain(tex)) == name)


class _Translation:
    """Of a name that is text, such as `σ²` or `{a,b}`, or that is written in TeX, such as `a^{-1}`."""

    def __init__(self, name: str) -> None:
        self._is_tex = bool(_IS_TEX.search(name))
        self._tokens = deque[str]((_IN_TEX if self._is_tex else _IN_TEXT).findall(unicodedata.normalize("NFD", name)))

    def formula(self, in_braces: bool = False) -> str:
        parts: list[str] = []
        scripts: set[str] = set()
        while self._tokens or in_braces:
            token = self._next()
            if token == "}" and in_braces:
                break
            if script := self._script(token):
                side = "_" if script.startswith("_") else "^"
                # An empty group keeps a second script on one side from being a double one.
                parts.append("{}" + script if side in scripts else script)
                scripts.add(side)
            elif token in _ACCENT_COMMANDS and parts and not scripts:
                parts[-1] = f"\\{_ACCENT_COMMANDS[token]}{{{parts[-1]}}}"
            else:
                parts.append(self._atom(token))
                scripts.clear()
        return "".join(parts)

    def _next(self) -> str:
        if not self._tokens:
            raise _Unprintable
        return self._tokens.popleft()

    def _script(self, token: str) -> str | None:
        if token[0] in "'′":
            return "'" * len(token)
        if token[0] in _RAISED + _LOWERED:
            text = unicodedata.normalize("NFKC", token).replace("−", "-")
            return f"^{{{text}}}" if token[0] in _RAISED else f"_{{{text}}}"
        if token[0] in "_^" and self._is_tex:
            return token + self._argument()
        if token[0] in "_^" and len(token) > 1:
            return f"{token[0]}{{{token[1:]}}}"
        return None

    def _argument(self) -> str:
        token = self._next()
        return self._atom(token) if token == "{" else f"{{{self._atom(token)}}}"

    def _atom(self, token: str) -> str:
        if token == "{" and self._is_tex:
            return f"{{{self.formula(in_braces=True)}}}"
        if (command := token.rstrip()) in _ARGUMENTS:
            arguments = "".join(self._argument() for _ in range(_ARGUMENTS[command]))
            return command + arguments if arguments else f"{{{command}}}"
        if token.isascii() and token.isalnum():
            return token
        if token in _SYMBOLS:
            return _SYMBOLS[token]
        raise _Unprintable
