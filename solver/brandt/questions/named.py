"""What a name means where a table is wanted and no file has that name: an expression, or a slip."""

from __future__ import annotations

import os
import re

from brandt.errors import InputError, note
from brandt.table import Table
from brandt.table.spelling import shown

_FILE_NAME = re.compile(r"(?!.* [x+×] )(?:[^(<]*\.[A-Za-z]\w{0,6}|[\w.~:-]*+[/\\].*)")
"""A name that has a suffix or starts like a path, and is no sum or product of files."""
_WORDS = re.compile(r"(?![A-Z]\w{0,2}\d++\b)[\w -]++")


def made(name: str, level: str | None, *, always_note: bool = False) -> Table:
    """The table of the expression. A note says so if a file has nearly that name, or with `always_note`."""
    near = _file_near(name)
    missing = InputError(
        f"there is no such file; did you mean {shown(near)}?" if near else "there is no such file", name
    )
    if _FILE_NAME.fullmatch(name) or not name.strip():
        raise missing
    from brandt.questions.make import make

    try:
        # The level says what generators and relations generate. Its default says nothing.
        table = make(name, None if level == "groupoid" else level)
    except InputError as error:
        # A plain word was meant as a file, unless it is close to the name of a table.
        if near or (_WORDS.fullmatch(name) and "did you mean" not in error.cause):
            raise missing from None
        raise InputError(f"there is no such file, and as an expression: {error.cause}", error.origin) from None
    instead = f"; for the file, say {shown(near)}" if near and near not in name else ""
    if instead or always_note:
        note(f"there is no file {shown(name)}, so it is read as an expression{instead}")
    return table


def _file_near(name: str) -> str | None:
    """The file that a mistyped name may mean: one with another suffix or case, or a letter or two away."""
    from difflib import get_close_matches

    folder, typed = os.path.split(name)
    try:
        files = sorted(entry.name for entry in os.scandir(folder or ".") if entry.is_file())
    except (OSError, ValueError):
        return None
    stems = {os.path.splitext(file)[0].lower(): file for file in files}
    spellings = stems | {file.lower(): file for file in files}
    stem = os.path.splitext(typed)[0].lower()
    near = (
        [stem]
        if stem in stems and typed.lower() not in spellings
        else get_close_matches(typed.lower(), spellings, 1, 0.75)
    )
    return os.path.join(folder, spellings[near[0]]) if near else None
