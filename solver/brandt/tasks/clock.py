"""Time limits, cancelling and progress. Long loops call `tick`; whoever asked the question catches `Stopped`."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from brandt.errors import InputError, Stopped
from brandt.limits import MAX_SEARCH

Progress = Callable[[str, int, int | None], None]
"""Is told what is being done, how many parts of it are finished, and how many are known."""

WHOLE = 1_000_000
"""Work that knows what share of it is done reports that as so many parts."""

POLL = 0.1
"""Seconds between two looks at the clock, while we wait for something else."""

PATIENCE = 2
"""Seconds of waiting for another program before a note says so."""

GRACE = 0.5
"""Seconds for what every answer needs, however late it is: a file is read, say."""


class _Clock(NamedTuple):
    deadline: float = float("inf")
    cancelled: tuple[Callable[[], bool], ...] = ()
    progress: Progress | None = None
    deaf_until: float = -float("inf")


_clock = ContextVar("clock", default=_Clock())  # noqa: B039 (it is immutable)


@contextmanager
def running(
    timeout: float | None = None, cancelled: Callable[[], bool] | None = None, progress: Progress | None = None
) -> Iterator[None]:
    """Put the block under a clock. The limits of an enclosing clock stay in force."""
    if timeout is not None and not timeout >= 0:
        raise InputError(f"a time limit is a number of seconds, 0 or more, and not {timeout}")
    outer = _clock.get()
    token = _clock.set(
        _Clock(
            outer.deadline if timeout is None else min(outer.deadline, time.monotonic() + timeout),
            outer.cancelled + ((cancelled,) if cancelled else ()),
            progress or outer.progress,
            outer.deaf_until,
        )
    )
    try:
        yield
    finally:
        _clock.reset(token)


@contextmanager
def grace() -> Iterator[None]:
    """The block is not stopped in its first moments."""
    token = _clock.set(_clock.get()._replace(deaf_until=time.monotonic() + GRACE))
    try:
        yield
    finally:
        _clock.reset(token)


def countdown(timeout: float | None) -> Callable[[], float | None]:
    """For a limit that several blocks share: it tells what is left of it."""
    started = time.monotonic()
    return lambda: max(0, timeout - (time.monotonic() - started)) if timeout and timeout > 0 else timeout


def tick() -> None:
    """Raise `Stopped` if the time is up or the user has cancelled."""
    clock, now = _clock.get(), time.monotonic()
    if now < clock.deaf_until:
        return
    for cancelled in clock.cancelled:
        if cancelled():
            raise Stopped("cancelled")
    if now > clock.deadline:
        raise Stopped("timeout")


def tick_if_large(n: int) -> None:
    """For writing a table of n elements. One that a search may have found is written however late it is."""
    if n > MAX_SEARCH:
        tick()


def limited() -> bool:
    """Is there a time limit?"""
    return _clock.get().deadline < float("inf")


def report(task: str, done: int, total: int | None = None) -> None:
    """Tell the listener, if there is one, how far the work is."""
    if progress := _clock.get().progress:
        progress(task, done, total)
