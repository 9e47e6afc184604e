"""Drawing the pieces of a groupoid: one for the largest cluster, then one for the largest that is left, and so on."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from math import isqrt, log
from random import Random
from typing import NamedTuple

import numpy as np

from brandt.solving.engines.groupoids.clusters import Clusters
from brandt.table.codes import Bools
from brandt.tasks.budget import spend_on_arrays

_MISFIT_PENALTY = 30
"""A kind that has had no room for its cluster seldom will. So each time it waits so many times as long."""
_ADVENTURE = 0.8
"""The chance of one more piece that no entry calls for."""
_MODESTY = 0.7
"""The chance that a piece leaves room for the other large clusters, as if they needed pieces of their own."""


class Kind(NamedTuple):
    """A piece pair(units) × G for this cluster, with G of this order."""

    cluster: int
    units: int
    order: int

    @property
    def arrows(self) -> int:
        return self.units**2 * self.order


class Piece(NamedTuple):
    kind: Kind
    members: Bools


class Shapes:
    """It learns from the failures that it is told of."""

    def __init__(self, clusters: Clusters, chance: Random) -> None:
        self._clusters, self._chance = clusters, chance
        self._draws = 0
        self.is_adventurous = False
        """Are there to be pieces that no entry calls for? Without them each groupoid is much like the last."""
        self.failures: Counter[Kind] = Counter()
        """Of the shapes that it was in."""
        self.misfits: Counter[Kind] = Counter()
        """How often in a row no ends were found in it for its cluster alone."""

    def blame(self, pieces: Iterable[Piece]) -> None:
        self.failures.update(piece.kind for piece in pieces)

    def note_fit(self, kind: Kind, fits: bool) -> None:
        """If its cluster does not fit, a smaller group has still less room."""
        if fits:
            del self.misfits[kind]
            return
        for smaller in (kind._replace(order=order) for order in range(1, kind.order + 1)):
            self.misfits[smaller] = max(self.misfits[smaller], self.misfits[kind] + 1)

    def wants_piece(self, left: Bools, units: int | None) -> bool:
        """Or is each element that is left to be one of its own?"""
        if not self._clusters.may_be_alone[left].all() or units not in (None, left.sum()):
            return True
        return self.is_adventurous and units is None and bool(left.any()) and self._chance.random() < _ADVENTURE

    def kinds(self, left: Bools, units: int | None) -> list[Kind]:
        """For the largest cluster that is left, if so many units are. The order is random, and favours likely
        kinds that have seldom failed."""
        clusters, room = self._clusters, int(left.sum())
        sizes = np.bincount(clusters.cluster[left], minlength=len(left))
        cluster = int((2 * sizes + ~clusters.may_be_alone).argmax())
        size, equations, apart = int(sizes[cluster]), len(clusters.equations(left)), len(clusters.apart(left))
        fewest = 2 if len(clusters.apart(clusters.cluster == cluster)) else 1
        kinds = [
            Kind(cluster, m, g)
            for m in range(fewest, isqrt(room) + 1)
            for g in range(-(-size // m**2), room // m**2 + 1)
            if units is None or 0 < units - m <= room - m * m * g or (units, room) == (m, m * m * g)
        ]
        spend_on_arrays(150 + 2 * len(kinds), room)

        def entropy(kind: Kind) -> float:
            """The logarithm of the number of ways to fill it, if its members were like all that is left."""
            arrows, share = kind.arrows, kind.arrows / room
            undefined = share**2 * apart * log(max(1 - 1 / kind.units, 0.05))
            return arrows * log(arrows) - share * equations * log(arrows * kind.units) + undefined

        most = room
        if self._chance.random() < _MODESTY:
            most = size + int(int(sizes[4 * sizes < size].sum()) * self._chance.random() ** 2)
        kinds.sort(key=lambda kind: (max(kind.arrows, most), -entropy(kind)))
        self._draws += 1
        kinds = [kind for kind in kinds if _MISFIT_PENALTY ** self.misfits[kind] <= self._draws]
        turns = {
            kind: rank**3 * (1 + self.failures[kind]) * self._chance.expovariate(1)
            for rank, kind in enumerate(kinds, 1)
        }
        return sorted(kinds, key=turns.__getitem__)

    def piece(self, kind: Kind, left: Bools) -> Piece | None:
        """Its cluster and others that fill it exactly: small ones, and its share of the elements that may be alone."""
        clusters = self._clusters
        spend_on_arrays(60, len(left))
        sizes = Counter(clusters.cluster[left].tolist())
        chosen, spare = [kind.cluster], kind.arrows - sizes.pop(kind.cluster)
        loose = [cluster for cluster in sizes if clusters.may_be_alone[cluster]]
        share = len(loose) * kind.arrows / left.sum()
        for cluster in sorted(sizes.keys() - loose, key=lambda x: sizes[x] * (0.2 + self._chance.random())):
            if sizes[cluster] <= spare > share:
                chosen.append(cluster)
                spare -= sizes[cluster]
        if spare > len(loose):
            self.failures[kind] += 1
            return None
        return Piece(kind, np.isin(clusters.cluster, chosen + self._chance.sample(loose, spare)))
