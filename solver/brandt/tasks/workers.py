"""Handing tasks to workers, and what a worker does with one."""

from __future__ import annotations

import os
import pickle
import platform
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future
from functools import cache
from hashlib import sha256
from pathlib import Path

from brandt.errors import BrandtError, RunError, cause_of
from brandt.tasks import IMPORTED
from brandt.tasks.clock import tick
from brandt.tasks.job import Task
from brandt.tasks.outcome import Outcome, Packer
from brandt.version import __version__

RESUMES = "with a checkpoint, the same search resumes"
_LIBRARY = Path(__file__).parent.parent


def reinstall(version: str = __version__) -> str:
    return f"install this copy of brandt {version} there, and start the worker again"


@cache
def code_digest() -> str:
    """The version, and a digest of the Python and C files, whatever their line ends. A pickled job needs the same."""
    sources = {
        path.relative_to(_LIBRARY).as_posix(): path
        for path in _LIBRARY.rglob("*")
        if path.suffix in (".py", ".c", ".h") and path.stem.isidentifier()  # An editor's or Finder's files are not.
    }
    digest = sha256()
    for name, path in sorted(sources.items()):
        digest.update(name.encode() + sha256(path.read_bytes().replace(b"\r\n", b"\n")).digest())
        if IMPORTED < path.stat().st_mtime <= time.time():
            raise RunError("brandt's files have changed since this program loaded them; start the program again")
    return f"{__version__} {digest.hexdigest()}"


def perform(code: str, job: bytes, task: Task, name: str | None = None) -> Outcome:
    """Runs on the worker. The job stays pickled until the worker's code is known to be the caller's."""
    worker = f"the worker {name or f'{os.getpid()} on {platform.node()}'}"
    try:
        if code == code_digest():
            packer = Packer()
            for _ in packer.passing(pickle.loads(job).explore(task)):
                pass
            return packer.outcome()
    except Exception as error:
        if isinstance(error, BrandtError) and not isinstance(error, RunError):
            raise
        raise RunError(f"{worker} failed: {cause_of(error)}") from error
    version = code.partition(" ")[0]
    theirs = f"{__version__} with other files" if version == __version__ else __version__
    raise RunError(f"{worker} has another version of brandt, {theirs}; {reinstall(version)}")


class Workers:
    """The workers of any executor."""

    work: Callable[[str, bytes, Task], Outcome] = staticmethod(perform)

    def __init__(self, executor: Executor, count: int, delay: float = 0) -> None:
        """For `delay` seconds the caller had better do the work itself."""
        self.executor, self.count = executor, count
        self._wanted_from = time.monotonic() + delay

    def wanted(self) -> bool:
        return time.monotonic() >= self._wanted_from

    def watch(self) -> None:
        """Is called again and again while the caller waits."""

    def submit(self, job: bytes, task: Task) -> Future[Outcome]:
        try:
            return self.executor.submit(self.work, code_digest(), job, task)
        except Exception as error:
            raise self._failure(error) from error

    def outcome(self, future: Future[Outcome]) -> Outcome:
        try:
            return future.result()
        except Exception as error:
            tick()  # The signal that stops us may have reached the workers too.
            if isinstance(error, BrandtError):
                raise
            raise self._failure(error) from error

    def _failure(self, error: Exception) -> BrandtError:
        if isinstance(error, BrandtError):
            return error
        if isinstance(error, BrokenExecutor):
            return RunError(f"a worker died, or could not load brandt {__version__}; {RESUMES}")
        return RunError(f"a worker failed: {cause_of(error)}")
