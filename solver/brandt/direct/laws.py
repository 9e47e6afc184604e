"""Laws, evaluated on every assignment with numpy.

A table may have unknown entries, so there are three truth values, as in Kleene's logic. They are numbered so that
"not" is the negative, "and" is the minimum and "or" is the maximum. In a full table a law is TRUE or FALSE.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from functools import reduce
from itertools import product as tuples
from math import prod
from typing import Final

import numpy as np
from numpy.typing import NDArray

from brandt.direct.checker import Checker
from brandt.direct.rows import inverses
from brandt.laws.syntax import Atom, Compound, Formula, Law, Quantified, Term, depth
from brandt.table import Table
from brandt.table.codes import ROWS, UNDEFINED, UNKNOWN, Bools, Ints
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick

Operations = Mapping[str, Ints]
"""The product and the rows, by name."""
Values = dict[Term, Ints]
"""The value of each term under many assignments, in arrays that broadcast. Negative is no element."""
Truths = NDArray[np.int8]

FALSE: Final = -1
OPEN: Final = 0
"""The entries that are known do not tell."""
TRUE: Final = 1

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
    return bool(truth(law.formula, tables, {}) == TRUE)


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
            obeyed[start : start + step] &= truth(law.formula, tables, {_TABLE: np.arange(len(batch))}) == TRUE
    return obeyed


def truth(formula: Formula, tables: Operations, values: Values, total: Container[str] = ()) -> Truths:
    """The formula's truth, given the values of the terms that belong to quantifiers outside it.

    The operations in `total` are sure to be defined, even where their values are unknown.
    """
    if isinstance(formula, Atom):
        left, right = values[formula.left], values[formula.right]
        found = _signed((left == right) if formula.equal else (left != right))
        for side in (left, right):
            if side.min() < 0:
                found = found * (side >= 0)
        return found
    if isinstance(formula, Compound):
        parts = [truth(part, tables, values, total) for part in formula.parts]
        if formula.sign == "not":
            return -parts[0]
        if formula.sign == "->":
            return np.maximum(-parts[0], parts[1])
        return reduce({"&": np.minimum, "|": np.maximum, "<->": np.multiply}[formula.sign], parts)
    join, decisive = (np.minimum, FALSE) if formula.universal else (np.maximum, TRUE)
    found, outer = np.array(-decisive, np.int8), max(map(np.ndim, values.values()), default=0)
    for _, each in instances(formula, tables, values, total):
        found = join(found, join.reduce(each, axis=tuple(range(outer, each.ndim))))
        if (found == decisive).all():
            break
    return found


def instances(
    formula: Quantified, tables: Operations, outer: Values, total: Container[str] = ()
) -> Iterator[tuple[Values, Truths]]:
    """Batches of assignments, and what a quantifier asks of each.

    `all` asks that a term is undefined or the body holds, and `exists` that the terms are defined and the body holds.
    """
    for values in assignments(formula.variables, formula.terms, tables, outer, depth(formula.body)):
        tested, body = defined(formula.terms, values, total), truth(formula.body, tables, values, total)
        yield values, np.maximum(-tested, body) if formula.universal else np.minimum(tested, body)


def singly(values: Values, where: Bools) -> Iterator[Values]:
    """One at a time, the assignments of a batch at which `where` is true."""
    shape = shape_of(values)
    for place in np.argwhere(np.broadcast_to(where, shape)):
        yield {term: np.asarray(np.broadcast_to(value, shape)[tuple(place)]) for term, value in values.items()}


def shape_of(values: Values) -> tuple[int, ...]:
    return np.broadcast_shapes(*{value.shape for value in values.values()})


def defined(terms: Iterable[Term], values: Values, total: Container[str] = ()) -> Truths:
    """Are all the terms defined?"""
    found = np.array(TRUE, np.int8)
    for term in terms:
        if term.head not in total and (value := values[term]).min() < 0:
            found = np.minimum(found, _signed(value >= 0) * (value != UNKNOWN))
    return found


def _signed(true: Bools) -> Truths:
    signs: Truths = true.view(np.int8) * 2 - 1
    return signs


def assignments(
    variables: tuple[Term, ...], terms: tuple[Term, ...], tables: Operations, outer: Values, nested: int = 0
) -> Iterator[Values]:
    """The `outer` values with those of the variables and terms, for one batch of assignments after another.

    The last variables get an axis each, as many as fit in a chunk with room for `nested` more. The first of those
    axes may hold only some of the elements at a time.
    """
    n = tables["product"].shape[-1]
    shape = shape_of(outer)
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
        spend_on_arrays(4 * (1 + len(terms)), prod(shape_of(values)))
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
    first, last = (arguments[k].astype(found.dtype, copy=False) for k in (0, -1))
    lowest = np.minimum(first, last)
    if min(first.min(), last.min()) < UNDEFINED:  # One undefined argument is enough, though the other be unknown.
        lowest = np.where((first == UNDEFINED) | (last == UNDEFINED), UNDEFINED, lowest)
    return np.asarray(np.where(lowest < 0, lowest, found))
