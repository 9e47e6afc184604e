"""Isomorphisms and automorphisms of product arrays: any partial magma, with -1 for undefined."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from math import factorial

import numpy as np

from brandt.algebra.backtracking import Node, match, root, stabiliser
from brandt.algebra.components import components, within
from brandt.algebra.invariants import fingerprint
from brandt.table.codes import Ints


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
        count *= stabiliser(node).order ** copies * factorial(copies)
    return count


def groupoid_automorphism_count(product: Ints, isotropy: list[tuple[int, Ints]]) -> int:
    """The count from each component's number of units m and one of its isotropy groups G.

    An automorphism of pair(m) x G is a permutation of the units, an automorphism of G, and an image for one
    arrow to each further unit. Components with equal m are exchanged exactly as their groups are.
    """
    count, groups = 1, defaultdict(list)
    for m, loops in isotropy:
        count *= factorial(m) * len(loops) ** (m - 1)
        groups[m].append(loops)
    for alike in groups.values():
        count *= automorphism_count(within(product, np.sort(np.concatenate(alike))))
    return count


class Distinct:
    """One product of each isomorphism class that it is shown."""

    def __init__(self) -> None:
        self._kept: defaultdict[bytes, list[Ints]] = defaultdict(list)

    def __contains__(self, product: Ints) -> bool:
        return bool(self._kept) and self._among(product, self._kept.get(fingerprint(product), []))

    def add(self, product: Ints) -> bool:
        """Is its class new?"""
        alike = self._kept[fingerprint(product)]
        if new := not self._among(product, alike):
            alike.append(product)
        return new

    @staticmethod
    def _among(product: Ints, alike: list[Ints]) -> bool:
        return any(isomorphism(product, other) is not None for other in alike)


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
