"""How the commands read their files."""

from __future__ import annotations

import os
import sys
from typing import Annotated, Any, NamedTuple

from typer import Context, Option

from brandt import InputError, Table, parse, read_all
from brandt.formats.files import awaited
from brandt.formats.reading import READERS, without_zero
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
        from brandt.questions.named import made

        table = made(name, self.invocation.params.get("level"), always_note=True)
        return table if self.zero is None else without_zero(table, self.zero)


def origin(file: str) -> str:
    return "standard input" if file == "-" else file
