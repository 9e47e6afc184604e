"""What the library says to its caller, apart from answers: errors, and notes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class _Command(NamedTuple):
    show_note: Callable[[str], None]
    spell_flag: Callable[[str], str]


_command: ContextVar[_Command | None] = ContextVar("command", default=None)
_kept: ContextVar[tuple[list[str], ...]] = ContextVar("kept", default=())


@contextmanager
def called_by_command(show_note: Callable[[str], None], spell_flag: Callable[[str], str] = str) -> Iterator[None]:
    """In this block messages name flags, as `spell_flag` writes them, and notes are handed to `show_note`."""
    token = _command.set(_Command(show_note, spell_flag))
    try:
        yield
    finally:
        _command.reset(token)


def option(in_python: str, in_command: str) -> str:
    """An option as the reader of a message would write it. Call this where the message is made, not at import.

    >>> f"say {option('base=0', '--base 0')}"
    'say base=0'
    """
    command = _command.get()
    return command.spell_flag(in_command) if command else in_python


@contextmanager
def noting() -> Iterator[list[str]]:
    """The notes of this block, which are said all the same."""
    notes: list[str] = []
    token = _kept.set((*_kept.get(), notes))
    try:
        yield notes
    finally:
        _kept.reset(token)


def note(text: str) -> None:
    """Say something that is neither an answer nor an error. In Python it is a warning of the logger "brandt"."""
    for notes in _kept.get():
        notes.append(text)
    if command := _command.get():
        command.show_note(text)
    else:
        import logging

        logging.getLogger("brandt").warning(text)


class BrandtError(Exception):
    """Base of the library's errors."""


class InputError(BrandtError, ValueError):
    """Bad input. The message names the place, the cause and what to do."""

    def __init__(self, cause: str, origin: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, origin, line)
        self.cause, self.origin, self.line = cause, origin, line

    def __str__(self) -> str:
        place = [self.origin or "", f"line {self.line}" if self.line else ""]
        return ": ".join(filter(None, [", ".join(filter(None, place)), self.cause]))


class DisagreementError(BrandtError):
    """Two engines gave different answers: a bug in brandt. `z3` is the first's answer, `numpy` the other's."""

    def __init__(self, question: str, z3: str, numpy: str, engines: tuple[str, str] = ("z3", "numpy")) -> None:
        super().__init__(question, z3, numpy, engines)
        self.question, self.z3, self.numpy, self.engines = question, z3, numpy, engines

    def __str__(self) -> str:
        one, other = self.engines
        return f"{one} and {other} disagree on {self.question}: {one} says {self.z3}, {other} says {self.numpy}"


class RunError(BrandtError):
    """The run failed for a cause outside the question: z3 gave up, say, or a worker died. Nothing is proved."""


class Stopped(BrandtError):
    """The work was stopped before it had an answer. `reason` is "timeout" or "cancelled"."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return "stopped by the time limit" if self.reason == "timeout" else "interrupted"


def cause_of(error: BaseException) -> str:
    """Why a run failed, in one line."""
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    if isinstance(error, BrandtError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return ": ".join(str(part) for part in (error.filename, error.strerror.lower()) if part)
    lines = str(error).strip().splitlines()
    return ": ".join([type(error).__name__, *lines[-1:]])
