"""A table as objects and the arrows between them."""

from __future__ import annotations

import re
from collections import defaultdict
from typing import NamedTuple

from brandt.direct.rows import find_rows, with_rows
from brandt.errors import InputError, note
from brandt.formats.reading import TableLike
from brandt.questions.given import as_table, known
from brandt.questions.layout import dot_label
from brandt.table import Table
from brandt.table.codes import BLANK, UNKNOWN
from brandt.table.spelling import some
from brandt.table.whole import stray_cell

_MOST_PARALLEL = 6
"""Arrows between two units that are drawn one by one."""
_NO_UNITS = "this table has no settled units, so there is nothing to draw"
_IDENTITY = re.compile(r"(?:[iI]d|1|𝟙)(?:_\{(.+)\}|_(.+)|\((.+)\)|([A-Z]\w*))")
"""The ways in which an identity is named after its object."""


class Graph(NamedTuple):
    objects: dict[int, str]
    """The name of each unit's object."""
    arrows: dict[tuple[int, int], list[str]]
    """The other elements, by their source and target."""
    loose: list[str]
    """Those that have an end which is not known."""


def graph(table: Table) -> Graph | None:
    """As far as the table's own rows tell. None if they name no unit."""
    if table.source is None or table.target is None:
        return None
    ends = [*zip(table.source.tolist(), table.target.tolist(), strict=True)]
    listed = [] if table.units is None else table.units.tolist()
    units = [unit for unit in dict.fromkeys([*listed, *sorted(end for pair in ends for end in pair)]) if unit >= 0]
    objects = dict(zip(units, _objects([table.elements[unit] for unit in units], dict(table.objects)), strict=True))
    arrows, loose = defaultdict(list), []
    for x, (source, target) in enumerate(ends):
        if min(source, target) < 0:
            loose += [table.elements[x]] * (x not in objects)
        elif not x == source == target:
            arrows[source, target].append(table.elements[x])
    return Graph(objects, arrows, loose) if units else None


def _objects(units: list[str], given: dict[str, str]) -> list[str]:
    """Unless their names are given, an object whose identity is `id_A` is A, and any other goes by its unit."""
    if given.keys() >= {*units}:
        return [given[unit] for unit in units]
    spellings = (_IDENTITY.fullmatch(unit) for unit in units)
    names = [found[found.lastindex or 0] if found else unit for unit, found in zip(units, spellings, strict=True)]
    return names if len(set(names)) == len(names) else units


def dot(table: TableLike) -> str:
    """The objects and the arrows between them, in Graphviz's language. Products may be open if the ends are given."""
    given = as_table(table)
    if _is_open(given):
        return drawn(given)
    full = known(given)
    rows = None if stray_cell(full) else find_rows(full)
    if not (rows and rows.settled):
        raise InputError(f"{_NO_UNITS}; `check` says more")
    return drawn(with_rows(full, rows))


def _is_open(table: Table) -> bool:
    """A blank is open where the rows say that the product is defined."""
    if table.source is None or table.target is None:
        return bool((table.product == UNKNOWN).any())
    meets = (table.target[:, None] == table.source) & (table.source >= 0)
    return bool(((table.product == UNKNOWN) | ((table.product == BLANK) & meets)).any())


def drawn(table: Table) -> str:
    """A node for each unit, and an edge for each other element."""
    found = graph(table)
    if found is None:
        raise InputError(f"{_NO_UNITS}; give its source and target, or `complete` it")
    if found.loose:
        note(f"not drawn, for want of a source or a target: {some(found.loose)}")
    lines = [f"  u{unit} [label={dot_label(name)}];" for unit, name in found.objects.items()]
    for (source, target), names in found.arrows.items():
        if len(names) > _MOST_PARALLEL:
            names = [f"{', '.join(names[:3])}, … ({len(names):,} arrows)"]
        lines += [f"  u{source} -> u{target} [label={dot_label(name)}];" for name in names]
    return "\n".join(["digraph {", *lines, "}", ""])
