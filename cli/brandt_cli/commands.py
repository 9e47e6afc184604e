"""The commands. Each turns its arguments into a call of the library, and the answer into a report."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

import brandt
from brandt import InputError, Table, Witness, display
from brandt.laws import parse_laws
from brandt.levels import AXIOMS, goal_named
from brandt_cli import console, reports
from brandt_cli import options as o
from brandt_cli.console import Line
from brandt_cli.output import Listing, Output, output
from brandt_cli.session import Reading, session

if TYPE_CHECKING:
    from brandt import Completions, Run

app = typer.Typer(
    help="Check, complete and classify finite groupoids, groups, monoids and categories.\n\n"
    "Try: brandt make S3 | brandt check -",
    epilog="Exit status: 0 yes or found, 1 no or none, 2 bad input, 3 out of time, 4 a bug, 130 interrupted.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)

_FIRST = 20


def _version(wanted: bool) -> None:
    if wanted:
        console.data(f"brandt {brandt.__version__}\n")
        raise typer.Exit


@app.callback()
def _main(
    version: Annotated[bool, Option("--version", callback=_version, is_eager=True, help="Print the version.")] = False,
) -> None:
    pass


def _at_most_one(**flags: object) -> None:
    given = [f"--{name.replace('_', '-')}" for name, value in flags.items() if value]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} do not go together; choose one")


def _limit(limit: int | None, all_: bool, count: bool, default: int | None = _FIRST) -> int | None:
    _at_most_one(limit=limit, all=all_, count=count)
    return None if all_ else limit or default


def _laws(level: str, laws: list[str] | None) -> list[str]:
    """Faults in the question are reported once, and before any file is read."""
    goal_named(level)
    return [law.text for law in parse_laws(laws or ())]


@app.command()
def check(
    files: Annotated[list[str], Argument(metavar="FILE...", help="Tables in any format; - is standard input.")],
    level: o.Level = "groupoid",
    laws: o.Laws = None,
    engine: Annotated[
        str,
        Option("--engine", metavar="both|z3|numpy", help="Who decides. z3 alone goes on past its budget."),
    ] = "both",
    as_json: o.Json = False,
    timeout: o.Timeout = None,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Is it a groupoid, and if not, where does it fail?

    Blank cells count as undefined. Units and rows that the file leaves out are found.
    """
    with session(timeout) as this:
        laws, sink = _laws(level, laws), Output(as_json)
        for place, several, table in this.inputs(files, Reading(format, base, undefined, encoding)):
            with this.working(place):
                result = brandt.check(table, level, laws=laws, engine=engine)
                sink.report(result.to_json(), reports.verdict(result, place if several else None))
                for note in result.notes:
                    console.note(note)
                this.answered(result)


@app.command()
def complete(
    file: o.File,
    level: o.Level = "groupoid",
    laws: o.Laws = None,
    limit: o.Limit = None,
    all_: o.All = False,
    count: o.Count = False,
    up_to_iso: Annotated[bool, Option("--up-to-iso", help="One completion for each isomorphism class.")] = False,
    forced: Annotated[bool, Option("--forced", help="The cells on which all completions agree.")] = False,
    steps: Annotated[bool, Option("--steps", help="How a person would fill it in, a deduction a line.")] = False,
    no_presolve: Annotated[bool, Option("--no-presolve", help="Give z3 the whole problem. For small tables.")] = False,
    as_json: o.Json = False,
    to: o.To = None,
    out: o.Out = None,
    timeout: o.Timeout = None,
    jobs: o.Jobs = 1,
    scheduler: o.Scheduler = None,
    checkpoint: o.Checkpoint = None,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Fill in a partial table, or say why that fails.

    Shows the first 20 completions, with the filled cells in brackets.
    """
    with session(timeout) as this, output(as_json, to, out) as sink:
        laws, most = _laws(level, laws), _limit(limit, all_, count)
        for other in (
            {"count": count},
            {"up_to_iso": up_to_iso},
            {"no_presolve": no_presolve},
            {"limit": limit},
        ):
            _at_most_one(forced=forced, steps=steps, **other)
        _at_most_one(count=count, to=to or out)
        run = brandt.Run(jobs, scheduler, checkpoint=checkpoint)
        for place, several, table in this.inputs([file], Reading(format, base, undefined, encoding)):
            if several and checkpoint:
                raise InputError("it holds several tables, and a checkpoint serves one", file)
            with this.working(place):
                listing = Listing(sink, partial(_completion, table, numbered=not (forced or steps)))
                if forced or steps:
                    result, before, after = _explained(
                        table, level, laws, run, forced, None if all_ else reports.MOST_LINES
                    )
                    for found in result:
                        listing.add(found)
                    head = [reports.headline(result.summary, result, place if several else None, result.stopped)]
                else:
                    result = brandt.complete(
                        table,
                        level,
                        laws=laws,
                        limit=most,
                        count=count,
                        up_to_iso=up_to_iso,
                        presolve=not no_presolve,
                        each=listing.add,
                        run=run,
                    )
                    head, before, after = reports.tally(result, place if several else None), [], []
                conflict = reports.conflict(result.conflict, result.given, argued=not steps)
                listing.finish(result.to_json(), [*head, *conflict, *before], after)
                this.answered(result, result.stopped)


def _completion(given: Table, number: int, table: Table, numbered: bool) -> list[Line]:
    return reports.titled(f"completion {number}" * numbered, table, display.marks_filled(given, table))


def _explained(
    table: Table, level: str, laws: list[str], run: Run, forced: bool, most: int | None
) -> tuple[Completions, list[Line], list[Line]]:
    """The answer to --forced or --steps, and the lines before and after its table."""
    if forced:
        cells = brandt.forced(table, level, laws=laws, run=run)
        return cells, [], reports.possible(cells, most)
    argument = brandt.steps(table, level, laws=laws, run=run)
    return argument, reports.steps(argument.steps, most), []


@app.command()
def counterexample(
    file: Annotated[str | None, Argument(metavar="[FILE]", help="A table; - is standard input.")] = None,
    axiom: Annotated[str | None, Option("--axiom", metavar="AXIOM", help=f"One of {', '.join(AXIOMS)}.")] = None,
    laws: o.Laws = None,
    level: o.Level = "groupoid",
    assume: Annotated[
        list[str] | None,
        Option("--assume", metavar="LAW", help="Without a file: a law that the table must obey."),
    ] = None,
    max_size: Annotated[
        int | None,
        Option(
            "--max-size",
            metavar="N",
            help="Without a file: the last size to try. 16 among groupoids, else 6.",
        ),
    ] = None,
    limit: o.Limit = None,
    all_: o.All = False,
    count: o.Count = False,
    as_json: o.Json = False,
    to: o.To = None,
    out: o.Out = None,
    timeout: o.Timeout = None,
    jobs: o.Jobs = 1,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Show how an axiom or a law can fail.

    With a file: the first 20 places where its table breaks it. Without one: the smallest table that breaks it.
    Exit status 0 means that a counterexample was found.
    """
    with session(timeout) as this, output(as_json, to, out) as sink:
        laws, most = _laws(level, laws), _limit(limit, all_, count)
        if file is None:
            if len(laws) > 1 or count or all_:
                raise InputError("without a file, counterexample finds one smallest table, for one --axiom or --law")
            with this.working():
                found = brandt.counterexample(
                    level,
                    axiom=axiom,
                    law=laws[0] if laws else None,
                    assume=assume or (),
                    max_size=max_size,
                    run=brandt.Run(jobs),
                )
                lines = [reports.headline(found.summary, found, stopped=found.stopped)]
                for table in found:
                    assert found.witness
                    sink.table(table)
                    marks = display.marks_at(table, found.witness.entries)
                    lines += [
                        [f"  {found.witness}"],
                        *([] if sink.format else reports.titled(table.name or "", table, marks)),
                    ]
                sink.report(found.to_json(), lines)
                this.answered(found, found.stopped)
            return
        if assume or max_size is not None or to or out:
            raise InputError("--assume, --max-size, --to and -o belong to the search without a file")
        for place, several, table in this.inputs([file], Reading(format, base, undefined, encoding)):
            with this.working(place):
                listing = Listing(sink, _witness, "witnesses", Witness.to_json)
                result = brandt.witnesses(
                    table, level, axiom=axiom, laws=laws, limit=most, count=count, each=listing.add
                )
                first = [entry for witness in listing.held[:1] for entry in witness.entries]
                foot = reports.marked(result.table, first, "the first of them:") if first else []
                listing.finish(result.to_json(), reports.tally(result, place if several else None), foot)
                this.answered(result, result.stopped)


def _witness(number: int, witness: Witness) -> Iterable[Line]:
    return [[(f"  {witness.axiom}: ", "head"), witness.message]]


@app.command()
def repair(
    file: o.File,
    level: o.Level = "groupoid",
    as_json: o.Json = False,
    to: o.To = None,
    out: o.Out = None,
    timeout: o.Timeout = None,
    jobs: Annotated[int, Option("--jobs", "-j", min=1, hidden=True)] = 1,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Change the fewest entries that make it a groupoid.

    If it is stopped, prints the best repair so far.
    """
    with session(timeout) as this, output(as_json, to, out) as sink:
        goal_named(level)
        for place, several, table in this.inputs([file], Reading(format, base, undefined, encoding)):
            with this.working(place):
                result = brandt.repair(table, level)
                lines = [reports.headline(result.summary, result, place if several else None, result.stopped)]
                lines += reports.cut([[f"  {change}"] for change in result.changes], 30, "--json lists them all")
                for found in result:
                    sink.table(found)
                    lines += reports.marked(found, result.changes) if result.changes and not sink.format else []
                sink.report(result.to_json(), lines)
                this.answered(result, result.stopped)


@app.command()
def classify(
    n: Annotated[int, Argument(metavar="N", help="The number of elements.")],
    m: Annotated[int | None, Argument(metavar="[M]", help="The number of units. Without it, every number.")] = None,
    level: o.Level = "groupoid",
    laws: o.Laws = None,
    limit: o.Limit = None,
    all_: o.All = False,
    count: o.Count = False,
    as_json: o.Json = False,
    to: o.To = None,
    out: o.Out = None,
    timeout: o.Timeout = None,
    jobs: o.Jobs = 1,
    scheduler: o.Scheduler = None,
    checkpoint: o.Checkpoint = None,
) -> None:
    """List all groupoids of type (N;M), up to isomorphism."""
    with session(timeout) as this, output(as_json, to, out) as sink, this.working():
        _at_most_one(count=count, to=to or out)
        listing = Listing[Table](sink, lambda number, table: reports.titled(f"{number}. {table.name or ''}", table))
        result = brandt.classify(
            n,
            m,
            level,
            laws=laws or (),
            limit=_limit(limit, all_, count, None),
            count=count,
            each=listing.add,
            run=brandt.Run(jobs, scheduler, checkpoint=checkpoint),
        )
        listing.finish(result.to_json(), reports.tally(result) + reports.by_units(result))
        this.answered(result, result.stopped)


@app.command()
def describe(
    file: o.File,
    dot: Annotated[bool, Option("--dot", help="Print the units and arrows for Graphviz.")] = False,
    as_json: o.Json = False,
    timeout: o.Timeout = None,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Name it; show its components and symmetries."""
    with session(timeout) as this:
        _at_most_one(dot=dot, json=as_json)
        for place, several, table in this.inputs([file], Reading(format, base, undefined, encoding)):
            with this.working(place):
                result = brandt.describe(table)
                if dot:
                    console.data(result.dot())
                else:
                    Output(as_json).report(
                        result.to_json(), reports.text(str(result), True, place if several else None)
                    )


@app.command()
def compare(
    a: Annotated[str, Argument(metavar="A", help="A table; - is standard input.")],
    b: Annotated[str, Argument(metavar="B", help="Another.")],
    mapping: Annotated[
        str | None, Option("--map", metavar="MAP", help="Test this map from A to B instead: 'a=x, b=y'.")
    ] = None,
    as_json: o.Json = False,
    timeout: o.Timeout = None,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Find an isomorphism, or what tells two tables apart."""
    with session(timeout) as this:
        if a == b == "-":
            raise InputError("only one of the two tables can come from standard input")
        reading = Reading(format, base, undefined, encoding)
        first, second = (reading.one(file, "compare takes one from each file") for file in (a, b))
        with this.working():
            result = brandt.compare(first, second, mapping)
            Output(as_json).report(result.to_json(), reports.text(str(result), result))
            this.answered(result)


@app.command()
def make(
    expression: Annotated[str, Argument(metavar="EXPR", help="For example 'Z3 + pair(2) x S3'.")],
    as_json: o.Json = False,
    to: o.To = None,
    out: o.Out = None,
) -> None:
    """Print a standard table.

    Groups: Zn, Dn (of order 2n), Dicn, Qn, Sn, An, K4. Others: null(m), pair(m), saltus, F(k), isotropy(EXPR).
    Join them with + (disjoint union), x (product), ^k (power) and brackets.
    """
    with session() as this, output(False, _bare(as_json, to, out), out) as sink, this.working():
        table = brandt.make(expression)
        if table.n > display.WHOLE and sys.stdout.isatty() and not (to or out or as_json):
            console.say(reports.grid(table))
        else:
            sink.table(table)


@app.command()
def convert(
    file: o.File,
    as_json: o.Json = False,
    to: o.To = None,
    out: o.Out = None,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Print the same table in another format."""
    with session(), output(False, _bare(as_json, to, out), out) as sink:
        for table in Reading(format, base, undefined, encoding).tables(file):
            sink.table(table)


def _bare(as_json: bool, to: str | None, out: str | None) -> str | None:
    """The format of a command whose report is its table."""
    _at_most_one(json=as_json, to=to not in (None, "json"))
    return "json" if as_json else to or (None if out else "grid")


@app.command()
def edit(
    file: Annotated[str | None, Argument(metavar="[FILE]", help="A table to start with.")] = None,
    port: Annotated[
        int | None,
        Option("--port", metavar="PORT", min=0, max=65535, help="The port on this machine; 0 picks a free one."),
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    format: o.From = None,
    base: o.Base = None,
    undefined: o.Undefined = None,
    encoding: o.Encoding = None,
) -> None:
    """Edit a table in the browser, with the solver behind it."""
    with session():
        from brandt_cli.editor import serve

        tables = Reading(format, base, undefined, encoding).tables(file) if file else []
        serve(tables, None if file == "-" else file, port, not no_browser)
