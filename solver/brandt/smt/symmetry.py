"""Breaking symmetry: of the relabellings of a table, z3 need only find the least."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from brandt.smt.axioms import Encoding
from brandt.smt.solver import FALSE, TRUE
from brandt.table.codes import Bools, Ints

_NUMBERED_CELLS = 4
"""For each element. The clauses of `least_numbers` grow with each cell."""


class Relabelling(NamedTuple):
    """A permutation of the elements. If `reverses`, the order of all factors is turned round as well."""

    image: tuple[int, ...]
    reverses: bool = False


def swap(n: int, a: int, b: int) -> Relabelling:
    return Relabelling(tuple(b if x == a else a if x == b else x for x in range(n)))


@cache
def cell_order(n: int, by_columns: bool = False) -> tuple[Ints, Ints]:
    """The order in which two tables are compared: the diagonal, which says most about the elements, and then rows."""
    x, y = np.divmod(np.arange(n * n), n)
    order = np.argsort(x != y, kind="stable")
    return (y[order], x[order]) if by_columns else (x[order], y[order])


def least_under(encoding: Encoding, relabellings: Iterable[Relabelling], by_columns: bool = False) -> None:
    """Require that no given relabelling makes the product smaller (Crawford, Ginsberg, Luks and Roy, 1996)."""
    n = encoding.n
    x, y = cell_order(n, by_columns)
    ours = encoding.product[x, y]
    for image, reverses in relabellings:
        moved = np.array([*image, n])
        theirs = encoding.product[(moved[y], moved[x]) if reverses else (moved[x], moved[y])][:, moved]
        differ = (ours != theirs).any(axis=1)
        a, b = ours[differ], theirs[differ]
        equal_so_far = np.concatenate([[TRUE], encoding.fresh(np.ones(len(a), bool))])
        k, value = np.nonzero(a != FALSE)
        encoding.add_rows(np.where(np.arange(n + 1) >= value[:, None], b[k], FALSE), -equal_so_far[k], -a[k, value])
        encoding.add(-equal_so_far[k], -a[k, value], -b[k, value], equal_so_far[k + 1])


def least_numbers(encoding: Encoding, alike: Bools) -> None:
    """The least number heuristic (Zhang and Zhang, 1995): the alike elements are numbered as they first occur.

    The cells g·x are read for each x in turn, with g among the other elements, as in a coset table. So if an alike
    element is a value there before its own turn, the one before it has been a value already.
    """
    others, members = np.flatnonzero(~alike), np.flatnonzero(alike)
    columns = np.concatenate([others, members])
    position, row = np.indices((encoding.n, len(others))).reshape(2, -1)[:, : _NUMBERED_CELLS * encoding.n]
    values = encoding.product[others[row], columns[position]][:, members]
    for k, reached in enumerate((position - len(others)).tolist()):
        later = np.arange(max(1, reached + 2), len(members))
        encoding.add_rows(values[:k, later - 1].T, -values[k, later])
