"""The same table in another format."""

from __future__ import annotations

from brandt import InputError
from brandt.formats.writing import Question
from brandt.limits import MAX_SEARCH
from brandt_cli import options as o
from brandt_cli.output import output
from brandt_cli.reading import Reading
from brandt_cli.session import session


def convert(
    *,
    file: o.File,
    level: o.Level = "groupoid",
    laws: o.Laws = None,
    as_json: o.ToJson = False,
    writing: o.Writing,
    reading: Reading,
) -> None:
    """Print the same table in another format.

    With --to smt2, the script asks if the table can be completed to the level of --as, under the laws.
    """
    with session(), output(False, writing.always(as_json), question=Question(level, laws or ())) as sink:
        laws = o.checked_laws(level, laws)
        if laws and sink.format != "smt2":
            raise InputError("only an SMT-LIB script holds a law; add --to smt2")
        for table in reading.tables(file):
            if laws or (sink.format == "smt2" and table.marks and table.n <= MAX_SEARCH):
                from brandt.questions.complete import posed

                posed(table, level, laws)  # for its notes and its refusals
            sink.table(table)
