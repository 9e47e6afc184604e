"""Equations for products, and the typed arrows that make them those of a category."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator

from brandt.errors import InputError, option
from brandt.formats.reading.grid import ORDERED_SIGNS, Claim, Equations, Grid, Standing, claimed
from brandt.formats.reading.grid.cells import Listed
from brandt.formats.reading.readers.equations import (
    Arrow,
    Statements,
    WordError,
    identity_spelt,
    objects_of,
    statements,
)
from brandt.formats.reading.text import seeming
from brandt.formats.reading.text.passage import Passage
from brandt.table.spelling import listed, shown

_FEW = 3
"""Fewer equations than this, all in sentences, are prose and no table."""


def grids(passage: Passage) -> Iterator[Grid]:
    """All the statements of a passage make one table."""
    text = passage.text
    if seeming.kind_of(text):
        return
    given = statements(text, passage.first)
    lines = {arrow.line for arrow in given.arrows} | {equation.line for equation in given.equations}
    lines |= {entry.line for entry in given.entries}
    lines.add(given.keys.get("objects", Listed([])).line or 0)
    lines = (lines | {fault.line or 0 for fault in given.faults if isinstance(fault, WordError)}) - {0}
    if not lines or len(given.faults) > 2 * len(lines) or (given.faults and seeming.has_presentation(text)):
        return
    if given.worded >= len(lines) and len(given.equations) < _FEW and not given.keys:
        return
    factors = {name for each in given.equations for name in (each.left, each.right)}
    if len(factors) > 1 and len({each[:3] for each in given.equations}) >= len(factors) ** 2 and not given.faults:
        standing = Standing.BARE
    elif len(given.faults) > len(lines) or len(given.sentences) > len(lines):
        return
    else:
        standing = Standing.ASIDE if len(lines) + len(given.keys) >= len(given.faults) + 1 else Standing.FAINT
    what = "equations" if len(lines) > 2 and not given.faults else ""
    if given.entries and not given.faults:
        what = "equations for rows, which a grid takes in a line such as `inverse: ? a`"
    yield claimed(Claim(min(lines), max(lines), standing, what, contested=True, may_restate=True), _grid, given)


def _grid(given: Statements) -> Equations:
    for fault in given.faults:
        if not isinstance(fault, WordError):
            raise fault
        raise InputError(
            f"no table was found: {fault.cause}. This seems to be a presentation; "
            f"{option('`make`', '`brandt make FILE`')} builds what arrows and relations generate",
            line=fault.line,
        )
    notes = []
    if given.sentences:
        notes.append("an `=` that stands in a sentence is not read; give each equation a line of its own")
    if given.arrows or "objects" in given.keys:
        # Between arrows, the degree sign can only stand for the ring.
        given.equations = [each._replace(sign="∘") if each.sign == "°" else each for each in given.equations]
        grid = _category(given, notes.append)
    else:
        grid = _bare(given)
    if turned := next((each for each in given.equations if each.sign == "∘" and each.left != each.right), None):
        first, then = turned.right, turned.left
        notes.append(
            f"`∘` reverses a product in equations: {shown(f'{then}∘{first}')} is {shown(f'{first}*{then}')}, "
            f"in the row of {shown(first)}; write `*` to keep the order"
        )
    grid.notes = notes
    return grid


def _bare(given: Statements) -> Equations:
    signed = [equation for equation in given.equations if equation.sign != "²"]
    for equation in signed:
        if equation.sign != signed[0].sign and not {equation.sign, signed[0].sign} <= {*ORDERED_SIGNS}:
            raise InputError(
                f"this product is not written like the one on line {signed[0].line}; "
                "a table has one operation, so write each as `a*b`",
                line=equation.line,
            )
    rows = [Listed(equation[:4], equation.line) for equation in given.equations]
    entries = [Listed(entry[:3], entry.line) for entry in given.entries]
    keys = dict(given.keys)
    if elements := keys.pop("elements", None):
        return Equations(rows=rows, keys=keys, entries=entries, names=given.names("elements"), line=elements.line)
    return Equations(rows=rows, keys=keys, entries=entries)


def _category(given: Statements, note: Callable[[str], object]) -> Equations:
    keys = {key: row for key, row in given.keys.items() if key != "objects"}
    stated = [*((key, row.line) for key, row in keys.items()), *((each.row, each.line) for each in given.entries)]
    for key, line in stated:
        if key != "inverse":
            raise InputError(f"the arrows' types give the {key}; remove this line", line=line)
    identities = identities_of(given.arrows, objects_of(given), note)
    declared = {arrow.name for arrow in given.arrows if "_" not in arrow.name and "(" not in arrow.name}

    def spelt_out(name: str) -> str:
        spelt = name if name in declared else identity_spelt(name, identities)
        return identities.get(spelt.removeprefix("id_"), spelt) if spelt.startswith("id_") else spelt

    arrows = {name: Arrow(name, of, of, 0) for of, name in identities.items()}
    for arrow in given.arrows:
        first = arrows.setdefault(spelt_out(arrow.name), arrow)
        if (first.source, first.target) != (arrow.source, arrow.target):
            typed = shown(f"{first.name}: {first.source} -> {first.target}")
            raise InputError(f"{shown(arrow.name)} already is {typed}; rename one", line=arrow.line)
    rows = [
        Listed((spelt_out(left), sign, spelt_out(right), spelt_out(value)), line)
        for left, sign, right, value, line in given.equations
    ]
    entries = [Listed((row, spelt_out(of), spelt_out(value)), line) for row, of, value, line in given.entries]
    ends = [(arrow.source, arrow.target) for arrow in arrows.values()]
    return Equations(rows=rows, keys=keys, entries=entries, names=[*arrows], objects=[*identities], ends=ends)


def identities_of(arrows: list[Arrow], objects: Collection[str], note: Callable[[str], object]) -> dict[str, str]:
    """The name of each object's identity: `id_A`, unless the file declares it under another spelling."""
    names = {of: f"id_{of}" for of in objects}
    loops = [arrow for arrow in arrows if arrow.source == arrow.target]
    usual = {loop.source for loop in loops if _is_named_for(loop, r"(?:[iI]d|1)_\{?|[iI]d\(", exact=True)}
    own = {
        loop.source: loop.name
        for loop in reversed(loops)
        if loop.source not in usual
        and (_is_named_for(loop, r"(?i:id(?:entity)?|1|𝟙)[_(]?\{?") or re.fullmatch(r"(?i)id_?\d*+", loop.name))
    }
    if own:
        taken = "is taken for the identity of its object" if len(own) == 1 else "are taken for the identities"
        note(f"{listed([shown(own[of]) for of in objects if of in own])} {taken}")
    added = (loop for loop in loops if loop.source not in usual and loop.source not in own)
    if loop := next((each for each in added if _is_named_for(each, "[eiuEIε]_?") or each.name in "e1"), None):
        note(
            f"the identities, such as {shown(names[loop.source])}, were added, and {shown(loop.name)} is a further "
            f"arrow; if it is the identity, call it {shown(names[loop.source])}"
        )
    return names | own


def _is_named_for(loop: Arrow, prefix: str, *, exact: bool = False) -> bool:
    """Is its name the prefix, and then its object?"""
    found = re.match(prefix, loop.name)
    rest = loop.name[found.end() :].rstrip("})") if found else None
    return rest is not None and (rest == loop.source if exact else rest.lower() == loop.source.lower())
