"""Rules that use more than one instance of an axiom. They spare many arguments by cases."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from brandt.arrays import merged
from brandt.explain.propagate.state import Deduction, Place, State
from brandt.problem import Fact, Problem
from brandt.table.codes import ROWS, UNDEFINED, UNKNOWN, Ints
from brandt.tasks.clock import tick

_ONE_AT_A_TIME = 12
"""Up to this many elements the plainer rules are tried again after each last place. That costs a pass a cell."""


def rules(problem: Problem) -> Iterator[Callable[[State], None]]:
    if problem.m != 1:
        yield from (_dead_ends, _tied_ends)
        return
    if problem.goal.has_division:
        yield _last_place
    if problem.goal.has_inverses:
        yield _lagrange
    if problem.goal.has_inverses and _is_prime_or_its_square(problem.n):
        yield _commuting


def _is_prime_or_its_square(n: int) -> bool:
    divisors = [k for k in range(2, n + 1) if n % k == 0]
    return len(divisors) in (1, 2)


def _last_place(state: State) -> None:
    """Each element stands once in each row and column: as in a sudoku, one value or one place may be left."""
    tables, n = state.views(), state.n
    for rule, (i, j, k) in {"last value": (0, 1, 2), "last in row": (0, 2, 1), "last in column": (1, 2, 0)}.items():
        # Of the roles in a·b = c, i and j are p and q. Each r for the role k may be barred on p's side or on q's.
        by_p, by_q = tables[i, k].copy(), tables[j, k].copy()
        choices = (by_p < 0).astype(np.float32) @ (by_q < 0).T.astype(np.float32)
        gaps_p, gaps_q = (by_p < 0).sum(axis=1), (by_q < 0).sum(axis=1)
        found = np.argwhere((choices <= 1) & (tables[i, j] == UNKNOWN)).tolist()
        found.sort(key=lambda pair: (choices[*pair], min(gaps_p[pair[0]], gaps_q[pair[1]])))
        for p, q in found[:1] if n <= _ONE_AT_A_TIME else found:
            tick()
            premises, fact = [], None
            column_first = rule == "last value" and gaps_q[q] < gaps_p[p]
            for r in range(n):
                roles = {i: p, j: q, k: r}
                if by_p[p, r] >= 0 and not (column_first and by_q[q, r] >= 0):
                    roles[j] = int(by_p[p, r])
                elif by_q[q, r] >= 0:
                    roles[i] = int(by_q[q, r])
                else:
                    fact = Fact(roles[0], roles[1], roles[2])
                    continue
                premises.append((roles[0], roles[1]))
            state.enter(Deduction(rule if fact else f"no {rule}", fact, tuple(premises), (p, q)))
        if found:
            return


def _lagrange(state: State) -> None:
    """The order of an element divides that of the group."""
    product = state.product.tolist()
    for identity in np.flatnonzero(state.line(state.UNIT) >= 0).tolist():
        cycles = []
        for x in range(state.n):
            power, cells = x, list[Place]()
            while power not in (identity, UNKNOWN) and len(cells) < state.n:
                cells.append((power, x) if product[power][x] >= 0 else (x, power))
                power = product[cells[-1][0]][cells[-1][1]]
            if power == identity and state.n % (len(cells) + 1):
                cycles.append(cells)
        if cycles:
            state.enter(Deduction("Lagrange", None, (*min(cycles, key=len), (state.UNIT, identity))))


def _commuting(state: State) -> None:
    """A group is abelian if its order is a prime, or the square of one."""
    x, y = np.nonzero(state.product >= 0)
    state.deduce("abelian", np.ones(len(x), bool), (y, x), state.product[x, y], (x, y))


def _dead_ends(state: State) -> None:
    """A target is a unit, and so the source of something: each row has a product, and likewise each column."""
    undefined = state.product == UNDEFINED
    for x in np.flatnonzero(undefined.all(axis=1)).tolist():
        state.enter(Deduction("empty row", None, tuple((x, y) for y in range(state.n)), (x,)))
    for y in np.flatnonzero(undefined.all(axis=0)).tolist():
        state.enter(Deduction("empty column", None, tuple((x, y) for x in range(state.n)), (y,)))


def _ties(state: State) -> tuple[Ints, Ints, Ints]:
    """Pairs of ends that must be equal, and the place that says so. Sources count from 0, and targets from n."""
    n, inverse = state.n, state.line(state.INVERSE)
    a, b = np.nonzero(state.product >= 0)
    c, x = state.product[a, b], np.flatnonzero(inverse >= 0)
    cells, inverses = np.stack([a, b], axis=1), np.stack([np.full(len(x), state.INVERSE), x], axis=1)
    one, other = (n + a, a, n + b, x, n + x), (b, c, n + c, n + inverse[x], inverse[x])
    return np.concatenate(one), np.concatenate(other), np.concatenate([cells, cells, cells, inverses, inverses])


def single_end(state: State) -> str | None:
    """Gives "source" if the entries make all sources equal, and else "target" if they make all targets equal."""
    n, (one, other, _) = state.n, _ties(state)
    ends = state.cells[state.SOURCE : state.INVERSE].ravel()
    stated = np.flatnonzero(ends >= 0)
    least = merged(np.arange(3 * n), np.concatenate([one, stated]), np.concatenate([other, 2 * n + ends[stated]]))
    return next(
        (row for row, classes in zip(ROWS[:2], least.reshape(3, n), strict=False) if len(set(classes)) == 1), None
    )


def _tied_ends(state: State) -> None:
    """Products tie ends together even where the units are not known. x·y is defined if its inner ends are tied.

    And if x·y is undefined, so is every product whose inner ends are tied to those of x·y.
    """
    n, product = state.n, state.product
    if UNDEFINED not in product:
        return
    one, other, places = _ties(state)
    least = merged(np.arange(2 * n), one, other)
    source, target = least[:n], least[n:]
    xs, ys = np.nonzero(product == UNDEFINED)
    undefined_between = np.full((2 * n, 2 * n), -1)
    undefined_between[target[xs], source[ys]] = np.arange(len(xs))
    model = undefined_between[target[:, None], source]
    clashes, follow = np.flatnonzero(target[xs] == source[ys]), np.argwhere((model >= 0) & (product == UNKNOWN))
    if not len(clashes) and not len(follow):
        return
    paths = _paths(one, other, places)
    if len(clashes):
        cells = [(int(xs[k]), int(ys[k])) for k in clashes]
        x, y = min(cells, key=lambda cell: len(paths(n + cell[0])[cell[1]]))
        state.enter(Deduction("tied", None, ((x, y), *dict.fromkeys(paths(n + x)[y]))))
    for p, q in follow.tolist():
        x, y = int(xs[model[p, q]]), int(ys[model[p, q]])
        reasons = dict.fromkeys(paths(n + x)[n + p] + paths(y)[q])
        state.enter(Deduction("tied apart", Fact(p, q, UNDEFINED), ((x, y), *reasons)))


def _paths(one: Ints, other: Ints, places: Ints) -> Callable[[int], dict[int, tuple[Place, ...]]]:
    """For an end: the places along a shortest chain of ties to each end that it is tied to."""
    neighbours = defaultdict[int, dict[int, Place]](dict)
    for u, v, (line, at) in zip(one.tolist(), other.tolist(), places.tolist(), strict=True):
        neighbours[u][v] = neighbours[v][u] = line, at

    @cache
    def paths(start: int) -> dict[int, tuple[Place, ...]]:
        tick()
        found: dict[int, tuple[Place, ...]] = {start: ()}
        waiting = [start]
        for u in waiting:
            for v, place in neighbours[u].items():
                if v not in found:
                    found[v] = (*found[u], place)
                    waiting.append(v)
        return found

    return paths
