"""The entry point: what must be settled before numpy is loaded, and how the process ends."""

from __future__ import annotations

import os
import sys


def main() -> None:
    # Nothing here gains from BLAS threads, and starting them is a fifth of the time of a small command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.set_int_max_str_digits(0)
    try:
        from brandt_cli.commands import app

        app()
    except KeyboardInterrupt:
        sys.exit(130)
