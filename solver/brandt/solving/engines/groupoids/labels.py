"""Labelling a piece whose ends are settled. Backtracking goes as far as it can, and local search mends the rest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from brandt.kernel.groupoids import Fit, Search, Try, ruler
from brandt.solving.engines.groupoids.clusters import Clusters
from brandt.solving.engines.groupoids.shapes import Kind, Piece
from brandt.table.codes import UNDEFINED, Bools, Ints
from brandt.tasks.budget import spend_on_arrays

if TYPE_CHECKING:
    from brandt.classes.catalogue import Catalogue

_STEPS = 3000
"""For each element, in the shortest try of either search."""


class Labels:
    """A kind of piece goes through the groups of its order in turn, and stays with one that has served."""

    def __init__(self, clusters: Clusters, fit: Fit, catalogue: Catalogue) -> None:
        self._clusters, self._fit, self._catalogue = clusters, fit, catalogue
        self._tries: Counter[Kind] = Counter()
        self._turns: dict[Kind, Iterator[Ints]] = {}
        self._served: dict[Kind, Ints] = {}

    def products(self, piece: Piece) -> Try[Ints]:
        """Of its members."""
        kind = piece.kind
        group = self._served.pop(kind) if kind in self._served else self._next_group(kind)
        if not (yield from self._label(piece, group)):
            return None
        self._served[kind] = group
        return self._table(piece, group)

    def varied(self, piece: Piece) -> Try[Ints]:
        """After `products`: the members that stand in no product are placed anew."""
        self._fit.scatter(piece.members & ~self._clusters.is_tied, piece.kind.units, piece.kind.order)
        group = self._served[piece.kind]
        fits = yield from self._mend(piece, piece.members, group)
        return self._table(piece, group) if fits else None

    def _table(self, piece: Piece, group: Ints) -> Ints:
        kind, elements, values = piece.kind, np.flatnonzero(piece.members), self._fit.values
        (source, target), label = values[self._clusters.ends[elements]].T, values[elements]
        arrows = np.empty((kind.units, kind.units, kind.order), np.int16)
        arrows[source, target, label] = elements
        composites = arrows[source[:, None], target, group[label[:, None], label]]
        return np.where(target[:, None] == source, composites, UNDEFINED)

    def forget_groups(self) -> None:
        """So that the next groupoid has others."""
        self._served.clear()

    def _next_group(self, kind: Kind) -> Ints:
        """The first is cyclic, and the others are listed no sooner than they are needed."""
        group = next(self._turns.get(kind, iter(())), None)
        if group is None:
            self._turns[kind] = self._catalogue.groups(kind.order)
            group = next(self._turns[kind])
        return group

    def _label(self, piece: Piece, group: Ints) -> Search:
        """The elements that stand in no product come last, and take the arrows that are left."""
        (kind, members), clusters = piece, self._clusters
        self._tries[kind] += 1
        tied = members & clusters.is_tied
        fits = yield from self._fit.backtrack(tied, clusters.plan(members), kind.units, group, self._steps(kind))
        if not fits and kind.units > 1:  # In one large hom-set, local search is of no use.
            fits = yield from self._mend(piece, tied, group)
        return fits and (yield from self._mend(piece, members, group))

    def _mend(self, piece: Piece, placed: Bools, group: Ints) -> Search:
        (kind, members), clusters = piece, self._clusters
        spend_on_arrays(50, kind.arrows)
        constraints = np.vstack([clusters.apart(members), clusters.equations(members)])
        return self._fit.break_out(placed, constraints, kind.units, group, self._steps(kind))

    def _steps(self, kind: Kind) -> int:
        return _STEPS * kind.arrows * ruler(self._tries[kind])
