"""A job without mathematics, for the tests of tasks. Workers import it from here."""

import os
import signal
from dataclasses import dataclass

import numpy as np

from brandt import InputError
from brandt.tasks.runner import runner_for

ROOT = {"start": 0, "stop": 60}


@dataclass
class Counting:
    """Lists a range: a task gives its first number, as itself and as a batch, and leaves two uneven parts."""

    fate: str | None = None
    """What befalls the task that starts at 30."""
    noise: int = 0
    """The length of a further array, which cannot be compressed."""
    version: int = 1

    def explore(self, task):
        start, stop = task["start"], task["stop"]
        if start == 30 and self.fate:
            FATES[self.fate]()
        yield 10**30 + start
        yield np.full((start % 3, 2, 2), start * 5 - 3)
        yield np.random.default_rng(start).integers(-128, 128, self.noise, np.int16)
        cut = start + 1 + (stop - start) // 3
        for a, b in (start + 1, cut), (cut, stop):
            if a < b:
                yield {"start": a, "stop": b} | ({"size": b - a} if "size" in task else {})


def _fail(error):
    raise error


FATES = {
    "killed": lambda: os.kill(os.getpid(), signal.SIGKILL),
    "exits": lambda: (os.write(2, b"my last words\n"), os._exit(1)),
    "memory": lambda: _fail(MemoryError()),
    "bug": lambda: 1 / 0,
    "input": lambda: _fail(InputError("past a limit")),
}

LISTED = [item for k in range(60) for item in (10**30 + k, [[[k * 5 - 3] * 2] * 2] * (k % 3), [])]


def results(run, job=None, question="toy", timeout=None, root=ROOT):
    with runner_for(question, timeout, run) as runner:
        for item in runner.results("counting", job or Counting(), [root]):
            yield item if isinstance(item, int) else item.tolist()
