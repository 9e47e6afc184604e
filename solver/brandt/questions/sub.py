"""What lies inside a table: its closed subsets, their cosets, and quotients."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from brandt.algebra import build, names
from brandt.algebra.components import within
from brandt.algebra.cosets import Groupoid
from brandt.algebra.substructures import ClosedSets, generated
from brandt.direct.checker import level_of
from brandt.errors import InputError, option
from brandt.expressions.scanner import Scanner
from brandt.expressions.values import Evaluator
from brandt.formats.reading import TableLike
from brandt.formats.writing import without_rows
from brandt.questions.given import closed
from brandt.questions.listing import Collector
from brandt.questions.subs import Generated, Names, Sub, Subs
from brandt.table import Table
from brandt.table.codes import Ints
from brandt.table.entries import Witness
from brandt.table.spelling import factor
from brandt.tasks.clock import running


def sub(
    table: TableLike,
    by: str | Iterable[str] | None = None,
    *,
    normal: bool = False,
    quotient: bool = False,
    limit: int | None = 20,
    count: bool = False,
    each: Callable[[Sub], object] | None = None,
    timeout: float | None = None,
) -> Subs:
    """The nonempty subsets that are closed under the product, and in a groupoid under inverses.

    With `by`, a text of words or a list of names, the answer is the one that they generate, a `Generated`.
    With `normal`, only normal subgroupoids count. Only the product of the table plays a part.
    """
    if quotient and by is None:
        raise InputError(f"a quotient needs generators to divide by; give {option('by=', '--by')}")
    whole = _Whole(without_rows(closed(table)))
    if (normal or quotient) and whole.groupoid is None:
        raise InputError("only a group or a groupoid has normal subgroups and quotients; `check` says what fails")
    if by is not None:
        with running(timeout):
            return whole.generated(by, normal, quotient)
    with Collector[Sub](limit, each) as found, running(timeout):
        sets = whole.groupoid.subgroupoids(normal) if whole.groupoid else ClosedSets(whole.table.product)
        if count:
            found.add_up(sets.counts())
        else:
            found.gather(map(whole.sub, sets.by_size()))
    noun = f"normal {whole.noun}" if normal else whole.noun
    return Subs(noun=noun, subs=tuple(found.items), engines=("numpy",), **found.tally())


class _Whole:
    """The table that is looked into."""

    def __init__(self, table: Table) -> None:
        self.table, level = table, level_of(table)
        self.groupoid = Groupoid(table.product) if level == "groupoid" else None
        is_total = table.product.min() >= 0
        if self.groupoid:
            self.noun = "subgroup" if is_total else "subgroupoid"
        else:
            self.noun = "subsemigroup" if is_total and level != "structure" else "closed subset"

    def sub(self, members: Ints) -> Sub:
        part = self._table_of(members)
        is_groupoid = self.groupoid is not None or (part.inverse is not None and level_of(part) == "groupoid")
        normal = None if self.groupoid is None else self.groupoid.is_normal(members)
        return Sub(part.elements, names.name(part) if is_groupoid else None, normal)

    def generated(self, by: str | Iterable[str], normal: bool, quotient: bool) -> Generated:
        groupoid, generators = self.groupoid, self._positions(by)
        if groupoid is None:
            members = generated(self.table.product, generators)
        elif normal:
            members = generated(self.table.product, [*generators, *groupoid.units], groupoid.normal_classes)
        else:
            members = generated(self.table.product, generators, groupoid.inverse_classes)
        found = Generated(
            count=1,
            exhaustive=True,
            engines=("numpy",),
            noun=self.noun,
            subs=(self.sub(members),),
            generators=self._names(generators),
            table=self._table_of(members),
            quotient_wanted=quotient,
        )
        if groupoid is None:
            return found
        found = replace(
            found,
            left_cosets=tuple(map(self._names, groupoid.left_cosets(members))),
            right_cosets=tuple(map(self._names, groupoid.right_cosets(members))),
            witness=self._against_normality(groupoid, members),
        )
        return self._divided(found, *groupoid.quotient(members)) if quotient and not found.witness else found

    def _divided(self, found: Generated, coset_of: Ints, cells: Ints) -> Generated:
        """A class is named after its first element g: gN."""
        labels = [f"{name}N" for name in self._names(np.unique(coset_of, return_index=True)[1])]
        table = build.tabulated(labels, cells)
        projection = {x: labels[coset] for x, coset in zip(self.table.elements, coset_of.tolist(), strict=True)}
        return replace(found, quotient=replace(table, name=names.name(table)), projection=projection)

    def _against_normality(self, groupoid: Groupoid, members: Ints) -> Witness | None:
        if (unit := groupoid.missing_unit(members)) is not None:
            name, advice = self.table.elements[unit], option("normal=True", "--normal")
            return Witness("normal", (name,), f"it lacks the unit {name}; {advice} adds what is missing")
        if (escape := groupoid.escaping_conjugate(members)) is None:
            return None
        n, g, conjugate = self._names(escape)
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
        return build.tabulated(self._names(members), within(self.table.product, members))

    def _names(self, members: Iterable[int]) -> Names:
        return tuple(self.table.elements[x] for x in members)
