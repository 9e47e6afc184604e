"""All the completions of a problem: listed, counted or classified, with z3's own word that there are no others."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from brandt.errors import RunError, Stopped
from brandt.problem import Problem
from brandt.solving import cubes
from brandt.solving.engine import UNDECIDED, Result, Wanted
from brandt.solving.engines.embedding import Embedding
from brandt.solving.portfolio import Portfolio
from brandt.solving.second_opinion import LISTED_ELEMENTS, LISTED_TABLES, proves_no_other
from brandt.table.codes import Ints
from brandt.tasks.runner import Runner


def completions(
    problem: Problem, runner: Runner, wanted: Wanted = Wanted.TABLES, *, z3_alone: bool = False
) -> Iterator[Result]:
    """Results with new completions, in the same order on every run, and then the refutation of any other.

    If z3 then proves that too, within its budget, a last result says so.
    """
    result, count, few = UNDECIDED, 0, list[Ints]()
    for result in _results(problem, runner, wanted, z3_alone):
        count += result.count
        if count <= LISTED_TABLES and result.products is not None:
            few.extend(result.products)
        yield result
    if not result.is_refuted:
        raise RunError("every engine has given up")
    is_listed = wanted is Wanted.TABLES or (wanted is Wanted.CLASSES and Embedding.name not in result.vouchers)
    is_short_list = is_listed and count <= LISTED_TABLES and problem.n <= LISTED_ELEMENTS
    if "z3" not in result.vouchers and (is_short_list or not count):
        with suppress(Stopped):  # The answer stands without it.
            if proves_no_other(problem, few):
                yield result.vouched_by("z3")


def classes(problem: Problem, runner: Runner, *, z3_alone: bool = False) -> Iterator[Result]:
    """As `completions`, with a result for one completion of each isomorphism class."""
    from brandt.algebra.isomorphism import Distinct

    distinct = Distinct()
    for result in completions(problem, runner, Wanted.CLASSES, z3_alone=z3_alone):
        if result.products is None:
            yield result
            continue
        for k, product in enumerate(result.products):
            if distinct.add(product):
                yield result.only(np.arange(result.count) == k)


def _results(problem: Problem, runner: Runner, wanted: Wanted, z3_alone: bool) -> Iterator[Result]:
    """The kernel's search can be cut into cubes. Where another engine has a part, one portfolio does it all here."""
    with Portfolio(problem, wanted, runner, z3_alone=z3_alone) as portfolio:
        if not portfolio.is_kernel_alone() and not cubes.is_under_way(problem, runner):
            first = portfolio.solve()
            if first.is_refuted or not portfolio.is_kernel_alone():
                yield from [first] if first.is_found else []
                yield from portfolio
                return
            # The first table has shown that the kernel will do. Its search starts again.
    del portfolio  # and with it the memory of its solver
    yield from cubes.shared_out(problem, runner, counting=wanted is Wanted.COUNT)
