"""Semidirect products N : H of two groups.

An action has a row for each h in H, which holds h⁻¹·n·h for each n in N. It is written down by the images of the
generators of N under the generators of H, where a generator is an element that those before it do not generate.

>>> from brandt.algebra.build import cyclic
>>> pair = Pair(cyclic(8), cyclic(2))
>>> [pair.spelt(action) for action in pair.actions]
['[3]', '[5]', '[7]']
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from brandt.algebra import build
from brandt.algebra.backtracking import root, stabiliser
from brandt.algebra.closure import CayleyGraph, generating, in_table, of_maps
from brandt.algebra.isomorphism import Distinct
from brandt.algebra.powers import orders
from brandt.arrays import merged
from brandt.table import Table
from brandt.table.codes import Bools, Ints
from brandt.tasks.clock import tick

# Past these bounds the actions are not listed. Higher ones name more groups, and make `describe` slower.
_MOST_AUTOMORPHISMS = 25_000
_MOST_AUTOMORPHISM_CELLS = 1 << 22
_MOST_ACTIONS = 400
_MOST_PRODUCT_CELLS = 1 << 27
"""In the tables of all the actions together. A cyclic group is spared this, as it has few."""


class Pair:
    """Two groups with their identities first, and the ways in which the second acts on the first."""

    def __init__(self, normal: Table, acting: Table) -> None:
        self.normal, self.acting = normal, acting
        self.normal_generators, self.acting_generators = _generators(normal.product), _generators(acting.product)

    def product(self, action: Ints) -> Table:
        """The pairs (n,h), which stand for n·h."""
        return build.group(build.tuple_names([self.normal, self.acting]), self.cells(action))

    def cells(self, action: Ints) -> Ints:
        # n·h·m·k = n·(h·m·h⁻¹)·h·k
        normal, acting = self.normal.product, self.acting.product
        twisted = normal[:, action[acting.argmin(axis=1)]] * np.int16(len(acting))
        cells: Ints = (twisted[..., None] + acting[None, :, None, :]).reshape(len(normal) * len(acting), -1)
        return cells

    def spelt(self, action: Ints) -> str:
        images = action[np.ix_(self.acting_generators, self.normal_generators)]
        return f"[{'; '.join(' '.join(self.normal.elements[x] for x in row) for row in images)}]"

    def action(self, images: Ints) -> Ints | None:
        """The action with these images of the generators, if there is one."""
        normal = self.normal.product
        graph = in_table(normal, [0], self.normal_generators)
        found, keeps_products = graph.homomorphisms(normal, np.zeros((1, len(images)), np.int16), images.T)
        maps = found[np.argsort(graph.elements[:, 0])].T
        if not keeps_products.all() or np.count_nonzero(maps == 0) > len(maps):
            return None
        return self._extended(maps) if self._are_actions(self._graph, maps[:-1], maps[-1:]).all() else None

    @cached_property
    def actions(self) -> list[Ints] | None:
        """Enough actions to give every product but the direct one, in the order of their images; None if too many."""
        symmetry = stabiliser(root(self.normal.product))
        if symmetry.order == 1:
            return []
        if symmetry.order > min(_MOST_AUTOMORPHISMS, _MOST_AUTOMORPHISM_CELLS // self.normal.n):
            return None
        automorphisms = of_maps(np.array(symmetry.generators), symmetry.order).elements
        automorphisms = automorphisms[np.lexsort(automorphisms[:, self.normal_generators].T[::-1])]
        most = min(_MOST_ACTIONS, _MOST_PRODUCT_CELLS // (self.normal.n * self.acting.n) ** 2)
        chosen = [automorphisms[:0]]
        for k, h in enumerate(self.acting_generators, 1):
            # Each generator may act by any automorphism that keeps the relations with the generators before it.
            alone = self._are_actions(in_table(self.acting.product, [0], [h]), automorphisms[:0], automorphisms)
            candidates = automorphisms[alone] if k > 1 else _up_to_conjugacy(automorphisms[alone], symmetry.generators)
            graph, longer = in_table(self.acting.product, [0], self.acting_generators[:k]), []
            for maps in chosen:
                longer += [np.vstack([maps, last]) for last in candidates[self._are_actions(graph, maps, candidates)]]
                if len(self.acting_generators) > 1 and len(longer) > most:
                    return None
            chosen = longer
        identity = np.arange(self.normal.n)
        actions = [self._extended(maps) for maps in chosen if (maps != identity).any()]
        if orders(self.acting.product).max() < self.acting.n:
            return actions
        # Two actions of a cyclic group by the same automorphisms differ only in the choice of its generator.
        first: dict[frozenset[bytes], Ints] = {}
        for action in actions:
            first.setdefault(frozenset(row.tobytes() for row in action[:, self.normal_generators]), action)
        return [*first.values()]

    @cached_property
    def most_faithful(self) -> list[Ints] | None:
        """Of the actions under which the fewest elements of H fix all of N, one for each group that they give."""
        if not self.actions:
            return self.actions
        kernels = [int((action == np.arange(self.normal.n)).all(axis=1).sum()) for action in self.actions]
        best = [action for action, kernel in zip(self.actions, kernels, strict=True) if kernel == min(kernels)]
        groups = Distinct()
        return best if len(best) == 1 else [action for action in best if groups.add(self.cells(action))]

    @cached_property
    def _graph(self) -> CayleyGraph:
        return in_table(self.acting.product, [0], self.acting_generators)

    def _are_actions(self, graph: CayleyGraph, maps: Ints, candidates: Ints) -> Bools:
        """For each candidate: do the automorphisms `maps`, and it last, obey the relations of the graph's group?"""
        tick()

        def moved(points: Ints, g: int) -> Ints:
            return maps[g][points] if g < len(maps) else np.take_along_axis(candidates, points, axis=1)

        images: list[Ints] = [np.tile(self.normal_generators, (len(candidates), 1))]
        for x, g in graph.words:
            images.append(moved(images[x], g))
        obeying = np.ones(len(candidates), bool)
        for (x, g), y in np.ndenumerate(graph.steps):
            obeying &= (moved(images[x], g) == images[y]).all(axis=1)
        return obeying

    def _extended(self, maps: Ints) -> Ints:
        """The action in which the generators of H are these maps."""
        action = np.empty((self.acting.n, self.normal.n), np.int16)
        members = self._graph.elements[:, 0]
        action[0] = np.arange(self.normal.n)
        for y, (x, g) in enumerate(self._graph.words, 1):
            action[members[y]] = maps[g][action[members[x]]]
        return action


def _generators(group: Ints) -> list[int]:
    """Each element that those before it do not generate. The trivial group is given its identity."""
    return generating(group, 0, np.arange(len(group)))[0] or [0]


def _up_to_conjugacy(maps: Ints, generators: list[Ints]) -> Ints:
    """The first of each class. Conjugation by the generators must keep the set of maps."""
    position = {row.tobytes(): k for k, row in enumerate(maps)}
    least = every = np.arange(len(maps))
    for g in generators:
        conjugates = g[maps[:, np.argsort(g)]].astype(maps.dtype, order="C")
        least = merged(least, every, np.array([position[row.tobytes()] for row in conjugates]))
    first: Ints = maps[least == every]
    return first
