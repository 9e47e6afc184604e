"""Least repairs, against brute force."""

import threading
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import brandt
from brandt import UNKNOWN
from brandt.algebra.assignment import cheapest_assignment
from brandt.smt.hitting import HittingSet
from conftest import MODELS, puzzle
from oracles import reference
from oracles.samples import with_typos

SETTINGS = {
    "hitting": {"portfolio._BOUNDED_ELEMENTS": 0},
    "bound": {"portfolio._BOUNDED_CONFLICTS": 0},
    "both": {"portfolio._BOUNDED_CONFLICTS": 2},
    "local": {"portfolio._BOUNDED_ELEMENTS": 0, "repairs.turns._FEW_CONFLICTS": -1},
}


def noise(n):
    return np.random.default_rng(0).integers(n, size=(n, n))


@pytest.mark.parametrize("setting", SETTINGS)
@settings(max_examples=30)
@given(reference.problems())
def test_a_repair_has_the_fewest_changes(setting, problem):
    table, level, laws = problem
    every, stated = reference.with_units(table, level, laws), reference.lines_of(table, level)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in SETTINGS[setting].items():
            patch.setattr(f"brandt.solving.{name}", value)
        result = brandt.repair(table, level, laws=laws)
    assert (result.exhaustive, result.minimal, result.count) == (True, bool(len(every)), bool(len(every)))
    for repaired in result:
        assert len(result.changes) == ((every != stated) & (stated != UNKNOWN)).sum(axis=(1, 2)).min()
        lines = reference.lines_of(repaired, level)
        assert len(reference.fitting(every, lines))
        changed = {(x, y, lines[x, y]) for x, y in np.argwhere((lines != stated) & (stated != UNKNOWN)).tolist()}
        assert {reference.place(table, change) for change in result.changes} == changed


@settings(max_examples=6)
@given(
    st.sampled_from([("D16 x Z2", "group"), ("D16 x Z2", "groupoid"), ("F(2) x Z3", "category")]), st.integers(0, 99)
)
def test_two_typos_in_a_large_table(case, seed):
    table = puzzle(case[0], 10**6, seed)
    result = brandt.repair(with_typos(table, 2, np.random.default_rng(seed)), case[1])
    assert (len(result.changes), result.minimal) == (2, True)
    assert result.tables[0].product.tolist() == table.product.tolist()


def test_a_repair_that_was_cut_short_is_not_called_minimal():
    cancel = threading.Event()
    run = brandt.Run(cancel=cancel, progress=lambda task, done, total: "changes do" in task and cancel.set())
    result = brandt.repair(noise(9), "group", run=run)
    assert (result.minimal, result.stopped) == (False, "cancelled")
    assert brandt.check(result.tables[0], "group")


def test_that_no_change_will_do_is_vouched_for():
    result = brandt.repair(MODELS / "case-1.1.txt", "monoid")
    assert (result.count, result.exhaustive, result.engines) == (0, True, ("z3", "kernel"))


def test_a_table_that_is_too_large_for_z3_alone_is_refused():
    with pytest.raises(brandt.InputError, match="let the kernel search"):
        brandt.repair(noise(200), "group", engine="z3")


def test_laws_that_no_table_of_the_size_obeys():
    result = brandt.repair(noise(6), "group", laws="xx = 1")
    assert (result.count, result.exhaustive, result.minimal, result.laws) == (0, True, False, ("xx = 1",))
    assert result.summary == "no change of entries makes it a group under `xx = 1`: there is none with 6 elements"


@pytest.mark.parametrize("engine", ["auto", "z3"])
def test_a_law_on_the_rows_of_a_table_without_identities(engine):
    table = brandt.Table("ab", [[0, -1], [-1, 1]], source=[0, 1], target=[0, 1])
    result = brandt.repair(table, "semigroupoid", laws="s(x) != x", engine=engine)
    assert (len(result.changes), result.minimal, result.tables[0].source.tolist()) == (4, True, [1, 0])


@pytest.mark.parametrize(
    ("level", "laws", "most"),
    [
        ("quasigroup", [], 200),
        ("loop", [], 230),
        ("group", [], 355),
        ("semigroup", [], 335),
        ("monoid", ['"3" * "3" = "5"'], 365),
        ("quasigroup", ["idempotent"], 340),
    ],
)
def test_without_a_proof_it_gives_a_near_table(level, laws, most, monkeypatch):
    """An arbitrary table would take 380 changes."""
    monkeypatch.setattr("brandt.solving.repairs.turns._SEARCHING_WORK", 15_000_000)
    result = brandt.repair(noise(20), level, laws=laws)
    assert (result.minimal, result.exhaustive, result.stopped, result.proved_by) == (False, False, None, ())
    assert "limit of work, so fewer may do" in result.summary
    assert brandt.check(result.tables[0], level, laws=laws, engine="numpy")
    assert len(result.changes) == (result.tables[0].product != noise(20)).sum() <= most


def test_a_group_is_seen_through_much_noise(monkeypatch):
    monkeypatch.setattr("brandt.solving.repairs.turns._SEARCHING_WORK", 20_000_000)
    table = puzzle("S4", 10**6, 0)
    result = brandt.repair(with_typos(table, 150, np.random.default_rng(0)), "group")
    assert result.tables[0].product.tolist() == table.product.tolist()


def test_a_hitting_set_that_is_too_large_is_no_proof(monkeypatch):
    monkeypatch.setattr("brandt.smt.hitting._MOST_SUMS", 0)
    result = brandt.repair(noise(10), "group")
    assert (result.count, result.minimal, result.exhaustive, result.stopped) == (1, False, False, None)


@pytest.mark.parametrize("seed", range(8))
def test_a_smallest_hitting_set(seed):
    rng, hitting, sets = np.random.default_rng(seed), HittingSet(), []
    for _ in range(12):
        sets.append(rng.permutation(10)[: rng.integers(1, 4)].tolist())
        hitting.add(sets[-1])
        if len(sets) % 4 == 0:
            assert all(hitting.settling(range(10)))
            every = (set(some) for k in range(11) for some in combinations(range(10), k))
            least = next(some for some in every if all(map(some.intersection, sets)))
            assert len(hitting.members()) == hitting.at_least == len(least)
            assert all(map(hitting.members().intersection, sets))


def test_the_cheapest_assignment():
    rng = np.random.default_rng(0)
    for n in [1, 2, 3, 4, 5, 6] * 20:
        costs, rows = rng.integers(-3, rng.integers(30), (n, n)), np.arange(n)
        columns = cheapest_assignment(costs)
        assert sorted(columns) == [*rows]
        assert costs[rows, columns].sum() == costs[rows, [*permutations(rows)]].sum(axis=1).min()
