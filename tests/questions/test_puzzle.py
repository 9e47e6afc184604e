"""A puzzle has one completion, and would have more with any further blank."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import brandt
from brandt import UNKNOWN, InputError, Table, puzzle
from oracles import reference
from oracles.isomorphism import canonical, frozen


@settings(max_examples=30)
@given(st.sampled_from(list(reference.GOALS)), st.integers(1, 3), st.integers(0, 10**6), st.booleans())
def test_one_completion_and_no_clue_to_spare(level, n, seed, shuffle):
    every = reference.universe(n, level)
    every = every if len(every) else reference.universe(1, level)
    n = every.shape[-1]
    table = Table(reference.names(n), every[seed % len(every), :n])
    made = puzzle(table, level, seed=seed, shuffle=shuffle)
    assert made.minimal
    assert canonical(made.solution.product) == canonical(table.product)
    assert reference.completions(made.table, level) == {frozen(made.solution.product)}
    for x, y in np.argwhere(made.table.product != UNKNOWN):
        product = made.table.product.copy()
        product[x, y] = UNKNOWN
        assert len(reference.completions(replace(made.table, product=product), level)) > 1


def test_a_seed_gives_one_puzzle_and_clues_keeps_more():
    group = brandt.make("S3")
    hard, easy = (puzzle(group, "group", seed=3, clues=clues) for clues in (None, 20))
    assert hard.table == puzzle(group, "group", seed=3).table != puzzle(group, "group", seed=4).table
    assert (easy.clues, easy.minimal, easy.table.units, easy.table.inverse) == (20, False, None, None)
    kept = hard.table.product != UNKNOWN
    assert (easy.table.product[kept] == group.product[kept]).all()


def test_shuffled_names_do_not_give_the_identity_away():
    solutions = [puzzle(brandt.make("S3"), "group", seed=seed, clues=36, shuffle=True).solution for seed in range(30)]
    assert {table.elements for table in solutions} == {tuple("abcdfg")}
    assert {int(brandt.check(table, engine="numpy").table.units[0]) for table in solutions} == set(range(6))


def test_a_puzzle_that_was_cut_short_still_has_one_completion():
    cancel = threading.Event()
    run = brandt.Run(cancel=cancel, progress=lambda task, done, total: "blanking" in task and done and cancel.set())
    made = puzzle(brandt.make("D4"), "group", seed=1, run=run)
    assert (made.stopped, made.minimal, made.clues < 64) == ("cancelled", False, True)
    assert brandt.complete(made.table, "group", count=True).count == 1


def test_a_table_of_another_level_is_refused():
    with pytest.raises(InputError, match="not a group"):
        puzzle([[0, 1], [1, 1]], "group")
