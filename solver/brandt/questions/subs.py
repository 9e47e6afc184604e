"""What `sub` returns, and its reports."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from brandt.algebra.substructures import covers
from brandt.errors import InputError, option
from brandt.formats.writers.json import to_json
from brandt.questions.dot import lattice
from brandt.questions.layout import html_rows
from brandt.questions.listing import Tally
from brandt.table import Table, display
from brandt.table.entries import Witness
from brandt.table.spelling import counted, some, spell

MAX_DRAWN = 2_000
"""Subsets in a drawing of their lattice."""

_MOST_COSETS = 60
"""Cosets on each side that the text shows."""
_SPELT_IN_DRAWING = 4
"""The most elements that stand in a node of the lattice."""

Names = tuple[str, ...]


@dataclass(frozen=True)
class Sub:
    """A subset that is closed under the product."""

    elements: Names
    name: str | None
    """An expression for `make`, if the subset is a groupoid that has one."""
    normal: bool | None
    """None unless the whole table is a groupoid."""

    def to_json(self) -> dict[str, Any]:
        return {"elements": list(self.elements), "name": self.name, "normal": self.normal}

    @property
    def title(self) -> str:
        name = self.name if len(self.elements) > 1 else None
        return ", ".join(filter(None, [f"order {len(self.elements):,}", name, "normal" if self.normal else None]))

    def __str__(self) -> str:
        return f"{self.title}: {_members(self.elements)}"


@dataclass(frozen=True, repr=False, kw_only=True)
class Subs(Tally):
    """The answer of `sub`. Iterating over it gives each `Sub`, the smallest first."""

    noun: str
    """What they are called: "subgroup", "normal subgroupoid", "subsemigroup" and so on."""
    subs: tuple[Sub, ...]

    def __iter__(self) -> Iterator[Sub]:
        return iter(self.subs)

    @property
    def summary(self) -> str:
        return self._amount(self.noun, f"{self.noun}s")

    def dot(self) -> str:
        """The listed subsets, ordered by inclusion, in Graphviz's language. The normal ones have a frame."""
        if len(self.subs) > MAX_DRAWN:
            raise InputError(f"there are more than {MAX_DRAWN:,} {self.noun}s, which is the limit for a drawing")
        column = {name: x for x, name in enumerate({name for each in self.subs for name in each.elements})}
        sets = np.zeros((len(self.subs), len(column)), bool)
        for row, each in zip(sets, self.subs, strict=True):
            row[[column[name] for name in each.elements]] = True
        return lattice([*map(_caption, self.subs)], [bool(each.normal) for each in self.subs], covers(sets))

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"subs": [each.to_json() for each in self.subs]}

    def __str__(self) -> str:
        return "\n".join([self.summary, *(f"  {each}" for each in self.subs)])

    def _repr_html_(self) -> str:
        return display.paragraph(self.summary) + html_rows((each.title, _members(each.elements)) for each in self.subs)


@dataclass(frozen=True, repr=False, kw_only=True)
class Generated(Subs):
    """The answer of `sub` with `by`: one `Sub`, and in a groupoid its cosets.

    If the quotient was asked for, the answer is true when there is one.
    """

    generators: Names
    table: Table
    """The subset as a table of its own."""
    left_cosets: tuple[Names, ...] | None = None
    right_cosets: tuple[Names, ...] | None = None
    witness: Witness | None = None
    """Why a subgroupoid is not normal."""
    quotient_wanted: bool = False
    quotient: Table | None = None
    projection: dict[str, str] | None = None
    """For each element, its class in the quotient."""

    def __bool__(self) -> bool:
        return self.quotient is not None or not self.quotient_wanted

    @property
    def tables(self) -> tuple[Table, ...]:
        """The quotient, if that was asked for, and else the subset's table."""
        if not self.quotient_wanted:
            return (self.table,)
        return () if self.quotient is None else (self.quotient,)

    @property
    def summary(self) -> str:
        (found,) = self.subs
        if self.quotient is not None:
            return f"the quotient has order {self.quotient.n:,}" + (f": {name}" if (name := self.quotient.name) else "")
        if self.quotient_wanted:
            return f"no quotient: the {self.noun} is not normal"
        noun = f"normal {self.noun}" if found.normal else self.noun
        verb = "generates" if len(self.generators) == 1 else "generate"
        size = f"{some(self.generators)} {verb} a {noun} of order {len(found.elements):,}"
        return f"{size}: {found.name}" if found.name else size

    def facts(self) -> Iterator[tuple[str, list[str]]]:
        """Labels and their lines, for people."""
        yield self.noun if self.quotient_wanted else "elements", [_members(self.subs[0].elements)]
        if self.witness:
            yield "not normal", [self.witness.message]
        if self.projection is not None:
            classes: dict[str, list[str]] = {}
            for x, image in self.projection.items():
                classes.setdefault(image, []).append(x)
            yield "classes", _cut([f"{spell(image)} = {{{_members(each)}}}" for image, each in classes.items()])
        elif self.left_cosets is not None and self.right_cosets is not None and not self.quotient_wanted:
            sides = {"left cosets": self.left_cosets, "right cosets": self.right_cosets}
            for label, cosets in ({"cosets": self.left_cosets} if len({*sides.values()}) == 1 else sides).items():
                yield label, _cut([*map(_members, cosets)])

    def to_json(self) -> dict[str, Any]:
        sides = {"left_cosets": self.left_cosets, "right_cosets": self.right_cosets}
        report = super().to_json() | {key: None if side is None else [*map(list, side)] for key, side in sides.items()}
        report["witness"] = None if self.witness is None else self.witness.to_json()
        if self.quotient_wanted:
            report |= {"holds": bool(self), "projection": self.projection}
            report["tables"] = [*map(to_json, self.tables)]
        return report

    def __str__(self) -> str:
        lines = [self.summary]
        for label, values in self.facts():
            lines += [f"{label}: {values[0]}"] if len(values) == 1 else [f"{label}:", *(f"  {each}" for each in values)]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        return display.paragraph(str(self)) + ("" if self.quotient is None else display.html(self.quotient))


def _members(elements: Iterable[str]) -> str:
    return " ".join(map(spell, elements))


def _cut(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_COSETS:
        return lines
    return [*lines[:_MOST_COSETS], f"and {len(lines) - _MOST_COSETS:,} more; {option('to_json()', '--json')} has all"]


def _caption(found: Sub) -> str:
    if len(found.elements) <= _SPELT_IN_DRAWING:
        return f"{{{_members(found.elements)}}}"
    return found.name or counted(len(found.elements), "element")
