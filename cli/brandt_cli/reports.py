"""Answers as lines for people. The verdict comes first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from brandt.table import Table, display
from brandt.table.codes import Bools
from brandt.table.entries import Entry, marks_at
from brandt.table.spelling import counted, listed
from brandt_cli import console
from brandt_cli.console import Line
from brandt_cli.wrapping import HANG

if TYPE_CHECKING:
    from brandt import Classes, Conflict, Forced, Step
    from brandt.questions.listing import Tables, Tally

MOST_LINES = 200
"""Of steps or possible values, unless all are asked for."""
_MOST_ENTRIES = 30
"""Of a conflict or a repair."""


def headline(text: str, yes: object, place: str | None = None, stopped: str | None = None) -> Line:
    return [f"{place}: " if place else "", (text, "unsure" if stopped else "yes" if yes else "no")]


def tally(result: Tally, place: str | None = None, details: Iterable[Line] = ()) -> list[Line]:
    lines = [headline(result.summary, result, place, result.stopped), *details]
    if not (result.exhaustive or result.stopped):
        first = f"the first {result.count}" if result.count > 1 else "the first"
        lines.append([(f"showing {first}; --limit, --all and --count change that", "gap")])
    return lines + vouching(result)


def vouching(result: Tally) -> list[Line]:
    """And before it, the caveat."""
    return [[(text, style)] for text, style in ((result.caveat, "unsure"), (result.vouching, "gap")) if text]


def certificate(result: Tables) -> list[Line]:
    if result.uncertified:
        return [[(f"no certificate: {result.uncertified}", "unsure")]]
    return [[(f"the certificate is in {result.certificate}", "gap")]] if result.certificate else []


def grid(table: Table, marks: Bools | None = None) -> Iterator[Line]:
    if table.units is not None and len(table.units) > 1:
        units = [display.cell_text(table, unit) for unit in table.units]
        yield [("units: ", "head"), HANG, listed(units, display.WHOLE)]
    yield from display.text_lines(table, marks, console.columns(), console.spelt)
    if table.n > display.WHOLE:
        yield [(f"part of {table.n:,} elements; --to grid or -o FILE gives a table whole", "gap")]


def marked(table: Table, entries: Iterable[Entry], title: str = "") -> list[Line]:
    return titled(title, table, marks_at(table, entries))


def titled(title: str, table: Table, marks: Bools | None = None) -> list[Line]:
    head: list[Line] = [[(title, "head")]] if title else []
    return [[], *head, *grid(table, marks)]


def cut(lines: list[Line], most: int | None, advice: str) -> list[Line]:
    return [*lines[:most], *rest(len(lines) - len(lines[:most]), advice)]


def rest(count: int, advice: str) -> list[Line]:
    return [[(f"and {count:,} more; {advice}", "gap")]] if count else []


def entries(every: Sequence[Entry]) -> list[Line]:
    lines: list[Line] = [[f"  {entry}"] for entry in every[:_MOST_ENTRIES]]
    return lines + rest(len(every) - len(lines), "--json lists them all")


def conflict(found: Conflict | None, table: Table, argued: bool = True) -> Iterator[Line]:
    if found:
        yield [f"{found.summary}:" if found.entries else found.summary]
        yield from entries(found.entries)
        if found.argument and argued:
            yield ["because"]
            yield from _numbered(found.argument)
        if found.entries:
            yield from marked(table, found.entries)


def steps(found: Iterable[Step], most: int | None) -> list[Line]:
    lines = _numbered(map(str, found))
    return [[], *cut(lines, most, "--all shows every step")] if lines else []


def _numbered(sentences: Iterable[str]) -> list[Line]:
    """A sentence keeps the indent of its case."""
    lines: list[Line] = []
    for number, sentence in enumerate(sentences, 1):
        words = sentence.lstrip(" ")
        lines.append([(f"{number:>3}. ", "gap"), sentence.removesuffix(words), HANG, words])
    return lines


def possible(result: Forced, most: int | None) -> list[Line]:
    lines: list[Line] = [
        [f"  {Entry('product', at, None).place}: ", HANG, _some(values, most and display.WHOLE)]
        for at, values in islice(result.possible.items(), most)
    ]
    title = "values seen so far:" if result.stopped else "possible values:"
    return (
        [[], [(title, "head")], *lines, *rest(len(result.possible) - len(lines), "--all shows every cell")]
        if lines
        else []
    )


def _some(values: tuple[str | None, ...], most: int | None) -> str:
    shown = ["undefined" if value is None else value for value in values[:most]]
    return ", ".join(shown) + (f" and {len(values) - len(shown)} more" if len(shown) < len(values) else "")


def by_units(result: Classes) -> list[Line]:
    if result.m is not None or (result.exhaustive and len(result.counts) == 1):
        return []
    return [[f"  {counted(m, 'unit'):>9}: {count}"] for m, count in result.counts.items()]


def text(report: str, yes: object, place: str | None = None) -> list[Line]:
    """A report that the library has worded already."""
    first, *others = report.split("\n")
    return [headline(first, yes, place), *zip(others)]
