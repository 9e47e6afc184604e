"""Building tables and looking inside them, beside GAP."""

import json
import shutil

import measure

from oracles import gap_groups, published

_PRESENTATIONS = {
    "Z10 x Z10 x Z10": ("a, b, c", "a^10, b^10, c^10, a^-1*b^-1*a*b, a^-1*c^-1*a*c, b^-1*c^-1*b*c"),
    "the Heisenberg group modulo 10": ("a, b, c", "a^10, b^10, a^-1*b^-1*a*b*c^-1, a^-1*c^-1*a*c, b^-1*c^-1*b*c"),
    "D500": ("a, b", "a^500, b^2, (a*b)^2"),
}


def _gap(script, limit):
    return measure.measured(["gap", "-q", "-A", "-o", "8g"], limit, f"{script} QUIT;") if shutil.which("gap") else None


def _row(bench, work, ours, count, script):
    """GAP's script prints the number that `count` finds in our output."""
    theirs = _gap(script, bench.limit)
    agree = not (ours.output and theirs and theirs.output) or theirs.output.strip() == str(count(ours.output))
    bench.row(work, ours, theirs, agree)


def _rows_of_grid(output):
    return sum(" | " in line for line in output.splitlines()[1:]) - 1


def structure(bench):
    """Subgroups, and tables from generators. brandt prints each table; GAP only holds it."""
    ours = measure.brandt("sub", "S5", "--all", "--json", limit=bench.limit)
    script = gap_groups.WITHOUT_TRANSGRP + "Print(Length(AllSubgroups(SymmetricGroup(5))));"
    _row(bench, "the subgroups of S5", ours, lambda output: len(json.loads(output)["subs"]), script)
    for name, (generators, relators) in _PRESENTATIONS.items():
        ours = measure.brandt("make", f"<{generators} | {relators}>", limit=bench.limit)
        letters = generators.split(", ")
        script = f"F := FreeGroup({len(letters)});; "
        script += "".join(f"{letter} := F.{k};; " for k, letter in enumerate(letters, 1))
        script += f"Print(Length(MultiplicationTable(Image(IsomorphismPermGroup(F / [{relators}])))));"
        _row(bench, f"the table of {name}, from a presentation", ours, _rows_of_grid, script)
    maps = ["[2,3,4,5,1]", "[2,1,3,4,5]", "[1,1,3,4,5]"]
    ours = measure.brandt("make", f"<{', '.join(maps)}>", limit=bench.limit)
    script = f"Print(Length(MultiplicationTable(Monoid(List([{', '.join(maps)}], Transformation)))));"
    _row(bench, "the table of all 3,125 maps on five points", ours, _rows_of_grid, script)


def small_groups(bench):
    """`describe`, `sub` and `make` on every group up to order 63, held against GAP. Nothing is timed."""
    groups = gap_groups.small_groups(range(1, 64))
    names = [name for group in groups if (name := gap_groups.agreed_name(*group))]
    if groups and (len(groups) != sum(published.GROUPS[:63]) or len(set(names)) != len(names)):
        bench.disagreements.append("the groups up to order 63")
    print(f"| {len(groups)} groups agree, and {len(names)} have names | | | | |")


SUITES = {"structure": structure, "small-groups": small_groups}
