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
_OPEN_ELEMENTS = 128
"""Up to this size a table with few entries is filled in little memory."""
_FEWEST_STRIDES = 8
"""In a larger one, no less than one part in so many of the entries is assumed."""
_FREED = 4
"""Elements whose entries are let go in a later round."""


class Growing(LocalSearch):
    """The first round takes the entries by trust. Each later one starts from most of those that the best has kept."""

    def __init__(self, best: Best, choice: Choice) -> None:
        super().__init__(best)
        self._choice = choice

    def _search(self) -> Iterator[Result]:
        problem, best, n = self.problem, self.best, self.problem.n
        yield from self._grown([], by_trust(problem, self.chance), problem.entries // 2)
        while best.lines is not None and n <= _OPEN_ELEMENTS:
            is_freed = np.isin(np.arange(n + 3), self.chance.integers(n, size=self.chance.integers(1, _FREED + 1)))
            is_near = is_freed[:, None] | is_freed[:n] | np.isin(problem.lines, np.flatnonzero(is_freed))
            untried = problem.facts(is_near & ~problem.misfits)
            order = self.chance.permutation(len(untried)).tolist()
            yield from self._grown(problem.facts(~is_near & ~best.changed), [untried[k] for k in order], 1)
            yield UNDECIDED

    def _grown(self, kept: list[Fact], untried: list[Fact], stride: int) -> Iterator[Result]:
        """Runs of entries are tried at once: longer ones after a success, and shorter ones after a failure."""
        problem, n = self.problem, self.problem.n
        fewest = 0 if n <= _OPEN_ELEMENTS else problem.entries // _FEWEST_STRIDES
        with Portfolio(self.best.blank, choice=self._choice) as engine:
            while untried and len(kept) + stride >= fewest:
                run = untried[: max(1, stride)]
                result = yield from solving(engine, kept + run, _WORK + filling_work(n))
                if result.is_found:
                    kept, untried, stride = kept + run, untried[len(run) :], 2 * len(run)
                    assert result.tables
                    yield self._offered(result, result.tables.lines[0])
                    continue
                core = set(result.core)
                untried.remove(next((fact for fact in reversed(run) if fact in core), run[-1]))
                stride = len(run) // 2
                yield UNDECIDED
