"""Minimal conflicts: few entries that cannot stand together, and the axioms that they break."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random

from brandt.kernel.cdcl import filling_work
from brandt.laws.syntax import Law
from brandt.problem import Fact, Problem
from brandt.smt.budget import whole_size
from brandt.solving.agenda import Agenda
from brandt.solving.choice import Choice
from brandt.solving.engine import Engine
from brandt.solving.second_opinion import FOR_NONE
from brandt.solving.series import Series
from brandt.table.codes import STRAY
from brandt.tasks.budget import spent
from brandt.tasks.clock import report

_CORE_WORK = 30_000_000
"""For the first core. Without one, shrinking starts from all the entries."""
_OTHER_CORES_WORK, _SMALL_CORE = 3_000_000, 8
"""For other cores, while the smallest has more entries than this. The smaller it is, the easier each is left out."""
_LEAST_WORK = 10_000
"""That a question gets before it is put off."""
_Z3_ELEMENTS = 12
_Z3_SIZE = 100_000
"""Up to so many elements and clauses, z3 is asked which axioms the conflict needs. It is asked once for each."""


def smaller_conflicts(problem: Problem, choice: Choice) -> Iterator[list[Fact]]:
    """For a problem without a completion: ever fewer of its entries that have none. The last set is minimal."""
    with Series(problem.given_only([]), choice) as engine:
        yield from shrinking(engine, _small_core(engine, problem.facts()))


def _small_core(engine: Engine, facts: list[Fact]) -> Sequence[Fact]:
    """The smallest of some cores. Each is sought in another order, and without some entry of the smallest so far."""
    engine.assume(facts)
    result = engine.solve(_CORE_WORK + filling_work(engine.problem.n))
    if not result.is_refuted:
        return facts
    core, work, until = result.core, 2 * engine.work, spent() + _OTHER_CORES_WORK
    random, tried = Random(0), set[Fact]()
    while len(core) > _SMALL_CORE and spent() + work < until and (untried := sorted(set(core) - tried)):
        tried.add(left_out := random.choice(untried))
        engine.assume(fact for fact in random.sample(facts, len(facts)) if fact != left_out)
        result = engine.solve(work)
        if result.is_refuted and len(result.core) < len(core):
            core = result.core
    return core


def shrinking(engine: Engine, conflict: Sequence[Fact]) -> Iterator[list[Fact]]:
    """Ever smaller subsets of assumptions that the engine refutes. From the last, none can be dropped.

    Each is left out in turn. If the others can stand, it is needed. If not, all go that are not in the core
    (Marques-Silva and Lynce, "On improving MUS extraction algorithms", 2011).
    """
    kept, needed = set(conflict), set[Fact]()
    yield sorted(kept)
    agenda = Agenda(sorted(kept, reverse=True), _LEAST_WORK + filling_work(engine.problem.n) // 16)
    for fact in agenda:
        if fact not in kept:
            continue
        report("shrinking the conflict", len(needed), len(kept))
        engine.assume(sorted(kept - {fact}))
        result = engine.solve(agenda.work)
        agenda.note(fact, result.is_decided)
        if result.is_found:
            needed.add(fact)
        elif result.is_refuted:
            kept = set(result.core)
            assert needed <= kept
            yield sorted(kept)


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
