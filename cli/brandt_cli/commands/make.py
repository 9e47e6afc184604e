"""A table from an expression."""

from __future__ import annotations

import sys
from dataclasses import replace
from typing import Annotated

from typer import Argument, Option

import brandt
from brandt.formats.writing import Question
from brandt.table import display
from brandt_cli import console, reports
from brandt_cli import options as o
from brandt_cli.output import output
from brandt_cli.session import session


def make(
    *,
    expression: Annotated[
        str, Argument(metavar="EXPR", help="An expression, or a file of arrows and relations; - is standard input.")
    ],
    level: Annotated[
        str | None,
        Option("--as", metavar="LEVEL", help="What generators generate: group, monoid, semigroup, category, groupoid."),
    ] = None,
    as_json: o.ToJson = False,
    writing: o.Writing,
    timeout: o.Timeout = None,
) -> None:
    """Build a table from a name, a rule or generators.

    \b
    Groups:         Zn, Dn (of order 2n), Dicn, Qn, QDn, Sn, An, K4, U(n),
                    SL(n,p), GL(n,p), PSL(n,p), PGL(n,p)
    Others:         null(m), pair(m), saltus, F(k)
    A rule:         mod(5, x+y+x*y)
    Permutations:   <(1 2 3), (1 2)>, action(<(1 2 3), (1 2)>)
    Maps:           <[2,3,1], [1,1,3]>
    A presentation: <a, b | a^2 = 1, b^4 = 1, ba = ab^3>
    From others:    A + B (union), A x B, A^k, A : B (semidirect product),
                    opposite(A), zero(A), isotropy(A)
    """
    with (
        session(timeout) as this,
        output(False, writing.always(as_json), question=Question(level or "groupoid")) as sink,
        this.working(),
    ):
        text = sys.stdin.buffer.read().decode("utf-8-sig", "replace") if expression == "-" and sys.stdin else expression
        table = brandt.make(text, level)
        if writing or as_json:
            sink.table(table)
        elif sys.stdout.isatty() and table.n > display.WHOLE:
            console.say(reports.grid(sink.as_wanted(table)))
        elif (sys.stdout.isatty() or level) and table.product.min() >= 0:
            sink.table(replace(table, source=None, target=None))  # With one unit they say nothing.
        else:
            sink.table(table)
