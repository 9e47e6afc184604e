"""Loading the compiled kernel."""

from __future__ import annotations

import ctypes
import os
import tempfile
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from brandt.errors import RunError, note
from brandt.kernel.build import CHECKED, INSTALLED, SOURCES, build, library_name

BUILD = CHECKED if os.environ.get("BRANDT_KERNEL") == "checked" else INSTALLED
"""The checked build loads only into a Python that is started as .ci/check-kernel starts it."""


@cache
def library() -> ctypes.CDLL:
    """The library that was compiled when brandt was installed. After an edit of the C files it is compiled again."""
    path = SOURCES / library_name(BUILD)
    try:
        return ctypes.CDLL(str(path if path.exists() else _compiled()))
    except OSError as error:
        raise RunError(f"the kernel cannot be loaded ({error}); install brandt again with pip") from None


def _compiled() -> Path:
    if BUILD is INSTALLED and not find_spec("ziglang"):
        raise OSError("its compiled file is missing")
    note("compiling the kernel, which takes some seconds")
    return build(SOURCES if os.access(SOURCES, os.W_OK) else Path(tempfile.mkdtemp(prefix="brandt-")), BUILD)


@cache
def fault() -> str | None:
    """Why the kernel cannot be used, if it cannot."""
    try:
        library()
    except RunError as error:
        return str(error)
    return None
