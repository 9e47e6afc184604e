"""Lines on the terminal. They are coloured only there, and users' text is never read as markup."""

from __future__ import annotations

import codecs
import io
import os
import sys
from collections.abc import Iterable, Sequence
from typing import Any, TextIO

import typer

from brandt.table.display import printable
from brandt_cli.progress import bar
from brandt_cli.wrapping import HANG, wrapped

Piece = str | tuple[str, str]
"""Text, or text and the name of its style."""
Line = Sequence[Piece]

_STYLES: dict[str, dict[str, Any]] = {
    "yes": {"fg": "green", "bold": True},
    "no": {"fg": "red", "bold": True},
    "unsure": {"fg": "yellow", "bold": True},
    "head": {"bold": True},
    "marked": {"fg": "magenta", "bold": True},
    "gap": {"dim": True},
    "hint": {"fg": "cyan"},
}
_USUAL, _NARROWEST = 80, 20
"""Columns: of a terminal that does not tell, and the fewest that text is wrapped to."""
_PLAIN = {"·": "*", "…": "...", "≠": "!=", "≤": "<=", "⁻": "^-", "¹": "1", "→": "->", "↦": "->", "×": "x", "∘": "o"}


def _respelt(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end]
    return "".join(_PLAIN.get(letter) or ascii(letter)[1:-1] for letter in text), error.end


codecs.register_error("brandt", _respelt)


def prepare() -> None:
    """Make every character printable, whatever the console's encoding."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="brandt")


def spelt(text: str, stream: TextIO | None = None) -> str:
    """The text as the stream, or standard output, will show it."""
    encoding = (stream or sys.stdout).encoding or "utf-8"
    return text if text.isascii() else text.encode(encoding, "brandt").decode(encoding)


def columns(stream: TextIO | None = None) -> int | None:
    """The width to keep to: COLUMNS, or else that of the terminal. A pipe or a file has none."""
    stated, stream = os.environ.get("COLUMNS", ""), stream or sys.stdout
    if stated.isdecimal() and len(stated) < 6 and int(stated):
        return max(_NARROWEST, int(stated))
    if not stream.isatty():
        return None
    try:
        return max(_NARROWEST, os.get_terminal_size(stream.fileno()).columns or _USUAL)
    except (OSError, ValueError):
        return _USUAL


def _coloured(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def say(lines: Iterable[Line], stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    coloured, most = _coloured(stream), columns(stream)
    if stream.isatty():
        bar.hide()
    for line in lines:
        pieces = [(piece, "") if isinstance(piece, str) else piece for piece in line]
        pieces = [(printable(text), style) for text, style in pieces]
        if most:
            pieces = wrapped([(spelt(text, stream), style) for text, style in pieces], most)
        texts = (typer.style(text, **_STYLES[style]) if coloured and text and style else text for text, style in pieces)
        stream.write("".join(texts).rstrip(" ") + "\n")
    stream.flush()


def note(text: str, label: str = "note") -> None:
    say([[(f"{label}: ", "no" if label == "error" else "unsure"), HANG, text]], sys.stderr)


def data(text: str) -> None:
    """Text for another program: into a pipe it goes as UTF-8, whatever the locale."""
    if sys.stdout.isatty():
        bar.hide()
        sys.stdout.write(printable(text))
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
    sys.stdout.flush()
