"""Which cells are enough to tell the whole table?"""

from __future__ import annotations

import random
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count
from string import ascii_lowercase
from typing import Any

import numpy as np

from brandt.errors import InputError, Stopped, option
from brandt.formats.reading import TableLike
from brandt.formats.writers.json import to_json
from brandt.formats.writing import without_rows
from brandt.problem import Problem
from brandt.questions.check import check
from brandt.questions.complete import asked
from brandt.questions.given import in_time, known
from brandt.questions.listing import Collector, Tables, under_laws
from brandt.solving.clues import fewer_clues
from brandt.solving.engine import Result
from brandt.solving.second_opinion import proves_again
from brandt.table import Table, restricted
from brandt.table.codes import UNKNOWN
from brandt.table.spelling import counted
from brandt.tasks.clock import grace, tick
from brandt.tasks.interrupts import interruptible
from brandt.tasks.run import Run
from brandt.tasks.runner import runner_for

_SEEDS = 1_000_000
"""A seed that is drawn is below this, so that it is easy to type again."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Puzzle(Tables):
    """`tables` holds one partial table, whose only completion is `solution`. That is so even if time ran out.

    It holds none if time ran out before `solution` was known to have the level and the laws.
    """

    solution: Table
    asked: str
    laws: tuple[str, ...]
    seed: int
    minimal: bool
    """Is it proved that any further blank would allow a second completion?"""

    @property
    def table(self) -> Table:
        return self.tables[0] if self.tables else self.solution

    @property
    def clues(self) -> int:
        return int((self.table.product != UNKNOWN).sum())

    @property
    def summary(self) -> str:
        if self.stopped and not self.tables:
            return f"no puzzle; {Stopped(self.stopped)} before the table was checked"
        words = f"{counted(self.clues, 'clue')} and exactly one completion as a {self.asked}{under_laws(self.laws)}"
        return f"{words}; {Stopped(self.stopped)}, so fewer clues may do" if self.stopped else words

    def to_json(self) -> dict[str, Any]:
        own = {"clues": self.clues, "minimal": self.minimal, "seed": self.seed, "solution": to_json(self.solution)}
        return super().to_json() | own


@interruptible()
def puzzle(
    table: TableLike,
    level: str = "groupoid",
    *,
    laws: str | Iterable[str] = (),
    seed: int | None = None,
    clues: int | None = None,
    shuffle: bool = False,
    engine: str = "auto",
    timeout: float | None = None,
    run: Run | None = None,
) -> Puzzle:
    """Blank cells in a random order, as long as there is one completion, and until only `clues` are left.

    The same seed gives the same puzzle. With `shuffle` the names say nothing about the elements. `engine`
    is as for `complete`, and has no bearing on the puzzle.
    """
    if clues is not None and clues < 0:
        raise InputError(f"{option('clues', '--clues')} takes 0 or more, and not {clues}")
    seed = random.randrange(_SEEDS) if seed is None else seed
    table, timeout = in_time(table, timeout, level)
    chance, whole = random.Random(seed), replace(without_rows(known(table)), name=None)
    problem, vouching = asked(whole, level, laws, engine)
    level, texts = problem.goal.noun, tuple(law.text for law in problem.laws)
    if shuffle:
        problem = replace(problem, table=_disguised(problem, chance))
    solution, partial, facts = problem.table, problem, problem.facts()
    facts = [facts[cell] for cell in chance.sample(range(solution.n**2), solution.n**2)]
    with Collector[Table]() as outcome, runner_for(f"puzzle {problem.identity()}", timeout, run):
        with grace():
            verdict = check(whole, level, laws=texts, engine="numpy")
        if not verdict:
            raise InputError(f"a puzzle is made from a {level}{under_laws(texts)}, and this table is {verdict.summary}")
        vouching.engines, outcome.count = {*verdict.engines}, 1
        for fewer, completion, refutation in fewer_clues(problem, facts, clues or 0, vouching.choice):
            vouching.replace(completion, problem.given_only(fewer))
            vouching.note(refutation)
            partial = problem.given_only(fewer)
            tick()
        if partial is problem:  # No cell was blanked.
            vouching.replace(Result.of_products("numpy", solution.product[None]).checked(problem), problem)
        vouching.confirm()
        if (
            vouching.provers
            and "z3" not in vouching.provers
            and proves_again(partial, [solution.product], vouching.choice)
        ):
            vouching.note(refutation.vouched_by("z3"))
        outcome.exhaustive = True
    left = int((partial.table.product != UNKNOWN).sum())
    return Puzzle(
        **outcome.tally(),
        **vouching.fields(
            outcome.exhaustive, "there is no other completion" if vouching.provers else None, outcome.stopped
        ),
        tables=(partial.table,) * outcome.count,
        solution=solution,
        asked=level,
        laws=texts,
        seed=seed,
        minimal=outcome.exhaustive and (left == 0 or left > (clues or 0)),
    )


def _disguised(problem: Problem, chance: random.Random) -> Table:
    """The names are dealt out anew. Names such as `r^2` or `(1 2)` would mislead, so letters take their place.

    An element that a law names keeps its name and its place.
    """
    table, named = problem.table, {x for law in problem.laws for x in law.named}
    names, free = list(table.elements), [x for x in range(table.n) if x not in named]
    if not all(len(names[x]) == 1 or names[x].isdecimal() for x in free):
        taken = {"e", *(names[x] for x in named)}
        letters = [letter for letter in ascii_lowercase if letter not in taken]
        plain = letters if len(free) <= len(letters) else (f"g{k}" for k in count(1) if f"g{k}" not in taken)
        for x, name in zip(free, plain, strict=False):
            names[x] = name
    order = np.arange(table.n)
    order[free] = chance.sample(free, len(free))
    return restricted(table, order, names)
