"""z3's proofs that there is no other completion: never a wrong one, and the ones that the manual promises."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import brandt
from brandt.problem import Advice
from brandt.questions.complete import posed
from brandt.smt import lazy, refuting
from brandt.smt.solver import Sat
from brandt.solving import second_opinion
from conftest import blank, puzzle
from oracles import reference

EFFORT = second_opinion.FOR_NONE.z3


@pytest.mark.parametrize("small", [12, 0], ids=["whole cells", "single values"])
@settings(max_examples=60)
@given(reference.problems(), st.integers(0, 2**32), st.sampled_from([0.5, 0.9, 1]))
def test_no_advice_makes_z3_overlook_a_completion(small, problem, seed, share):
    table, level, laws = problem
    rng, n = np.random.default_rng(seed), table.n
    every = [np.array(product) for product in sorted(reference.completions(table, level, laws))]
    assume(0 < len(every) < 50)
    del every[rng.integers(len(every))]
    advice = Advice(rng.random((n + 3, n, n + 1)) < share**4, rng.integers(n, size=(int(300 * share**4), 6)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(refuting, "_SMALL", small)
        assert not refuting.by_advice(posed(table, level, laws), every, advice, EFFORT)


@pytest.mark.parametrize("small", [12, 0], ids=["least relabelling", "least numbers"])
@settings(max_examples=100)
@given(reference.problems())
def test_breaking_symmetry_keeps_a_completion(small, problem):
    table, level, laws = problem
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(refuting, "_SMALL", small)
        patch.setattr(lazy, "_EAGER_CLAUSES", 0)
        is_none = refuting.by_search(posed(table, level, laws), [], EFFORT)
    assert is_none == (not reference.completions(table, level, laws))


def with_element_of_order(order, n, identity_row=False):
    product = blank(n).product.copy()
    product[0, 0] = 0
    product[1, 1:order] = [*range(2, order), 0]
    if identity_row:
        product[0] = product[:, 0] = range(n)
    return brandt.Table(reference.names(n), product)


@pytest.mark.parametrize(("order", "n"), [(2, 6), (2, 7), (3, 6), (3, 7), (3, 8), (3, 9), (5, 10), (3, 14)])
@pytest.mark.parametrize("identity_row", [False, True])
def test_least_numbers_find_lagranges_theorem_and_no_more(monkeypatch, order, n, identity_row):
    monkeypatch.setattr(refuting, "_SMALL", 0)
    problem = posed(with_element_of_order(order, n, identity_row), "group")
    assert problem.interchangeable.sum() == n - order
    assert refuting.by_search(problem, [], EFFORT) == bool(n % order)


def test_z3_proves_that_a_group_of_order_31_has_no_involution():
    found = brandt.complete(with_element_of_order(2, 31), "group", explain=False)
    assert (found.count, found.exhaustive, found.proved_by[0]) == (0, True, "z3")


@pytest.mark.parametrize(
    ("expression", "level", "clues"),
    [
        ("D4 x Z2", "group", 22),
        ("D8 x Z4", "group", 150),
        ("pair(2) x Z3 + S3", "groupoid", 110),
        ("F(2) x Z2", "category", 110),
        ("zero(pair(3))", "semigroup", 45),
        ("Z7", "loop", 22),
    ],
)
def test_the_kernels_advice_is_enough_for_a_list(expression, level, clues):
    problem = posed(puzzle(expression, clues, 3), level)
    found = brandt.complete(problem.table, level, engine="kernel")
    every = [table.product for table in found]
    advice = second_opinion.advice_for(problem, len(every), 10**8)
    assert found.exhaustive
    assert refuting.by_advice(problem, every, advice, EFFORT)
    assert not refuting.by_advice(problem, every[1:], advice, EFFORT)


def test_z3_comes_to_search_a_formula_that_takes_longer_to_read_than_a_slice():
    sat, variables = Sat(), np.arange(2, 20_002)
    sat.load(np.column_stack([-variables, variables + 1, variables + 2]))
    sat.load(np.array([[2], [-3], [-4]]))
    assert sat.attempt(work=1000) is False
