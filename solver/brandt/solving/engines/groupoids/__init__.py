"""A streamliner for groupoids, each of which is a union of pieces pair(m) × G (Brandt, 1926).

clusters  what the entries say before anything is chosen
shapes    drawing m and the order of G for each piece
ends      settling the source and target of each element, and so its piece
labels    taking a group for each piece, and giving each element its label in it
"""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from brandt.kernel.groupoids import Fit, Try
from brandt.problem import Problem
from brandt.solving.engine import UNDECIDED, Engine, Result
from brandt.solving.engines.groupoids.clusters import Clusters
from brandt.solving.engines.groupoids.ends import Ends
from brandt.solving.engines.groupoids.labels import Labels
from brandt.solving.engines.groupoids.shapes import Shapes
from brandt.table.codes import UNDEFINED, Ints

if TYPE_CHECKING:
    from brandt.classes.catalogue import Catalogue


class KnownGroupoid(Engine):
    """Its tries are random, and the same on every run. It does not look at the laws."""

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
        while not self._clusters.is_contradictory:
            yield (yield from self._try())

    def _try(self) -> Try[Ints]:
        pieces = yield from self._ends.settled(self.problem.m)
        if pieces is None:
            return None
        product = np.full((self.problem.n,) * 2, UNDEFINED, np.int16)
        np.fill_diagonal(product, range(self.problem.n))  # for the elements that are in none of these pieces
        for k, piece in enumerate(pieces):
            products = yield from self._labels.products(piece)
            if products is None:
                self._shapes.blame(pieces[: k + 1])
                return None
            product[np.ix_(piece.members, piece.members)] = products
        self._labels.forget_groups()
        return product
