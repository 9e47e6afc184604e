"""z3 does all the search, at real sizes and without the kernel."""

import itertools
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import brandt
from benchmarks import kinds
from brandt.kernel import library
from brandt.questions.complete import posed
from brandt.solving.engines.z3_streamliners import EndsFirst, KnownGroupoids, _likely_shapes
from conftest import MODELS, blank, puzzle


@pytest.fixture
def no_kernel(monkeypatch):
    """Any use of it fails."""
    monkeypatch.setattr(library.ctypes, "CDLL", lambda path: (_ for _ in ()).throw(OSError("it is damaged")))
    caches = (library.library, library.fault, sys.modules["brandt.kernel.cdcl"]._c)
    for cache in caches:
        cache.cache_clear()
    yield
    for cache in caches:
        cache.cache_clear()


def test_a_table_of_each_kind_is_completed(no_kernel):
    for kind, level, table in itertools.islice(kinds.puzzles(3, sizes=range(8, 13), least=2), 15):
        found = brandt.complete(table, level, limit=1, engine="z3")
        assert (found.found_by, found.confirmed_by, found.notes) == ("z3", ("z3", "numpy"), ()), kind
        assert (found.tables[0].product == table.product)[table.product != brandt.UNKNOWN].all(), kind


@pytest.mark.parametrize(
    ("engine", "expression", "level"),
    [(KnownGroupoids, "pair(3) x Z2 + D4 + Z3", "groupoid"), (EndsFirst, "F(2) x Z2 + pair(2) + Z3", "category")],
)
@pytest.mark.parametrize("rows", [False, True])
def test_a_streamliner_keeps_the_entries_and_the_rows(no_kernel, engine, expression, level, rows):
    whole, rng = brandt.make(expression), np.random.default_rng(1)

    def some(line, share):
        return None if line is None else np.where(rng.random(line.shape) < share, line, brandt.UNKNOWN)

    given = {name: some(getattr(whole, name), 0.2) for name in ("units", "source", "target", "inverse") if rows}
    problem = posed(brandt.Table(whole.elements, some(whole.product, 0.1), **given), level)
    assert engine(problem).solve().checked(problem).count == 1


def test_the_shapes_of_a_blank_table_are_those_of_the_groupoids():
    """Up to order 3 a group is known by its order, and 9 elements make at most four pieces of two or more."""
    shapes = _likely_shapes(posed(blank(9), "groupoid"))
    small = {tuple(sorted(shape)) for shape in shapes if all(order <= 3 for _, order in shape)}
    classes = [brandt.describe(table).to_json()["components"] for table in brandt.classify(9)]
    expected = [each for each in classes if all(piece["isotropy_order"] <= 3 for piece in each)]
    assert len(shapes) == len({tuple(sorted(shape)) for shape in shapes})
    assert len(small) == len(expected) > 10


QUESTIONS = {
    "complete": lambda **engine: brandt.complete(puzzle("D6", 30, 1), "group", **engine),
    "none": lambda **engine: brandt.complete(MODELS / "case-1.1.txt", **engine),
    "count": lambda **engine: brandt.complete(blank(4), count=True, **engine),
    "classes": lambda **engine: brandt.complete(blank(4), up_to_iso=True, **engine),
    "forced": lambda **engine: brandt.forced(MODELS / "two-ways.txt", "group", **engine),
    "steps": lambda **engine: brandt.steps(MODELS / "two-ways.txt", "group", **engine),
    "repair": lambda **engine: brandt.repair(MODELS / "typo.txt", "group", **engine),
    "puzzle": lambda **engine: brandt.puzzle(brandt.make("S3"), "group", seed=1, **engine),
    "counterexample": lambda **engine: brandt.counterexample("group", law="abelian", **engine),
    "classify": lambda **engine: brandt.classify(4, level="monoid", **engine),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_without_the_kernel_the_default_is_z3_and_says_so(request, name):
    expected = QUESTIONS[name](engine="kernel")
    request.getfixturevalue("no_kernel")
    found = QUESTIONS[name]()
    (note,) = found.notes
    assert (found.summary, "kernel" in found.engines + found.proved_by) == (expected.summary, False)
    assert note.startswith("z3 searches alone, since the kernel cannot be loaded (it is damaged)")
    for engine in ("kernel", "both"):
        with pytest.raises(brandt.RunError, match="cannot be loaded"):
            QUESTIONS[name](engine=engine)


def test_the_command_works_where_the_compiled_file_is_damaged(tmp_path):
    shutil.copytree(Path(brandt.__file__).parent, tmp_path / "brandt", ignore=shutil.ignore_patterns("compiled-*"))
    (tmp_path / "brandt" / "kernel" / library.library_name()).write_bytes(b"no library")
    command = [sys.executable, "-m", "brandt_cli", "complete", MODELS / "case-1.2.txt"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout.split("\n")[0]) == (0, "1 completion as a groupoid")
    assert done.stderr.startswith("note: z3 searches alone, since the kernel cannot be loaded")
