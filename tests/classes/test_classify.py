"""The classes against published counts and lists, and what the question promises."""

import itertools
import json
import threading
from math import factorial

import numpy as np
import pytest
from typer.testing import CliRunner

import brandt
from brandt.algebra.isomorphism import automorphism_count
from brandt.tasks.clock import WHOLE
from brandt_cli import progress
from brandt_cli.commands import app
from oracles import published
from oracles.isomorphism import canonical


def counted(*arguments, **options):
    return brandt.classify(*arguments, count=True, **options)


def test_the_papers_theorem():
    found = {table.name: table.automorphisms for table in brandt.classify(4, 2)}
    assert found == {"1 + Z3": 2, "Z2 + Z2": 2, "pair(2)": 2}


@pytest.mark.parametrize("counts", published.GROUPOIDS)
def test_groupoids(counts):
    assert list(brandt.classify(len(counts)).counts.values()) == counts
    assert list(counted(len(counts)).counts.values()) == counts


def test_groups():
    assert [counted(n, level="group").count for n in range(1, 65)] == published.GROUPS


@pytest.mark.parametrize("n", [120, 168, 180])
def test_groups_that_are_not_all_solvable(n):
    assert counted(n, level="group").count == published.LARGER_GROUPS[n]


def test_a_groupoid_with_a_perfect_isotropy_group():
    names = [table.name for table in brandt.classify(240, 2, connected=True)]
    assert len(names) == 13
    assert "pair(2) x A5" in names


def test_categories():
    for n, counts in enumerate(published.CATEGORIES, 1):
        for m, count in enumerate(counts, 1):
            if n - m < 7:
                assert counted(n, m, "category").count == count, (n, m)


def test_connected_categories():
    counts = [counted(6 + m, m, "category", connected=True).count for m in range(1, 8)]
    assert counts == published.CONNECTED_CATEGORIES[6]
    assert counted(17, 9, "category", connected=True).count == 94


@pytest.mark.parametrize(
    ("options", "counts"),
    [
        ({"level": "semigroup"}, published.SEMIGROUPS[:6]),
        ({"level": "semigroup", "or_opposite": True}, published.SEMIGROUPS_OR_OPPOSITES[:6]),
        ({"level": "semigroup", "laws": "commutative"}, published.COMMUTATIVE_SEMIGROUPS[:7]),
        ({"level": "semigroup", "laws": "inverse"}, published.INVERSE_SEMIGROUPS),
        ({"level": "magma"}, published.MAGMAS),
        ({"level": "quasigroup"}, published.QUASIGROUPS),
        ({"level": "loop"}, published.LOOPS),
        ({"level": "loop", "laws": "associative"}, published.GROUPS[:12]),
    ],
)
def test_published_sequences(options, counts):
    assert [counted(n, **options).count for n in range(1, len(counts) + 1)] == counts


@pytest.mark.parametrize(("level", "most"), [("groupoid", 6), ("group", 12), ("semigroup", 6), ("monoid", 7)])
def test_the_automorphisms_give_the_labelled_tables(level, most):
    expected = published.LABELLED[level][:most]
    assert [counted(n, level=level).labelled for n in range(1, most + 1)] == expected
    listed = brandt.classify(5, level=level)
    assert sum(factorial(5) // table.automorphisms for table in listed) == listed.labelled == expected[4]


@pytest.mark.parametrize(("n", "m", "level"), [(16, 1, "group"), (18, 3, "groupoid"), (8, 5, "category")])
def test_each_table_has_as_many_automorphisms_as_it_says(n, m, level):
    found = brandt.classify(n, m, level, connected=n == 18)
    assert [automorphism_count(table.product) for table in found] == list(found.automorphisms)
    assert found.automorphisms == tuple(table.automorphisms for table in found)


def test_the_classes_are_those_of_smallcategories(shared):
    for n, m in itertools.combinations_with_replacement(range(5, 0, -1), 2):
        lines = (shared / "smallcategories" / f"cats{n}-{m}.txt").read_text().splitlines()
        theirs = [np.array(json.loads(line)).T for line in lines if line.strip()]
        expected = sorted(canonical(np.where(cells == n, -1, cells)) for cells in theirs)
        assert sorted(canonical(t.product) for t in brandt.classify(n, m, "category")) == expected


def test_units_come_first_and_names_make_the_same_table():
    for table in brandt.classify(9):
        assert table.units.tolist() == list(range(len(table.units)))
        assert brandt.compare(table, brandt.make(table.name))


def test_the_order_is_stable():
    first = brandt.classify(5, 2, "category", limit=9)
    assert brandt.classify(5, 2, "category").tables[:9] == first.tables
    assert (first.more, len(first.automorphisms), first.labelled, first.counts) == (True, 9, None, {})


def test_a_law_prunes_a_search_that_could_never_be_sifted():
    assert counted(12, level="loop", laws="moufang", timeout=60).count == 6  # the five groups, and Chein's loop


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((3, 4), {}, "M ≤ N"),
        ((0,), {}, "at least 1 element"),
        ((4, 2, "group"), {}, "one unit"),
        ((300,), {}, "at most 256"),
        ((12, 1, "monoid"), {}, "up to order 11"),
        ((11, 1, "semigroup"), {}, "up to order 10"),
        ((17, 1, "loop"), {}, "up to order 16"),
        ((14, 3, "category"), {}, "10 more elements than units"),
        ((15, 8, "category"), {"engine": "both"}, "piece may have 7 units"),
        ((3,), {"engine": "kernal"}, "did you mean kernel"),
    ],
)
def test_what_cannot_be_listed_in_full_is_refused(arguments, options, cause):
    with pytest.raises(brandt.InputError, match=cause):
        brandt.classify(*arguments, **options)


def test_many_units_need_no_large_piece():
    assert brandt.classify(256, 254).count == counted(256, 254).count == 3
    assert brandt.classify(40, 37, "category").count == counted(40, 37, "category").count == 132


def test_only_those_vouch_that_took_part():
    assert counted(4, level="monoid").engines == ("kernel",)
    assert brandt.classify(4, level="monoid").engines == ("kernel", "numpy")
    assert counted(4, level="monoid", engine="z3").engines == ("z3", "numpy")
    assert counted(4, level="monoid", engine="both").engines == ("kernel", "z3", "numpy")


@pytest.mark.parametrize(("n", "m", "level"), [(9, 1, "monoid"), (128, 1, "group"), (16, 6, "category")])
def test_a_cancelled_search_says_so(n, m, level):
    cancel = threading.Event()
    found = counted(n, m, level, run=brandt.Run(cancel=cancel, progress=lambda *_: cancel.set()))
    assert (found.stopped, found.exhaustive, found.labelled) == ("cancelled", False, None)


def test_the_command_gives_automorphisms_and_labelled_tables():
    def run(line):
        return CliRunner().invoke(app, line.split()).stdout

    report = json.loads(run("classify 3 2 --as category --connected --json"))
    assert [report[key] for key in ("count", "automorphisms", "labelled")] == [1, [1], 6]
    assert run("classify 5 --as semigroup --or-opposite --count").startswith("1160 semigroups")


def test_the_bar_estimates_the_time_left(monkeypatch):
    bar, said = progress.Bar(), []
    for now, percent in ((0, 0), (0.9, 50), (11, 51)):  # it starts with the leap of a resumed search
        monkeypatch.setattr(progress.time, "monotonic", lambda now=now: now)
        said.append(bar.words("monoids", WHOLE * percent // 100, WHOLE))
    assert said == ["0%", "50%", "51%, about 8 minutes left"]
    assert bar.words("groups", 3, 8) == "3 of 8"
