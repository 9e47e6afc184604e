"""Laws, evaluated on every assignment with numpy."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from itertools import product as tuples
from math import prod

import numpy as np

from brandt.direct.checker import Checker
from brandt.direct.rows import inverses
from brandt.laws.syntax import Atom, Compound, Formula, Law, Term, depth
from brandt.table import Table
from brandt.table.codes import ROWS, UNDEFINED, UNKNOWN, Bools, Ints
from brandt.tasks.clock import tick

Operations = Mapping[str, Ints]
"""The product and the rows, by name."""
Values = dict[Term, Ints]
"""The value of each term under many assignments, in arrays that broadcast. Negative is no element."""

_CHUNK = 1 << 18
"""Assignments at a time: more take fewer steps in Python, and fewer stay in the processor's cache."""
_TABLE = Term("table")
"""In a batch of tables, the first index of each operation is the value of this term."""


def operations(checker: Checker, law: Law) -> Operations | None:
    """What the law is evaluated with, or None if it speaks of something that the table does not settle."""
    if law.has_identity and not checker.has_one_identity:
        return None
    found = {"product": checker.table.product}
    table = checker.table if checker.rows and checker.rows.settled else checker.given
    for row in law.rows:
        found[row] = checker.inverse if row == "inverse" and table is checker.table else getattr(table, row)
        if found[row] is None or UNKNOWN in found[row]:
            return None
    return found


def holds(law: Law, tables: Operations) -> bool:
    return bool(truth(law.formula, tables, {}))


def obeys(table: Table, laws: tuple[Law, ...]) -> bool:
    """Do the laws hold? The table settles every row that they speak of."""
    checker = Checker(table) if laws else None
    return all(checker and (tables := operations(checker, law)) and holds(law, tables) for law in laws)


def obeying(lines: Ints, laws: Iterable[Law]) -> Bools:
    """Which tables of a batch [k, n + 3, n] obey the laws. The rows that they speak of are filled in, or for the
    inverse row, may be unknown throughout."""
    n, obeyed = lines.shape[2], np.ones(len(lines), bool)
    for law in laws:
        step = max(1, _CHUNK // n ** max(2, law.depth))
        for start in range(0, len(lines), step):
            batch = lines[start : start + step]
            tables = {"product": batch[:, :n]} | {row: batch[:, n + k] for k, row in enumerate(ROWS)}
            if "inverse" in law.rows and UNKNOWN in tables["inverse"]:
                tables["inverse"] = inverses(tables["product"], tables["source"], tables["target"], choose=True)
            obeyed[start : start + step] &= truth(law.formula, tables, {_TABLE: np.arange(len(batch))})
    return obeyed


def truth(formula: Formula, tables: Operations, values: Values) -> Bools:
    """Where the formula holds, given the values of the terms that belong to quantifiers outside it."""
    if isinstance(formula, Atom):
        return np.asarray((values[formula.left] == values[formula.right]) == formula.equal)
    if isinstance(formula, Compound):
        parts = [truth(part, tables, values) for part in formula.parts]
        if formula.sign == "not":
            return np.logical_not(parts[0])
        if formula.sign == "->":
            return np.logical_or(~parts[0], parts[1])
        return reduce({"&": np.logical_and, "|": np.logical_or, "<->": np.equal}[formula.sign], parts)
    # `all` is decided by a value for which its body fails, and `exists` by one for which it holds.
    decided, outer = np.zeros((), bool), max(map(np.ndim, values.values()), default=0)
    for inner in assignments(formula.variables, formula.terms, tables, values, depth(formula.body)):
        deciding = defined(formula.terms, inner) & (truth(formula.body, tables, inner) != formula.universal)
        decided = decided | deciding.any(axis=tuple(range(outer, deciding.ndim)))
        if decided.all():
            break
    return np.asarray(decided != formula.universal)


def assignments(
    variables: tuple[Term, ...], terms: tuple[Term, ...], tables: Operations, outer: Values, nested: int = 0
) -> Iterator[Values]:
    """The `outer` values with those of the variables and terms, for one batch of assignments after another.

    The last variables get an axis each, as many as fit in a chunk with room for `nested` more. The first of those
    axes may hold only some of the elements at a time.
    """
    n = tables["product"].shape[-1]
    shape = np.broadcast_shapes(*{value.shape for value in outer.values()})
    room, axes = _CHUNK // (prod(shape) * n**nested), len(variables) if n > 1 else 0
    while axes > 1 and n ** (axes - 1) > room:
        axes -= 1
    step = max(1, room // n ** (axes - 1)) if axes else n
    widened = {term: value.reshape(value.shape + (1,) * axes) for term, value in outer.items()}
    ones = (1,) * (len(shape) + axes)
    for *fixed, start in tuples(*[range(n)] * (len(variables) - axes), range(0, n, step)):
        tick()
        ranges = [np.arange(start, min(n, start + step)), *[np.arange(n)] * axes][:axes]
        grid = [each.reshape((*ones[:k], -1, *ones[k + 1 :])) for k, each in enumerate(ranges, len(shape))]
        values = widened | dict(zip(variables, [*(np.full(ones, x) for x in fixed), *grid], strict=True))
        for term in terms:
            values[term] = _value(term, tables, values, ones)
        yield values


def _value(term: Term, tables: Operations, values: Values, ones: tuple[int, ...]) -> Ints:
    table = (values[_TABLE],) if _TABLE in values else ()
    if term.head == "element":
        return np.full(ones, term.number)
    if term.head == "identity":
        return np.asarray(tables["source"][(*table, np.zeros(ones, np.intp))])
    arguments = [values[argument] for argument in term.arguments]
    if all(argument.min() >= 0 for argument in arguments):
        return np.asarray(tables[term.head][(*table, *arguments)])
    found = tables[term.head][(*table, *(np.maximum(argument, 0) for argument in arguments))]
    return np.where(np.minimum(arguments[0], arguments[-1]) < 0, UNDEFINED, found)


def defined(terms: Iterable[Term], values: Values) -> Bools:
    everywhere = np.ones((), bool)
    return reduce(np.logical_and, (values[term] >= 0 for term in terms if values[term].min() < 0), everywhere)
