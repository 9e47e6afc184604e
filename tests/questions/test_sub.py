import json
import re
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import brandt
from brandt import InputError, make, sub
from brandt.direct.checker import level_of
from brandt.direct.rows import with_rows
from brandt_cli.commands import app
from oracles.samples import disguised, magmas, table_of

GROUPOIDS = ["S3", "Q8", "pair(3)", "pair(2) x Z2", "Z2 + pair(2) + Z3", "null(3)", "pair(2) x Z3", "S3 + Z2"]
OTHERS = ["F(2)", "mod(8, x*y)", "zero(pair(2) x Z2)", "mod(7, x-y)", "<[2,3,3], [1,1,3], [2,1,3]>", "mod(6, x)"]


def closed_sets(table):
    """By the definition, the smallest first."""
    product = table.product
    inverse = with_rows(table).inverse if level_of(table) == "groupoid" else np.arange(table.n)
    subsets = (list(each) for size in range(1, table.n + 1) for each in combinations(range(table.n), size))
    return [each for each in subsets if {*product[each][:, each].flat, *inverse[each]} <= {-1, *each}]


def is_normal(table, members):
    table = with_rows(table)
    conjugates = {
        table.product[table.product[table.inverse[g], n], g]
        for n in members
        for g in range(table.n)
        if table.source[n] == table.target[n] == table.source[g]
    }
    return {*table.units, *conjugates} <= {*members}


def positions(table, names):
    return [table.position(name) for name in names]


def agrees_with_brute_force(table):
    expected = closed_sets(table)
    assert [positions(table, each.elements) for each in sub(table, limit=None)] == expected
    assert sub(table, count=True).count == len(expected)
    for pair in combinations(range(table.n), 2):
        (found,) = sub(table, [table.elements[x] for x in pair])
        assert positions(table, found.elements) == next(each for each in expected if {*pair} <= {*each})
    return expected


@settings(max_examples=60)
@given(magmas())
def test_any_magma(cells):
    agrees_with_brute_force(table_of(cells))


@pytest.mark.parametrize("expression", OTHERS)
def test_monoids_and_others(expression):
    table = disguised(make(expression))
    agrees_with_brute_force(table)
    assert {each.normal for each in sub(table)} == {None}
    with pytest.raises(InputError, match="only a group or a groupoid"):
        sub(table, normal=True)


@pytest.mark.parametrize("expression", GROUPOIDS)
def test_groupoids(expression):
    table = disguised(make(expression))
    subs = agrees_with_brute_force(table)
    normal = [each for each in subs if is_normal(table, each)]
    assert [each.normal for each in sub(table, limit=None)] == [each in normal for each in subs]
    assert [positions(table, each.elements) for each in sub(table, normal=True, limit=None)] == normal
    assert sub(table, normal=True, count=True).count == len(normal)
    for members in subs:
        names = [table.elements[x] for x in members]
        found = sub(table, names, quotient=True)
        for cosets, product in ((found.left_cosets, table.product), (found.right_cosets, table.product.T)):
            expected = {frozenset(row[members].tolist()) - {-1} for row in product} - {frozenset()}
            assert sorted(positions(table, coset) for coset in cosets) == sorted(map(sorted, expected))
        assert bool(found) == (members in normal) == (found.witness is None)
        (least,) = sub(table, names, normal=True)
        assert positions(table, least.elements) == next(each for each in normal if {*members} <= {*each})
        if found:
            quotient = found.quotient
            units = {quotient.elements[unit] for unit in quotient.units}
            assert level_of(quotient) == "groupoid"
            assert brandt.compare(table, quotient, found.projection)
            assert [x for x, image in found.projection.items() if image in units] == names


@pytest.mark.parametrize(
    ("expression", "by", "name"),
    [
        ("S4", "(1 2)(3 4), (13)(24)", "S3"),
        ("Z12", "4", "Z4"),
        ("D4", "r^2", "Z2 x Z2"),
        ("pair(2) x S3", "(1,2).e (1,1).(123)", "Z2"),
        ("pair(2) x S3", "(1,1).(123) (2,2).(123)", "pair(2) x Z2"),
    ],
)
def test_known_quotients(expression, by, name):
    assert sub(make(expression), by, quotient=True).quotient.name == name


def test_a_witness_against_normality_can_be_checked():
    table = make("S4")
    found = sub(table, "(1234)", quotient=True)
    n, g = found.witness.elements
    assert n in found.subs[0].elements
    assert brandt.evaluate(table, f"{g}' * {n} * {g}").value not in found.subs[0].elements
    assert "lacks the unit (2,2)" in str(sub(make("pair(2)"), "(1,1)", quotient=True))


@pytest.mark.parametrize(("expression", "count"), [("S5", 156), ("Z2^5", 374), ("null(70)", 2**70 - 1)])
def test_published_counts(expression, count):
    assert sub(make(expression), count=True).count == count


def test_a_long_list_is_cut_short_and_says_so():
    found = sub(make("mod(40, x)"))
    assert (found.count, found.exhaustive, found.summary) == (20, False, "more than 20 subsemigroups")
    stopped = sub(make("mod(40, x)"), count=True, timeout=0.1)
    assert (stopped.exhaustive, stopped.stopped) == (False, "timeout")


def test_the_lattice_has_an_edge_for_each_cover():
    drawing = sub(make("Z12")).dot()
    assert len(re.findall(r"s\d+ -> s\d+", drawing)) == 7
    assert drawing.count("shape=box") == 6


@given(st.lists(st.sampled_from(["(12)", "(123)", "(1234)", "(24)"]), min_size=1, max_size=5), st.integers(-30, 30))
@settings(max_examples=30)
def test_words(factors, exponent):
    table = make("S4")
    x = table.multiply(*factors)
    assert brandt.evaluate(table, f"({'·'.join(factors)})^{exponent}").value == table.multiply(
        "e", *[x] * (exponent % 12)
    )


@pytest.mark.parametrize(
    ("expression", "word", "text"),
    [
        ("D4", "r·s⁻¹·r", "r·s^-1·r = s"),
        ("D4", "s r^2 (r s)' 1", "s·r^2·(r·s)^-1·1 = r"),
        ("Z13", "12 * 1^2", "12·1^2 = 1"),
        ("S3", "(12)∘(2 3)", "(23)·(12) = (123)"),
        ("S3", "(2 1)(3, 2)", "(12)·(23) = (132)"),
        ("A4", "(4 3)(2 1)", "(12)(34) = (12)(34)"),
        ("pair(2)", "(2, 1)(1, 2)", "(2,1)·(1,2) = (2,2)"),
        ("<x1, x2 | x1^2, x2^3, (x1 x2)^2>", "x1*x2^3", "x1·(x2)^3 = x1"),
        ("mod(5, x-y)", "1*2*3", "1·2·3 = 1"),
        ("mod(5, x-y)", "1*(2*3)", "1·(2·3) = 2"),
        ("mod(12, x*y)", "2^1000001", "2^1000001 = 8"),
        ("mod(4, x*y)", "2^-1", "2^-1 is undefined: 2 has no inverse"),
        ("saltus", "f3*f3", "f3·f3 is undefined"),
        ("saltus", "f3^7", "(f3)^7 is undefined: f3·f3 is undefined"),
    ],
)
def test_worked_words(expression, word, text):
    found = brandt.evaluate(make(expression), word)
    assert (str(found), bool(found)) == (text, "undefined" not in text)


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("r*q", "character 3: expected an element"),
        ("(1 4)", r"`\(1 4\)` is not an element"),
        ("rs^2", "`rs` or to `s`"),
        ("r*s∘r", "add brackets"),
        ("", "the end"),
    ],
)
def test_bad_words(word, message):
    with pytest.raises(InputError, match=message):
        brandt.evaluate(make("D4"), word)


def run(*arguments, table="S3"):
    return CliRunner().invoke(app, arguments, input=brandt.dumps(make(table)))


def test_the_commands():
    listed = json.loads(run("sub", "-", "--json", "--all", table="S5").stdout)
    assert (listed["count"], listed["exhaustive"], len(listed["subs"])) == (156, True, 156)
    assert [each["name"] for each in listed["subs"] if each["normal"]] == ["1", "A5", "S5"]
    refused = run("sub", "-", "--by", "(12)", "--quotient", "--json")
    assert (refused.exit_code, json.loads(refused.stdout)["tables"]) == (1, [])
    quotient = run("sub", "-", "--by", "(123)", "--quotient", "--to", "grid")
    assert brandt.parse(quotient.stdout)[0].elements == ("eN", "(23)N")
    assert [run("sub", "-", *flags).exit_code for flags in (["--quotient"], ["--by", "z"], ["--to", "csv"])] == [2] * 3
    assert json.loads(run("eval", "-", "(12)(23)", "--json").stdout)["value"] == "(132)"
    assert run("eval", "-", "f3*f3", table="saltus").exit_code == 1


def test_what_people_guess(tmp_path):
    assert run("help").stdout == run("--help").stdout
    assert run("help", "sub").stdout == run("sub", "--help").stdout
    brandt.write([make("Z4"), make("K4")], path := tmp_path / "tables")
    assert run(str(path), "--as", "group").stdout == run("check", str(path), "--as", "group").stdout
    assert run("compare", str(path)).stdout.startswith("not isomorphic\n")
    assert (run("compare", "-").exit_code, run("descibe").exit_code) == (2, 2)
    assert "did you mean describe?" in run("descibe").output
