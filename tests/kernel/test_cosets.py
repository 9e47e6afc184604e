"""Coset enumeration, against known orders and against categories of maps that are closed by brute force."""

import random
from itertools import combinations
from math import factorial

import pytest

from brandt import UNDEFINED
from brandt.kernel import options
from brandt.kernel.cosets import Letter, Relation, enumerated


@pytest.fixture(params=["roomy", "cramped"], autouse=True)
def room(request, monkeypatch):
    """The second has many pauses, lookaheads and compactions."""
    monkeypatch.setattr(options, "COSETS_MOST_BYTES", 2_000_000)
    if request.param == "cramped":
        monkeypatch.setattr(options, "COSETS_FIRST_ROOM", 4)
        monkeypatch.setattr(options, "COSETS_BUDGET", 50)


def coxeter(labels, with_inverses):
    """The group of a diagram that is a path with these labels."""
    rank = len(labels) + 1
    letters = [Letter(0, 0, x if with_inverses else UNDEFINED) for x in range(rank)]
    relations = [] if with_inverses else [Relation(0, (x, x), ()) for x in range(rank)]
    relations += [Relation(0, (x, y) * (labels[x] if y == x + 1 else 2), ()) for x, y in combinations(range(rank), 2)]
    return letters, relations


def end_of(edges, node, word):
    for letter in word:
        node = edges[node][letter]
    return node


@pytest.mark.parametrize("with_inverses", [False, True])
@pytest.mark.parametrize(
    ("labels", "order"),
    [([500], 1000), ([3, 3, 3, 3], factorial(6)), ([4, 3, 3], 384), ([5, 3], 120), ([3, 4, 3], 1152)],
)
def test_coxeter_groups(labels, order, with_inverses):
    letters, relations = coxeter(labels, with_inverses)
    edges = enumerated(1, letters, relations).tolist()
    assert len(edges) == order
    assert all(end_of(edges, x, left) == x for _, left, _ in relations for x in range(0, order, 7))


def test_a_presentation_that_collapses():
    """Each generator conjugates the next to its square (Higman, 1951). With three, only the identity is left."""
    letters = [Letter(0, 0, x ^ 1) for x in range(6)]
    relations = [Relation(0, (x + 1, (x + 2) % 6, x), ((x + 2) % 6,) * 2) for x in (0, 2, 4)]
    assert enumerated(1, letters, relations).tolist() == [[0] * 6]


def test_an_infinite_group_does_not_close():
    assert enumerated(1, *coxeter([4, 4], with_inverses=True), room=5000) is None


@pytest.mark.parametrize("seed", range(25))
def test_a_category_of_maps_is_presented_by_the_edges_of_its_cayley_graph(seed):
    rng = random.Random(seed)
    sizes = [rng.randint(2, 4) for _ in range(rng.randint(1, 3))]
    letters = [Letter(rng.randrange(len(sizes)), rng.randrange(len(sizes))) for _ in range(len(sizes) + 1)]
    maps = [rng.choices(range(sizes[target]), k=sizes[source]) for source, target, _ in letters]

    words = {(u, u, tuple(range(size))): () for u, size in enumerate(sizes)}
    arrows, relations = list(words), []
    for arrow in arrows:
        start, end, images = arrow
        for x in (x for x, letter in enumerate(letters) if letter.source == end):
            after = (start, letters[x].target, tuple(maps[x][image] for image in images))
            if after in words:
                relations.append(Relation(start, (*words[arrow], x), words[after]))
            else:
                words[after] = (*words[arrow], x)
                arrows.append(after)
    rng.shuffle(relations)

    edges = enumerated(len(sizes), letters, relations).tolist()
    nodes = {arrow: end_of(edges, arrow[0], word) for arrow, word in words.items()}
    assert sorted(nodes.values()) == [*range(len(edges))]
    assert all(end_of(edges, start, left) == end_of(edges, start, right) for start, left, right in relations)
    for (_, end, _), node in nodes.items():
        assert [after != UNDEFINED for after in edges[node]] == [letter.source == end for letter in letters]
