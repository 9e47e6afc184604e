"""How can an axiom or a law fail?"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Annotated

from typer import Argument, Option

import brandt
from brandt import InputError, Witness
from brandt.formats.writing import Question
from brandt.levels import ALL_AXIOMS
from brandt_cli import options as o
from brandt_cli import reports
from brandt_cli.console import Line
from brandt_cli.law_help import lists_named_laws
from brandt_cli.listing import Listing
from brandt_cli.output import output, refuse_overwriting
from brandt_cli.reading import Reading
from brandt_cli.session import session
from brandt_cli.sheets import Sheet, answer_sheet


@lists_named_laws
def counterexample(
    *,
    file: Annotated[str | None, Argument(metavar="[FILE]", help="A table; - is standard input.")] = None,
    axiom: Annotated[str | None, Option("--axiom", metavar="AXIOM", help=f"One of {', '.join(ALL_AXIOMS)}.")] = None,
    laws: o.Laws = None,
    level: o.Level = "groupoid",
    assume: Annotated[
        list[str] | None, Option("--assume", metavar="LAW", help="Without a file: a law that the table must obey.")
    ] = None,
    max_size: Annotated[
        int | None,
        Option("--max-size", metavar="N", help="Without a file: the last size to try. 16 among groupoids, else 6."),
    ] = None,
    engine: o.Engine = "auto",
    certificate: o.Certificate = None,
    amount: o.Amount,
    as_json: o.Json = False,
    sheet: Sheet = None,
    writing: o.Writing,
    timeout: o.Timeout = None,
    jobs: o.Jobs = 1,
    reading: Reading,
) -> None:
    """Show how an axiom or a law can fail.

    With a file: the first 20 places where its table breaks it. Without one: the smallest table that breaks it.
    Exit status 0 means that a counterexample was found.
    """
    with (
        session(timeout, as_json) as this,
        output(as_json, writing, question=Question(level, assume or (), axiom, laws[0] if laws else None)) as sink,
        answer_sheet(sheet, writing.out) as answers,
    ):
        laws, most = o.checked_laws(level, laws), amount.most()
        if file is None:
            if len(laws) > 1 or amount.counting or amount.all_:
                raise InputError("without a file, counterexample finds one smallest table, for one --axiom or --law")
            refuse_overwriting("--certificate", certificate, {"the table": writing.out, "the sheet": sheet})
            with this.working():
                law, run = laws[0] if laws else None, brandt.Run(jobs)
                found = brandt.counterexample(
                    level,
                    axiom=axiom,
                    law=law,
                    assume=assume or (),
                    max_size=max_size,
                    engine=engine,
                    certificate=certificate,
                    run=run,
                )
                lines = [reports.headline(found.summary, found, stopped=found.stopped)]
                lines += [[f"  {said}"] for said in (found.witness, found.remark) if said]
                lines += reports.vouching(found) + reports.certificate(found)
                for table in found:
                    assert found.witness
                    sink.table(table)
                    lines += [] if sink.format else reports.marked(table, found.witness.entries, table.name or "")
                sink.report(found.to_json(), lines)
                this.answered(found, found.stopped)
                this.certified(found)
                answers.append(found)
            return
        if assume or max_size is not None or engine != "auto" or certificate or writing:
            raise InputError(
                "--assume, --max-size, --engine, --certificate, --to and -o belong to the search without a file"
            )
        for place, several, table in this.inputs([file], reading):
            with this.working(place):
                listing = Listing(sink, partial(_witness, level), "witnesses", Witness.to_json)
                result = brandt.witnesses(
                    table, level, axiom=axiom, laws=laws, limit=most, count=amount.counting, each=listing.add
                )
                held = tuple(listing.held)
                first = [entry for witness in held[:1] for entry in witness.entries]
                foot = reports.marked(result.table, first, "the first of them:") if first else []
                listing.finish(result.to_json(), reports.tally(result, place if several else None), foot)
                this.answered(result, result.stopped)
                answers.append(replace(result, witnesses=held))


def _witness(level: str, number: int, witness: Witness) -> Iterable[Line]:
    from brandt.questions.witnesses import heading

    return [[(f"  {heading(witness, level)}: ", "head"), witness.message]]
