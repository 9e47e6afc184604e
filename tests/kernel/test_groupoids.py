"""The streamliner for groupoids gives only completions, and soon gives one if there is any."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings

import brandt
from brandt import UNKNOWN
from brandt.classes.catalogue import Catalogue
from brandt.levels import GOALS
from brandt.questions.complete import posed
from brandt.solving.engines.groupoids import KnownGroupoid
from brandt.tasks.clock import running
from brandt.tasks.runner import Runner
from conftest import blank, puzzle
from oracles import reference
from oracles.isomorphism import frozen

GROUPS = Catalogue(GOALS["group"], (), Runner())


def first(table, level="groupoid", work=30_000_000):
    problem = posed(table, level)
    result = KnownGroupoid(problem, GROUPS).solve(work)
    assert not result.is_refuted
    return result.checked(problem)


@settings(max_examples=80)
@given(reference.tables("groupoid"))
def test_against_brute_force(table):
    expected = reference.completions(table, "groupoid")
    if expected:
        assert frozen(first(table).products[0]) in expected


@pytest.mark.parametrize(
    ("expression", "clues"),
    [
        ("pair(10)", 200),
        ("pair(4) x Z9", 144),
        ("pair(3) x Q8", 144),
        ("pair(6) x S3", 864),
        ("pair(16)", 2048),
        ("pair(4) x K4 + pair(5)", 89),
        ("pair(5) x Z3 + pair(8) + pair(2) x A4", 748),
        ("pair(2) x Q8 + pair(3) x S3 + Z7 + Z1", 1500),
        ("S4 x Z3", 40),
    ],
)
def test_a_large_sparse_groupoid(expression, clues):
    assert first(puzzle(expression, clues, 1)).is_found


@pytest.mark.parametrize("rows", [("units",), ("inverse",), ("source",), ("units", "source", "target", "inverse")])
def test_given_rows_are_kept(rows):
    whole = brandt.make("pair(3) x Z2 + pair(2) x Z3")
    product = np.where(np.random.default_rng(1).random((whole.n, whole.n)) < 0.04, whole.product, UNKNOWN)
    assert first(brandt.Table(whole.elements, product, **{row: getattr(whole, row) for row in rows})).is_found


@pytest.mark.parametrize("units", [1, 7, 40, 60])
def test_a_given_number_of_units_is_kept(units):
    table = brandt.Table(reference.names(60), blank(60).product, np.full(units, UNKNOWN))
    (found,) = first(table).tables
    assert len(found.units) == units


def test_it_gives_up_if_a_product_is_undefined_whose_factors_meet():
    product = blank(3).product.copy()
    product[0, 1], product[1, 0], product[2, 0] = 2, 0, brandt.UNDEFINED
    engine = KnownGroupoid(posed(brandt.Table(reference.names(3), product), "groupoid"), GROUPS)
    assert not engine.solve(0).is_decided
    assert engine.has_given_up


def test_a_first_page_needs_no_other_engine():
    problem = posed(puzzle("pair(6) x Z2", 144, 3), "groupoid")
    found = (result.checked(problem) for result in KnownGroupoid(problem, GROUPS) if result.is_found)
    assert len({frozen(result.products[0]) for result in itertools.islice(found, 21)}) == 21


def test_none_is_still_proved():
    """No groupoid has a·b = c and a·d = c."""
    product = puzzle("pair(4) x Z3", 48, 1).product.copy()
    product[0, 1] = product[0, 3] = 2
    found = brandt.complete(brandt.Table(reference.names(48), product), explain=False, engine="kernel")
    assert (found.count, found.exhaustive) == (0, True)


def test_the_clock_is_heard_where_no_piece_can_be_drawn():
    product = blank(6).product.copy()
    product[0, 1] = 2
    table = brandt.Table(reference.names(6), product, np.full(6, UNKNOWN))
    with pytest.raises(brandt.Stopped), running(timeout=0):
        first(table)
