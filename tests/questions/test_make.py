from itertools import product as tuples

import pytest

from brandt import dumps
from brandt.algebra.isomorphism import isomorphism
from brandt.direct.checker import level_of
from brandt.errors import InputError
from brandt.formats.reading import parse
from brandt.questions.make import make
from brandt.table import Table


def times(table, x, y):
    return table.text(table.product[table.elements.index(x), table.elements.index(y)])


@pytest.mark.parametrize(
    ("expression", "n", "m"),
    [
        *[(text, 1, 1) for text in ("1", "Z1", "S1", "A1", "A2", "null(1)", "pair(1)", "F(1)", "1^999999999")],
        *[("Z7", 7, 1), ("D1", 2, 1), ("D5", 10, 1), ("Dic1", 4, 1), ("Dic3", 12, 1), ("Q8", 8, 1)],
        *[("Q16", 16, 1), ("S4", 24, 1), ("A5", 60, 1), ("K4", 4, 1), ("null(3)", 3, 3), ("pair(3)", 9, 3)],
        *[("saltus", 4, 2), ("Z3 + pair(2) x S3", 27, 3), ("(Z3 + pair(2)) × S3", 42, 3), ("Z2^3", 8, 1)],
        *[("pair(2)^2", 16, 4), ("isotropy(pair(3) x Z2)", 6, 3), ("isotropy(F(3))", 15, 7)],
        *[("z2xs3", 12, 1), ("C_2 * Z(3)", 6, 1), ("Z2 + Z2 + (Z2 + Z2)", 8, 4)],
    ],
)
def test_groupoids_come_with_rows_and_units_first(expression, n, m):
    table = make(expression)
    assert (table.n, table.units.tolist(), level_of(table)) == (n, list(range(m)), "groupoid")
    assert min(row.min() for row in (table.source, table.target, table.inverse)) >= 0
    assert parse(dumps(table)) == [table]


@pytest.mark.parametrize(
    ("a", "b"),
    [("D3", "S3"), ("D2", "Z2^2"), ("Q12", "Dic3"), ("Z2 x Z3", "Z6"), ("saltus", "pair(2)"), ("A3", "Z3")],
)
def test_known_isomorphisms(a, b):
    assert isomorphism(make(a).product, make(b).product) is not None


def test_names_mean_what_they_say():
    assert [times(make("Q8"), *pair) for pair in ("ij", "jk", "ki", "ji")] == ["k", "i", "j", "-k"]
    assert times(make("S3"), "(12)", "(23)") == "(132)"
    assert [times(make("D4"), *pair) for pair in ("rs", "sr", "rr")] == ["rs", "r3s", "r2"]
    assert times(make("pair(3)"), "(1,2)", "(2,3)") == "(1,3)"
    assert times(make("Z2 x Z3"), "(1,2)", "(1,2)") == "(0,1)"
    saltus = make("saltus")
    assert [times(saltus, "f3", y) for y in saltus.elements] == ["-", "f3", "-", "f1"]


def test_the_monoidoid_of_functions_follows_its_definition():
    table = make("F(3)")
    assert (table.n, len(table.units), level_of(table), table.inverse) == (63, 7, "monoidoid", None)
    maps = [{x: int(y) for x, y in enumerate(name[1:], 1) if y != "_"} for name in table.elements]
    for (i, f), (j, g) in tuples(enumerate(maps), repeat=2):
        expected = maps.index({x: g[y] for x, y in f.items()}) if set(f.values()) == set(g) else -1
        assert table.product[i, j] == expected


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (" ", "empty"),
        ("Z3 +", "character 5: expected a table but found the end"),
        ("Z3 + foo", "character 6: expected a table but found `foo`"),
        ("Z2 Z3", "character 4: expected `x`"),
        ("(Z2", "character 4: expected `\\)`"),
        ("Z", "character 2: expected a number"),
        ("Z²", "character 2: expected a number"),
        ("pair(0)", "character 6: .* at least 1"),
        ("Z2^-1", "character 4: expected an exponent"),
        ("Q10", "8, 12, 16"),
        ("F(S,X)", "number of points"),
        ("(" * 51 + "1" + ")" * 51, "character 51: .* 50 deep"),
        (7, "not int"),
    ],
)
def test_errors_name_their_place(expression, message):
    with pytest.raises(InputError, match=message):
        make(expression)


def test_nesting_up_to_the_limit():
    assert make("(1 + " * 50 + "1" + ")" * 50).n == 51


@pytest.mark.parametrize(
    "expression",
    [
        *["S1000000", "A8", "F(6)", "F(99999999)", "Z2^999999999", "Z2^14", "pair(101)", "D5001", "Q10004"],
        *["Z10000 + 1", "Z100 x Z101", "isotropy(pair(100)) x Z101", "isotropy(F(5)) x Z31"],
        pytest.param("Z" + "9" * 5000, id="long number"),
    ],
)
def test_too_large_is_refused_before_any_table_is_built(expression, monkeypatch):
    monkeypatch.setattr(Table, "__post_init__", lambda self: pytest.fail("a table was built"))
    with pytest.raises(InputError, match="more than 10,000 elements"):
        make(expression)
