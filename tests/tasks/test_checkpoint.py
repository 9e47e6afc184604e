"""Checkpoints: they spare work, never change an answer, and lose nothing."""

import itertools
import shutil
import sqlite3
import threading
from contextlib import closing

import pytest

import brandt
from brandt import InputError, Run, Stopped
from brandt.tasks import checkpoint
from conftest import MODELS, ROOT
from oracles.isomorphism import canonical
from toy import LISTED, Counting, results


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


def test_outcomes_of_other_code_are_kept_and_not_used(run, monkeypatch, caplog):
    with monkeypatch.context() as patch:
        patch.setattr(checkpoint, "code_digest", lambda: "another")
        assert [*results(run, Counting(noise=1), "the question in other words")] != LISTED
    assert not caplog.text
    assert [*results(run)] == [*results(run)] == LISTED
    assert caplog.text.count("another version of brandt") == 1
    assert query(run.checkpoint, "SELECT count(*) FROM outcomes") == [(120,)]


def test_a_stored_checkpoint_of_format_1_opens_and_keeps_its_tasks(tmp_path, caplog):
    """The file is never made anew: it stands for those that users have. Its search was stopped halfway."""
    path = shutil.copy(ROOT / "tests" / "stored" / "checkpoint-1.db", tmp_path)
    statements = ("SELECT * FROM finished", "SELECT * FROM question", "PRAGMA user_version")
    before = [query(path, statement) for statement in statements]
    found = brandt.classify(4, level="monoid", run=Run(checkpoint=path))
    assert (found.count, len({canonical(table.product) for table in found})) == (35, 35)
    assert "the search starts again" in caplog.text
    assert [query(path, statement) for statement in statements] == before


def test_another_problem_and_a_later_format_are_refused(run):
    brandt.classify(3, level="monoid", run=run)
    before = run.checkpoint.read_bytes()
    for other in ({"n": 4}, {"laws": "commutative"}, {"level": "groupoid"}, {"level": "loop"}, {"level": "semigroup"}):
        with pytest.raises(InputError, match="another problem"):
            brandt.classify(**{"n": 3, "level": "monoid"} | other, run=run)
    with pytest.raises(InputError, match="another problem"):
        brandt.complete(MODELS / "case-1.2.txt", run=run)
    assert run.checkpoint.read_bytes() == before
    query(run.checkpoint, "PRAGMA user_version = 3")
    with pytest.raises(InputError, match="format 3"):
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
    query(run.checkpoint, "UPDATE outcomes SET cells = substr(cells, 1, length(cells) - 1)")
    with pytest.raises(InputError, match="damaged"):
        [*results(run)]


@pytest.mark.parametrize("lock", ["BEGIN EXCLUSIVE", "BEGIN IMMEDIATE", "BEGIN; SELECT * FROM outcomes"])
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
    assert query(run.checkpoint, "SELECT count(*) FROM outcomes") == [(60,)]


def test_the_time_limit_holds_while_it_is_locked(run):
    [*results(run)]
    with closing(sqlite3.connect(run.checkpoint, isolation_level=None)) as other, pytest.raises(Stopped):
        other.execute("BEGIN EXCLUSIVE")
        [*results(run, timeout=0.1)]
