"""On which entries do all completions agree, and what can the others be?"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from brandt.arrays import distinct
from brandt.errors import Stopped
from brandt.formats.reading import TableLike
from brandt.problem import Problem
from brandt.questions.complete import Completions, Gatherer, asked
from brandt.questions.conflict import conflict_of
from brandt.questions.given import in_time
from brandt.questions.listing import under_laws
from brandt.solving.backbones import Backbone
from brandt.table import Table
from brandt.table.codes import ROWS, UNKNOWN, Bools, Ints
from brandt.table.spelling import counted
from brandt.tasks.interrupts import interruptible
from brandt.tasks.run import Run
from brandt.tasks.runner import runner_for


@dataclass(frozen=True, repr=False, kw_only=True)
class Forced(Completions):
    """`tables` holds one table, with `?` where completions differ, or none if there is no completion.

    If the search was stopped, what is filled in is still proved, but `possible` may lack values.
    """

    possible: Mapping[tuple[str, str], tuple[str | None, ...]]
    """The values that each remaining product takes in some completion. None is undefined."""
    settled: bool = False
    """Is each forced entry filled in? That is settled first, and so may be true though the search was stopped."""

    @property
    def summary(self) -> str:
        if not self.tables:
            return super().summary
        open_ = int((self.given.product == UNKNOWN).sum())
        forced = open_ - len(self.possible)
        words = f"{forced} of {counted(open_, 'open cell')} {'is' if forced == 1 else 'are'} forced in a {self.asked}"
        words = (words if open_ else f"no cell is open, and the table is a {self.asked}") + under_laws(self.laws)
        if not self.stopped:
            return words
        if self.settled:
            return f"{words}, and no more; {Stopped(self.stopped)}, so the lists of values may be short"
        return f"{words}; {Stopped(self.stopped)}, so more may be"

    def to_json(self) -> dict[str, Any]:
        possible = [{"row": "product", "at": list(at), "values": list(values)} for at, values in self.possible.items()]
        return super().to_json() | {"possible": possible, "settled": self.settled}


@interruptible()
def forced(
    table: TableLike,
    level: str = "groupoid",
    *,
    laws: str | Iterable[str] = (),
    engine: str = "auto",
    timeout: float | None = None,
    run: Run | None = None,
) -> Forced:
    """The entries on which all completions agree, and the possible values of the other products."""
    table, timeout = in_time(table, timeout, level)
    problem, vouching = asked(table, level, laws, engine)
    backbone, conflict = Backbone(problem, vouching.choice), None
    with Gatherer(vouching) as outcome, runner_for(f"forced {problem.identity()}", timeout, run) as runner:
        for result in backbone.settle(runner):
            vouching.note(result)
            vouching.watch(result.tables or ())
        vouching.confirm()
        outcome.exhaustive = True
        conflict = None if backbone.seen.any() else conflict_of(problem, vouching.choice)
    outcome.count = int(backbone.seen.any())
    tables = (_agreed(problem, backbone.lines()),) * outcome.count
    return Forced(
        **outcome.fields("no other value is possible"),
        tables=tables,
        given=problem.table,
        asked=problem.goal.noun,
        laws=tuple(law.text for law in problem.laws),
        conflict=conflict,
        possible=_possible(tables[0], backbone.seen) if tables else {},
        settled=outcome.exhaustive or (bool(tables) and backbone.is_settled),
    )


def _possible(agreed: Table, seen: Bools) -> dict[tuple[str, str], tuple[str | None, ...]]:
    names = np.array([*agreed.elements, None], object)
    x, y = np.nonzero(agreed.product == UNKNOWN)
    is_seen = seen[x, y]
    values = iter(names[np.nonzero(is_seen)[1]].tolist())
    cells = zip(names[x].tolist(), names[y].tolist(), strict=True)
    return {cell: tuple(islice(values, count)) for cell, count in zip(cells, is_seen.sum(axis=1).tolist(), strict=True)}


def _agreed(problem: Problem, lines: Ints) -> Table:
    rows: dict[str, Any] = dict(zip(ROWS, lines[problem.n :], strict=False))
    if rows and UNKNOWN not in rows["source"]:
        rows["units"] = distinct(rows["source"])
    return replace(problem.table, product=lines[: problem.n], name=None, **rows)
