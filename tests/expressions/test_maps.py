"""Reading a map between two tables."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brandt import InputError, compare, make

Z2, Z4 = make("Z2"), make("Z4")


def named(*names):
    return replace(make(f"null({len(names)})"), elements=names)


@pytest.mark.parametrize(
    "mapping",
    [
        *["0=0, 1=2", "1 -> 2; 0 -> 0", "0:0 1↦2,", "0,2", " 0\n2 ", '"0"="0" 1=2', '{"0": "0", "1": 2}'],
        *["[0, 2]", {"0": "0", "1": "2"}, {0: 0, 1: 2}, (0, 2)],
    ],
)
def test_ways_to_write_a_map(mapping):
    assert compare(Z2, Z4, mapping).map == {"0": "0", "1": "2"}


def test_names_are_opaque():
    a, b = named("(1,2)", "x = y"), named("a, b", "->")
    for text in ("(1,2)=->, x = y=a, b", "->, a, b"):
        assert compare(a, b, text).map == {"(1,2)": "->", "x = y": "a, b"}


def test_ambiguous_text_needs_quotes():
    b = named("a", "a a")
    with pytest.raises(InputError, match="more than one way"):
        compare(Z2, b, "a a a")
    assert compare(Z2, b, '"a a" a').map == {"0": "a a", "1": "a"}


@given(st.lists(st.text(' ,;=->"\\ab{\n', max_size=4), min_size=1, max_size=4, unique=True))
def test_a_printed_map_is_read_back_whatever_the_names(names):
    table = named(*names)
    found = compare(table, table, names[::-1])
    assert compare(table, table, str(found).partition("\n")[2]).map == dict(zip(names, names[::-1], strict=True))


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ("0=0, 1=7", "character 8: expected an element of the second table but found `7`"),
        ("9=0", "character 1: expected an element of the first table but found `9`"),
        ("0=0 1 1", "character 7: expected `=` or `->` but found `1`"),
        ("0 z", "character 3: expected an element of the second table"),
        ("", "found the end"),
        ("0=0", "none is given for 1"),
        ('{"0": 0, "0": 1}', "`0` has two images"),
        ("0 1 2", "lists 3 images, and the first table has 2"),
        ({"0": "0", "1": "z"}, "`z` is no element of the second table"),
        pytest.param("[" * 100_000, "character 1", id="deep"),
        (3, "int is no map"),
    ],
)
def test_bad_maps(mapping, message):
    with pytest.raises(InputError, match=message):
        compare(Z2, Z4, mapping)
