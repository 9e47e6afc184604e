"""Which are the fewest entries to change?"""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated

from typer import Option

import brandt
from brandt.formats.writing import Question
from brandt_cli import options as o
from brandt_cli import reports
from brandt_cli.law_help import lists_named_laws
from brandt_cli.output import output
from brandt_cli.reading import Reading
from brandt_cli.session import session
from brandt_cli.status import TIMEOUT, YES


@lists_named_laws
def repair(
    *,
    file: o.File,
    level: o.Level = "groupoid",
    laws: o.Laws = None,
    engine: o.Engine = "auto",
    as_json: o.Json = False,
    writing: o.Writing,
    timeout: o.Timeout = None,
    jobs: Annotated[int, Option("--jobs", "-j", min=1, hidden=True)] = 1,
    reading: Reading,
) -> None:
    """Change the fewest entries that make it a groupoid.

    If it is stopped, or has worked for a few minutes without --timeout, it prints the best repair so far. With any
    --engine, z3 chooses the entries to change and numpy looks for near tables.
    """
    with session(timeout, as_json) as this, output(as_json, writing, question=Question(level, laws or ())) as sink:
        laws = o.checked_laws(level, laws)
        for place, several, table in this.inputs([file], reading):
            with this.working(place):
                result = brandt.repair(table, level, laws=laws, engine=engine)
                result = replace(result, tables=tuple(map(sink.as_wanted, result.tables)))
                lines = [reports.headline(result.summary, result, place if several else None, result.stopped)]
                lines += reports.entries(result.changes)
                is_unfinished = not (result.exhaustive or result.stopped)
                if is_unfinished and timeout is None:
                    lines.append([("with --timeout it goes on for as long as you say", "gap")])
                lines += reports.vouching(result)
                for found in result:
                    sink.table(found)
                    lines += reports.marked(found, result.changes) if result.changes and not sink.format else []
                sink.report(result.to_json() if as_json else {}, lines)
                this.answered(result, result.stopped)
                this.record(TIMEOUT if is_unfinished else YES)
