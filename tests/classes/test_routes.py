"""The kernel's route, z3's route and brute force, held against each other."""

import itertools
import random
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest

import brandt
from brandt.classes.shapes import shapes
from brandt.direct.laws import obeys
from brandt.kernel import orderly
from brandt.kernel.groups import Coloured
from brandt.laws.parser import parse_laws
from oracles import literal_laws, reference
from oracles.isomorphism import canonical, frozen

SIZES = {"magma": 2, "quasigroup": 4, "loop": 4, "semigroup": 3, "semigroupoid": 3, "monoidoid": 4, "groupoid": 4}


def every_table(n, level):
    """As lines, with a row of inverses where there are identities."""
    if level in reference.GOALS:
        return reference.universe(n, level).tolist()
    rows = itertools.product(range(n), repeat=n) if level == "magma" else itertools.permutations(range(n))
    squares = [[]]
    for candidates in [list(rows)] * n:
        squares = [
            [*square, list(row)]
            for square in squares
            for row in candidates
            if level == "magma" or all(a != b for other in square for a, b in zip(row, other, strict=True))
        ]
    tables = []
    for p in squares:
        for e in range(n) if level == "loop" else [0]:
            if level != "loop" or all(p[e][x] == x == p[x][e] for x in range(n)):
                inverse = [next((y for y in range(n) if p[x][y] == e == p[y][x]), -1) for x in range(n)]
                tables.append([*p, [e] * n, [e] * n, inverse])
    return tables


@cache
def classes(n, level):
    """For each canonical product: one table of its class, and the number of products in it."""
    found = {}
    for product, lines in {frozen(np.array(lines[:n])): lines for lines in every_table(n, level)}.items():
        found.setdefault(canonical(product), []).append(lines)
    return {key: (members[0], len(members)) for key, members in found.items()}


def is_connected(product):
    linked = (np.array(product) >= 0) | (np.array(product).T >= 0) | np.eye(len(product), dtype=bool)
    return np.linalg.matrix_power(linked, len(product)).all()


def up_to_opposite(product):
    return min(canonical(product), canonical(np.array(product).T))


def random_laws(level, count):
    extras = {"monoidoid": "st'", "groupoid": "st'", "loop": "1'", "monoid": "1'"}.get(level, "")
    rng = random.Random(level)
    return [literal_laws.random_law(rng, extras) for _ in range(count)]


@pytest.mark.parametrize("level", SIZES)
def test_the_classes_are_those_of_brute_force(level):
    n, rng = SIZES[level], random.Random(0)
    for law in [None, *random_laws(level, 40)]:
        options = {"connected": rng.random() < 0.3, "or_opposite": rng.random() < 0.5}
        options["laws"] = [literal_laws.text(law)] if law else []
        expected = {
            key: labelled
            for key, (lines, labelled) in classes(n, level).items()
            if (not law or literal_laws.holds(law, lines)) and (not options["connected"] or is_connected(key))
        }
        kind = up_to_opposite if options["or_opposite"] else canonical
        listed = brandt.classify(n, level=level, **options)
        assert sorted(kind(table.product) for table in listed) == sorted({*map(kind, expected)}), options
        assert all(canonical(table.product) in expected for table in listed), options
        counted = brandt.classify(n, level=level, count=True, **options)
        assert (counted.counts, counted.labelled) == (listed.counts, listed.labelled), options
        assert listed.labelled == sum(expected.values()), options


@pytest.mark.parametrize(
    ("level", "n"),
    [("category", 5), ("semigroupoid", 4), ("groupoid", 12), ("magma", 2), ("quasigroup", 4), ("loop", 5)],
)
def test_z3_counts_as_many_of_every_small_type(level, n):
    for size in range(1, n + 1):
        assert brandt.classify(size, level=level, count=True, engine="both").exhaustive


@pytest.mark.parametrize(("n", "m", "level"), [(16, 1, "group"), (60, 1, "group"), (7, 4, "category")])
def test_z3_counts_as_many_of_some_larger_types(n, m, level):
    assert brandt.classify(n, m, level, count=True, engine="both").exhaustive


def test_counts_that_differ_are_a_disagreement(monkeypatch):
    monkeypatch.setattr(Coloured, "automorphism_count", lambda self: 1)
    with pytest.raises(brandt.DisagreementError, match="z3 and the kernel"):
        brandt.classify(4, level="group", count=True, engine="both")


@pytest.mark.parametrize(
    ("level", "n", "m"), [("monoidoid", 5, 2), ("monoid", 4, 1), ("loop", 5, 1), ("groupoid", 8, 1)]
)
def test_z3_finds_the_same_classes_under_laws(level, n, m):
    for law in ["xyx = yx", *map(literal_laws.text, random_laws(level, 5))]:
        ours, theirs = (brandt.classify(n, m, level, laws=law, or_opposite=True, engine=e) for e in ("kernel", "z3"))
        assert (sorted(ours.automorphisms), ours.labelled) == (sorted(theirs.automorphisms), theirs.labelled), law


@pytest.mark.parametrize(("level", "n", "m"), [("monoidoid", 6, 2), ("monoid", 5, 1), ("loop", 6, 1)])
def test_pruning_by_a_law_leaves_what_sifting_leaves(level, n, m, monkeypatch):
    laws = [*map(literal_laws.text, random_laws(level, 25))]
    pruned = [brandt.classify(n, m, level, laws=law, count=True) for law in laws]
    monkeypatch.setattr(orderly, "can_prune_by", lambda law, n: False)
    for law, expected in zip(laws, pruned, strict=True):
        assert brandt.classify(n, m, level, laws=law, count=True) == expected, law


def test_a_law_of_existence_is_not_asked_of_pieces_or_subgroups():
    assert [table.name for table in brandt.classify(7, 2, laws="not abelian")] == ["1 + S3"]
    tables = brandt.classify(16, level="group", laws="not abelian").tables
    assert (len(tables), all(obeys(table, parse_laws("not abelian")) for table in tables)) == (9, True)


@pytest.mark.parametrize("options", [{"n": 6, "level": "monoid"}, {"n": 5, "level": "semigroup", "laws": "xyx = xy"}])
def test_the_list_does_not_depend_on_how_the_search_is_cut(options, monkeypatch, tmp_path):
    whole = brandt.classify(**options)
    monkeypatch.setattr("brandt.kernel.options.ORDERLY_BUDGET", 150)
    with ThreadPoolExecutor(2) as pool:
        run = brandt.Run(2, executor=pool, checkpoint=tmp_path / "kept")
        assert brandt.classify(**options, run=run) == whole
    monkeypatch.setattr(orderly, "search", None)
    assert brandt.classify(**options, run=brandt.Run(checkpoint=tmp_path / "kept")) == whole


@pytest.mark.parametrize(("n", "m", "identities"), [(7, 3, True), (8, 4, True), (6, 3, False)])
def test_the_shapes_are_those_of_brute_force(n, m, identities):
    def canonical(sizes):
        return max(tuple(np.array(sizes)[np.ix_(order, order)].flat) for order in itertools.permutations(range(m)))

    expected = set()
    for cells in itertools.combinations_with_replacement(range(m * m), n - m * identities):
        sizes = np.bincount(cells, minlength=m * m).reshape(m, m) + np.eye(m, dtype=int) * identities
        arrows = sizes > 0
        if (
            (arrows @ arrows <= arrows).all()
            and arrows.any(0).all()
            and arrows.any(1).all()
            and is_connected(sizes - 1)
        ):
            expected.add(canonical(sizes))
    assert sorted(map(canonical, shapes(n, m, identities, False))) == sorted(expected)
