"""Name a group as a direct product of semidirect products.

Its normal subgroups propose pairs N, H. A name stands once the table that `make` builds from it is found isomorphic.
Nothing depends on the order of the elements, so isomorphic groups get the same name.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from brandt.algebra.components import within
from brandt.algebra.cosets import Groupoid
from brandt.algebra.group_names import Named, bracketed, direct_product, family_name
from brandt.algebra.invariants import GroupInvariants, group_invariants, tally
from brandt.algebra.isomorphism import isomorphism
from brandt.algebra.powers import orders
from brandt.algebra.semidirect import Pair
from brandt.table.codes import Ints
from brandt.tasks.clock import tick

_MOST_NORMAL_CELLS = 1 << 17
"""A group's order times the number of its normal subgroups. Past it the group stays without a name, to save time."""


class _Split(NamedTuple):
    normal: Named
    acting: Named
    order: int
    """That of the normal subgroup."""


def decomposition(group: Ints, invariants: GroupInvariants, nested: bool = True) -> Named | None:
    """For a group that has no `family_name`. If `nested`, the N of N : H may be a semidirect product itself."""
    if (normal := _normal_subgroups(group)) is None:
        return None
    if len(factors := _direct_factors(group, normal)) == 1:
        return _semidirect(group, invariants, normal, nested)
    abelian: list[int] = []
    others = []
    for factor in factors:
        own = group_invariants(factor)
        if own.centre == own.order:
            abelian += own.abelianisation
        elif named := family_name(factor, own) or decomposition(factor, own, nested):
            others.append((own.order, named.name, named))
        else:
            return None
    return direct_product(tuple(abelian), [named for *_, named in sorted(others, key=lambda each: each[:2])])


def _normal_subgroups(group: Ints) -> list[Ints] | None:
    """All but the two trivial ones, the smallest first; None if there are too many."""
    most = _MOST_NORMAL_CELLS // len(group)
    found = list(islice(Groupoid(group).subgroupoids(normal=True).by_size(), most + 1))
    return found[1:-1] if len(found) <= most else None


def _direct_factors(group: Ints, normal: list[Ints]) -> list[Ints]:
    """Factors that are abelian or indecomposable. By Krull and Schmidt, it does not matter how they are split off."""
    sizes = np.array([len(members) for members in normal], int)
    holds = np.zeros((len(normal), len(group)), bool)
    for row, members in zip(holds, normal, strict=True):
        row[members] = True
    for members in normal:
        for other in np.flatnonzero((sizes * len(members) == len(group)) & (holds[:, members].sum(axis=1) == 1)):
            # The first is the smallest direct factor, so it has none itself.
            first, rest = within(group, members), within(group, normal[other])
            return [first, *_direct_factors(rest, _normal_subgroups(rest) or [])]
    return [group]


def _semidirect(group: Ints, invariants: GroupInvariants, normal: list[Ints], nested: bool) -> Named | None:
    """The plainest name N : H. One that need not spell out its action comes before all that must."""
    plain, unnamed = set(), []
    for subgroup, acting in _complemented(group, normal):
        own = group_invariants(subgroup)
        if named := family_name(subgroup, own):
            plain.add(_Split(named, acting, own.order))
        else:
            unnamed.append((subgroup, own, acting))
    if (found := _first_fit(group, invariants, plain)) or not nested:
        return found
    for order in sorted({own.order for _, own, _ in unnamed}, reverse=True):
        splits = {
            _Split(named, acting, order)
            for subgroup, own, acting in unnamed
            if own.order == order and (named := decomposition(subgroup, own, nested=False))
        }
        if found := _first_fit(group, invariants, splits):
            return found
    return None


def _complemented(group: Ints, normal: list[Ints]) -> Iterator[tuple[Ints, Named]]:
    """The products of the normal subgroups that may have a complement, where the quotient has a name."""
    whole, own_orders = Groupoid(group), orders(group)
    for members in normal:
        coset_of, quotient = whole.quotient(members)
        # A complement has an element in each coset, of the order that the coset has in the quotient.
        lifted = np.bincount(coset_of[own_orders == orders(quotient)[coset_of]], minlength=len(quotient))
        if lifted.all() and (acting := family_name(quotient, group_invariants(quotient))):
            yield within(group, members), acting


def _first_fit(group: Ints, invariants: GroupInvariants, splits: set[_Split]) -> Named | None:
    def fits(pair: Pair, action: Ints) -> bool:
        tick()
        cells = pair.cells(action)
        return tally(orders(cells)) == invariants.element_orders and isomorphism(cells, group) is not None

    for spelt_out in (False, True):
        for normal, acting, _ in sorted(splits, key=_plainness):
            pair = _pair(normal, acting)
            actions = pair.actions if spelt_out else pair.most_faithful
            for action in actions if actions and (spelt_out or len(actions) == 1) else ():
                if fits(pair, action):
                    sign = f":{pair.spelt(action)}" if spelt_out else ":"
                    name = f"{bracketed(normal.name, 'x:')} {sign} {bracketed(acting.name, 'x')}"
                    return Named(name, partial(pair.product, action))
    return None


def _plainness(split: _Split) -> tuple[object, ...]:
    """A cyclic H comes first, then an abelian N, then a short name, then a large N."""
    normal, acting = split.normal.name, split.acting.name
    is_cyclic = acting[0] == "Z" and acting[1:].isdigit()
    is_abelian = not any(char.isupper() for char in normal.replace("Z", "")) and ":" not in normal
    return not is_cyclic, not is_abelian, (normal + acting).count(" x "), -split.order, normal, acting


@lru_cache(maxsize=128)
def _pair(normal: Named, acting: Named) -> Pair:
    return Pair(normal.table(), acting.table())
