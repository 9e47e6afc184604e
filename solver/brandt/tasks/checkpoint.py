"""The finished tasks of a search, kept in an SQLite file. Each is written whole or not at all.

A file serves one question. A task in it serves any code whose job has the same name and `version`. What a task means
does not depend on who found it, so outcomes that different releases wrote fit together.

Format 3 has the tables of `_SCHEMA`. In a file of an earlier format they are put beside the old ones. Those are never
changed and the file keeps its format number, so that its maker can still resume it.

Format 2 has `searches`, which pairs a digest of all the code with a digest of its question, and `outcomes`, which maps
a digest of that code, a job's name and a task to an `Outcome`. The code `_FORMAT_2_CODE` had version 1 of every job.

Format 1 has `question` and `finished`. It names neither its code nor its versions, so its tasks are not used.
"""

from __future__ import annotations

import json
import os
import sqlite3
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from hashlib import sha256
from typing import Any, TypeVar

from brandt.errors import BrandtError, InputError, RunError, Stopped, note
from brandt.tasks.clock import PATIENCE, POLL, tick
from brandt.tasks.job import Task
from brandt.tasks.outcome import Outcome
from brandt.version import __version__

T = TypeVar("T")

FORMAT = 3
_SCHEMA = (
    """CREATE TABLE IF NOT EXISTS problem (
        question TEXT  -- a digest, in the one row
    )""",
    """CREATE TABLE IF NOT EXISTS tasks (
        job TEXT,  -- its name
        version INTEGER,
        task TEXT,  -- a digest of its JSON, without the size
        listing BLOB,  -- with the cells, an Outcome
        cells BLOB,
        PRIMARY KEY (job, version, task)
    )""",
    """CREATE TABLE IF NOT EXISTS releases (
        version TEXT PRIMARY KEY  -- of each brandt that has had the file; only messages use it
    )""",
)
_FORMAT_2_CODE = "c4ae1893a40b8472a37983da2cc7e80a3574dab60ab92a7ee744b0da48804d63"
"""The digest of the release that wrote format 2."""

_SAVE_SECONDS = 0.5
"""Outcomes are saved together about this often, since each write waits for the disk. A kill loses those unsaved."""
_APPLICATION = int.from_bytes(b"brdt")
_FOREIGN = "this file is no checkpoint of brandt's; name another file"


class Checkpoint:
    def __init__(self, database: sqlite3.Connection, origin: str) -> None:
        self._database, self._origin = database, origin
        self._unsaved: dict[tuple[str, int, str], Outcome] = {}
        self._saved_at = time.monotonic()
        self._has_format_2 = False
        """Has `_FORMAT_2_CODE` worked on our question in this file?"""
        self._told_of_versions = False
        self.finished = 0
        """The tasks that it had when it was opened."""

    def claim(self, question: str) -> None:
        """Make the file this question's, or refuse it untouched. A note says what it holds."""
        if holds := self._transaction(lambda: self._enter(_digest(question))):
            note(f"{self._origin}: {holds}")

    def begin(self, job: str, version: int) -> None:
        """Say so, once, if this job cannot use work that the file holds for it."""
        rows = self._transaction(lambda: self._rows("SELECT DISTINCT version FROM tasks WHERE job = ?", job))
        versions = {stored for (stored,) in rows} | ({1} if self._has_format_2 else set())
        if versions - {version} and not self._told_of_versions:
            self._told_of_versions, writers = True, self._transaction(self._writers)
            note(
                f"{self._origin}: some of its tasks are from another version of brandt{writers}, "
                f"and mean nothing to {__version__}; "
                "they stay in the file, and are not used"
            )

    def recall(self, job: str, version: int, task: Task) -> Outcome | None:
        key = _key(job, version, task)
        if key in self._unsaved:
            return self._unsaved[key]
        query = "SELECT listing, cells FROM tasks WHERE job = ? AND version = ? AND task = ?"
        rows = self._transaction(lambda: self._rows(query, *key))
        if not rows and self._has_format_2 and version == 1:
            old_key = _digest(_FORMAT_2_CODE + json.dumps([job, task], sort_keys=True))
            rows = self._transaction(lambda: self._rows("SELECT listing, cells FROM outcomes WHERE task = ?", old_key))
        return Outcome(*rows[0]) if rows else None

    def keep(self, job: str, version: int, task: Task, outcome: Outcome) -> None:
        self._unsaved[_key(job, version, task)] = outcome
        if time.monotonic() - self._saved_at >= _SAVE_SECONDS:
            self.save()

    def save(self) -> None:
        # Another run of the same search may have been first, and then its outcome is as good.
        query = "INSERT OR IGNORE INTO tasks VALUES (?, ?, ?, ?, ?)"
        rows = [(*key, *outcome) for key, outcome in self._unsaved.items()]
        self._transaction(lambda: self._database.executemany(query, rows))
        self._unsaved, self._saved_at = {}, time.monotonic()

    def _enter(self, question: str) -> str | None:
        """Returns what is to be said of the work in the file."""
        is_new = os.path.getsize(self._origin) == 0
        self._lay_out(is_new)
        has_searches = self._rows("SELECT name FROM sqlite_master WHERE name = 'searches'")
        old_questions = dict(self._rows("SELECT code, question FROM searches")) if has_searches else {}
        claimed = self._rows("SELECT question FROM problem")
        owner = claimed[0][0] if claimed else old_questions.get(_FORMAT_2_CODE, question)
        if owner != question:
            raise InputError(
                "this checkpoint belongs to another problem; name another file, or delete it", self._origin
            )
        if not claimed:
            self._database.execute("INSERT INTO problem VALUES (?)", (question,))
        self._database.execute("INSERT OR IGNORE INTO releases VALUES (?)", (__version__,))
        self._has_format_2 = old_questions.get(_FORMAT_2_CODE) == question

        if not (is_new or claimed or self._has_format_2):
            return (
                f"its tasks are from another version of brandt{self._writers()}, and mean nothing to {__version__}; "
                "they stay in the file, and the search starts again"
            )
        finished = self.finished = self._count("tasks") + (self._count("outcomes") if self._has_format_2 else 0)
        if not finished:
            return None
        # The keys of format 2 do not tell one code's outcomes from another's.
        bound = "at most " if self._has_format_2 and len(old_questions) > 1 else ""
        return f"resuming, with {bound}{finished:,} {'task' if finished == 1 else 'tasks'} done"

    def _lay_out(self, is_new: bool) -> None:
        [(application,)] = self._rows("PRAGMA application_id")
        [(format,)] = self._rows("PRAGMA user_version")
        if is_new:
            self._database.execute(f"PRAGMA application_id = {_APPLICATION}")
            self._database.execute(f"PRAGMA user_version = {FORMAT}")
        elif application != _APPLICATION:
            raise InputError(_FOREIGN, self._origin)
        elif format > FORMAT:
            later = f"a later brandt than {__version__}"
            raise InputError(f"this checkpoint has format {format}, from {later}; name another", self._origin)
        for statement in _SCHEMA:
            self._database.execute(statement)

    def _writers(self) -> str:
        """The other releases that have had the file, in brackets. Those that wrote format 1 or 2 said 0.1.0."""
        [(format,)] = self._rows("PRAGMA user_version")
        versions = {version for (version,) in self._rows("SELECT version FROM releases")} - {__version__}
        others = sorted(versions | {"0.1.0"} if format < FORMAT else versions)
        return f" ({', '.join(others)})" if others else ""

    def _rows(self, query: str, *values: object) -> list[Any]:
        return self._database.execute(query, values).fetchall()

    def _count(self, table: str) -> int:
        [(count,)] = self._rows(f"SELECT count(*) FROM {table}")
        return int(count)

    def _transaction(self, action: Callable[[], T]) -> T:
        """The action, whole. While another program has the file locked it waits, under the clock."""
        started, told = time.monotonic(), False
        while True:
            try:
                with self._database:
                    self._database.execute("BEGIN")
                    return action()
            except sqlite3.OperationalError as error:
                if _cause(error) != sqlite3.SQLITE_BUSY:
                    raise
            tick()
            if not told and time.monotonic() - started > PATIENCE:
                note(f"{self._origin}: another program has locked it; waiting for that to let go")
                told = True
            time.sleep(POLL / 10)


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()


def _key(job: str, version: int, task: Task) -> tuple[str, int, str]:
    """A task's size is an estimate, and no part of what it means."""
    meant = {name: value for name, value in task.items() if name != "size"}
    return job, version, _digest(json.dumps(meant, sort_keys=True))


def _cause(error: Exception) -> int:
    """SQLite's primary result code. A stream that zlib cannot read counts as a corrupt file."""
    return getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF


def _explained(error: Exception, origin: str) -> BrandtError:
    match _cause(error):
        case sqlite3.SQLITE_NOTADB:
            return InputError(_FOREIGN, origin)
        case sqlite3.SQLITE_CORRUPT:
            return InputError("this checkpoint is damaged; name another file, or delete it", origin)
        case sqlite3.SQLITE_FULL | sqlite3.SQLITE_IOERR:
            return RunError(f"{origin}: {error}; what it holds is kept, and with room on the disk the search resumes")
        case sqlite3.SQLITE_CANTOPEN if os.path.isdir(origin):
            return InputError("this is a folder; name a file in it", origin)
        case sqlite3.SQLITE_CANTOPEN if not os.path.isdir(os.path.dirname(origin) or "."):
            return InputError("cannot write it: its folder does not exist", origin)
    return InputError(f"cannot be used as a checkpoint ({error}); name another file", origin)


@contextmanager
def opened(path: str | os.PathLike[str], question: str) -> Iterator[Checkpoint]:
    """The checkpoint at the path, new if there is none. Any other file is refused and left as it is."""
    origin = os.fspath(path)
    try:
        with closing(sqlite3.connect(os.path.abspath(origin), timeout=POLL, isolation_level=None)) as database:
            checkpoint = Checkpoint(database, origin)
            checkpoint.claim(question)
            try:
                yield checkpoint
            finally:
                with suppress(Stopped):
                    checkpoint.save()
    except (sqlite3.Error, zlib.error) as error:
        raise _explained(error, origin) from None
