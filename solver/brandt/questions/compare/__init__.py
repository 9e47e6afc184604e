"""Are two tables isomorphic? Is a given map between them a morphism?"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from brandt.algebra.isomorphism import isomorphism
from brandt.direct.checker import level_of
from brandt.errors import BrandtError
from brandt.formats.reading import TableLike
from brandt.formats.writing import without_rows
from brandt.questions.given import closed
from brandt.questions.layout import html_rows, json_of
from brandt.table import Table, display
from brandt.table.codes import Ints
from brandt.table.entries import cell
from brandt.table.spelling import spell
from brandt.tasks.clock import tick

if TYPE_CHECKING:
    from brandt.expressions.maps import MapLike

_WIDTH = 80
"""Columns for the lines of a map."""


@dataclass(frozen=True, repr=False)
class Comparison:
    """The answer of `compare`. It is true when `holds` is."""

    holds: bool
    map: dict[str, str] | None
    """The isomorphism found, or the map that was tested."""
    isomorphism: bool
    """Is `map` an isomorphism?"""
    verdict: str
    reason: str | None = None
    """Why the tables differ, or why the map is no morphism, or no isomorphism."""
    witness: tuple[str, str] | None = None
    """A composable pair whose product the tested map does not keep."""
    anti_map: dict[str, str] | None = None
    """For tables that are not isomorphic: a bijection with f(x·y) = f(y)·f(x), if there is one."""

    @property
    def anti_isomorphic(self) -> bool | None:
        """None unless the tables were found not to be isomorphic."""
        return self.anti_map is not None if self.map is None else None

    def __bool__(self) -> bool:
        return self.holds

    def to_json(self) -> dict[str, Any]:
        return json_of(self, "holds", "map", "isomorphism", "reason", "witness", "anti_isomorphic", "anti_map")

    def _words_and_map(self) -> tuple[list[str], dict[str, str]]:
        if self.reason is None:
            return [self.verdict], self.map or {}
        if self.anti_map is None:
            return [self.verdict, self.reason], {}
        return [self.verdict, self.reason, "this map reverses every product, f(x·y) = f(y)·f(x):"], self.anti_map

    def __repr__(self) -> str:
        return f"<Comparison: {self.verdict.removesuffix(', by this map:').rstrip(':')}>"

    def __str__(self) -> str:
        """The verdict, then the reason or else the map, in a form that `compare` reads back."""
        words, pairs = self._words_and_map()
        lines: list[str] = []
        for pair in (f" {spell(x)} -> {spell(y)}," for x, y in pairs.items()):
            if not lines or len(lines[-1] + pair) > _WIDTH:
                lines.append(" ")
            lines[-1] += pair
        return "\n".join([*words, *lines]).removesuffix(",")

    def _repr_html_(self) -> str:
        words, pairs = self._words_and_map()
        rows = [["x", *pairs], ["f(x)", *pairs.values()]] if pairs else []
        return display.paragraph("\n".join(words)) + html_rows(rows)


def compare(a: TableLike, b: TableLike, mapping: MapLike | None = None) -> Comparison:
    """Find an isomorphism from `a` to `b`, or test whether `mapping` is a morphism. Only products count."""
    first, second = closed(a, "the first table"), closed(b, "the second table")
    if mapping is not None:
        from brandt.expressions.maps import read_map

        return _tested(first, second, read_map(mapping, first, second))
    if (found := _isomorphism(first, second)) is not None:
        return Comparison(True, found, True, "isomorphic, by this map:")
    from brandt.algebra.build import opposite
    from brandt.questions.compare.differences import difference

    # A groupoid is isomorphic to its opposite, by its inverses, so a second search would find nothing new.
    is_hopeless = first.n != second.n or level_of(without_rows(second)) == "groupoid"
    reversing = None if is_hopeless else _isomorphism(first, opposite(second))
    verdict = "not isomorphic" if reversing is None else "not isomorphic, but anti-isomorphic"
    return Comparison(False, None, False, verdict, difference(first, second), anti_map=reversing)


def _isomorphism(a: Table, b: Table) -> dict[str, str] | None:
    if (image := isomorphism(a.product, b.product)) is None:
        return None
    checked = _tested(a, b, image)
    if not checked.isomorphism:
        raise BrandtError(f"the isomorphism found is none, which is a bug in brandt: {checked.reason}")
    return checked.map


def _tested(a: Table, b: Table, image: Ints) -> Comparison:
    """Judge a map by the definition, cell by cell."""
    named = {x: b.elements[y] for x, y in zip(a.elements, image.tolist(), strict=True)}
    gained = None
    for x, row in enumerate(a.product):
        tick()
        there = b.product[image[x]][image]
        if (broken := (row >= 0) & (there != image[row])).any():
            y = int(broken.argmax())
            witness = a.elements[x], a.elements[y]
            return Comparison(False, named, False, "not a morphism", _worked(a, b, image, x, y), witness)
        if gained is None and (extra := (row < 0) & (there >= 0)).any():
            y = int(extra.argmax())
            gained = f"{cell(a, x, y)}, but {_of_images(a, b, image, x, y)}"
    if flaw := _not_bijective(a, b, image) or gained:
        return Comparison(True, named, False, "a morphism, not an isomorphism", flaw)
    return Comparison(True, named, True, "a morphism, and an isomorphism:")


def _worked(a: Table, b: Table, image: Ints, x: int, y: int) -> str:
    z = a.product[x, y]
    left = f"f({cell(a, x, y).place}) = f({a.text(z)}) = {b.text(image[z])}"
    return f"{left}, but {_of_images(a, b, image, x, y)}"


def _of_images(a: Table, b: Table, image: Ints, x: int, y: int) -> str:
    return f"f({a.text(x)})·f({a.text(y)}) = {cell(b, image[x], image[y])}"


def _not_bijective(a: Table, b: Table, image: Ints) -> str | None:
    hits = np.bincount(image, minlength=b.n)
    if hits.max() > 1:
        x, y = np.flatnonzero(image == hits.argmax())[:2]
        return f"it is not one-to-one: f({a.text(x)}) = f({a.text(y)}) = {b.text(image[x])}"
    return f"it is not onto: nothing is mapped to {b.text(hits.argmin())}" if hits.min() == 0 else None
