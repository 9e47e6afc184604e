"""Are two tables the same but for their names?"""

from __future__ import annotations

from typing import Annotated

from typer import Argument, Option

import brandt
from brandt import InputError
from brandt.table.spelling import counted
from brandt_cli import options as o
from brandt_cli import reports
from brandt_cli.output import Output
from brandt_cli.reading import Reading, origin
from brandt_cli.session import session


def compare(
    *,
    a: Annotated[str, Argument(metavar="A", help="A table; - is standard input.")],
    b: Annotated[str | None, Argument(metavar="[B]", help="Another, unless A holds both.")] = None,
    mapping: Annotated[
        str | None, Option("--map", metavar="MAP", help="Test this map from A to B instead: 'a=x, b=y'.")
    ] = None,
    as_json: o.Json = False,
    timeout: o.Timeout = None,
    reading: Reading,
) -> None:
    """Find an isomorphism, or what tells two tables apart."""
    with session(timeout, as_json) as this:
        if a == b == "-":
            raise InputError("only one of the two tables can come from standard input")
        with this.reading():
            if b is not None:
                tables = [reading.one(file, "compare takes one from each of two files") for file in (a, b)]
            elif len(tables := reading.tables(a)) != 2:
                held = counted(len(tables), "table")
                raise InputError(f"it holds {held}; give a file with two, or a second file", origin(a))
        with this.working():
            result = brandt.compare(tables[0], tables[1], mapping)
            Output(as_json).report(result.to_json(), reports.text(str(result), result))
            this.answered(result)
