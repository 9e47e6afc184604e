"""How names and marks are spelt in a cell. Text in double quotes is a JSON string, and never a mark."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Callable, Container, Iterator
from functools import lru_cache

from brandt.clock import tick_if_large
from brandt.errors import InputError
from brandt.table import BLANK, ROWS, UNDEFINED, UNKNOWN, Ints, Table

MARKS = {
    **dict.fromkeys(("-", "--", "---", "–", "—", "―", "∅", "⊥", "na", "n/a", "#n/a", "<na>"), UNDEFINED),
    **dict.fromkeys(("nan", "none", "null", "fail", "undef", "undefined"), UNDEFINED),
    **dict.fromkeys(("?", "??", "???", "？"), UNKNOWN),
    **dict.fromkeys(("", ".", "·", "⋅", "_", "__", "___", "□"), BLANK),
}
"""What a cell means, in lower case, when no element has it as a name."""

KEYS = ("units", *ROWS)
ELLIPSES = ("...", "..", "…", "⋯", "⋮", "⋱")
QUOTED = r'(?<!\\)"(?:[^"\\\n]++|\\.)*+"'

_TIDY = str.maketrans("−‐‑’′\xa0\u202f", "---''  ", "\u200b\u200e\u200f\u2060\ufeff")
_WHOLE = re.compile(r"(-?[0-9]{1,9})[.,](0*+)|[0-9](?:\.[0-9]++)?[eE]\+0[0-9]")
_PLAIN = re.compile(r"(?:[\w'^+./-]|(?<=\w)[*∘·]|\([\w'^+,.-]*\)|\[[\w+-]+\])++")


def is_quoted(cell: str) -> bool:
    return re.fullmatch(QUOTED, cell.strip()) is not None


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


def among(name: str, names: Container[str]) -> str:
    """The name, or the one of `names` that is the same whole number: a spreadsheet may show 1 as 1.00."""
    if name in names or not (number := _WHOLE.fullmatch(name)):
        return name
    # Three zeros may be thousands.
    if number[2] == "000" and number[1] + "000" in names:
        return name
    value = float(name.replace(",", "."))
    return str(int(value)) if value.is_integer() and str(int(value)) in names else name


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
    return "`" + quoted(text if len(text) <= 40 else text[:37] + "...")[1:-1].replace("\\\\", "\\") + "`"


def refuse_strays(table: Table, format: str) -> None:
    if table.strays:
        raise InputError(f"{format} cannot hold {shown(table.strays[0])}, which is no element; use --to grid")


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def spelling(table: Table, spell: Callable[[str], str], marks: tuple[str, str, str]) -> list[str]:
    """The text of each entry, indexed by the entry. `marks` are for undefined, unknown and blank."""
    return [*_spelt(table.elements + table.strays[::-1], spell), *marks[::-1]]


@lru_cache(maxsize=16)
def _spelt(names: tuple[str, ...], spell: Callable[[str], str]) -> tuple[str, ...]:
    return tuple(map(spell, names))


def spelt(entries: Ints, texts: list[str]) -> list[str]:
    tick_if_large(len(entries))
    return [texts[entry] for entry in entries.tolist()]


def key_rows(table: Table) -> Iterator[tuple[str, Ints]]:
    """The units and the rows that the table gives."""
    return ((key, row) for key in KEYS if (row := getattr(table, key)) is not None)


def title(table: Table) -> str:
    """The table's name on one line, fit for a comment."""
    return "".join(char if char.isprintable() else " " for char in table.name or "").strip()
