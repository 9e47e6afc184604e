"""The axioms are stated to z3 three times: for `check`, for the searches, and in `--to smt2`. They must agree."""

import random

import numpy as np
import pytest

import brandt
from brandt import UNDEFINED, UNKNOWN, Table
from brandt.levels import GOALS
from brandt.smt import guest, script
from brandt.smt.axioms import Encoding
from oracles import definitions, reference


def near_tables(rng, count):
    """Tables of many levels, some with an entry changed, and with or without their rows."""
    loops = [[0, 1, 2, 3, 4], [1, 0, 3, 4, 2], [2, 4, 0, 1, 3], [3, 2, 4, 0, 1], [4, 3, 1, 2, 0]]
    for _ in range(count):
        n, kind = (
            rng.choice([2, 3, 3]),
            rng.choice(["semigroupoid", "monoidoid", "monoid", "groupoid", "latin", "latin"]),
        )
        if kind == "latin":
            square = np.array(loops) if rng.random() < 0.3 else np.add.outer(range(n), range(n)) % n
            n = len(square)
            square = square if rng.random() < 0.5 else square[rng.sample(range(n), n)]
            lines = np.vstack([square, np.zeros((2, n), int), np.full(n, UNKNOWN)])
        else:
            lines = rng.choice(reference.universe(n, kind)).copy()
        if rng.random() < 0.3:
            lines[rng.randrange(n + 3), rng.randrange(n)] = rng.randrange(UNDEFINED, n)
        yield Table(reference.names(n), lines[:n], None, *(row if rng.random() < 0.4 else None for row in lines[n:]))


def by_check(table, goal):
    return brandt.check(table, goal.noun, engine="z3").holds


def by_clauses(table, goal):
    n, every = table.n, np.arange(table.n)
    source, target, inverse = reference.lines_of(table)[n:, :, None]
    product = np.where(table.product < 0, n, table.product)[:, :, None] == np.arange(n + 1)
    encoding = Encoding(product, *((row == every) | (row == UNKNOWN) for row in (source, target)))
    encoding.assert_axioms(goal.axioms)
    encoding.units(every[:0], 1 if goal.one_unit else None)
    for x in np.flatnonzero(inverse != UNKNOWN) if goal.has_inverses else ():
        encoding.require(encoding.inverses[x, inverse[x] == every].tolist())
    return encoding.solve()


def by_script(table, goal):
    return {"sat": True, "unsat": False}[
        guest.evaluated(guest.new_context(), "\n".join(script.lines(table, goal))).strip()
    ]


def by_definition(table, goal):
    p, stated = table.product.tolist(), reference.lines_of(table)[-1].tolist()
    return any(
        definitions.axioms_kept(p, s, t).issuperset(goal.axioms)
        and (len(set(s)) == 1 or not goal.one_unit)
        and not (
            goal.has_inverses
            and any(y not in (UNKNOWN, *ys) for y, ys in zip(stated, definitions.inverses(p, s, t), strict=True))
        )
        for s, t in definitions.rows_with_structure(table)
    )


@pytest.mark.parametrize("level", [level for level in GOALS if level != "category"])
def test_the_three_statements_accept_the_same_tables(level):
    goal, verdicts = GOALS[level], set()
    for table in near_tables(random.Random(level), 20):
        expected = by_definition(table, goal)
        assert [by(table, goal) for by in (by_check, by_clauses, by_script)] == [expected] * 3, reference.lines_of(
            table
        )
        verdicts.add(expected)
    assert verdicts == {True, False}
