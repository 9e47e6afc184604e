"""The cyclic extensions of a group, found by z3: the pairs (φ, a) of classes/groups.py."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.algebra.backtracking import root, stabiliser
from brandt.direct.generators import generators
from brandt.smt.cnf import Cnf
from brandt.table.codes import Ints
from brandt.tasks.clock import tick

_PAIRS = 2000
"""Pairs that are moved between two looks at the clock. Fewer would spend more time in Python."""


def extensions(group: Ints, p: int) -> Iterator[tuple[Ints, int]]:
    """Pairs that give every extension of index p, some more than once. The identity is element 0."""
    n, x = len(group), np.arange(len(group))
    node, chosen = root(group), np.array(generators(group))
    conjugates = group[group, group.argmin(axis=1)[:, None]]
    cnf = Cnf()
    cnf.reads_ahead = False  # That would change z3's models, and a checkpoint knows its tasks by these groups.
    alike = node.colours[:, None] == node.colours
    phi, a = cnf.one_hot(alike), cnf.one_hot(np.ones((1, n), bool))[0]
    cnf.at_most_one(phi.T)
    cnf.add(-a, phi[x, x])
    y, u = np.nonzero(alike)
    for g in chosen:
        v = np.flatnonzero(alike[g])
        cnf.add(-phi[y, u, None], -phi[g, v], phi[group[y, g, None], group[u[:, None], v]])
        power = phi[g]
        for _ in range(p - 1):
            power, before = cnf.fresh(alike[g]), power
            cnf.add(-before[:, None], -phi, power)
        cnf.add(-a[:, None], np.where(conjugates[:, g, None] == x, 1, -power))

    automorphisms = stabiliser(node).generators
    while cnf.solve():
        pair = np.array(cnf.chosen(np.vstack([phi, a])))
        yield pair[:n], int(pair[n])
        for same in _equivalents(group, p, pair, automorphisms, chosen, conjugates):
            cnf.load(-np.column_stack([phi[chosen, same[:, chosen]], a[same[:, n]]]))


def _equivalents(
    group: Ints, p: int, pair: Ints, automorphisms: list[Ints], chosen: Ints, conjugates: Ints
) -> Iterator[Ints]:
    """Batches of the rows (φ, a) that give the same group: by renaming its elements, or taking g·t for t."""
    n = len(group)
    waiting = [pair.astype(np.int16).tobytes()]
    seen = set(waiting)
    while waiting:
        tick()
        frontier = np.frombuffer(b"".join(waiting[-_PAIRS:]), np.int16).reshape(-1, n + 1)
        del waiting[-_PAIRS:]
        yield frontier
        moved = [psi[frontier[:, [*np.argsort(psi), n]]] for psi in automorphisms]
        phi, lines = frontier[:, :n], np.arange(len(frontier))
        for g in chosen:
            power = image = np.full(len(phi), g)
            for _ in range(p - 1):
                image = phi[lines, image]
                power = group[power, image]
            moved.append(np.column_stack([conjugates[g, phi], group[power, frontier[:, n]]]))
        new = set(np.concatenate(moved).astype(np.int16).view(f"V{2 * n + 2}").ravel().tolist()) - seen
        seen |= new
        waiting += sorted(new)
