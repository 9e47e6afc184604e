"""Checkpoints: they spare work, never change an answer, and lose nothing."""

import itertools
import sqlite3
import threading
from contextlib import closing

import pytest

import brandt
from brandt import InputError, Run, Stopped
from brandt.kernel import options
from brandt.tasks import checkpoint
from conftest import MODELS, blank
from tasks.toy import LISTED, ROOT, Counting, results


@pytest.fixture
def run(tmp_path):
    return Run(checkpoint=tmp_path / "kept")


def query(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        return database.execute(statement).fetchall()


def test_what_was_done_before_a_failure_is_not_done_again(run, monkeypatch):
    with pytest.raises(ZeroDivisionError):
        [*results(run, Counting("bug"))]
    explored, explore = [], Counting.explore
    monkeypatch.setattr(Counting, "explore", lambda job, task: (explored.append(task["start"]), explore(job, task))[1])
    assert [*results(run)] == [*results(run)] == LISTED
    assert explored == [*range(30, 60)]


def test_a_resumed_search_says_how_much_is_done(run, caplog):
    with pytest.raises(ZeroDivisionError):
        [*results(run, Counting("bug"))]
    assert not caplog.text
    [*results(run)]
    [*results(run)]
    assert caplog.messages == [f"{run.checkpoint}: resuming, with {count} tasks done" for count in (30, 60)]


def test_a_task_is_found_whatever_its_size_is_guessed_to_be(run, monkeypatch):
    [*results(run, root=ROOT | {"size": 60})]
    monkeypatch.setattr(Counting, "explore", None)
    assert [*results(run, root=ROOT | {"size": 7})] == LISTED


def test_outcomes_of_another_version_are_kept_and_not_used(run, caplog, monkeypatch):
    later = [*results(run, Counting(noise=1, version=2))]
    assert [*results(run)] == LISTED != later
    assert caplog.text.count("another version of brandt") == 1
    monkeypatch.setattr(Counting, "explore", None)
    assert [*results(run, Counting(version=2))] == later


def test_another_problem_and_a_later_format_are_refused(run):
    brandt.classify(3, level="monoid", run=run)
    before = run.checkpoint.read_bytes()
    for other in ({"n": 4}, {"laws": "commutative"}, {"level": "groupoid"}, {"level": "loop"}, {"level": "semigroup"}):
        with pytest.raises(InputError, match="another problem"):
            brandt.classify(**{"n": 3, "level": "monoid"} | other, run=run)
    with pytest.raises(InputError, match="another problem"):
        brandt.complete(MODELS / "case-1.2.txt", run=run)
    assert run.checkpoint.read_bytes() == before
    query(run.checkpoint, "PRAGMA user_version = 4")
    with pytest.raises(InputError, match="format 4"):
        brandt.classify(3, level="monoid", run=run)


@pytest.mark.parametrize("content", [b"x", b"my thesis\n" * 100, None])
def test_a_file_that_is_no_checkpoint_is_left_alone(run, content):
    if content:
        run.checkpoint.write_bytes(content)
    else:
        query(run.checkpoint, "CREATE TABLE marks (student)")
    before = run.checkpoint.read_bytes()
    with pytest.raises(InputError, match="kept: this file is no checkpoint"):
        [*results(run)]
    assert run.checkpoint.read_bytes() == before


def test_a_damaged_outcome_is_never_an_answer(run):
    [*results(run)]
    query(run.checkpoint, "UPDATE tasks SET cells = substr(cells, 1, length(cells) - 1)")
    with pytest.raises(InputError, match="damaged"):
        [*results(run)]


@pytest.mark.parametrize("lock", ["BEGIN EXCLUSIVE", "BEGIN IMMEDIATE", "BEGIN; SELECT * FROM tasks"])
@pytest.mark.parametrize("taken", [0, 30])
def test_a_lock_is_waited_for(run, lock, taken, monkeypatch, caplog):
    monkeypatch.setattr(checkpoint, "PATIENCE", 0)
    with pytest.raises(ZeroDivisionError):
        [*results(run, Counting("bug"))]
    with closing(sqlite3.connect(run.checkpoint, isolation_level=None)) as other:
        cancel = threading.Event()
        cancel.is_set = lambda: "has locked it" in caplog.text and other.rollback()
        found = results(Run(checkpoint=run.checkpoint, cancel=cancel), timeout=60)
        first = [*itertools.islice(found, taken)]
        other.executescript(lock)
        assert [*first, *found] == LISTED
    assert "has locked it" in caplog.text
    assert query(run.checkpoint, "SELECT count(*) FROM tasks") == [(60,)]


def test_the_time_limit_holds_while_it_is_locked(run):
    [*results(run)]
    with closing(sqlite3.connect(run.checkpoint, isolation_level=None)) as other, pytest.raises(Stopped):
        other.execute("BEGIN EXCLUSIVE")
        [*results(run, timeout=0.1)]


@pytest.mark.parametrize(
    "ask",
    [
        lambda **options: brandt.classify(4, **options),
        lambda **options: brandt.complete(MODELS / "case-1.2.txt", **options),
    ],
)
def test_a_question_that_never_got_the_lock_says_that_it_was_stopped(run, ask):
    ask(run=run)
    with closing(sqlite3.connect(run.checkpoint, isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        answer = ask(run=run, timeout=0.1)
    assert (answer.stopped, answer.count, answer.exhaustive) == ("timeout", 0, False)


@pytest.mark.parametrize("trials", [(0, 4000), (4000, 0)], ids=["embedding first", "cubes first"])
def test_a_search_resumes_by_the_engine_that_it_started_with(trials, tmp_path, monkeypatch):
    """Which engine lists a small table under laws turns on how soon CDCL finds a completion, and that may change."""
    monkeypatch.setattr(options, "CDCL_SLICE", 1)
    monkeypatch.setattr(options, "CDCL_SLICE_A_TABLE", 1)
    monkeypatch.setattr("brandt.solving.portfolio.model_finders", lambda *_: [])
    monkeypatch.setattr("brandt.solving.portfolio._MODEL_PATIENCE", 0)
    answers, sizes = [], []
    for trial in trials:
        monkeypatch.setattr("brandt.solving.portfolio.work_of_classes", lambda problem, work=trial: work)
        run = brandt.Run(checkpoint=tmp_path / "c")
        answers.append(brandt.complete(blank(4), "monoid", laws="commutative", limit=None, run=run))
        with closing(sqlite3.connect(tmp_path / "c")) as database:
            sizes.append(database.execute("SELECT job, count(*) FROM tasks GROUP BY job").fetchall())
    assert sizes[0] == sizes[1]
    assert ("embedding" in answers[0].engines) == ("embedding" in answers[1].engines) == (trials[0] == 0)
    assert set(answers[0]) == set(answers[1])
    assert answers[0].count == answers[1].count == 376
