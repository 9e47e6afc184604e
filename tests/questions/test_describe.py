import json
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from itertools import accumulate
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given

import brandt
from brandt import classify
from brandt.algebra import build
from brandt.algebra.isomorphism import automorphism_count
from brandt.errors import InputError
from brandt.questions.describe import describe
from brandt.questions.make import make
from brandt.table import Table
from brandt.table.codes import BLANK, STRAY, UNKNOWN
from oracles.isomorphism import isomorphisms
from oracles.samples import disguised, magmas, table_of


def test_a_groupoid():
    found = describe(make("Z3 + saltus"))
    report = json.loads(json.dumps(found.to_json()))
    assert report == found.to_json()
    keys = ("type", "level", "name", "transitive", "group_bundle", "automorphisms")
    assert [report[key] for key in keys] == [[7, 3], "groupoid", "Z3 + pair(2)", False, False, 4]
    assert [(part["units"], part["isotropy"], part["isotropy_order"]) for part in report["components"]] == [
        (["0"], "Z3", 3),
        (["f1", "f2"], "1", 1),
    ]
    assert report["fibres"][1] == {
        "unit": "f1",
        "source": ["f1", "f3"],
        "target": ["f1", "f4"],
        "loops": ["f1"],
    }
    assert str(found).startswith("a groupoid of type (7;3): Z3 + pair(2)\n")


@pytest.mark.parametrize(
    ("expression", "transitive", "bundle"),
    [
        ("S3", True, True),
        ("pair(3) x S3", True, False),
        ("Z4 + K4 + Z4", False, True),
        ("pair(2) x (Z3 + Z3 + Z2) + Z3 + pair(3) x Z2", False, False),
    ],
)
def test_shuffled_without_rows(expression, transitive, bundle):
    table = disguised(make(expression))
    found = describe(table)
    assert (found.transitive, found.group_bundle) == (transitive, bundle)
    assert found.automorphisms == automorphism_count(table.product)
    assert found.name == describe(make(expression)).name is not None
    assert found.table.inverse is not None


def test_a_group_without_a_name():
    found = describe(make("<a, b | a^8, b^4 = a^4, a^b = a^-1>"))  # It is no semidirect product.
    (part,) = found.to_json()["components"]
    assert (found.name, part["isotropy"], part["isotropy_order"]) == (None, None, 32)
    assert part["isotropy_invariants"]["element_orders"] == {"1": 1, "2": 3, "4": 4, "8": 24}
    assert "no name" in str(found)
    assert "24 of order 8" in str(found)


def test_a_monoidoid():
    found = describe(make("F(2) + Z2"))
    assert (found.level, found.type, found.name, found.group_bundle) == ("monoidoid", (10, 4), None, None)
    assert (found.transitive, found.automorphisms) == (False, 2)
    assert [part.isotropy and part.isotropy.name for part in found.components] == [None, "Z2"]
    assert set(found.table.elements) - set(found.invertible) == {"f11", "f22"}


def test_given_rows_are_judged_as_given():
    found = describe(replace(make("Z3"), inverse=np.arange(3)))
    assert (found.level, found.name) == ("monoidoid", None)
    assert "the product alone is a group: Z3" in str(found)


@given(magmas(4))
def test_any_magma_is_described(cells):
    found = describe(table_of(cells))
    assert found.automorphisms == len(isomorphisms(cells, cells))
    assert (found.components is not None) == (found.level in ("monoidoid", "groupoid"))
    assert json.loads(json.dumps(found.to_json()))["level"] == found.level
    assert str(found).startswith("a ")


def test_a_semigroup_is_given_no_units():
    found = describe([[0, 0], [0, 0]])
    assert (found.level, found.type, found.units) == ("semigroupoid", (2, 1), None)
    with pytest.raises(InputError, match="nothing to draw"):
        found.dot()


def test_blank_unknown_and_stray_cells():
    def table(entry):
        return Table(("a", "b"), np.array([[0, entry], [-1, 1]]), strays=("z",))

    assert describe(table(BLANK)).name == "null(2)"
    with pytest.raises(InputError, match=r"a·b = \?.*`complete`"):
        describe(table(UNKNOWN))
    found = describe(table(STRAY))
    assert (found.level, found.automorphisms) == ("none", None)
    assert "not closed: a·b = z, which is not in the table" in str(found)


def test_a_large_table_has_a_short_report():
    found = describe(make("null(100) + pair(9)"))
    assert len(str(found).splitlines()) < 30
    assert "about 3.387e+163" in str(found)
    assert len(found.to_json()["components"]) == 101


def test_dot_has_a_node_for_each_unit_and_an_edge_for_each_arrow():
    assert describe(make("saltus")).dot().splitlines()[1:-1] == [
        '  u0 [label="f1"];',
        '  u1 [label="f2"];',
        '  u0 -> u1 [label="f3"];',
        '  u1 -> u0 [label="f4"];',
    ]
    assert "(23 arrows)" in describe(make("S4")).dot()


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is absent")
def test_graphviz_shows_names_as_they_are():
    names = ('"]; x [a="', "\\N\\", "<b>&amp;</b>", "σ∘τ {a|b}", "node", "line\nbreak")
    drawing = describe(replace(make("saltus + Z2"), elements=names)).dot()
    svg = subprocess.run(["dot", "-Tsvg"], input=drawing.encode(), capture_output=True, check=True).stdout
    texts = [node.text for node in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]
    assert sorted(texts) == sorted(name.replace("\n", "\\n") for name in names)


def properties_by_definition(table):
    every, p = range(table.n), table.product
    idempotents = [e for e in every if p[e, e] == e]
    weak = [[y for y in every if p[x, y] >= 0 and p[p[x, y], x] == x] for x in every]
    found = {
        "commutative": all(p[x, y] == p[y, x] for x in every for y in every if min(p[x, y], p[y, x]) >= 0),
        "regular": all(weak),
        "inverse": all(sum(x in weak[y] for y in weak[x]) == 1 for x in every),
    }
    if p.min() >= 0:
        identities = {e for e in every if [*p[e]] == [*p[:, e]] == [*every]}
        powers = [{*accumulate([x] * table.n, lambda a, b: p[a, b]), *identities} for x in every]
        found["cyclic"] = {*every} in powers
        found["band"] = len(idempotents) == table.n
        found["has_zero"] = any({*p[z], *p[:, z]} == {z} for z in every)
    if table.units is not None:
        hom = Counter(zip(table.source, table.target, strict=True))
        found["has_initial"] = any(all(hom[a, b] == 1 for b in table.units) for a in table.units)
        found["has_terminal"] = any(all(hom[a, b] == 1 for a in table.units) for b in table.units)
        found["skeletal"] = not any(
            p[x, y] == table.source[x] != table.target[x] == p[y, x] for x in every for y in every
        )
    return found


@pytest.mark.parametrize(
    ("n", "level", "count"), [(3, "semigroup", 24), (4, "monoid", 35), (4, "category", 55), (5, "groupoid", 9)]
)
def test_properties_follow_their_definitions(n, level, count):
    tables = classify(n, level=level).tables
    assert len(tables) == count
    for table in tables:
        table = build.tabulated(table.elements, table.product)
        found = describe(table)
        assert found.properties == properties_by_definition(table)
        assert [*found.witnesses] == [name for name, holds in found.properties.items() if not holds]


def test_each_element():
    found = describe(make("mod(12, x*y)"), elements=True)
    assert [tuple(each.values()) for each in found.to_json()["elements"][:6]] == [
        ("0", None, 1, 1, None, True),
        ("1", 1, 1, 1, "1", True),
        ("2", None, 2, 2, None, False),
        ("3", None, 1, 2, None, False),
        ("4", None, 1, 1, None, True),
        ("5", 2, 1, 2, "5", False),
    ]
    assert (found.zero, found.idempotents) == ("0", ("0", "1", "4", "9"))
    assert str(found.witnesses["regular"]) == "no y has 2·y·2 = 2"
    assert "elements" not in describe(make("Z2")).to_json()


@pytest.mark.parametrize(("rule", "noun"), [("x - y", "quasigroup"), ("x*x + y", "magma"), ("x", "semigroup")])
def test_it_speaks_at_the_level_of_the_table(rule, noun):
    assert describe(make(f"mod(5, {rule})")).summary.startswith(f"a {noun} of order 5")


def test_in_a_notebook():
    found = describe(replace(make("Z2"), elements=("<e>", "$a$")), elements=True)
    assert repr(found) == "<Description: a group of order 2: Z2>"
    assert "&lt;e&gt;" in found._repr_html_()
    assert "<e>" not in found._repr_html_()


def test_a_partial_table_is_drawn_with_the_names_of_its_objects():
    (table,) = brandt.parse("f: Home -> Work\ng: Work -> Home")
    assert brandt.dot(table).splitlines()[1:-1] == [
        '  u0 [label="Home"];',
        '  u1 [label="Work"];',
        '  u0 -> u1 [label="f"];',
        '  u1 -> u0 [label="g"];',
    ]
    assert brandt.dot(table) == brandt.describe(brandt.complete(table)).dot()


def test_an_arrow_without_known_ends_is_named_and_not_drawn(caplog):
    (table,) = brandt.parse("source: u ?\ntarget: u u\n* | u f\nu | u ?\nf | ? ?")
    assert "->" not in brandt.dot(table)
    assert "want of a source or a target: f" in caplog.text
    with pytest.raises(brandt.InputError, match="give its source and target"):
        brandt.dot([["?"]])
