"""A long list or count as a tree of tasks, so that it can be shared among workers and kept in a checkpoint.

A task is a cube: a guiding `path` of the CDCL solver. It may have `guessed` products, which a finder
has given and which are not to be given again.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from brandt.problem import Problem
from brandt.solving.engine import Result, Wanted
from brandt.solving.engines.cdcl import Cdcl
from brandt.solving.portfolio import Portfolio
from brandt.solving.relay import PAGE
from brandt.tasks.job import Found, Task
from brandt.tasks.runner import Runner

_TASK_WORK = 30_000_000
"""After this much a task hands on what is left. More keeps more of what was learnt; less feeds workers sooner."""
_TASK_ENTRIES = 4_000_000
"""Or after it has listed tables with so many entries in all, which must fit in memory."""
_STAY = 10
"""The first task alone has finders. Until there is a first page, it gets so many times the work."""
_BRANCHES = 4
"""The first so many decisions of a path become tasks of their own."""

_NAME = "completions"
_ROOT: Task = {"path": []}


def is_under_way(problem: Problem, runner: Runner) -> bool:
    """Does the runner's checkpoint have work of this search?"""
    return runner.has_done(_NAME, Cubes(problem), _ROOT)


def shared_out(problem: Problem, runner: Runner, counting: bool) -> Iterator[Result]:
    """The results of the kernel's engines. Tables are checked here, wherever they were found or kept."""
    for found in runner.results(_NAME, Cubes(problem, counting), [_ROOT]):
        if isinstance(found, int):
            yield Result.of_count(Cdcl.name, found)
        else:
            yield Result.of_products(Cdcl.name, found).checked(problem)
    yield Result.of_refutation(Cdcl.name, ())


@dataclass(frozen=True)
class Cubes:
    """Its finds are batches of products, or if it is `counting`, their numbers."""

    problem: Problem
    counting: bool = False
    version = 1

    def explore(self, task: Task) -> Iterator[Found | Task]:
        n, path = self.problem.n, task["path"]
        portfolio = Portfolio(self.problem, Wanted.COUNT if self.counting else Wanted.TABLES, path=path, unchecked=True)
        portfolio.given.add_ahead({*map(bytes.fromhex, task.get("guessed", ()))})
        cdcl = portfolio.cdcl
        for result in portfolio:
            if result.is_found:
                yield result.count if result.products is None else result.products
            is_full = not self.counting and cdcl.found * n**2 > _TASK_ENTRIES
            work = _TASK_WORK * (_STAY if not path and cdcl.found < PAGE else 1)
            # Until it has a completion the search must be free to take back any decision, so it stays in one piece.
            if (is_full or cdcl.work > work) and (rest := cdcl.path()) is not None:
                ahead = sorted(map(bytes.hex, portfolio.given.ahead))
                guessed = {"guessed": ahead} if ahead else {}
                yield from ({"path": part} | guessed for part in _parts(rest))
                return


def _parts(path: list[list[int]]) -> Iterator[list[list[int]]]:
    """The same search, cut at its first decisions: under all of them, and then with each flipped."""
    cuts = [k for k, (_, flipped) in enumerate(path) if not flipped][:_BRANCHES]
    settled = [[literal, 1] if k in cuts else [literal, flipped] for k, (literal, flipped) in enumerate(path)]
    yield settled
    for k in reversed(cuts):
        yield [*settled[:k], [path[k][0] ^ 1, 1]]
