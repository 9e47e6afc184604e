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

MAX_EXPRESSION = 100_000
"""Characters in an expression, a word, or a line of relations."""

MAX_LAW_SYMBOLS = 300
"""Variables, signs and brackets in one law."""

MAX_CLAUSES = 20_000_000
"""Clauses in one problem for z3, when it is given a whole search."""

Z3_BUDGET = 600_000
"""Products that z3 evaluates for an axiom or a law, unless it is told to go on."""

Z3_ELEMENTS = 256
"""Elements that z3 takes unless it is told to go on. The time to read a row grows faster than its length."""

MAX_JOBS = 256
"""Worker processes on one machine."""

MAX_COUNTEREXAMPLE = (12, 59)
"""Elements in a smallest counterexample that is searched for: in general, and among groupoids."""

MAX_DRAWN = 2_000
"""Subsets in a drawing of their lattice."""
