"""The assignment problem."""

from __future__ import annotations

import numpy as np

from brandt.table.codes import Ints
from brandt.tasks.budget import spend_on_arrays


def cheapest_assignment(costs: Ints) -> Ints:
    """A different column for each row, at the least total cost.

    The Hungarian method, by shortest augmenting paths (Jonker and Volgenant, 1987).

    >>> cheapest_assignment(np.array([[1, 2, 9], [1, 9, 9], [2, 3, 5]])).tolist()
    [1, 0, 2]
    """
    n = len(costs)
    reduced = costs - costs.min(axis=1, keepdims=True)
    reduced -= reduced.min(axis=0)
    columns, owners = np.full(n, -1), np.full(n, -1)
    is_cheapest, is_free = reduced == 0, np.ones(n, bool)
    spend_on_arrays(4 * n, n)
    for row in np.argsort(is_cheapest.sum(axis=1), kind="stable").tolist():
        column = (is_cheapest[row] & is_free).argmax()
        if is_cheapest[row, column] and is_free[column]:
            columns[row], owners[column], is_free[column] = column, row, False
    for row in np.flatnonzero(columns < 0).tolist():
        # Dijkstra's search from this row, until a column without an owner is among the nearest.
        spend_on_arrays(15, n)
        distances, before, is_done = reduced[row].copy(), np.full(n, row), np.zeros(n, bool)
        while True:
            length = distances[~is_done].min()
            nearest = np.flatnonzero((distances == length) & ~is_done)
            column = nearest[owners[nearest].argmin()]
            if owners[column] < 0:
                break
            spend_on_arrays(12, len(nearest) * n // 4)
            is_done[nearest] = True
            onward = length + reduced[owners[nearest]]
            shortest = onward.min(axis=0)
            before = np.where(shortest < distances, owners[nearest][onward.argmin(axis=0)], before)
            distances = np.minimum(distances, shortest)
        if length:
            slack = length - distances[is_done]
            reduced[:, is_done] += slack
            reduced[owners[is_done]] -= slack[:, None]
            reduced[row] -= length
        while column >= 0:
            owner = owners[column] = before[column]
            columns[owner], column = column, columns[owner]
    return columns
