"""Least repairs, against brute force."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import brandt
from brandt import UNKNOWN
from conftest import MODELS, puzzle
from oracles import reference


@pytest.mark.parametrize(
    "setting",
    [("_BOUNDED_ELEMENTS", 0), ("_BOUNDED_CONFLICTS", 0), ("_BOUNDED_CONFLICTS", 2)],
    ids=["hitting", "bound", "both"],
)
@settings(max_examples=35)
@given(reference.problems(laws=False))
def test_a_repair_has_the_fewest_changes(setting, problem):
    table, level, _ = problem
    every, stated = reference.with_units(table, level), reference.lines_of(table, level)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(f"brandt.solving.portfolio.{setting[0]}", setting[1])
        result = brandt.repair(table, level)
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
    table, rng = puzzle(case[0], 10**6, seed), np.random.default_rng(seed)
    product = table.product.copy()
    for x, y in rng.permutation(np.argwhere(product >= 0))[:2]:
        product[x, y] = (product[x, y] + rng.integers(1, table.n)) % table.n
    result = brandt.repair(replace(table, product=product), case[1])
    assert (len(result.changes), result.minimal) == (2, True)
    assert result.tables[0].product.tolist() == table.product.tolist()


def test_a_repair_that_was_cut_short_is_not_called_minimal():
    cancel = threading.Event()
    run = brandt.Run(cancel=cancel, progress=lambda task, done, total: "changes do" in task and cancel.set())
    result = brandt.repair(np.random.default_rng(0).integers(0, 9, (9, 9)), "group", run=run)
    assert (result.minimal, result.stopped) == (False, "cancelled")
    assert brandt.check(result.tables[0], "group")


def test_that_no_change_will_do_is_vouched_for():
    result = brandt.repair(MODELS / "case-1.1.txt", "monoid")
    assert (result.count, result.exhaustive, result.engines) == (0, True, ("kernel", "numpy"))
