"""A near table from a set of entries that can stand together, to which more are added as long as they can."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.kernel.cdcl import filling_work
from brandt.problem import Fact
from brandt.solving.choice import Choice
from brandt.solving.engine import UNDECIDED, Result
from brandt.solving.portfolio import Portfolio
from brandt.solving.repairs.best import Best, LocalSearch, solving
from brandt.solving.repairs.suspicion import by_trust

_WORK = 1_000_000
"""For one question, beside the filling of the table. If that does not tell, the entries are passed over."""
OPEN_ELEMENTS = 128
"""Up to this size a table with few entries is filled in little memory. A larger one gets the first table alone."""
_LEAST_SHARE = 1 / 8
"""Of the entries of a larger one, that are assumed."""
_SHORTER = 7 / 8
"""A run that is refuted shrinks at least so much."""
_FREED = 4
"""The most elements whose entries are let go in a later round."""


class Growing(LocalSearch):
    """The first round takes the entries by trust. Each later one starts from most of those that the best has kept."""

    def __init__(self, best: Best, choice: Choice) -> None:
        super().__init__(best)
        self._choice = choice

    def _search(self) -> Iterator[Result]:
        problem, best, n = self.problem, self.best, self.problem.n
        yield from self._grown([], by_trust(problem, self.chance), problem.entries)
        while best.exists and n <= OPEN_ELEMENTS:
            freed = self.chance.integers(n, size=self.chance.integers(1, _FREED + 1))
            is_freed = np.isin(np.arange(n + 3), freed)
            is_near = is_freed[:, None] | is_freed[:n] | np.isin(problem.lines, freed)
            untried = problem.facts(is_near & ~problem.misfits)
            order = self.chance.permutation(len(untried)).tolist()
            yield from self._grown(problem.facts(~is_near & ~best.changed), [untried[k] for k in order], 1)
            yield UNDECIDED

    def _grown(self, kept: list[Fact], untried: list[Fact], stride: int) -> Iterator[Result]:
        """Runs of entries are tried at once. If one fails, the last that is to blame is left out."""
        n, is_large = self.problem.n, self.problem.n > OPEN_ELEMENTS
        with Portfolio(self.best.blank, choice=self._choice) as engine:
            while untried and not (is_large and (kept or stride < _LEAST_SHARE * self.problem.entries)):
                run = untried[: max(1, stride)]
                result = yield from solving(engine, kept + run, _WORK + filling_work(n))
                if result.tables:
                    lacking = result.lacking(untried)
                    kept, untried = kept + sorted(set(untried).difference(lacking)), lacking
                    stride = min(2 * len(run), n)
                    yield self._offered(result, result.tables.lines[0])
                    continue
                core = set(result.core)
                last = next((k for k in reversed(range(len(run))) if run[k] in core), len(run) - 1)
                del untried[last]
                stride = min(last, int(len(run) * _SHORTER)) if result.is_refuted else len(run) // 2
                yield UNDECIDED
