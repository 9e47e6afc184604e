"""Minimal conflicts, against brute force."""

import numpy as np
import pytest
from hypothesis import assume, given, settings

import brandt
from brandt import UNKNOWN, Table
from brandt.kernel import options
from conftest import MODELS, puzzle
from oracles import reference


def lines_with(table, entries):
    lines = np.full((table.n + 3, table.n), UNKNOWN)
    for entry in entries:
        line, at, value = reference.place(table, entry)
        lines[line, at] = value
    return lines


@pytest.mark.parametrize("instances", [options.CDCL_LAW_INSTANCES, 0], ids=["as tuned", "laws left to numpy"])
@settings(max_examples=80)
@given(reference.problems())
def test_a_conflict_is_minimal(instances, problem):
    table, level, laws = problem
    assume(not reference.completions(table, level, laws))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(options, "CDCL_LAW_INSTANCES", instances)
        conflict = brandt.complete(table, level, laws=laws).conflict
    every, stated = reference.with_units(table, level, laws), reference.lines_of(table, level)
    assert conflict.minimal
    assert conflict.axioms
    assert len(reference.fitting(stated[None], lines_with(table, conflict.entries)))
    assert not len(reference.fitting(every, lines_with(table, conflict.entries)))
    for entry in conflict.entries:
        assert len(reference.fitting(every, lines_with(table, set(conflict.entries) - {entry})))


def test_a_law_with_too_many_instances_for_the_kernel_has_a_true_conflict(monkeypatch):
    monkeypatch.setattr(options, "CDCL_LAW_INSTANCES", 0)
    (table,) = brandt.parse("* | a b\na | a a\nb | b b")
    conflict = brandt.complete(table, "semigroup", laws="commutative").conflict
    assert [*map(str, conflict.entries)] == ["a·b = a", "b·a = b"]


def test_the_conflict_of_case_1_1():
    conflict = brandt.complete(MODELS / "case-1.1.txt").conflict
    assert [*map(str, conflict.entries)] == ["a3·a3 = a4", "inverse(a3) = a3"]
    assert conflict.axioms == ("inverse",)


def test_a_conflict_in_a_large_table():
    table = puzzle("D16 x Z2", 3000, 3)
    product = table.product.copy()
    x, y = np.argwhere(product >= 0)[100]
    product[x, y] = (product[x, y] + 1) % 64
    conflict = brandt.complete(Table(table.elements, product), "group").conflict
    assert conflict.minimal
    assert (table.elements[x], table.elements[y]) in [entry.at for entry in conflict.entries]


def test_when_shrinking_runs_out_of_work_the_verdict_stands(monkeypatch):
    monkeypatch.setattr("brandt.questions.conflict._SHRINKING_WORK", 0)
    found = brandt.complete(MODELS / "case-1.1.txt")
    assert (found.count, found.exhaustive, found.stopped, found.conflict.minimal) == (0, True, None, False)
    assert "fewer may do" in str(found)


def test_a_time_limit_lifts_the_budget_of_shrinking(monkeypatch):
    monkeypatch.setattr("brandt.questions.conflict._SHRINKING_WORK", 0)
    assert brandt.complete(MODELS / "case-1.1.txt", timeout=1000).conflict.minimal
