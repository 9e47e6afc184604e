"""Compiling the kernel, in one of two ways.

The installed build is optimised and has no asserts. Its compiler is the one that PyPI's `ziglang` package holds.
The checked build is gcc's. A warning stops it; and a failed assert, a stray access to memory or undefined behaviour
ends the program that runs it. `.ci/check-kernel` runs tests on it.

`pip install` runs this file (see hatch_build.py), so it imports nothing of brandt's.
"""

from __future__ import annotations

import os
import subprocess
import sys
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

SOURCES = Path(__file__).parent


class Build(NamedTuple):
    compiler: tuple[str, ...]
    flags: str


_SHARED = "-std=c11 -shared -fPIC -fvisibility=hidden"
INSTALLED = Build((sys.executable, "-m", "ziglang", "cc"), f"{_SHARED} -O3 -DNDEBUG -mcpu=baseline -s")
CHECKED = Build(
    ("gcc",), f"{_SHARED} -O1 -g -Wall -Wextra -Werror -fsanitize=address,undefined -fno-sanitize-recover=all"
)


def sources(pattern: str) -> list[Path]:
    """The files in all the kernel's folders, but for hidden ones such as an editor's `.#search.c`."""
    paths = (path.relative_to(SOURCES) for path in SOURCES.rglob(pattern))
    return sorted(SOURCES / path for path in paths if not any(part.startswith(".") for part in path.parts))


def library_name(how: Build = INSTALLED) -> str:
    """The name holds a digest of the flags and the sources, so a library that was built from others is never loaded."""
    digest = sha256(how.flags.encode() + b"".join(path.read_bytes() for path in sources("*.[ch]")))
    suffix = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
    return f"compiled-{digest.hexdigest()[:16]}{suffix}"


def build(folder: Path, how: Build = INSTALLED) -> Path:
    """The kernel's library, made in the folder, in place of any from older sources. Raises OSError if it cannot be."""
    library = folder / library_name(how)
    compile_library(sources("*.c"), library, how)
    current = {library_name(INSTALLED), library_name(CHECKED)}
    for stale in (path for path in folder.glob("compiled-*") if path.name not in current):
        with suppress(OSError):  # On Windows it may be in use.
            stale.unlink()
    return library


def compile_library(files: list[Path], library: Path, how: Build) -> None:
    """The library appears whole or not at all, so several programs may compile it at once."""
    draft = library.with_name(f"draft-{os.getpid()}-{library.name}")
    draft.touch()
    try:
        command: list[str | Path] = [*how.compiler, *how.flags.split(), "-I", SOURCES, "-o", draft, *files]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            raise OSError(done.stderr.strip())
        draft.replace(library)
    finally:
        draft.unlink(missing_ok=True)
