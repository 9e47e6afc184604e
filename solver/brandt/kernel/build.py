"""Compiling the kernel, with the C compiler that PyPI's `ziglang` package holds.

`pip install` runs this file (see hatch_build.py), so it imports nothing of brandt's.
"""

from __future__ import annotations

import os
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

SOURCES = Path(__file__).parent


def library_name() -> str:
    """The name holds a digest of the sources, so a library that was built from others is never loaded."""
    digest = sha256(b"".join(path.read_bytes() for path in sorted(SOURCES.rglob("*.[ch]")))).hexdigest()[:16]
    return f"compiled-{digest}{ {'win32': '.dll', 'darwin': '.dylib'}.get(sys.platform, '.so') }"


def build(folder: Path) -> Path:
    """The library, made in the folder. Raises OSError if it cannot be."""
    library = folder / library_name()
    draft = folder / f"draft-{os.getpid()}-{library.name}"
    draft.touch()
    flags = ["-std=c11", "-O3", "-mcpu=baseline", "-Wall", "-shared", "-fPIC", "-fvisibility=hidden", "-s"]
    try:
        done = subprocess.run(
            [sys.executable, "-m", "ziglang", "cc", *flags, "-o", draft, *sorted(SOURCES.rglob("*.c"))],
            capture_output=True,
            text=True,
        )
        if done.returncode:
            raise OSError(done.stderr.strip())
        draft.replace(library)
    finally:
        draft.unlink(missing_ok=True)
    return library
