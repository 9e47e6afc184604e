"""The simple macros that a LaTeX document defines, such as `\\newcommand{\\gap}{\\textbf{?}}`."""

from __future__ import annotations

import re
from typing import NamedTuple

from brandt.formats.tex import GROUP

_DEFINITION = re.compile(
    rf"\\(?:(?:(?:re)?new|provide)command|DeclareMathOperator)\*?\s*+\{{?(\\[A-Za-z]++)\}}?\s*+(?:\[(\d)\])?\s*+({GROUP})"
    rf"|\\def\s*+(\\[A-Za-z]++)\s*+((?:#\d)*+)\s*+({GROUP})"
)
_COMMAND = re.compile(r"\\(?:[A-Za-z]++|.)")
_ARGUMENT = re.compile(rf"\s*+({GROUP}|\\[A-Za-z]++|[^\s{{}}\\&])")
_DEPTH = 5
"""How often a macro may use another."""
_GROWTH = 50
"""How many times longer the text may get. Macros that double one another would fill the memory."""


class Macro(NamedTuple):
    arguments: int
    body: str


def defined(text: str) -> dict[str, Macro]:
    macros = {}
    for name, count, body, plain_name, parameters, plain_body in _DEFINITION.findall(text):
        macros[name or plain_name] = Macro(int(count or parameters.count("#")), (body or plain_body)[1:-1])
    return macros


def expanded(text: str, macros: dict[str, Macro]) -> str:
    """The text with the macros written out, or as it is if they do not come to an end."""
    written: str | None = text
    for _ in range(_DEPTH + 1):
        if written is None or macros.keys().isdisjoint(_COMMAND.findall(written)):
            return written or text
        written = _once(written, macros, _GROWTH * len(text))
    return text


def _once(text: str, macros: dict[str, Macro], room: int) -> str | None:
    parts, at = [], 0
    for command in _COMMAND.finditer(text):
        if command.start() < at or command[0] not in macros:
            continue
        count, body = macros[command[0]]
        parts.append(text[at : command.start()])
        at = command.end()
        for k in range(1, count + 1):
            if not (argument := _ARGUMENT.match(text, at)) or body.count(f"#{k}") * len(argument[1]) > room:
                return None
            body, at = body.replace(f"#{k}", argument[1]), argument.end()
        # The braces keep the body apart from the letters after it.
        parts.append(body.replace("\n", " ") + "{}")
        if (room := room - len(body)) < 0:
            return None
    return "".join([*parts, text[at:]])
