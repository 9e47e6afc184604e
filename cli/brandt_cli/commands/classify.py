"""Which tables of a type are there?"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import brandt
from brandt.formats.writing import Question
from brandt.levels import goal_named
from brandt.table.spelling import counted
from brandt_cli import options as o
from brandt_cli import reports
from brandt_cli.console import Line
from brandt_cli.law_help import lists_named_laws
from brandt_cli.listing import Listing
from brandt_cli.output import output
from brandt_cli.session import session

if TYPE_CHECKING:
    from brandt.questions.classify import Representative


@lists_named_laws
def classify(
    *,
    n: Annotated[int, Argument(metavar="N", help="The number of elements.")],
    m: Annotated[int | None, Argument(metavar="[M]", help="The number of units. Without it, every number.")] = None,
    level: o.Level = "groupoid",
    laws: o.Laws = None,
    connected: Annotated[bool, Option("--connected", help="Only tables in one piece.")] = False,
    or_opposite: Annotated[bool, Option("--or-opposite", help="Count a table and its transpose as one.")] = False,
    engine: o.Engine = "auto",
    amount: o.Amount,
    as_json: o.Json = False,
    writing: o.Writing,
    running: o.Running,
) -> None:
    """List all tables of an order, up to isomorphism."""
    with (
        session(running.timeout, as_json) as this,
        output(as_json, writing, running.checkpoint, Question(level, laws or ())) as sink,
        this.working(),
    ):
        o.at_most_one(count=amount.counting, to=writing)
        listing = Listing["Representative"](sink, partial(_shown, goal_named(level).noun))
        result = brandt.classify(
            n,
            m,
            level,
            laws=laws or (),
            connected=connected,
            or_opposite=or_opposite,
            engine=engine,
            limit=amount.most(None),
            count=amount.counting,
            each=listing,
            run=running.run(),
        )
        listing.finish(result.to_json(), reports.tally(result, details=reports.by_units(result)))
        this.answered(result, result.stopped)


def _shown(noun: str, number: int, table: Representative) -> list[Line]:
    what = f"{table.name}," if table.name else f"a {noun}"
    return reports.titled(f"{number}. {what} with {counted(table.automorphisms, 'automorphism')}", table)
