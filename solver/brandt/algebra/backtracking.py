"""Backtracking over colourings: single out an element on each side, refine, and go on while they agree.

The scheme and its pruning by automorphisms are those of B. McKay, "Practical graph isomorphism" (1981).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import factorial
from typing import NamedTuple

import numpy as np

from brandt.algebra.closure import in_table
from brandt.algebra.refinement import Colours, Magma
from brandt.arrays import merged
from brandt.table.codes import Ints

_SIFTED_FROM = 100
"""Elements in a magma from which a refinement costs more than `_sifted` does."""
_SIFTED_DEPTH = 8
"""Fixed elements up to which it does: its work grows with their number."""
_SIFTED_AT_A_TIME = 256
"""Candidates that it tests at once. More save calls of numpy, and are wasted if an early one fits."""


@dataclass(frozen=True)
class Node:
    """A magma with the elements `fixed` singled out, and the colouring that follows."""

    magma: Magma
    colours: Colours
    fixed: tuple[int, ...] = ()

    def child(self, *elements: int) -> Node:
        colours = self.magma.singled_out(self.colours, np.array(elements))
        return Node(self.magma, colours, self.fixed + elements)

    def largest_class(self) -> list[int]:
        colours, sizes = np.unique(self.colours, return_counts=True)
        return self.coloured(colours[sizes.argmax()])

    def coloured(self, colour: np.uint64) -> list[int]:
        members: list[int] = np.flatnonzero(self.colours == colour).tolist()
        return members

    def palette(self) -> bytes:
        """The multiset of colours: equal for nodes that an isomorphism matches."""
        return np.sort(self.colours).astype("<u8").tobytes()


def root(product: Ints) -> Node:
    """The node in which nothing is singled out."""
    magma = Magma(product)
    return Node(magma, magma.colours())


def match(a: Node, b: Node) -> Ints | None:
    """An isomorphism that takes `a.fixed` to `b.fixed` in order, or None when there is none."""
    stack = [iter([(a, b)] if a.palette() == b.palette() else [])]
    while stack:
        pair = next(stack[-1], None)
        if pair is None:
            stack.pop()
        elif (image := _guess(*pair)) is not None:
            return image
        else:
            stack.append(_branches(*pair))
    return None


class Stabiliser(NamedTuple):
    """The automorphisms that fix some elements."""

    order: int
    generators: list[Ints]
    least: Ints
    """The least element of each element's orbit."""


def stabiliser(node: Node) -> Stabiliser:
    """The automorphisms that fix `node.fixed`. Their number is the product of orbit sizes down one path."""
    path = []
    while len(members := node.largest_class()) > 1:
        free = _interchangeable(node.magma, members)
        child = node.child(*members) if free else node.child(members[0])
        path.append((node, members, free, child))
        node = child
    order, orbits = 1, _Orbits(node.magma.n)
    # From the bottom up, so that each automorphism found so far fixes what the present node fixes.
    for node, members, free, child in reversed(path):
        if free:
            orbits.join(_cycle(node.magma.n, members))
            orbits.join(_cycle(node.magma.n, members[:2]))
            order *= factorial(len(members))
            continue
        tried = [members[0]]
        for y in _sifted(child, node, members[1:]):
            if not orbits.meets(y, tried):
                image = match(child, node.child(y))
                if image is None:
                    tried.append(y)
                else:
                    orbits.join(image)
        order *= orbits.size(members[0])
    return Stabiliser(order, orbits.generators, orbits.least)


def _guess(a: Node, b: Node) -> Ints | None:
    """One bijection that keeps colours, if it is a match. When all colours differ it is the only one."""
    moved = a.colours != b.colours  # What may stay in place does: most automorphisms of a sum move little.
    image = np.empty(a.magma.n, np.intp)
    image[np.lexsort((moved, a.colours))] = np.lexsort((moved, b.colours))
    fits = tuple(image[list(a.fixed)].tolist()) == b.fixed and a.magma.maps_onto(b.magma, image)
    return image if fits else None


def _branches(a: Node, b: Node) -> Iterator[tuple[Node, Node]]:
    """The ways to fix one more element. Ask for the next only when the last has led to no match."""
    members = a.largest_class()
    if len(members) == 1:
        return
    left = a.child(members[0])
    orbits = _Orbits(b.magma.n)
    ruled_out: list[int] = []
    dead_ends: list[Node] = []
    for y in _sifted(left, b, b.coloured(a.colours[members[0]])):
        if orbits.meets(y, ruled_out):
            continue
        right = b.child(y)
        if right.palette() == left.palette():
            symmetry = next((f for end in dead_ends if (f := match(end, right)) is not None), None)
            if symmetry is None:
                yield left, right
                dead_ends.append(right)
            else:
                orbits.join(symmetry)
        ruled_out.append(y)


def _sifted(left: Node, b: Node, candidates: list[int]) -> Iterator[int]:
    """The candidates y, but for some with which `b.fixed` and y break a relation that holds among `left.fixed`."""
    yield from candidates[:1]  # It often is the last that is asked for.
    if b.magma.n < _SIFTED_FROM or not 1 < len(left.fixed) <= _SIFTED_DEPTH:
        yield from candidates[1:]
        return
    graph, product = in_table(left.magma.product, left.fixed, left.fixed), b.magma.product
    for start in range(1, len(candidates), _SIFTED_AT_A_TIME):
        part = np.array(candidates[start : start + _SIFTED_AT_A_TIME])
        images = np.vstack([np.tile(np.array(b.fixed)[:, None], len(part)), part])
        _, fits = graph.homomorphisms(product, images, images)
        yield from part[fits].tolist()


def _interchangeable(magma: Magma, members: list[int]) -> bool:
    """Is every permutation of `members` an automorphism? A swap and a full cycle generate them all."""
    return all(magma.maps_onto(magma, _cycle(magma.n, moved)) for moved in (members[:2], members))


def _cycle(n: int, members: list[int]) -> Ints:
    image = np.arange(n)
    image[members] = np.roll(members, 1)
    return image


class _Orbits:
    """The orbits of the permutations joined so far."""

    def __init__(self, n: int) -> None:
        self.least: Ints = np.arange(n)
        self.generators: list[Ints] = []

    def join(self, image: Ints) -> None:
        self.generators.append(image)
        self.least = merged(self.least, np.arange(len(image)), image)

    def meets(self, x: int, others: list[int]) -> bool:
        return bool((self.least[others] == self.least[x]).any())

    def size(self, x: int) -> int:
        return int(np.count_nonzero(self.least == self.least[x]))
