"""How can the blanks be filled?"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Option

import brandt
from brandt import InputError, Table
from brandt.formats.writing import Question
from brandt.levels import goal_named
from brandt.table import gaps
from brandt.table.entries import marks_filled
from brandt_cli import console, reports
from brandt_cli import options as o
from brandt_cli.console import Line
from brandt_cli.law_help import lists_named_laws
from brandt_cli.listing import Listing
from brandt_cli.output import output, refuse_overwriting
from brandt_cli.reading import Reading
from brandt_cli.session import session
from brandt_cli.sheets import Sheet, answer_sheet
from brandt_cli.wrapping import HANG

if TYPE_CHECKING:
    from brandt import Completions, Run


@lists_named_laws
def complete(
    *,
    file: o.File,
    level: o.Level = "groupoid",
    laws: o.Laws = None,
    amount: o.Amount,
    up_to_iso: Annotated[bool, Option("--up-to-iso", help="One completion for each isomorphism class.")] = False,
    forced: Annotated[bool, Option("--forced", help="The cells on which all completions agree.")] = False,
    steps: Annotated[bool, Option("--steps", help="How a person would fill it in, a deduction a line.")] = False,
    engine: o.Engine = "auto",
    no_presolve: Annotated[bool, Option("--no-presolve", help="The same as --engine z3.")] = False,
    certificate: o.Certificate = None,
    as_json: o.Json = False,
    writing: o.Writing,
    sheet: Sheet = None,
    running: o.Running,
    reading: Reading,
) -> None:
    """Fill in a partial table, or say why that fails.

    Shows the first 20 completions, with the filled cells in brackets.
    """
    from brandt.questions.complete import engine_named

    with (
        session(running.timeout, as_json) as this,
        output(as_json, writing, running.checkpoint, Question(level, laws or ())) as sink,
        answer_sheet(sheet, writing.out) as answers,
    ):
        laws, most, run = o.checked_laws(level, laws), amount.most(), running.run()
        o.at_most_one(count=amount.counting, to=writing)
        engine = engine_named(engine, presolve=not no_presolve)
        listing_flags = {
            "count": amount.counting,
            "up_to_iso": up_to_iso,
            "limit": amount.limit,
            "certificate": certificate,
        }
        for flag, value in listing_flags.items():
            o.at_most_one(forced=forced, steps=steps, **{flag: value})
        files = {"the table": file, "the tables": writing.out, "the sheet": sheet, "the checkpoint": running.checkpoint}
        refuse_overwriting("--certificate", certificate, files)
        if steps and sink.format in ("latex", "markdown") and not sheet:
            console.note("this is the table alone; for the steps add --sheet FILE.tex or FILE.md")
        for place, several, table in this.inputs([file], reading):
            if several and (running.checkpoint or certificate):
                what = "certificate" if certificate else "checkpoint"
                raise InputError(f"it holds several tables, and a {what} serves one", file)
            with this.working(place):
                given = gaps.opened(table, is_total=goal_named(level).one_unit)
                listing, title = (
                    Listing(sink, partial(_completion, given, numbered=not (forced or steps))),
                    place if several else None,
                )
                if forced or steps:
                    result, before, after = _explained(
                        table, level, laws, engine, run, forced, None if amount.all_ else reports.MOST_LINES
                    )
                    for found in result:
                        listing.add(found)
                    head = [reports.headline(result.summary, result, title, result.stopped), *reports.vouching(result)]
                else:
                    result = brandt.complete(
                        table,
                        level,
                        laws=laws,
                        limit=most,
                        count=amount.counting,
                        up_to_iso=up_to_iso,
                        engine=engine,
                        certificate=certificate,
                        each=listing,
                        run=run,
                    )
                    head, before, after = reports.tally(result, title), [], []
                head += reports.certificate(result)
                head += _why_none(result, argued=not steps)
                listing.finish(result.to_json() if as_json else {}, [*head, *before], after)
                answers.append(replace(result, tables=tuple(listing.first)))
                this.answered(result, result.stopped)
                this.certified(result)


def _why_none(result: Completions, argued: bool) -> Iterator[Line]:
    if result.conflict:
        yield from reports.conflict(result.conflict, result.given, argued)
        for hint in result.conflict.hints:
            yield []
            yield [("hint: ", "hint"), HANG, hint]


def _completion(given: Table, number: int, table: Table, numbered: bool) -> list[Line]:
    return reports.titled(f"completion {number}" if numbered else "", table, marks_filled(given, table))


def _explained(
    table: Table, level: str, laws: list[str], engine: str, run: Run, forced: bool, most: int | None
) -> tuple[Completions, list[Line], list[Line]]:
    """The answer to --forced or --steps, and the lines before and after its table."""
    if forced:
        cells = brandt.forced(table, level, laws=laws, engine=engine, run=run)
        return cells, [], reports.possible(cells, most)
    argument = brandt.steps(table, level, laws=laws, engine=engine, run=run)
    return argument, reports.steps(argument.steps, most), []
