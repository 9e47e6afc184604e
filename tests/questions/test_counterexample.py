"""The smallest counterexample, against brute force over every table and every choice of its rows."""

import itertools
import os
import random
from functools import cache

import pytest

import brandt
from brandt.levels import GOALS
from brandt.smt.cnf import refuse_past
from conftest import MODELS
from oracles import definitions, literal_laws, reference

ROUNDS = int(os.environ.get("BRANDT_ROUNDS", "1"))
EQUATIONAL = MODELS.parents[1] / "shared" / "equational"


@pytest.mark.parametrize(
    ("level", "axiom", "assumed", "size"),
    [
        ("group", "identity", "x' = x", 2),
        ("group", "identity", "y' = y -> y*y*s(x) = y", 2),
        ("group", "associativity", "y != y' -> x != s(y*x)", 3),
        ("category", "identity", "s(x*x) = z*x*x'", 2),
    ],
)
def test_rows_that_the_product_does_not_settle(level, axiom, assumed, size):
    (table,) = brandt.counterexample(level, axiom=axiom, assume=assumed)
    verdict = brandt.check(table, level, laws=assumed)
    assert table.n == size
    assert verdict.laws[assumed].holds
    assert [name for name in GOALS[level].axioms if not verdict.axioms[name].holds] == [axiom]


@cache
def candidates(n, kept, one_unit, axiom):
    """(product, source, target) of the tables that keep those axioms and break this one."""
    fitting = reference.models(n, tuple(name for name in kept if name != "structure"), one_unit)
    if axiom == "identity":
        with_identities = {model.product for model in reference.models(n, ("identity",))}
        return [model for model in fitting if model.product not in with_identities]
    return [model for model in fitting if axiom is None or not definitions.keeps(axiom, *model)]


def smallest(level, axiom, law, assumed, largest):
    goal = GOALS[level]
    for n in range(1, largest + 1):
        for p, s, t in candidates(n, tuple(a for a in goal.axioms if a != axiom), goal.one_unit, axiom):
            choices = [ys or [-1] for ys in definitions.inverses(p, s, t)] if "'" in str((law, assumed)) else [[-1]] * n
            for inverse in itertools.product(*choices):
                lines = [*p, s, t, inverse]
                if literal_laws.holds(assumed, lines) and not (law and literal_laws.holds(law, lines)):
                    return n
    return None


@pytest.mark.parametrize("level", [level for level in GOALS if level != "monoidoid"])
def test_against_brute_force(level):
    goal, rng = GOALS[level], random.Random(level)
    axioms = ["associativity", "identity"] + ["inverse"] * goal.has_identities + ["division"] * goal.one_unit
    outcomes = set()
    for _ in range(8 * ROUNDS):
        axiom = rng.choice([None, None, *axioms])
        extras = rng.choice(["", "st'", "1" if goal.one_unit and axiom != "identity" else "s"]) * goal.has_identities
        assumed, law = literal_laws.random_law(rng, extras), None if axiom else literal_laws.random_law(rng, extras)
        largest = 3 if (goal.is_associative and axiom != "associativity") or goal.has_division else 2
        expected = smallest(level, axiom, law, assumed, largest)
        asked = {
            "axiom": axiom,
            "law": law and literal_laws.text(law),
            "assume": literal_laws.text(assumed),
            "max_size": largest,
        }
        found = brandt.counterexample(level, **asked, engine=rng.choice([None, None, "z3"]))
        assert (found.tables[0].n if found else None) == expected, asked
        assert found.none_up_to == (expected - 1 if expected else largest)
        outcomes.add(expected is None)
    assert outcomes == {False, True}


@pytest.mark.parametrize(
    ("level", "asked", "size"),
    [
        ("loop", {"axiom": "associativity"}, 5),
        ("loop", {"axiom": "inverse"}, 5),
        ("loop", {"axiom": "associativity", "assume": "commutative"}, 6),
        ("loop", {"law": "moufang", "assume": "left-bol", "max_size": 8}, 8),
        ("loop", {"axiom": "associativity", "assume": "moufang", "max_size": 12}, 12),
        ("quasigroup", {"axiom": "identity"}, 3),
        ("semigroup", {"law": "clifford", "assume": "inverse"}, 5),
        ("group", {"law": "x^2 = 1", "assume": "not abelian"}, 6),
        ("magma", {"law": "x = y", "assume": "x = (y ◇ x) ◇ (x ◇ z)"}, 4),
    ],
)
def test_known_smallest_examples(level, asked, size):
    assert brandt.counterexample(level, **asked).tables[0].n == size


def test_engines_are_those_that_proved_it():
    asked = {"law": "commutative", "assume": "xx = 1"}
    assert brandt.counterexample("monoid", **asked, max_size=4).engines == ("z3", "kernel")
    assert brandt.counterexample("monoid", **asked, max_size=8).engines == ("kernel",)
    assert brandt.counterexample("monoid", **asked, max_size=4, engine="z3").engines == ("z3",)
    assert brandt.counterexample("category", law="commutative").engines == ("z3", "numpy")
    assert brandt.counterexample("group", law="x != x").engines == ("kernel", "numpy")


def test_z3_catches_a_kernel_that_misses_a_table(monkeypatch):
    monkeypatch.setattr("brandt.solving.engines.models.failures", lambda *_, **__: ())
    with pytest.raises(brandt.DisagreementError):
        brandt.counterexample("monoid", law="commutative", max_size=3)


def test_a_stop_says_how_far_it_got():
    found = brandt.counterexample("magma", law="x = y", timeout=0)
    assert (found.count, found.exhaustive, found.stopped) == (0, False, "timeout")


@pytest.mark.skipif(not EQUATIONAL.exists(), reason="the Equational Theories Project's lists are not at hand")
def test_the_equational_theories_that_need_more_than_two_elements():
    laws = (EQUATIONAL / "equations.txt").read_text(encoding="utf-8").splitlines()
    sizes = dict(map(int, line.split()) for line in (EQUATIONAL / "smallest_magma.txt").read_text().splitlines())
    for k in [k for k, size in sizes.items() if size > 2][1::6] + list(range(1, len(laws), 100)):
        found = brandt.counterexample("magma", assume=laws[k - 1], law="x = y", max_size=7)
        assert (found.tables[0].n if found else None) == sizes.get(k), laws[k - 1]


@pytest.mark.parametrize("level", ["magma", "quasigroup", "loop", "semigroup", "monoid"])
def test_the_kernel_and_z3_agree_where_elements_are_alike(level):
    """A lower bound on the size leaves the kernel elements that no choice has touched."""
    rng, outcomes = random.Random(level), []
    while len(outcomes) < 3 * ROUNDS or len(set(outcomes)) < 2:
        extras = "1" if GOALS[level].has_identities else ""
        law, assumed = (
            literal_laws.text(literal_laws.random_law(rng, extras, size)) for size in (None, rng.choice([0, 0, 1]))
        )
        four = "all a, b, c exists d (d != a & d != b & d != c)"
        asked = {"law": law, "assume": [assumed, four], "max_size": 4}
        outcomes.append(bool(brandt.counterexample(level, **asked, engine="z3")))
        assert bool(brandt.counterexample(level, **asked)) == outcomes[-1], asked
        assert len(outcomes) < 30 * ROUNDS


@pytest.mark.parametrize(("axiom", "size"), [("associativity", 3), ("identity", 2), ("inverse", 2)])
def test_the_axioms_are_independent(axiom, size):
    found = brandt.counterexample(axiom=axiom)
    (table,) = found
    assert (table.n, found.none_up_to, found.witness.axiom) == (size, size - 1, axiom)
    assert [name for name, holds in definitions.judged(table)[0].items() if not holds] == [axiom]
    assert not brandt.check(brandt.Table(table.elements, table.product))


@pytest.mark.parametrize(("level", "size"), [("groupoid", 4), ("group", 6)])
def test_the_smallest_that_is_not_commutative(level, size):
    assert brandt.counterexample(level, law="x*y = y*x").tables[0].n == size


def test_none_up_to_the_size_is_said_exactly():
    found = brandt.counterexample("group", law="commutative", assume="x' = x", max_size=8)
    assert (found.count, found.exhaustive) == (0, True)
    assert str(found).startswith("up to 8 elements, there is no")


def test_past_the_limit_on_clauses_it_says_how_far_it_got(monkeypatch):
    monkeypatch.setattr("brandt.smt.cnf.refuse_past", lambda most, clauses: refuse_past(2000, clauses))
    with pytest.raises(brandt.InputError, match="there is none up to 2 elements, and 3 take z3"):
        brandt.counterexample("category", law="associative", engine="z3")


def test_of_several_inverses_the_row_gives_one():
    (table,) = brandt.counterexample("group", axiom="associativity")
    assert (table.inverse >= 0).all()
    assert brandt.check(table).axioms["inverse"].holds


def test_a_witness_says_whether_inverse_is_the_axiom_or_the_law():
    found = brandt.witnesses([[0, 1, 2], [1, 2, 2], [2, 2, 2]], "group", axiom="inverse", laws="inverse")
    assert [(each["axiom"], each["is_law"]) for each in found.to_json()["witnesses"]] == [
        ("inverse", False),
        ("inverse", False),
        ("inverse", True),
    ]
    assert [line.partition(":")[0] for line in str(found).splitlines()[1:]] == ["inverses fail"] * 2 + ["`inverse`"]


def test_wrong_arguments_are_named():
    with pytest.raises(brandt.InputError, match="call `witnesses`"):
        brandt.counterexample(brandt.make("S3"), law="abelian")
    with pytest.raises(brandt.InputError, match="max_size is from 1"):
        brandt.counterexample("group", law="abelian", max_size=2.5)
    with pytest.raises(brandt.InputError, match="is no engine"):
        brandt.check(brandt.make("S3"), engine=None)
