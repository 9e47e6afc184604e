"""The parts of the search that small tables do not reach."""

import itertools
import json
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import brandt
from benchmarks import kinds
from brandt.kernel.cdcl import Solver
from brandt.questions.complete import posed
from brandt.solving import cubes
from brandt.solving.engines.streamliners import Streamliners
from brandt_cli.commands import app
from conftest import blank, puzzle
from oracles import reference
from oracles.isomorphism import frozen


def with_cells(n, *cells):
    product = blank(n).product.copy()
    for x, y, value in cells:
        product[x, y] = value
    return brandt.Table(reference.names(n), product)


def test_a_table_of_each_kind_is_completed():
    for kind, level, table in itertools.islice(kinds.puzzles(7), 15):
        (found,) = brandt.complete(table, level, limit=1)
        assert brandt.check(found, level, engine="numpy"), kind
        assert (found.product == table.product)[table.product != brandt.UNKNOWN].all(), kind


def test_the_stalls_are_completed_and_counted(shared):
    counts = {"semigroup-5-4": 5495, "category-9-20": 15606, "semigroup-6-4": 65743, "monoid-7-5": 1890507}
    for path in sorted((shared / "stalls").iterdir()):
        level, name = path.name.split("-")[0], path.name.removesuffix("-clues.txt")
        assert brandt.complete(path, level, limit=1).count == 1
        if name in counts:
            assert brandt.complete(path, level, count=True).count == counts.pop(name)
    assert not counts


@pytest.mark.parametrize(("level", "n", "count"), [("semigroup", 5, 183732), ("monoid", 5, 20610), ("loop", 6, 56448)])
def test_the_kernel_alone_counts_the_labelled_tables_in_many_tasks(monkeypatch, level, n, count):
    monkeypatch.setattr("brandt.solving.portfolio.has_classes", lambda problem: False)
    monkeypatch.setattr(cubes, "_TASK_WORK", 1_000_000)
    assert brandt.complete(blank(n), level, count=True).count == count


def test_counts_by_symmetry():
    assert brandt.complete(blank(7), "monoid", count=True).count == 129552080
    assert brandt.complete(blank(61), "group", count=True).count * 60 == np.prod(range(1, 62), dtype=object)
    assert brandt.complete(with_cells(3, (0, 0, 1)), "magma", count=True).count == 3**8


@settings(max_examples=25)
@given(st.sampled_from(["monoid", "semigroup", "category", "groupoid", "loop"]), st.integers(0, 2**32))
def test_the_kernel_agrees_with_z3_where_some_elements_are_unnamed(level, seed):
    rng = np.random.default_rng(seed)
    table = with_cells(5, *rng.integers(3, size=(rng.integers(2, 6), 3)))
    options = {"limit": 1, "explain": False}
    assert (
        brandt.complete(table, level, **options).count == brandt.complete(table, level, presolve=False, **options).count
    )


def test_entries_that_only_an_infinite_semigroup_has():
    """a·b·b = b makes a·b a power of b that is idempotent, so b·(a·b) = b."""
    found = brandt.complete(with_cells(15, (0, 1, 2), (2, 1, 1), (1, 2, 3)), "semigroup")
    assert (found.count, found.exhaustive, len(found.conflict.entries), found.conflict.minimal) == (0, True, 3, True)


@pytest.mark.parametrize(
    ("expression", "level"),
    [("S4", "group"), ("pair(2) x S3 + Z2", "groupoid"), ("F(2) x Z2", "category"), ("zero(pair(4))", "semigroup")],
)
def test_z3_proves_that_a_spoiled_table_has_no_completion(expression, level):
    table = puzzle(expression, 150, 1)
    product = table.product.copy()
    x, y = np.argwhere(product >= 0)[5]
    product[x, y] = (product[x, y] + 1) % table.n
    found = brandt.complete(brandt.Table(table.elements, product), level, explain=False)
    assert (found.count, found.exhaustive, found.engines) == (0, True, ("z3", "kernel"))


@pytest.mark.parametrize(
    ("expression", "level"), [("pair(2) x Z3 + Z4", "groupoid"), ("D5", "monoid"), ("zero(pair(3))", "semigroup")]
)
def test_a_guess_leads_the_kernel_and_changes_no_list(expression, level):
    problem = posed(puzzle(expression, 45, 2), level)
    guess = Streamliners(problem).solve().products[0]
    kernel, found = Solver(problem), []
    kernel.aim(guess)
    while not kernel.exhausted:
        found += map(frozen, kernel.run())
    assert found[0] == frozen(guess)
    assert len(set(found)) == len(found) == brandt.complete(problem.table, level, count=True).count


@pytest.mark.parametrize("level", ["category", "groupoid", "semigroupoid"])
@pytest.mark.parametrize("bare", [(), ("--bare",)])
def test_a_batch_is_written_as_its_tables_are(tmp_path, level, bare):
    n = 3 if level == "semigroupoid" else 4
    table = brandt.Table(('b"', "σ²", "\0 0", "a")[:n], blank(n).product)
    brandt.write(table, path := tmp_path / "table.json")
    tables = brandt.complete(table, level, limit=None).tables
    expected = "".join(brandt.dumps(each, "json", bare=bool(bare)) for each in tables)
    arguments = ["complete", str(path), "--as", level, "--all", *bare]
    assert len(tables) > 20
    assert CliRunner().invoke(app, [*arguments, "--to", "json"]).stdout == expected
    report = json.loads(CliRunner().invoke(app, [*arguments, "--json"]).stdout)
    assert (report["count"], report["tables"]) == (len(tables), [*map(json.loads, expected.splitlines())])
    assert pickle.loads(pickle.dumps(tables[-1])) == tables[-1]


def test_two_jobs_list_the_same_tables_in_the_same_order(monkeypatch):
    monkeypatch.setattr("brandt.tasks.processes._START_SECONDS", 0)
    table = with_cells(5, (0, 1, 2))
    one, two = (brandt.complete(table, "monoid", limit=None, run=brandt.Run(jobs)).tables for jobs in (1, 2))
    assert one == two


def test_gaps_in_the_askers_own_marks_are_named():
    (table,) = brandt.parse("* | e a\ne | e x1\na | x2 e")
    (hint,) = brandt.complete(table, "group").conflict.hints
    assert "`x1` and `x2` are no elements" in hint
    assert "--unknown x1 --unknown x2" in CliRunner().invoke(app, ["complete", "-"], input=brandt.dumps(table)).stdout


def test_a_composite_without_an_arrow_points_to_make():
    (table,) = brandt.parse("f: A -> B\ng: B -> C")
    (hint,) = brandt.complete(table, "category").conflict.hints
    assert "f·g has no arrow to be" in hint
    assert "make" in hint


def test_the_rows_count_where_a_law_speaks_of_them():
    (table,) = brandt.parse("source: b b\ntarget: b b\n* | a b\na | ? ?\nb | ? b")
    found = brandt.complete(table, "semigroupoid", laws="x*x != s(x)")
    assert (found.count, found.exhaustive) == (0, True)
    (table,) = brandt.parse("source: a a\ntarget: a a\n* | a b\na | b ?\nb | ? ?")
    entries = brandt.complete(table, "semigroupoid", laws="x*x = s(x)").conflict.entries
    assert "a·a = b" in map(str, entries)
    assert len(entries) == 2
