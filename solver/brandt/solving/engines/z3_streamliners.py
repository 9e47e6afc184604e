"""Streamliners for z3 alone. They settle the objects first, which z3 is slow to do from the axioms."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from functools import cache
from itertools import count
from math import isqrt, log

import numpy as np

from brandt.algebra import build
from brandt.arrays import merged
from brandt.classes.catalogue import Catalogue
from brandt.levels import GOALS
from brandt.problem import Fact, Problem
from brandt.smt.ends import Ends, may_be_unit
from brandt.smt.fitting import Fitting
from brandt.solving.engine import UNDECIDED, Engine, Result
from brandt.solving.engines.z3 import Z3
from brandt.table import Table, numbered
from brandt.table.codes import UNDEFINED, Ints
from brandt.tasks.clock import tick
from brandt.tasks.runner import Runner

_OBJECTS = (5, 4, 6, 3, 7, 2, 8)
"""In the order in which they are tried. With more objects the hom-sets are smaller, but must close under products."""
_COMPLETING_WORK = 25_000_000
"""For one choice of ends in the first round. It grows with each round."""

_PIECES = 4
"""In a groupoid that is tried, apart from the single units."""
_FITTING_WORK, _LEAST_FITTING_WORK = 3_000_000, 100_000
"""In z3's units: in the first round the k-th likeliest shape gets this over k, if that is no less than the least."""

Shape = tuple[tuple[int, int], ...]
"""For each piece pair(m) × G of a groupoid: m, and the order of G."""


class EndsFirst(Engine):
    """For a category: z3 chooses sources and targets, and then completes the much smaller problem that is left."""

    name = "z3"

    def _search(self) -> Iterator[Result]:
        problem, product = self.posed, self.posed.table.product
        units = may_be_unit(product)
        # A product is seldom a unit: that makes its factors cancel, which other entries tend to rule out.
        likely_units = units & ~np.isin(np.arange(problem.n), product[~np.eye(problem.n, dtype=bool) | ~units])
        choices = [(m, among) for among in (likely_units, units) for m in ([problem.m] if problem.m else _OBJECTS)]
        for round_ in count(1):
            if not choices:
                return
            for choice in choices.copy():
                ends = Ends(problem, *choice, seed=round_)
                if (exist := ends.exist()) is False:
                    choices = [other for other in choices if other is not choice]
                yield from self._completed(ends.rows(), _COMPLETING_WORK * round_) if exist else [UNDECIDED]

    def _completed(self, rows: Ints, work: int) -> Iterator[Result]:
        facts = [Fact(self.problem.n + k, x, int(u)) for (k, x), u in np.ndenumerate(rows)]
        with Z3(self.posed.given_also(facts)) as z3:
            while (result := z3.solve(work)).is_found:
                yield result
        yield UNDECIDED


class KnownGroupoids(Engine):
    """z3 fits the entries into unions of pieces pair(m) × G, the likeliest first. It finds the groups G itself."""

    name = "z3"

    def _search(self) -> Iterator[Result]:
        groups = Catalogue(GOALS["group"], (), Runner(), "z3")
        shapes = _likely_shapes(self.posed) if _cancels(self.posed.table.product) else []
        for round_ in count():
            if not shapes:
                return
            for k, shape in enumerate(shapes.copy(), 1):
                work = (_FITTING_WORK << round_) // k
                if work < _LEAST_FITTING_WORK:
                    break
                if not (yield from self._tries(shape, groups, work)):
                    shapes.remove(shape)

    def _tries(self, shape: Shape, groups: Catalogue, work: int) -> Generator[Result, None, bool]:
        """Returns whether the shape is worth more work."""
        fitting = Fitting(self.posed, _groupoid(shape, [build.cyclic(order).product for _, order in shape]))
        has_room = fitting.attempt(work=work)
        yield UNDECIDED
        if not has_room:
            return has_room is None
        is_open = False
        for chosen in _choices(shape, groups):
            model = _groupoid(shape, chosen)
            fits = fitting.fits(model, work)
            is_open |= fits is None
            yield self._passed(fitting.relabelled(model)[None]) if fits else UNDECIDED
        return is_open

    def _passed(self, products: Ints) -> Result:
        """The laws have not been asked yet."""
        _, holds = self.posed.completing(products)
        return Result.of_products(self.name, products[holds])


def _cancels(product: Ints) -> bool:
    """Does no element stand twice in a row or in a column?"""
    lines = np.sort(np.vstack([product, product.T]), axis=1)
    return not ((lines[:, 1:] == lines[:, :-1]) & (lines[:, 1:] >= 0)).any()


def _choices(shape: Shape, groups: Catalogue) -> Iterator[list[Ints]]:
    """A group for each piece. The first of each order is the cyclic one, which takes no search."""
    if not shape:
        yield []
        return
    for group in groups.groups(shape[0][1]):
        for others in _choices(shape[1:], groups):
            yield [group, *others]


def _groupoid(shape: Shape, groups: list[Ints]) -> Table:
    pieces = zip(shape, groups, strict=True)
    return build.union(*(build.product(build.pair(m), build.group(numbered(g), cells)) for (m, g), cells in pieces))


def _likely_shapes(problem: Problem) -> list[Shape]:
    """Those with room for the elements that the given products tie together. The likeliest come first: they have
    few pieces, and about the share of defined products that the given ones have."""
    n, product = problem.n, problem.table.product
    x, y = np.nonzero(product >= 0)
    defined, undefined = len(x), int((product == UNDEFINED).sum())
    clusters = np.bincount(merged(merged(np.arange(n), x, y), x, product[x, y]))
    sizes = sorted(clusters[clusters > 0].tolist(), reverse=True)

    def surprise(shape: Shape) -> float:
        share = sum(m**3 * g**2 for m, g in shape) / (n**2 + 1)
        return len(shape) - shape.count((1, 1)) / 2 - defined * log(share) - undefined * log(1 - share)

    shapes = []
    for single in range(sizes.count(1) + 1):
        for pieces in _pieces(n - single, _PIECES, n):
            shape = pieces + ((1, 1),) * single
            if problem.m in (None, sum(m for m, _ in shape)) and _has_room(shape, sizes):
                shapes.append(shape)
        tick()
    return sorted(shapes, key=surprise)


@cache
def _pieces(n: int, most: int, largest: int) -> list[Shape]:
    """The shapes of n elements with at most so many pieces, each of 2 to `largest` elements and from the largest on."""
    if not n or not most:
        return [] if n else [()]
    return [
        ((m, size // m**2), *rest)
        for size in range(min(n, largest), 1, -1)
        for m in range(1, isqrt(size) + 1)
        if size % m**2 == 0
        for rest in _pieces(n - size, most - 1, size)
        if not rest or size > rest[0][0] ** 2 * rest[0][1] or m <= rest[0][0]
    ]


def _has_room(shape: Shape, sizes: list[int]) -> bool:
    """Do they fit, if each goes into the least room that holds it?"""
    rooms = [m**2 * g for m, g in shape]
    for size in sizes:
        large = [room for room in rooms if room >= size]
        if not large:
            return False
        rooms[rooms.index(min(large))] -= size
    return True
