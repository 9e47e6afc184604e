"""The entry point: what must be settled before numpy is loaded, and how the process ends.

Status 1 says "no" or "none exists". Python, typer and C libraries all use 1 for a failure, so each is caught here.
"""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from brandt_cli.status import CLOSED_PIPE, FAILED, INTERRUPTED, NO, failure


def main() -> None:
    # Nothing here gains from BLAS threads, and starting them is a fifth of the time of a small command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and little garbage. Looking through them, again and again and at the exit, is another.
    gc.set_threshold(200_000)
    sys.set_int_max_str_digits(0)
    for stream in ("stdout", "stderr"):
        if getattr(sys, stream) is None:  # The caller has closed it, and wants only the status.
            setattr(sys, stream, open(os.devnull, "w"))  # noqa: SIM115
    try:
        with _exits_from_c_caught():
            _run()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception as error:
        try:
            print(f"error: {failure(error)}", file=sys.stderr)
        finally:
            sys.exit(FAILED)
    finally:
        gc.freeze()


def _run() -> None:
    import typer

    from brandt_cli.commands import app

    try:
        app()
    except SystemExit as end:
        cause = end.__context__
        if isinstance(cause, BrokenPipeError):
            sys.exit(CLOSED_PIPE)
        if end.code == NO and not isinstance(cause, typer.Exit):
            raise cause or RuntimeError("a library ended the process") from None
        _leave_unfinished(end.code)
        raise


def _leave_unfinished(status: object) -> None:
    """After a stop z3 may go on for seconds, and a read for ever. The answer is out, so nothing waits for them."""
    from brandt.tasks.aside import is_unfinished

    if is_unfinished() and isinstance(status, int):
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)


@contextmanager
def _exits_from_c_caught() -> Iterator[None]:
    """numpy's OpenBLAS calls C's `exit(1)` when it gets no memory. With glibc a handler can change that status."""
    import ctypes

    libc = ctypes.CDLL(None) if sys.platform == "linux" else None
    if libc is None or not hasattr(libc, "gnu_get_libc_version"):
        yield
        return
    armed = True

    @ctypes.CFUNCTYPE(None, ctypes.c_void_p)  # type: ignore[untyped-decorator]
    def handler(_: object) -> None:
        if armed:
            os.write(2, b"error: a library ended the process, most likely for want of memory\n")
            os._exit(FAILED)

    libc["__cxa_atexit"](handler, None, handler)
    try:
        yield
    finally:
        armed = False
        libc["__cxa_finalize"](handler)  # The only way to remove a handler is to have it called.
