"""Guesses at the first completions, for when the kernel does not find them soon.

The hardest tables have just too few entries for the rest to follow. Supposing more makes it follow, and the tables
that people hold often are commutative, have a zero, or cancel (Gomes and Sellmann, "Streamlined constraint
reasoning", 2004). A guess that fails proves nothing. What one finds is checked like any table.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from brandt.classes.catalogue import Catalogue
from brandt.kernel import embedding as groupoids
from brandt.kernel.cdcl import Kernel
from brandt.laws.parser import parse_laws
from brandt.levels import GOALS
from brandt.problem import Problem
from brandt.solving.plan import flat_plan
from brandt.table import Table, numbered
from brandt.table.codes import UNDEFINED, UNKNOWN, Ints
from brandt.tasks.runner import Runner

_MOST_ORDER = 63
"""A groupoid is guessed from all groups up to its own size. Past this they take too long to list."""

_listed: dict[int, tuple[Ints, ...]] = {}
_finished: set[int] = set()

Guess = Iterator[Ints | None]
"""After each slice of work a product, or None. One product may come more than once."""


def guesses(problem: Problem) -> Guess:
    """All the guesses, in turns."""
    waiting = _guesses(problem)
    while waiting:
        guess = waiting.pop(0)
        for product in guess:
            yield product if product is not None and problem.completing(product[None])[1].all() else None
            waiting.append(guess)
            break


def _guesses(problem: Problem) -> list[Guess]:
    goal, product = problem.goal, problem.table.product
    if not goal.is_associative:
        return []
    if goal.has_inverses:
        return [_groupoid(problem)]
    commutative = (*problem.laws, *parse_laws("commutative"))
    found = [_by_kernel(replace(problem, laws=commutative))]
    found.append(_if_cancelling(replace(problem, goal=GOALS["group" if problem.m == 1 else "groupoid"])))
    zero = int(np.bincount(product[product >= 0], minlength=1).argmax())
    if problem.m == 1 and np.isin([product[zero], product[:, zero]], (zero, UNKNOWN)).all():
        absorbing = product.copy()
        absorbing[zero] = absorbing[:, zero] = zero
        table = replace(problem.table, product=absorbing)
        found += [_by_kernel(replace(problem, table=table, laws=laws)) for laws in (commutative, problem.laws)]
        if not goal.has_identities:
            found.append(_with_zero(product, zero))
    return found


def _by_kernel(problem: Problem) -> Guess:
    kernel = Kernel(problem)
    while not kernel.exhausted:
        yield next(iter(kernel.run(1)), None)


def _if_cancelling(problem: Problem) -> Guess:
    """The kernel soon sees if the entries are against cancellation. If it does not, the two searches take turns."""
    for turns in zip(_by_kernel(problem), _groupoid(problem), strict=False):
        yield from turns


def _groupoid(problem: Problem) -> Guess:
    n, m = problem.n, problem.m
    if m == 1:
        plan, groups = flat_plan(problem), []
        for group in _groups(n):  # A large order takes long to list, and its first groups may do.
            groups.append(group)
            yield next(groupoids.guesses(n, m, plan, [group]))
        yield from groupoids.guesses(n, m, plan, groups)
    elif n <= _MOST_ORDER:
        groups = [group for order in range(1, n + 1) for group in _groups(order)]
        yield from groupoids.guesses(n, m, flat_plan(problem), groups)


def _groups(order: int) -> Iterator[Ints]:
    """Shrinking a conflict asks for these again and again, so those that have been listed are kept."""
    is_all, known = order in _finished, _listed.get(order, ())
    yield from known
    if not is_all:
        for table in islice(Catalogue(GOALS["group"], (), Runner()).tables(order, 1), len(known), None):
            known = (*known, table.product)
            _listed[order] = max(known, _listed.get(order, ()), key=len)
            yield table.product
        _finished.add(order)


def _with_zero(product: Ints, zero: int) -> Guess:
    """A groupoid with a zero for its undefined products, such as a Brandt semigroup."""
    n = len(product)
    others = np.delete(np.arange(n), zero)
    rest = product[np.ix_(others, others)]
    rest = np.where(rest == zero, UNDEFINED, np.where(rest > zero, rest - 1, rest))
    for found in _if_cancelling(Problem(Table(numbered(n - 1), rest), GOALS["groupoid"])):
        if found is not None:
            whole = np.full((n, n), zero, np.int16)
            whole[np.ix_(others, others)] = np.where(found == UNDEFINED, zero, others[found])
            found = whole
        yield found
