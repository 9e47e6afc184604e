"""Bytes to text."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress

from brandt.errors import InputError, option
from brandt.formats.reading.grid import check_size
from brandt.limits import MAX_ELEMENTS
from brandt.table import Table
from brandt.table.spelling import shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""(?i)<(?:meta [^<>]*charset|\?xml [^<>]*encoding)=["']?([\w-]++)""")
_ROOM = 100
"""Bytes for each element within which the first two rows of a table are looked for."""
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an .xls or password-protected workbook; save it as .xlsx or CSV",
    b"%PDF-": "a PDF; copy the table into a text file",
    b"{\\rtf": "rich text; save it as plain text",
    b"\x89PNG": "a picture; type the table into a text file",
    b"\xff\xd8\xff": "a picture; type the table into a text file",
    b"\x1f\x8b": "compressed; unpack it first",
}


def decode(data: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its code page had to be assumed. A byte-order mark wins over `encoding`."""
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"this file is {what}")
    known = next((name for mark, name in _MARKS if data.startswith(mark)), encoding or _wide(data[:4096]))
    try:
        return data.decode(known or "utf-8"), False
    except UnicodeDecodeError as error:
        if known:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"this is not {known} text; name its encoding with {_flag()}", line=line) from None
    except (LookupError, ValueError):
        raise InputError(f"the encoding {shown(known or '')} is not known; try utf-8 or cp1252") from None
    if declared := _DECLARED.search(data, 0, 2048):
        with suppress(LookupError, ValueError):
            return data.decode(declared[1].decode()), False
    return data.decode("cp1252", "replace"), True


def _flag() -> str:
    return option("`encoding`", "--encoding")


def _wide(start: bytes) -> str | None:
    """UTF-16 without a mark shows in the zero bytes of its spaces, digits and line ends."""
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) * 8 < len(start) or min(even, odd) * 4 >= max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def tidied(text: str) -> str:
    """The text with one kind of line end, and without code fences and what editors and terminals add."""
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"this is not text; if it is, name its encoding with {_flag()}")
    if "\x1b" in text:
        text = re.sub(r"\x1b\[[\d;]*+m", "", text)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^[ \t]*+(?:```|~~~(?=\w))[\w {}.+-]*+$", "", text) if "`" in text else text


def refuse_wide(data: bytes | str) -> None:
    """A square past the limit shows in its first two rows, long before the file is decoded and cut into cells."""
    start = data[: _ROOM * MAX_ELEMENTS]
    text = start if isinstance(start, str) else start.decode("utf-8", "ignore").replace("\0", "")
    rows = (row for row in re.split(r"[\n\]}]|\\\\", text) if len(row) > 2 * MAX_ELEMENTS)
    first, second = (re.findall(r"[^\s,;|&\[{]++", next(rows, "")) for _ in range(2))
    names = first if first and first[0].isdecimal() else first[1:]
    plain = not re.search(r'[("<=]', "".join(names)) and (len({*names}) == len(names) or "".join(names).isdecimal())
    if plain and len(names) > MAX_ELEMENTS and len(second) - len(names) in (0, 1, 2):
        check_size(len(names))


def refuse_doubtful_names(table: Table, text: str) -> None:
    """After a code page was assumed: only the names that Windows code pages agree on can be trusted."""
    for name in (*table.elements, *table.strays):
        # A letter that is not in the text was spelt as an entity or a command.
        typed = "".join(char for char in name if not char.isascii() and char in text)
        if typed.encode("cp1252", "replace").decode("cp1251", "replace") != typed:
            raise InputError(
                f"the file is not UTF-8, so the name {shown(name)} depends on its code page; set "
                f"{_flag()} to cp1252 (Western), cp1250 (Central European), cp1251 (Cyrillic), cp1253 (Greek) "
                "or another, or save it as UTF-8"
            )
