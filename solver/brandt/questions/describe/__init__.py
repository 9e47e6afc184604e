"""Work out the structure of one table."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from brandt.algebra.components import components, within
from brandt.algebra.isomorphism import automorphism_count, groupoid_automorphism_count
from brandt.algebra.names import identify, outline, spelt
from brandt.algebra.properties import closest_to_zero, idempotents
from brandt.direct.axioms import has_identities, is_latin
from brandt.direct.checker import level_of
from brandt.direct.rows import Rows, find_rows, inverses, with_rows
from brandt.formats.reading import TableLike
from brandt.formats.writing import without_rows
from brandt.levels import LEVELS, noun_for
from brandt.questions.describe.description import Component, Description, Fibres
from brandt.questions.describe.properties import each_element, judged
from brandt.questions.given import known
from brandt.table import Table
from brandt.table.entries import names_at
from brandt.table.whole import stray_cell


def describe(table: TableLike, *, elements: bool = False) -> Description:
    """The table's level, and as much of its structure as that level has. Given rows are judged as given.

    With `elements`, each element's order, inverse and so on are listed too.
    """
    stated = known(table)
    level, rows = level_of(stated), find_rows(stated)
    units = stated.units if rows is None else rows.units
    m = None if units is None else len(units)
    found = Description(stated, level, (stated.n, m), _note(stated, level), noun=_noun(stated, level, rows))
    if stray_cell(stated):
        return found
    found = _with_properties(found, rows, elements)
    # Below a monoidoid the product may leave it open which elements are the units.
    if rows is not None and rows.settled:
        found = replace(
            found,
            table=with_rows(stated, rows),
            fibres=tuple(_fibres(stated, rows, unit) for unit in rows.units),
            transitive=len({*zip(rows.source.tolist(), rows.target.tolist(), strict=True)}) == len(rows.units) ** 2,
        )
        if level in ("monoidoid", "groupoid"):
            return _with_components(found, rows)
    return replace(found, automorphisms=automorphism_count(stated.product))


def _noun(table: Table, level: str, rows: Rows | None) -> str | None:
    if rows is None or (level == "structure" and len(rows.units) > 1):
        return None
    if level != "structure":
        return noun_for(level, len(rows.units))
    if not is_latin(table.product):
        return "magma"
    return "loop" if has_identities(table.product, rows.source, rows.target) else "quasigroup"


def _with_properties(found: Description, rows: Rows | None, elements: bool) -> Description:
    table, is_associative = found.table, LEVELS.index(found.level) >= LEVELS.index("semigroupoid")
    identities = rows if rows is not None and has_identities(table.product, rows.source, rows.target) else None
    witnesses = judged(table, is_associative, identities)
    has_zero = "has_zero" in witnesses and witnesses["has_zero"] is None
    return replace(
        found,
        properties={name: witness is None for name, witness in witnesses.items()},
        witnesses={name: witness for name, witness in witnesses.items() if witness},
        idempotents=names_at(table, idempotents(table.product)),
        zero=table.elements[closest_to_zero(table.product)[0]] if has_zero else None,
        elements=tuple(each_element(table, is_associative, identities)) if elements else None,
    )


def _with_components(found: Description, rows: Rows) -> Description:
    """The description of a monoidoid, completed."""
    table = found.table
    invertible = inverses(table.product, rows.source, rows.target) >= 0
    parts, isotropy = [], []
    for members in components(table.product):
        units = members[rows.source[members] == members]
        loops = members[(rows.source[members] == units[0]) & (rows.target[members] == units[0])]
        group = identify(within(table.product, loops)) if invertible[members].all() else None
        parts.append(Component(names_at(table, units), names_at(table, members), group))
        isotropy.append((len(units), loops))
    found = replace(found, components=tuple(parts), invertible=names_at(table, np.flatnonzero(invertible)))
    if found.level != "groupoid":
        return replace(found, automorphisms=automorphism_count(table.product))
    pieces = [(len(part.units), part.isotropy) for part in parts if part.isotropy]
    return replace(
        found,
        name=spelt(pieces) if all(group.name for _, group in pieces) else None,
        group_bundle=all(m == 1 for m, _ in pieces),
        automorphisms=groupoid_automorphism_count(table.product, isotropy),
    )


def _fibres(table: Table, rows: Rows, unit: int) -> Fibres:
    out, into = rows.source == unit, rows.target == unit
    return Fibres(table.elements[unit], *(names_at(table, np.flatnonzero(x)) for x in (out, into, out & into)))


def _note(table: Table, level: str) -> str | None:
    """What holds the table down, when that is a cell that names no element, or only the rows given."""
    if cell := stray_cell(table):
        return f"not closed: {cell}, which is not in the table"
    if level == "groupoid" or (alone := without_rows(table)) == table:
        return None
    if LEVELS.index(reached := level_of(alone)) <= max(LEVELS.index(level), LEVELS.index("structure")):
        return None
    alone = with_rows(alone)
    noun = noun_for(reached, None if alone.units is None else len(alone.units))
    what = f"a {noun}: {outline(alone)}" if reached == "groupoid" else f"a {noun}"
    return f"the rows given fall short, and `check` says where; the product alone is {what}"
