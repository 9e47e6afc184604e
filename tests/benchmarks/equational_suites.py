"""The smallest magma for each law of the Equational Theories Project, beside Mace4."""

import shutil
import subprocess
import time

import measure
from measure import Measured
from suites import ROOT

import brandt

FOLDER = ROOT.parent / "shared" / "equational"
LAST_SIZE = 7


def by_brandt(law):
    found = brandt.counterexample("magma", assume=law, law="x = y", max_size=LAST_SIZE, engine="kernel")
    return found.tables[0].n if found else None


def by_mace4(law, limit):
    """The size, None if there is no model, or "stopped"."""
    script = f"formulas(assumptions).\n{law.replace('◇', '*')}.\nend_of_list.\n"
    command = ["mace4", "-n", "2", "-N", str(LAST_SIZE), "-b", "-1"]
    try:
        printed = subprocess.run(command, input=script, text=True, capture_output=True, timeout=limit).stdout
    except subprocess.TimeoutExpired:
        return "stopped"
    return int(printed.split("interpretation(")[1].split(",")[0]) if "interpretation(" in printed else None


def timed(function, *arguments):
    started = time.perf_counter()
    return function(*arguments), time.perf_counter() - started


def equational(bench):
    """The smallest magma of 2 to 7 elements for each of 4,694 laws: the kernel in one process, Mace4 in many."""
    if not (FOLDER.exists() and shutil.which("mace4")):
        return
    laws = (FOLDER / "equations.txt").read_text(encoding="utf-8").splitlines()
    sizes = dict(map(int, line.split()) for line in (FOLDER / "smallest_magma.txt").read_text().splitlines())
    ours, theirs, wrong = {}, {}, set()
    for k, law in enumerate(laws, 1):
        (size, ours[k]), (other, theirs[k]) = timed(by_brandt, law), timed(by_mace4, law, bench.limit)
        if size != sizes.get(k) or other not in (size, "stopped"):
            wrong.add(k)

    def row(work, numbers, allowance=0):
        mine, peers = sum(ours[k] for k in numbers), sum(theirs[k] for k in numbers) + allowance
        finished = all(theirs[k] < bench.limit for k in numbers)
        bench.row(
            work, Measured(mine, None, ""), Measured(peers, None, "" if finished else None), wrong.isdisjoint(numbers)
        )

    imports = measure.imports().seconds
    worst = max(ours, key=lambda k: ours[k] / (theirs[k] + imports))
    row(f"all {len(laws):,} laws", list(ours))
    row(f"the {len(sizes):,} that have such a magma", list(sizes))
    row(f"law {worst}, our worst beside Mace4 plus our imports", [worst], imports)


SUITES = {"equational": equational}
