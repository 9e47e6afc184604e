"""Does a table keep the axioms?"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import brandt
from brandt.table import display
from brandt_cli import console, reports
from brandt_cli import options as o
from brandt_cli.console import Line
from brandt_cli.law_help import lists_named_laws
from brandt_cli.output import Output
from brandt_cli.reading import Reading
from brandt_cli.session import session
from brandt_cli.sheets import Sheet, answer_sheet
from brandt_cli.wrapping import HANG

if TYPE_CHECKING:
    from brandt import Verdict

_STYLES = {True: "yes", False: "no", None: "unsure"}
_WIDEST_COLUMN = 28
"""A law that is longer does not push the verdicts of the other lines to the right."""


@lists_named_laws
def check(
    *,
    files: Annotated[list[str], Argument(metavar="FILE...", help="Tables in any format; - is standard input.")],
    level: o.Level = "groupoid",
    laws: o.Laws = None,
    engine: Annotated[
        str, Option("--engine", metavar="both|z3|numpy", help="Who decides. z3 alone goes on past its budget.")
    ] = "both",
    as_json: o.Json = False,
    sheet: Sheet = None,
    timeout: o.Timeout = None,
    reading: Reading,
) -> None:
    """Is it a groupoid, a group, …? If not, where does it fail?

    Blank cells count as undefined. Units and rows that the file leaves out are found.
    """
    with session(timeout, as_json) as this, answer_sheet(sheet) as answers:
        laws, sink = o.checked_laws(level, laws), Output(as_json)
        for place, several, table in this.inputs(files, reading):
            with this.working(place):
                result = brandt.check(table, level, laws=laws, engine=engine)
                sink.report(result.to_json(), _report(result, place if several else None))
                for note in result.notes:
                    console.note(note)
                this.answered(result)
                answers.append(result)


def _report(result: Verdict, place: str | None) -> Iterator[Line]:
    """Among several tables, one that passes gets one line."""
    yield reports.headline(result.summary, result, place)
    if place and result:
        return
    column = max(width for each in result.findings if (width := display.width(each.subject)) <= _WIDEST_COLUMN)
    for finding in result.findings:
        subject = finding.subject + " " * (column - display.width(finding.subject))
        said: Line = [(finding.outcome, _STYLES[finding.holds]), finding.ending]
        yield [f"  {subject}  ", HANG, *said] if subject else ["  ", *said]
    yield [(f"checked by {' and '.join(result.engines)}", "gap")]
    if result.offending and not place:
        yield from reports.marked(result.reported, result.offending)
    if result.hints and not place:
        yield []
    for hint in result.hints:
        yield [("hint: ", "hint"), HANG, hint]
