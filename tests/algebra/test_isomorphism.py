import subprocess
import sys
from math import factorial, prod

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brandt import product, union
from brandt.algebra import refinement
from brandt.algebra.invariants import fingerprint
from brandt.algebra.isomorphism import automorphism_count, isomorphism
from brandt.errors import Stopped
from brandt.questions.make import make
from brandt.tasks.clock import running
from oracles.isomorphism import isomorphisms, moved
from oracles.samples import heisenberg, magmas, shuffled, table_of, twisted


def assert_found(a, b):
    assert np.array_equal(moved(a, isomorphism(a, b)), b)


def assert_as_brute_force(a, seed):
    assert automorphism_count(a) == len(isomorphisms(a, a))
    b = shuffled(a, seed)
    assert_found(a, b)
    assert fingerprint(a) == fingerprint(b)
    for other in (b.T, np.roll(b, 1, axis=0)):
        assert (isomorphism(a, other) is not None) == bool(isomorphisms(a, other))


@given(magmas(), st.integers(0, 99))
def test_agrees_with_brute_force(a, seed):
    assert_as_brute_force(a, seed)


@settings(max_examples=60)
@given(magmas(), st.integers(0, 99))
def test_is_right_when_colours_see_nothing_of_the_product(a, seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(refinement.Magma, "colours", lambda self: np.zeros(self.n, np.uint64))
        patch.setattr(refinement.Magma, "_refined", lambda self, colours: colours * np.uint64(1_000_003))
        assert_as_brute_force(a, seed)


@settings(max_examples=40)
@given(magmas(), st.integers(0, 99))
def test_the_methods_for_large_tables_agree_with_brute_force(a, seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(refinement, "_BLOCK", 4)
        patch.setattr(refinement, "_KEPT", 0)
        assert_as_brute_force(a, seed)


@pytest.mark.parametrize(
    ("expression", "count"),
    [
        ("D4 x D4 x Z3", 4096),
        ("D4 x Z4 x Z2 x Z2", 786432),
        ("Z2^7", prod(2**7 - 2**k for k in range(7))),
        ("null(200)", factorial(200)),
        ("null(100) x Z2", factorial(100)),
        ("pair(14)", factorial(14)),
        ("pair(5) x Q8", factorial(5) * 8**4 * 24),
        ("Z4 + K4 + Z4 + K4 + K4", 2**2 * 2 * 6**3 * 6),
        ("A6", 1440),
        ("Z360", 96),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_shuffled_groupoids(expression, count):
    cells = make(expression).product
    assert_found(shuffled(cells, 1), shuffled(cells, 2))
    assert automorphism_count(shuffled(cells, 3)) == count


def test_semigroups_with_much_symmetry():
    x, y = np.indices((64, 64))
    band = x // 8 * 8 + y % 8
    for cells, count in [(0 * x, factorial(63)), (x, factorial(64)), (x & y, 720), (band, factorial(8) ** 2)]:
        assert_found(shuffled(cells, 1), shuffled(cells, 2))
        assert automorphism_count(shuffled(cells)) == count


def test_groups_with_the_same_element_orders_differ():
    assert isomorphism(heisenberg(3), make("Z3^3").product) is None
    a, b = twisted(4, 4, 3), make("Z2 x Q8").product
    assert isomorphism(a, b) is None
    assert fingerprint(a) != fingerprint(b)
    assert isomorphism(*(product(table_of(g), make("Z2^2 x Z5")).product for g in (a, b))) is None
    a, b = table_of(a), table_of(b)
    assert isomorphism(union(a, a, b).product, union(a, b, b).product) is None
    assert_found(union(a, a, b).product, union(b, a, a).product)


def test_graphs_that_colours_cannot_tell_apart():
    """The rook's graph and Shrikhande's are strongly regular with equal parameters. x·y = x on an edge."""
    x, y = np.indices((16, 16))
    across, down = (x // 4 - y // 4) % 4, (x - y) % 4
    rook = np.where((across == 0) != (down == 0), x, -1)
    shrikhande = np.where(np.isin(4 * across + down, [1, 3, 4, 12, 5, 15]), x, -1)
    assert fingerprint(rook) == fingerprint(shrikhande)
    assert isomorphism(rook, shuffled(shrikhande)) is None

    def joined(*graphs):
        cells = union(*map(table_of, graphs)).product
        return shuffled(np.where(cells < 0, np.arange(len(cells)), cells))

    assert automorphism_count(joined(rook, shrikhande, rook)) == 1152**2 * 2 * 192
    assert isomorphism(joined(rook, shrikhande, rook), joined(shrikhande, rook, shrikhande)) is None
    assert_found(joined(rook, shrikhande, rook), joined(shrikhande, rook, rook))


def test_sizes_differ():
    assert isomorphism(make("Z2").product, make("Z3").product) is None


def test_fingerprint_is_the_same_in_another_process():
    code = (
        "from brandt.algebra.invariants import fingerprint; from brandt import make;"
        "print(fingerprint(make('S3').product).hex())"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert printed.strip() == fingerprint(make("D3").product).hex()


def test_a_search_can_be_cancelled():
    cells = make("S4").product
    with pytest.raises(Stopped), running(cancelled=lambda: True):
        isomorphism(cells, cells)
