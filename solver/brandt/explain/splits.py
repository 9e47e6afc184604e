"""Where to split into cases, and which cases fall at a glance or are like one another."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from brandt.explain.propagate.state import Place, State
from brandt.explain.step import Argued, Step, entries_at
from brandt.explain.wording import NO_REPEATS, all_of, any_of, entry_at, holdings
from brandt.problem import Fact
from brandt.table.codes import UNDEFINED, UNKNOWN, Ints
from brandt.table.spelling import listed
from brandt.tasks.clock import tick

IDENTITY = "the identity"

_MOST_NAMED = 5
"""Values that a sentence joins with "or", or names as those that are left."""


def open_places(state: State) -> Iterator[Place]:
    """The most promising first: an unknown end, then the cells with few values and much that depends on them.

    With one unit, the source of the first element stands for the question which element is the identity.
    """
    n, ends = state.n, state.cells[state.SOURCE : state.INVERSE]
    a, b = np.nonzero(state.product >= 0)
    mentions = np.bincount(np.concatenate([a, b, state.product[a, b]]), minlength=n)
    if state.problem.goal.has_identities and UNKNOWN in ends:
        side, x = divmod(int(np.where(ends == UNKNOWN, mentions, -1).argmax()), n)
        yield (state.SOURCE, 0) if state.problem.m == 1 else (state.SOURCE + side, x)
    weight = 1 + (mentions[:, None] + mentions + np.diag(mentions)) / (1 + 4 * mentions.max())
    scores = _value_counts(state) / (weight + _instances(state) / n)
    cells = np.flatnonzero(state.product == UNKNOWN)
    for cell in cells[np.argsort(scores.ravel()[cells], kind="stable")].tolist():
        yield divmod(cell, n)


def _value_counts(state: State) -> NDArray[np.float64]:
    """For each cell, about how many values do not fall at a glance."""
    source, target = state.line(state.SOURCE)[:, None], state.line(state.TARGET)[:, None]
    in_row, in_column = ((ends == ends.T) | (ends < 0) | (ends.T < 0) for ends in (source, target))
    if state.quotients is not None:
        in_row, in_column = in_row & (state.quotients[0] < 0), in_column & (state.quotients[1] < 0)
    return np.asarray(in_row.astype(float) @ in_column.T.astype(float))


def _instances(state: State) -> Ints:
    """For each cell x·y: the z for which x·(y·z) or (z·x)·y is known, so that a value at x·y has consequences."""
    n, product = state.n, state.product
    counts = np.zeros((n, n), np.intp)
    for z in range(n) if state.problem.goal.is_associative else ():
        after, before = product[:, z], product[z]
        counts += (after >= 0) & (product[:, after.clip(0)] >= 0)
        counts += (before >= 0)[:, None] & (product[before.clip(0)] >= 0)
    return counts


def fact_at(state: State, place: Place, value: int) -> Fact:
    """The case that the place has this value."""
    return Fact(state.UNIT, value, value) if place[0] >= state.n and state.problem.m == 1 else Fact(*place, value)


def subject(state: State, place: Place) -> str:
    """What the cases at this place are about."""
    return IDENTITY if place[0] >= state.n and state.problem.m == 1 else entry_at(state, place).place


def at_a_glance(state: State, place: Place) -> tuple[Argued, list[int]]:
    """The steps that rule out values at the place without supposing anything, and the values that are left."""
    values = list(range(state.n))
    if place[0] < state.n and state.problem.m != 1:
        values.append(UNDEFINED)
    hits: dict[str, dict[int, list[Place]]] = {}
    left = []
    for value in values:
        if reason := _against_end(state, value) if place[0] >= state.n else _against_product(state, place, value):
            hits.setdefault(reason[0], {})[value] = reason[1]
        else:
            left.append(value)
    steps, uses = list[Step](), set[Place]()
    for rule, reasons in hits.items():
        places = dict.fromkeys(chain(*reasons.values()))
        excluded = tuple(state.problem.entry(fact_at(state, place, value)) for value in reasons)
        text = _exclusion(state, place, rule, list(reasons), list(places))
        if len(steps) == len(hits) - 1 and 1 < len(left) <= _MOST_NAMED and UNDEFINED not in left and rule != "no unit":
            text += f", which leaves {listed([*map(state.problem.table.text, left)])}"
        steps.append(Step("exclude", rule, text, excluded, entries_at(state, places)))
        uses.update(places)
    return Argued(steps, uses), left


def _against_end(state: State, value: int) -> tuple[str, list[Place]] | None:
    units = np.flatnonzero(state.line(state.UNIT) >= 0).tolist()
    if len(units) == state.problem.m and value not in units:
        return "no unit", [(state.UNIT, unit) for unit in units]
    row, column = state.product[value].tolist(), state.product[:, value].tolist()
    moved = [(value, y) for y, z in enumerate(row) if 0 <= z != y]
    moved += [(x, value) for x, z in enumerate(column) if 0 <= z != x]
    return ("moves", moved[:1]) if moved else None


def _against_product(state: State, place: Place, value: int) -> tuple[str, list[Place]] | None:
    cells, (x, y) = state.cells, place
    if value == UNDEFINED:
        ends = [(state.TARGET, x), (state.SOURCE, y)]
        return ("composable", ends) if cells[ends[0]] == cells[ends[1]] >= 0 else None
    for row, factor in ((state.SOURCE, x), (state.TARGET, y)):
        if 0 <= cells[row, factor] != cells[row, value] >= 0:
            return "ends", [(row, factor), (row, value)]
    if state.quotients is not None:
        column, row = int(state.quotients[0, x, value]), int(state.quotients[1, y, value])
        if max(column, row) >= 0:
            return "taken", [(x, column) if column >= 0 else (row, y)]
    return None


def _exclusion(state: State, place: Place, rule: str, values: list[int], places: list[Place]) -> str:
    table, premises, what = state.problem.table, entries_at(state, places), subject(state, place)
    names = [table.text(value) for value in values]
    none = f"{what} is not {any_of(names)}" if len(names) <= _MOST_NAMED else f"{what} is none of {listed(names)}"
    if rule == "taken":
        held = holdings(table.text(place[0]), table.text(place[1]), premises)
        return f"{NO_REPEATS}; {held}, so {what} is {'none of these' if len(names) > 1 else f'not {names[0]}'}"
    if rule == "composable":
        return f"{premises[0]} = {premises[1].place}, so {what} is defined"
    if rule == "ends":
        return f"a product has the source of its left factor and the target of its right factor, so {none}"
    if rule == "no unit":
        return f"{what} is a unit, and so is {any_of([entry.at[0] for entry in premises])}"
    unit = "the identity" if state.problem.m == 1 else "a unit"
    return f"multiplying by {unit} changes nothing, but {all_of(state, premises)}, so {none}"


def exchange(state: State, v: int, w: int) -> Ints:
    """Where each line of the state goes when two elements change places. It serves for the positions too."""
    lines = np.arange(state.UNIT + 1)
    lines[[v, w]] = w, v
    return lines


def alike(state: State, place: Place, v: int, w: int) -> bool:
    """Does exchanging v and w turn the one case at the place into the other, and change nothing that is known?"""
    fixed = {UNDEFINED, *(x for law in state.problem.laws for x in law.named)}
    if place[0] < state.n or state.problem.m != 1:
        fixed |= set(place)
    if {v, w} & fixed:
        return False
    tick()
    lines, cells = exchange(state, v, w), state.cells
    moved = cells[np.ix_(lines, lines[: state.n])]
    return np.array_equal(np.where(moved == v, w, np.where(moved == w, v, moved)), cells)
