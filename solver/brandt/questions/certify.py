"""A certificate for the answer of a search: made, checked, and only then written."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from brandt.errors import DisagreementError, InputError, Stopped
from brandt.formats.files import PathLike, atomic
from brandt.formats.writers.json import to_json
from brandt.laws.breach import Breach
from brandt.laws.syntax import Law
from brandt.problem import Problem
from brandt.proofs import checker, refuting
from brandt.proofs.clauses import TooLarge
from brandt.proofs.formulas import text, tree_of
from brandt.solving.choice import Choice, chosen
from brandt.solving.engine import tables_of
from brandt.solving.portfolio import Portfolio
from brandt.table import Table
from brandt.table.codes import ROWS
from brandt.tasks.clock import report, tick

_MOST_ELEMENTS = 128
"""The prover has n³ variables."""


class _NotNow(Exception):
    pass


def prepare(path: PathLike, table: Table | None = None) -> None:
    """Refuse before the search what could not be written after it."""
    if os.fspath(path) == "-":
        raise InputError("a certificate goes to a file; name one")
    if table is not None:
        _refuse_unfit(table)
    chosen(Choice.KERNEL)
    with suppress(_NotNow), atomic(path):
        raise _NotNow


def _refuse_unfit(table: Table) -> None:
    if table.n > _MOST_ELEMENTS:
        raise InputError(f"a certificate takes tables of at most {_MOST_ELEMENTS} elements, and not {table.n}")
    for mark in "?!" if table.strays else "?":
        if mark in table.elements:
            raise InputError(f"in a certificate `{mark}` is a mark, and can be no element; rename it")


def written(path: PathLike, make: Callable[[], bytes]) -> dict[str, Any]:
    """The fields of the answer: its `certificate`, or why it is `uncertified`."""
    try:
        data = make()
    except (Stopped, TooLarge, checker.NoCertificate) as cause:
        return {"uncertified": str(cause)}
    with atomic(path) as file:
        file.buffer.write(data)
    return {"certificate": os.fspath(path)}


def of_completions(problem: Problem, known: Sequence[Table] | None = None) -> bytes:
    """All the completions are in it. They are listed here, unless they are `known`."""
    tables = tables_of(Portfolio(problem)) if known is None else known
    listed = [*islice(tables, checker.MOST_COMPLETIONS + 1)]
    if len(listed) > checker.MOST_COMPLETIONS:
        raise TooLarge(f"there are more than the limit of {checker.MOST_COMPLETIONS:,} completions")
    claim = _claim(problem.goal.noun, problem.laws) | {"table": _record(problem.table)}
    products = np.array([table.product for table in listed], np.int16).reshape(-1, problem.n, problem.n)
    return _checked(claim | {"completions": [*map(_record, listed)]}, [partial(refuting.no_other, problem, products)])


def of_counterexample(level: str, breach: Breach, none_up_to: int, table: Table | None) -> bytes:
    target = breach.target
    claim = _claim(level, breach.assumed) | {
        "breaks": text(tree_of(target)) if isinstance(target, Law) else target,
        "none_up_to": none_up_to,
        "counterexample": None if table is None else _record(table),
    }
    return _checked(claim, [partial(refuting.no_breach, breach, n) for n in range(1, none_up_to + 1)])


def _claim(level: str, laws: Iterable[Law]) -> dict[str, Any]:
    return {"format": 1, "level": level, "laws": [text(tree_of(law)) for law in laws]}


def _record(table: Table) -> dict[str, Any]:
    """Without its name, which nothing would check, and with "!" for each entry that names no element."""
    record = to_json(replace(table, name=None))
    for row in (*record["product"], *(record.get(key, []) for key in ROWS)):
        row[:] = ["!" if entry in table.strays else entry for entry in row]
    return record


def _checked(claim: dict[str, Any], proofs: Sequence[Callable[[int], Iterator[str]]]) -> bytes:
    """Each proof is told the number of its first line."""
    lines = [json.dumps(claim)]
    size = len(lines[0])
    checker.opened(lines[0].encode())  # A claim past the checker's limits is not worth a proof.
    for done, proof in enumerate(proofs):
        report("proving", done, len(proofs))
        for line in proof(len(lines) + 1):
            lines.append(line)
            if (size := size + 1 + len(line)) >= checker.MOST_BYTES:
                raise TooLarge(f"the proof passes the limit of {checker.MOST_BYTES:,} bytes")
    data = "\n".join([*lines, ""]).encode()
    report("checking the proof", 0)
    try:
        for _ in checker.replay(*checker.opened(data), tick):
            pass
    except checker.Failure as failure:
        fault = f"line {failure.line} fails ({failure.reason})"
        raise DisagreementError("the certificate", "it holds", fault, ("the prover", "the checker")) from None
    return data
