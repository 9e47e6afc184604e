"""Advice for a table that misses its level, where the cause is near."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from brandt.direct.checker import Checker
from brandt.direct.rows import given, rectangles, with_rows
from brandt.direct.structure import is_usual_semigroupoid
from brandt.errors import option
from brandt.levels import ALL_AXIOMS, GOALS, Goal
from brandt.limits import MAX_SEARCH
from brandt.table import Table
from brandt.table.codes import BLANK, ROWS, STRAY, UNDEFINED, UNKNOWN
from brandt.table.spelling import counted, listed

_SPELT_OUT = 40
"""The longest row that a hint writes out."""
_MOST_STRAYS = 3
"""That get a hint each."""
_LOOKALIKES = str.maketrans("oil|", "0111")


def hints_for(original: Table, checker: Checker, holding: set[str], goal: Goal) -> Iterator[str]:
    """`original` still has its blanks. The axioms in `holding` hold."""
    table, missing = checker.given, set(goal.axioms) - holding
    near = [*_strays(table, goal), *(_rows(table, holding, goal) if missing else ())]
    yield from near
    if not (goal.one_unit or checker.rows or rectangles(table.product)) and is_usual_semigroupoid(table.product):
        yield (
            "this is a semigroupoid in the usual, wider sense; "
            "here each source must also be a target, and each target a source"
        )
    blanks = int((original.product == BLANK).sum())
    if blanks and (missing or goal.one_unit):
        fill = option("`complete`", "`brandt complete`")
        yield f"{counted(blanks, 'blank cell')} counted as undefined; {fill} fills blanks in"
    elif missing - {"identity", "inverse"} and not near and table.n <= MAX_SEARCH:
        yield f"{option('`repair`', '`brandt repair`')} finds the fewest entries to change"


def _strays(table: Table, goal: Goal) -> Iterator[str]:
    for k, text in enumerate(table.strays[:_MOST_STRAYS]):
        here = table.product == STRAY - k
        undefined = replace(table, product=np.where(here, np.int16(UNDEFINED), table.product))
        plain = text.casefold().translate(_LOOKALIKES)
        close = [name for name in table.elements if name.casefold().translate(_LOOKALIKES) == plain]
        flag = option(f"undefined={text!r} when it is read", f"--undefined {text}")
        advice = f"if {text} marks an undefined product, say so with {flag}"
        if not goal.one_unit and here.any() and Checker(undefined).rows:
            yield advice
        elif close := close or get_close_matches(text[:100], table.elements, n=2, cutoff=0.65):
            yield f"{text} looks like a typo for {' or '.join(close)}"
        elif not goal.one_unit and (text == "0" or here.sum() >= table.n):
            yield f"{advice}; if it is an element, give it a row and a column"


def _rows(table: Table, holding: set[str], goal: Goal) -> Iterator[str]:
    """The product may reach a higher level than the rows that came with it allow."""
    stated = [row for row in ("units", *ROWS) if getattr(table, row) is not None]
    bare = Table(table.elements, table.product, strays=table.strays)
    if not stated or not (checker := Checker(bare)).rows:
        return
    kept = {axiom for axiom in ALL_AXIOMS if checker.can_judge(axiom) and not checker.witness(axiom)}
    levels = [
        each
        for each in GOALS.values()
        if kept.issuperset(each.axioms) and each.one_unit == (len(checker.rows.units) == 1)
    ]
    if not levels or holding.issuperset(set(levels[0].axioms) & set(goal.axioms)):
        return
    noun, better = levels[0].noun, with_rows(bare)
    lines = {}
    for row in stated:
        ours, theirs = getattr(better, row), getattr(table, row)
        if row == "units":
            wrong = len(ours) != len(theirs) or not np.isin(theirs[theirs >= 0], ours).all()
        else:
            wrong = ours is not None and (ours != theirs)[theirs != UNKNOWN].any()
        if wrong:
            lines[row] = ours
    if table.n > _SPELT_OUT:
        yield f"the product is a {noun}; leave out the {listed(list(lines))} given, and check finds what works"
        return
    working = "; ".join(f"{row}: {' '.join(map(table.text, entries))}" for row, entries in lines.items())
    fault = (
        f"only the {next(iter(lines))} row is wrong. This one works"
        if len(lines) == 1
        else "its rows are wrong. These work"
    )
    yield f"the product is a {noun}; {fault}: {working}"
    if "source" in lines and np.array_equal(given(table, "source"), given(better, "target")):
        yield "source and target are swapped: x·y is defined where target(x) = source(y), so x comes first"
