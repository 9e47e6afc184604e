"""The first models of some laws, on a nearly blank table. Each of these engines is far the best for some laws."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from itertools import count
from random import Random

import numpy as np

from brandt.laws.witnesses import existential, failures
from brandt.problem import Problem
from brandt.solving.engine import UNDECIDED, Engine, Result, Wanted
from brandt.solving.engines.cdcl import Cdcl
from brandt.solving.engines.embedding import Embedding, has_first_class
from brandt.solving.race import Entrant
from brandt.solving.relay import PAGE
from brandt.table.codes import Ints, mapped
from brandt.tasks.budget import budget, spend, spend_on_arrays
from brandt.tasks.runner import Runner

_LOOKAHEAD_ELEMENTS = 16
"""Past this size probing costs more than it saves."""
_LOOKAHEAD_SHARE, _LOOKAHEAD_SHARE_OF_MAGMA = 2, 15
"""Where laws are all that can be propagated, look-ahead is nearly always the one that answers."""
_SHARE_OF_WITNESSES = 10
"""CDCL learns little from a law that says that some elements exist, until they are named."""
_MOST_CASES = 1000
"""Ways to take those from the elements that the problem names. The others are alike, and add few."""
_WORK_A_CASE = 20_000
"""Of setting it up."""
_OPEN_CASES = 8
"""So many take turns, since one may be hard to refute while the next has a model. Each holds a solver."""
_FIRST_CLASS_DELAY = 3_000_000
"""Most laws have their model before orderly generation has been set up."""
_FIRST_TRY, _GROWTH = 2_000_000, 3
"""The work of orderly generation's first try, and how many times as much each later one gets."""


def model_finders(
    problem: Problem, posed: Problem, first: Callable[[], Ints | None], engine_for: Callable[[Problem], Engine]
) -> list[Entrant]:
    """Their shares are beside CDCL's. They search until there is a `first` product, and then that is relabelled."""
    search: Engine | None = None
    share, delay = 1, 0
    if witnesses_lead(posed):
        search, share = Witnesses(problem, engine_for), _SHARE_OF_WITNESSES
    elif has_witnesses(posed):
        search, delay = Witnesses(problem, engine_for), 1  # CDCL has the first turn.
    elif problem.n <= _LOOKAHEAD_ELEMENTS:
        search = Cdcl(problem, lookahead=True)
        share = _LOOKAHEAD_SHARE_OF_MAGMA if problem.goal.axioms == ("structure",) else _LOOKAHEAD_SHARE
    return [
        Entrant(Relabelled(problem, first), lambda: first() is not None),
        *([Entrant(search, lambda: first() is None, share, delay)] if search else []),
        Entrant(FirstClass(problem), lambda: first() is None, share, _FIRST_CLASS_DELAY),
    ]


def has_witnesses(problem: Problem) -> bool:
    """Does a law say that something exists, and are there few enough ways to name it?"""
    split = existential(problem.laws) if problem.m == 1 else None
    named = int((~problem.unnamed).sum()) if split else 0
    return bool(split and sum(named ** len(clause.variables) for clause in split[0]) <= _MOST_CASES)


def witnesses_lead(problem: Problem) -> bool:
    """Not once a law names elements: CDCL may then soon refute a case that would be split again and again."""
    return not any(law.named for law in problem.laws) and has_witnesses(problem)


class Witnesses(Engine):
    """For a problem that `has_witnesses`: each way of naming them is a problem, which `engine_for` solves."""

    name = "kernel"

    def __init__(self, problem: Problem, engine_for: Callable[[Problem], Engine]) -> None:
        super().__init__(problem)
        self._engine_for = engine_for

    def _search(self) -> Iterator[Result]:
        problem = self.posed
        split = existential(problem.laws)
        assert split
        denied, others = split
        named, alike = (np.flatnonzero(some).tolist() for some in (~problem.unnamed, problem.unnamed))
        cases = (problem.under((*others, failure)) for failure in failures(denied, named, alike))
        turns: deque[Engine] = deque()
        try:
            while True:
                if len(turns) < _OPEN_CASES and (case := next(cases, None)):
                    spend(_WORK_A_CASE)
                    turns.appendleft(self._engine_for(case))
                if not turns:
                    break
                result = turns[0].solve(0)
                if result.products is not None:
                    yield Result.of_products(self.name, result.products[:1])
                    return
                if turns[0].has_given_up:
                    return
                if result.is_refuted:
                    turns.popleft().close()
                else:
                    turns.rotate(-1)
                yield UNDECIDED
        finally:
            for engine in turns:
                engine.close()
        yield self._refuted()


class FirstClass(Engine):
    """The first class that orderly generation comes to. That cannot pause, and so starts again with ever more work."""

    name = "kernel"

    def _search(self) -> Iterator[Result]:
        if not has_first_class(self.posed):
            return
        for k in count():
            result = UNDECIDED
            with budget(_FIRST_TRY * _GROWTH**k), Embedding(self.posed, Wanted.CLASSES, Runner()) as engine:
                result = engine.solve()
            if result.products is not None:
                yield Result.of_products(self.name, result.products[:1])
                return
            yield self._refuted() if result.is_refuted else UNDECIDED


class Relabelled(Engine):
    """One completion gives others, when the elements that nothing names change places."""

    name = "kernel"

    def __init__(self, problem: Problem, first: Callable[[], Ints | None]) -> None:
        """`first` gives that one, by the time of its turn."""
        super().__init__(problem)
        self._first = first

    def _search(self) -> Iterator[Result]:
        first = self._first()
        assert first is not None
        n, chance = self.problem.n, Random(0)
        alike, products = np.flatnonzero(self.posed.unnamed).tolist(), {}
        for _ in range(4 * PAGE):
            image = np.arange(n, dtype=np.int16)
            image[alike] = chance.sample(alike, len(alike))
            product = np.empty_like(first)
            product[np.ix_(image, image)] = mapped(image, first)
            products[product.tobytes()] = product
        spend_on_arrays(40 * PAGE, n * n)
        yield Result.of_products(self.name, np.array([*products.values()][:PAGE]))
