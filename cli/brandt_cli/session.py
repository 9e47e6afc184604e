"""One run of a command: its input, its clock, its signals, its errors and its exit status."""

from __future__ import annotations

import json
import math
import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import typer

from brandt import DisagreementError, InputError, Stopped, Table, __version__
from brandt.errors import called_by_command, noting
from brandt.tasks.clock import GRACE, running
from brandt_cli import console
from brandt_cli.progress import bar
from brandt_cli.reading import Reading, origin
from brandt_cli.status import (
    BAD_INPUT,
    BUG,
    CLOSED_PIPE,
    FAILED,
    GRAVITY,
    HUNG_UP,
    INTERRUPTED,
    NO,
    TERMINATED,
    TIMEOUT,
    YES,
    failure,
)

if TYPE_CHECKING:
    from brandt.questions.listing import Tables

_UNANSWERED: dict[str, object] = {"holds": None, "count": 0, "exhaustive": False, "tables": []}
_UNANSWERED |= {"found_by": None, "confirmed_by": [], "proved_by": [], "notes": [], "version": __version__}
_STATUSES = {"SIGINT": INTERRUPTED, "SIGTERM": TERMINATED, "SIGHUP": HUNG_UP}
_ECHO_SECONDS = 0.2
"""A signal this soon after the first is the same one: `timeout` sends it to the process and then to its group."""


class Signals:
    """Ctrl-C, `kill`, and a terminal that is closed. All three stop a command in good order.

    A signal raises `KeyboardInterrupt`, unless it is the first and someone is `polling`.
    """

    def __init__(self) -> None:
        self.status: int | None = None
        """The exit status that the first signal calls for."""
        self._arrived, self._polled = 0.0, False

    def came(self) -> bool:
        return self.status is not None

    @contextmanager
    def caught(self) -> Iterator[None]:
        with ExitStack() as stack:
            for name in _STATUSES:
                number = getattr(signal, name, None)
                ignored_by_nohup = name == "SIGHUP" and number and signal.getsignal(number) == signal.SIG_IGN
                if number and not ignored_by_nohup:
                    stack.callback(signal.signal, number, signal.signal(number, self._handle))
            yield

    @contextmanager
    def polling(self) -> Iterator[None]:
        """The block asks `came` often enough."""
        before, self._polled = self._polled, True
        try:
            yield
        finally:
            self._polled = before

    def _handle(self, number: int, frame: object) -> None:
        if self.status is None:
            self.status, self._arrived = _STATUSES[signal.Signals(number).name], time.monotonic()
            if not self._polled:
                raise KeyboardInterrupt
        elif time.monotonic() - self._arrived > _ECHO_SECONDS:
            raise KeyboardInterrupt


@dataclass
class Session:
    """With several tables, the gravest status is the command's."""

    deadline: float | None
    as_json: bool
    signals: Signals = field(default_factory=Signals)
    status: int = YES
    notes: list[str] = field(default_factory=list)
    """On how the last file was read."""

    def record(self, status: int) -> None:
        self.status = max(self.status, status, key=GRAVITY.index)

    def answered(self, yes: object, stopped: str | None = None) -> None:
        self.record({None: YES if yes else NO, "timeout": TIMEOUT, "cancelled": INTERRUPTED}[stopped])

    def certified(self, result: Tables) -> None:
        self.record(TIMEOUT if result.uncertified else YES)

    def inputs(self, files: list[str], reading: Reading) -> Iterator[tuple[str, bool, Table]]:
        """Each table, its place in words, and whether there are others. A bad file does not stop the rest."""
        for file in files:
            tables = []
            with self.guarded(), self.reading(), noting() as self.notes:
                tables = reading.tables(file)
            for number, table in enumerate(tables, 1):
                if self.signals.came():
                    return
                place = f"{origin(file)}, table {number}" if len(tables) > 1 else origin(file)
                yield place, len(files) + len(tables) > 2, table

    def _left(self, grace: float = 0) -> float | None:
        return None if self.deadline is None else max(0, self.deadline + grace - time.monotonic())

    def reading(self) -> AbstractContextManager[None]:
        """The clock for reading. A small file is read however late it is, so that its faults come first."""
        return running(self._left(grace=GRACE))

    @contextmanager
    def guarded(self, place: str | None = None) -> Iterator[None]:
        """Turn what the block raises into a message and a status."""
        where = f"{place}: " if place else ""
        try:
            yield
        except Stopped as stop:
            console.note(f"{where}{stop}, before there was an answer")
            if self.as_json:
                console.data(json.dumps(_UNANSWERED | {"stopped": stop.reason}) + "\n")
            self.answered(False, stop.reason)
        except DisagreementError as error:
            console.note(f"{error}. This is a bug in brandt; please report it with the table", "error")
            self.record(BUG)
        except InputError as error:
            console.note(str(error) if error.origin else f"{where}{error}", "error")
            self.record(BAD_INPUT)
        except (typer.Exit, typer.BadParameter):
            raise
        except Exception as error:
            if isinstance(error, OSError) and error.errno:
                raise  # The output is gone, and with it the whole command.
            console.note(where + failure(error), "error")
            self.record(FAILED)

    @contextmanager
    def working(self, place: str | None = None) -> Iterator[None]:
        """The block is guarded and under the clock. Ctrl-C asks it to stop; a second one does not ask."""
        try:
            with self.signals.polling(), self.guarded(place), running(self._left(), self.signals.came, bar.update):
                yield
        finally:
            bar.hide()
            self.record(self.signals.status or YES)


current = ContextVar[Session]("session")


@contextmanager
def session(timeout: float | None = None, as_json: bool = False) -> Iterator[Session]:
    console.prepare()
    this = Session(None if timeout is None else time.monotonic() + timeout, as_json)
    token = current.set(this)
    try:
        with this.signals.caught(), called_by_command(console.note), this.guarded():
            if timeout is not None and math.isnan(timeout):
                raise InputError("--timeout takes a number of seconds")
            yield this
    except KeyboardInterrupt:
        this.record(this.signals.status or INTERRUPTED)
    except OSError as error:
        # Python flushes standard output again as it exits.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            this.record(CLOSED_PIPE)
        else:
            console.note(failure(error), "error")
            this.record(FAILED)
    finally:
        current.reset(token)
    raise typer.Exit(this.status)
