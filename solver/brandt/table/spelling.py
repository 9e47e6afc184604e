"""How names and marks are spelt. Text in double quotes is a JSON string, and never a mark."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Callable, Container, Sequence

from brandt.table.codes import BLANK, ROWS, UNDEFINED, UNKNOWN

DASHES = ("-", "--", "---", "–", "—", "―")
MARKS = {
    **dict.fromkeys((*DASHES, "∅", "⊥", "na", "n/a", "#n/a", "<na>"), UNDEFINED),
    **dict.fromkeys(("nan", "none", "null", "fail", "undef", "undefined"), UNDEFINED),
    **dict.fromkeys(("?", "??", "???", "？"), UNKNOWN),
    **dict.fromkeys(("", ".", "·", "⋅", "_", "__", "___", "□"), BLANK),
}
"""What a cell means, in lower case, when no element has it as a name."""

NULL = "null"
"""The spelling of a value that is missing from a list: `null`, `None`, `nan` or `fail`."""

KEYS = ("units", *ROWS)
ELLIPSES = ("...", "..", "…", "⋯", "⋮", "⋱")
QUOTED = r'(?<!\\)"(?:[^"\\\n]++|\\.)*+"'

_TIDY = str.maketrans("−‐‑’′\xa0\u202f", "---''  ", "\u200b\u200e\u200f\u2060\ufeff")

_PLAIN = re.compile(r"(?:[\w'^+./-]|(?<=\w)[*∘·]|\([\w'^+,.-]*\)|\[[\w+-]+\])++")


def is_quoted(cell: str) -> bool:
    return re.fullmatch(QUOTED, cell.strip()) is not None


def blank_mark(names: Container[str]) -> str:
    """One that is no element's name."""
    return next(mark for mark, entry in MARKS.items() if entry == BLANK and mark not in names)


def name_of(cell: str) -> str:
    """The name that a cell spells: what its quotes hold, or its text without typographic variation."""
    if cell.isascii() and '"' not in cell:
        return cell.strip()
    if is_quoted(cell):
        try:
            return str(json.loads(cell.strip()))
        except ValueError:
            return cell.strip()[1:-1]
    return unicodedata.normalize("NFC", cell.translate(_TIDY)).strip()


def quoted(name: str, unsafe: Callable[[str], bool] = lambda char: False) -> str:
    """The name in quotes, with `\\uXXXX` for each character that is invisible or `unsafe`."""

    def escaped(char: str) -> str:
        if unsafe(char) and char.isascii():
            return f"\\u{ord(char):04x}"
        return json.dumps(char, ensure_ascii=unsafe(char) or not char.isprintable())[1:-1]

    return '"' + "".join(map(escaped, name)) + '"'


def is_plain(name: str) -> bool:
    """Can the name stand in a cell without quotes, and be taken for nothing else?"""
    return (
        _PLAIN.fullmatch(name) is not None
        and (name == "()" or any(map(str.isalnum, name)))
        and name.lower() not in (*MARKS, *KEYS, "elements")
        and name_of(name) == name
    )


def shown(text: str) -> str:
    """Text from a file, fit for a message."""
    text = text.strip()
    text = text if len(text) <= 40 else text[:37] + "..."
    return "`" + (text if text.isprintable() else quoted(text)[1:-1].replace("\\\\", "\\")) + "`"


_MOST = 8


def spell(name: str) -> str:
    """The name, in quotes if it could run into its neighbours."""
    return name if is_plain(name) else quoted(name)


def some(names: Sequence[str]) -> str:
    """The names with spaces between them; a long list is cut short."""
    text = " ".join(map(spell, names[:_MOST]))
    return text if len(names) <= _MOST else f"{text} … ({len(names):,} in all)"


_STANDS_ALONE = re.compile(r"[^\s·*∘+×=/-]+|\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}")


def factor(name: str) -> str:
    """A name as it stands in a product: in brackets if it could be misread."""
    return name if _STANDS_ALONE.fullmatch(name) else f"({name})"


def listed(words: list[str], most: int = 12) -> str:
    """`a, b and c`; a long list is cut short."""
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most:,} more"
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
