"""The nearest table so far, and what the searches for a nearer one have in common."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from math import inf

import numpy as np

from brandt.problem import Fact, Problem
from brandt.solving.engine import UNDECIDED, Engine, Result
from brandt.table.codes import Bools, Ints
from brandt.tasks.budget import spend

_PATIENCE_A_TRIPLE, _MOST_PATIENCE = 1000, 100_000_000
"""The work for which a local search may go without a gain."""
_IDLE_SHARE = 16
"""After that it gets one part in so many of the work of the proof."""
_WORK_A_QUESTION, _WORK_A_FACT = 25_000, 100
"""What it costs to hand assumptions to an engine."""


class Best:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.blank = problem, problem.given_only([])
        self.lines: Ints | None = None
        self.changes = problem.entries + 1
        """Until there is a table, more than any takes."""

    @property
    def exists(self) -> bool:
        return self.lines is not None

    @property
    def changed(self) -> Bools:
        assert self.lines is not None
        return self.problem.differing(self.lines)

    def changes_for(self, lines: Ints) -> int:
        return int(self.problem.differing(lines).sum())

    def taken(self, result: Result) -> Result | None:
        """The result with its first table alone, if that is nearer. Then it is the best from now on."""
        assert result.tables
        lines = result.tables.lines[0]
        changes = self.changes_for(lines)
        if changes >= self.changes:
            return None
        self.lines, self.changes = lines, changes
        return result.only(np.arange(result.count) == 0)


class LocalSearch(Engine):
    """It gives only tables that look nearer than the best, and never refutes. Its choices are seeded."""

    name = "numpy"

    def __init__(self, best: Best) -> None:
        super().__init__(best.problem)
        self.best, self.chance = best, np.random.default_rng(0)
        self._gained_at = 0

    def is_worth_a_turn(self, work_of_proof: float) -> bool:
        patience = min(_PATIENCE_A_TRIPLE * self.problem.n**3, _MOST_PATIENCE)
        return self.work - self._gained_at < patience + work_of_proof / _IDLE_SHARE

    def _offered(self, result: Result, lines: Ints) -> Result:
        """The result, once numpy has passed it, if these lines of its table are nearer than the best."""
        if self.best.changes_for(lines) >= self.best.changes:
            return UNDECIDED
        self._gained_at = self.work
        return result.checked(self.best.blank)


def solving(engine: Engine, facts: Sequence[Fact], work: float = inf) -> Generator[Result, None, Result]:
    """It returns what the engine makes of these assumptions in so much work, and until then ends each slice."""
    spend(_WORK_A_QUESTION + _WORK_A_FACT * len(facts))
    engine.assume(facts)
    while not (result := engine.solve(0)).is_decided and engine.work < work:
        yield UNDECIDED
    return result
