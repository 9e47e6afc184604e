"""Every engine keeps the promises of the interface, against brute force."""

import gc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import brandt
from brandt import UNKNOWN
from brandt.kernel import options
from brandt.kernel.cdcl import Solver
from brandt.questions.complete import posed
from brandt.solving.choice import Choice
from brandt.solving.engine import UNDECIDED, Engine, Result, Wanted
from brandt.solving.engines.cdcl import Cdcl
from brandt.solving.engines.embedding import Embedding, has_classes
from brandt.solving.engines.streamliners import Streamliners
from brandt.solving.engines.z3 import Z3
from brandt.solving.portfolio import Portfolio
from brandt.solving.race import Entrant, race
from brandt.tasks.budget import spend
from brandt.tasks.runner import Runner
from conftest import MODELS, blank, puzzle
from oracles import reference
from oracles.isomorphism import frozen

COMPLETE = {
    "CDCL": Cdcl,
    "look-ahead": lambda problem: Cdcl(problem, lookahead=True),
    "z3": Z3,
    "embedding": lambda problem: Embedding(problem, Wanted.TABLES, Runner()),
    "portfolio": Portfolio,
}


def fitting(every, facts):
    lines = np.full(every.shape[1:], UNKNOWN)
    for line, at, value in facts:
        lines[line, at] = value
    return {frozen(found[: every.shape[2]]) for found in reference.fitting(every, lines)}


def products(results):
    return [frozen(product) for result in results if result.is_found for product in result.products]


@pytest.mark.parametrize("name", COMPLETE)
@settings(max_examples=40)
@given(reference.problems(), st.randoms(use_true_random=False))
def test_one_engine_answers_a_series_of_assumptions(name, problem, chance):
    table, level, laws = problem
    whole = posed(table, level, laws)
    every = reference.with_units(table, level, laws)
    engine = COMPLETE[name](whole.given_only([]))
    for share in (1, 0.8, 0.3, 1, 0.6):
        facts = [fact for fact in whole.facts() if chance.random() < share]
        engine.assume(facts)
        if name == "embedding" and not has_classes(engine.posed):
            continue
        if chance.random() < 0.3:  # It is left in the middle of a search.
            assert engine.solve().is_found == bool(fitting(every, facts))
            continue
        *results, last = engine
        assert sorted(products(results)) == sorted(fitting(every, facts))
        assert last.is_refuted
        assert engine.solve() is last
        if not products(results):
            assert set(last.core) <= set(facts)
            assert not fitting(every, last.core)


@pytest.mark.parametrize("name", COMPLETE)
def test_a_list_leaves_nothing_behind_for_the_next_assumptions(name):
    engine = COMPLETE[name](posed(blank(2), "semigroup"))
    assert len(products(engine)) == 8
    engine.assume([])
    assert len(products(engine)) == 8


@pytest.mark.parametrize("name", ["CDCL", "z3"])
def test_a_core_leaves_out_what_is_not_needed(name):
    (table,) = brandt.parse("* | a b c d\na | a ? ? ?\nb | ? ? c c\nc | ? ? ? ?\nd | ? ? ? ?")
    problem = posed(table, "group")
    engine = COMPLETE[name](problem.given_only([]))
    engine.assume(problem.facts())
    assert sorted(engine.solve().core) == [(1, 2, 2), (1, 3, 2)]


def test_a_budget_ends_a_turn_and_the_search_goes_on_from_there(monkeypatch):
    monkeypatch.setattr(options, "CDCL_SLICE", 1000)
    problem = posed(puzzle("S4", 40, 1), "group")
    engine, whole = Cdcl(problem), Cdcl(problem)
    assert engine.solve(5000) == UNDECIDED
    assert 5000 <= engine.work < 20_000
    assert np.array_equal(engine.solve().products, whole.solve().products)
    assert engine.work == whole.work


def test_streamliners_only_say_yes():
    (table,) = brandt.parse("* | a b\na | a a\nb | b b")
    engine = Streamliners(posed(table, "semigroup"))
    assert (engine.solve(), engine.has_given_up) == (UNDECIDED, True)
    found = Streamliners(problem := posed(puzzle("Z12", 10, 1), "semigroup")).solve()
    assert found.checked(problem).vouchers == {"kernel", "numpy"}


def test_a_result_says_who_vouches():
    problem = posed(blank(2), "group")
    for choice, name in ((Choice.AUTO, "kernel"), (Choice.Z3, "z3")):
        first, *_, last = Portfolio(problem, choice=choice)
        assert (first.found_by, first.vouchers, last.vouchers) == (name, {name, "numpy"}, {name})


class Toy(Engine):
    """So many slices of so much work, and then perhaps a refutation."""

    def __init__(self, slices, work, refutes):
        super().__init__(None)
        self.slices, self.slice_work, self.refutes = slices, work, refutes

    def _search(self):
        for _ in range(self.slices):
            spend(self.slice_work)
            yield UNDECIDED
        if self.refutes:
            yield Result.of_refutation("kernel", ())


def test_a_race_shares_out_the_work_and_ends_at_a_refutation():
    quick, slow, late = Toy(300, 10, True), Toy(1000, 100, True), Toy(1000, 10, True)
    *_, (winner, result) = race([Entrant(quick), Entrant(slow, share=3), Entrant(late, lambda: quick.work >= 2000)])
    assert (winner, result.is_refuted) == (quick, True)
    assert (quick.work, slow.work, late.work) == pytest.approx((3000, 9000, 1000), abs=100)


def test_an_engine_that_ends_without_a_refutation_has_proved_nothing():
    results = [result for _, result in race([Entrant(Toy(3, 1, False)), Entrant(Toy(5, 1, False))])]
    assert set(results) == {UNDECIDED}


@pytest.mark.parametrize(
    "ask",
    [
        lambda: brandt.complete(blank(6), "monoid", limit=2),
        lambda: brandt.complete(blank(6), "group", limit=2),
        lambda: brandt.complete(MODELS / "case-1.1.txt"),
        lambda: brandt.forced(blank(6), "monoid"),
        lambda: brandt.repair(MODELS / "typo.txt", "group"),
        lambda: brandt.puzzle(brandt.make("S3"), "group"),
        lambda: brandt.counterexample("monoid", law="commutative"),
    ],
)
def test_no_solver_outlives_its_question(ask):
    """One of 200 elements holds some hundred megabytes."""
    gc.collect()
    gc.disable()
    try:
        assert ask().summary
        assert not [each for each in gc.get_objects() if type(each) is Solver]
    finally:
        gc.enable()


class Newcomer(Engine):
    """An engine that the portfolio has never heard of. It gives the tables of brute force, from the last."""

    name = "newcomer"

    def __init__(self, problem, per_slice):
        super().__init__(problem)
        self.per_slice = per_slice

    def _search(self):
        every = sorted(reference.completions(self.posed.table, self.posed.goal.noun), reverse=True)
        for start in range(0, len(every), self.per_slice):
            spend(1)
            yield Result.of_products(self.name, np.array(every[start : start + self.per_slice], np.int16))
        yield self._refuted()


@pytest.mark.parametrize("per_slice", [1, 5, 1000])
@pytest.mark.parametrize("role", ["finder", "lister at once", "late lister"])
@pytest.mark.parametrize(("level", "count", "classes"), [("semigroup", 113, 24), ("monoid", 33, 7), ("group", 3, 1)])
def test_a_new_engine_changes_no_answer_and_is_named(monkeypatch, role, per_slice, level, count, classes):
    lineup = Portfolio._lineup

    def with_newcomer(self):
        listers, finders = lineup(self)
        engine = Newcomer(self.problem, per_slice)
        if role == "finder":
            return listers, [Entrant(engine), *finders]
        return [listers[0], Entrant(engine, lambda: role == "lister at once" or self.found >= 0.6 * count)], finders

    monkeypatch.setattr(Portfolio, "_lineup", with_newcomer)
    monkeypatch.setattr(options, "CDCL_BATCH_GROWTH", 0)
    listed = brandt.complete(blank(3), level, limit=None, engine="kernel")
    assert (listed.count, len(set(listed)), listed.exhaustive) == (count, count, True)
    assert "newcomer" in listed.engines
    assert brandt.complete(blank(3), level, count=True).count == count
    assert brandt.complete(blank(3), level, up_to_iso=True, limit=None).count == classes
    assert brandt.puzzle(listed.tables[0], level, seed=1).minimal


def test_a_search_whose_engines_all_give_up_does_not_say_none(monkeypatch):
    monkeypatch.setattr(Z3, "_search", lambda self: iter(()))
    with pytest.raises(brandt.RunError, match="given up"):
        brandt.complete(blank(2), presolve=False)
