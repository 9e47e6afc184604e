"""The simple macros that a LaTeX document defines, and its text with them written out."""

from __future__ import annotations

import re
from typing import NamedTuple

from brandt.formats import tex

_DEFINITION = re.compile(
    r"\\(?:(?:(?:re)?new|provide)command|DeclareMathOperator|DeclareRobustCommand)\*?\s*+\{?(\\[A-Za-z]++)\}?\s*+"
    rf"(?:\[(\d)\]\s*+(\[[^\[\]]*+\])?)?\s*+({tex.GROUP})"
    rf"|\\(?:[gex]?def|NewDocumentCommand)\s*+\{{?(\\[A-Za-z]++)\}}?\s*+"
    rf"((?:#\d)++|\{{[m ]*+\}}(?=\s*+\{{))?\s*+({tex.GROUP})"
)
_OPTION = re.compile(r"\s*+(\[[^\[\]&]*+\])")
_COMMAND = re.compile(r"\\(?:[A-Za-z]++|.)")
_ARGUMENT = re.compile(rf"\s*+({tex.GROUP}|\\[A-Za-z]++|[^\s{{}}\\&])")
_DEPTH = 5
"""How often a macro may use another."""
_GROWTH = 50
"""How many times longer the text may get. Macros that double one another would fill the memory."""


class Macro(NamedTuple):
    arguments: int
    body: str
    default: str = ""
    """If the first argument is optional: what it is otherwise, in its square brackets."""


def defined_in(text: str) -> dict[str, Macro]:
    r"""Such as `\newcommand{\gap}{\textbf{?}}`."""
    macros = {}
    for name, count, default, body, other_name, parameters, other_body in _DEFINITION.findall(text):
        arguments = int(count or parameters.count("#") + parameters.count("m"))
        macros[name or other_name] = Macro(arguments, (body or other_body)[1:-1], default)
    return macros


def with_arguments(macros: dict[str, Macro], text: str) -> dict[str, Macro]:
    """Those that are defined with an argument, or given one in the text. Such a macro is no name by itself."""
    given = {*re.findall(r"(?<!def)(?<!mand)(\\[A-Za-z]++)\{[^}]", text)} if macros else set()
    return {name: macro for name, macro in macros.items() if macro.arguments or name in given}


def expanded(text: str, macros: dict[str, Macro]) -> str:
    """The text with the macros written out, or as it is if they do not come to an end."""
    written: str | None = text
    for _ in range(_DEPTH + 1):
        if written is None or macros.keys().isdisjoint(_COMMAND.findall(written)):
            return written or text
        written = _expanded_once(written, macros, _GROWTH * len(text))
    return text


def _expanded_once(text: str, macros: dict[str, Macro], room: int) -> str | None:
    parts, at = [], 0
    for command in _COMMAND.finditer(text):
        if command.start() < at or command[0] not in macros:
            continue
        count, body, default = macros[command[0]]
        parts.append(text[at : command.start()])
        at = command.end()
        for k in range(1, count + 1):
            if default and k == 1:
                argument = _OPTION.match(text, at)
                value = "{" + (argument[1] if argument else default)[1:-1] + "}"
            elif argument := _ARGUMENT.match(text, at):
                value = argument[1]
            else:
                return None
            if body.count(f"#{k}") * len(value) > room:
                return None
            body, at = body.replace(f"#{k}", value), argument.end() if argument else at
        # The braces keep the body apart from the letters after it.
        parts.append(body.replace("\n", " ") + ("" if text.startswith("{", at) else "{}"))
        if (room := room - len(body)) < 0:
            return None
    return "".join([*parts, text[at:]])
