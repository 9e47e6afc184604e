"""Unions and products."""

from itertools import product as tuples

import numpy as np
import pytest
from hypothesis import given, settings

import brandt
from brandt.algebra import build
from brandt.direct.checker import level_of
from brandt.errors import InputError
from brandt.questions.make import make
from brandt.table import Table
from oracles.samples import magmas, table_of


@settings(max_examples=30)
@given(magmas(3), magmas(3))
def test_union_and_product_follow_their_definitions(a, b):
    a, b = table_of(a), table_of(b)
    both, pairs = build.union(a, b), build.product(a, b)
    assert (both.n, pairs.n) == (a.n + b.n, a.n * b.n)
    for x, y, u, v in tuples(a.elements, a.elements, b.elements, b.elements):
        z, w = a.multiply(x, y), b.multiply(u, v)
        assert pairs.multiply(f"({x},{u})", f"({y},{v})") == (z and w and f"({z},{w})")
        assert both.multiply(f"{x}_1", f"{y}_1") == (z and f"{z}_1")
        assert both.multiply(f"{u}_2", f"{v}_2") == (w and f"{w}_2")
        assert both.multiply(f"{x}_1", f"{u}_2") == both.multiply(f"{u}_2", f"{x}_1") is None


def test_names_stay_distinct_and_missing_rows_are_found():
    def z2(*names):
        return Table(names, np.array([[1, 0], [0, 1]]))

    for table in (
        build.product(z2("a", "a,b"), z2("b,c", "c")),
        build.product(z2("(", "(.b"), z2("b.c", "c")),
        build.union(z2("a", "a_1"), z2("a", "a_2")),
    ):
        assert (len(set(table.elements)), table.units[0], level_of(table)) == (4, 0, "groupoid")
        assert table.inverse is not None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (brandt.union, "at least one table"),
        (lambda: brandt.product([[0]], [[0, 1], [1, "?"]]), "table 2: 1·1 = \\?.*`complete`"),
        (lambda: build.product(*[make("Z30")] * 3), "more than 10,000"),
        (lambda: build.pair(-2), "at least 1"),
        (lambda: brandt.isotropy_bundle([[0, None], [1, 1]]), "no units"),
    ],
)
def test_bad_ingredients(call, message):
    with pytest.raises(InputError, match=message):
        call()
