"""Orderly generation, against brute force and published counts, in any order of cells and however it is cut."""

import random
from functools import cache
from itertools import permutations
from math import factorial

import numpy as np
import pytest

from brandt import UNKNOWN
from brandt.classes.shapes import blank_lines, shapes
from brandt.kernel import options, orderly
from brandt.laws.parser import read
from brandt.levels import GOALS
from oracles import definitions, literal_laws, published, reference
from oracles.isomorphism import canonical, isomorphisms


def leaders(n, m, level, rng=None, laws=(), up_to_opposite=False):
    """Each connected leader as (lines, automorphisms, is its own opposite), and the number of calls."""
    goal, found, calls = GOALS[level], [], 0
    for shape in shapes(n, m, goal.has_identities, up_to_opposite):
        lines = blank_lines(shape, goal.has_identities)
        cells = np.argwhere(lines[:n] == UNKNOWN).tolist()
        cells.sort(key=lambda cell: rng.random() if rng else max(cell))
        order = np.array(cells).reshape(-1, 2)
        parts = [[]]
        while parts:
            searched = orderly.search(
                lines, order, goal, laws, parts.pop(), up_to_opposite=up_to_opposite, listing=True
            )
            found += zip(*(column.tolist() for column in searched.leaders), strict=True)
            parts += [part for part, _ in reversed(searched.rest)]
            calls += 1
    return found, calls


@cache
def brute_force(n, m, level):
    """The connected classes."""
    goal = GOALS[level]
    if goal.has_division:
        squares = [rows for rows in permutations(permutations(range(n)), n - 1) if is_latin_so_far(rows)]
        full = [np.array([*rows, sum(range(n)) - np.sum(rows, axis=0)]) for rows in squares]
        products = [p for p in full if not goal.has_identities or [*p[0]] == [*p[:, 0]] == [*range(n)]]
    else:
        products = [p for p, source, _ in reference.models(n, goal.axioms[1:]) if len(set(source)) == m]
    return sorted({canonical(product) for product in products if definitions.is_connected(product)})


def is_latin_so_far(rows):
    return all(len(set(column)) == len(rows) for column in zip(*rows, strict=True))


@pytest.mark.parametrize("up_to_opposite", [False, True])
@pytest.mark.parametrize(
    ("n", "m", "level"),
    [
        (2, 1, "magma"),
        (3, 1, "semigroup"),
        (3, 2, "semigroupoid"),
        (4, 1, "quasigroup"),
        (4, 1, "loop"),
        (3, 1, "monoid"),
        (3, 2, "category"),
    ],
)
def test_the_leaders_and_their_automorphisms_are_those_of_brute_force(n, m, level, up_to_opposite):
    def kind(product):
        return min(canonical(product), canonical(np.array(product).T)) if up_to_opposite else canonical(product)

    for seed in range(3):
        found, _ = leaders(n, m, level, random.Random(seed), up_to_opposite=up_to_opposite)
        assert sorted(kind(lines[:n]) for lines, _, _ in found) == sorted({*map(kind, brute_force(n, m, level))}) != []
        for lines, automorphisms, is_own_opposite in found:
            product = np.array(lines[:n])
            assert automorphisms == len(isomorphisms(product, product))
            assert is_own_opposite == (up_to_opposite and bool(isomorphisms(product, product.T)))


@pytest.mark.parametrize(
    ("n", "m", "level", "count"),
    [
        (3, 1, "magma", published.MAGMAS[2]),
        (5, 1, "quasigroup", published.QUASIGROUPS[4]),
        (6, 1, "loop", published.LOOPS[5]),
        (5, 1, "semigroup", published.SEMIGROUPS[4]),
        *((5 + m, m, "category", count) for m, count in enumerate(published.CONNECTED_CATEGORIES[5], 1)),
    ],
)
def test_published_counts(n, m, level, count):
    found, _ = leaders(n, m, level)
    assert len(found) == count
    if level == "semigroup":
        assert sum(factorial(n) // automorphisms for _, automorphisms, _ in found) == published.LABELLED[level][n - 1]


@pytest.mark.parametrize(
    ("n", "m", "level", "extras"),
    [(5, 2, "category", "st'"), (4, 1, "monoid", "1'"), (6, 1, "loop", "1'"), (3, 1, "semigroup", "")],
)
def test_pruning_by_a_law_leaves_the_leaders_that_obey_it(n, m, level, extras):
    rng, sizes = random.Random(level), set()
    every, _ = leaders(n, m, level)
    for _ in range(25):
        formula = literal_laws.random_law(rng, extras)
        found, _ = leaders(n, m, level, laws=(read(literal_laws.text(formula)).law,))
        assert found == [leader for leader in every if literal_laws.holds(formula, with_inverses(leader[0]))], formula
        sizes.add(len(found))
    assert len(sizes) > 3


def with_inverses(lines):
    *product, source, target, _ = lines
    return [*product, source, target, next(definitions.inverse_rows(product, source, target))]


@pytest.mark.parametrize(
    ("option", "value"), [("ORDERLY_BUDGET", 1), ("ORDERLY_BUDGET", 100), ("ORDERLY_MOST_ENTRIES", 200)]
)
@pytest.mark.parametrize(
    ("n", "m", "level", "law"), [(5, 1, "monoid", ""), (6, 2, "category", "xyx = xy"), (6, 1, "loop", "")]
)
def test_the_parts_that_a_call_leaves_hold_the_rest_in_order(n, m, level, law, option, value, monkeypatch):
    laws = (read(law).law,) if law else ()
    whole, few_calls = leaders(n, m, level, laws=laws)
    monkeypatch.setattr(options, option, value)
    cut, calls = leaders(n, m, level, laws=laws)
    assert cut == whole
    assert calls > few_calls
