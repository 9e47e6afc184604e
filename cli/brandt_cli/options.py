"""The arguments and options that commands share, and what they say about one another."""

from __future__ import annotations

from typing import Annotated, NamedTuple

from typer import Argument, Option

import brandt
from brandt import InputError
from brandt.formats.writing import WRITERS
from brandt.levels import GOALS, goal_named

File = Annotated[str, Argument(metavar="FILE", help="A table in any format that brandt reads; - is standard input.")]

_LEVELS = f"What the table is to be: {', '.join(GOALS)}. A monoidoid is a category."
Level = Annotated[str, Option("--as", metavar="LEVEL", help=_LEVELS)]
Laws = Annotated[
    list[str] | None,
    Option(
        "--law",
        metavar="LAW",
        help="A law such as 'xy = yx' or 'exists y xyx = x', or a name such as abelian. Can be repeated.",
    ),
]

Limit = Annotated[int | None, Option("--limit", metavar="K", min=1, help="List at most K.", show_default=False)]
All = Annotated[bool, Option("--all", help="List them all, as they are found.")]
Count = Annotated[bool, Option("--count", help="Print the exact number, and no list.")]

Engine = Annotated[
    str,
    Option(
        "--engine",
        metavar="auto|z3|both|kernel",
        help="auto: z3 completes small tables, and vouches where that is quick. z3: it searches alone. "
        "both: it must vouch, however long that takes. kernel: it is not asked to.",
    ),
]

Certificate = Annotated[
    str | None,
    Option("--certificate", metavar="PATH", help="Also write a proof of the answer, which `brandt verify` checks."),
]

Json = Annotated[bool, Option("--json", help="Print the report as JSON, one line for each input table.")]
ToJson = Annotated[bool, Option("--json", help="The same as --to json.")]
To = Annotated[str | None, Option("--to", metavar="FORMAT", help=f"Print only tables, as {', '.join(WRITERS)}.")]
Out = Annotated[
    str | None,
    Option("-o", "--output", metavar="FILE", help="Write the tables to this file. Without --to, its suffix decides."),
]

Bare = Annotated[bool, Option("--bare", help="Leave out the units and the source, target and inverse rows.")]

Timeout = Annotated[
    float | None, Option("--timeout", metavar="SECONDS", min=0, help="Stop after this long, and print what was found.")
]
Jobs = Annotated[int, Option("--jobs", "-j", metavar="N", min=1, help="Search with N processes.")]
Scheduler = Annotated[str | None, Option("--scheduler", metavar="ADDRESS", help="Search on this Dask cluster.")]
Checkpoint = Annotated[
    str | None, Option("--checkpoint", metavar="PATH", help="Keep finished parts here; the same command resumes.")
]


def at_most_one(**flags: object) -> None:
    given = [f"--{name.replace('_', '-')}" for name, value in flags.items() if value]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} do not go together; choose one")


class Amount(NamedTuple):
    """How much of a list is wanted."""

    limit: Limit = None
    all_: All = False
    counting: Count = False

    def most(self, default: int | None = 20) -> int | None:
        at_most_one(limit=self.limit, all=self.all_, count=self.counting)
        return None if self.all_ else self.limit or default


class Running(NamedTuple):
    """How a long search is run."""

    timeout: Timeout = None
    jobs: Jobs = 1
    scheduler: Scheduler = None
    checkpoint: Checkpoint = None

    def run(self) -> brandt.Run:
        return brandt.Run(self.jobs, self.scheduler, checkpoint=self.checkpoint)


class Writing(NamedTuple):
    """Where tables go, if they are wanted without a report."""

    to: To = None
    out: Out = None
    bare: Bare = False

    def __bool__(self) -> bool:
        return bool(self.to or self.out)

    def always(self, as_json: bool) -> Writing:
        """For a command whose report is its table."""
        at_most_one(json=as_json, to=self.to not in (None, "json"))
        return self._replace(to="json" if as_json else self.to or (None if self.out else "grid"))


def checked_laws(level: str, laws: list[str] | None) -> list[str]:
    """Faults in the question are reported once, and before any file is read."""
    goal_named(level)
    if not laws:
        return []
    from brandt.laws.parser import parse_laws

    return [law.text for law in parse_laws(laws)]
