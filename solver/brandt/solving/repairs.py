"""Least repairs: the fewest entries to change, so that the others have a completion."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from brandt.levels import GOALS
from brandt.problem import Fact, Problem
from brandt.solving.choice import Choice
from brandt.solving.conflicts import shrinking
from brandt.solving.engine import Engine, Result, Status
from brandt.solving.engines.z3 import Z3
from brandt.solving.portfolio import Portfolio, bounding_engine
from brandt.solving.second_opinion import proves_again
from brandt.table.spelling import counted
from brandt.tasks.budget import budget
from brandt.tasks.clock import report

_PROVING_WORK = 20_000_000
"""For z3's proofs of all the conflicts, unless it is to insist."""


def nearer(problem: Problem, choice: Choice) -> Iterator[Result]:
    """Results with tables of ever fewer changes, and then the refutation of any fewer."""
    blank, facts = problem.given_only([]), problem.facts()
    # A groupoid with the right units is a repair at any level, however poor, and is found at once.
    groupoids = replace(blank, goal=GOALS["group" if blank.goal.one_unit else "groupoid"])
    with Portfolio(groupoids, choice=choice, unchecked=True) as engine:
        first = engine.solve().checked(blank)
    yield first
    if first.is_found:  # Otherwise it lists more units than its level has.
        with Portfolio(blank, choice=choice) as engine:
            yield from _by_hitting_sets(engine, facts, first, choice)


def _by_hitting_sets(engine: Engine, facts: list[Fact], first: Result, choice: Choice) -> Iterator[Result]:
    """A repair changes an entry of every conflict, and so no fewer than their smallest hitting set.

    Davies and Bacchus, "Solving MAXSAT by solving a sequence of simpler SAT instances" (2011).
    """
    from brandt.smt.hitting import hitting_set

    fewest, vouchers = len(first.lacking(facts)), first.vouchers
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
            assert result.is_refuted
            vouchers |= result.vouchers
            has_core = len(result.core) < len(kept)
            if z3 := bounding_engine(engine.problem, len(conflicts), has_core):
                yield from _by_bounds(z3, facts, fewest)
                return
            if has_core:
                conflicts.append([*result.core])
            else:
                *_, minimal = shrinking(engine, kept)
                conflicts.append(minimal)
            dropped.update(conflicts[-1])
        if len(result.lacking(facts)) < fewest:
            fewest = len(result.lacking(facts))
            yield result
        dropped = hitting_set(conflicts, bound)
    refutation = Result(Status.REFUTED, vouchers=vouchers)
    yield refutation
    if conflicts and "z3" not in vouchers and _are_proved_again(engine.problem, conflicts, choice):
        yield refutation.vouched_by("z3")


def _are_proved_again(blank: Problem, conflicts: list[list[Fact]], choice: Choice) -> bool:
    """Does z3 refute each conflict? It has found their least hitting set itself."""
    with budget(inf if choice is Choice.BOTH else _PROVING_WORK):
        return all(proves_again(blank.given_only(conflict), [], choice) for conflict in conflicts)
    return False


def _by_bounds(z3: Z3, facts: list[Fact], fewest: int) -> Iterator[Result]:
    for result in z3.nearer(facts, fewest):
        yield result
        if result.is_found:
            report(f"{counted(len(result.lacking(facts)), 'change')} do; trying fewer", 0)
