"""The entry point: what must be settled before numpy is loaded, and how the process ends."""

from __future__ import annotations

import gc
import os
import sys


def main() -> None:
    # Nothing here gains from BLAS threads, and starting them is a fifth of the time of a small command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and little garbage. Looking through them, again and again and at the exit, is another.
    gc.set_threshold(200_000)
    sys.set_int_max_str_digits(0)
    try:
        from brandt_cli.commands import app

        app()
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        gc.freeze()
