"""Each axiom, stated once for numpy. `checker` words what is found here in one table, and `batch` sifts many by it.

A product is an array [x, y], and a row is an array [x]. A stack of tables has one more axis in front, and so has
the result.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import prod

import numpy as np

from brandt.arrays import blocks, occurring
from brandt.direct.generators import generators
from brandt.table.codes import UNDEFINED, Bools, Ints
from brandt.tasks.budget import spend_on_arrays
from brandt.tasks.clock import tick

_DENSE = 64
"""Up to this many elements all triples of a table are compared at once."""
_LIGHT = 40
"""From this many elements on, Light's test on each table is quicker than all triples of a stack of them."""


def _times(product: Ints, x: Ints, y: Ints) -> Ints:
    """The products of two rows, place by place."""
    found: Ints = product[x, y] if product.ndim == 2 else product[np.arange(len(product))[:, None], x, y]
    return found


# structure


def misplaced(product: Ints, source: Ints, target: Ints) -> Bools:
    """[x, y]: is x·y an element although target(x) ≠ source(y), or none although they are equal?"""
    wrong: Bools = target[..., :, None] == source[..., None, :]
    wrong ^= product >= 0
    return wrong


def has_structure(product: Ints, source: Ints, target: Ints) -> Bools:
    """Each entry is an element or an undefined product, none is misplaced, and the sources are the targets."""
    keeps: Bools = (product.min(axis=(-2, -1)) >= UNDEFINED) & (np.minimum(source, target).min(axis=-1) >= 0)
    keeps &= ~misplaced(product, source, target).any(axis=(-2, -1))
    keeps &= (occurring(source) == occurring(target)).all(axis=-1)
    return keeps


# identity


def identity_sides(product: Ints, source: Ints, target: Ints) -> tuple[Bools, Bools]:
    """[x]: is source(x)·x = x? And is x·target(x) = x?"""
    x = np.arange(product.shape[-1])
    return _times(product, source, x) == x, _times(product, x, target) == x


def has_identities(product: Ints, source: Ints, target: Ints) -> Bools:
    left, right = identity_sides(product, source, target)
    return np.asarray((left & right).all(axis=-1))


# inverse


def inverse_sides(product: Ints, source: Ints, target: Ints, inverse: Ints) -> tuple[Bools, Bools]:
    """[x]: is x·inverse(x) = source(x)? And is inverse(x)·x = target(x)? Neither, if inverse(x) is no element."""
    x, y, exists = np.arange(product.shape[-1]), np.maximum(inverse, 0), inverse >= 0
    return exists & (_times(product, x, y) == source), exists & (_times(product, y, x) == target)


def has_inverses(product: Ints, source: Ints, target: Ints, inverse: Ints) -> Bools:
    left, right = inverse_sides(product, source, target, inverse)
    return np.asarray((left & right).all(axis=-1))


# division


def incomplete_lines(product: Ints) -> Iterator[tuple[str, int, Bools]]:
    """Blocks in which a line lacks an element: "row" or "column", the block's first position, and which lines do."""
    n = product.shape[-1]
    for kind, lines in (("row", product), ("column", product.swapaxes(-2, -1))):
        for part in blocks(n, prod(product.shape[:-1])):
            complete = occurring(lines[..., part, :])
            if not complete.all():
                yield kind, part.start, np.asarray(~complete.all(axis=-1))


def is_latin(product: Ints) -> Bools:
    """Does each row and each column hold each element?"""
    keeps = np.ones(product.shape[:-2], bool)
    for *_, lacking in incomplete_lines(product):
        keeps &= ~lacking.any(axis=-1)
        if not keeps.any():
            break
    return keeps


# associativity


def _unassociated(products: Ints, xs: Ints | slice, ys: slice, zs: Ints | slice) -> Bools:
    """[table, x, y, z], for a stack: are x·y and y·z defined, while (x·y)·z and x·(y·z) differ or are undefined?"""
    count, n, _ = products.shape
    rows = products[:, xs]
    xy, yz, offsets = rows[:, :, ys], products[:, ys, zs], np.arange(0, count * n, n)[:, None, None]
    left = products.reshape(-1, n).take(np.maximum(xy, 0) + offsets, axis=0)
    if not isinstance(zs, slice):
        left = left.take(zs, axis=3)
    if count == 1:
        right = rows.take(np.maximum(yz[0], 0), axis=2)
    else:  # numpy takes whole lines much faster than single cells, so the columns of a stack are made lines.
        columns = rows.swapaxes(1, 2).reshape(count * n, -1)
        right = columns.take(np.maximum(yz, 0) + offsets, axis=0).transpose(0, 3, 1, 2)
    wrong: Bools = left != right
    if min(xy.min(), yz.min(), left.min()) < 0:
        wrong |= left < 0
        wrong &= (xy >= 0)[:, :, :, None] & (yz >= 0)[:, None]
    return wrong


def failing_triples(product: Ints, middles: Iterable[int] | None = None) -> Iterator[Ints]:
    """Batches of the triples (x, y, z) of one table that break associativity, with y among `middles`."""
    n, stack, every = len(product), np.ascontiguousarray(product)[None], slice(None)
    if middles is None and n <= _DENSE:
        if (wrong := _unassociated(stack, every, every, every)[0]).any():
            yield np.argwhere(wrong)
        return
    for y in range(n) if middles is None else middles:
        tick()
        before, after = np.flatnonzero(product[:, y] >= 0), np.flatnonzero(product[y] >= 0)
        spend_on_arrays(2, len(before) * len(after))
        for part in blocks(len(before), n) if len(after) else ():
            wrong = _unassociated(stack, before[part], slice(y, y + 1), after if len(after) < n else every)[0, :, 0]
            if wrong.any():
                i, j = np.nonzero(wrong)
                yield np.stack([before[part][i], np.full(len(i), y), after[j]], axis=1)


def light_test(product: Ints) -> Iterator[Ints]:
    """Some failing triples, if there are any. The table must keep `structure`.

    The elements that associate in the middle are closed under products (Clifford and Preston, The Algebraic Theory of
    Semigroups I, 1.2), so generators are enough. Since both sides must be defined, and source and target are onto,
    such a product keeps the source and the target of its factors.
    """
    return failing_triples(product, generators(product))


def are_associative(products: Ints) -> Bools:
    """For a stack of tables that keep `structure`."""
    count, n, _ = products.shape
    if n >= _LIGHT:
        return np.array([next(light_test(product), None) is None for product in products], bool)
    keeps, every = np.empty(count, bool), slice(None)
    for part in blocks(count, n**3):
        keeps[part] = ~_unassociated(products[part].astype(np.int8), every, every, every).any(axis=(1, 2, 3))
    return keeps
