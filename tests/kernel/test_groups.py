"""The searches on groups, against brute force and published counts, whatever their budget."""

from collections import Counter
from functools import cache
from itertools import combinations, permutations
from math import factorial, prod

import numpy as np
import pytest

import brandt
from brandt import Stopped
from brandt.algebra.isomorphism import Distinct
from brandt.kernel import options
from brandt.kernel.groups import Coloured
from brandt.tasks.clock import running
from oracles import published
from oracles.isomorphism import moved


@cache
def groups(n):
    return [table.product for table in brandt.classify(n, level="group")]


def relabelled(product, rng):
    return moved(product, [0, *(1 + rng.permutation(len(product) - 1))])


def elementary(rank):
    elements = np.arange(2**rank)
    return elements[:, None] ^ elements


def automorphisms(product):
    """By trying every bijection that keeps the identity."""
    every = np.array([(0, *images) for images in permutations(range(1, len(product)))])
    return every[(every[:, product] == product[every[:, :, None], every[:, None]]).all(axis=(1, 2))]


@pytest.fixture(params=[1, options.GROUPS_BUDGET])
def budget(request, monkeypatch):
    monkeypatch.setattr(options, "GROUPS_BUDGET", request.param)


@pytest.mark.parametrize("n", [*range(1, 33), 48, 54, 60])
def test_published_counts(n):
    assert len(groups(n)) == published.GROUPS[n - 1]
    distinct = Distinct()
    assert all(map(distinct.add, groups(n)))


@pytest.mark.parametrize("n", [8, 16, 24, 27])
def test_an_isomorphism_is_found_if_there_is_one(n, budget):
    rng = np.random.default_rng(n)
    for product in groups(n):
        other = relabelled(product, rng)
        assert np.array_equal(moved(product, Coloured(product).isomorphism(Coloured(other))), other)
        assert Coloured(product).fingerprint == Coloured(other).fingerprint


@pytest.mark.parametrize("n", [8, 16, 18])
def test_no_isomorphism_is_found_where_the_colours_tell_nothing(n, budget):
    blind = [Coloured(product) for product in groups(n)]
    for group in blind:
        group._colours[:] = 0
    assert all(one.isomorphism(other) is None for one, other in combinations(blind, 2))
    assert [group.automorphism_count() for group in blind] == [Coloured(g).automorphism_count() for g in groups(n)]


@pytest.mark.parametrize("n", range(1, 13))
def test_the_automorphisms_give_the_published_numbers_of_labelled_groups(n, budget):
    rng = np.random.default_rng(n)
    counts = [Coloured(relabelled(product, rng)).automorphism_count() for product in groups(n)]
    assert sum(factorial(n) // count for count in counts) == published.LABELLED["group"][n - 1]


def test_the_largest_group_of_automorphisms_is_the_general_linear_group():
    assert Coloured(elementary(8)).automorphism_count() == prod(2**8 - 2**k for k in range(8))


@pytest.mark.parametrize("p", [2, 3, 7])
@pytest.mark.parametrize("n", [1, 2, 4, 6, 7, 8])
def test_the_extensions_are_one_from_each_orbit_that_brute_force_finds(n, p, budget):
    for product in groups(n):
        orbit_of = orbits_of_pairs(product, p)
        found = Counter(orbit_of[tuple(phi.tolist()), a] for phi, a in Coloured(product).extensions(p))
        assert set(found) == set(orbit_of.values())
        assert n % p or set(found.values()) == {1}  # where a = 1 will do, only the renamings are applied


def orbits_of_pairs(product, p):
    """For each pair (φ, a) that gives an extension, the first of those that renaming and another t make of it."""
    inverse, every, orbit_of = product.argmin(axis=1), automorphisms(product), {}

    def conjugation(by):
        return product[product[by], inverse[by]]

    for phi in every:
        powers = [np.arange(len(product))]
        for _ in range(p):
            powers.append(phi[powers[-1]])
        for a in range(len(product)):
            first = (tuple(phi.tolist()), a)
            if first in orbit_of or phi[a] != a or (powers[p] != conjugation(a)).any():
                continue
            for g in range(len(product)):
                b = a
                for power in reversed(powers[:p]):
                    b = product[power[g], b]
                for psi in every:
                    renamed = psi[conjugation(g)[phi[np.argsort(psi)]]]
                    orbit_of[tuple(renamed.tolist()), int(psi[b])] = first
    return orbit_of


def test_the_table_of_pairs_grows_between_pauses(budget):
    # The involutions of GL(5, 2) have 0, 1 or 2 Jordan blocks of size 2. A fixed a is a norm, or is none.
    assert len(Coloured(elementary(5)).extensions(2)) == 3 * 2


def test_a_search_that_could_take_hours_hears_the_clock():
    group = Coloured(elementary(7))
    with pytest.raises(Stopped), running(timeout=0):
        group.extensions(2)


def test_an_interrupt_is_never_lost(monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    monkeypatch.setattr(options, "GROUPS_BUDGET", 1)
    group = Coloured(elementary(4))
    for search in (group.automorphism_count, lambda: group.isomorphism(group), lambda: group.extensions(2)):
        with pytest.raises(KeyboardInterrupt), running(cancelled=interrupt):
            search()
