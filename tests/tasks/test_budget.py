"""Budgets count work, so what they allow does not depend on the clock, on workers or on a checkpoint."""

import itertools
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import brandt
from brandt.tasks.budget import budget, spend, spent
from conftest import MODELS, blank, puzzle


def test_an_inner_budget_ends_its_own_block_and_an_outer_one_ends_both():
    reached = []
    with budget(100):
        with budget(10):
            spend(11)
            reached.append("past the inner budget")
        reached.append("after the inner block")
        with budget(1000):
            spend(90)
        reached.append("past the outer budget")
    spend(10**9)
    assert reached == ["after the inner block"]


QUESTIONS = {
    "one more completion": lambda: brandt.complete(MODELS / "type-4-2.txt", limit=6),
    "one more class": lambda: brandt.classify(8, level="group", limit=5),
    "a conflict": lambda: brandt.complete(MODELS / "case-1.1.txt"),
    "steps by cases": lambda: brandt.steps(puzzle("A4", 16, 5), "group"),
    "free choices": lambda: brandt.steps(blank(4), "group"),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_question_prints_the_same_on_a_machine_that_takes_an_hour_for_each_step(monkeypatch, name):
    expected = QUESTIONS[name]()
    monkeypatch.setattr(time, "monotonic", itertools.count(0, 3600).__next__)
    slow = QUESTIONS[name]()
    assert (str(slow), slow.to_json()) == (str(expected), expected.to_json())


@pytest.mark.parametrize(
    "ask",
    [
        lambda limit: brandt.complete(blank(3), "group", limit=limit),
        lambda limit: brandt.classify(8, level="group", limit=limit),
        lambda limit: brandt.classify(4, 2, "category", limit=limit),
        lambda limit: brandt.sub(brandt.make("S3"), limit=limit),
        lambda limit: brandt.witnesses([[1, 0], [0, 0]], "semigroup", laws=["xy = x", "xx = x"], limit=limit),
    ],
)
def test_the_look_for_one_more_ends_with_its_work(monkeypatch, ask):
    """Each kind of list spends work. Without any, the answer says only what is known."""
    limits = range(1, ask(None).count)
    assert {ask(limit).more for limit in limits} == {True}
    monkeypatch.setattr("brandt.questions.listing.budget", lambda work: budget(0))
    cut = [answer for limit in limits if not (answer := ask(limit)).more]
    assert {(answer.exhaustive, answer.stopped, answer.summary[:8]) for answer in cut} == {(False, None, "at least")}


def test_a_task_costs_the_same_here_on_a_worker_and_from_a_checkpoint(tmp_path):
    def work(**run):
        before = spent()
        assert brandt.classify(7, level="monoid", count=True, run=brandt.Run(**run)).count == 31559
        return spent() - before

    with ThreadPoolExecutor(1) as executor:
        on_a_worker = work(executor=executor)
    assert 10**6 < work() == on_a_worker == work(checkpoint=tmp_path / "c") == work(checkpoint=tmp_path / "c")
