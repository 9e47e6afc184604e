"""z3's own proof of what another engine has refuted, where it can afford one.

These are no searches for a table, and so they stand outside the portfolio. Each raises DisagreementError if z3 finds
the table that was said not to exist.
"""

from __future__ import annotations

from collections.abc import Sequence

from brandt.errors import DisagreementError
from brandt.kernel.cdcl import Solver, filling_work
from brandt.laws.breach import Breach
from brandt.problem import Advice, Problem
from brandt.smt.budget import clauses_for
from brandt.table.codes import Ints

LISTED_TABLES = 20
LISTED_ELEMENTS = 5
"""z3 proves that a list is whole, if it has so few tables of so few elements. That takes it a moment."""
_ADVICE_WORK = 30_000_000
"""What the kernel may spend to refute a larger table again and say how. z3 could not follow a longer refutation."""

_BREACH_ELEMENTS = 6
_BREACH_CLAUSES = 60_000
_BREACH_WORK = 500_000
"""Within these, for each size, z3 proves that there is no counterexample. That takes it some tenths of a second."""


def proves_no_other(problem: Problem, products: Sequence[Ints]) -> bool:
    """Does z3 prove that there are no completions but these?"""
    from brandt.smt.completions import has_no_other, refutes

    advice = None if products or problem.n <= LISTED_ELEMENTS else _advice(problem)
    if advice and refutes(problem.given_only(problem.facts(advice.places)), advice):
        return True
    is_proved = has_no_other(problem, [*products])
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


def is_affordable(breach: Breach, largest: int) -> bool:
    """Can z3 go over each size up to this one? For one element alone it is not worth loading."""
    return 1 < largest <= _BREACH_ELEMENTS and clauses_for(breach, largest) <= _BREACH_CLAUSES


def proves_no_breach(breach: Breach, n: int) -> bool:
    """Does z3 prove that no table of this size commits it?"""
    from brandt.solving.engines.breakers import Z3Breaker, blank_problem

    with Z3Breaker(blank_problem(n, breach.axioms), breach, _BREACH_WORK) as engine:
        result = engine.solve(0)
    if result.is_found:
        question = f"a counterexample with {n} elements"
        raise DisagreementError(question, "there is one", "there is none", ("z3", "kernel"))
    return result.is_refuted
