import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brandt import product, union
from brandt.algebra.isomorphism import isomorphism
from brandt.algebra.names import identify, name, outline
from brandt.direct.rows import with_rows
from brandt.errors import InputError
from brandt.questions.make import make
from oracles.gap_groups import agreed_name, small_groups
from oracles.samples import disguised, heisenberg, shuffled, table_of, twisted


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        *[("Z3 + 1", "1 + Z3"), ("null(2) x Z2", "Z2 + Z2"), ("saltus", "pair(2)"), ("S1", "1")],
        *[("Z4 x Z6 x Z9", "Z6 x Z36"), ("K4 x Z2", "Z2^3"), ("D3", "S3"), ("S3 x Z2", "D6")],
        *[("Dic2", "Q8"), ("Q12", "Dic3"), ("D6 x Z3", "Z6 x S3"), ("A5 x Z2", "Z2 x A5"), ("S5", "S5")],
        *[("D4 x Q8", "Q8 x D4"), ("S3^3", "S3^3"), ("1 + 1", "null(2)"), ("Z2 x null(9)", "null(9) x Z2")],
        ("S3 x pair(2) + Z5 + pair(3)", "Z5 + pair(3) + pair(2) x S3"),
    ],
)
def test_names(expression, expected):
    assert name(with_rows(disguised(make(expression)))) == expected


ATOMS = st.sampled_from(["1", "Z2", "Z3", "Z4", "S3", "D4", "D5", "Q8", "Dic3", "A4", "pair(2)", "null(4)"])


@settings(max_examples=30)
@given(st.lists(st.lists(ATOMS, min_size=1, max_size=2).map(" x ".join), min_size=1, max_size=3))
def test_make_reads_each_name_back(terms):
    table = with_rows(disguised(make(" + ".join(terms))))
    assert isomorphism(make(name(table)).product, table.product) is not None
    assert name(table) == outline(table) == name(make(" + ".join(reversed(terms))))


@pytest.mark.parametrize(
    ("group", "expected"),
    [
        *[(twisted(4, 4, 3), "Z4 : Z4"), (twisted(8, 2, 3), "QD16"), (twisted(8, 2, 5), "Z8 :[5] Z2")],
        *[(twisted(7, 3, 4), "Z7 : Z3"), (twisted(7, 6, 2), "Z2 x (Z7 : Z3)"), (twisted(5, 8, 4), "Z5 :[4] Z8")],
        *[(twisted(101, 5, 36), "Z101 : Z5"), (heisenberg(3), "(Z3 x Z3) : Z3"), (heisenberg(5), "(Z5 x Z5) : Z5")],
    ],
)
def test_semidirect_products(group, expected):
    assert identify(shuffled(group)).name == expected
    assert isomorphism(make(expected).product, group) is not None
    assert name(product(make("pair(2)"), table_of(group))) in (f"pair(2) x ({expected})", f"pair(2) x {expected}")


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        *[("Q8 : Z3", "SL(2,3)"), ("PSL(2,5)", "A5"), ("PGL(2,3)", "S4"), ("GL(3,2)", "PSL(2,7)"), ("GL(2,2)", "S3")],
        *[("SL(2,5)", "SL(2,5)"), ("GL(2,3)", "GL(2,3)"), ("K4 : S3", "S4"), ("Z3 : Z4", "Dic3"), ("U(16)", "Z2 x Z4")],
    ],
)
def test_one_group_under_two_names(expression, expected):
    assert name(make(expression)) == expected


def test_an_outline_gives_invariants_for_want_of_a_name():
    table = union(make("Z2"), make("<a, b | a^8, b^4 = a^4, a^b = a^-1>"))
    assert name(table) is None
    assert outline(table).startswith("Z2 + [a group of order 32: ")
    with pytest.raises(InputError):
        make(outline(table))


def test_a_table_without_rows_is_refused():
    with pytest.raises(InputError, match="source and target"):
        name(disguised(make("Z2")))


def test_agrees_with_gap():
    """The benchmark's suite `small-groups` does the same for every group up to order 63."""
    if not (groups := small_groups([*range(1, 22), 27])):
        pytest.skip("GAP's small groups are absent")
    assert len({agreed_name(*group) for group in groups} - {None}) == len(groups) == 61
