"""Does a certificate prove what it claims?"""

from __future__ import annotations

from typing import Annotated

from typer import Argument, Option

import brandt
from brandt import InputError
from brandt_cli import console, reports
from brandt_cli import options as o
from brandt_cli.output import Output, refuse_overwriting
from brandt_cli.session import session


def verify(
    *,
    path: Annotated[str | None, Argument(metavar="PATH", help="A file that --certificate wrote.")] = None,
    dimacs: Annotated[
        str | None, Option("--dimacs", metavar="STEM", help="Also write STEM.cnf and STEM.lrat, for other checkers.")
    ] = None,
    checker: Annotated[bool, Option("--checker", help="Print the checker: one file of plain Python.")] = False,
    as_json: Annotated[bool, Option("--json", help="Print the report as JSON.")] = False,
    timeout: o.Timeout = None,
) -> None:
    """Check a certificate, and say what it proves.

    Exit status 0 means that it holds, 1 that it does not, and 2 that the file is no certificate.
    """
    with session(timeout, as_json) as this, this.working():
        if checker and (path or dimacs or as_json):
            raise InputError("--checker only prints the checker; run that on the certificate, with python3")
        if checker:
            console.data(brandt.checker_source())
            return
        if path is None:
            raise InputError("name a certificate, or say --checker")
        for suffix in (".cnf", ".lrat") if dimacs else ():
            refuse_overwriting("--dimacs", f"{dimacs}{suffix}", {"the certificate": path})
        result = brandt.verify(path, dimacs=dimacs)
        Output(as_json).report(result.to_json(), reports.text(str(result), result))
        for note in result.notes:
            console.note(note)
        this.answered(result)
