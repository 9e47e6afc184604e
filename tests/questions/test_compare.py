import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from brandt.errors import BrandtError, InputError
from brandt.questions.compare import compare
from brandt.questions.make import make
from brandt.table import Table
from brandt.table.codes import STRAY
from oracles.isomorphism import isomorphisms, moved
from oracles.samples import disguised, magmas, table_of, twisted

Z2, Z4 = make("Z2"), make("Z4")


def named(*names):
    return replace(make(f"null({len(names)})"), elements=names)


def test_an_isomorphism_is_given_and_can_be_read_back():
    a = make("pair(2) x S3 + Z5")
    b = disguised(a)
    found = compare(a, b)
    assert found and found.isomorphism
    assert np.array_equal(moved(a.product, [b.elements.index(found.map[x]) for x in a.elements]), b.product)
    assert json.loads(json.dumps(found.to_json()))["map"] == found.map
    assert compare(a, b, str(found).partition("\n")[2]).map == found.map


def test_only_the_product_counts():
    assert compare(Z4, replace(Z4, inverse=np.arange(4)))


def test_a_wrong_isomorphism_is_never_returned(monkeypatch):
    monkeypatch.setattr("brandt.questions.compare.isomorphism", lambda a, b: np.array([1, 0]))
    with pytest.raises(BrandtError, match="bug"):
        compare(Z2, Z2)


@pytest.mark.parametrize(
    ("a", "b", "reason"),
    [
        (Z2, Z4, "the first has 2 elements and the second has 4"),
        (make("1 + Z3"), make("Z2 + Z2"), "the first has 10 defined products and the second has 8"),
        (make("S3"), make("Z6"), "only the second is commutative"),
        (Z4, make("K4"), "the first has 2 elements of order 4 (1 and 3), and the second has none"),
        (make("D4"), make("Q8"), "the first is D4 and the second is Q8"),
        (table_of(twisted(4, 4, 3)), make("Z2 x Q8"), "the second has 1 element x with y·y = x for exactly 12 y"),
        ([[0, 0], [1, 1]], [[0, 1], [0, 1]], "x·y = y for exactly 2 y (0 and 1), and the first has none"),
    ],
)
def test_what_differs(a, b, reason):
    found = compare(a, b)
    assert (bool(found), found.to_json()["map"]) == (False, None)
    assert reason in str(found)


def test_when_no_count_differs_the_search_is_cited():
    x, y = np.indices((7, 7))
    steps = [np.where(np.isin((y - x) % 7, jumps), x, -1) for jumps in ([1, 2], [1, 3])]
    assert "exhaustive search" in compare(*map(table_of, steps)).reason


@example(np.array([[0, 0], [1, 1]]), 0)
@given(magmas(4), st.integers(0, 9))
def test_the_opposite_is_isomorphic_or_said_to_be_anti_isomorphic(a, seed):
    other = disguised(table_of(a.T), seed)
    found = compare(table_of(a), other)
    assert found.anti_isomorphic is (None if isomorphisms(a, other.product) else True)
    if found.anti_map:
        assert np.array_equal(moved(a, [int(y) - 1 for y in found.anti_map.values()]).T, other.product)
        assert "not isomorphic, but anti-isomorphic" in str(found)


def test_in_a_notebook():
    found = compare(named("<b>", "$"), named("x", "y"))
    assert repr(found) == "<Comparison: isomorphic>"
    assert "&lt;b&gt;" in found._repr_html_()
    assert "<b>" not in found._repr_html_()


@given(magmas(3), magmas(3))
def test_agrees_with_brute_force(a, b):
    found = compare(table_of(a), table_of(b))
    assert found.holds == bool(isomorphisms(a, b)) == (found.reason is None)
    assert found or found.anti_isomorphic == bool(isomorphisms(a, b.T))


@given(magmas(3), magmas(3), st.data())
def test_morphisms_follow_the_definition(a, b, data):
    f = data.draw(st.lists(st.integers(0, len(b) - 1), min_size=len(a), max_size=len(a)))
    broken = [(x, y) for x, y in np.argwhere(a >= 0) if b[f[x], f[y]] != f[a[x, y]]]
    found = compare(table_of(a), table_of(b), [y + 1 for y in f])
    assert found.holds == (not broken)
    assert found.witness == (tuple(str(x + 1) for x in broken[0]) if broken else None)
    assert found.isomorphism == (tuple(f) in isomorphisms(a, b))


@pytest.mark.parametrize(
    ("a", "b", "mapping", "text"),
    [
        (Z4, Z2, "0 1 1 0", "not a morphism\nf(1·1) = f(2) = 1, but f(1)·f(1) = 1·1 = 0"),
        (Z2, named("a", "b"), "a b", "f(0·1) = f(1) = b, but f(0)·f(1) = a·b is undefined"),
        (Z4, Z2, "0 1 0 1", "not one-to-one: f(0) = f(2) = 0"),
        (Z2, Z4, "0 2", "not onto: nothing is mapped to 1"),
        (named("a", "b"), [[0, 0], [0, 1]], "0 1", "a·b is undefined, but f(a)·f(b) = 0·1 = 0"),
        (Z4, Z4, "0 3 2 1", "a morphism, and an isomorphism"),
    ],
)
def test_worked_answers(a, b, mapping, text):
    assert text in str(compare(a, b, mapping))


def test_tables_that_cannot_be_compared():
    with pytest.raises(InputError, match=r"the second table: 1·1 = \?.*`complete`"):
        compare(Z2, [[0, 1], [1, "?"]])
    with pytest.raises(InputError, match="the first table: not closed: a·a = z"):
        compare(Table(("a",), np.array([[STRAY]]), strays=("z",)), Z2)
