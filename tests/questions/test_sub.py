import re
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings

import brandt
from brandt import InputError, make, sub
from oracles import definitions
from oracles.samples import disguised, magmas, table_of

GROUPOIDS = ["S3", "Q8", "pair(3)", "pair(2) x Z2", "Z2 + pair(2) + Z3", "null(3)", "pair(2) x Z3", "S3 + Z2"]
OTHERS = ["F(2)", "mod(8, x*y)", "zero(pair(2) x Z2)", "mod(7, x-y)", "<[2,3,3], [1,1,3], [2,1,3]>", "mod(6, x)"]


def groupoid_rows(table):
    """The source, target and inverse by the definitions, or None if it is no groupoid."""
    p, every = table.product.tolist(), range(table.n)
    neutral = [e for e in every if p[e][e] == e and all({p[e][x], p[x][e]} <= {x, -1} for x in every)]
    s, t = ([next((e for e in neutral if q[e][x] >= 0), -1) for x in every] for q in (p, table.product.T))
    kept = definitions.axioms_kept(p, s, t) if -1 not in s + t and definitions.structure(p, s, t) else set()
    return (s, t, next(definitions.inverse_rows(p, s, t))) if kept >= set(definitions.AXIOMS) else None


def closed_sets(table):
    """By the definition, the smallest first."""
    product = table.product
    inverse = np.array(rows[2]) if (rows := groupoid_rows(table)) else np.arange(table.n)
    subsets = (list(each) for size in range(1, table.n + 1) for each in combinations(range(table.n), size))
    return [each for each in subsets if {*product[each][:, each].flat, *inverse[each]} <= {-1, *each}]


def is_normal(table, members):
    source, target, inverse = groupoid_rows(table)
    conjugates = {
        table.product[table.product[inverse[g], n], g]
        for n in members
        for g in range(table.n)
        if source[n] == target[n] == source[g]
    }
    return {*source, *conjugates} <= {*members}


def positions(table, names):
    return [table.position(name) for name in names]


def agrees_with_brute_force(table):
    expected = closed_sets(table)
    assert [positions(table, each.elements) for each in sub(table, limit=None)] == expected
    assert sub(table, count=True).count == len(expected)
    for pair in combinations(range(table.n), 2):
        (found,) = sub(table, [table.elements[x] for x in pair])
        assert positions(table, found.elements) == next(each for each in expected if {*pair} <= {*each})
    return expected


@settings(max_examples=60)
@given(magmas())
def test_any_magma(cells):
    agrees_with_brute_force(table_of(cells))


@pytest.mark.parametrize("expression", OTHERS)
def test_monoids_and_others(expression):
    table = disguised(make(expression))
    agrees_with_brute_force(table)
    assert {each.normal for each in sub(table)} == {None}
    with pytest.raises(InputError, match="only a group or a groupoid"):
        sub(table, normal=True)


@pytest.mark.parametrize("expression", GROUPOIDS)
def test_groupoids(expression):
    table = disguised(make(expression))
    subs = agrees_with_brute_force(table)
    normal = [each for each in subs if is_normal(table, each)]
    assert [each.normal for each in sub(table, limit=None)] == [each in normal for each in subs]
    assert [positions(table, each.elements) for each in sub(table, normal=True, limit=None)] == normal
    assert sub(table, normal=True, count=True).count == len(normal)
    for members in subs:
        names = [table.elements[x] for x in members]
        found = sub(table, names, quotient=True)
        for cosets, product in ((found.left_cosets, table.product), (found.right_cosets, table.product.T)):
            expected = {frozenset(row[members].tolist()) - {-1} for row in product} - {frozenset()}
            assert sorted(positions(table, coset) for coset in cosets) == sorted(map(sorted, expected))
        assert bool(found) == (members in normal) == (found.witness is None)
        (least,) = sub(table, names, normal=True)
        assert positions(table, least.elements) == next(each for each in normal if {*members} <= {*each})
        if found:
            quotient = found.quotient
            units = {quotient.elements[unit] for unit in quotient.units}
            assert groupoid_rows(quotient)
            assert brandt.compare(table, quotient, found.projection)
            assert [x for x, image in found.projection.items() if image in units] == names


@pytest.mark.parametrize("expression", ["pair(2) x Z2", "S3 + Z2", "mod(7, x-y)", "F(2)"])
def test_in_small_blocks(expression, monkeypatch):
    monkeypatch.setattr("brandt.arrays._BLOCK", 4)
    agrees_with_brute_force(disguised(make(expression)))


@pytest.mark.parametrize(
    ("expression", "by", "name"),
    [
        ("S4", "(1 2)(3 4), (13)(24)", "S3"),
        ("Z12", "4", "Z4"),
        ("D4", "r^2", "Z2 x Z2"),
        ("pair(2) x S3", "(1,2).e (1,1).(123)", "Z2"),
        ("pair(2) x S3", "(1,1).(123) (2,2).(123)", "pair(2) x Z2"),
    ],
)
def test_known_quotients(expression, by, name):
    assert sub(make(expression), by, quotient=True).quotient.name == name


def test_a_witness_against_normality_can_be_checked():
    table = make("S4")
    found = sub(table, "(1234)", quotient=True)
    n, g = found.witness.elements
    assert n in found.subs[0].elements
    assert brandt.evaluate(table, f"{g}' * {n} * {g}").value in set(table.elements) - set(found.subs[0].elements)
    assert "lacks the unit (2,2)" in str(sub(make("pair(2)"), "(1,1)", quotient=True))


@pytest.mark.parametrize(("expression", "count"), [("S5", 156), ("Z2^5", 374), ("null(70)", 2**70 - 1)])
def test_published_counts(expression, count):
    assert sub(make(expression), count=True).count == count


def test_a_long_list_is_cut_short_and_says_so():
    found = sub(make("mod(40, x)"))
    assert (found.count, found.exhaustive, found.summary) == (20, False, "more than 20 subsemigroups")
    stopped = sub(make("mod(40, x)"), count=True, timeout=0.1)
    assert (stopped.exhaustive, stopped.stopped) == (False, "timeout")


def test_the_lattice_has_an_edge_for_each_cover():
    drawing = sub(make("Z12")).dot()
    assert len(re.findall(r"s\d+ -> s\d+", drawing)) == 7
    assert drawing.count("shape=box") == 6


@pytest.mark.parametrize("expression", ["pair(3)", "pair(2) x Z2 + Z3", "S3", "F(2)", "mod(6, x*y)"])
def test_wide_subsets_are_those_that_hold_every_unit(expression):
    table = brandt.make(expression)
    units = set(brandt.describe(table).units)
    expected = [each for each in brandt.sub(table, limit=None) if units <= set(each.elements)]
    assert set(brandt.sub(table, wide=True, limit=None)) == set(expected)
    assert brandt.sub(table, wide=True, count=True).count == len(expected)
    (generated,) = brandt.sub(table, [table.elements[-1]], wide=True)
    assert generated == next(each for each in expected if table.elements[-1] in each.elements)


def test_a_table_without_identities_has_no_wide_subsets():
    with pytest.raises(brandt.InputError, match="has none"):
        brandt.sub(brandt.make("mod(2, x)"), wide=True)


def test_an_answer_is_a_sequence():
    loop = brandt.make("mod(3, x-y)")
    for answer in (brandt.sub(loop), brandt.witnesses(loop), brandt.classify(4), brandt.complete([["?"] * 2] * 2)):
        every = [*answer]
        assert (len(answer), answer[0], answer[-1], answer[1:]) == (answer.count, every[0], every[-1], (*every[1:],))
    assert len(brandt.classify(3, level="group", laws="not abelian")) == 0
    with pytest.raises(TypeError, match="`count`, which is 2"):
        len(brandt.classify(4, level="group", count=True))
