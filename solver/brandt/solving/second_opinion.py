"""z3's own word on what a search has found or refuted, where it can afford one, or is asked to insist.

These are no searches for a table, and so they stand outside the portfolio. Each raises DisagreementError if z3 differs.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import NamedTuple

from brandt.errors import DisagreementError, Stopped
from brandt.kernel.cdcl import Solver, can_search, filling_work
from brandt.laws.breach import Breach
from brandt.limits import MAX_CLAUSES
from brandt.problem import Advice, Problem, blank_problem
from brandt.smt.budget import Effort, OverBudget, clauses_for, least_size, size_of_laws
from brandt.solving.choice import Choice
from brandt.table import Table
from brandt.table.codes import Ints

TABLES, ELEMENTS = 20, 64
"""Unless it insists, z3 confirms an answer of so many tables of so many elements."""
_PROVED_ELEMENTS = 48
"""And up to this size it tries to prove the answer whole. Past it, reading the cells takes longer than a search."""


class Allowance(NamedTuple):
    """For one proof."""

    advice: int
    """The work in which the kernel is to search again, and to say how. z3 could not follow a longer search."""
    z3: Effort


FOR_NONE = Allowance(30_000_000, Effort(2_000_000, 9_000_000))
"""A few seconds, since a bare "none" is the answer that is hardest to check by eye."""
FOR_LIST = Allowance(4_000_000, Effort(130_000, 700_000))
"""About twice the time that the command takes to start."""
_INSISTING = Allowance(500_000_000, Effort(MAX_CLAUSES, 100_000_000))
_GROWTH = 4
"""An insisting proof starts again with so many times the work, until it is found."""
_UNADVISED, _SEARCHED = 5, 12
"""Up to the first size z3 needs no advice. Up to the second it searches for itself where advice has failed."""
_SEARCHED_CLAUSES = 600_000
"""By estimate, for its own search for a "none". A group of order 36 has about so many."""
_CLAUSES_AN_INSTANCE = 5
"""Of associativity in some advice, with the clauses for its cells."""

_BREACH_ELEMENTS = 6
_BREACH_CLAUSES = 60_000
_BREACH_WORK = 500_000
"""Within these, for each size, z3 proves that there is no counterexample. That takes it some tenths of a second."""


def optional(insist: bool) -> AbstractContextManager[None]:
    """If time runs out in this block, the answer stands without a second opinion, unless the user insists on one."""
    return nullcontext() if insist else suppress(Stopped)


def confirms(question: Problem | Breach, table: Table, insist: bool) -> bool:
    """Does z3 accept the table as a completion, or as a counterexample? False only if that is past its budget."""
    if table.n > ELEMENTS and not insist:
        return False
    from brandt.smt.confirming import is_completion, is_counterexample

    try:
        if isinstance(question, Problem):
            will_do = is_completion(table, question, insist)
        else:
            will_do = is_counterexample(table, question, insist)
    except OverBudget:
        return False
    if not will_do:
        raise DisagreementError(f"the product {table.product.tolist()}", "it will not do", "it will")
    return True


def is_asked(problem: Problem, choice: Choice) -> bool:
    """Is z3 to try a proof that some completions are all?"""
    return choice is Choice.BOTH or (choice is not Choice.KERNEL and problem.n <= _PROVED_ELEMENTS)


def proves_again(problem: Problem, products: Sequence[Ints], choice: Choice) -> bool:
    """As `proves_no_other`, if it is asked."""
    with optional(insist := choice is Choice.BOTH):
        return is_asked(problem, choice) and proves_no_other(problem, products, insist)
    return False


def proves_no_other(problem: Problem, products: Sequence[Ints], insist: bool, allowance: Allowance = FOR_LIST) -> bool:
    """Does z3 prove that there are no completions but these?"""
    from brandt.smt.cnf import TooManyClauses

    if not insist:
        with suppress(TooManyClauses):
            return _proves(problem, products, allowance, _is_worth_a_search)
        return False
    allowance = _INSISTING
    while not _proves(problem, products, allowance, lambda *_: True):
        allowance = Allowance(allowance.advice * _GROWTH, Effort(MAX_CLAUSES, allowance.z3.work * _GROWTH))
    return True


def _proves(
    problem: Problem,
    products: Sequence[Ints],
    allowance: Allowance,
    may_search: Callable[[Problem, Sequence[Ints]], bool],
) -> bool:
    from brandt.smt.cnf import TooManyClauses
    from brandt.smt.refuting import by_advice, by_search

    advice = advice_for(problem, len(products), allowance.advice) if problem.n > _UNADVISED else None
    if advice and _CLAUSES_AN_INSTANCE * len(advice.instances) <= allowance.z3.clauses:
        with suppress(TooManyClauses):
            if by_advice(problem, products, advice, allowance.z3):
                return True
    is_proved = by_search(problem, products, allowance.z3) if may_search(problem, products) else None
    if is_proved is False:
        question = f"the completions of {problem.table.product.tolist()}"
        raise DisagreementError(question, "there is another", f"there are {len(products)}", ("z3", "the kernel"))
    return bool(is_proved)


def _is_worth_a_search(problem: Problem, products: Sequence[Ints]) -> bool:
    """A small table is. So is a groupoid without a completion in which most elements are alike: that turns on their
    number, as Lagrange's theorem does, and then advice fails."""
    n = problem.n
    if size_of_laws(problem.laws, n) + least_size(problem) > (FOR_LIST.z3.clauses if products else _SEARCHED_CLAUSES):
        return False
    return n <= _SEARCHED or (not products and problem.goal.has_inverses and 2 * problem.interchangeable.sum() > n)


def advice_for(problem: Problem, count: int, work: int) -> Advice | None:
    """What the kernel's search rests on, if it soon has been through the so many completions."""
    if problem.is_malformed:
        return Advice.of_facts(problem.malformed_facts(), problem.n)
    if not can_search(problem):
        return None
    solver = Solver(problem, advising=True)
    while not solver.exhausted and solver.found <= count and solver.work < work + filling_work(problem.n):
        solver.run()
    return solver.advice() if solver.exhausted else None


def is_affordable(breach: Breach, largest: int) -> bool:
    """Can z3 go over each size up to this one?"""
    return largest <= _BREACH_ELEMENTS and clauses_for(breach, largest) <= _BREACH_CLAUSES


def proves_no_breach(breach: Breach, n: int, insist: bool) -> bool:
    """Does z3 prove that no table of this size commits it?"""
    from brandt.solving.engines.breakers import Z3Breaker

    with Z3Breaker(blank_problem(n, breach.axioms, breach.one_unit), breach, _BREACH_WORK) as engine:
        result = engine.solve() if insist else engine.solve(0)
    if result.is_found:
        question = f"a counterexample with {n} elements"
        raise DisagreementError(question, "there is one", "there is none", ("z3", "the kernel"))
    return result.is_refuted
