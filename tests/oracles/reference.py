"""The definitions read literally, and brute force on top of them. Nothing here calls the product's checkers."""

import itertools
from functools import cache

import numpy as np
from hypothesis import strategies as st

from brandt import UNDEFINED, UNKNOWN, Table

AXIOMS = ("structure", "associativity", "identity", "inverse")
LEVELS = ("none", "structure", "semigroupoid", "monoidoid", "groupoid")
GOALS = {"semigroupoid": 2, "semigroup": 2, "monoidoid": 3, "monoid": 3, "groupoid": 4, "group": 4}
ONE_UNIT = ("semigroup", "monoid", "group")

# Each law with its meaning: premises and conclusion as (left, right, equal), or None where a term is undefined.
LAWS = {
    "commutative": (2, lambda mul, s, t, i, x, y: [(mul(x, y), mul(y, x), True)]),
    "idempotent": (1, lambda mul, s, t, i, x: [(mul(x, x), x, True)]),
    "x*y = x*z -> y = z": (3, lambda mul, s, t, i, x, y, z: [(mul(x, y), mul(x, z), True), (y, z, True)]),
    "x*x = y*y": (2, lambda mul, s, t, i, x, y: [(mul(x, x), mul(y, y), True)]),
    "x != y -> x*y != y": (2, lambda mul, s, t, i, x, y: [(x, y, False), (mul(x, y), y, False)]),
    "x*y*x = x": (2, lambda mul, s, t, i, x, y: [(mul(mul(x, y), x), x, True)]),
    "s(x) = t(x)": (1, lambda mul, s, t, i, x: [(s(x), t(x), True)]),
    "x' = x": (1, lambda mul, s, t, i, x: [(i(x), x, True)]),
    "x*x != x -> x*x = s(x)": (1, lambda mul, s, t, i, x: [(mul(x, x), x, False), (mul(x, x), s(x), True)]),
}
PLAIN_LAWS = [law for law in LAWS if "(x" not in law and "'" not in law]


def names(n):
    return tuple("abcdefghijklmnopqrstuvwxyz"[:n]) if n <= 26 else tuple(f"g{x}" for x in range(n))


def structure(p, s, t):
    every = range(len(p))
    return set(s) == set(t) and all(
        p[x][y] >= 0 if t[x] == s[y] else p[x][y] == UNDEFINED for x in every for y in every
    )


def bad_triples(p):
    for x, y, z in itertools.product(range(len(p)), repeat=3):
        if p[x][y] >= 0 and p[y][z] >= 0 and not p[p[x][y]][z] == p[x][p[y][z]] >= 0:
            yield x, y, z


def identity(p, s, t):
    return all(p[s[x]][x] == x == p[x][t[x]] for x in range(len(p)))


def inverses(p, s, t):
    """For each x, all that can be its inverse."""
    every = range(len(p))
    return [[y for y in every if p[x][y] == s[x] and p[y][x] == t[x]] for x in every]


def latin(p):
    return all(sorted(line) == list(range(len(p))) for line in (*p, *zip(*p, strict=True)))


def axioms_kept(p, s, t):
    """For rows with `structure`."""
    verdicts = {
        "associativity": next(bad_triples(p), None) is None,
        "identity": identity(p, s, t),
        "inverse": all(inverses(p, s, t)),
        "division": latin(p),
    }
    return {"structure", *(axiom for axiom, holds in verdicts.items() if holds)}


def agrees(row, stated):
    return stated is None or all(value in (UNKNOWN, ours) for ours, value in zip(row, stated, strict=True))


def units_agree(units, stated):
    return stated is None or (len(stated) == len(units) and set(stated) - {UNKNOWN} <= units)


def rows_with_structure(table):
    """Every source and target that agree with the table and satisfy `structure`."""
    p, every = table.product.tolist(), range(table.n)
    before = [next((x for x in every if p[x][y] != UNDEFINED), 0) for y in every]
    for t in itertools.product(every, repeat=table.n):
        s = [t[x] for x in before]
        if (
            structure(p, s, t)
            and agrees(s, table.source)
            and agrees(t, table.target)
            and units_agree(set(s), table.units)
        ):
            yield s, t


def judged(table):
    """Whether each axiom holds under some choice of the missing rows, and the highest level of any one choice."""
    p, holds, rank = table.product.tolist(), dict.fromkeys(AXIOMS, False), 0
    associative = not any(True for _ in bad_triples(p)) if table.product.min() >= UNDEFINED else False
    stated = [UNKNOWN] * table.n if table.inverse is None else table.inverse.tolist()
    for s, t in rows_with_structure(table):
        invertible = all(ys and y in (UNKNOWN, *ys) for y, ys in zip(stated, inverses(p, s, t), strict=True))
        verdicts = [True, associative, identity(p, s, t), invertible]
        rank = max(rank, [*verdicts, False].index(False))
        if verdicts[2]:
            return dict(zip(AXIOMS, verdicts, strict=True)), LEVELS[rank]
        holds = {axiom: holds[axiom] or verdict for axiom, verdict in zip(AXIOMS, verdicts, strict=True)}
    return holds, LEVELS[rank]


def failures(law, p, s, t):
    """The assignments that break a law of LAWS."""
    count, meaning = LAWS[law]
    found = inverses(p, s, t)

    def mul(x, y):
        return None if x is None or y is None or p[x][y] < 0 else p[x][y]

    for xs in itertools.product(range(len(p)), repeat=count):
        atoms = meaning(mul, s.__getitem__, t.__getitem__, lambda x: next(iter(found[x]), None), *xs)
        truths = [(left == right) == equal for left, right, equal in atoms]
        if all(None not in atom for atom in atoms) and all(truths[:-1]) and not truths[-1]:
            yield xs


def _fillings(n, s, t, with_identities):
    p = [[UNKNOWN if t[x] == s[y] else UNDEFINED for y in range(n)] for x in range(n)]
    for x in range(n) if with_identities else ():
        p[s[x]][x] = p[x][t[x]] = x
    open_ = [(x, y) for x in range(n) for y in range(n) if p[x][y] == UNKNOWN]
    for values in itertools.product(range(n), repeat=len(open_)):
        for (x, y), value in zip(open_, values, strict=True):
            p[x][y] = value
        if next(bad_triples(p), None) is None and structure(p, s, t) and (not with_identities or identity(p, s, t)):
            yield [row[:] for row in p]


def _monoid_fillings(n, s, t):
    """All relabellings of those with the identity first, since trying each identity afresh takes too long."""
    swap = [s[0] if x == 0 else 0 if x == s[0] else x for x in range(n)]
    for p in _first_monoids(n):
        yield [[swap[p[swap[x]][swap[y]]] for y in range(n)] for x in range(n)]


@cache
def _first_monoids(n):
    return list(_fillings(n, [0] * n, [0] * n, True))


@cache
def universe(n, level, laws=()):
    """Every table of the level with every choice of rows, as lines: the product, source, target and inverse."""
    rank = GOALS[level]
    if laws or level in ONE_UNIT or rank == 4:
        wider = universe(n, level) if laws else universe(n, "semigroupoid" if rank == 2 else "monoidoid")
        kept = [
            lines
            for lines in wider.tolist()
            if (level not in ONE_UNIT or len(set(lines[n])) == 1)
            and (rank < 4 or min(lines[-1]) >= 0)
            and not any(True for law in laws for _ in failures(law, lines[:n], *lines[n : n + 2]))
        ]
        return np.array(kept, int).reshape(-1, n + 3, n)
    found, by_pattern = [], {}
    for s, t in itertools.product(itertools.product(range(n), repeat=n), repeat=2):
        if set(s) != set(t) or (rank == 3 and any(s[u] != u or t[u] != u for u in s)):
            continue
        pattern = tuple(t[x] == s[y] for x in range(n) for y in range(n)) + (s if rank == 3 else ())
        if pattern not in by_pattern:
            one = rank == 3 and len(set(s)) == 1
            by_pattern[pattern] = list(_monoid_fillings(n, s, t) if one else _fillings(n, s, t, rank == 3))
        for p in by_pattern[pattern]:
            found.append([*p, s, t, [ys[0] if ys else UNDEFINED for ys in inverses(p, s, t)]])
    return np.array(found)


def lines_of(table, level="groupoid"):
    """As in `universe`. Below groupoids the inverse row plays no part."""
    rows = (table.source, table.target, table.inverse if GOALS[level] == 4 else None)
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


def frozen(product):
    return tuple(map(tuple, product.tolist()))


def place(table, entry):
    """The line, position and value of an entry."""
    at = [table.elements.index(name) for name in entry.at]
    line = at[0] if entry.row == "product" else table.n + ("source", "target", "inverse", "units").index(entry.row)
    return line, at[-1], UNDEFINED if entry.value is None else table.elements.index(entry.value)


def canonical(product):
    product = np.array(product)
    return min(frozen(relabelled(product, np.array(order))) for order in itertools.permutations(range(len(product))))


def relabelled(product, order):
    return np.append(np.argsort(order), UNDEFINED)[product[np.ix_(order, order)]]


def shuffled(table, rng):
    """A bare copy with the elements in another order."""
    return Table(names(table.n), relabelled(table.product, rng.permutation(table.n)))


def puzzle(table, clues, rng):
    """A shuffled copy with only so many cells left."""
    product, kept = shuffled(table, rng).product, rng.permutation(table.n**2).reshape(table.n, -1) < clues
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
