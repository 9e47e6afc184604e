"""The stated limits. Input past one is refused before any work is done."""

MAX_ELEMENTS = 10_000
"""Elements in a table that is read, made or checked."""

MAX_SEARCH = 256
"""Elements in a table that is searched: completed, repaired, classified."""

MAX_NESTING = 50
"""Depth of brackets in a file, a law or an expression."""

MAX_STRAYS = 20_000
"""Different entries of one table that name no element."""

MAX_ASSIGNMENTS = 10**9
"""Assignments on which one law is tested: elements to the power of variables."""
