"""Time brandt beside Mace4 and GAP, check that the answers agree, and print the ratios as Markdown tables.

python tests/benchmarks/run.py [SUITE ...] [--limit SECONDS] [--seed N]
"""

import argparse
import random
import shutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent))

import measure
import peers
from suites import Bench

SUITES = {
    name: suite
    for path in sorted(Path(__file__).parent.glob("*suites.py"))
    for name, suite in import_module(path.stem).SUITES.items()
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="*", default=list(SUITES), help=f"of {', '.join(SUITES)}; by default all")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run; some suites take a multiple")
    parser.add_argument("--seed", type=int, default=random.randrange(10**6), help="for the fresh puzzles")
    parser.add_argument("--tables", type=int, default=320, help="how many to draw for `first`, and the like")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(unknown)}")
    missing = [name for name in peers.PROGRAMS if not shutil.which(name)] + ["GNU time"] * (not measure.gnu_time())
    print(f"Seed {options.seed}. Not on PATH: {', '.join(missing) or 'nothing'}.")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options.limit, options.seed, options.tables)
        for name in options.suites:
            print(f"\n{name}: {SUITES[name].__doc__}\n")
            print("| Work | brandt | Peer | Peer's time / ours | Peer's memory / ours |\n|---|---|---|---|---|")
            SUITES[name](bench)
    if bench.disagreements:
        sys.exit(f"The answers differ on: {', '.join(bench.disagreements)}")
    print("\nAll answers agree, where both sides gave one.")


if __name__ == "__main__":
    main()
