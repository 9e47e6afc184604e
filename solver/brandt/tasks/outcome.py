"""What a task gave, in the form in which workers send it and checkpoints keep it."""

from __future__ import annotations

import json
import math
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from brandt.tasks.budget import spend, spent
from brandt.tasks.job import Found, Task

_EFFORT = 1
"""zlib's fastest level. Tables in the order of a search are so alike that it shrinks them about tenfold."""


class Outcome(NamedTuple):
    """Two zlib streams, whose checksums show any damage."""

    listing: bytes
    """JSON. "children" are the tasks that are left; "found" has each number, and each array's type and shape.

    "work" has what was spent before each of those, and after the last. Checkpoints of 5027b90 lack it.
    """
    cells: bytes
    """The items of those arrays, one after another."""

    @property
    def size(self) -> int:
        return len(self.listing) + len(self.cells)

    def children(self) -> list[Task]:
        return list(json.loads(zlib.decompress(self.listing))["children"])

    def found(self) -> Iterator[Found]:
        """The work is spent again, so that a budget ends at the same find wherever and whenever the task was done."""
        listing, cells, start = json.loads(zlib.decompress(self.listing)), zlib.decompress(self.cells), 0
        work = iter(listing.get("work", ()))
        for item in listing["found"]:
            spend(next(work, 0))
            if isinstance(item, int):
                yield item
            else:
                kind, shape = item
                array = np.frombuffer(cells, kind, math.prod(shape), start)
                start += array.nbytes
                yield array.astype(np.int16).reshape(shape)
        spend(next(work, 0))


class Packer:
    """Makes an outcome of what a task yields, compressing each array as it comes."""

    def __init__(self) -> None:
        self._children: list[Task] = []
        self._found: list[object] = []
        self._work = [0]
        self._cells: list[bytes] = []
        self._compressor = zlib.compressobj(_EFFORT)

    def passing(self, items: Iterator[Found | Task]) -> Iterator[Found | Task]:
        """The items, each added as it goes by."""
        before = spent()
        for item in items:
            self._work[-1] += spent() - before
            self._add(item)
            yield item
            before = spent()
        self._work[-1] += spent() - before

    def _add(self, item: Found | Task) -> None:
        if isinstance(item, dict):
            self._children.append(item)
            return
        self._work.append(0)
        if isinstance(item, np.ndarray):
            kind = "i1" if item.min(initial=0) >= -128 and item.max(initial=0) < 128 else "<i2"
            self._found.append([kind, item.shape])
            self._cells.append(self._compressor.compress(item.astype(kind).tobytes()))
        else:
            self._found.append(int(item))

    def outcome(self) -> Outcome:
        listing = json.dumps({"children": self._children, "found": self._found, "work": self._work})
        return Outcome(zlib.compress(listing.encode(), _EFFORT), b"".join([*self._cells, self._compressor.flush()]))
