"""Tables of many kinds, drawn at random, and puzzles from them. A product is an array, with -1 for undefined."""

import itertools
import json
from pathlib import Path

import numpy as np

import brandt
from oracles import reference

SAMPLES = Path(__file__).parents[3] / "shared" / "smallcategories"
MOST = 40
"""Elements."""
_DRAWS = 1000
"""A kind that has no table of a wanted size among so many is passed over."""

_GROUPS = [
    *(f"Z{n}" for n in range(1, MOST + 1)),
    *(f"D{n}" for n in range(3, MOST // 2 + 1)),
    *(f"Dic{n}" for n in range(2, MOST // 4 + 1)),
    *("K4", "A4", "S4"),
]


def tabulated(elements, times):
    position = {element: k for k, element in enumerate(elements)} | {None: -1}
    return np.array([[position[times(a, b)] for b in elements] for a in elements])


def generated(generators, times):
    """The product of what the generators reach, or None if that is too much."""
    elements = list(dict.fromkeys(generators))
    for a in elements:
        elements += [c for c in dict.fromkeys(times(a, b) for b in generators) if c is not None and c not in elements]
        if len(elements) > MOST:
            return None
    return tabulated(elements, times)


def group(rng, most=MOST):
    while True:
        factors = [brandt.make(name) for name in rng.choice(_GROUPS, rng.integers(1, 4))]
        if np.prod([factor.n for factor in factors]) <= most:
            return brandt.product(*factors).product
        if most < 8:
            return brandt.make(f"Z{rng.integers(1, most + 1)}").product


def groupoid(rng):
    pieces, room = [], int(rng.integers(10, MOST + 1))
    while room > 1 and len(pieces) < 4:
        units = int(rng.integers(1, int(room**0.5) + 1))
        pieces.append(brandt.product(brandt.make(f"pair({units})"), group(rng, room // units**2).tolist()))
        room -= pieces[-1].n
    return brandt.union(*pieces).product


def _then(f, g):
    """Maps are (source, target, images), and None is no image."""
    return (f[0], g[1], tuple(None if x is None else g[2][x] for x in f[2])) if f[1] == g[0] else None


def _maps(rng, draw, objects=1, identities=True):
    sizes = rng.integers(1, 4, objects).tolist() if objects > 1 else [int(rng.integers(3, 6))]
    ends = rng.integers(objects, size=(rng.integers(2, 4) * objects, 2)).tolist()
    generators = [(a, b, tuple(draw(sizes[a], sizes[b]))) for a, b in ends]
    units = [(a, a, tuple(range(size))) for a, size in enumerate(sizes)]
    return generated(units + generators if identities else generators, _then)


def transformations(rng, objects=1, identities=True):
    return _maps(rng, lambda a, b: rng.integers(b, size=a).tolist(), objects, identities)


def monotone(rng, objects=1):
    return _maps(rng, lambda a, b: sorted(rng.integers(b, size=a).tolist()), objects)


def rooks(rng):
    return _maps(rng, lambda a, b: [x if rng.random() < 0.8 else None for x in rng.permutation(a).tolist()])


def matrices(rng):
    size, modulus = [(2, 2), (2, 3), (3, 2), (2, 4)][rng.integers(4)]
    generators = [np.eye(size, dtype=int), *rng.integers(modulus, size=(rng.integers(2, 4), size, size))]

    def times(a, b):
        return tuple((np.reshape(a, (size, size)) @ np.reshape(b, (size, size)) % modulus).flat)

    return generated([tuple(matrix.flat) for matrix in generators], times)


def residues(rng):
    n = rng.integers(6, MOST + 1)
    return np.outer(range(n), range(n)) % n


def poset(rng):
    points = rng.integers(4, 13)
    below = np.triu(rng.random((points, points)) < 0.3) | np.eye(points, dtype=bool)
    arrows = [*map(tuple, np.argwhere(np.linalg.matrix_power(below, points)).tolist())]
    return tabulated(arrows, lambda f, g: (f[0], g[1]) if f[1] == g[0] else None)


def brandt_semigroup(rng):
    units = rng.integers(2, 7)
    connected = brandt.product(brandt.make(f"pair({units})"), group(rng, (MOST - 1) // units**2).tolist()).product
    return np.pad(connected, (0, 1), constant_values=-1) % (len(connected) + 1)


def sample(rng):
    lines = rng.choice(sorted(SAMPLES.glob("sample*"))).read_text().splitlines()
    product = np.array(json.loads(lines[rng.integers(len(lines))]))
    return np.where(product == len(product), -1, product).T


def latin_square(rng, loop=False):
    """A group's table with its rows, columns and entries renamed, and then some 2 by 2 subsquares turned."""
    product = group(rng).copy()
    n = len(product)
    product = rng.permutation(n)[product[np.ix_(rng.permutation(n), rng.permutation(n))]]
    for a, b, c in rng.integers(n, size=(4 * n, 3)):
        d = np.flatnonzero(product[a] == product[b, c])[0]
        if product[b, d] == product[a, c]:
            product[np.ix_([a, b], [c, d])] = product[np.ix_([b, a], [c, d])]
    return product[np.ix_(np.argsort(product[:, 0]), np.argsort(product[0]))] if loop else product


KINDS = {
    "groups": ("group", group),
    "unions of groupoids": ("groupoid", groupoid),
    "transformation monoids": ("monoid", transformations),
    "matrix monoids": ("monoid", matrices),
    "rook monoids": ("monoid", rooks),
    "residues": ("monoid", residues),
    "transformation semigroups": ("semigroup", lambda rng: transformations(rng, identities=False)),
    "Brandt semigroups": ("semigroup", brandt_semigroup),
    "finite sets": ("category", lambda rng: transformations(rng, rng.integers(2, 4))),
    "monotone maps": ("category", lambda rng: monotone(rng, rng.integers(2, 4))),
    "posets": ("category", poset),
    "groupoids as categories": ("category", groupoid),
    "finite sets as semigroupoids": ("semigroupoid", lambda rng: transformations(rng, rng.integers(2, 4))),
    "loops": ("loop", lambda rng: latin_square(rng, loop=True)),
    "quasigroups": ("quasigroup", latin_square),
} | ({"SmallCategories": ("category", sample)} if SAMPLES.is_dir() else {})


def puzzles(seed, spoiled=False, sizes=range(8, MOST + 1), least=1, most=5, levels=None):
    """(kind, level, table) without end: shuffled, with `least`·n to `most`·n clues, of which one may be wrong."""
    for number, (kind, (level, draw)) in enumerate(itertools.cycle(KINDS.items())):
        rng = np.random.default_rng([seed, number])
        drawn = (draw(rng) for _ in range(_DRAWS if levels is None or level in levels else 0))
        if (product := next((each for each in drawn if each is not None and len(each) in sizes), None)) is None:
            continue
        n = len(product)
        table = reference.puzzle(
            brandt.Table(reference.names(n), product), int(least * n * (most / least) ** rng.random()), rng
        )
        if spoiled:
            cells = table.product.copy()
            x, y = rng.choice(np.argwhere(cells >= -1))
            cells[x, y] = rng.choice([value for value in range(n) if value != cells[x, y]])
            table = brandt.Table(table.elements, cells)
        yield kind, level, table
