"""The groups of one order, as cyclic extensions of smaller ones (M. Hall, The Theory of Groups, 15.3).

A group with a normal subgroup N of prime index p is N and one more element t, where t·x·t⁻¹ = φ(x) and tᵖ = a.
Such a group exists exactly if φ is an automorphism of N that fixes a, and φᵖ is conjugation by a. For example,
N = Z4, p = 2 and φ(x) = -x give D4 with a = 0, and Q8 with a = 2.

A group without such a subgroup is perfect. Up to order 256 there are three (Holt and Plesken, Perfect Groups, 1989).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from brandt.algebra import build
from brandt.algebra.invariants import prime_powers
from brandt.algebra.isomorphism import Distinct, automorphism_count
from brandt.algebra.matrices import linear
from brandt.kernel.groups import Coloured
from brandt.table.codes import Ints
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick
from brandt.tasks.job import Found, Task
from brandt.tasks.runner import Runner

_PERFECT = {60: ("PSL", 2, 5), 120: ("SL", 2, 5), 168: ("PSL", 2, 7)}
"""By order. The first is A5, and the next would have 336 elements."""


def groups(n: int, smaller: Callable[[int], Iterator[Ints]], engine: str, runner: Runner) -> Iterator[Ints]:
    """One product of each class that is cyclic, perfect, or extends one of the `smaller` groups of some order."""
    tasks = ({"group": group.tolist(), "p": p} for p in prime_powers(n) if p < n for group in smaller(n // p))
    found = runner.results(f"groups of order {n}, by {engine}", Extensions(engine), tasks, f"groups of order {n}")
    distinct = Distinct() if engine == "z3" else _DistinctGroups()
    for product in map(np.asarray, chain([build.cyclic(n).product], found, _perfect(n))):
        tick()
        spend_on_arrays(50, n**2)
        if distinct.add(product):
            yield product


def automorphisms(group: Ints, engine: str) -> int:
    return automorphism_count(group) if engine == "z3" else Coloured(group).automorphism_count()


@dataclass(frozen=True)
class Extensions:
    """The groups that have the task's `group` as a normal subgroup of prime index `p`, some more than once."""

    engine: str
    version = 1

    def explore(self, task: Task) -> Iterator[Found | Task]:
        group, p = np.array(task["group"]), task["p"]
        if self.engine == "z3":
            from brandt.smt.extensions import extensions

            yield from (_extension(group, p, phi, a) for phi, a in extensions(group, p))
        else:
            yield from (_extension(group, p, phi, a) for phi, a in Coloured(group).extensions(p))


def _extension(group: Ints, p: int, phi: Ints, a: int) -> Ints:
    """x·tⁱ is element i·n + x."""
    n, powers = len(group), [np.arange(len(group))]
    for _ in range(p - 1):
        powers.append(phi[powers[-1]])
    i, x, j, y = np.indices((p, n, p, n), sparse=True)
    inside = group[group[x, np.array(powers)[i, y]], np.where(i + j >= p, a, 0)]
    product: Ints = ((i + j) % p * n + inside).reshape(p * n, p * n).astype(np.int16)
    return product


def _perfect(n: int) -> Iterator[Ints]:
    if n in _PERFECT:
        yield linear(*_PERFECT[n]).product


class _DistinctGroups:
    """As `Distinct`, in the kernel."""

    def __init__(self) -> None:
        self._kept: defaultdict[bytes, list[Coloured]] = defaultdict(list)

    def add(self, product: Ints) -> bool:
        group = Coloured(product)
        alike = self._kept[group.fingerprint]
        if new := all(group.isomorphism(other) is None for other in alike):
            alike.append(group)
        return new
