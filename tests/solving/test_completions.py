import itertools
import threading

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import brandt
from brandt import Table
from brandt.kernel import options
from brandt.problem import Problem
from brandt.smt import lazy
from brandt.solving import completions, cubes, portfolio, z3_first
from conftest import MODELS, blank, puzzle
from oracles import definitions, reference
from oracles.isomorphism import canonical, frozen

# Each way through the search, forced on tables so small that the kernel would finish them at once.
_WITHOUT_EMBEDDING = {(portfolio, "has_classes"): lambda problem: False}
ROUTES = {
    "as tuned": {},
    "tiny tasks": {(cubes, "_TASK_WORK"): 0} | _WITHOUT_EMBEDDING,
    "streamliners at once": {(portfolio, "_PATIENCE"): 0, (cubes, "_TASK_WORK"): 30, (options, "CDCL_SLICE"): 40}
    | _WITHOUT_EMBEDDING,
    "look-ahead at once": {(Problem, "is_nearly_blank"): True, (options, "CDCL_SLICE"): 1} | _WITHOUT_EMBEDDING,
    "embedding": {(portfolio, "work_of_classes"): lambda problem: 0, (options, "CDCL_SLICE"): 1},
    "embedding late": {(portfolio, "work_of_classes"): lambda problem: 300, (options, "CDCL_SLICE"): 40},
    "laws left to numpy": {(options, "CDCL_LAW_INSTANCES"): 0},
}
_LAZY = {(lazy, "_EAGER_CLAUSES"): 0}
WITH_Z3 = {
    "z3 first": ("auto", {}),
    "z3 gives three": ("auto", {(z3_first, "TABLES"): 2} | _LAZY),
    "z3 runs out of work": ("auto", {(z3_first, "_Z3_WORK"): 30_000}),
    "z3 alone": ("z3", {}),
    "z3 alone, lazily": ("z3", _LAZY),
    "z3 with streamliners": (
        "z3",
        {(portfolio, "_Z3_STREAMLINED"): range(9), (portfolio, "_Z3_PLAIN_CATEGORIES"): 0} | _LAZY,
    ),
    "z3 insists": ("both", {(completions, "is_for_z3_first"): lambda *_: False, (completions, "_LISTED_IF_BOTH"): 10}),
}


def products(tables):
    return [frozen(table.product) for table in tables]


@pytest.mark.parametrize("route", [*ROUTES, *WITH_Z3])
@settings(max_examples=40)
@given(reference.problems())
def test_completions_equal_brute_force(route, problem):
    table, level, laws = problem
    expected = reference.completions(table, level, laws)
    asked = {"laws": laws, "engine": WITH_Z3.get(route, ("kernel",))[0], "explain": False}
    with pytest.MonkeyPatch.context() as patch:
        for (owner, name), value in (ROUTES[route] if route in ROUTES else WITH_Z3[route][1]).items():
            patch.setattr(owner, name, value)
        assume(len(expected) < 300 or route in ROUTES)
        found = brandt.complete(table, level, limit=None, **asked)
        assert sorted(products(found)) == sorted(expected)
        assert (found.count, found.exhaustive) == (len(expected), True)
        if len(expected) < 60 or route == "embedding":
            assert brandt.complete(table, level, count=True, **asked).count == len(expected)
            classes = brandt.complete(table, level, up_to_iso=True, limit=None, **asked)
            assert sorted(map(canonical, products(classes))) == sorted({*map(canonical, expected)})
            assert set(products(classes)) <= expected
    for completion in found.tables[:3]:
        assert len(reference.fitting(reference.lines_of(completion, level)[None], reference.lines_of(table, level)))
        assert (completion.inverse is not None) == (reference.GOALS[level] == 4)
        assert definitions.LEVELS.index(definitions.judged(completion)[1]) >= reference.GOALS[level]


@settings(max_examples=8)
@given(st.sampled_from(["S3", "Z2 + Z3 + 1", "pair(2) + Z2", "Z6", "Z3 + pair(2)", "Q8"]), st.integers(0, 2**32))
def test_the_routes_agree_on_larger_tables(expression, seed):
    table = puzzle(expression, 2 * brandt.make(expression).n - seed % 4, seed)
    expected = set(products(brandt.complete(table, limit=None, presolve=False)))
    assert expected
    for changes in ROUTES.values():
        with pytest.MonkeyPatch.context() as patch:
            for (owner, name), value in changes.items():
                patch.setattr(owner, name, value)
            assert sorted(products(brandt.complete(table, limit=None, engine="kernel"))) == sorted(expected)


@pytest.mark.parametrize(("name", "count"), [("case-1.1", 0), ("case-1.2", 1), ("type-4-2", 6)])
@pytest.mark.parametrize("presolve", [True, False])
def test_the_papers_cases(name, count, presolve):
    found = brandt.complete(MODELS / f"{name}.txt", presolve=presolve)
    assert (found.count, found.exhaustive) == (count, True)


@pytest.mark.parametrize(("n", "count"), list(enumerate([1, 3, 10, 65, 341, 2761], 1)))
def test_labelled_groupoids(n, count):
    assert brandt.complete(blank(n), count=True).count == count
    assert len(set(brandt.complete(blank(n), limit=None))) == count


def test_z3_proves_a_short_list_of_classes_whole():
    assert "z3" in brandt.complete(blank(2), "semigroup", laws='"a"x = x', up_to_iso=True).engines


def test_labelled_groups():
    published = [1, 2, 3, 16, 30, 480, 840, 22080, 68040, 1088640, 3991680, 259459200]
    assert [brandt.complete(blank(n), "group", count=True).count for n in range(1, 13)] == published
    assert brandt.complete(blank(16), "group", count=True).count == 10353459916800


def test_the_puzzles(shared):
    counts = {"group-8-6": 3, "group-32-44": 2, "group-32-36": 2}
    paths = sorted((shared / "puzzles").iterdir())
    assert paths
    for path in paths:
        found = brandt.complete(path, "group")
        assert (found.count, found.exhaustive) == (counts.get(path.name.removesuffix("-clues.txt"), 1), True), path.name


@pytest.mark.parametrize(
    ("expression", "level", "clues"),
    [("D16 x Z2", "group", 200), ("pair(3) x S3 + Z4", "groupoid", 700), ("F(2) x S3", "category", 1500)],
)
def test_a_large_puzzle_has_its_table_among_its_completions(expression, level, clues):
    whole = puzzle(expression, 10**6, 7)
    found = brandt.complete(puzzle(expression, clues, 7), level)
    assert found.exhaustive
    assert frozen(whole.product) in products(found)


@pytest.mark.parametrize("n", [60, 64])
def test_an_empty_table_past_the_classified_sizes_has_completions(n):
    found = brandt.complete(blank(n), "group", limit=3)
    assert (len(set(found)), found.more, found.exhaustive) == (3, True, False)


def test_a_limit_says_whether_there_are_more():
    for limit, more in ((5, True), (6, False), (7, False)):
        found = brandt.complete(MODELS / "type-4-2.txt", limit=limit)
        assert (found.count, found.more, found.exhaustive) == (min(limit, 6), more, not more)


def test_the_order_is_the_same_however_it_is_asked_for():
    every = brandt.complete(blank(4), "monoid", limit=None).tables
    assert brandt.complete(blank(4), "monoid", limit=30).tables == every[:30]
    assert tuple(itertools.islice(brandt.completions(blank(4), "monoid"), 500)) == every[:500]


def test_a_stopped_search_keeps_what_it_found_and_never_says_none():
    cancel, seen = threading.Event(), []

    def each(table):
        seen.append(table)
        if len(seen) == 3:
            cancel.set()

    found = brandt.complete(blank(7), "monoid", limit=None, each=each, run=brandt.Run(cancel=cancel))
    assert (found.count, found.exhaustive, found.stopped) == (3, False, "cancelled")
    late = brandt.complete(MODELS / "case-1.1.txt", timeout=0)
    assert (late.count, late.exhaustive, late.stopped, late.conflict) == (0, False, "timeout", None)


@pytest.mark.parametrize("presolve", [True, False])
def test_a_stray_has_no_completion(presolve):
    found = brandt.complete(brandt.parse("* | e a\ne | ? ?\na | ? b")[0], presolve=presolve)
    assert (found.count, found.exhaustive) == (0, True)
    assert ([*map(str, found.conflict.entries)], found.conflict.axioms) == (["a·a = b"], ("structure",))


def test_limits_are_refused_at_once():
    with pytest.raises(brandt.InputError, match="at most 256"):
        brandt.complete(blank(257))
    with pytest.raises(brandt.InputError, match='engine="auto"'):
        brandt.complete(blank(200), engine="z3")
    with pytest.raises(brandt.InputError, match="does not settle"):
        brandt.complete(Table("ab", np.full((2, 2), -2)), "semigroup", laws="x' = x")


@pytest.mark.parametrize(("n", "clues", "level"), [(20, 0, "monoid"), (20, 5, "monoid"), (14, 12, "category")])
def test_a_sparse_table_without_inverses_has_a_first_completion(n, clues, level):
    residues = brandt.as_table(np.outer(range(n), range(n)) % n)
    table = reference.puzzle(residues, clues, np.random.default_rng(2))
    assert brandt.check(next(brandt.completions(table, level)), level, engine="numpy")
