"""numpy's verdicts, on one table and on a stack, held against the definitions read literally."""

import itertools

import numpy as np
import pytest

import brandt
from brandt import UNDEFINED, UNKNOWN, Table
from brandt.direct import axioms
from brandt.direct.batch import keeping, lines_with_rows
from brandt.direct.checker import Checker
from brandt.direct.generators import generators
from brandt.direct.rows import find_rows, inverses
from brandt.levels import ALL_AXIOMS, GOALS
from brandt.problem import blank_table
from brandt.tasks.clock import running
from oracles import definitions, reference
from oracles.samples import shuffled


@pytest.fixture(params=[1 << 18, 20], ids=["whole", "in blocks"])
def any_block(request, monkeypatch):
    monkeypatch.setattr("brandt.arrays._BLOCK", request.param)


def kept(lines):
    """The axioms that a table keeps with just these rows."""
    *p, s, t, inverse = lines
    if min(*s, *t) < 0 or not definitions.structure(p, s, t):
        return set()
    inverts = all(y in ys for y, ys in zip(inverse, definitions.inverses(p, s, t), strict=True))
    return definitions.axioms_kept(p, s, t) - (set() if inverts else {"inverse"})


def reaches(lines, goal):
    return kept(lines) >= set(goal.axioms) and (not goal.one_unit or len(set(lines[-3])) == 1)


def every_table_of_two():
    lines = itertools.product(*[[UNDEFINED, 0, 1]] * 4, *[[0, 1]] * 4, *[[UNDEFINED, 0, 1]] * 2)
    return np.array([*lines], np.int16).reshape(-1, 5, 2)


def damaged_tables_of_three():
    """Tables of each level, half of them with an entry changed."""
    rng, found = np.random.default_rng(3), []
    for level, own in definitions.AXIOMS_OF.items():
        models = reference.models(3, own, level not in definitions.MANY_UNITS)
        for k in rng.integers(len(models), size=200):
            p, s, t = models[k]
            found.append(lines := np.array([*p, s, t, next(definitions.inverse_rows(p, s, t))], np.int16))
            if rng.random() < 0.5:
                lines[rng.integers(6), rng.integers(3)] = rng.integers(UNKNOWN, 3)
    return np.array(found)


@pytest.mark.parametrize("tables", [every_table_of_two, damaged_tables_of_three])
def test_a_stack_is_sifted_as_the_definitions_say(tables, any_block):
    stack = tables()
    for goal in GOALS.values():
        expected = [reaches(lines, goal) for lines in stack.tolist()]
        assert set(expected) == {True, False}
        assert keeping(stack, goal).tolist() == expected, goal.noun
        assert keeping(stack[:0], goal).tolist() == []


@pytest.mark.parametrize("tables", [every_table_of_two, damaged_tables_of_three])
def test_one_table_has_a_witness_just_where_the_definitions_fail(tables, any_block):
    stack, seen = tables(), set()
    for lines in stack[(stack != UNKNOWN).all(axis=(1, 2))]:
        n, expected = len(lines[0]), kept(lines.tolist())
        checker = Checker(Table(reference.names(n), lines[:n], None, *lines[n:]))
        for axiom in filter(checker.can_judge, ALL_AXIOMS):
            assert (checker.witness(axiom) is None) == (axiom in expected), (axiom, lines)
            seen.add((axiom, axiom in expected))
    assert len(seen) == 2 * len(ALL_AXIOMS)


@pytest.mark.parametrize("level", definitions.AXIOMS_OF)
def test_rows_are_found_for_just_the_products_that_have_some(level, any_block):
    products = np.unique(damaged_tables_of_three()[:, :3], axis=0)
    models = reference.models(3, definitions.AXIOMS_OF[level], level not in definitions.MANY_UNITS)
    wanted = {model.product for model in models}
    expected = [tuple(map(tuple, product)) in wanted for product in products.tolist()]
    assert set(expected) == {True, False}
    assert keeping(lines_with_rows(products, blank_table(3), GOALS[level]), GOALS[level]).tolist() == expected


def test_inverses_are_found_where_there_are_none_one_or_several(any_block):
    models = reference.models(3, ("identity",))
    stack, every = [*map(np.array, zip(*models, strict=True))], [definitions.inverses(*model) for model in models]
    assert {len(ys) for each in every for ys in each} == {0, 1, 2}
    least = [[min(ys, default=UNDEFINED) for ys in each] for each in every]
    only = [[UNKNOWN if len(ys) > 1 else min(ys, default=UNDEFINED) for ys in each] for each in every]
    assert inverses(*stack, choose=True).tolist() == least
    assert inverses(*stack).tolist() == only
    assert [inverses(*one).tolist() for one in zip(*stack, strict=True)] == only


@pytest.mark.parametrize("expression", ["S4", "pair(3) x Z2 + Z5", "F(2) x Z2", "D20", "pair(4) x Z3"])
def test_each_way_through_the_triples_finds_the_same(expression, any_block):
    rng = np.random.default_rng(1)
    stack = np.array([shuffled(brandt.make(expression).product, rng) for _ in range(4)])
    for product in stack[1:]:
        x, y = rng.choice(np.argwhere(product >= 0))
        product[x, y] = (product[x, y] + 1) % len(product)
    for product in stack:
        expected = [*map(list, definitions.bad_triples(product.tolist()))]
        for middles in (None, range(len(product))):
            found = [triple for some in axioms.failing_triples(product, middles) for triple in some.tolist()]
            assert sorted(found) == expected
        assert bool([*axioms.light_test(product)]) == bool(expected)
    assert axioms.are_associative(stack).tolist() == [True, False, False, False]


def test_a_source_that_is_no_element_breaks_structure_though_the_cells_fit_it():
    stack = np.array([[[0, UNDEFINED], [UNDEFINED, 1], [0, end], [0, end], [0, 1]] for end in (1, UNDEFINED)])
    assert keeping(stack, GOALS["semigroupoid"]).tolist() == [True, False]


def test_an_identity_on_one_side_does_not_settle_the_units():
    for product, settled in (([[0, 1], [0, 1]], False), ([[0, 0], [1, 1]], False), ([[0, 1], [1, 1]], True)):
        assert find_rows(Table("ab", product)).settled == settled


def test_each_repeat_in_a_line_is_a_witness(any_block):
    product = brandt.make("Z7").product.copy()
    product[5, 6] = product[5, 3]
    found = Checker(Table(reference.names(7), product)).witnesses("division")
    assert [witness.elements for witness in found] == [("f", "d", "g"), ("g", "c", "f")]


def test_a_group_needs_few_generators():
    assert len(generators(shuffled(brandt.make("Z2^8").product, 1))) == 8


def test_a_table_that_a_search_has_found_gets_its_rows_however_late_it_is():
    table = brandt.make("D64")
    with running(timeout=0):
        assert Checker(Table(table.elements, table.product)).inverse.tolist() == table.inverse.tolist()
