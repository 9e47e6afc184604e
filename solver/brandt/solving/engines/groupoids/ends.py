"""Settling the ends, so that each given product is defined or undefined as it should be, and each hom-set is full."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.kernel import options
from brandt.kernel.groupoids import Fit, Try, ruler
from brandt.solving.engines.groupoids.clusters import Clusters
from brandt.solving.engines.groupoids.shapes import Kind, Piece, Shapes
from brandt.table.codes import Bools
from brandt.tasks.budget import spend_on_arrays

_STEPS = 1000
"""For each element, in the shortest try."""
_KINDS_TRIED = 6
"""For one cluster, before the pieces that came before it are drawn again."""
_FEW_SINGLES = 6
"""If no more elements are left over, the search may choose others for that. Otherwise the pieces have choice enough."""


class Ends:
    """It leaves the objects in the `fit`, numbered from 0 within each piece."""

    def __init__(self, clusters: Clusters, shapes: Shapes, fit: Fit) -> None:
        self._clusters, self._shapes, self._fit = clusters, shapes, fit

    def settled(self, units: int | None) -> Try[list[Piece]]:
        """With so many units in all. An element that is in none of the pieces is one of its own."""
        drawn, left = list[Piece](), np.ones(self._clusters.n, bool)
        while self._shapes.wants_piece(left, units):
            piece = yield from self._next_piece(left, units)
            if piece is None:
                return None
            drawn.append(piece)
            left &= ~piece.members
            units = units and units - piece.kind.units
        if left.sum() <= _FEW_SINGLES:
            drawn += [Piece(Kind(x, 1, 1), self._clusters.cluster == x) for x in np.flatnonzero(left).tolist()]
            self._fit.scatter(left, 1)
        pieces: list[Piece] = []
        for batch in _batches(drawn):
            filled = yield from self._filled(batch)
            if filled is None:
                self._shapes.blame(drawn)
                return None
            pieces += filled
        return pieces

    def _next_piece(self, left: Bools, units: int | None) -> Try[Piece]:
        """One that has room for the largest cluster that is left. Its other members are only counted in."""
        clusters, shapes = self._clusters, self._shapes
        for kind in shapes.kinds(left, units)[:_KINDS_TRIED]:
            if (piece := shapes.piece(kind, left)) is None:
                continue
            self._fit.scatter(piece.members, kind.units)
            cluster, room = clusters.cluster == kind.cluster, np.full((kind.units, kind.units), kind.order)
            steps = _STEPS * int(cluster.sum()) << shapes.misfits[kind]
            fits = yield from self._fit.settle_ends(cluster, clusters.apart(cluster), room, steps)
            shapes.note_fit(kind, fits)
            if fits:
                return piece
        return None

    def _filled(self, pieces: list[Piece]) -> Try[list[Piece]]:
        """They are searched together, so that small clusters can move from one to another."""
        ends, values = self._clusters.ends, self._fit.values
        units = [piece.kind.units for piece in pieces]
        piece_of, first_object = np.repeat(range(len(pieces)), units), np.cumsum(units) - units
        for piece, first in zip(pieces, first_object, strict=True):
            values[ends[piece.members]] += first
        members = np.asarray(np.any([piece.members for piece in pieces], axis=0))
        room = (piece_of[:, None] == piece_of) * np.repeat([piece.kind.order for piece in pieces], units)
        steps = _STEPS * int(members.sum()) * ruler(1 + self._shapes.failures[pieces[0].kind])
        spend_on_arrays(50, len(members))
        if not (yield from self._fit.settle_ends(members, self._clusters.apart(members), room, steps)):
            return None
        homes = np.full(len(members), -1)
        homes[members] = piece_of[values[ends[members, 0]]]
        values[ends[members]] -= first_object[homes[members], None]
        return [Piece(piece.kind, homes == k) for k, piece in enumerate(pieces)]


def _batches(pieces: list[Piece]) -> Iterator[list[Piece]]:
    """As many at a time as the kernel has objects for."""
    batch: list[Piece] = []
    for piece in pieces:
        if sum(each.kind.units for each in (*batch, piece)) > options.GROUPOIDS_MOST_OBJECTS:
            yield batch
            batch = []
        batch.append(piece)
    if batch:
        yield batch
