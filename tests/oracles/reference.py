"""Every small table of a level, by brute force; the completions of a partial table; and partial tables to complete."""

import itertools
from functools import cache
from typing import NamedTuple

import numpy as np
from hypothesis import strategies as st

from brandt import UNDEFINED, UNKNOWN, Table
from oracles.definitions import AXIOMS, AXIOMS_OF, MANY_UNITS, inverse_rows, keeps, structure, units_agree
from oracles.isomorphism import frozen, moved
from oracles.literal_laws import LAWS, PLAIN_LAWS, holds
from oracles.samples import shuffled

GOALS = {"semigroupoid": 2, "semigroup": 2, "monoidoid": 3, "monoid": 3, "groupoid": 4, "group": 4}
"""How many of `AXIOMS` each of these levels keeps."""
ONE_UNIT = ("semigroup", "monoid", "group")


class Model(NamedTuple):
    """A table that has `structure`, as nested tuples."""

    product: tuple
    source: tuple
    target: tuple


def names(n):
    return tuple("abcdefghijklmnopqrstuvwxyz"[:n]) if n <= 26 else tuple(f"g{x}" for x in range(n))


@cache
def _fillings(s, t, axioms):
    """Every product that keeps the axioms under these rows."""
    n = len(s)
    if "identity" in axioms and set(s) == {s[0]} != {0}:
        # Trying each identity afresh takes too long, so those with the identity first are relabelled.
        swap = [s[0] if x == 0 else 0 if x == s[0] else x for x in range(n)]
        return [frozen(moved(np.array(p), swap)) for p in _fillings((0,) * n, (0,) * n, axioms)]
    cells = [[range(n) if t[x] == s[y] else [UNDEFINED] for y in range(n)] for x in range(n)]
    for x in range(n) if "identity" in axioms else ():
        cells[s[x]][x] = cells[x][t[x]] = [x]
    products = itertools.product(*(itertools.product(*row) for row in cells))
    return [p for p in products if all(keeps(axiom, p, s, t) for axiom in axioms) and structure(p, s, t)]


@cache
def models(n, axioms, one_unit=False):
    """Every table that keeps `structure` and these axioms, with every choice of its source and target."""
    if axioms and axioms[-1] in ("inverse", "division"):
        return [model for model in models(n, axioms[:-1], one_unit) if keeps(axioms[-1], *model)]
    found, by_pattern = [], {}
    for s, t in itertools.product(itertools.product(range(n), repeat=n), repeat=2):
        if one_unit and len(set(s)) > 1:
            continue
        if set(s) != set(t) or ("identity" in axioms and any(s[u] != u or t[u] != u for u in s)):
            continue
        pattern = tuple(t[x] == s[y] for x in range(n) for y in range(n)) + (s if "identity" in axioms else ())
        if pattern not in by_pattern:
            by_pattern[pattern] = _fillings(s, t, axioms)
        found += [Model(p, s, t) for p in by_pattern[pattern]]
    return found


@cache
def universe(n, level, laws=()):
    """The models of a level and of some of `LAWS`, as lines: the product, source, target and inverse."""
    if laws:
        every = universe(n, level)
        return every[[all(holds(LAWS[law], lines) for law in laws) for lines in every.tolist()]]
    if level in GOALS:
        every = models(n, AXIOMS[1 : GOALS[level]], level in ONE_UNIT)
    else:
        every = models(n, tuple(AXIOMS_OF[level]), level not in MANY_UNITS)
    return np.array([[*p, s, t, next(inverse_rows(p, s, t))] for p, s, t in every])


def lines_of(table, level="groupoid"):
    """As in `universe`. Below groupoids the inverse row plays no part."""
    rows = (table.source, table.target, table.inverse if GOALS.get(level) == 4 else None)
    return np.vstack([table.product, *(np.full(table.n, UNKNOWN) if row is None else row for row in rows)])


def with_units(table, level, laws=()):
    every = universe(table.n, level, tuple(laws))
    if table.units is None:
        return every
    return every[np.array([units_agree(set(s), table.units.tolist()) for s in every[:, table.n].tolist()], bool)]


def fitting(every, lines):
    return every[((every == lines) | (lines == UNKNOWN)).all(axis=(1, 2))]


def completions(table, level, laws=()):
    """The set of products, as nested tuples."""
    found = fitting(with_units(table, level, laws), lines_of(table, level))
    return {frozen(lines[: table.n]) for lines in found}


def place(table, entry):
    """The line, position and value of an entry."""
    at = [table.elements.index(name) for name in entry.at]
    line = at[0] if entry.row == "product" else table.n + ("source", "target", "inverse", "units").index(entry.row)
    return line, at[-1], UNDEFINED if entry.value is None else table.elements.index(entry.value)


def puzzle(table, clues, rng):
    """A shuffled copy with only so many cells left."""
    product, kept = shuffled(table.product, rng), rng.permutation(table.n**2).reshape(table.n, -1) < clues
    return Table(names(table.n), np.where(kept, product, UNKNOWN))


@st.composite
def tables(draw, level=None, unknown=True, sizes=None):
    """A table of some level with some entries damaged, some made unknown, and some rows left out."""
    level = level or draw(st.sampled_from(list(GOALS)))
    n = draw(st.sampled_from(sizes or ([1, 2, 2, 3, 3, 3, 3] + [4] * 8 * (GOALS[level] > 2))))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    every = universe(n, level)
    lines = every[rng.integers(len(every))].copy()
    lines[-1][lines[-1] < 0] = UNKNOWN
    units = np.unique(lines[n]) if rng.random() < 0.9 else rng.permutation(n)[: rng.integers(1, n + 1)]
    units[rng.random(len(units)) < 0.2] = UNKNOWN
    for _ in range(rng.choice([0, 0, 1, 1, 2, 4])):
        line = rng.integers(n + 3)
        lines[line, rng.integers(n)] = rng.integers(-1 if line < n and rng.random() < 0.4 else 0, n)
    hidden = rng.random(lines.shape) < rng.choice([0, 0.3, 0.6, 0.8, 0.95])
    hidden[:n] &= unknown
    lines[hidden] = UNKNOWN
    bare = rng.random() < 0.3
    units, *rows = (None if bare or rng.random() < 0.3 else row for row in (units, *lines[n:]))
    return Table(names(n), lines[:n], units, *rows)


@st.composite
def problems(draw, laws=True):
    """A partial table, a level and laws."""
    level = draw(st.sampled_from(list(GOALS)))
    near = level if draw(st.integers(0, 4)) else "semigroupoid" if GOALS[level] == 2 else "monoidoid"
    pool = list(LAWS) if GOALS[level] > 2 else PLAIN_LAWS
    chosen = draw(st.sampled_from([()] * len(pool) * 2 + [(law,) for law in pool])) if laws else ()
    return draw(tables(near)), level, chosen
