"""What some generators generate: permutations, maps, matrices, cosets, or elements of a table.

A breadth-first search multiplies each element that it finds by each generator, so it meets the elements in the order
of their shortest words. The whole product then follows from those few products, as in V. Froidure and J.-É. Pin,
"Algorithms for computing finite semigroups" (1997).

>>> graph = of_maps(np.array([[1, 2, 0], [1, 0, 2]]))
>>> graph.elements.tolist()
[[0, 1, 2], [1, 2, 0], [1, 0, 2], [2, 0, 1], [0, 2, 1], [2, 1, 0]]
>>> graph.product()[1].tolist()
[1, 3, 4, 0, 5, 2]
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from brandt.errors import InputError
from brandt.limits import MAX_ELEMENTS
from brandt.table.codes import UNDEFINED, Bools, Ints, mapped
from brandt.tasks.clock import tick

_BATCH = 32
"""Elements that are multiplied at once. More save calls of numpy, and take more memory."""


class TooManyError(InputError):
    """The generators give more elements than are allowed."""

    def __init__(self, most: int) -> None:
        super().__init__(f"these generate more than {most:,} elements, which is the limit")


class CayleyGraph(NamedTuple):
    """The elements in the order in which they were found: first the starts, then by the length of their words."""

    elements: Ints
    """A row of numbers for each."""
    steps: Ints
    """The position of element x times generator g, or UNDEFINED."""
    words: list[tuple[int, int]]
    """For each element after the starts, the x and g with which it was found."""

    @property
    def starts(self) -> int:
        return len(self.elements) - len(self.words)

    def product(self, ends: Ints | int = 0) -> Ints:
        """The whole product, if the starts are the identities of a category and the generators end at `ends`."""
        n, m = len(self.elements), self.starts
        source = np.arange(n)
        # left[g, y] is g·y. It is g where y is the identity at which g ends, and g·(x·h) = (g·x)·h.
        generators = self.steps[:m].max(axis=0)
        left = np.full((len(generators), n), UNDEFINED, np.int16)
        left[np.arange(len(generators)), ends] = generators
        for y, (x, h) in enumerate(self.words, m):
            source[y] = source[x]
            left[:, y] = mapped(self.steps[:, h], left[:, x])
        product = np.empty((n, n), np.int16)
        product[:m] = np.where(source == np.arange(m)[:, None], np.arange(n, dtype=np.int16), np.int16(UNDEFINED))
        for y, (x, g) in enumerate(self.words, m):
            tick()
            product[y] = mapped(product[x], left[g])
        product.flags.writeable = False  # A table then shares it.
        return product

    def homomorphisms(self, product: Ints, starts: Ints, generators: Ints) -> tuple[Ints, Bools]:
        """Maps into a product, from the images [start, map] and [generator, map].

        The result has the images [element, map], and says which maps keep each of the `steps`.
        """
        images = np.empty((len(self.elements), starts.shape[1]), np.int16)
        images[: self.starts] = starts
        for y, (x, g) in enumerate(self.words, self.starts):
            images[y] = np.maximum(product[images[x], generators[g]], 0)  # One that is undefined fails below.
        keeps = np.ones(starts.shape[1], bool)
        for image, column in zip(generators, self.steps.T, strict=True):
            defined = column >= 0
            keeps &= (product[images[defined], image] == images[column[defined]]).all(axis=0)
        return images, keeps


def closure(starts: Ints, times: Callable[[Ints], Ints], most: int = MAX_ELEMENTS) -> CayleyGraph:
    """All that is reached from the different rows `starts`.

    `times` takes some elements, and gives for each one a row for each generator. A row that begins with
    UNDEFINED is no element.
    """
    elements = list(starts)
    position = {row.tobytes(): x for x, row in enumerate(elements)}
    steps: list[list[int]] = []
    words: list[tuple[int, int]] = []
    while len(steps) < len(elements):
        tick()
        batch = np.array(elements[len(steps) : len(steps) + _BATCH])
        for products in times(batch).astype(starts.dtype, copy=False):
            found = []
            for g, row in enumerate(products):
                y = UNDEFINED if row[0] == UNDEFINED else position.setdefault(row.tobytes(), len(elements))
                if y == len(elements):
                    elements.append(row.copy())
                    words.append((len(steps), g))
                found.append(y)
            steps.append(found)
            if len(elements) > most:
                raise TooManyError(most)
    return CayleyGraph(np.array(elements), np.array(steps, np.int32), words)


def of_maps(generators: Ints, most: int = MAX_ELEMENTS) -> CayleyGraph:
    """The monoid that maps generate, each a row of images of 0, 1, …. x·y is x, then y. The identity comes first."""
    images = np.asarray(generators, np.int16)
    identity = np.arange(images.shape[1], dtype=np.int16)
    return closure(identity[None], lambda maps: images[:, maps].swapaxes(0, 1), most)


def in_table(product: Ints, starts: Sequence[int], generators: Sequence[int]) -> CayleyGraph:
    """What the elements `starts` of a table reach, when they are multiplied by its elements `generators`."""
    steps = product[:, generators]
    return closure(np.array(starts)[:, None], lambda elements: steps[elements[:, 0], :, None])


def generating(group: Ints, identity: int, among: Ints) -> tuple[list[int], Bools]:
    """Each of the elements `among` that those before it do not generate, and the subgroup that they all generate."""
    chosen: list[int] = []
    reached = np.arange(len(group)) == identity
    while len(outside := among[~reached[among]]):
        chosen.append(int(outside[0]))
        reached[in_table(group, [identity], chosen).elements] = True
    return chosen, reached
