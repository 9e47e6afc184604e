"""Tables given by equations: a category if the arrows have types, and else a bare table."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from brandt.errors import InputError, option
from brandt.formats.readers import seeming
from brandt.formats.readers.cells import Coder, Options, Row, check_size, finished
from brandt.formats.readers.equations import (
    Arrow,
    Equation,
    Statements,
    WordError,
    identity_spelt,
    objects_of,
    statements,
)
from brandt.formats.readers.offers import Offer, Standing
from brandt.table import Table
from brandt.table.codes import BLANK, STRAY, UNDEFINED, Ints
from brandt.table.spelling import MARKS, is_quoted, listed, name_of, shown
from brandt.tasks.clock import tick

_ORDERED = ("*", "∘", ";", "²")
"""Signs whose order of composition is agreed."""
_FEW = 3
"""Fewer equations than this, all in sentences, are prose and no table."""


def offers(text: str, options: Options) -> Iterator[Offer]:
    """All the statements of a text make one table."""
    if seeming.kind_of(text):
        return
    given = statements(text)
    lines = {arrow.line for arrow in given.arrows} | {equation.line for equation in given.equations}
    lines.add(given.keys.get("objects", Row([])).line or 0)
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
    yield Offer(min(lines), max(lines), standing, partial(_read, given), what, may_restate=True)


def _read(given: Statements, options: Options) -> Table:
    for fault in given.faults:
        if not isinstance(fault, WordError):
            raise fault
        raise InputError(
            f"no table was found: {fault.cause}. This seems to be a presentation; "
            f"{option('`make`', '`brandt make FILE`')} builds what arrows and relations generate",
            line=fault.line,
        )
    if given.sentences:
        options.note("an `=` that stands in a sentence is not read; give each equation a line of its own")
    if given.arrows or "objects" in given.keys:
        # Between arrows, the degree sign can only stand for the ring.
        equations = [each._replace(sign="∘") if each.sign == "°" else each for each in given.equations]
        table = _category(given, equations, options)
    else:
        table, equations = _bare(given, options), given.equations
    if turned := next((each for each in equations if each.sign == "∘" and each.left != each.right), None):
        first, then = turned.right, turned.left
        options.note(
            f"`∘` reverses a product in equations: {shown(f'{then}∘{first}')} is {shown(f'{first}*{then}')}, "
            f"in the row of {shown(first)}; write `*` to keep the order"
        )
    return table


def _bare(given: Statements, options: Options) -> Table:
    signed = [equation for equation in given.equations if equation.sign != "²"]
    for equation in signed:
        if equation.sign != signed[0].sign and not {equation.sign, signed[0].sign} <= {*_ORDERED}:
            raise InputError(
                f"this product is not written like the one on line {signed[0].line}; "
                "a table has one operation, so write each as `a*b`",
                line=equation.line,
            )
    keys = dict(given.keys)
    if elements := keys.pop("elements", None):
        names = [name_of(str(cell)) for cell in elements.cells]
    else:
        factors = (name for equation in given.equations for name in (equation.left, equation.right))
        values = (name_of(each.value) for each in given.equations if not _is_mark(each.value, options))
        names = [*dict.fromkeys([*factors, *values])]
    check_size(len(names))
    coder = Coder(names, options, elements.line if elements else None)
    product = np.full((len(names), len(names)), BLANK, np.int16)
    for equation in given.equations:
        x, y = _cell(equation, coder, str, "is not among the elements; add it to them")
        _enter(product, x, y, equation, coder, equation.value)
    return coder.table(product, keys)


def _is_mark(cell: str, options: Options) -> bool:
    return name_of(cell) in options.marks or (not is_quoted(cell) and name_of(cell).lower() in MARKS)


def _category(given: Statements, equations: list[Equation], options: Options) -> Table:
    keys = {key: row for key, row in given.keys.items() if key != "objects"}
    for key, row in keys.items():
        if key != "inverse":
            raise InputError(f"the arrows' types give the {key}; remove this line", line=row.line)
    objects = {name: x for x, name in enumerate(objects_of(given))}
    identities = identities_of(given.arrows, objects, options)
    declared = {arrow.name for arrow in given.arrows if "_" not in arrow.name and "(" not in arrow.name}

    def spelt_out(name: str) -> str:
        spelt = name if name in declared else identity_spelt(name, objects)
        return identities.get(spelt.removeprefix("id_"), spelt) if spelt.startswith("id_") else spelt

    arrows = {name: Arrow(name, of, of, 0) for of, name in identities.items()}
    for arrow in given.arrows:
        first = arrows.setdefault(spelt_out(arrow.name), arrow)
        if (first.source, first.target) != (arrow.source, arrow.target):
            raise InputError(f"{shown(arrow.name)} already is {_typed(first)}; rename one", line=arrow.line)
    check_size(n := len(arrows))
    typed, coder = [*arrows.values()], Coder([*arrows], options)
    source = np.array([objects[arrow.source] for arrow in typed], np.int16)
    target = np.array([objects[arrow.target] for arrow in typed], np.int16)
    product = np.where(target[:, None] == source, np.int16(BLANK), np.int16(UNDEFINED))
    product[source, np.arange(n)] = product[np.arange(n), target] = np.arange(n)
    undeclared = "is no arrow; give it a line such as `f: A -> B`"
    for equation in equations:
        if equation.sign not in _ORDERED:
            raise InputError(
                "this product could be read in either order; write `f*g` or `g∘f` for f and then g", line=equation.line
            )
        x, y = _cell(equation, coder, spelt_out, undeclared)
        value = spelt_out(equation.value)
        if value in ("1", "id") and value not in arrows and source[x] == target[y]:
            value = identities[typed[x].source]
        if coder[value] <= STRAY:
            raise InputError(f"{shown(value)} {undeclared}", line=equation.line)
        if target[x] != source[y] and coder[value] != UNDEFINED:
            raise InputError(
                f"{_typed(typed[y])} cannot follow {_typed(typed[x])}; `f*g` and `g∘f` mean f and then g",
                line=equation.line,
            )
        _enter(product, x, y, equation, coder, value)
    rows: dict[str, Ints] = {"units": np.arange(len(objects)), "source": source, "target": target}
    entries = {**rows, **coder.keys_of(keys, n)}
    return finished(coder.elements, product, entries, {"units": Row([*objects])}, (*coder.strays,), None)


def identities_of(arrows: list[Arrow], objects: dict[str, int], options: Options) -> dict[str, str]:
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
        options.note(f"{listed([shown(own[of]) for of in objects if of in own])} {taken}")
    added = (loop for loop in loops if loop.source not in usual and loop.source not in own)
    if loop := next((each for each in added if _is_named_for(each, "[eiuEIε]_?") or each.name in "e1"), None):
        options.note(
            f"the identities, such as {shown(names[loop.source])}, were added, and {shown(loop.name)} is a further "
            f"arrow; if it is the identity, call it {shown(names[loop.source])}"
        )
    return names | own


def _is_named_for(loop: Arrow, prefix: str, *, exact: bool = False) -> bool:
    """Is its name the prefix, and then its object?"""
    found = re.match(prefix, loop.name)
    rest = loop.name[found.end() :].rstrip("})") if found else None
    return rest is not None and (rest == loop.source if exact else rest.lower() == loop.source.lower())


def _typed(arrow: Arrow) -> str:
    return shown(f"{arrow.name}: {arrow.source} -> {arrow.target}")


def _cell(equation: Equation, coder: Coder, spelt_out: Callable[[str], str], fault: str) -> tuple[int, int]:
    """The row and column that the equation speaks of."""
    names = spelt_out(equation.left), spelt_out(equation.right)
    for name in names:
        if name not in coder.positions:
            raise InputError(f"{shown(name)} {fault}", line=equation.line)
    x, y = (coder.positions[name] for name in names)
    return (y, x) if equation.sign == "∘" else (x, y)


def _enter(product: Ints, x: int, y: int, equation: Equation, coder: Coder, value: str) -> None:
    tick()
    coder.line = equation.line
    if product[x, y] not in (BLANK, coder[value]):
        cell = shown(f"{coder.elements[x]}*{coder.elements[y]}")
        raise InputError(f"{cell} already has a value other than {shown(value)}; keep one", line=equation.line)
    product[x, y] = coder[value]
