"""A streamliner for groupoids, each of which is a union of pieces pair(m) × G (Brandt, 1926).

clusters  what the entries say before anything is chosen
shapes    drawing m and the order of G for each piece
ends      settling the source and target of each element, and so its piece
labels    taking a group for each piece, and giving each element its label in it
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from brandt.kernel.groupoids import Fit, Try
from brandt.problem import Problem
from brandt.solving.engine import UNDECIDED, Engine, Result
from brandt.solving.engines.groupoids.clusters import Clusters
from brandt.solving.engines.groupoids.ends import Ends
from brandt.solving.engines.groupoids.labels import Labels
from brandt.solving.engines.groupoids.shapes import Piece, Shapes
from brandt.solving.relay import PAGE
from brandt.table.codes import UNDEFINED, Ints
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick

if TYPE_CHECKING:
    from brandt.classes.catalogue import Catalogue


class KnownGroupoid(Engine):
    """Its tries are random, and the same on every run. It leaves the laws to its caller."""

    name = "kernel"

    def __init__(self, problem: Problem, groups: Catalogue) -> None:
        super().__init__(problem)
        self._clusters, chance = Clusters(problem), Random(0)
        self._shapes, fit = Shapes(self._clusters, chance), Fit(self._clusters.ends, chance)
        self._ends = Ends(self._clusters, self._shapes, fit)
        self._labels = Labels(self._clusters, fit, groups)

    def _search(self) -> Iterator[Result]:
        for product in self._tries():
            yield UNDECIDED if product is None else Result.of_products(self.name, product[None])

    def _tries(self) -> Iterator[Ints | None]:
        """A product or None, for each slice of work."""
        while not self._clusters.is_contradictory:
            tick()
            pieces = yield from self._ends.settled(self.problem.m)
            if pieces is not None:
                yield from self._products(pieces)
            yield None

    def _products(self, pieces: list[Piece]) -> Iterator[Ints | None]:
        """One with these pieces, and a page of its variants. Under laws other groups are more to the point."""
        product = yield from self._product(pieces, self._labels.products)
        if product is None:
            return
        self._shapes.is_adventurous = True
        yield product
        given = {product.tobytes()}
        for _ in range(0 if self.problem.laws else PAGE):
            product = yield from self._product(pieces, self._labels.varied)
            if product is not None and product.tobytes() not in given:
                given.add(product.tobytes())
                yield product
        self._labels.forget_groups()

    def _product(self, pieces: list[Piece], products_of: Callable[[Piece], Try[Ints]]) -> Try[Ints]:
        spend_on_arrays(300, self.problem.n**2)  # with its check
        product = np.full((self.problem.n,) * 2, UNDEFINED, np.int16)
        np.fill_diagonal(product, range(self.problem.n))  # for the elements that are in none of these pieces
        for k, piece in enumerate(pieces):
            products = yield from products_of(piece)
            if products is None:
                self._shapes.blame(pieces[: k + 1])
                return None
            product[np.ix_(piece.members, piece.members)] = products
        return product
