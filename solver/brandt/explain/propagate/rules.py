"""Propagation: the entries that follow from those known, each by one instance of an axiom or a law.

The rules are sound and not complete.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations

import numpy as np

from brandt.explain.propagate import laws, shortcuts
from brandt.explain.propagate.state import Contradiction, Deduction, State
from brandt.table.codes import STRAY, UNDEFINED, UNKNOWN
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick

_BATCH = 1 << 16
"""Instances of associativity that are handled at a time."""

FACES = ("xyu", "yzv", "uzw", "xvw")
"""An instance of associativity is four cells: x·y = u, y·z = v, u·z = w and x·v = w."""


def refute_malformed(state: State) -> None:
    """Raise Contradiction at an entry that no completion can have."""
    problem, n = state.problem, state.n
    lines, places = np.arange(n + 3)[:, None], np.arange(n)
    state.refute("element", (problem.lines <= STRAY) | ((problem.lines == UNDEFINED) & (lines >= n)), (lines, places))
    if problem.too_many_units:
        raise Contradiction(Deduction("unit count", None, tuple((state.UNIT, int(u)) for u in problem.named_units)))
    if problem.m == 1:
        state.refute("one unit", state.product == UNDEFINED, (lines[:n], places))


def _rules(state: State) -> Iterator[Callable[[State], None]]:
    """Those that hold at the level, the plainest first."""
    goal = state.problem.goal
    if goal.has_division:
        yield _cancellation
    if goal.has_division and goal.has_identities:
        yield _units_from_products
    yield _units
    if goal.has_identities:
        yield _identities
    yield _ends
    if goal.has_inverses:
        yield _inverses
    yield laws.flat_clauses
    if goal.is_associative:
        yield _three_force_fourth if goal.has_inverses else _associativity
    yield from shortcuts.rules(state.problem)
    yield laws.nested_clauses


def propagate(state: State, enough: Callable[[], bool] = lambda: False) -> None:
    """Apply the rules until nothing more follows, or until there is enough. Raises Contradiction.

    Like a person, it tries the plainer rules again whenever one has given something.
    """
    rules, k = list(_rules(state)), 0
    while k < len(rules) and not enough():
        tick()
        spend_on_arrays(40, state.n**2)
        before = len(state.trail)
        rules[k](state)
        k = k + 1 if len(state.trail) == before else 0


def _units(state: State) -> None:
    """Sources and targets are units, and there are m of those."""
    everything, m = np.arange(state.n), state.problem.m
    for row in (state.SOURCE, state.TARGET):
        ends = state.line(row)
        state.deduce("end is unit", ends >= 0, (state.UNIT, ends), ends, (row, everything))
    units = np.flatnonzero(state.line(state.UNIT) >= 0)
    if m is None or len(units) < m:
        return
    places = [(state.UNIT, u) for u in units[: m + 1]]
    state.refute("unit count", np.array([len(units) > m]), *places)
    for row in (state.SOURCE, state.TARGET) if m == 1 else ():
        state.deduce("only unit", state.line(row) != units[0], (row, everything), units[0], *places)


def _identities(state: State) -> None:
    everything, units = np.arange(state.n), state.line(state.UNIT)
    for row in (state.SOURCE, state.TARGET):
        state.deduce("own end", units >= 0, (row, everything), everything, (state.UNIT, everything))
        ends = state.line(row)
        place = (ends, everything) if row == state.SOURCE else (everything, ends)
        state.deduce("identity", ends >= 0, place, everything, state.end(row, everything, ends))


def _ends(state: State) -> None:
    """x·y is defined exactly if target(x) = source(y), and then has the source of x and the target of y."""
    source, target, product = state.line(state.SOURCE), state.line(state.TARGET), state.product
    if state.problem.m == 1 or max(source.max(), target.max()) < 0:
        return
    x, y = np.arange(state.n)[:, None], np.arange(state.n)
    ends, cell = ((state.TARGET, x), (state.SOURCE, y)), (x, y)
    known = (target[x] >= 0) & (source[y] >= 0)
    state.deduce("apart", known & (target[x] != source[y]), cell, UNDEFINED, *ends)
    state.refute("composable", known & (target[x] == source[y]) & (product == UNDEFINED), *ends, cell)
    a, b = np.nonzero(product >= 0)
    c = product[a, b]
    for rule, pair in (
        ("meet", ((state.TARGET, a), (state.SOURCE, b))),
        ("keeps end", ((state.SOURCE, a), (state.SOURCE, c))),
        ("keeps end", ((state.TARGET, b), (state.TARGET, c))),
    ):
        for here, there in (pair, pair[::-1]):
            state.deduce(rule, state.cells[here] >= 0, there, state.cells[here], (a, b), here)


def _units_from_products(state: State) -> None:
    """By cancellation, a·b = a makes b the target of a, and a·b = b makes a the source of b."""
    assert state.quotients is not None
    everything = np.arange(state.n)
    b, a = state.quotients[:, everything, everything]
    state.deduce("fixes", b >= 0, state.end(state.TARGET, everything, b), b, (everything, b))
    state.deduce("fixes", a >= 0, state.end(state.SOURCE, everything, a), a, (a, everything))


def _inverses(state: State) -> None:
    assert state.quotients is not None
    x, inverse = np.arange(state.n), state.line(state.INVERSE)
    for side, row in enumerate((state.SOURCE, state.TARGET)):
        ends = state.line(row)
        y = np.where(ends >= 0, state.quotients[side, x, np.maximum(ends, 0)], UNKNOWN)
        state.deduce("gives unit", y >= 0, (state.INVERSE, x), y, (y, x) if side else (x, y), state.end(row, x, ends))
        cell = (inverse, x) if side else (x, inverse)
        state.deduce("inverse", (inverse >= 0) & (ends >= 0), cell, ends, (state.INVERSE, x), state.end(row, x, ends))
        value = state.at(cell)
        state.deduce("inverse", value >= 0, state.end(row, x, value), value, (state.INVERSE, x), cell)
        state.refute("inverse", value == UNDEFINED, (state.INVERSE, x), cell)
    state.deduce("mutual", inverse >= 0, (state.INVERSE, inverse), x, (state.INVERSE, x))


def _cancellation(state: State) -> None:
    """No element stands twice in a row or in a column. Enters new cells in `quotients` and `pending`."""
    assert state.quotients is not None
    fresh = np.flatnonzero((state.product >= 0) & ~state.divided)
    if not len(fresh):
        return
    a, b = np.divmod(fresh, state.n)
    c = state.product[a, b]
    for side, (factor, other) in enumerate(((a, b), (b, a))):
        before = state.quotients[side, factor, c]
        state.quotients[side, factor, c] = other
        rival = np.where(before >= 0, before, state.quotients[side, factor, c])
        state.refute("twice", rival != other, (rival, b) if side else (a, rival), (a, b))
    state.divided[a, b] = True
    state.pending = np.concatenate([state.pending, fresh])


def _plans() -> Iterator[tuple[str, str, str, list[tuple[str, str, str]]]]:
    """For a new cell and a missing one: the element that the other two share, and how each is looked up."""
    for new in FACES:
        for others in combinations((face for face in FACES if face != new), 2):
            (missing,) = set(FACES) - {new, *others}
            (pivot,) = set(others[0]) & set(others[1])
            lookups = [(face, *set(face) & set(new), *set(face) & set(missing)) for face in others]
            yield new, missing, pivot, [(face, known, sought) for face, known, sought in lookups]


_PLANS = list(_plans())


def _three_force_fourth(state: State) -> None:
    """With inverses, any three cells of an instance of associativity force the fourth.

    From a·a = b, a·b = c and b·b = d, say, follows a·c = a·(a·b) = (a·a)·b = d.
    """
    before, tables, size = len(state.trail), state.views(), max(1, _BATCH // state.n)
    while len(state.pending) and before == len(state.trail):
        tick()
        spend_on_arrays(400, len(state.pending[:size]) * state.n)
        (a, b), state.pending = np.divmod(state.pending[:size], state.n), state.pending[size:]
        cell = a, b, state.product[a, b]
        for new, missing, pivot, lookups in _PLANS:
            known = dict(zip(new, cell, strict=True))
            found = [tables[face.index(given), face.index(pivot)][known[given]] for face, given, _ in lookups]
            k, pivots = np.nonzero((found[0] | found[1]) >= 0)
            if len(k):
                e = {name: values[k] for name, values in known.items()} | {pivot: pivots}
                e |= {sought: values[k, pivots] for (_, _, sought), values in zip(lookups, found, strict=True)}
                premises = [(e[face[0]], e[face[1]]) for face in FACES if face != missing]
                place = (e[missing[0]], e[missing[1]])
                state.deduce(missing, np.ones(len(k), bool), place, e[missing[2]], *premises)


def _associativity(state: State) -> None:
    """Where x·y = u and y·z = v are known, u·z and x·v are defined and equal."""
    xs, ys = np.nonzero(state.product >= 0)
    size = max(1, _BATCH // state.n)
    for first in range(0, len(xs), size):
        tick()
        spend_on_arrays(60, len(xs[first : first + size]) * state.n)
        x, y = xs[first : first + size, None], ys[first : first + size, None]
        u, v = state.product[x, y], state.product[y[:, 0]]
        left, right = state.product[u[:, 0]], state.at((x, v))
        k, z = np.nonzero(((left != right) | (left == UNDEFINED)) & (v >= 0))
        if len(k):
            x, y, u, v, left, right = x[k, 0], y[k, 0], u[k, 0], v[k, z], left[k, z], right[k, z]
            state.refute("defined", left == UNDEFINED, (x, y), (y, z), (u, z))
            state.refute("defined", right == UNDEFINED, (x, y), (y, z), (x, v))
            state.deduce("xvw", left >= 0, (x, v), left, (x, y), (y, z), (u, z))
            state.deduce("uzw", right >= 0, (u, z), right, (x, y), (y, z), (x, v))
