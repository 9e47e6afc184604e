"""Checkpoints that earlier releases wrote. They stand for those that users have, so they are never made anew.

Each search was stopped part of the way. The small ones were cut into more tasks than their size calls for.
"""

import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest

import brandt
from brandt import InputError, Run
from brandt.classes.groups import Extensions
from brandt.tasks.checkpoint import Checkpoint
from conftest import ROOT
from oracles import published
from oracles.isomorphism import canonical

STORED = ROOT / "tests" / "stored"


def partial(n, *products):
    product = np.full((n, n), brandt.UNKNOWN)
    for x, y, z in products:
        product[x, y] = z
    return brandt.Table([*map(str, range(n))], product)


LAWS = ["xyx = yx", "all x exists y (x*y = x -> y*y != x)"]
FORMAT_2 = {
    "classify": (1668997, lambda run: brandt.classify(8, level="monoid", count=True, run=run)),
    "listing": (sum(published.CATEGORIES[4]), lambda run: brandt.classify(5, level="category", run=run)),
    "laws": (221, lambda run: brandt.classify(5, level="semigroup", laws=LAWS, or_opposite=True, count=True, run=run)),
    "z3": (published.LOOPS[5], lambda run: brandt.classify(6, level="loop", engine="both", count=True, run=run)),
    "groups": (published.GROUPS[15], lambda run: brandt.classify(16, level="group", engine="both", run=run)),
    "complete": (
        103613,
        lambda run: brandt.complete(STORED / "checkpoint-2-complete.txt", "monoid", count=True, run=run),
    ),
    "all": (346, lambda run: brandt.complete(partial(5, (1, 2, 3)), "monoid", laws="commutative", limit=None, run=run)),
    "embeddings": (8806, lambda run: brandt.complete(partial(8, (1, 2, 3)), count=True, run=run)),
}


def query(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        return database.execute(statement).fetchall()


def contents(path, *tables):
    return [query(path, "PRAGMA user_version"), *(query(path, f"SELECT * FROM {table}") for table in tables)]


@pytest.fixture
def copy(tmp_path):
    return lambda name: shutil.copy(STORED / f"checkpoint-{name}.db", tmp_path)


@pytest.fixture
def spared(monkeypatch):
    """The tasks that a checkpoint had on the first asking. Running one of them again fails the test."""
    recall, keep, asked, found = Checkpoint.recall, Checkpoint.keep, set(), set()

    def recalling(checkpoint, *task):
        outcome = recall(checkpoint, *task)
        if outcome and repr(task) not in asked:
            found.add(repr(task))
        asked.add(repr(task))
        return outcome

    def keeping(checkpoint, *task_and_outcome):
        assert repr(task_and_outcome[:-1]) not in found
        keep(checkpoint, *task_and_outcome)

    monkeypatch.setattr(Checkpoint, "recall", recalling)
    monkeypatch.setattr(Checkpoint, "keep", keeping)
    return found


@pytest.mark.parametrize("name", FORMAT_2)
def test_format_2_resumes_with_all_its_tasks_and_stays_as_its_maker_left_it(name, copy, spared, caplog):
    path, (count, ask) = copy(f"2-{name}"), FORMAT_2[name]
    before = contents(path, "searches", "outcomes")
    found = ask(Run(checkpoint=path))
    assert (found.count, found.exhaustive) == (count, True)
    assert len({table.product.tobytes() for table in found}) in (0, count)
    assert f"{path}: resuming, with {len(before[-1])} tasks done" in caplog.messages
    assert "another version" not in caplog.text
    assert len(spared) == len(before[-1])
    assert query(path, "SELECT count(*) FROM tasks") > [(0,)]
    assert contents(path, "searches", "outcomes") == before


def test_format_2_of_another_problem_is_refused(copy):
    path = copy("2-listing")
    with pytest.raises(InputError, match="another problem"):
        brandt.classify(5, level="semigroupoid", run=Run(checkpoint=path))
    with open(path, "rb") as file:
        assert file.read() == (STORED / "checkpoint-2-listing.db").read_bytes()


def test_format_2_is_not_used_by_a_later_version_of_its_job(copy, spared, caplog, monkeypatch):
    monkeypatch.setattr(Extensions, "version", 2)
    count, ask = FORMAT_2["groups"]
    assert (ask(Run(checkpoint=copy("2-groups"))).count, spared) == (count, set())
    assert caplog.text.count("another version of brandt") == 1


def test_format_2_from_unknown_code_is_not_used(copy, spared, caplog):
    path, (count, ask) = copy("2-listing"), FORMAT_2["listing"]
    query(path, "UPDATE searches SET code = 'another'")
    assert (ask(Run(checkpoint=path)).count, spared) == (count, set())
    assert "the search starts again" in caplog.text


def test_format_2_from_two_codes_is_used_but_cannot_be_counted(copy, spared, caplog):
    path, (count, ask) = copy("2-listing"), FORMAT_2["listing"]
    query(path, "INSERT INTO searches VALUES ('another', 'its question')")
    assert (ask(Run(checkpoint=path)).count, len(spared)) == (count, 11)
    assert "at most 11 tasks done" in caplog.text


def test_what_the_old_release_adds_for_another_problem_is_not_used(copy):
    """It does not see whose the file is, and its keys do not hold the level."""
    path = copy("1")
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        brandt.classify(5, level="loop", run=Run(checkpoint=path))
        database.execute("DELETE FROM tasks")
        database.execute("ATTACH ? AS old", (copy("2-listing"),))
        for table in ("searches", "outcomes"):
            database.execute(f"CREATE TABLE {table} AS SELECT * FROM old.{table}")
    assert brandt.classify(5, level="loop", run=Run(checkpoint=path)).count == published.LOOPS[4]


def test_format_1_opens_and_keeps_its_tasks(copy, caplog):
    path = copy("1")
    before = contents(path, "finished", "question")
    found = brandt.classify(4, level="monoid", run=Run(checkpoint=path))
    assert (found.count, len({canonical(table.product) for table in found})) == (35, 35)
    assert "the search starts again" in caplog.text
    assert contents(path, "finished", "question") == before
