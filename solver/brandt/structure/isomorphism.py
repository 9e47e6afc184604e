"""Isomorphisms and automorphisms of product arrays: any partial magma, with -1 for undefined."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from math import factorial

import numpy as np

from brandt.structure.components import components, within
from brandt.structure.search import Node, match, root, stabiliser_order
from brandt.table import Ints


def isomorphism(a: Ints, b: Ints) -> Ints | None:
    """A bijection f with b[f[x], f[y]] = f[a[x, y]], undefined alike; None when there is none."""
    if a.shape != b.shape:
        return None
    unmatched = defaultdict(list)
    for members, node in _parts(b):
        unmatched[node.palette()].append((members, node))
    image = np.empty(len(a), np.intp)
    # Isomorphism is an equivalence, so a component may take the first partner that fits.
    for members, node in _parts(a):
        candidates = unmatched[node.palette()]
        for at, (partners, other) in enumerate(candidates):
            if (found := match(node, other)) is not None:
                image[members] = partners[found]
                del candidates[at]
                break
        else:
            return None
    return image


def automorphism_count(product: Ints) -> int:
    """The number of isomorphisms from the product to itself."""
    count = 1
    for node, copies in _kinds([node for _, node in _parts(product)]):
        count *= stabiliser_order(node) ** copies * factorial(copies)
    return count


def _parts(product: Ints) -> Iterator[tuple[Ints, Node]]:
    return ((members, root(within(product, members))) for members in components(product))


def _kinds(nodes: list[Node]) -> Iterator[tuple[Node, int]]:
    """One node of each isomorphism class, and how many the class has."""
    alike = defaultdict(list)
    for node in nodes:
        alike[node.palette()].append(node)
    for rest in alike.values():
        while rest:
            others = [node for node in rest[1:] if match(rest[0], node) is None]
            yield rest[0], len(rest) - len(others)
            rest = others
