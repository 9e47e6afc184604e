"""describe, compare, make, convert and edit: work with whole tables."""

from __future__ import annotations

import sys
from typing import Annotated

from typer import Argument, Option

import brandt
from brandt import InputError, display
from brandt_cli import console, reports
from brandt_cli import options as o
from brandt_cli.output import Output, output
from brandt_cli.session import Reading, session


def describe(
    file: o.File,
    dot: Annotated[bool, Option("--dot", help="Print the units and arrows for Graphviz.")] = False,
    as_json: o.Json = False,
    timeout: o.Timeout = None,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Name it; show its components and symmetries."""
    with session(timeout, as_json) as this:
        o.at_most_one(dot=dot, json=as_json)
        for place, several, table in this.inputs([file], Reading(format, base, undefined, encoding)):
            with this.working(place):
                result = brandt.describe(table)
                if dot:
                    console.data(result.dot())
                else:
                    Output(as_json).report(
                        result.to_json(), reports.text(str(result), True, place if several else None)
                    )


def compare(
    a: Annotated[str, Argument(metavar="A", help="A table; - is standard input.")],
    b: Annotated[str, Argument(metavar="B", help="Another.")],
    mapping: Annotated[
        str | None, Option("--map", metavar="MAP", help="Test this map from A to B instead: 'a=x, b=y'.")
    ] = None,
    as_json: o.Json = False,
    timeout: o.Timeout = None,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Find an isomorphism, or what tells two tables apart."""
    with session(timeout, as_json) as this:
        if a == b == "-":
            raise InputError("only one of the two tables can come from standard input")
        reading = Reading(format, base, undefined, encoding)
        with this.reading():
            first, second = (reading.one(file, "compare takes one from each file") for file in (a, b))
        with this.working():
            result = brandt.compare(first, second, mapping)
            Output(as_json).report(result.to_json(), reports.text(str(result), result))
            this.answered(result)


def make(
    expression: Annotated[str, Argument(metavar="EXPR", help="For example 'Z3 + pair(2) x S3'.")],
    as_json: o.ToJson = False,
    to: o.To = None,
    out: o.Out = None,
) -> None:
    """Print a standard table.

    Groups: Zn, Dn (of order 2n), Dicn, Qn, Sn, An, K4. Others: null(m), pair(m), saltus, F(k), isotropy(EXPR).
    Join them with + (disjoint union), x (product), ^k (power) and brackets.
    """
    with session() as this, output(False, _bare(as_json, to, out), out) as sink, this.working():
        table = brandt.make(expression)
        if table.n > display.WHOLE and sys.stdout.isatty() and not (to or out or as_json):
            console.say(reports.grid(table))
        else:
            sink.table(table)


def convert(
    file: o.File,
    as_json: o.ToJson = False,
    to: o.To = None,
    out: o.Out = None,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Print the same table in another format."""
    with session(), output(False, _bare(as_json, to, out), out) as sink:
        for table in Reading(format, base, undefined, encoding).tables(file):
            sink.table(table)


def _bare(as_json: bool, to: str | None, out: str | None) -> str | None:
    """The format of a command whose report is its table."""
    o.at_most_one(json=as_json, to=to not in (None, "json"))
    return "json" if as_json else to or (None if out else "grid")


def edit(
    file: Annotated[str | None, Argument(metavar="[FILE]", help="A table to start with.")] = None,
    port: Annotated[
        int | None,
        Option("--port", metavar="PORT", min=0, max=65535, help="The port on this machine; 0 picks a free one."),
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Edit a table in the browser, with the solver behind it."""
    with session():
        from brandt_cli.editor import serve

        tables = Reading(format, base, undefined, encoding).tables(file) if file else []
        serve(tables, None if file == "-" else file, port, not no_browser)
