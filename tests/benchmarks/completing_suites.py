"""`complete` beside Mace4 on freshly drawn tables. A ratio here is our time over the allowance, so less is better."""

import itertools
import json
import statistics
from dataclasses import replace

import kinds
import measure
import numpy as np
import peers
from suites import ROOT, given

import brandt
from conftest import blank
from oracles import reference

MACE4_SECONDS = 2
"""Mace4 is counted at this where it needs longer."""


def _against_mace4(bench, table, level, imports, most):
    """Our report or None, our seconds, and those over Mace4's plus the imports'. We get `most` times that."""
    theirs = peers.complete(table, level, MACE4_SECONDS, 1, runs=1)
    allowed = imports + (theirs.seconds if theirs else MACE4_SECONDS)
    arguments = ("complete", bench.saved(table), "--as", level, "--limit", 1, "--json")
    ours = measure.brandt(*arguments, limit=most * allowed, runs=1)
    report = json.loads(ours.output) if ours.output else None
    if report and theirs and theirs.output and bool(report["count"]) != ("interpretation" in theirs.output):
        bench.disagreements.append(f"{level} {table.product.tolist()}")
    return report, ours.seconds, ours.seconds / allowed


def _distribution(ratios, bound):
    """`ratios` are (ratio, words)."""
    values = [ratio for ratio, _ in ratios]
    median, ninth, last = np.quantile(values, [0.5, 0.9, 0.99])
    print(
        f"| {len(values)} tables: geometric mean {statistics.geometric_mean(values):.2f}, median {median:.2f}, ", end=""
    )
    print(f"90% {ninth:.2f}, 99% {last:.2f}; {sum(value > bound for value in values)} over {bound} | | | | |")
    for ratio, words in sorted(ratios, reverse=True)[:8]:
        print(f"| {words} | | | {ratio:.1f} | |", flush=True)


def _words(kind, table, seconds, answered):
    clues = (table.product >= -1).sum()
    return f"{kind}, {table.n} elements, {clues} clues: {'' if answered else '> '}{seconds:.1f} s"


def first(bench):
    """the first completion; our time over that of Mace4 plus the imports, with the worst tables"""
    imports, ratios = measure.imports().seconds, []
    for kind, level, table in itertools.islice(kinds.puzzles(bench.seed), bench.tables):
        report, seconds, ratio = _against_mace4(bench, table, level, imports, 6)
        bench.disagreements += [kind] if report and not report["count"] else []
        ratios.append((ratio, _words(kind, table, seconds, report)))
    _distribution(ratios, 5)


def spoiled(bench):
    """one clue is wrong: no completion, with a minimal conflict; the ratio is as in `first`"""
    imports, ratios, reports = measure.imports().seconds, [], []
    for kind, level, table in itertools.islice(kinds.puzzles(bench.seed, spoiled=True), bench.tables):
        if not brandt.complete(table, level, limit=1, explain=False, timeout=0.5):
            report, seconds, ratio = _against_mace4(bench, table, level, imports, 11)
            if not report or not report["count"]:
                ratios.append((ratio, _words(kind, table, seconds, report and report["conflict_minimal"])))
                reports += [report] if report else []
    _distribution(ratios, 10)
    minimal, by_z3 = sum(r["conflict_minimal"] for r in reports), sum("z3" in r["engines"] for r in reports)
    print(f"| of {len(reports)} answers, {minimal} have a minimal conflict and {by_z3} a proof by z3 | | | | |")


def forced(bench):
    """--forced on 16 to 24 elements with n/2 to 2n clues; our time over the imports, with the worst tables"""
    imports, ratios, reports = measure.imports().seconds, [], []
    drawn = kinds.puzzles(bench.seed, sizes=range(16, 25), least=0.5, most=2)
    for kind, level, table in itertools.islice(drawn, bench.tables // 4):
        arguments = ("complete", bench.saved(table), "--as", level, "--forced", "--timeout", 55 * imports, "--json")
        ours = measure.brandt(*arguments, limit=100 * imports, runs=1)
        reports.append(report := json.loads(ours.output))
        bench.disagreements += [kind] if report["exhaustive"] and not report["count"] else []
        ratios.append((ours.seconds / imports, _words(kind, table, ours.seconds, report["exhaustive"])))
    _distribution(ratios, 50)
    stopped = [report["settled"] for report in reports if not report["exhaustive"]]
    print(f"| of {len(stopped)} that were stopped, {sum(stopped)} had settled which cells are forced | | | | |")


def z3_alone(bench):
    """the first completion under --engine z3, with 2n to 5n clues; our time over the imports, with the worst tables"""
    imports = measure.imports().seconds
    for sizes, levels, bound in (
        (range(9, 13), None, 15),
        (range(13, 17), None, 50),
        (range(17, 33), ("category", "groupoid"), 50),
    ):
        print(f"| {sizes[0]} to {sizes[-1]} elements, {' or '.join(levels or ['every kind'])} | | | | |")
        ratios, drawn = [], kinds.puzzles(bench.seed, sizes=sizes, least=2, levels=levels)
        for kind, level, table in itertools.islice(drawn, bench.tables // 4):
            arguments = ("complete", bench.saved(table), "--as", level, "--limit", 1, "--engine", "z3", "--json")
            ours = measure.brandt(*arguments, limit=1.5 * bound * imports, runs=1)
            bench.disagreements += [kind] if ours.output and not json.loads(ours.output)["count"] else []
            ratios.append((ours.seconds / imports, _words(kind, table, ours.seconds, ours.output)))
        _distribution(ratios, bound)


def insisting(bench):
    """z3's proof of a whole list under --engine both; the peer is the imports"""
    paths = [ROOT.parent / "shared" / "puzzles" / f"group-{name}-clues.txt" for name in ("32-44", "64-130")]
    tables = [(path.stem, brandt.read(path)) for path in paths if path.exists()]
    for name in ("S4", "D12", "Z24", "Q8 x Z3"):
        made = brandt.puzzle(brandt.make(name), "group", clues=20, seed=bench.seed, engine="kernel")
        tables.append((f"{name}, {made.clues} clues", made.table))
    for name, table in tables:
        arguments = ("complete", bench.saved(table), "--as", "group", "--engine", "both", "--json")
        ours = measure.brandt(*arguments, limit=bench.limit, runs=1)
        bench.row(name, ours, measure.imports(), not ours.output or "z3" in json.loads(ours.output)["proved_by"])


def certificates(bench):
    """writing and checking certificates, over the imports, and their size; with the worst tables of each"""
    imports, path, rows = measure.imports().seconds, bench.folder / "certificate", []
    drawn = (
        (_words(kind, table, 0, True).partition(":")[0], level, table)
        for kind, level, table in kinds.puzzles(bench.seed, sizes=range(8, 25))
        if brandt.complete(table, level, engine="kernel", timeout=2).exhaustive
    )
    puzzles = [(name, "group", table) for name, table in given(range(65)) if (table.product >= 0).sum() >= 2 * table.n]
    for name, level, table in [*itertools.islice(drawn, bench.tables // 4), *puzzles]:
        arguments = ("complete", bench.saved(table), "--as", level, "--certificate", path)
        path.unlink(missing_ok=True)
        writing = measure.brandt(*arguments, limit=bench.limit, runs=1)
        checking = measure.brandt("verify", path, limit=bench.limit, runs=1) if path.exists() else writing
        bench.disagreements += [name] if path.exists() and "holds" not in (checking.output or "holds") else []
        megabytes = path.stat().st_size / 1e6 if path.exists() else float("inf")
        rows.append((writing.seconds / imports, megabytes, checking.seconds / imports, name))
    for k, (what, bound) in enumerate((("written", 50), ("megabytes", 10), ("checked", 10))):
        print(f"| {what} | | | | |")
        _distribution([(row[k], row[-1]) for row in rows], bound)


def stalls(bench):
    """the first completion of the tables beside the checkout; the peer is Mace4 plus the imports"""
    imports = measure.imports().seconds
    for path in sorted((ROOT.parent / "shared" / "stalls").glob("*")):
        level = path.name.split("-")[0]
        ours = measure.brandt("complete", path, "--as", level, "--limit", 1, limit=bench.limit)
        theirs = peers.complete(brandt.read(path), level, MACE4_SECONDS, 1)
        bench.row(path.stem, ours, theirs and replace(theirs, seconds=theirs.seconds + imports, megabytes=None))


def _with_many_completions(seed):
    """(name, level, table) with 10⁵ to 10⁶ completions. Mace4 lists them all only if every element is named."""
    rng = np.random.default_rng(seed)
    for kind in ("transformation semigroups", "rook monoids", "residues", "finite sets", "monotone maps", "loops"):
        level, draw = kinds.KINDS[kind]
        while True:
            if (product := draw(rng)) is not None and 6 <= (n := len(product)) <= 12:
                table = reference.puzzle(brandt.Table(reference.names(n), product), rng.integers(n // 2, 3 * n), rng)
                x, y = np.nonzero(table.product >= -1)
                if len({*x, *y, *table.product[x, y]} - {-1}) >= n - 1:
                    found = brandt.complete(table, level, count=True, timeout=1.5)
                    if found.exhaustive and 10**5 <= found.count <= 10**6:
                        yield f"{kind}, {n} elements", level, table
                        break


def bulk(bench):
    """counting beside Mace4 that prints nothing, and listing as JSON beside Mace4 that prints its models"""
    for name, level, table in _with_many_completions(bench.seed):
        arguments = ("complete", bench.saved(table), "--as", level)
        ours = measure.brandt(*arguments, "--count", "--json", limit=bench.limit, runs=1)
        count = json.loads(ours.output)["count"]
        bench.row(f"{name}: count {count}", ours, peers.complete(table, level, bench.limit, printing=False, runs=1))
        ours = measure.brandt(*arguments, "--all", "--to", "json", limit=bench.limit, runs=1)
        theirs = peers.complete(table, level, bench.limit, runs=1)
        agree = ours.output.count("\n") == count and (
            not theirs or not theirs.output or theirs.output.count("interpretation(") == count
        )
        bench.row(f"{name}: list", ours, theirs, agree)
    bench.row(
        "a blank 61 by 61 group: count",
        measure.brandt("complete", bench.saved(blank(61)), "--as", "group", "--count", limit=bench.limit),
    )


SUITES = {suite.__name__: suite for suite in (first, spoiled, forced, z3_alone, insisting, certificates, stalls, bulk)}
