r"""Keeping a name exact in LaTeX, where `σ²`, `σ^2` and `\sigma^{2}` are all typeset alike.

A name that would not read back gets a comment at the top of its array: `% {\sigma}^{2} is "σ²"`.
"""

from __future__ import annotations

import re

from brandt.table.spelling import QUOTED, name_of, quoted

_HARMLESS = re.compile(r"[A-Za-z0-9()\[\]+*/.,?!=:;-]")
_COMMENT = re.compile(rf'% ([^"\n]+) is ({QUOTED})')


def typewritten(name: str) -> str:
    """The name in quotes and typewriter type. Any name at all reads back from this."""
    spaces_are_safe = "  " not in name
    text = quoted(name, lambda char: not (_HARMLESS.fullmatch(char) or (char == " " and spaces_are_safe)))
    return "\\texttt{" + text.replace("\\", "\\textbackslash{}") + "}"


def comment(tex: str, name: str) -> str:
    return f"% {tex} is {quoted(name)}\n"


def with_exact_names(text: str) -> str:
    """The text, line for line, with each cell that such a comment explains `typewritten`."""
    if ' is "' not in text:
        return text
    lines, exact = text.split("\n"), dict[str, str]()
    for number, line in enumerate(lines):
        if explained := _COMMENT.fullmatch(line.strip()):
            exact[explained[1]] = typewritten(name_of(explained[2]))
        elif exact:
            parts = re.split(r"((?<!\\)&|\\\\)", line)
            lines[number] = "".join(exact.get(part.strip(), part) for part in parts)
            if "\\end{" in line:
                exact.clear()
    return "\n".join(lines)
