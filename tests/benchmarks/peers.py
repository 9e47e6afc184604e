"""The same questions for Mace4 and GAP. Each gives None if its program is not on PATH."""

import re
import shutil

import numpy as np
from measure import measured

PROGRAMS = ("mace4", "mace4c", "gap")

_ASSOCIATIVE = "(x*y)*z = x*(y*z)."
_IDENTITY = "e*x = x. x*e = x."
_DIVISION = "x*y = x*z -> y = z. y*x = z*x -> y = z."
# With several units, an extra element 0 stands for undefined.
_PARTIAL = f"""{_ASSOCIATIVE} 0*x = 0. x*0 = 0. s(0) = 0. t(0) = 0.
    x*y = 0 | t(x) = s(y). x*y != 0 | t(x) != s(y) | x = 0."""
_CATEGORY = f"{_PARTIAL} s(x)*x = x. x*t(x) = x."
_AXIOMS = {
    "magma": "",
    "quasigroup": _DIVISION,
    "loop": f"{_DIVISION} {_IDENTITY}",
    "semigroup": _ASSOCIATIVE,
    "monoid": f"{_ASSOCIATIVE} {_IDENTITY}",
    "group": f"{_ASSOCIATIVE} {_IDENTITY} x'*x = e. x*x' = e. {_DIVISION}",
    "semigroupoid": f"{_PARTIAL} s(x) != 0 | x = 0. t(x) != 0 | x = 0. t(before(x)) = s(x). s(after(x)) = t(x).",
    "category": _CATEGORY,
    "groupoid": f"""{_CATEGORY} 0' = 0. x*x' = s(x). x'*x = t(x).
        x*y = 0 | x*y != x*z | y = z. y*x = 0 | y*x != z*x | y = z.""",
}


def _has_extra(level):
    return _AXIOMS[level].startswith(_PARTIAL)


def _mace4(n, formulas, limit, most=-1, printing=True, least=None, **repeats):
    command = ["mace4", "-n", least or n, "-N", n, "-m", most, "-b", -1, "-P", int(printing)]
    script = f"formulas(assumptions).\n{formulas}\nend_of_list.\n"
    return measured(command, limit, script, **repeats) if shutil.which("mace4") else None


def complete(table, level, limit, most=-1, **options):
    shift = int(_has_extra(level))
    cells = np.argwhere(table.product >= -1)
    clues = " ".join(f"{x + shift}*{y + shift} = {table.product[x, y] + shift}." for x, y in cells)
    return _mace4(table.n + shift, f"{_AXIOMS[level]}\n{clues}", limit, most, **options)


def model(n, level, formulas, limit, least=None):
    """The first of size n, or of the sizes from `least` to n."""
    return _mace4(n, f"{_AXIOMS[level]}\n{formulas}", limit, 1, least=least, runs=1)


def groups(n, limit):
    """With many of each class: `isofilter` would take far longer."""
    return _mace4(n, _AXIOMS["group"].replace("e", "0"), limit)


def products(output, level):
    """The products in what Mace4 printed."""
    for numbers in re.findall(r"function\(\*\(_,_\), \[([^\]]*)\]", output):
        cells = np.array(numbers.split(","), np.int16)
        square = cells.reshape(round(len(cells) ** 0.5), -1)
        yield square[1:, 1:] - 1 if _has_extra(level) else square


def check(path, limit):
    """Of a table in the gap format. Prints true if it is a group."""
    script = f'Read("{path}"); Print(GroupByMultiplicationTable(tables[1].table) <> fail); QUIT;'
    return measured(["gap", "-q", "-A", "-o", "8g"], limit, script) if shutil.which("gap") else None
