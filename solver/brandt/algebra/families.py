"""The named groups but for the cyclic and the linear ones, and the paper's monoidoids of functions.

Maps are multiplied as in the paper: x·y is x, then y.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, permutations, product
from math import factorial, perm

import numpy as np

from brandt.algebra.build import by_rule, group, pair, require_size
from brandt.limits import MAX_ELEMENTS
from brandt.table import Table
from brandt.table.codes import UNDEFINED, Ints
from brandt.tasks.clock import tick

_PAST_ANY_LIMIT = 20
"""A degree at which n!/2 and n^n have long passed the size limit, and are still quick to work out."""


def dihedral(n: int) -> Table:
    """Dn, the 2n symmetries of a regular n-gon: r^n = s² = e and s·r = r⁻¹·s."""
    require_size(2 * n)
    return group(_words("r", n, "s"), _doubled(n, -1, 0))


def klein() -> Table:
    """K4, Klein's four-group."""
    return replace(dihedral(2), elements=("e", "a", "b", "c"))


def dicyclic(n: int) -> Table:
    """Dicn, of order 4n: a^2n = e, b² = a^n and b·a = a⁻¹·b. Dic2 is the quaternion group."""
    require_size(4 * n)
    names = ["1", "i", "-1", "-i", "j", "k", "-j", "-k"] if n == 2 else _words("a", 2 * n, "b")
    return group(names, _doubled(2 * n, -1, n))


def semidihedral(order: int) -> Table:
    """QD of an order 2n that is a power of 2: r^n = s² = e and s·r = r^(n/2 - 1)·s."""
    require_size(order)
    return group(_words("r", order // 2, "s"), _doubled(order // 2, order // 4 - 1, 0))


def residues(modulus: int) -> Table:
    """U(n), the residues that are invertible modulo n, under multiplication."""
    require_size(residue_count(modulus))
    values = _coprime(modulus)
    position = np.zeros(modulus, np.int16)
    position[values] = np.arange(len(values))
    table = by_rule(len(values), lambda x, y: position[values[x] * values[y] % modulus])
    return replace(table, elements=tuple(map(str, values.tolist())))


def symmetric(n: int) -> Table:
    """Sn, the permutations of 1 to n, named by their cycles."""
    require_size(symmetric_order(n))
    return _permutation_group(list(permutations(range(n))))


def alternating(n: int) -> Table:
    """An, the even permutations of 1 to n."""
    require_size(alternating_order(n))
    even = [p for p in permutations(range(n)) if sum(a > b for a, b in combinations(p, 2)) % 2 == 0]
    return _permutation_group(even)


def saltus() -> Table:
    """The identities f1, f2 of two axes and the jumps f3, f4 between them: pair(2) under other names."""
    return replace(pair(2), elements=("f1", "f2", "f3", "f4"))


def functions(k: int) -> Table:
    """F(S,X) for X = {1, …, k}: the maps into X from its nonempty subsets.

    f·g is defined when the range of f is the domain of g. The name `f2_1` is for 1 ↦ 2, 3 ↦ 1.
    """
    require_size(function_count(k))
    # The image k stands for "outside the domain", so the last map has no domain at all.
    maps = list(product(range(k + 1), repeat=k))[:-1]
    maps.sort(key=lambda f: any(y not in (x, k) for x, y in enumerate(f)))
    m = 2**k - 1
    unit = {frozenset(f) - {k}: at for at, f in enumerate(maps[:m])}
    source = np.array([unit[frozenset(x for x, y in enumerate(f) if y < k)] for f in maps])
    target = np.array([unit[frozenset(f) - {k}] for f in maps])
    names = tuple("f" + "".join(str(y + 1) if y < k else "_" for y in f) for f in maps)
    cells = _composed(maps, source, target)
    return Table(names, cells, np.arange(m), source, target, source if k == 1 else None)


def symmetric_order(n: int) -> int:
    """n!, or some number past the size limit when n! is; 0 when there is no such group."""
    return factorial(min(n, _PAST_ANY_LIMIT)) if n > 0 else 0


def alternating_order(n: int) -> int:
    """As `symmetric_order`, for An."""
    return (symmetric_order(n) + 1) // 2


def function_count(k: int) -> int:
    """As `symmetric_order`, for F(k)."""
    return int((k + 1) ** min(k, _PAST_ANY_LIMIT)) - 1 if k > 0 else 0


def function_loops(k: int) -> int:
    """How many elements of F(k) permute their domain."""
    return sum(perm(k, size) for size in range(1, k + 1))


def residue_count(modulus: int) -> int:
    """As `symmetric_order`, for U(n). Over a tenth of the residues are invertible, for any n of 18 digits or fewer."""
    return len(_coprime(modulus)) if modulus <= 10 * MAX_ELEMENTS else modulus // 10 + 1


def cycles(permutation: Sequence[int], first: int = 1, comma: str = "") -> str:
    """The name of a permutation of 0, 1, …, whose points are called `first`, `first + 1`, …."""
    text, seen = "", set()
    for start, x in enumerate(permutation):
        if x != start and start not in seen:
            cycle = [start]
            while x != start:
                cycle.append(x)
                x = permutation[x]
            seen.update(cycle)
            text += f"({comma.join(str(point + first) for point in cycle)})"
    return text or "e"


def _coprime(modulus: int) -> Ints:
    return np.flatnonzero(np.gcd(np.arange(modulus), modulus) == 1)


def _words(turn: str, n: int, flip: str) -> list[str]:
    turns = ["", turn, *(f"{turn}{k}" for k in range(2, n))][:n]
    return ["e", *turns[1:], *(word + flip for word in turns)]


def _doubled(n: int, multiplier: int, square: int) -> Ints:
    """Zn, then its coset by an element that multiplies it by `multiplier` and whose square is `square`."""
    every, size = np.arange(n, dtype=np.int16), np.int16(n)
    sums = np.add.outer(every, every) % size
    twisted = sums[:, np.arange(n) * multiplier % n]
    return np.block([[sums, sums + size], [twisted + size, (twisted + np.int16(square)) % size]])


def _permutation_group(maps: list[tuple[int, ...]]) -> Table:
    first = np.zeros(len(maps), np.intp)
    return group([cycles(p) for p in maps], _composed(maps, first, first))


def _composed(maps: list[tuple[int, ...]], source: Ints, target: Ints) -> Ints:
    """The product of maps on 0 to k - 1, in which the image k is "none"."""
    n, k = len(maps), len(maps[0])
    images = np.array([(*f, k) for f in maps]).T.copy()
    digits = (k + 1) ** np.arange(k)
    position = np.zeros((k + 1) ** k, np.int16)
    position[digits @ images[:k]] = np.arange(n)
    cells = np.full((n, n), UNDEFINED, np.int16)
    for unit in np.unique(source):
        columns = np.flatnonzero(source == unit)
        following = images[:, columns].copy()
        for x in np.flatnonzero(target == unit):
            tick()
            cells[x, columns] = position[digits @ following[images[:k, x]]]
    return cells
