"""Does a certificate prove what it claims?"""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from brandt.errors import InputError, option
from brandt.formats.files import PathLike, atomic, contents
from brandt.proofs import checker
from brandt.proofs.dimacs import Dimacs
from brandt.questions.layout import json_of
from brandt.table.spelling import counted
from brandt.tasks.clock import running, tick
from brandt.version import __version__


@dataclass(frozen=True, repr=False, kw_only=True)
class Verification:
    """It is true if the certificate holds."""

    holds: bool
    claim: str
    """In words, as the checker has read it. It is proved only if the certificate `holds`."""
    line: int | None = None
    """The one that fails."""
    reason: str | None = None
    notes: tuple[str, ...] = ()
    version: str = __version__

    def __bool__(self) -> bool:
        return self.holds

    @property
    def summary(self) -> str:
        if self.holds:
            return "the certificate holds: " + self.claim.partition("\n")[0]
        return f"the certificate does not hold: line {self.line}: {self.reason}"

    def to_json(self) -> dict[str, Any]:
        return json_of(self, "holds", "claim", "line", "reason", "notes", "version")

    def __repr__(self) -> str:
        return f"<Verification: {self.summary}>"

    def __str__(self) -> str:
        return f"the certificate holds: {self.claim}" if self.holds else self.summary


def verify(path: PathLike, *, dimacs: PathLike | None = None, timeout: float | None = None) -> Verification:
    """Check a certificate. Raises InputError if the file is none, and `Stopped` after `timeout` seconds.

    If it holds, `dimacs` is the stem of a .cnf and a .lrat file, which are written for other checkers.
    """
    if dimacs is not None and not os.path.basename(dimacs):
        raise InputError(f"{option('dimacs', '--dimacs')} takes the start of a file's name, such as `proof`")
    try:
        with running(timeout):
            claim, lines = checker.opened(contents(path, checker.MOST_BYTES + 1))
            words = "\n".join(checker.in_words(claim))
            steps = [step for step in checker.replay(claim, lines, tick) if dimacs is not None]
            notes = () if dimacs is None else (_exported(steps, lines, os.fspath(dimacs)),)
    except checker.NoCertificate as cause:
        raise InputError(f"this is no certificate: {cause}", os.fspath(path)) from None
    except checker.Failure as failure:
        return Verification(holds=False, claim=words, line=failure.line, reason=failure.reason)
    return Verification(holds=True, claim=words, notes=notes)


def _exported(steps: list[checker.Step], lines: list[str], stem: str) -> str:
    """Returns what another checker will take on trust."""
    export = Dimacs(steps)
    with atomic(f"{stem}.cnf") as cnf, atomic(f"{stem}.lrat") as lrat:
        for file, texts in ((cnf, export.cnf()), (lrat, export.lrat())):
            for text in texts:
                tick()
                file.write(text)
    inputs = [lines[step.line - 1].split()[0] for step in steps if not step.premises]
    swaps = inputs.count("swap")
    swapped = f", and {counted(swaps, 'clause')} that a swap of two elements gives" if swaps else ""
    return (
        f"a checker of {stem}.lrat takes as given what {stem}.cnf holds: {counted(len(inputs) - swaps, 'instance')} of "
        f"the axioms, lemmas, laws and entries{swapped}. It does not test the listed tables"
    )


def checker_source() -> str:
    """The checker as one Python file, which needs only the standard library."""
    return Path(checker.__file__).read_text(encoding="utf-8")
