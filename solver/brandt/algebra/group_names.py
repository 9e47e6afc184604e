"""Recognise direct products of the groups of the named families: cyclic, dihedral, symmetric, linear and so on.

Invariants propose a name. A name with a factor that is not abelian stands only once an isomorphism is found.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial, reduce
from itertools import accumulate, count, groupby, takewhile
from math import prod

import numpy as np

from brandt.algebra import build, families, matrices
from brandt.algebra.invariants import GroupInvariants, prime_powers, tally
from brandt.algebra.isomorphism import isomorphism
from brandt.algebra.powers import orders
from brandt.table import Table
from brandt.table.codes import Ints
from brandt.tasks.clock import tick


@dataclass(frozen=True)
class Named:
    """A group's name, and the very table that `make` gives for it."""

    name: str
    table: Callable[[], Table] = field(compare=False)


@dataclass(frozen=True)
class _Factor(Named):
    """A group of one of the families that is not abelian."""

    order: int
    abelianisation: tuple[int, ...]


def family_name(group: Ints, invariants: GroupInvariants) -> Named | None:
    """The name with the fewest factors, or None when the group is no product of groups of the families."""
    n = invariants.order
    if invariants.centre == n:
        return direct_product(invariants.abelianisation, ())
    proposals = list(_proposals(n, Counter(invariants.abelianisation), _factors(n)))
    # Among names with as few factors, the larger abelian part wins: Z6 x S3, not Z3 x D6.
    proposals.sort(key=lambda each: (len(_cyclic_orders(each[0])) + len(each[1]), -prod(each[0])))
    for abelian, factors in proposals:
        tick()
        columns = [*(c // np.gcd(np.arange(c), c) for c in abelian), *map(_element_orders, factors)]
        if tally(reduce(lambda a, b: np.lcm.outer(a, b).ravel(), columns)) == invariants.element_orders:
            named = direct_product(abelian, factors)
            if isomorphism(named.table().product, group) is not None:
                return named
    return None


def direct_product(abelian: tuple[int, ...], factors: Sequence[Named]) -> Named:
    """The product of cyclic groups of these prime-power orders, and of the other factors."""
    cyclic = [Named(f"Z{c}", partial(build.cyclic, c)) for c in _cyclic_orders(abelian)]
    parts: list[Named] = []
    for factor, run in groupby([*cyclic, *factors]):
        copies = len(list(run))
        if copies > 2:
            parts.append(Named(f"{bracketed(factor.name, ':')}^{copies}", partial(_product, [factor] * copies)))
        else:
            parts += [factor] * copies
    if len(parts) < 2:
        return parts[0] if parts else Named("1", partial(build.cyclic, 1))
    return Named(" x ".join(bracketed(part.name, ":") for part in parts), partial(_product, parts))


def abelian_name(factors: tuple[int, ...]) -> str:
    """The name of the product of cyclic groups of these prime-power orders."""
    return direct_product(factors, ()).name


def bracketed(name: str, signs: str) -> str:
    """The name, in brackets if one of the signs stands in it outside all brackets."""
    depths = accumulate({"(": 1, ")": -1}.get(char, 0) for char in name)
    return f"({name})" if any(char in signs and not depth for char, depth in zip(name, depths, strict=True)) else name


def _product(factors: Sequence[Named]) -> Table:
    return build.product(*(factor.table() for factor in factors))


def _factors(n: int) -> list[_Factor]:
    """The groups of the families that are not abelian and whose order divides n, the smallest first."""
    found = []
    for k in takewhile(lambda k: n % families.alternating_order(k) == 0, count(3)):
        found.append(_Factor(f"S{k}", partial(families.symmetric, k), families.symmetric_order(k), (2,)))
        if k > 3:
            quotient = (3,) if k == 4 else ()
            found.append(_Factor(f"A{k}", partial(families.alternating, k), families.alternating_order(k), quotient))
    for k in (k for k in range(2, n) if n % k == 0):
        if k > 3:
            found.append(_Factor(f"D{k}", partial(families.dihedral, k), 2 * k, (2,) if k % 2 else (2, 2)))
        name = f"Q{4 * k}" if k.bit_count() == 1 else f"Dic{k}"
        found.append(_Factor(name, partial(families.dicyclic, k), 4 * k, (4,) if k % 2 else (2, 2)))
        if k.bit_count() == 1 and k >= 8:
            found.append(_Factor(f"QD{2 * k}", partial(families.semidihedral, 2 * k), 2 * k, (2, 2)))
    found += [_linear("SL", 2, 3, (3,)), _linear("SL", 3, 3, ())]
    for p in takewhile(lambda p: matrices.order("PSL", 2, p) <= n, filter(matrices.is_prime, count(3))):
        found.append(_linear("GL", 2, p, tuple(prime_powers(p - 1).values())))
        if p > 3:
            found.append(_linear("SL", 2, p, ()))
        if p > 5:  # The smaller ones are symmetric or alternating.
            found += [_linear("PSL", 2, p, ()), _linear("PGL", 2, p, (2,))]
    return sorted((factor for factor in found if n % factor.order == 0), key=lambda factor: factor.order)


def _linear(kind: str, n: int, p: int, abelianisation: tuple[int, ...]) -> _Factor:
    return _Factor(f"{kind}({n},{p})", partial(matrices.linear, kind, n, p), matrices.order(kind, n, p), abelianisation)


def _proposals(
    n: int, quotient: Counter[int], factors: list[_Factor]
) -> Iterator[tuple[tuple[int, ...], tuple[_Factor, ...]]]:
    """Each product of cyclic groups and `factors` that has order n and this abelianisation."""
    if prod(quotient.elements()) == n:
        yield tuple(quotient.elements()), ()
        return
    for at, factor in enumerate(factors):
        if n % factor.order == 0 and (own := Counter(factor.abelianisation)) <= quotient:
            for abelian, rest in _proposals(n // factor.order, quotient - own, factors[at:]):
                yield abelian, (factor, *rest)


@lru_cache(maxsize=256)
def _element_orders(factor: _Factor) -> Ints:
    return orders(factor.table().product)


def _cyclic_orders(factors: tuple[int, ...]) -> list[int]:
    """Prime powers gathered into invariant factors, each of which divides the next."""
    gathered: list[int] = []
    used: Counter[int] = Counter()
    for q in sorted(factors, reverse=True):
        (p,) = prime_powers(q)
        if used[p] == len(gathered):
            gathered.append(1)
        gathered[used[p]] *= q
        used[p] += 1
    return gathered[::-1]
