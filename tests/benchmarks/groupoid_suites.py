"""`complete` on large groupoids of which few cells are given."""

import itertools
import json

import measure
import numpy as np
from completing_suites import _distribution

import brandt
from oracles import reference

_GROUPS = [
    *(f"Z{n}" for n in range(1, 13)),
    *("K4", "S3", "Z2 x Z4", "Z2 x K4", "D4", "Q8", "Z3 x Z3", "D5", "Z2 x Z6", "D6", "A4", "Dic3"),
]


def unions(seed):
    """(name, table) without end: 1 to 4 pieces pair(m) × G with 40 to 256 arrows, shuffled, and n to 20n cells."""
    groups = {name: brandt.make(name) for name in _GROUPS}
    for number in itertools.count():
        rng = np.random.default_rng([seed, number])
        pieces, count = [], rng.choice([1, 1, 2, 2, 3, 4])
        while not 40 <= (n := sum(m * m * groups[name].n for m, name in pieces)) <= 256:
            pieces = [(int(rng.integers(2, 15)), rng.choice(_GROUPS)) for _ in range(count)]
        whole = brandt.union(*(brandt.product(brandt.make(f"pair({m})"), groups[name]) for m, name in pieces))
        times = (1, 2, 4, 8, 20)[number % 5]
        name = " + ".join(f"pair({m}) × {name}" for m, name in pieces)
        yield f"{name}, {n} elements, {times}n clues", reference.puzzle(whole, times * n, rng)


def groupoids(bench):
    """the first completion of a large, sparse groupoid; our time over the imports, with the worst tables"""
    imports, ratios, megabytes = measure.imports().seconds, [], []
    for name, table in itertools.islice(unions(bench.seed), bench.tables):
        ours = measure.brandt("complete", bench.saved(table), "--limit", 1, "--json", limit=30 * imports, runs=1)
        bench.disagreements += [name] if ours.output and not json.loads(ours.output)["count"] else []
        ratios.append((ours.seconds / imports, name))
        megabytes += [(ours.megabytes, name)] if ours.megabytes else []
    _distribution(ratios, 20)
    if megabytes:
        print("| megabytes | | | | |")
        _distribution(megabytes, 1000)


SUITES = {"groupoids": groupoids}
