"""Smallest hitting sets."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

T = TypeVar("T", bound=Hashable)

_MOST_SUMS = 40_000
"""Variables of the counter for one cluster: its items times the size of a hitting set. Each takes z3 about 3 KB."""


@dataclass(eq=False)
class _Cluster(Generic[T]):
    """Sets that hang together by their common items."""

    sets: list[Sequence[T]]
    at_least: int
    smallest: set[T] | None = None

    def items(self) -> list[T]:
        return list(dict.fromkeys(item for members in self.sets for item in members))

    def disjoint(self) -> int:
        """Disjoint sets bound the size too, which z3 would need the pigeonhole principle to see."""
        covered, count = set[T](), 0
        for members in sorted(self.sets, key=len):
            if covered.isdisjoint(members):
                covered.update(members)
                count += 1
        return count


class HittingSet(Generic[T]):
    """For ever more sets. Each cluster of them is a problem of its own, and is solved again only when it has grown.

    >>> hitting = HittingSet()
    >>> for members in ("ab", "bc", "de"):
    ...     hitting.add(members)
    >>> all(hitting.settling("acd")), sorted(hitting.members())
    (True, ['b', 'd'])
    """

    def __init__(self) -> None:
        self._clusters: dict[T, _Cluster[T]] = {}
        self.at_least = 0
        """No hitting set has fewer members."""

    def add(self, members: Sequence[T]) -> None:
        """It is not empty."""
        met = dict.fromkeys(self._clusters[item] for item in members if item in self._clusters)
        cluster = _Cluster([*(each for old in met for each in old.sets), members], sum(old.at_least for old in met))
        self._raise(cluster, cluster.disjoint())
        self._clusters |= dict.fromkeys(cluster.items(), cluster)

    def _raise(self, cluster: _Cluster[T], at_least: int) -> None:
        more = max(0, at_least - cluster.at_least)
        cluster.at_least += more
        self.at_least += more

    def settling(self, known: Iterable[T]) -> Iterator[bool]:
        """Find a smallest, given one that is `known`. True after each slice of work, and False if it is too large."""
        known = set(known)
        for cluster in dict.fromkeys(self._clusters.values()):
            if cluster.smallest is None:
                yield from self._settling(cluster, known.intersection(cluster.items()))

    def _settling(self, cluster: _Cluster[T], known: set[T]) -> Iterator[bool]:
        items = cluster.items()
        if cluster.at_least < len(known):
            if len(items) * len(known) > _MOST_SUMS:
                yield False
                return
            from brandt.smt.cnf import Cnf

            cnf = Cnf()
            literals = cnf.fresh(np.ones(len(items), bool))
            literal = dict(zip(items, literals.tolist(), strict=True))
            for members in cluster.sets:
                cnf.require(literal[item] for item in members)
            too_many = cnf.counter(literals, len(known))[-1, 1:].tolist()
        while cluster.at_least < len(known):
            exists = cnf.attempt(-too_many[cluster.at_least])
            if exists:
                known = {item for item in items if cnf.true(literal[item])}
            elif exists is False:
                self._raise(cluster, cluster.at_least + 1)
            yield True
        cluster.smallest = known

    def members(self) -> set[T]:
        """Of a smallest, once it is settled."""
        return {item for item, cluster in self._clusters.items() if item in (cluster.smallest or ())}
