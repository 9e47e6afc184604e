"""What lies inside a table?"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated

from typer import Option

import brandt
from brandt import InputError
from brandt.limits import MAX_DRAWN
from brandt_cli import console, reports
from brandt_cli import options as o
from brandt_cli.console import Line
from brandt_cli.listing import Listing
from brandt_cli.output import Output, output
from brandt_cli.reading import Reading
from brandt_cli.session import session
from brandt_cli.wrapping import HANG


def sub(
    *,
    file: o.File,
    by: Annotated[
        str | None, Option("--by", metavar="ELEMENTS", help="Only the one that these generate, with its cosets: 'a b'.")
    ] = None,
    normal: Annotated[bool, Option("--normal", help="Only normal ones; with --by, the least normal one.")] = False,
    wide: Annotated[bool, Option("--wide", help="Only those that hold every unit.")] = False,
    quotient: Annotated[bool, Option("--quotient", help="With --by: divide by it, or show it is not normal.")] = False,
    dot: Annotated[bool, Option("--dot", help="Print their lattice for Graphviz.")] = False,
    amount: o.Amount,
    as_json: o.Json = False,
    writing: o.Writing,
    timeout: o.Timeout = None,
    reading: Reading,
) -> None:
    """List subgroups; find cosets and quotients.

    In any table, these are the nonempty subsets that are closed under the product, the smallest first.
    """
    with session(timeout, as_json) as this, output(as_json, writing) as sink:
        o.at_most_one(dot=dot, json=as_json)
        o.at_most_one(dot=dot, by=by is not None, count=amount.counting)
        if writing and by is None:
            raise InputError("--to and -o write the table of one subset, or a quotient; add --by")
        limit = min(amount.most(None) or MAX_DRAWN + 1, MAX_DRAWN + 1) if dot else amount.most()
        for place, several, table in this.inputs([file], reading):
            with this.working(place):
                listing = Listing(sink, _listed, "subs", brandt.Sub.to_json)
                each = None if dot else listing.add
                result = brandt.sub(
                    table,
                    by,
                    normal=normal,
                    wide=wide,
                    quotient=quotient,
                    limit=limit,
                    count=amount.counting,
                    each=each,
                )
                if isinstance(result, brandt.Generated):
                    _report(result, sink, place if several else None)
                elif dot:
                    console.data(result.dot())
                    if not result.exhaustive:
                        console.note(f"the drawing is not whole: {result.summary}")
                else:
                    listing.finish(result.to_json(), reports.tally(result, place if several else None))
                this.answered(result, result.stopped)


def _listed(number: int, found: brandt.Sub) -> Iterator[Line]:
    yield ["  ", (f"{found.title}:", "head"), " ", HANG, str(found).removeprefix(f"{found.title}: ")]


def _report(result: brandt.Generated, sink: Output, place: str | None) -> None:
    table = result.quotient if result.quotient_wanted else result.table
    lines = reports.text(str(result), result, place)
    if table is not None:
        sink.table(table)
    if result.quotient is not None and not sink.format:
        lines += reports.titled("", sink.as_wanted(result.quotient))
    sink.report(result.to_json() if sink.as_json else {}, lines)
