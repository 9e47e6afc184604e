"""Calls that do not hear the clock. Each is made in a thread of its own, so that whoever waits for it can."""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextvars import copy_context
from typing import TypeVar

from brandt.tasks.clock import POLL, tick

T = TypeVar("T")

_NAME = "brandt-aside"


def aside(call: Callable[[], T], may_never_end: bool = False) -> T:
    """What the call returns or raises. At a stop it is left to finish alone, so nothing that it uses may be used again.

    It must let go of the GIL, as a call into C does, and the work that it `spend`s is not counted.
    Python waits for it before it exits, unless it `may_never_end`.
    """
    results: list[T] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(call())
        except BaseException as error:
            errors.append(error)

    thread = threading.Thread(target=copy_context().run, args=(run,), name=_NAME, daemon=may_never_end)
    try:
        thread.start()
    except RuntimeError:  # There is no room for a thread.
        return call()
    thread.join(POLL)
    while thread.is_alive():
        tick()
        thread.join(POLL)
    if errors:
        raise errors.pop()
    return results.pop()


def is_unfinished() -> bool:
    """Is any call still running?"""
    return any(thread.name == _NAME for thread in threading.enumerate())
