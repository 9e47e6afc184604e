"""Forced cells, against brute force."""

import numpy as np
import pytest
from hypothesis import given, settings

import brandt
from brandt import UNKNOWN, Table
from conftest import blank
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
