"""What is this table called, and what is in it?"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated

from typer import Option

import brandt
from brandt_cli import console, reports
from brandt_cli import options as o
from brandt_cli.console import Line
from brandt_cli.output import Output
from brandt_cli.reading import Reading
from brandt_cli.session import session
from brandt_cli.wrapping import HANG


def describe(
    *,
    file: o.File,
    elements: Annotated[bool, Option("--elements", help="List each element's order and inverse.")] = False,
    dot: Annotated[bool, Option("--dot", help="Print the objects and arrows for Graphviz.")] = False,
    as_json: o.Json = False,
    timeout: o.Timeout = None,
    reading: Reading,
) -> None:
    """Name it; show its properties and components."""
    with session(timeout, as_json) as this:
        o.at_most_one(dot=dot, json=as_json)
        for place, several, table in this.inputs([file], reading):
            with this.working(place):
                if dot:
                    console.data(brandt.dot(table))
                else:
                    result = brandt.describe(table, elements=elements)
                    Output(as_json).report(result.to_json(), _report(result, place if several else None))


def _report(result: brandt.Description, place: str | None) -> Iterator[Line]:
    yield reports.headline(result.summary, True, place)
    if result.note:
        yield [result.note]
    from brandt.questions.describe.description import padded

    facts: list[Line] = [[padded(label), HANG, value] for label, value in result.facts()]
    if facts:
        yield from ([], *facts)
    if details := result.details():
        yield from ([line] for line in ("", *details.split("\n")))
