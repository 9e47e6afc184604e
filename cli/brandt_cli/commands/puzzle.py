"""Which cells are enough to tell the whole table?"""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated

from typer import Option

import brandt
from brandt.formats.writing import Question
from brandt_cli import console, reports
from brandt_cli import options as o
from brandt_cli.output import output
from brandt_cli.reading import Reading
from brandt_cli.session import session


def puzzle(
    *,
    file: o.File,
    level: o.Level = "groupoid",
    laws: o.Laws = None,
    seed: Annotated[int | None, Option("--seed", metavar="K", help="The same seed gives the same puzzle.")] = None,
    clues: Annotated[int | None, Option("--clues", metavar="K", min=0, help="Keep K cells, to make it easier.")] = None,
    shuffle: Annotated[bool, Option("--shuffle", help="Shuffle the names, so that they give nothing away.")] = False,
    engine: o.Engine = "auto",
    as_json: o.Json = False,
    writing: o.Writing,
    timeout: o.Timeout = None,
    reading: Reading,
) -> None:
    """Blank a table as far as one completion is left.

    For the answer: brandt complete FILE --steps, with the same --as.
    """
    with (
        session(timeout, as_json) as this,
        output(as_json, writing if as_json else writing.always(False), question=Question(level, laws or ())) as sink,
    ):
        laws = o.checked_laws(level, laws)
        for place, _, table in this.inputs([file], reading):
            with this.working(place):
                result = brandt.puzzle(table, level, laws=laws, seed=seed, clues=clues, shuffle=shuffle, engine=engine)
                if result.stopped and not result:
                    raise brandt.Stopped(result.stopped)
                sink.table(replace(result.table, name=f"{result.summary} (seed {result.seed})"))
                sink.report(result.to_json(), reports.vouching(result))
                if clues is not None and result.minimal and result.clues > clues:
                    console.note(f"each of these {result.clues} clues is needed; another --seed may leave fewer")
                this.answered(result, result.stopped)
