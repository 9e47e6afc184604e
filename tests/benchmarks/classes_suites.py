"""Classification, beside the Mace4 fork of Chow, Janota and Araújo (`mace4c`) and the published counts."""

import json
import re
import shutil

import measure
import numpy as np

from brandt.classes.representatives import labelled_count
from brandt.classes.shapes import blank_lines, shapes
from brandt.kernel.orderly import search
from brandt.levels import GOALS
from brandt.table.codes import UNKNOWN
from oracles import published

_ASSOCIATIVE = "(x*y)*z = x*(y*z)."
_AXIOMS = {
    "semigroup": _ASSOCIATIVE,
    "monoid": f"{_ASSOCIATIVE} 0*x = x. x*0 = x.",
    "loop": "0*x = x. x*0 = x. x*y = x*z -> y = z. y*x = z*x -> y = z.",
}


def fork(n, formulas, limit):
    """It counts the classes and prints none. None if it is not on PATH."""
    command = ["mace4c", f"-n{n}", f"-N{n}", "-m-1", "-b-1", "-W-1", "-P0", "-O2"]
    problem = f"formulas(assumptions).\n{formulas}\nend_of_list.\n"
    return measure.measured(command, limit, problem) if shutil.which("mace4c") else None


def counted(bench, line, limit=1):
    ours = measure.brandt("classify", *line.split(), "--count", "--json", limit=limit * bench.limit)
    return ours, json.loads(ours.output) if ours.output else {"count": "?", "labelled": "?"}


def orderly(bench):
    """counting classes, beside mace4c"""
    for n, level, law in (
        (7, "monoid", ""),
        (6, "semigroup", ""),
        (7, "loop", ""),
        (7, "semigroup", "x*y=y*x"),
        (7, "semigroup", "x*x=x"),
    ):
        line = f"{n} --as {level}" + (f" --law {law}" if law else "")
        ours, report = counted(bench, line)
        theirs = fork(n, _AXIOMS[level] + (f" {law}." if law else ""), 2 * bench.limit)
        agree = not (theirs and theirs.output) or re.search(rf"Exiting with {report['count']} models", theirs.output)
        bench.row(f"{line}: {report['count']}", ours, theirs, bool(agree))


def census(bench):
    """the largest published counts, and the labelled tables where those are published"""
    cases = [
        ("8 --as monoid", published.CATEGORIES[7][0], published.LABELLED["monoid"][7]),
        ("7 --as semigroup", published.SEMIGROUPS[6], published.LABELLED["semigroup"][6]),
        ("7 --as semigroup --or-opposite", published.SEMIGROUPS_OR_OPPOSITES[6], None),
        ("8 --as semigroup --law commutative", published.COMMUTATIVE_SEMIGROUPS[7], None),
    ]
    for n, m in ((9, 2), (9, 3), (10, 3), (10, 4)):
        cases.append((f"{n} {m} --as category", published.CATEGORIES[n - 1][m - 1], None))
    for m, count in enumerate(published.CONNECTED_CATEGORIES[7][1:], 2):
        cases.append((f"{7 + m} {m} --as category --connected", count, None))
    for n, count in {60: published.GROUPS[59], 64: published.GROUPS[63], **published.LARGER_GROUPS}.items():
        cases.append((f"{n} --as group", count, None))
    for line, count, labelled in cases:
        ours, report = counted(bench, line, limit=2)
        agree = report["count"] == count and labelled in (None, report["labelled"])
        bench.row(f"{line}: {report['count']}", ours, None, agree)


def lists(bench):
    """writing every class to a file"""
    path = bench.folder / "classes.json"
    for n, level, count in ((8, "monoid", published.CATEGORIES[7][0]), (7, "semigroup", published.SEMIGROUPS[6])):
        ours = measure.brandt("classify", n, "--as", level, "-o", path, limit=5 * bench.limit)
        with path.open("rb") as file:
            bench.row(f"{n} --as {level} -o classes.json", ours, None, sum(1 for _ in file) == count)
        path.unlink()


def cores(bench):
    """two jobs, with one job as the peer"""
    (one, first), (two, second) = (counted(bench, f"8 --as loop --jobs {jobs}", limit=5) for jobs in (1, 2))
    bench.row(f"8 --as loop: {first['count']}", two, one, first == second or one.output is None)


def recounted(n, m):
    """The connected categories and their labelled tables, comparing the diagonal first and not using opposites."""
    classes = labelled = 0
    for shape in shapes(n, m, identities=True, up_to_opposite=False):
        lines = blank_lines(shape, identities=True)
        cells = np.argwhere(lines[:n] == UNKNOWN)
        order = cells[np.lexsort((cells.max(axis=1), cells.min(axis=1), cells[:, 0] != cells[:, 1]))]
        parts = [[]]
        while parts:
            found = search(lines, order, GOALS["category"], (), parts.pop(), up_to_opposite=False, listing=False)
            classes += len(found.leaders.automorphisms)
            labelled += labelled_count(n, found.leaders.automorphisms)
            parts += [part for part, _ in found.rest]
    return classes, labelled


def reordered(bench):
    """the connected categories beyond the published tables, each counted again with the cells in another order"""
    for n, m in [*((8 + m, m) for m in range(9, 1, -1)), *((9 + m, m) for m in range(10, 2, -1))]:
        ours, report = counted(bench, f"{n} {m} --as category --connected")
        bench.row(f"({n};{m}): {report['count']}", ours, None, (report["count"], report["labelled"]) == recounted(n, m))


SUITES = {suite.__name__: suite for suite in (orderly, census, lists, cores, reordered)}
