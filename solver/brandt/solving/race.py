"""Giving several engines their turns, each in proportion to its share of the work."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

from brandt.solving.engine import Engine, Result


class Entrant(NamedTuple):
    engine: Engine
    is_in: Callable[[], bool] = lambda: True
    """It is asked before each turn, so an engine can join late or leave early."""
    share: float = 1
    delay: int = 0
    """Its first turn is put off as by so much work."""


def race(entrants: Sequence[Entrant]) -> Generator[tuple[Engine, Result], None, None]:
    """Whose turn it was and what came of it, until one of them refutes, or none is left.

    This is stride scheduling: a turn puts an engine's next one off by its work over its share.
    """
    now, due = 0.0, [each.delay / each.share for each in entrants]
    try:
        while running := [k for k, each in enumerate(entrants) if not each.engine.has_given_up and each.is_in()]:
            k = min(running, key=due.__getitem__)
            engine, share = entrants[k].engine, entrants[k].share
            now, before = max(now, due[k]), engine.work
            result = engine.solve(0)
            due[k] = now + max(1, engine.work - before) / share
            yield engine, result
            if result.is_refuted:
                return
    finally:
        for entrant in entrants:
            entrant.engine.close()
