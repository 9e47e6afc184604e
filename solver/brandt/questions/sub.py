"""What lies inside a table: its closed subsets, their cosets, and quotients."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from brandt.algebra import build, names
from brandt.algebra.components import within
from brandt.algebra.cosets import Groupoid
from brandt.algebra.substructures import ClosedSets, covers, generated
from brandt.direct.axioms import has_identities
from brandt.direct.checker import level_of
from brandt.direct.rows import find_rows
from brandt.errors import InputError, option
from brandt.expressions.values import Evaluator
from brandt.formats.reading import TableLike
from brandt.formats.writers.json import to_json
from brandt.formats.writing import without_rows
from brandt.limits import MAX_DRAWN
from brandt.questions.given import closed, in_time
from brandt.questions.layout import dot_label, html_rows, json_of
from brandt.questions.listing import Collector, Listed, Tally
from brandt.scanner import Scanner
from brandt.table import Table, display
from brandt.table.codes import Ints
from brandt.table.entries import Witness, names_at
from brandt.table.spelling import counted, factor, some, spell
from brandt.tasks.clock import grace, running

_MOST_COSETS = 60
"""Cosets on each side that the text shows."""
_SPELT_IN_DRAWING = 4
"""The most elements that stand in a node of the lattice."""
_WIDE = {"subgroupoid": "wide subgroupoid", "subsemigroup": "submonoid", "closed subset": "wide subcategory"}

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
        return json_of(self, "elements", "name", "normal")

    @property
    def title(self) -> str:
        name = self.name if len(self.elements) > 1 else None
        return ", ".join(filter(None, [f"order {len(self.elements):,}", name, "normal" if self.normal else None]))

    def __str__(self) -> str:
        return f"{self.title}: {_members(self.elements)}"


@dataclass(frozen=True, repr=False, kw_only=True)
class Subs(Tally, Listed[Sub]):
    """The answer of `sub`. It is the sequence of each `Sub`, the smallest first."""

    noun: str
    """What they are called: "subgroup", "normal subgroupoid", "subsemigroup" and so on."""
    subs: tuple[Sub, ...]

    @property
    def _items(self) -> tuple[Sub, ...]:
        return self.subs

    @property
    def summary(self) -> str:
        return self._amount(self.noun, self._plural)

    @property
    def _plural(self) -> str:
        return f"{self.noun}s".replace("categorys", "categories")

    def dot(self) -> str:
        """The listed subsets, ordered by inclusion, in Graphviz's language. The normal ones have a frame."""
        if len(self.subs) > MAX_DRAWN:
            raise InputError(f"there are more than {MAX_DRAWN:,} {self._plural}, which is the limit for a drawing")
        column = {name: x for x, name in enumerate({name for each in self.subs for name in each.elements})}
        sets = np.zeros((len(self.subs), len(column)), bool)
        for row, each in zip(sets, self.subs, strict=True):
            row[[column[name] for name in each.elements]] = True
        lines = ["digraph {", "  rankdir=BT;", "  edge [arrowhead=none];"]
        for k, each in enumerate(self.subs):
            lines.append(f"  s{k} [label={dot_label(_caption(each))}, shape={'box' if each.normal else 'plaintext'}];")
        lines += [f"  s{lower} -> s{upper};" for lower, upper in covers(sets)]
        return "\n".join([*lines, "}", ""])

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | json_of(self, "subs")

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
        report = super().to_json() | json_of(self, "left_cosets", "right_cosets", "witness")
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


def sub(
    table: TableLike,
    by: str | Iterable[str] | None = None,
    *,
    normal: bool = False,
    wide: bool = False,
    quotient: bool = False,
    limit: int | None = 20,
    count: bool = False,
    each: Callable[[Sub], object] | None = None,
    timeout: float | None = None,
) -> Subs:
    """The nonempty subsets that are closed under the product, and in a groupoid under inverses.

    With `by`, a text of words or a list of names, the answer is the one that they generate, a `Generated`.
    With `normal`, only normal subgroupoids count, and with `wide`, only the subsets that hold every identity.
    Only the product of the table plays a part.
    """
    if quotient and by is None:
        raise InputError(f"a quotient needs generators to divide by; give {option('by=', '--by')}")
    table, timeout = in_time(table, timeout)
    if by is not None:
        with running(timeout):
            return _whole(table, normal or quotient, wide).generated(by, normal, quotient)
    noun = "closed subset"
    with Collector[Sub](limit, each) as found, running(timeout):
        with grace():
            whole = _whole(table, normal, wide)
        noun = whole.noun
        sets = whole.sets(normal)
        if count:
            found.add_up(sets.counts())
        else:
            found.gather(map(whole.sub, sets.by_size()))
    noun = f"normal {noun}" if normal else noun
    return Subs(noun=noun, subs=tuple(found.items), engines=("numpy",), **found.tally(), **found.by_numpy())


def _whole(table: Table, needs_groupoid: bool, wide: bool) -> _Whole:
    whole = _Whole(without_rows(closed(table)), wide)
    if needs_groupoid and whole.groupoid is None:
        raise InputError("only a group or a groupoid has normal subgroups and quotients; `check` says what fails")
    return whole


class _Whole:
    """The table that is looked into."""

    def __init__(self, table: Table, wide: bool) -> None:
        self.table, level = table, level_of(table)
        self.groupoid = Groupoid(table.product) if level == "groupoid" else None
        is_total = table.product.min() >= 0
        if self.groupoid:
            self.noun = "subgroup" if is_total else "subgroupoid"
        else:
            self.noun = "subsemigroup" if is_total and level != "structure" else "closed subset"
        self.core: list[int] = []
        """What each subset is to hold."""
        if wide:
            rows = find_rows(table)
            if rows is None or not has_identities(table.product, rows.source, rows.target):
                raise InputError("a wide subset holds every identity, and this table has none; `check` says more")
            self.core = rows.units.tolist()
            self.noun = _WIDE.get(self.noun, self.noun) if level != "structure" else "wide closed subset"

    def sets(self, normal: bool) -> ClosedSets:
        if self.groupoid:
            return self.groupoid.subgroupoids(normal, wide=bool(self.core))
        return ClosedSets(self.table.product, core=self.core)

    def sub(self, members: Ints) -> Sub:
        part = self._table_of(members)
        is_groupoid = self.groupoid is not None or (part.inverse is not None and level_of(part) == "groupoid")
        normal = None if self.groupoid is None else self.groupoid.is_normal(members)
        return Sub(part.elements, names.name(part) if is_groupoid else None, normal)

    def generated(self, by: str | Iterable[str], normal: bool, quotient: bool) -> Generated:
        groupoid, generators = self.groupoid, self._positions(by)
        if groupoid is None:
            members = generated(self.table.product, [*generators, *self.core])
        elif normal:
            members = generated(self.table.product, [*generators, *groupoid.units], groupoid.normal_classes)
        else:
            members = generated(self.table.product, [*generators, *self.core], groupoid.inverse_classes)
        found = Generated(
            count=1,
            exhaustive=True,
            engines=("numpy",),
            found_by="numpy",
            proved_by=("numpy",),
            noun=self.noun,
            subs=(self.sub(members),),
            generators=names_at(self.table, generators),
            table=self._table_of(members),
            quotient_wanted=quotient,
        )
        if groupoid is None:
            return found
        found = replace(
            found,
            left_cosets=tuple(names_at(self.table, coset) for coset in groupoid.left_cosets(members)),
            right_cosets=tuple(names_at(self.table, coset) for coset in groupoid.right_cosets(members)),
            witness=self._against_normality(groupoid, members),
        )
        return self._divided(found, *groupoid.quotient(members)) if quotient and not found.witness else found

    def _divided(self, found: Generated, coset_of: Ints, cells: Ints) -> Generated:
        """A class is named after its first element g: gN."""
        labels = [f"{name}N" for name in names_at(self.table, np.unique(coset_of, return_index=True)[1])]
        table = build.tabulated(labels, cells)
        projection = {x: labels[coset] for x, coset in zip(self.table.elements, coset_of.tolist(), strict=True)}
        return replace(found, quotient=replace(table, name=names.name(table)), projection=projection)

    def _against_normality(self, groupoid: Groupoid, members: Ints) -> Witness | None:
        if (unit := groupoid.missing_unit(members)) is not None:
            name, advice = self.table.elements[unit], option("normal=True", "--normal")
            return Witness("normal", (name,), f"it lacks the unit {name}; {advice} adds what is missing")
        if (escape := groupoid.escaping_conjugate(members)) is None:
            return None
        n, g, conjugate = names_at(self.table, escape)
        inverse = f"({g})⁻¹" if "^" in g else f"{factor(g)}⁻¹"
        return Witness("normal", (n, g), f"it holds {n}, but not {inverse}·{factor(n)}·{factor(g)} = {conjugate}")

    def _positions(self, by: str | Iterable[str]) -> list[int]:
        if isinstance(by, str):
            scanner = Scanner(by)
            positions = Evaluator(self.table).listed(scanner, ";")
            scanner.finish("an element")
        else:
            positions = [*map(self.table.position, by if isinstance(by, Iterable) else [by])]
        if not positions:
            raise InputError(f"{option('by=', '--by')} needs at least one element")
        return positions

    def _table_of(self, members: Ints) -> Table:
        return build.tabulated(names_at(self.table, members), within(self.table.product, members))
