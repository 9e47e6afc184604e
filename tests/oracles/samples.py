"""Full tables, and texts, to try things on."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from brandt.table import Table, numbered
from oracles.isomorphism import moved


def shuffled(product, seed=0):
    """The product with its elements in another order. The seed may be a generator of numpy's."""
    return moved(product, np.argsort(np.random.default_rng(seed).permutation(len(product))))


def table_of(product):
    return Table(numbered(len(product)), product)


def disguised(table, seed=0):
    """The product alone, with other names, in another order."""
    return table_of(shuffled(table.product, seed))


def with_typos(table, count, rng):
    product = table.product.copy()
    for x, y in rng.permutation(np.argwhere(product >= 0))[:count]:
        product[x, y] = (product[x, y] + rng.integers(1, table.n)) % table.n
    return replace(table, product=product)


def twisted(m, n, r):
    """The group Zm ⋊ Zn in which the generator of Zn multiplies Zm by r."""
    pairs = [(i, j) for j in range(n) for i in range(m)]
    return np.array([[(i + k * r**j) % m + (j + h) % n * m for k, h in pairs] for i, j in pairs])


def heisenberg(p):
    """The upper unitriangular 3 by 3 matrices over Zp."""
    a, b, c = np.indices((p, p, p)).reshape(3, -1, 1)
    return (a + a.T) % p * p * p + (b + b.T) % p * p + (c + c.T + a * b.T) % p


@st.composite
def magmas(draw, most=5):
    """Partial magmas. Each has a drawn permutation as an automorphism, as random ones have no symmetry."""
    n = draw(st.integers(1, most))
    f = [*draw(st.permutations(range(n))), -1]
    product = np.full((n, n), -1)
    done = set()
    for start in np.ndindex(n, n):
        if start not in done:
            (x, y), z = start, draw(st.sampled_from([-1, *start, *range(n)]))
            orbit = {}
            while (x, y) not in orbit:
                orbit[x, y] = z
                x, y, z = f[x], f[y], f[z]
            done.update(orbit)
            if z == orbit[start]:
                product[tuple(zip(*orbit, strict=True))] = list(orbit.values())
    return product


def mistyped(text, pieces, rng):
    """The text with up to three slips, each of which puts in one of the pieces or leaves something out."""
    for _ in range(rng.randrange(4)):
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice([rng.choice(pieces), ""]) + text[at + rng.randrange(3) :]
    return text
