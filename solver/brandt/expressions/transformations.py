"""Generators that are maps of points: permutations in cycles, `(1 2 3)(4 5)`, and lists of images, `[2,3,1]`."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from brandt.scanner import Scanner
from brandt.table.codes import Ints

MAX_POINTS = 1_000
"""The highest point that a permutation or a map may name."""


class Transformations(NamedTuple):
    """Maps of the points `first`, `first + 1`, …, each as a row of images that count from 0."""

    images: Ints
    first: int
    in_cycles: bool
    """Were all written in cycles?"""


class _Written(NamedTuple):
    start: int
    cycles: list[list[int]]
    images: list[int]


def transformations(scanner: Scanner, end: str, invertible: bool) -> Transformations:
    """The generators up to the pattern `end`. The points start at 1, unless 0 is among them."""
    written = scanner.separated(lambda: _generator(scanner), end)
    points = [point for each in written for part in (each.images, *each.cycles) for point in part]
    first = min([1, *points])
    degree = next((len(each.images) for each in written if each.images), max([first, *points]) - first + 1)
    rows = []
    for start, cycles, images in written:
        if images and len(images) != degree:
            raise scanner.error(f"this map lists {len(images):,} images, and the first lists {degree:,}", start)
        if (highest := max(map(max, filter(None, [images, *cycles])), default=first)) >= first + degree:
            raise scanner.error(f"{highest} is no point; the points are {first} to {first + degree - 1}", start)
        if invertible and len(set(images)) < len(images):
            raise scanner.error("this map is no permutation, so it generates no group", start)
        row = np.array(images) - first if images else np.arange(degree)
        for cycle in filter(None, cycles):
            turn = np.arange(degree)
            turn[np.array(cycle) - first] = np.roll(cycle, -1) - first
            row = turn[row]
        rows.append(row)
    return Transformations(np.array(rows, np.int16), first, not any(each.images for each in written))


def _generator(scanner: Scanner) -> _Written:
    start = scanner.next
    cycles: list[list[int]] = []
    if scanner.peek(r"\["):
        if not (images := _points(scanner, "[", "]")):
            raise scanner.error("a map lists the image of each point, as in [2,3,1]", start)
        return _Written(start, [], images)
    while not cycles or scanner.peek(r"\("):
        at = scanner.next
        cycles.append(cycle := _points(scanner, "(", ")"))
        if len(set(cycle)) < len(cycle):
            raise scanner.error("a point stands twice in this cycle", at)
    return _Written(start, cycles, [])


def _points(scanner: Scanner, opening: str, closing: str) -> list[int]:
    """Digits with nothing between them are a point each, as in the names `(123)` and `[231]`."""
    start, end = scanner.next, re.escape(closing)
    with scanner.brackets(opening, closing):
        digits = scanner.take(rf"[0-9]+(?=\s*{end})")
        points = [*map(int, digits)] or scanner.separated(lambda: scanner.number(f"a point or `{closing}`"), end)
    if max([len(points), *points]) > MAX_POINTS:
        raise scanner.error(f"there are {MAX_POINTS:,} points at most", start)
    return points
