"""A question gets its time once, and answers wherever that runs out. Here a look at the clock takes one second."""

import threading
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

import brandt
from brandt.errors import Stopped
from brandt.smt.cnf import Cnf
from brandt.tasks import clock
from brandt.tasks.aside import aside, is_unfinished
from conftest import blank

S3 = brandt.make("S3")
NOISE = np.random.default_rng(0).integers(13, size=(13, 13))
SEARCHES = {
    "complete": lambda **limit: brandt.complete(blank(12), "loop", limit=None, **limit),
    "forced": lambda **limit: brandt.forced(blank(12), "monoid", **limit),
    "steps": lambda **limit: brandt.steps(blank(12), "monoid", **limit),
    "repair": lambda **limit: brandt.repair(NOISE, "monoid", laws="commutative", **limit),
    "puzzle": lambda **limit: brandt.puzzle(brandt.make("Z12"), "loop", laws="moufang", seed=0, **limit),
    "witnesses": lambda **limit: brandt.witnesses(NOISE, limit=None, **limit),
    "sub": lambda **limit: brandt.sub(brandt.make("S4"), limit=None, **limit),
}


@pytest.fixture
def seconds(monkeypatch):
    """What the clock will show next."""
    looks = count()
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=looks.__next__))
    return looks.__next__


@pytest.mark.parametrize("search", SEARCHES)
def test_a_search_answers_at_its_limit(search, seconds, monkeypatch):
    monkeypatch.setattr(clock, "GRACE", 60 if search == "sub" else 20)
    for timeout in (0, 25, 30, 45, 70):
        started = seconds()
        answer = SEARCHES[search](timeout=timeout)
        assert seconds() - started < max(timeout, 2 * clock.GRACE) + 25
        assert "stopped by the time limit" in answer.summary or (timeout and answer.exhaustive)


def test_a_puzzle_is_not_made_from_a_table_that_is_yet_to_be_checked(seconds):
    made = brandt.puzzle(S3, "group", laws="xy = yx", timeout=0)
    assert (made.count, made.tables, made.minimal, made.stopped) == (0, (), False, "timeout")
    assert made.summary == "no puzzle; stopped by the time limit before the table was checked"


def test_a_small_puzzle_is_checked_however_late_it_is(monkeypatch):
    monkeypatch.setattr(clock, "GRACE", 1000)
    (cancel := threading.Event()).set()
    made = brandt.puzzle(S3, "group", laws="flexible", run=brandt.Run(cancel=cancel))
    assert (made.count, made.clues, made.stopped) == (1, 36, "cancelled")


def test_reading_counts_against_the_limit(seconds, tmp_path):
    brandt.write(brandt.make("Z40"), tmp_path / "table.txt")
    with pytest.raises(Stopped):
        brandt.complete(tmp_path / "table.txt", timeout=10)


def test_a_call_that_is_set_aside_is_not_waited_for():
    assert aside(lambda: 7) == 7
    with pytest.raises(ZeroDivisionError):
        aside(lambda: 1 / 0)
    release = threading.Event()
    with pytest.raises(Stopped), clock.running(cancelled=lambda: True):
        aside(release.wait)
    assert is_unfinished()
    release.set()


def test_z3_is_stopped_within_a_call():
    """No solver shows in a lifetime that 30 pigeons do not fit in 29 holes."""
    cnf, looks = Cnf(), count()
    cnf._literals = 10**6
    pigeons = cnf.one_hot(np.ones((30, 29), bool))
    cnf.at_most_one(pigeons.T)
    with pytest.raises(Stopped), clock.running(cancelled=lambda: next(looks) > 4):
        cnf.attempt(work=2**32 - 1)
