"""How would a person fill the table?"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from brandt.errors import Stopped
from brandt.explain.argument import to_completion, to_contradiction
from brandt.explain.step import Step
from brandt.formats.reading import TableLike
from brandt.problem import Problem
from brandt.questions.complete import Completions, Gatherer, asked
from brandt.questions.conflict import Conflict, conflict_of
from brandt.questions.given import in_time
from brandt.solving.completions import completions
from brandt.tasks.interrupts import interruptible
from brandt.tasks.run import Run
from brandt.tasks.runner import runner_for


@dataclass(frozen=True, repr=False, kw_only=True)
class Steps(Completions):
    """The first completion and the steps to it, or the steps to a contradiction. If time ran out, none."""

    steps: tuple[Step, ...]

    @property
    def summary(self) -> str:
        if self.stopped and (self.tables or self.exhaustive):
            answer = replace(self, stopped=None).summary
            return f"{answer}; {Stopped(self.stopped)} before the steps were written out"
        return super().summary

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"steps": [step.to_json() for step in self.steps]}

    def __str__(self) -> str:
        return "\n".join(
            [
                self.summary,
                *filter(None, [self.caveat]),
                *(f"{number:>3}. {step}" for number, step in enumerate(self.steps, 1)),
            ]
        )


@interruptible()
def steps(
    table: TableLike,
    level: str = "groupoid",
    *,
    laws: str | Iterable[str] = (),
    next_only: bool = False,
    engine: str = "auto",
    timeout: float | None = None,
    run: Run | None = None,
) -> Steps:
    """One deduction a step, with its reason, and cases where they are needed.

    With `next_only` the steps end at the first that fills a cell, if there is a completion. `engine` is as for
    `complete`.
    """
    table, timeout = in_time(table, timeout, level)
    problem, vouching = asked(table, level, laws, engine)
    choice, conflict = vouching.choice, None
    found: list[Step] = []
    with Gatherer(vouching, 1) as first, runner_for(f"steps {problem.identity()}", timeout, run) as runner:
        first.list_up(completions(problem, runner, choice=choice))
        if first.items:
            found = to_completion(problem, first.items[0], first.exhaustive, next_only, choice)
        else:
            conflict = conflict_of(problem, choice, argued=False)
            found = _refuted(problem, conflict)
            conflict = replace(conflict, argument=tuple(map(str, found)))
    return Steps(
        **first.fields(),
        tables=tuple(first.items),
        given=problem.table,
        asked=problem.goal.noun,
        laws=tuple(law.text for law in problem.laws),
        conflict=conflict,
        steps=tuple(found),
    )


def _refuted(problem: Problem, conflict: Conflict) -> list[Step]:
    """The shorter argument of two: from the conflict's entries, and from all."""
    entries = set(conflict.entries)
    fewer = problem.given_only(fact for fact in problem.facts() if problem.entry(fact) in entries)
    arguments = [to_contradiction(fewer)]
    if len(arguments[0]) > 1 or arguments[0][-1].rule == "search":
        arguments.append(to_contradiction(problem))
    return min(arguments, key=lambda steps: (steps[-1].rule == "search", len(steps)))
