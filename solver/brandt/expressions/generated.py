"""The tables that maps, or generators and relations, generate, and the names of their elements."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from string import ascii_lowercase
from typing import NamedTuple

import numpy as np

from brandt.algebra import build
from brandt.algebra.closure import CayleyGraph, TooManyError, closure, of_maps
from brandt.algebra.components import within
from brandt.algebra.families import cycles
from brandt.direct.checker import level_of
from brandt.errors import BrandtError, InputError, Stopped
from brandt.expressions.presentations import Presentation
from brandt.expressions.transformations import Transformations
from brandt.kernel.cosets import Relation, enumerated
from brandt.table import Table, numbered
from brandt.table.codes import UNDEFINED, Ints
from brandt.table.spelling import shown

_LONGEST_NAME = 40
"""Characters in the name of a permutation or a map. With longer ones a table is mostly names, so words are used."""
_MOST_TRIED = 100
"""Listed elements that are each tried as the identity. Each costs an enumeration."""
_TRIAL_ROOM = 10_000
"""Nodes for one such enumeration. With the wrong identity it often is infinite, and takes all that it is given."""
_OPEN = "the enumeration did not close, so the table may be large or infinite"
_LONGEST_BLOCK = 12
"""Powers in a block that is looked for twice in a row. Longer ones seldom repeat, and each length is tried."""


class _StoppedOpen(Stopped):
    def __str__(self) -> str:
        return f"{_OPEN}; it was {super().__str__()}"


def of_transformations(generators: Transformations, with_identity: bool, most: int) -> Table:
    """The monoid, or else the semigroup, in which the identity counts only if it is a product of generators."""
    graph = of_maps(generators.images, most)
    table = build.tabulated(_names(graph, generators), graph.product())
    return table if with_identity or (graph.steps == 0).any() else _without_identity(table)


def action(generators: Transformations, most: int) -> Table:
    """An arrow `p.g` from each point p to its image under each g of the group or monoid."""
    points = generators.images.shape[1]
    try:
        graph = of_maps(generators.images, most // points)
    except TooManyError:
        raise TooManyError(most) from None
    names = [f"{p + generators.first}.{g}" for g in _names(graph, generators) for p in range(points)]
    return build.action(names, graph.product(), graph.elements)


def _names(graph: CayleyGraph, generators: Transformations) -> list[str]:
    k, degree = generators.images.shape
    comma = "," if degree + generators.first > 10 else ""
    names = []
    for row in graph.elements:
        if generators.in_cycles:
            names.append(cycles(row.tolist(), generators.first, comma))
        else:
            names.append(f"[{comma.join(map(str, (row + generators.first).tolist()))}]")
        if len(names[-1]) > _LONGEST_NAME:
            letters = ascii_lowercase[:k] if k <= len(ascii_lowercase) else [f"g{g}" for g in numbered(k)]
            return _shortest_words(graph, ["1"], letters, typed=False)
    return names


def presented(given: Presentation, most: int, room: int | None = None) -> Table:
    """The group, monoid, semigroup, category or groupoid with this presentation, checked. `room` is for nodes."""
    m = len(given.identities)
    try:
        edges = enumerated(m, given.letters, given.relations, room)
    except Stopped as stop:
        raise _StoppedOpen(stop.reason) from None
    if edges is None:
        raise InputError(_OPEN)
    if (size := len(edges) if given.goal.has_identities else len(edges) - 1) > most:
        raise InputError(f"this has {size:,} elements, and {most:,} is the limit")
    if not given.letters:
        return replace(build.null(m), elements=tuple(given.identities))
    # A loop of finite order has its inverse among its powers, so words need only the inverses of other arrows.
    k = len(given.generators)
    used = [g for g, letter in enumerate(given.letters) if g < k or letter.source != letter.target]
    steps = edges[:, used]
    graph = closure(np.arange(m)[:, None], lambda nodes: steps[nodes[:, 0], :, None], len(edges))
    letters = [given.generators[g] if g < k else f"{given.generators[g - k]}^-1" for g in used]
    names = _shortest_words(graph, given.identities, letters, bool(given.objects))
    product = graph.product(np.array([given.letters[g].target for g in used]))
    table = build.tabulated(names if len(set(names)) == len(names) else numbered(len(names)), product)
    position = np.argsort(graph.elements[:, 0])
    _check(table, given, position[edges[:m].max(axis=0)])
    return table if given.goal.has_identities else _without_identity(table)


def on_just_these(found: Presentation, most: int) -> Table | None:
    """A list of all elements holds the identity. It is the one with which the relations leave just these elements."""
    listed, tables = found.generators, []
    if len(listed) > _MOST_TRIED:
        return None
    for g in [listed.index("e")] if "e" in listed else range(len(listed)):
        trial = copy(found)
        trial.identities, trial.relations = [listed[g]], [*found.relations, Relation(0, (g,), ())]
        with suppress(InputError):
            table = presented(trial, min(most, len(listed)), _TRIAL_ROOM)
            tables += [table] if sorted(table.elements) == sorted(listed) else []
    if len(tables) > 1:
        first, second = (table.elements[0] for table in tables[:2])
        raise InputError(f"the identity may be {shown(first)} or {shown(second)}; add a line {shown(f'{first} = 1')}")
    return tables[0] if tables else None


def _check(table: Table, given: Presentation, values: Ints) -> None:
    """The enumeration is trusted for no more than that nothing was merged needlessly. `values` are the letters'."""

    def value(x: int, word: tuple[int, ...]) -> int:
        for letter in word:
            x = UNDEFINED if x == UNDEFINED else table.product[x, values[letter]]
        return x

    inverses = [(each.source, (g, each.inverse), ()) for g, each in enumerate(given.letters) if each.inverse >= 0]
    holds = all(UNDEFINED != value(x, left) == value(x, right) for x, left, right in [*given.relations, *inverses])
    if not holds or level_of(table) not in ("monoidoid", "groupoid"):
        raise BrandtError("the enumeration gave a table that fails its relations or axioms, which is a bug in brandt")


def _without_identity(monoid: Table) -> Table:
    return build.tabulated(monoid.elements[1:], within(monoid.product, np.arange(1, monoid.n)))


class _Power(NamedTuple):
    base: str | tuple[_Power, ...]
    exponent: int = 1


def _shortest_words(graph: CayleyGraph, identities: Sequence[str], letters: Sequence[str], typed: bool) -> list[str]:
    """Names with repetitions as powers: a·a·b is `a^2b`, and a·b·a·b·a is `(ab)^2a`.

    Single letters stand side by side, unless they are arrows with types; all others are joined by `*`.
    """
    sign = "*" if typed or any(len(letter) > 1 for letter in letters) else ""
    words: list[tuple[_Power, ...]] = [()] * len(identities)
    for x, g in graph.words:
        words.append(_gathered((*words[x], _Power(letters[g]))))
    return [*identities, *(_spelt(word, sign) for word in words[len(identities) :])]


def _gathered(word: tuple[_Power, ...]) -> tuple[_Power, ...]:
    """The word with a repetition at its end made a power."""
    if len(word) > 1 and word[-2].base == word[-1].base:
        return _gathered((*word[:-2], _Power(word[-1].base, word[-2].exponent + word[-1].exponent)))
    for size in range(2, min(len(word), _LONGEST_BLOCK + 1)):
        before, block = word[:-size], word[-size:]
        if before[-1].base == block:
            return _gathered((*before, _Power(block)))
        if before[-size:] == block:
            return _gathered((*before[:-size], _Power(block, 2)))
    return word


def _spelt(word: tuple[_Power, ...], sign: str) -> str:
    parts = []
    for base, exponent in word:
        text = base if isinstance(base, str) else f"({_spelt(base, sign)})"
        parts.append(text if exponent == 1 else f"{text}^{exponent}")
    return sign.join(parts)
