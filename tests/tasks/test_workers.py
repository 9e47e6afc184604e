"""Executors, processes and clusters: one order of results, bounded memory, and a true cause for each failure."""

import importlib.util
import itertools
import os
import random
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor

import pytest

import brandt
from brandt import InputError, Run, Stopped
from brandt.errors import RunError
from brandt.tasks import runner, workers
from brandt.tasks.clock import WHOLE
from conftest import blank
from tasks.toy import LISTED, ROOT, Counting, results


class Unruly(ThreadPoolExecutor):
    """Its tasks finish in any order."""

    def submit(self, work, *arguments):
        return super().submit(lambda: (time.sleep(random.random() / 200), work(*arguments))[1])


@pytest.fixture
def processes(monkeypatch):
    monkeypatch.setattr("brandt.tasks.processes._START_SECONDS", 0)
    return Run(jobs=2)


def test_the_order_does_not_depend_on_which_task_finishes_first():
    with Unruly(3) as executor:
        assert [*results(Run(jobs=3, executor=executor))] == [*results(None)] == LISTED


@pytest.mark.parametrize("level", ["monoid", "groupoid", "semigroupoid"])
def test_searches_give_the_same_tables_with_workers_and_from_a_checkpoint(level, tmp_path):
    questions = {
        "complete": lambda run: brandt.complete(blank(3), level, limit=None, run=run),
        "classify": lambda run: brandt.classify(4, level=level, run=run),
    }
    with Unruly(3) as executor:
        for name, ask in questions.items():
            shared = ask(Run(jobs=3, executor=executor, checkpoint=tmp_path / name))
            assert shared.tables == ask(Run(checkpoint=tmp_path / name)).tables == ask(None).tables


def test_processes_give_the_same_results(processes, monkeypatch):
    monkeypatch.setattr(Counting, "explore", None)  # so that only a worker can do it
    assert [*results(processes)] == LISTED


def test_workers_wait_while_too_much_is_held(monkeypatch):
    class Instant:
        submitted = 0

        def submit(self, work, *arguments):
            self.submitted += 1
            (future := Future()).set_result(work(*arguments))
            return future

    def most_ahead(budget):
        monkeypatch.setattr(runner, "_BYTES_AHEAD", budget)
        executor = Instant()
        found = results(Run(jobs=2, executor=executor), Counting(noise=1000))
        return max(executor.submitted - k // 3 for k, _ in enumerate(found))

    assert most_ahead(3000) <= 8 < 20 < most_ahead(10**9)


@pytest.mark.parametrize(("size", "last"), [({}, (59, 60)), ({"size": 60}, (round(WHOLE * 59 / 60), WHOLE))])
def test_progress_is_in_tasks_or_a_share(size, last):
    told = []
    assert [*results(Run(progress=lambda _, *parts: told.append(parts)), root=ROOT | size)] == LISTED
    assert (told[-1], told) == (last, sorted(told))


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize(
    ("fate", "words"), [("killed", r"process \d+ was killed"), ("exits", r"process \d+ died \(my last words\)")]
)
def test_a_process_that_ends_is_named(processes, fate, words):
    with pytest.raises(RunError, match=words):
        [*results(processes, Counting(fate))]


@pytest.mark.parametrize(
    ("fate", "error", "words"),
    [
        ("memory", RunError, "worker .* not enough memory"),
        ("bug", RunError, "worker .* ZeroDivisionError"),
        ("input", InputError, "^past a limit$"),
    ],
)
def test_a_failure_in_a_worker_keeps_its_cause(fate, error, words):
    with ThreadPoolExecutor(2) as executor, pytest.raises(error, match=words):
        [*results(Run(jobs=2, executor=executor), Counting(fate))]


def test_a_process_with_other_code_is_refused(processes, monkeypatch):
    monkeypatch.setattr(workers, "code_digest", lambda: "another")
    with pytest.raises(RunError, match=r"worker \d+ on .* has another version of brandt"):
        [*results(processes)]


def test_the_digest_follows_the_code_and_not_its_line_ends(tmp_path, monkeypatch):
    paths = [tmp_path / name for name in ("search.py", "search.c", "search.h")]
    for path in paths:
        path.write_bytes(b"one\ntwo\n")
    monkeypatch.setattr(workers, "_LIBRARY", tmp_path)
    monkeypatch.setattr(workers, "IMPORTED", float("inf"))
    digest = workers.code_digest.__wrapped__
    digests = [digest()]
    for path in paths:
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
        assert digest() == digests[-1]
        path.write_bytes(path.read_bytes() + b" ")
        digests.append(digest())
    assert len(set(digests)) == 4
    monkeypatch.setattr(workers, "IMPORTED", 0)
    with pytest.raises(RunError, match="changed since"):
        digest()


@pytest.fixture
def cluster(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr("brandt.tasks.cluster.PATIENCE", 0)
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with (
        pytest.importorskip("dask").config.set({"distributed.comm.timeouts.connect": "1s"}),  # to close sooner
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, processes=False, **options) as cluster,
    ):
        yield cluster


def test_a_cluster_survives_the_loss_of_a_worker(cluster):
    found = results(Run(scheduler=cluster.scheduler_address))
    first = [*itertools.islice(found, 30)]
    cluster.sync(cluster.workers[0].close)
    assert [*first, *found] == LISTED


def test_a_cluster_without_workers_says_so(cluster, caplog):
    for worker in cluster.workers.values():
        cluster.sync(worker.close)
    cancel = threading.Event()
    cancel.is_set = lambda: "has no workers" in caplog.text
    with pytest.raises(Stopped, match="interrupted"):
        [*results(Run(scheduler=cluster.scheduler_address, cancel=cancel), timeout=60)]


def test_a_cluster_names_a_worker_that_lacks_brandt_or_has_another(cluster, monkeypatch):
    run, find_spec = Run(scheduler=cluster.scheduler_address), importlib.util.find_spec
    with monkeypatch.context() as patch:
        patch.setattr(importlib.util, "find_spec", lambda name, *more: name != "brandt" and find_spec(name, *more))
        with pytest.raises(RunError, match=r"worker \d at tcp://\S+ lacks brandt"):
            [*results(run)]
    with monkeypatch.context() as patch:
        patch.delattr(workers, "perform")
        with pytest.raises(RunError, match=r"worker \d at tcp://\S+ has another version"):
            [*results(run)]


def test_a_scheduler_that_goes_away_is_named(cluster):
    found = results(Run(scheduler=cluster.scheduler_address), timeout=60)
    next(found)
    for node in *cluster.workers.values(), cluster.scheduler:
        cluster.sync(node.close)
    with pytest.raises(RunError, match=r"scheduler at tcp://\S+ went away"):
        list(found)
