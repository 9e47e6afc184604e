"""How the commands read their files."""

from __future__ import annotations

import os
import re
import sys
from typing import Annotated, Any, NamedTuple

from typer import Context, Option

import brandt
from brandt import InputError, Table, parse, read_all
from brandt.errors import note
from brandt.formats.files import awaited
from brandt.formats.reading import READERS, without_zero
from brandt.table.spelling import shown
from brandt_cli import console

From = Annotated[
    str | None, Option("--from", metavar="FORMAT", help=f"Read the file as {', '.join(READERS)}, and do not detect it.")
]
Base = Annotated[int | None, Option("--base", metavar="0|1", help="Where a list without headers starts counting.")]
Undefined = Annotated[
    list[str] | None, Option("--undefined", metavar="MARK", help="A further mark for an undefined product.")
]
Encoding = Annotated[str | None, Option("--encoding", metavar="NAME", help="The file's encoding, such as cp1252.")]
Unknown = Annotated[list[str] | None, Option("--unknown", metavar="MARK", help="Read this mark as ?. Can be repeated.")]
NoHeader = Annotated[
    bool, Option("--no-header", help="The square has no border: its first row and column are the identity's.")
]
Zero = Annotated[
    str | None, Option("--zero", metavar="NAME", help="Drop this element, and read it as undefined where it stands.")
]

_FILE_NAME = re.compile(r"(?!.* [x+×] )(?:[^(<]*\.[A-Za-z]\w{0,6}|[\w.~:-]*+[/\\].*)")
"""A name that has a suffix or starts like a path, and is no sum or product of files."""
_WORDS = re.compile(r"(?![A-Z]\w{0,2}\d++\b)[\w -]++")


class Reading(NamedTuple):
    """How files are read."""

    invocation: Context
    format: From = None
    base: Base = None
    undefined: Undefined = None
    encoding: Encoding = None
    unknown: Unknown = None
    no_header: NoHeader = False
    zero: Zero = None

    def tables(self, file: str) -> list[Table]:
        """The tables in a file or, if there is no such file, the one that its name spells."""
        if file != "-":
            return read_all(file, **self._options()) if os.path.lexists(file) else [self._made(file)]
        if sys.stdin is None:
            raise InputError("it is closed", origin(file))
        if sys.stdin.isatty():
            end = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"
            console.note(f"reading a table from the keyboard; end it with {end}")
        return parse(awaited(sys.stdin.buffer.read), origin=origin(file), **self._options())

    def one(self, file: str, why: str) -> Table:
        first, *others = self.tables(file)
        if others:
            raise InputError(f"it holds {len(others) + 1:,} tables, and {why}", origin(file))
        return first

    def _options(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if name != "invocation"}

    def _made(self, name: str) -> Table:
        near = _file_near(name)
        missing = InputError(
            f"there is no such file; did you mean {shown(near)}?" if near else "there is no such file", name
        )
        if _FILE_NAME.fullmatch(name) or not name.strip():
            raise missing
        # `--as monoid` says what generators and relations generate. Its default says nothing.
        level = self.invocation.params.get("level")
        try:
            table = brandt.make(name, None if level == "groupoid" else level)
        except InputError as error:
            # A plain word was meant as a file, unless it is close to the name of a table.
            if near or (_WORDS.fullmatch(name) and "did you mean" not in error.cause):
                raise missing from None
            raise InputError(f"there is no such file, and as an expression: {error.cause}", error.origin) from None
        instead = f"; for the file, say {shown(near)}" if near and near not in name else ""
        note(f"there is no file {shown(name)}, so it is read as an expression{instead}")
        return table if self.zero is None else without_zero(table, self.zero)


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


def origin(file: str) -> str:
    return "standard input" if file == "-" else file
