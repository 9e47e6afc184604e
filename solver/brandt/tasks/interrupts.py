"""Ctrl-C while a question is being answered.

Python raises KeyboardInterrupt wherever it happens to be. In a finaliser that exception is dropped, and in an argument
of ctypes it becomes another; z3's Python layer is full of both. So there it waits for the next `tick`.
"""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from brandt.tasks.clock import running

Handler = Callable[[int, FrameType | None], object]


class _Interrupts:
    """It stands before the program's own handler."""

    def __init__(self, handler: Handler) -> None:
        self.handler = handler
        self.is_waiting = False
        self.raised: BaseException | None = None
        """By the handler. It is raised again for as long as the question goes on."""

    def __call__(self, number: int, frame: FrameType | None) -> None:
        # A second one does not wait.
        self.is_waiting = not self.is_waiting and _would_be_lost(frame)
        if not self.is_waiting:
            self._pass_on(frame)

    def _pass_on(self, frame: FrameType | None) -> None:
        try:
            self.handler(signal.SIGINT, frame)
        except BaseException as error:
            self.raised = error
            raise

    def deliver(self) -> bool:
        """Raise what is due. It is asked as if it could cancel, and never does."""
        is_due = self.is_waiting or self.raised
        if not is_due or threading.current_thread() is not threading.main_thread():
            return False
        if self.is_waiting:
            self.is_waiting = False
            self._pass_on(None)
        if self.raised and not _is_under_way(self.raised):
            raise self.raised
        return False


def _would_be_lost(frame: FrameType | None) -> bool:
    while frame:
        module = frame.f_globals.get("__name__", "")
        if frame.f_code.co_name == "__del__" or module.partition(".")[0] in ("z3", "weakref"):
            return True
        frame = frame.f_back
    return False


def _is_under_way(raised: BaseException) -> bool:
    """Is the program cleaning up after it?"""
    error = sys.exception()
    while error is not None and error is not raised:
        error = error.__context__
    return error is not None


@contextmanager
def interruptible() -> Iterator[None]:
    """If Ctrl-C comes in this block, or in the function that it decorates, that ends in KeyboardInterrupt."""
    handler = signal.getsignal(signal.SIGINT)
    is_outermost = threading.current_thread() is threading.main_thread() and not isinstance(handler, _Interrupts)
    if not (is_outermost and callable(handler)):
        yield
        return
    interrupts = _Interrupts(handler)
    try:
        signal.signal(signal.SIGINT, interrupts)
        with running(cancelled=interrupts.deliver):
            yield
    except Exception:
        if interrupts.raised:
            raise interrupts.raised from None
        raise
    finally:
        signal.signal(signal.SIGINT, handler)
        try:
            interrupts.deliver()
        finally:
            interrupts.raised = None  # Its traceback would keep z3's objects until some later garbage collection.
