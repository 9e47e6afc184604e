"""Running a search as a tree of tasks: here, on this machine's cores or on a cluster, with one order of results."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from brandt.tasks.budget import is_budgeted
from brandt.tasks.clock import POLL, WHOLE, report, running, tick
from brandt.tasks.job import Found, Job, Task
from brandt.tasks.outcome import Outcome, Packer
from brandt.tasks.run import Run

if TYPE_CHECKING:
    from concurrent.futures import Future

    from brandt.tasks.checkpoint import Checkpoint
    from brandt.tasks.workers import Workers

_TASKS_AHEAD = 32
"""For each worker, how far beyond the task whose results are next it may work. More keep uneven workers busy."""
_BYTES_AHEAD = 64 * 2**20
"""While this much of packed outcomes waits for its turn, no task but the next is started."""


@contextmanager
def runner_for(question: str, timeout: float | None, run: Run | None) -> Iterator[Runner]:
    """Start the clock, and whatever `run` asks for. `question` identifies the work to a checkpoint."""
    run = run or Run()
    with running(timeout, run.cancel.is_set if run.cancel else None, run.progress), ExitStack() as stack:
        runner = Runner()
        if run.checkpoint is not None:
            from brandt.tasks.checkpoint import opened

            runner.checkpoint = stack.enter_context(opened(run.checkpoint, question))
        runner.workers = stack.enter_context(_workers_for(run))
        yield runner


def _workers_for(run: Run) -> AbstractContextManager[Workers | None]:
    if run.executor:
        from brandt.tasks.workers import Workers

        return nullcontext(Workers(run.executor, run.jobs))
    if run.scheduler:
        from brandt.tasks.cluster import cluster_workers

        return cluster_workers(run.scheduler)
    if run.jobs > 1:
        from brandt.tasks.processes import local_workers

        return local_workers(run.jobs)
    return nullcontext()


@dataclass
class Runner:
    workers: Workers | None = None
    checkpoint: Checkpoint | None = None

    @property
    def is_resuming(self) -> bool:
        return bool(self.checkpoint and self.checkpoint.finished)

    def has_done(self, name: str, job: Job, task: Task) -> bool:
        return bool(self.checkpoint and self.checkpoint.recall(name, job.version, task))

    def results(self, name: str, job: Job, tasks: Iterable[Task], label: str | None = None) -> Iterator[Found]:
        """What the tasks and their descendants find, depth first. `name` is this job's in the checkpoint.

        Progress is reported in tasks; or, if they are a list of tasks with a "size", as a share of `WHOLE`.
        """
        if self.checkpoint:
            self.checkpoint.begin(name, job.version)
        return _Walk(self.workers, self.checkpoint, name, job).results(tasks, label or name)


@dataclass
class _Node:
    task: Task
    depth: int = 0
    started: bool = False
    outcome: Outcome | None = None
    children: list[_Node] = field(default_factory=list)

    @property
    def size(self) -> float:
        return float(self.task.get("size", 1))


@dataclass
class _Walk:
    """One walk through a job's tree."""

    workers: Workers | None
    checkpoint: Checkpoint | None
    name: str
    job: Job
    stack: list[_Node] = field(default_factory=list)
    """The tasks whose results are still to come, the next on top."""
    busy: dict[Future[Outcome], _Node] = field(default_factory=dict)
    held: int = 0
    """Bytes of the outcomes that wait for their turn."""
    done: float = 0
    left: float = 0
    """The work that is finished, and the work that is known to be left, in full tasks."""

    def results(self, tasks: Iterable[Task], label: str) -> Iterator[Found]:
        stack, roots = self.stack, (self._node(task, 0) for task in tasks)
        estimated = isinstance(tasks, Sequence) and any("size" in task for task in tasks)
        if isinstance(tasks, Sequence):
            stack += reversed([*roots])
        try:
            while True:
                if len(stack) < self._window:
                    stack[:0] = reversed([*islice(roots, self._window - len(stack))])
                if not stack:
                    return
                tick()
                if estimated:
                    report(label, round(WHOLE * self.done / max(self.done + self.left, self.done, 1)), WHOLE)
                else:
                    report(label, round(self.done), round(self.done + self.left))
                node = stack[-1]
                self._recall(node)
                # A budget could not end the wait for a worker.
                if self.workers and self.workers.wanted() and not is_budgeted():
                    self._await(self.workers)
                if node.outcome:
                    yield from node.outcome.found()
                    self.held -= node.outcome.size
                else:
                    yield from self._explore(node)
                stack[-1:] = reversed(node.children)
        finally:
            for future in self.busy:
                future.cancel()

    @property
    def _window(self) -> int:
        return _TASKS_AHEAD * self.workers.count if self.workers else 1

    @cached_property
    def _pickled_job(self) -> bytes:
        import pickle

        return pickle.dumps(self.job)

    def _explore(self, node: _Node) -> Iterator[Found]:
        """Do the task here, and pass on what it finds at once."""
        children, packer = [], Packer() if self.checkpoint else None
        items = self.job.explore(node.task)
        for item in packer.passing(items) if packer else items:
            if isinstance(item, dict):
                children.append(item)
            else:
                yield item
        if self.checkpoint and packer:
            self.checkpoint.keep(self.name, self.job.version, node.task, packer.outcome())
        self._branch(node, children)

    def _node(self, task: Task, depth: int) -> _Node:
        node = _Node(task, depth)
        self.left += node.size
        return node

    def _branch(self, node: _Node, children: list[Task]) -> None:
        node.children = [self._node(task, node.depth + 1) for task in children]
        self.left -= node.size
        self.done += 1 if children else min(node.size, 1)

    def _hold(self, node: _Node, outcome: Outcome) -> None:
        node.started, node.outcome = True, outcome
        self.held += outcome.size
        self._branch(node, outcome.children())

    def _recall(self, node: _Node) -> None:
        if not self.checkpoint or node.started:
            return
        if outcome := self.checkpoint.recall(self.name, self.job.version, node.task):
            self._hold(node, outcome)

    def _await(self, workers: Workers) -> None:
        """Keep the workers busy with the tasks ahead, until the one on top of the stack is finished."""
        from concurrent.futures import FIRST_COMPLETED, wait

        while True:
            tick()
            workers.watch()
            for future in [future for future in self.busy if future.done()]:
                node, outcome = self.busy.pop(future), workers.outcome(future)
                if self.checkpoint:
                    self.checkpoint.keep(self.name, self.job.version, node.task, outcome)
                self._hold(node, outcome)
            first, *others = islice(_ahead(self.stack), self._window)
            self._start(first, workers)
            # The shallowest tasks tend to be the largest. Left to the end, they would keep only one worker busy.
            for node in sorted(others, key=lambda node: node.depth):
                # One more than there are workers, so that none waits for us.
                if len(self.busy) > workers.count or self.held > _BYTES_AHEAD:
                    break
                self._start(node, workers)
            if first.outcome:
                return
            wait(self.busy, POLL, FIRST_COMPLETED)

    def _start(self, node: _Node, workers: Workers) -> None:
        self._recall(node)
        if not node.started:
            node.started = True
            self.busy[workers.submit(self._pickled_job, node.task)] = node


def _ahead(stack: list[_Node]) -> Iterator[_Node]:
    """The tasks that are known, in the order in which their results are wanted."""
    waiting: list[Iterator[_Node]] = [reversed(stack)]
    while waiting:
        node = next(waiting[-1], None)
        if node is None:
            waiting.pop()
        else:
            yield node
            waiting.append(iter(node.children))
