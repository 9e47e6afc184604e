"""How does an answer look on an answer sheet?"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from brandt.errors import InputError
from brandt.formats.sheets import Lines, Marked, Section, document
from brandt.questions.check.verdict import Verdict
from brandt.questions.complete import Completions
from brandt.questions.counterexample import Counterexample
from brandt.questions.puzzle import Puzzle
from brandt.questions.steps import Steps
from brandt.questions.witnesses import Witnesses
from brandt.table.entries import marks_at, marks_filled
from brandt.table.spelling import listed

Answer = Verdict | Witnesses | Counterexample | Completions | Puzzle


def sheet(answers: Answer | list[Answer], format: str = "latex") -> str:
    """A whole document, "latex" or "markdown", with the tables, steps, conflicts and witnesses of the answers."""
    return document(map(_section, answers if isinstance(answers, list | tuple) else [answers]), format)


def _section(answer: Answer) -> Section:
    if isinstance(answer, Completions):
        return Section(answer.given.elements, [*_completions(answer)])
    if isinstance(answer, Puzzle):
        task = f"complete this table to a {answer.asked}" + "".join(f", under `{law}`" for law in answer.laws)
        return Section(answer.table.elements, [f"{task}; there is exactly one way", Marked(answer.table)])
    if isinstance(answer, Verdict):
        table, entries = answer.reported, answer.offending
        answer = replace(answer, hints=(), notes=())
    elif isinstance(answer, Witnesses):
        table, entries = answer.table, answer.witnesses[0].entries if answer.witnesses else ()
    elif isinstance(answer, Counterexample):
        if not answer.witness:
            return Section((), [answer.summary])
        table, entries = answer.tables[0], answer.witness.entries
    else:
        kinds = "check, complete, steps, forced, witnesses, counterexample or puzzle"
        raise InputError(f"a sheet takes the answer of {kinds}, and not a {type(answer).__name__}")
    sentences = [line.strip() for line in str(answer).split("\n") if line.strip()]
    return Section(table.elements, [Marked(table, marks_at(table, entries)), *sentences])


def _completions(answer: Completions) -> Iterator[str | Lines | Marked]:
    given, conflict = answer.given, answer.conflict
    yield Marked(given, marks_at(given, conflict.entries if conflict else ()))
    yield answer.summary
    if conflict:
        entries = [*map(str, conflict.entries)]
        yield f"{conflict.summary}: {listed(entries, len(entries))}" if entries else conflict.summary
    steps = [*map(str, answer.steps)] if isinstance(answer, Steps) else []
    if argument := steps or (conflict.argument if conflict else ()):
        yield Lines(argument)
    for table in answer.tables:
        yield Marked(table, marks_filled(given, table))
