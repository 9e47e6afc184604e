"""All the completions of a problem: listed, counted or classified, with z3's own word that there are no others."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from brandt.errors import DisagreementError, Stopped
from brandt.kernel.cdcl import Solver, filling_work
from brandt.problem import Advice, Problem
from brandt.solving import cubes
from brandt.solving.engine import Result, Wanted
from brandt.solving.portfolio import Portfolio
from brandt.table.codes import UNKNOWN, Ints
from brandt.tasks.runner import Runner

_FEW, _SMALL = 20, 5
"""z3 also proves that a list is whole, if it has so few tables of so few elements. That takes it a moment."""
_ADVICE_WORK = 30_000_000
"""What the kernel may spend to refute a table again and say how. z3 could not follow a longer refutation."""


def completions(
    problem: Problem, runner: Runner, wanted: Wanted = Wanted.TABLES, *, z3_alone: bool = False
) -> Iterator[Result]:
    """Results with new completions, in the same order on every run, and then the refutation of any other.

    If z3 then proves that too, within its budget, a last result says so.
    """
    count, few = 0, list[Ints]()
    for result in _results(problem, runner, wanted, z3_alone):
        count += result.count
        if count <= _FEW and result.products is not None:
            few.extend(result.products)
        yield result
    is_short_list = wanted is Wanted.TABLES and count <= _FEW and problem.n <= _SMALL
    if "z3" not in result.vouchers and (is_short_list or not count):
        with suppress(Stopped):  # The answer stands without it.
            if _proved_by_z3(problem, few):
                yield result.vouched_by("z3")


def classes(problem: Problem, runner: Runner, *, z3_alone: bool = False) -> Iterator[Result]:
    """As `completions`, with a result for one completion of each isomorphism class."""
    from brandt.algebra.isomorphism import Distinct

    distinct = Distinct()
    for result in completions(problem, runner, Wanted.CLASSES, z3_alone=z3_alone):
        if result.tables is None or result.products is None:
            yield result
            continue
        for k, product in enumerate(result.products):
            if distinct.add(product):
                one = replace(result.tables, lines=result.tables.lines[k : k + 1])
                yield replace(result, count=1, products=product[None], tables=one)


def _results(problem: Problem, runner: Runner, wanted: Wanted, z3_alone: bool) -> Iterator[Result]:
    """Where embedding or z3 may have to do the listing, one portfolio does it here. Otherwise it is cut into cubes."""
    is_free = problem.goal.axioms == ("structure",) and not problem.laws and not problem.is_malformed
    if wanted is Wanted.COUNT and is_free and not z3_alone:  # No cell of a magma binds another.
        yield Result.of_count("numpy", problem.n ** int((problem.table.product == UNKNOWN).sum()))
        yield Result.of_refutation("numpy")
        return
    with Portfolio(problem, wanted, runner, z3_alone=z3_alone) as portfolio:
        if portfolio.is_z3_alone:
            yield from portfolio
            return
        if portfolio.may_embed() and not cubes.is_under_way(problem, runner):
            first = portfolio.solve()
            if portfolio.may_embed():  # The first table may have shown that CDCL will do.
                yield from [first] if first.is_found else []
                yield from portfolio
                return
    del portfolio  # and with it the memory of its solver
    yield from cubes.shared_out(problem, runner, counting=wanted is Wanted.COUNT)


def _proved_by_z3(problem: Problem, products: list[Ints]) -> bool:
    """Does z3 prove that there are no completions but these? Raises DisagreementError if it finds another."""
    from brandt.smt.completions import has_no_other, refutes

    advice = None if products or problem.n <= _SMALL else _advice(problem)
    if advice and refutes(problem.given_only(problem.facts(advice.places)), advice):
        return True
    is_proved = has_no_other(problem, products)
    if is_proved is False:
        question = f"the completions of {problem.table.product.tolist()}"
        raise DisagreementError(question, "there is another", f"there are {len(products)}", ("z3", "the kernel"))
    return bool(is_proved)


def _advice(problem: Problem) -> Advice | None:
    """For a problem without a completion: what the kernel's refutation rests on, if it soon has one."""
    if problem.is_malformed:
        return Advice.of_facts(problem.malformed_facts(), problem.n)
    solver = Solver(problem, advising=True)
    while not solver.exhausted and not solver.found and solver.work < _ADVICE_WORK + filling_work(problem.n):
        solver.run()
    return solver.advice() if solver.exhausted and not solver.found else None
