"""What `describe` returns, and its report as text, for a notebook and as JSON."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from textwrap import indent
from typing import Any

from brandt.algebra.group_names import abelian_name
from brandt.algebra.names import Group
from brandt.errors import InputError, option
from brandt.levels import explained, noun_for
from brandt.questions.describe.drawing import drawn
from brandt.questions.describe.properties import Element
from brandt.questions.layout import aligned, html_rows, json_of
from brandt.table import Table, display
from brandt.table.entries import Witness
from brandt.table.spelling import counted, some, spell

_MOST_SHOWN = 6
"""Components, and units of each, that the text shows."""
_WIDTH = 78
"""Columns for the line of a unit's fibres, which is indented by two."""
_LABEL_WIDTH = 18
_MOST_DIGITS = 30
"""A longer count is rounded."""
_LABELS = {"has_zero": "zero", "has_initial": "initial object", "has_terminal": "terminal object"}
_OF_CATEGORIES = ("skeletal", "has_initial", "has_terminal")


@dataclass(frozen=True)
class Fibres:
    """The elements that have `unit` as their source, as their target, and as both."""

    unit: str
    source: tuple[str, ...]
    target: tuple[str, ...]
    loops: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        return json_of(self, "unit", "source", "target", "loops")

    def __str__(self) -> str:
        if self.source == self.target:
            return f"{spell(self.unit)} is source and target of {some(self.source)}"
        parts = [f"source of {some(self.source)}", f"target of {some(self.target)}", f"both of {some(self.loops)}"]
        lead = f"{spell(self.unit)} is "
        line = lead + "; ".join(parts)
        return line if len(line) <= _WIDTH else lead + f";\n{' ' * len(lead)}".join(parts)


@dataclass(frozen=True)
class Component:
    """Units that arrows join, and those arrows. `isotropy` is None unless all of them are invertible."""

    units: tuple[str, ...]
    elements: tuple[str, ...]
    isotropy: Group | None

    def to_json(self) -> dict[str, Any]:
        group = self.isotropy
        return json_of(self, "units", "elements") | {
            "isotropy": None if group is None else group.name,
            "isotropy_order": None if group is None else group.order,
            "isotropy_invariants": None if group is None else group.invariants.to_json(),
        }

    def __str__(self) -> str:
        sizes = f"{counted(len(self.units), 'unit')}, {counted(len(self.elements), 'element')}"
        return f"{sizes}, isotropy group {self.isotropy}" if self.isotropy else f"{sizes}, not all invertible"


@dataclass(frozen=True, repr=False)
class Description:
    """The structure of a table. What does not apply at its level is None."""

    table: Table
    """The table, with the rows that its product settles."""
    level: str
    type: tuple[int, int | None]
    note: str | None = None
    name: str | None = None
    """An expression for `make`, if this is a groupoid whose isotropy groups all have names."""
    fibres: tuple[Fibres, ...] | None = None
    components: tuple[Component, ...] | None = None
    invertible: tuple[str, ...] | None = None
    transitive: bool | None = None
    group_bundle: bool | None = None
    automorphisms: int | None = None
    noun: str | None = None
    """The most that the table is: "group", "monoid", "loop", "groupoid" and so on."""
    properties: dict[str, bool] = field(default_factory=dict, hash=False)
    """Those that apply at its level."""
    witnesses: dict[str, Witness] = field(default_factory=dict, hash=False)
    """One against each false property."""
    idempotents: tuple[str, ...] | None = None
    zero: str | None = None
    elements: tuple[Element, ...] | None = None
    """None unless they were asked for."""

    @property
    def units(self) -> tuple[str, ...] | None:
        return None if self.fibres is None else tuple(fibres.unit for fibres in self.fibres)

    def dot(self) -> str:
        """The units and the arrows between them, in Graphviz's language."""
        if self.fibres is None:
            raise InputError("this table has no settled units, so there is nothing to draw; `check` says more")
        return drawn(self.table)

    def to_json(self) -> dict[str, Any]:
        report = json_of(self, "type", "level", "name", "transitive", "group_bundle", "automorphisms", "components")
        report |= json_of(self, "units", "fibres", "invertible", "note")
        report |= json_of(self, "properties", "witnesses", "idempotents", "zero")
        return report if self.elements is None else report | json_of(self, "elements")

    @property
    def summary(self) -> str:
        """The answer in a few words."""
        n, m = self.type
        if self.noun is None:
            fault = "is not associative" if self.level == "structure" else "is no semigroupoid"
            return f"a table of {counted(n, 'element')}" + ("" if self.note else f" that {fault}; `check` says why")
        kind = f"a {explained(self.noun)} of {f'order {n}' if m == 1 else f'type ({n};{m})'}"
        if self.level == "groupoid":
            return f"{kind}: {self.name}" if self.name else f"{kind}, for which brandt has no name"
        if self.level == "structure":
            return f"{kind}, not associative"
        above = noun_for("groupoid" if self.level == "monoidoid" else "monoidoid", m)
        return f"{kind}, not a {explained(above)}"

    def facts(self) -> Iterator[tuple[str, str]]:
        """Labels and values, for people. What goes without saying at the table's level is left out."""
        one_unit = self.type[1] == 1
        if self.units is not None and (not one_unit or self.noun in ("group", "monoid", "loop")):
            yield "identity" if one_unit else "units", some(self.units)
        if self.level != "groupoid":
            if self.invertible is not None:
                yield "invertible", some(self.invertible)
            if self.idempotents is not None:
                yield "idempotents", some(self.idempotents) or "none"
        for name, holds in self.properties.items():
            if self._is_telling(name):
                yes = spell(self.zero) if name == "has_zero" and self.zero is not None else "yes"
                label = f"inverse {self.noun}" if name == "inverse" else _LABELS.get(name, name)
                yield label, yes if holds else f"no: {self.witnesses[name]}"
        if one_unit and self.components and (group := self.components[0].isotropy):
            known = group.invariants
            yield "element orders", known.orders_text()
            if known.centre < known.order:
                yield "centre", f"order {known.centre}"
                yield "conjugacy classes", str(known.conjugacy_classes)
                yield "abelianisation", abelian_name(known.abelianisation)
        for label, value in (("transitive", self.transitive), ("group bundle", self.group_bundle)):
            if value is not None and not one_unit:
                yield label, "yes" if value else "no"
        if (count := self.automorphisms) is not None:
            yield "automorphisms", f"{count:,}" if count < 10**_MOST_DIGITS else f"about {Decimal(count):.3e}"

    def _is_telling(self, name: str) -> bool:
        if self.level == "groupoid":
            return name in ("commutative", "cyclic")
        return self.type[1] != 1 or name not in _OF_CATEGORIES

    def details(self) -> str:
        """The components and the elements, as text."""
        return "\n\n".join("\n".join(part) for part in (self._parts(), aligned(self._element_rows())) if part)

    def _parts(self) -> list[str]:
        if self.type[1] == 1 or self.fibres is None:
            return []
        fibres = {each.unit: each for each in self.fibres}

        def of(units: Sequence[str]) -> list[str]:
            return [*(indent(str(fibres[unit]), "  ") for unit in units[:_MOST_SHOWN]), *_more(units, "unit", "  ")]

        if self.components is None:
            return ["fibres:", *of(list(fibres))]
        lines = []
        for k, part in enumerate(self.components[:_MOST_SHOWN], 1):
            lines += [f"component {k}: {part}", *of(part.units)]
        return lines + _more(self.components, "component")

    def _element_rows(self) -> list[list[str]]:
        if self.elements is None:
            return []
        keys = ["order", "inverse"] if self.level == "groupoid" else ["order", "index", "period", "inverse"]
        keys = [key for key in keys if any(getattr(each, key) is not None for each in self.elements)]
        rows = [["element", *keys, "idempotent"]]
        for each in self.elements:
            values = ("-" if (value := getattr(each, key)) is None else spell(str(value)) for key in keys)
            rows.append([spell(each.name), *values, "yes" if each.idempotent else "no"])
        return rows

    def __repr__(self) -> str:
        return f"<Description: {self.summary}>"

    def __str__(self) -> str:
        facts = "\n".join(padded(label) + value for label, value in self.facts())
        return "\n\n".join(filter(None, ["\n".join(filter(None, [self.summary, self.note])), facts, self.details()]))

    def _repr_html_(self) -> str:
        head = display.paragraph("\n".join(filter(None, [self.summary, self.note])))
        parts = display.paragraph("\n".join(self._parts())) if self._parts() else ""
        return head + html_rows(self.facts()) + parts + html_rows(self._element_rows(), headed=True)


def padded(label: str) -> str:
    """The label of a fact, up to the column of the values."""
    return f"{label + ':':{_LABEL_WIDTH}} "


def _more(things: Sequence[object], noun: str, margin: str = "") -> list[str]:
    left = len(things) - _MOST_SHOWN
    return [f"{margin}and {counted(left, 'more ' + noun)}; {option('to_json()', '--json')} has all"] if left > 0 else []
