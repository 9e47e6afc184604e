"""The workers of a Dask cluster."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from brandt.errors import BrandtError, InputError, RunError, note
from brandt.tasks.clock import PATIENCE, tick
from brandt.tasks.job import Task
from brandt.tasks.outcome import Outcome
from brandt.tasks.workers import RESUMES, Workers, reinstall

_CONNECT_SECONDS = 10
"""How long a scheduler may take to come up."""
_CALL_SECONDS = 1
"""How long one call to the scheduler may take; the clock is not heard meanwhile."""


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    client = _connected(address)

    def while_connected(record: logging.LogRecord) -> bool:
        """When the scheduler goes, Dask logs pages of tracebacks. Our error says it in a line."""
        return bool(client.status == "running")

    with ExitStack() as cleanup:
        for handler in logging.getLogger("distributed").handlers:
            handler.addFilter(while_connected)
            cleanup.callback(handler.removeFilter, while_connected)
        try:
            yield _Cluster(client, address)
        finally:
            with suppress(OSError):
                client.close(timeout=_CALL_SECONDS)


def _connected(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('a scheduler needs Dask: in the checkout, run pip install ".[cluster]"') from None
    deadline = time.monotonic() + _CONNECT_SECONDS
    while True:
        tick()
        try:
            return Client(address, timeout=_CALL_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            if isinstance(error, ValueError) or time.monotonic() > deadline:
                raise InputError(f"no Dask scheduler answers at {address}: {error}") from None


class _Cluster(Workers):
    def __init__(self, client: Any, address: str) -> None:
        super().__init__(client.get_executor(pure=False), 1)
        self.work = _sent_whole()
        self._client, self._address = client, address
        self._threads: dict[str, int] = {}
        self._next_look, self._last_seen, self._told = 0.0, time.monotonic(), False

    def watch(self) -> None:
        """Workers come and go, so they are counted again and again."""
        now = time.monotonic()
        if now < self._next_look:
            return
        self._next_look = now + _CALL_SECONDS
        try:
            threads = self._client.nthreads(callback_timeout=_CALL_SECONDS)
        except Exception as error:
            if self._client.status == "running":
                return  # The scheduler is only busy.
            raise self._failure(error) from error
        for worker in sorted(self._threads.keys() - threads.keys()):
            note(f"the worker {worker} was killed or has left; its tasks go to another")
        self._threads, self.count = threads, max(1, sum(threads.values()))
        if threads:
            self._last_seen, self._told = now, False
        elif not self._told and now - self._last_seen >= PATIENCE:
            note(f"the cluster has no workers; waiting for one: dask worker {self._address} --nthreads 1")
            self._told = True

    def _failure(self, error: Exception) -> BrandtError:
        from distributed import KilledWorker

        if self._client.status != "running" or "scheduler" in (getattr(error, "reason", None) or ""):
            return RunError(f"the scheduler at {self._address} went away; {RESUMES}")
        if isinstance(error, KilledWorker):
            return RunError(
                f"the worker {error.last_worker.address} was killed, perhaps for want of memory, "
                f"and Dask has given up on its task; {RESUMES}"
            )
        if isinstance(error, LookupError):
            return RunError(f"{error}; {reinstall()}")
        return super()._failure(error)


def _sent_whole() -> Callable[[str, bytes, Task], Outcome]:
    """Dask sends an inner function as code and not by name, so this one runs even where brandt is missing."""

    def work(code: str, job: bytes, task: Task) -> Any:
        import sys
        from importlib.util import find_spec

        from distributed import get_worker

        worker = get_worker()
        name = worker.address if worker.name == worker.address else f"{worker.name} at {worker.address}"
        if not find_spec("brandt"):
            raise LookupError(f"the worker {name} lacks brandt")
        try:
            from brandt.tasks.clock import running
            from brandt.tasks.workers import perform
        except ImportError as error:
            ours = (error.name or "").startswith("brandt")
            version = getattr(sys.modules.get("brandt"), "__version__", "one without a number")
            cause = f"has another version of brandt, {version}" if ours else f"cannot load brandt ({error})"
            raise LookupError(f"the worker {name} {cause}") from None
        # Dask cannot stop a running task, so the task looks whether it is still wanted.
        state = worker.state.tasks[worker.get_current_task()]
        with running(cancelled=lambda: state.state == "cancelled"):
            return perform(code, job, task, name)

    return work
