"""A small table: z3 gives the first page of its completions, and the kernel the rest, or a second opinion."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from brandt.errors import DisagreementError, Stopped
from brandt.problem import Problem
from brandt.solving.engine import Result
from brandt.solving.engines.z3 import Z3
from brandt.solving.relay import keys_of, without
from brandt.solving.second_opinion import TABLES
from brandt.tasks.budget import budget

_Z3_WORK, _Z3_WORK_FOR_MODEL = 40_000_000, 10_000_000
"""After this much the kernel takes over. For a model of some laws it is so far ahead that it does so sooner."""
_KERNEL_WORK = 100_000_000
"""For its second opinion on a list that z3 has proved whole."""


def z3_first(problem: Problem, by_kernel: Iterator[Result]) -> Iterator[Result]:
    """As `completions`. `by_kernel` is the same list from its start, of which z3's tables are left out."""
    ahead: set[bytes] = set()
    with Z3(problem) as z3:
        # One more than a page tells that there are more.
        while z3.found <= TABLES and (result := _next_within_budget(z3)):
            if result.products is not None:
                ahead.update(keys_of(result.products))
            yield result
            if result.is_refuted:
                yield from _second_opinion(problem, result, _without(problem, ahead, by_kernel))
                return
    yield from _without(problem, ahead, by_kernel)


def _next_within_budget(z3: Z3) -> Result | None:
    is_model = z3.problem.laws and z3.problem.is_nearly_blank
    with budget((_Z3_WORK_FOR_MODEL if is_model else _Z3_WORK) - z3.work):
        return z3.solve().checked(z3.problem)
    return None


def _without(problem: Problem, ahead: set[bytes], results: Iterator[Result]) -> Iterator[Result]:
    """The results without z3's tables. Each of those must come before the refutation."""
    for result in without(ahead, results):
        if result.is_refuted and ahead:
            raise _disagreement(problem, "there is another", "there is not")
        yield result


def _second_opinion(problem: Problem, proof: Result, rest: Iterator[Result]) -> list[Result]:
    """The proof with the kernel among its vouchers, if that soon agrees. The answer stands without it."""
    with suppress(Stopped), budget(_KERNEL_WORK):
        result = next(result for result in rest if result.is_decided)
        if result.is_found:
            raise _disagreement(problem, "there is no other", "there is another")
        return [proof.vouched_by(*result.vouchers)]
    return []


def _disagreement(problem: Problem, z3: str, kernel: str) -> DisagreementError:
    return DisagreementError(f"the completions of {problem.table.product.tolist()}", z3, kernel, ("z3", "the kernel"))
