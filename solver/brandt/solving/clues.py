"""Few clues that tell a whole table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from brandt.problem import Fact, Problem
from brandt.solving.choice import Choice
from brandt.solving.engine import Result
from brandt.solving.portfolio import Portfolio
from brandt.tasks.clock import report


def fewer_clues(
    problem: Problem, facts: Sequence[Fact], fewest: int, choice: Choice
) -> Iterator[tuple[list[Fact], Result, Result]]:
    """For a full table's facts: ever fewer of them, with their one completion and the refutation of any other.

    Each is dropped in its turn, unless that allows a second completion. One that is needed once stays needed, since
    dropping others only adds completions. Runs of facts are tried at once, which gives the same in fewer searches.
    """
    needed, untried, stride = list[Fact](), list(facts), len(facts) // 2
    with Portfolio(problem.given_only([]), choice=choice) as engine:
        while untried and len(needed) + len(untried) > fewest:
            report("blanking cells", len(facts) - len(untried), len(facts))
            stride = max(1, min(stride, len(untried) // 2, len(needed) + len(untried) - fewest))
            engine.assume(needed + untried[stride:])
            first = engine.solve()
            second = engine.solve() if first.count == 1 else first
            if second.is_refuted:
                del untried[:stride]
                yield needed + untried, first, second
            elif stride == 1:
                needed.append(untried.pop(0))
            else:
                stride //= 2
