"""The linear groups over the integers modulo a prime p. A matrix is named by its entries, row by row."""

from __future__ import annotations

from itertools import permutations
from math import gcd, isqrt, prod

import numpy as np

from brandt.algebra.build import group, require_size
from brandt.algebra.closure import closure
from brandt.table import Table
from brandt.table.codes import Ints

KINDS = ("GL", "SL", "PGL", "PSL")
"""All invertible matrices; those of determinant 1; and both modulo their scalar matrices."""


def is_prime(n: int) -> bool:
    return n > 1 and all(n % k for k in range(2, isqrt(n) + 1))


def order(kind: str, n: int, p: int) -> int:
    general: int = prod(p**n - p**k for k in range(n))
    return general // {"GL": 1, "SL": p - 1, "PGL": p - 1, "PSL": (p - 1) * gcd(n, p - 1)}[kind]


def linear(kind: str, n: int, p: int) -> Table:
    """The group of n by n matrices, for n > 1. In PGL and PSL each is scaled so that its first nonzero entry is 1."""
    require_size(order(kind, n, p))
    identity = np.eye(n, dtype=np.int64)
    # The transvections generate SL, and with the matrices diag(k, 1, …, 1) they generate GL.
    generators = [identity + np.outer(identity[i], identity[j]) for i, j in permutations(range(n), 2)]
    if kind.endswith("GL"):
        generators += [np.diag([k, *[1] * (n - 1)]) for k in range(2, p)]
    reciprocal = np.array([0, *(pow(k, -1, p) for k in range(1, p))])

    def times(rows: Ints) -> Ints:
        products: Ints = (rows.reshape(-1, 1, n, n) @ np.array(generators) % p).reshape(len(rows), -1, n * n)
        if kind.startswith("P"):
            leading = np.take_along_axis(products, (products != 0).argmax(axis=2)[..., None], axis=2)
            products = products * reciprocal[leading] % p
        return products

    graph = closure(identity.reshape(1, -1), times)
    return group([f"({','.join(map(str, row))})" for row in graph.elements.tolist()], graph.product())
