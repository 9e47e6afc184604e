"""Least repairs: the fewest entries to change, so that the others have a completion."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from brandt.levels import GOALS
from brandt.problem import Fact, Problem
from brandt.solving.conflicts import shrinking
from brandt.solving.engine import Engine, Result
from brandt.solving.engines.z3 import Z3
from brandt.solving.portfolio import Portfolio
from brandt.table.spelling import counted
from brandt.tasks.clock import report

_Z3_ELEMENTS = 9
"""Up to this size z3 can search all tables at once, under a bound on the changes."""
_FEW = 8
"""It does so once there are more conflicts than this, or a core that is no smaller than the table."""


def nearer(problem: Problem) -> Iterator[Result]:
    """Results with tables of ever fewer changes, and then the refutation of any fewer."""
    blank, facts = problem.given_only([]), problem.facts()
    # A groupoid with the right units is a repair at any level, however poor, and is found at once.
    groupoids = replace(blank, goal=GOALS["group" if blank.goal.one_unit else "groupoid"])
    with Portfolio(groupoids, unchecked=True) as engine:
        first = engine.solve().checked(blank)
    yield first
    with Portfolio(blank) as engine:
        yield from _by_hitting_sets(engine, facts, len(first.lacking(facts)))


def _by_hitting_sets(engine: Engine, facts: list[Fact], fewest: int) -> Iterator[Result]:
    """A repair changes an entry of every conflict, and so no fewer than their smallest hitting set.

    Davies and Bacchus, "Solving MAXSAT by solving a sequence of simpler SAT instances" (2011).
    """
    from brandt.smt.hitting import hitting_set

    vouchers = frozenset(["kernel"])
    conflicts: list[list[Fact]] = []
    dropped: set[Fact] = set()
    while (bound := len(dropped)) < fewest:
        report(f"{counted(fewest, 'change')} do, and {bound} are needed", 0)
        while True:
            kept = [fact for fact in facts if fact not in dropped]
            engine.assume(kept)
            result = engine.solve()
            if result.is_found:
                break
            vouchers |= result.vouchers
            is_whole = len(result.core) == len(kept)
            if engine.problem.n <= _Z3_ELEMENTS and (len(conflicts) >= _FEW or is_whole):
                yield from _by_bounds(engine.problem, facts, fewest)
                return
            conflicts.append([*shrinking(engine, kept)][-1] if is_whole else [*result.core])
            dropped.update(conflicts[-1])
        if len(result.lacking(facts)) < fewest:
            fewest = len(result.lacking(facts))
            yield result
        dropped = hitting_set(conflicts, bound)
    yield replace(Result.of_refutation("kernel"), vouchers=vouchers)


def _by_bounds(blank: Problem, facts: list[Fact], fewest: int) -> Iterator[Result]:
    for result in Z3(blank).nearer(facts, fewest):
        yield result
        if result.is_found:
            report(f"{counted(len(result.lacking(facts)), 'change')} do; trying fewer", 0)
