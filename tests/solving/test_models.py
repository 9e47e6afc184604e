"""The first models of some laws: each engine against brute force, and one question put in three ways."""

import itertools
import random

import numpy as np
import pytest

import brandt
from brandt.algebra.isomorphism import Distinct, automorphism_count
from brandt.laws.witnesses import existential
from brandt.questions.complete import posed
from brandt.solving.engines import models
from brandt.solving.engines.models import FirstClass, Relabelled, Witnesses, has_witnesses
from brandt.solving.portfolio import Portfolio
from brandt.tasks.budget import spent
from conftest import blank
from oracles import literal_laws, reference
from oracles.isomorphism import frozen

ONE_AXIOM = "((y(zx))y)(x(zy)) = x"
QG5 = ["((yx)y)y = x", "idempotent"]


def drawn(level, n, rng, extras, is_wanted=bool):
    """Without end: a problem with at most one entry and a random law, and its completions."""
    every = reference.universe(n, level).tolist()
    while True:
        law, product = literal_laws.random_law(rng, extras), blank(n).product.copy()
        product[0, rng.randrange(n)] = rng.choice([brandt.UNKNOWN, brandt.UNKNOWN, 0, 1])
        table = brandt.Table(reference.names(n), product)
        if not is_wanted(problem := posed(table, level, literal_laws.text(law, table.elements))):
            continue
        obeying = np.array([lines for lines in every if literal_laws.holds(law, lines)]).reshape(-1, n + 3, n)
        expected = {frozen(lines[:n]) for lines in reference.fitting(obeying, reference.lines_of(table, level))}
        yield problem, expected


@pytest.mark.parametrize(("level", "n", "extras"), [("magma", 2, '"'), ("semigroup", 3, '"'), ("monoid", 3, "1")])
def test_witnesses_against_brute_force(level, n, extras):
    problems = drawn(level, n, random.Random(level), extras, has_witnesses)
    outcomes = set()
    for problem, expected in itertools.islice(problems, 30):
        result = Witnesses(problem, Portfolio).solve()
        assert frozen(result.products[0]) in expected if expected else result.is_refuted, problem.laws
        outcomes.add(result.is_found)
    assert outcomes == {False, True}


@pytest.mark.parametrize(("level", "extras"), [("semigroup", ""), ("loop", "1'"), ("category", "st'")])
def test_the_first_class_against_brute_force(monkeypatch, level, extras):
    monkeypatch.setattr(models, "_FIRST_TRY", 10_000)
    outcomes = set()
    for problem, expected in itertools.islice(drawn(level, 3, random.Random(level), extras), 15):
        result = FirstClass(problem).solve()
        assert frozen(result.products[0]) in expected if expected else result.is_refuted, problem.laws
        outcomes.add(result.is_found)
    assert outcomes == {False, True}


@pytest.mark.parametrize(
    ("law", "variables", "others"),
    [
        ("not commutative", [2], 0),
        ("idempotent & not band", [3, 1], 1),
        ("has-zero", [1], 0),
        ("commutative | idempotent", [0, 0], 0),
        ("regular", None, None),
        ("exists x x' != x", None, None),
    ],
)
def test_what_has_witnesses(law, variables, others):
    split = existential(posed(blank(3), "monoid", law).laws)
    shape = ([len(clause.variables) for clause in split[0]], len(split[1])) if split else (None, None)
    assert shape == (variables, others)


def test_relabelling_keeps_what_is_named():
    problem = posed(brandt.Table(tuple("abcde"), blank(5).product), "loop", '"a"*"a" = "b"')
    engine = Relabelled(problem, lambda: Portfolio(problem).solve().products[0])
    assert 1 < engine.solve().checked(problem).count <= 6


def work_of(question):
    before = spent()
    answer = question()
    return answer, spent() - before


@pytest.mark.parametrize(
    ("n", "level", "laws"), [(8, "magma", [ONE_AXIOM, "not commutative"]), (11, "quasigroup", QG5)]
)
def test_complete_and_classify_soon_have_a_first_model(n, level, laws):
    for question in (
        lambda: brandt.complete(blank(n), level, laws=laws, limit=1, engine="kernel"),
        lambda: brandt.classify(n, level=level, laws=laws, limit=1),
    ):
        (table,), work = work_of(question)
        assert brandt.check(table, level, laws=laws, engine="numpy")
        assert work < 100_000_000


def test_a_page_of_models_follows_the_first():
    found, work = work_of(lambda: brandt.complete(blank(11), "quasigroup", laws=QG5, engine="kernel"))
    assert (len({frozen(table.product) for table in found}), found.more) == (20, True)
    assert work < 20_000_000


def test_a_counterexample_with_inverses_is_not_left_to_z3():
    found = brandt.counterexample("monoid", law="exists p, q: (p'(xy))q' = (z'x)y", max_size=5, engine="kernel")
    assert (found.count, found.none_up_to, found.proved_by) == (0, 5, ("kernel",))


@pytest.mark.parametrize("or_opposite", [False, True])
@pytest.mark.parametrize(
    ("n", "level", "law"),
    [(4, "monoid", "not commutative"), (3, "semigroup", "xyx = xy"), (5, "loop", "xx = 1"), (3, "loop", "xx = 1")],
)
def test_classes_that_another_engine_began_are_each_listed_once(monkeypatch, n, level, law, or_opposite):
    whole = brandt.classify(n, level=level, laws=law, or_opposite=or_opposite)
    monkeypatch.setattr(models, "_FIRST_TRY", 1)
    found = brandt.classify(n, level=level, laws=law, or_opposite=or_opposite, limit=100)
    assert (found.count, found.exhaustive, found.labelled) == (whole.count, True, whole.labelled)
    distinct = Distinct()
    for table in found:
        assert distinct.add(table.product)
        assert table.automorphisms == automorphism_count(table.product)
        assert table.units.tolist() == [0]
        assert brandt.check(table, level, laws=law, engine="numpy")
    assert sorted(found.automorphisms) == sorted(whole.automorphisms)


@pytest.mark.parametrize(
    ("n", "level", "laws"),
    [
        (12, "magma", ["exists x xx = x", "not idempotent", "not commutative", "not associative", "not medial"]),
        (14, "semigroup", ["regular", "not orthodox"]),
        (64, "groupoid", ["not commutative"]),
    ],
)
def test_no_case_and_no_streamliner_holds_the_others_up(n, level, laws):
    found, work = work_of(lambda: next(brandt.completions(blank(n), level, laws=laws, engine="kernel")))
    assert brandt.check(found, level, laws=laws, engine="numpy")
    assert work < 30_000_000
