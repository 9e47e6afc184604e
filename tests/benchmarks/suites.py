"""What is timed, and how the answers are compared."""

import json
import math
import statistics
from dataclasses import dataclass, field, replace
from pathlib import Path

import measure
import numpy as np
import peers

import brandt
from brandt.algebra.isomorphism import Distinct
from oracles import published, reference
from oracles.samples import disguised

ROOT = Path(__file__).parents[2]


@dataclass
class Bench:
    folder: Path
    limit: float
    seed: int
    tables: int
    """How many to draw, where a suite looks at a distribution."""
    disagreements: list = field(default_factory=list)

    def row(self, work, ours, theirs=None, agree=True):
        """Print a line, and return the ratio of the times. A run that was cut off counts at its limit."""
        agree = agree or ours.output is None
        ratio = theirs and theirs.seconds / ours.seconds
        bound = "> " * (theirs.output is None) + "< " * (ours.output is None) if theirs else ""
        memory = f"{theirs.megabytes / ours.megabytes:.2f}" if theirs and theirs.megabytes and ours.megabytes else ""
        times = f"{bound}{ratio:.{2 if ratio < 10 else 0}f}" if ratio and len(bound) < 4 else ""
        print(
            f"| {work}{' DIFFERENT ANSWERS' * (not agree)} | {ours} | {theirs or ''} | {times} | {memory} |", flush=True
        )
        self.disagreements += [work] * (not agree)
        return ratio

    def mean(self, ratios):
        if ratios and all(ratios):
            print(f"| geometric mean | | | {statistics.geometric_mean(ratios):.2f} | |")

    def saved(self, table, name="table.txt"):
        brandt.write(table, self.folder / name)
        return self.folder / name

    def fresh(self, name, clues, table=None):
        """A name, and a shuffled table with so many of its products left."""
        table, rng = table or brandt.make(name), np.random.default_rng([self.seed, clues])
        return f"{name}, {clues} clues", reference.puzzle(table, clues, rng)

    def complete(self, name, table, level, allowance=0):
        ours = measure.brandt("complete", self.saved(table), "--as", level, "--all", "--json", limit=self.limit)
        theirs, agree = peers.complete(table, level, self.limit), True
        if ours.output:
            name += f": {json.loads(ours.output)['count']} found"
        if ours.output and theirs and theirs.output:
            # Mace4 leaves out some tables that differ only in elements that no clue names.
            mine = [found.product for found in brandt.parse(ours.output)]
            other = list(peers.products(theirs.output, level))
            x, y = np.nonzero(table.product >= 0)
            all_named = len({*x, *y, *table.product[x, y]}) >= table.n - 1
            a, b = ({product.tobytes() for product in products} for products in (mine, other))
            agree = a == b if all_named else a >= b and classes(mine) == classes(other)
        if theirs and theirs.output and allowance:
            theirs = replace(theirs, seconds=theirs.seconds + allowance, megabytes=None)
        return self.row(name, ours, theirs, agree)

    def classify(self, *arguments, limit=1):
        ours = measure.brandt("classify", *arguments, "--count", "--json", limit=limit * self.limit)
        return ours, json.loads(ours.output)["count"] if ours.output else "?"


def classes(products):
    return sum(map(Distinct().add, products))


def residues(n):
    return brandt.as_table(np.outer(range(n), range(n)) % n)


def given(orders):
    """The puzzles beside the checkout, if there are any."""
    paths = sorted((ROOT.parent / "shared" / "puzzles").glob("group-*"))
    tables = [(path.stem.removesuffix("-clues"), brandt.read(path)) for path in paths]
    return sorted(((name, table) for name, table in tables if table.n in orders), key=lambda pair: pair[1].n)


def small(bench):
    """the peer is Mace4 plus the time to import z3, numpy and typer"""
    for line in (
        "check example-2.2",
        "check example-2.3",
        "complete case-1.1",
        "complete case-1.2",
        "counterexample wrongly-accepted",
        "repair example-2.3",
        "describe example-1.5-iv",
    ):
        command, name = line.split()
        ours = measure.brandt(command, ROOT / "models" / f"{name}.txt", limit=bench.limit)
        bench.row(line, ours, measure.imports())
    bench.row("classify 4 2", measure.brandt("classify", 4, 2, limit=bench.limit), measure.imports())
    fresh = [bench.fresh("D4 x Z2", 24), bench.fresh("S4", 40), bench.fresh("Q8 x Z4", 60)]
    for name, table in [*given(range(33)), *fresh]:
        bench.complete(name, table, "group", measure.imports().seconds)


def sparse(bench):
    """all completions of large group tables, beside Mace4"""
    fresh = [("D8 x Z4", 140), ("S4 x Z4", 260), ("S5", 360), ("Q8 x D8", 420), ("D10 x Z10", 760)]
    puzzles = [*given(range(64, 201)), *(bench.fresh(*pair) for pair in fresh)]
    bench.mean([bench.complete(name, table, "group") for name, table in puzzles])


def partial(bench):
    """completions of monoids and of groupoids with several units, beside Mace4"""
    maps = np.indices((3, 3, 3)).reshape(3, -1).T
    t3 = brandt.as_table(maps[np.arange(27)[:, None], maps[:, None]] @ [9, 3, 1])
    monoids = [("T3", 160, t3), ("T3 x Z2", 450, brandt.product(t3, brandt.make("Z2")))]
    monoids += [("T3 x Z4", 1500, brandt.product(t3, brandt.make("Z4")))]
    for n, clues in ((12, 60), (30, 280), (60, 1000)):
        monoids.append((f"Z/{n} under ×", clues, residues(n)))
    bench.mean([bench.complete(*bench.fresh(*case), "monoid") for case in monoids])
    groupoids = [("pair(2) x Z3", 50), ("S3 + pair(2) x Z4", 130), ("pair(3) x S3", 400), ("pair(4) x S3", 1000)]
    bench.mean([bench.complete(*bench.fresh(*case), "groupoid") for case in groupoids])


def check(bench):
    """shuffled group tables, beside GAP's GroupByMultiplicationTable"""
    per_step = {}
    for n, engine in ((200, "both"), (500, "numpy"), (1000, "numpy"), (2000, "numpy"), (5000, "numpy")):
        table = disguised(brandt.make(f"D{n // 20} x Z10"), np.random.default_rng(bench.seed))
        table = brandt.Table(table.elements, table.product)
        ours = measure.brandt("check", bench.saved(table), "--as", "group", "--engine", engine, limit=bench.limit)
        theirs = peers.check(bench.saved(table, "table.g"), 2 * bench.limit) if n in (200, 1000) else None
        agree = str(ours.output).startswith("a group") and (not theirs or theirs.output in ("true", None))
        bench.row(f"order {n}, {engine}", ours, theirs, agree)
        per_step[n] = ours.seconds / (n * n * math.log(n))
    print(f"| time / (n² log n), at 5000 over at 500 | {per_step[5000] / per_step[500]:.2f} | | | |")


def groups(bench):
    """the groups of one order, beside Mace4 without isofilter"""
    ratios = []
    for n in (16, 20, 24):
        (ours, count), theirs = bench.classify(n, "--as", "group"), peers.groups(n, 2 * bench.limit)
        agree = not (theirs and theirs.output) or count == classes(peers.products(theirs.output, "group"))
        ratios.append(bench.row(f"order {n}: {count}", ours, theirs, agree))
    bench.mean(ratios)
    runs = {n: bench.classify(n, "--as", "group") for n in range(1, 33)}
    slowest = max(runs, key=lambda n: runs[n][0].seconds)
    agree = [count for _, count in runs.values()] == published.GROUPS[:32]
    bench.row(f"the slowest order up to 32, {slowest}", runs[slowest][0], None, agree)


SUITES = {suite.__name__: suite for suite in (small, sparse, partial, check, groups)}
