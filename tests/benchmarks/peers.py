"""The same questions for Mace4 and GAP. Each gives None if its program is not on PATH."""

import os
import re
import shutil

import numpy as np
from measure import measured

PROGRAMS = ("mace4", "interpformat", "isofilter", "gap")

_ASSOCIATIVE = "(x*y)*z = x*(y*z)."
_AXIOMS = {
    "monoid": f"{_ASSOCIATIVE} e*x = x. x*e = x.",
    "group": f"{_ASSOCIATIVE} e*x = x. x*e = x. x'*x = e. x*x' = e. x*y = x*z -> y = z. y*x = z*x -> y = z.",
    # An extra element 0 stands for undefined.
    "groupoid": f"""{_ASSOCIATIVE} 0*x = 0. x*0 = 0. s(0) = 0. t(0) = 0. 0' = 0.
        s(x)*x = x. x*t(x) = x. x*x' = s(x). x'*x = t(x).
        x*y = 0 | t(x) = s(y). x*y != 0 | t(x) != s(y) | x = 0.
        x*y = 0 | x*y != x*z | y = z. y*x = 0 | y*x != z*x | y = z.""",
}


def _mace4(n, formulas, limit, most=-1, filtered=False):
    command = f"mace4 -n {n} -N {n} -m {most} -b -1" + " | interpformat standard | isofilter" * filtered
    if all(map(shutil.which, PROGRAMS[: 1 + 2 * filtered])):
        # The stages of the pipeline would otherwise have a core each.
        pinned = ["taskset", "-c", min(os.sched_getaffinity(0))] if filtered and shutil.which("taskset") else []
        return measured([*pinned, "sh", "-c", command], limit, f"formulas(assumptions).\n{formulas}\nend_of_list.\n")
    return None


def complete(table, level, limit, most=-1):
    shift = level == "groupoid"
    cells = np.argwhere(table.product >= -1)
    clues = " ".join(f"{x + shift}*{y + shift} = {table.product[x, y] + shift}." for x, y in cells)
    return _mace4(table.n + shift, f"{_AXIOMS[level]}\n{clues}", limit, most)


def classify(n, level, limit):
    """Monoids go through `isofilter`, which is too slow for groups."""
    return _mace4(n, _AXIOMS[level].replace("e", "0"), limit, filtered=level == "monoid")


def products(output, level):
    """The products in what Mace4 printed."""
    for numbers in re.findall(r"function\(\*\(_,_\), \[([^\]]*)\]", output):
        cells = np.array(numbers.split(","), np.int16)
        square = cells.reshape(round(len(cells) ** 0.5), -1)
        yield square[1:, 1:] - 1 if level == "groupoid" else square


def check(path, limit):
    """Of a table in the gap format. Prints true if it is a group."""
    script = f'Read("{path}"); Print(GroupByMultiplicationTable(tables[1].table) <> fail); QUIT;'
    return measured(["gap", "-q", "-A", "-o", "8g"], limit, script) if shutil.which("gap") else None
