"""A product as a disjoint union of connected parts."""

from __future__ import annotations

import numpy as np

from brandt.table.codes import Ints, mapped
from brandt.tasks.clock import tick


def components(product: Ints) -> list[Ints]:
    """The finest parts that keep x, y and x·y together, each sorted, in the order of their first elements."""
    n = len(product)
    linked = product >= 0
    if linked.all(axis=1).any():
        return [np.arange(n)]
    for x, row in enumerate(product):
        linked[x, row[row >= 0]] = True
    linked |= linked.T
    part = np.full(n, -1)
    parts: list[Ints] = []
    for start in range(n):
        if part[start] < 0:
            tick()
            frontier = np.array([start])
            while len(frontier):
                part[frontier] = start
                frontier = np.flatnonzero(linked[frontier].any(axis=0) & (part < 0))
            parts.append(np.flatnonzero(part == start))
    return parts


def within(product: Ints, members: Ints) -> Ints:
    """The product on the sorted `members`, which it must not lead out of, numbered from 0."""
    if len(members) == len(product):
        return product
    position = np.zeros(len(product), np.int16)
    position[members] = np.arange(len(members))
    return mapped(position, product[np.ix_(members, members)])
