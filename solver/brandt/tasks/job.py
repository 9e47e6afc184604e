"""A search as a tree of tasks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Protocol

from brandt.table.codes import Ints

Task = dict[str, Any]
"""A part of a search, as JSON.

It may have a "size", for the progress: an estimate of its work and that of all its descendants, in full tasks.
"""
Found = Ints | int
"""A number, or an array of any shape whose items fit 16 bits: a product, say, or a batch of products."""


class Job(Protocol):
    """A search. It can be pickled, and what it does with a task depends on nothing else."""

    @property
    def version(self) -> int:
        """Of what its tasks mean: which things lie under a task, and how to read what it finds.

        A checkpoint's tasks serve any code that declares their version. So raise it when the meaning changes, and not
        for the order of the finds, or for how soon a task splits. tests/tasks/test_meanings.py holds each job to this.
        """

    def explore(self, task: Task) -> Iterator[Found | Task]:
        """What a bounded amount of work finds, and then the tasks that are left of this one.

        All that it finds is held at once, so that should be at most some megabytes.
        """
