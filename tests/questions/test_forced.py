"""Forced cells, against brute force."""

import threading

import numpy as np
import pytest
from hypothesis import given, settings

import brandt
from brandt import UNKNOWN, Table
from brandt.kernel import options
from conftest import blank, puzzle
from oracles import reference


@pytest.mark.parametrize("listed", [0, None])
@settings(max_examples=60)
@given(reference.problems())
def test_forced_cells_equal_brute_force(listed, problem):
    table, level, laws = problem
    n, every = table.n, reference.fitting(reference.with_units(table, level, laws), reference.lines_of(table, level))
    with pytest.MonkeyPatch.context() as patch:
        if listed is not None:
            patch.setattr("brandt.solving.backbones._LISTED", listed)
        result = brandt.forced(table, level, laws=laws)
    assert result.exhaustive
    assert len(result.tables) == bool(len(every)) == (result.conflict is None)
    for agreed in result:
        count = n + (0, 0, 0, 2, 3)[reference.GOALS[level]]
        expected = np.where((every == every[0]).all(axis=0), every[0], UNKNOWN)
        assert reference.lines_of(agreed, level)[:count].tolist() == expected[:count].tolist()
        assert {at: set(values) for at, values in result.possible.items()} == {
            (table.elements[x], table.elements[y]): {(*table.elements, None)[value] for value in every[:, x, y]}
            for x, y in np.argwhere(expected[:n] == UNKNOWN)
        }


def test_forced_cells_without_listing_millions_of_completions():
    product = blank(12).product.copy()
    product[1, 2] = 1
    result = brandt.forced(Table(reference.names(12), product), "group")
    assert result.tables[0].product[2].tolist() == list(range(12))
    assert (len(result.possible), result.exhaustive) == (121, True)
    assert set(result.possible["a", "b"]) == set("cdefghijkl")


@pytest.mark.parametrize(
    ("made", "level", "clues"),
    [("S3", "monoid", 4), ("Z5", "semigroup", 3), ("pair(2) + Z2", "category", 8), ("Z6", "quasigroup", 12)],
)
def test_asking_for_each_value_gives_what_the_whole_list_does(monkeypatch, made, level, clues):
    table = puzzle(made, clues, 1)
    every = np.array([each.product for each in brandt.complete(table, level, limit=None, engine="kernel")])
    monkeypatch.setattr("brandt.solving.backbones._LISTED", 0)
    monkeypatch.setattr(options, "CDCL_PATIENCE", 0)
    monkeypatch.setattr(options, "CDCL_FIRST_SLICE", 50)  # So inflation gets its turns.
    result = brandt.forced(table, level, engine="kernel")
    names, differs = (*table.elements, None), (every != every[0]).any(axis=0)
    assert differs.any()
    assert result.tables[0].product.tolist() == np.where(differs, UNKNOWN, every[0]).tolist()
    assert {at: set(values) for at, values in result.possible.items()} == {
        (names[x], names[y]): {names[value] for value in every[:, x, y]} for x, y in np.argwhere(differs)
    }


@pytest.mark.parametrize(("task", "settled"), [("finding the forced cells", False), ("testing values", True)])
def test_a_stop_says_whether_the_forced_cells_are_settled(monkeypatch, task, settled):
    monkeypatch.setattr("brandt.solving.backbones._LISTED", 0)
    table, cancel = puzzle("S3", 4, 1), threading.Event()
    run = brandt.Run(cancel=cancel, progress=lambda doing, *_: doing == task and cancel.set())
    part, whole = (brandt.forced(table, "monoid", engine="kernel", run=each) for each in (run, None))
    assert (part.stopped, part.exhaustive, part.settled, whole.settled) == ("cancelled", False, settled, True)
    assert part.to_json()["settled"] == (part.tables[0] == whole.tables[0]) == settled
    assert part.summary.endswith("the lists of values may be short" if settled else "so more may be")
