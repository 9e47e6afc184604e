"""A product as a disjoint union of connected parts."""

from __future__ import annotations

import numpy as np

from brandt.arrays import blocks, merged
from brandt.table.codes import Ints, mapped


def components(product: Ints) -> list[Ints]:
    """The finest parts that keep x, y and x·y together, each sorted, in the order of their first elements."""
    n = len(product)
    if (product.min(axis=1) >= 0).any():
        return [np.arange(n)]
    least: Ints = np.arange(n)
    for rows in blocks(n, n):
        x, y = np.nonzero(product[rows] >= 0)
        x += rows.start
        least = merged(least, np.concatenate([x, x]), np.concatenate([y, product[x, y]]))
    order = np.argsort(least, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(least[order])) + 1)


def within(product: Ints, members: Ints) -> Ints:
    """The product on the sorted `members`, which it must not lead out of, numbered from 0."""
    if len(members) == len(product):
        return product
    position = np.zeros(len(product), np.int16)
    position[members] = np.arange(len(members))
    return mapped(position, product[np.ix_(members, members)])
