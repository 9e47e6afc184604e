"""All the completions of a problem: listed, counted or classified, with z3's own word that there are no others."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import inf

import numpy as np

from brandt.errors import DisagreementError, RunError
from brandt.problem import Problem
from brandt.solving import cubes
from brandt.solving.choice import Choice
from brandt.solving.engine import UNDECIDED, Result, Wanted, tables_of
from brandt.solving.engines.embedding import Embedding
from brandt.solving.portfolio import Portfolio, is_for_z3_first, second_counter
from brandt.solving.relay import keys_of, without
from brandt.solving.second_opinion import (
    FOR_LIST,
    FOR_NONE,
    TABLES,
    confirms,
    is_asked,
    optional,
    proves_no_other,
)
from brandt.table import Table
from brandt.table.codes import Ints
from brandt.tasks.budget import budget
from brandt.tasks.runner import Runner

_LISTED_IF_BOTH = 1000
"""A count of so many is listed for z3, if it is to insist. A larger one is counted again by another engine."""


def completions(
    problem: Problem, runner: Runner, wanted: Wanted = Wanted.TABLES, choice: Choice = Choice.AUTO
) -> Iterator[Result]:
    """Results with new completions, in the same order on every run, and then the refutation of any other.

    If a second engine then proves that too, a last result says so.
    """
    results = _results(problem, runner, wanted, choice)
    if wanted is Wanted.TABLES and is_for_z3_first(problem, choice):
        from brandt.solving.z3_first import z3_first

        results = z3_first(problem, results)
    insist = choice is Choice.BOTH
    result, count, kept = UNDECIDED, 0, list[Ints]()
    for result in results:
        count += result.count
        if result.products is not None and (count <= TABLES or (insist and wanted is Wanted.TABLES)):
            kept.extend(result.products)
        yield result
    if not result.is_refuted:
        raise RunError("every engine has given up")
    if "z3" in result.vouchers or choice is Choice.KERNEL:
        return
    if wanted is Wanted.CLASSES and Embedding.name in result.vouchers and count:
        return  # It has given one table of each class, and not all.
    with optional(insist):
        if seconder := _seconder(problem, result, count, kept, choice):
            yield result.vouched_by(seconder)


def _seconder(problem: Problem, refutation: Result, count: int, kept: list[Ints], choice: Choice) -> str | None:
    """The engine that proves again that there are just so many completions. `kept` are all of them, or too few."""
    insist = choice is Choice.BOTH
    if not count:
        return "z3" if proves_no_other(problem, [], insist, FOR_NONE) else None
    if not is_asked(problem, choice) or (count > TABLES and not insist):
        return None
    if len(kept) < count and count > _LISTED_IF_BOTH:
        return _counted_again(problem, refutation, count)
    if len(kept) < count:
        tables = _listed(problem, count, insist)
        if tables is None or not all(confirms(problem, table, insist) for table in tables):
            return None
        kept = [table.product for table in tables]
    return "z3" if proves_no_other(problem, kept, insist) else None


def _listed(problem: Problem, count: int, insist: bool) -> list[Table] | None:
    """The completions that were counted. None if z3 is not to insist, and listing them takes long."""
    with budget(inf if insist else FOR_LIST.advice):
        tables = [*islice(tables_of(Portfolio(problem)), count + 1)]
        if len(tables) != count:
            raise DisagreementError(_question(problem), f"{count}", f"{len(tables)}", ("the count", "the list"))
        return tables
    return None


def _counted_again(problem: Problem, refutation: Result, count: int) -> str | None:
    engine = second_counter(problem, refutation.vouchers, count)
    if engine is None:
        return None
    again = sum(result.count for result in engine)
    if again != count:
        raise DisagreementError(_question(problem), f"{count}", f"{again}", (min(refutation.vouchers), engine.name))
    return engine.name


def _question(problem: Problem) -> str:
    return f"the number of completions of {problem.table.product.tolist()}"


def classes(problem: Problem, runner: Runner, choice: Choice = Choice.AUTO) -> Iterator[Result]:
    """As `completions`, with a result for one completion of each isomorphism class."""
    from brandt.algebra.isomorphism import Distinct

    # z3 can prove a list whole only if that has all the completions.
    is_listed = (
        choice is Choice.BOTH and next(islice(tables_of(Portfolio(problem)), _LISTED_IF_BOTH, None), None) is None
    )
    distinct = Distinct()
    for result in completions(problem, runner, Wanted.TABLES if is_listed else Wanted.CLASSES, choice):
        if result.products is None:
            yield result
            continue
        for k, product in enumerate(result.products):
            if distinct.add(product):
                yield result.only(np.arange(result.count) == k)


def _results(problem: Problem, runner: Runner, wanted: Wanted, choice: Choice) -> Iterator[Result]:
    """The kernel's search can be cut into cubes. Where another engine has a part, one portfolio does it all here."""
    ahead: set[bytes] = set()
    with Portfolio(problem, wanted, runner, choice=choice) as portfolio:
        if not portfolio.is_kernel_alone() and not cubes.is_under_way(problem, runner):
            first = portfolio.solve()
            if first.is_refuted or not portfolio.is_kernel_alone():
                yield from [first] if first.is_found else []
                yield from portfolio
                return
            # The first table has shown that the kernel will do. Its search starts again.
            assert first.products is not None
            ahead.update(keys_of(first.products))
            yield first
    del portfolio  # and with it the memory of its solver
    yield from without(ahead, cubes.shared_out(problem, runner, counting=wanted is Wanted.COUNT))
