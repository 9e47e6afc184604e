"""Categories as records, and inverses among equations."""

import json

import pytest

import brandt
from brandt import InputError, as_table, parse

RETRACT = parse("s: A -> B\nr: B -> A\np: B -> B\ns*r = id_A\nr*s = p\np*p = p\ns*p = s\np*r = r")[0]
ENDS = {"id_A": "AA", "id_B": "BB", "s": "AB", "r": "BA", "p": "BB"}
TRIPLES = [["s", "r", "id_A"], ["r", "s", "p"], ["p", "p", "p"], ["s", "p", "s"], ["p", "r", "r"]]
RECORD = {
    "objects": ["A", "B"],
    "arrows": [{"name": name, "source": source, "target": target} for name, (source, target) in ENDS.items()],
    "identities": {"A": "id_A", "B": "id_B"},
    "composition": TRIPLES,
}


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"composition": [[y, x, z] for x, y, z in TRIPLES]},
        {"composition": [{"first": x, "second": y, "result": z} for x, y, z in TRIPLES]},
        {"composition": {f"{x},{y}": z for x, y, z in TRIPLES}},
        {"composition": {f"{y}∘{x}": z for x, y, z in TRIPLES}},
        {"composition": {x: {y: z for w, y, z in TRIPLES if w == x} for x in "srp"}},
        {"composition": [*TRIPLES, ["s", "s", None]]},
        {"arrows": {name: [*ends] for name, ends in ENDS.items()}},
        {"arrows": None, "Morphisms": {name: {"dom": a, "cod": b} for name, (a, b) in ENDS.items()}},
        {"arrows": [[name, *ENDS[name]] for name in "srp"]},
        {"identities": ["id_B", "id_A"]},
        {"identities": [["A", "id_A"], ["B", "id_B"]], "objects": None},
    ],
)
def test_a_record_in_its_usual_forms(change, caplog):
    record = {key: value for key, value in (RECORD | change).items() if value is not None}
    assert parse(json.dumps(record, indent=1)) == parse(repr(record)) == [as_table(record)] == [RETRACT]
    assert not caplog.messages


def test_an_order_that_the_ends_do_not_tell_is_said(caplog):
    triples = [[x, y, x if x != "e" else y] for x in "eab" for y in "eab"]
    monoid = as_table({"objects": ["X"], "arrows": [[name, "X", "X"] for name in "abe"], "compose": triples})
    assert (monoid.elements, monoid.multiply("a", "b")) == (("e", "a", "b"), "a")
    assert "read as f and then g" in caplog.messages[0]
    assert caplog.messages[1].endswith("`e`")


def test_an_identity_that_is_added_is_said(caplog):
    assert as_table({"objects": ["A", "B"], "arrows": [["f", "A", "B"]]}) == parse("f: A -> B")[0]
    assert "`id_A` (added)" in caplog.text


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"composition": [["s", "q", "p"]]}, "`q` is in the composition"),
        ({"composition": [["s", "r"]]}, "write a composite"),
        ({"composition": [*TRIPLES, ["r", "s", "id_B"]]}, "already has a value"),
        ({"composition": [*TRIPLES, ["s", "s", "s"]]}, "cannot follow"),
        ({"arrows": [{"name": "s", "source": "A"}]}, "write an arrow"),
        ({"arrows": [["s", "A", "B"], ["s", "B", "A"]]}, "two arrows are called `s`"),
        ({"objects": ["A"]}, "`B` is the end of an arrow"),
        ({"identities": {"A": "s"}}, "the identity `s`"),
    ],
)
def test_a_faulty_record_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        parse(json.dumps(RECORD | change))


ARROWS = "go: A -> B\nback: B -> A\n"


@pytest.mark.parametrize(
    "line",
    ["go^-1 = back", "go⁻¹ = back", "$go^{-1} = back$", "go = back^(-1)", "inverse(go) = back", "- inv(back) = go."],
)
def test_an_inverse_gives_both_products(line):
    (table,) = parse(ARROWS + line)
    assert (table.multiply("go", "back"), table.multiply("back", "go")) == ("id_A", "id_B")
    assert table.inverse[2:].tolist() == [3, 2]
    assert brandt.check(table, engine="numpy")


def test_entries_are_read_as_they_are_printed():
    (table,) = parse("a·a = b\n  inverse(a) = b\n  source(b) = e\n  e^-1 = e")
    assert (table.elements, table.product[0, 0]) == (("a", "b", "e"), 1)
    assert [[*map(table.text, row)] for row in (table.inverse, table.source)] == [["b", "?", "e"], ["?", "e", "?"]]


def test_a_power_may_still_be_a_name():
    assert parse("a*a = a^-1\na*a^-1 = e")[0].elements == ("a", "a^-1", "e")
    assert parse("aa = a^-1")[0].elements == ("a", "a^-1")


@pytest.mark.parametrize(
    ("line", "cause"),
    [("go^-1 = go", "does not lead back"), ("inverse(go) = h", "`h` is no arrow"), ("source(go) = A", "types give")],
)
def test_a_faulty_inverse_is_refused_with_its_line(line, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        parse(ARROWS + line)
    assert refusal.value.line == 3


def test_an_inverse_beside_a_grid_is_not_dropped_in_silence(caplog):
    assert parse("* | e a\ne | ? ?\na | ? ?\ninverse(a) = e")[0].inverse is None
    assert "line 4: passed over equations for rows" in caplog.text
