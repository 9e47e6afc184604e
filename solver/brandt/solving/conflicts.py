"""Minimal conflicts: few entries that cannot stand together, and the axioms that they break."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from brandt.kernel.cdcl import filling_work
from brandt.laws.syntax import Law
from brandt.problem import Fact, Problem
from brandt.smt.budget import whole_size
from brandt.solving.choice import Choice
from brandt.solving.engine import Engine
from brandt.solving.portfolio import Portfolio
from brandt.solving.second_opinion import FOR_NONE
from brandt.table.codes import STRAY
from brandt.tasks.clock import report

_CORE_WORK = 30_000_000
"""For the first core. Without one, shrinking starts from all the entries."""
_FIRST_WORK = 1_000_000
"""What a question gets in the first round. The easy answers come first, and often make the hard ones needless."""
_GROWTH = 6
"""How many times as much it gets in each later round."""
_Z3_ELEMENTS = 12
_Z3_SIZE = 100_000
"""Up to so many elements and clauses, z3 is asked which axioms the conflict needs. It is asked once for each."""


def smaller_conflicts(problem: Problem, choice: Choice) -> Iterator[list[Fact]]:
    """For a problem without a completion: ever fewer of its entries that have none. The last set is minimal."""
    with Portfolio(problem.given_only([]), choice=choice) as engine:
        engine.assume(problem.facts())
        result = engine.solve(_CORE_WORK + filling_work(problem.n))
        yield from shrinking(engine, result.core if result.is_refuted else problem.facts())


def shrinking(engine: Engine, conflict: Sequence[Fact]) -> Iterator[list[Fact]]:
    """Ever smaller subsets of assumptions that the engine refutes. From the last, none can be dropped.

    Each is left out in turn. If the others can stand, it is needed. If not, all go that are not in the core
    (Marques-Silva and Lynce, "On improving MUS extraction algorithms", 2011).
    """
    needed: list[Fact] = []
    untried, work = sorted(conflict), _FIRST_WORK + filling_work(engine.problem.n) // 4
    yield sorted(untried)
    while untried:
        put_off: list[Fact] = []
        while untried:
            report("shrinking the conflict", len(needed), len(needed) + len(put_off) + len(untried))
            fact = untried.pop()
            engine.assume(needed + put_off + untried)
            result = engine.solve(work)
            if result.is_found:
                needed.append(fact)
            elif result.is_refuted:
                core = set(result.core)
                put_off = [other for other in put_off if other in core]
                untried = [other for other in untried if other in core]
                yield sorted(needed + put_off + untried)
            else:
                put_off.append(fact)
        untried, work = put_off, work * _GROWTH


def broken_axioms(problem: Problem, choice: Choice) -> tuple[tuple[str, ...], tuple[Law, ...]]:
    """Drop each axiom and law without which z3 still finds no completion. A large table keeps them all.

    So does any, if z3 is not to be asked.
    """
    axioms, laws = list(problem.goal.axioms), list(problem.laws)
    if problem.too_many_units or (problem.lines[:-1] <= STRAY).any():
        return ("structure",), ()

    def impossible(axioms: list[str], laws: list[Law]) -> bool:
        from brandt.smt.cnf import TooManyClauses
        from brandt.smt.refuting import under_axioms

        with suppress(TooManyClauses):
            return under_axioms(problem.under(tuple(laws)), axioms, FOR_NONE.z3)
        return False

    if choice is not Choice.KERNEL and problem.n <= _Z3_ELEMENTS and whole_size(problem) <= _Z3_SIZE:
        for law in problem.laws:
            fewer = [other for other in laws if other != law]
            if impossible(axioms, fewer):
                laws = fewer
        # A law that speaks of inverses means something only under all the axioms.
        droppable = [] if any("inverse" in law.rows for law in laws) else axioms[1:]
        for axiom in reversed(droppable):
            rest = [other for other in axioms if other != axiom]
            if impossible(rest, laws):
                axioms = rest
    # Every axiom presumes `structure`, so it is named only when it is the whole cause.
    return tuple(axioms[1:] if axioms[1:] or laws else axioms), tuple(laws)
