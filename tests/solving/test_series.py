"""A series of questions: inflation, embedding, and the agenda."""

import numpy as np
import pytest

import brandt
from brandt import UNKNOWN, Table
from brandt.kernel.inflation import Fitting
from brandt.problem import Fact
from brandt.questions.complete import posed
from brandt.solving.agenda import Agenda
from brandt.solving.choice import Choice
from brandt.solving.engines.cdcl import Cdcl
from brandt.solving.engines.inflation import Inflation
from brandt.solving.series import Series
from conftest import blank, puzzle
from oracles import reference


@pytest.mark.parametrize("level", ["semigroup", "monoid", "category", "groupoid"])
def test_what_fits_is_a_completion_and_each_relabelling_fits(level):
    rng, n, fitted = np.random.default_rng(0), 4, 0
    models = np.concatenate([result.products for result in Cdcl(posed(blank(n), level)) if result.is_found])
    for _ in range(150):
        one, other = models[rng.integers(len(models), size=2)]
        problem = posed(reference.puzzle(Table(reference.names(n), one), rng.integers(8), rng), level)
        fitting = Fitting(problem, problem.facts())
        for model in (one, other):
            fits = fitting.fits(model.tobytes(), 10**6, 1)
            assert fits or model is other
            assert not fits or problem.completing(fitting.product[None])[1][0]
            fitted += fits
    assert 150 < fitted < 300


def test_elements_that_are_no_products_may_act_alike():
    """Three elements have one square, as no three have in the group of order 5."""
    product = blank(9).product.copy()
    product[[1, 2, 3], [1, 2, 3]] = 4
    product[4, 4] = 5
    problem = posed(Table(reference.names(9), product), "semigroup")
    images = np.arange(9) % 5
    fitting = Fitting(problem, problem.facts())
    assert fitting.fits((np.add.outer(images, images) % 5).astype(np.int16).tobytes(), 10**6, 1)
    assert problem.completing(fitting.product[None])[1][0]


def test_inflation_gives_up_where_what_fits_breaks_a_law():
    engine = Inflation(posed(blank(6), "monoid", "xx = x"))
    assert not engine.solve().is_decided
    engine.remember(np.maximum.outer(range(6), range(6)))
    engine.assume([Fact(4, 2, 2)])
    assert engine.solve().checked(engine.posed).is_found


def test_a_series_about_groups_turns_to_their_classes(monkeypatch):
    """CDCL is slow with so few entries, and there is only one group of this order."""
    monkeypatch.setattr("brandt.solving.series.work_of_classes", lambda _: 0)
    monkeypatch.setattr("brandt.solving.series.filling_work", lambda _: 0)
    facts = posed(puzzle("Z23", 22, 2), "group").facts()
    with Series(posed(blank(23), "group"), Choice.AUTO) as engine:
        engine.assume([facts[0]._replace(value=(facts[0].value + 1) % 23), *facts[1:]])
        result = engine.solve()
    assert (result.is_refuted, result.vouchers) == (True, {"embedding"})


def test_a_conflict_is_minimal_whichever_core_it_comes_from(monkeypatch):
    monkeypatch.setattr("brandt.solving.conflicts._SMALL_CORE", 0)
    table = puzzle("Z3 x Z4", 26, 5)
    product = table.product.copy()
    x, y = np.argwhere(product >= 0)[3]
    product[x, y] = (product[x, y] + 1) % 12
    conflict = brandt.complete(Table(table.elements, product), "monoid", engine="kernel").conflict
    places = [reference.place(table, entry)[:2] for entry in conflict.entries]
    assert conflict.minimal
    for left_out in [None, *places]:
        kept = np.full_like(product, UNKNOWN)
        for place in set(places) - {left_out}:
            kept[place] = product[place]
        found = brandt.complete(Table(table.elements, kept), "monoid", limit=1, explain=False, engine="kernel")
        assert found.count == (left_out is not None)


def test_an_agenda_puts_off_the_hard_questions_and_loses_none():
    needs, answered = [10**6, 5, 3000, 1], []
    agenda = Agenda(needs, 10)
    for need in agenda:
        answered += [need] * (is_answered := need <= agenda.work)
        agenda.note(need, is_answered)
    assert answered == [5, 1, 3000, 10**6]
