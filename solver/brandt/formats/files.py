"""Opening files, with errors that a user can act on."""

from __future__ import annotations

import errno
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import TextIO, TypeAlias

from brandt.errors import InputError, RunError
from brandt.tasks.aside import aside
from brandt.tasks.clock import limited

PathLike: TypeAlias = str | os.PathLike[str]


def contents(path: PathLike, most: int = -1) -> bytes:
    """All its bytes, or the first so many."""
    return awaited(partial(_contents, os.fspath(path), most))


def awaited(read: Callable[[], bytes]) -> bytes:
    """A time limit does not wait for a slow disk or a silent pipe."""
    return aside(read, may_never_end=True) if limited() else read()


def _contents(name: str, most: int) -> bytes:
    try:
        with open(name, "rb") as file:
            # An endless device such as /dev/zero shows in its first bytes.
            if file.peek(64).startswith(bytes(64)):
                raise InputError("this is not a table: it starts with zero bytes", name)
            return file.read(most)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        if "\n" in name:
            raise InputError("this is text and not a file's name; read text with parse") from None
        if isinstance(error, FileNotFoundError):
            raise InputError("there is no such file", name) from None
        if os.path.isdir(name):
            raise InputError("this is a folder; name a file in it", name) from None
        raise InputError(f"cannot read it: {_reason(error)}", name) from None


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()


def is_device(name: str) -> bool:
    """Is it a device, a pipe or something else that cannot be replaced?"""
    return name.startswith(("/dev/std", "/dev/fd/")) or (os.path.exists(name) and not os.path.isfile(name))


@contextmanager
def atomic(path: PathLike, instead: Callable[[], str | None] = lambda: None) -> Iterator[TextIO]:
    """A UTF-8 file that replaces `path` when the block ends, and leaves no trace if the block fails.

    A link is followed, and an existing file keeps its mode. A device or a pipe is written directly.
    `instead` is asked at the end, and may give another name in the same folder, so that `path` stays as it was.
    """
    name = os.fspath(path)
    try:
        if is_device(name):
            with open(name, "a", encoding="utf-8", newline="\n") as file:
                yield file
        else:
            with _replacing(name, instead) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO):
            raise RunError(f"{name}: cannot write it: {_reason(error)}") from None
        reason = "its folder does not exist" if isinstance(error, FileNotFoundError) else _reason(error)
        raise InputError(f"cannot write it: {reason}", name) from None


@contextmanager
def _replacing(name: str, instead: Callable[[], str | None]) -> Iterator[TextIO]:
    if not os.path.basename(name):
        raise InputError("cannot write it: give a file's name, not a folder's", name)
    target = os.path.realpath(name)
    exists = os.path.exists(target)
    if exists and not os.access(target, os.W_OK):
        raise InputError("cannot write it: it is read-only", name)
    draft = os.path.join(os.path.dirname(target), f".brandt-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "x", encoding="utf-8", newline="\n") as file:
            if exists:
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, instead() or target)
    finally:
        with suppress(OSError):
            os.remove(draft)
