"""What the routes say about tables and files."""

import base64
from pathlib import Path

import pytest

import brandt
from brandt.formats.reading import READERS
from brandt.formats.writing import WRITERS
from brandt_cli.editor import wire

MODELS = Path(__file__).parents[2] / "models"


def model(name):
    return (MODELS / f"{name}.txt").read_text("utf-8")


def test_each_model_is_an_example(site):
    examples = site.ask("start")["examples"]
    assert {wire.decoded(each["table"]) for each in examples} == {*map(brandt.read, MODELS.glob("*.txt"))}
    assert len({each["title"] for each in examples}) == len(examples)


def test_an_example_keeps_the_origin_under_which_browsers_have_its_edits(site):
    first = site.ask("start")["examples"][0]
    assert first["origin"] == wire.sheet(brandt.read(MODELS / "example-2.2.txt"), "Example 2.2")["origin"]


def test_an_axiom_above_the_level_is_not_needed(site):
    answer = site.ask("check", table=site.table(model("wrongly-accepted")), level="category")
    assert answer["holds"]
    assert [(axiom["needed"], axiom["holds"]) for axiom in answer["axioms"]] == [(True, True)] * 3 + [(False, False)]


def test_a_quick_check_leaves_out_z3_and_the_name(site):
    question = {"table": site.table(model("example-2.2")), "level": "groupoid"}
    quick, full = site.ask("check", quick=True, **question), site.ask("check", **question)
    assert (quick["engines"], quick["name"]) == (["numpy"], None)
    assert (full["engines"], full["name"]) == (["z3", "numpy"], "pair(3)")


def test_a_blank_is_open_unless_the_rows_rule_the_pair_out(site):
    sent = site.table("source: u v ?\ntarget: u v ?\n* | u v f\nu | u . .\nv | . v .\nf | . . .")
    answer = site.ask("outline", table=sent, level="groupoid")
    assert (answer["open"], answer["apart"]) == (5, ["010", "100", "000"])
    assert answer["picture"] == {"units": ["u", "v"], "objects": ["u", "v"], "arrows": [], "missing": 1}


def test_filling_a_blank_is_no_change(site):
    answer = site.ask("repair", table=site.table("* | e a\ne | e a\na | a ."), level="group")
    assert (answer["changes"], answer["tables"][0]["filled"]["product"]) == ([], [[0, 1], [1, 0]])


def test_a_repair_obeys_the_laws(site):
    answer = site.ask("repair", table=site.table("* | e a\ne | e a\na | a e"), level="monoid", laws=["idempotent"])
    assert answer["tables"][0]["filled"]["product"] == [[0, 1], [1, 1]]


def test_a_completion_keeps_the_rows_that_its_level_ignores(site):
    sent = site.table("inverse: a e\n* | e a\ne | e a\na | a ?")
    answer = site.ask("complete", table=sent, level="monoid", limit=5)
    assert [each["filled"]["inverse"] for each in answer["tables"]] == [[1, 0], [1, 0]]


@pytest.mark.parametrize("format", [format for format in WRITERS if format in READERS])
def test_what_is_saved_opens_again(site, format):
    sent = site.table(model("example-2.2"))
    saved = site.ask("write", table=sent, format=format)
    file = {key: saved[key] for key in ("text", "base64") if key in saved}
    assert (site.ask("read", **file)["sheets"][0]["table"], saved["losses"]) == (sent, [])


def test_a_loss_is_told(site):
    sent = site.table(model("case-3"))
    assert "drops the names" in site.ask("write", table=sent, format="bgroid")["losses"][0]
    assert "cannot open it again" in site.ask("write", table=sent, format="smt2")["losses"][0]


def test_a_stray_is_saved_as_a_grid_and_refused_as_bgroid(site):
    sent = site.table("* | e a\ne | e a\na | a oops")
    assert site.table(site.ask("write", table=sent, format="grid")["text"]) == sent
    assert site.ask("write", 400, table=sent, format="bgroid")["error"].endswith("no element; use the format grid")


def test_a_name_that_looks_like_a_flag_is_left_alone(site):
    sent = site.table('* | e a\ne | e a\na | a "--base 0"')
    assert "cannot hold “--base 0”" in site.ask("write", 400, table=sent, format="bgroid")["error"]


def test_laws_stand_in_the_quotation_marks_of_the_page(site):
    full, partial = (site.table(f"* | a b\na | a a\nb | b {last}") for last in "b?")
    for route, table in (("check", full), ("complete", partial), ("forced", partial), ("steps", partial)):
        answer = str(site.ask(route, table=table, level="semigroup", laws=["commutative"], limit=1))
        assert "“commutative”" in answer
        assert "`" not in answer


def test_advice_names_the_fields_of_the_page(site):
    cyrillic = base64.b64encode("* | e ж\ne | e ж\nж | ж e".encode("cp1251")).decode()
    assert "set Encoding to cp1252" in site.ask("read", 400, base64=cyrillic)["error"]
    assert site.ask("read", base64=cyrillic, encoding="cp1251")["sheets"][0]["table"]["elements"] == ["e", "ж"]
    assert "say “Base: 0”" in site.ask("read", 400, text="[[1, 0], [0, 2]]")["error"]
    assert "say “No header”" in site.ask("read", 400, text="e a b\na ? ?\nb ? ?")["error"]
    assert len(site.ask("read", text="e a b\na ? ?\nb ? ?", no_header=True)["sheets"][0]["table"]["elements"]) == 3
    options = {"text": "* | u 0\nu | x 0\n0 | 0 0", "unknown": "x", "zero": "0"}
    assert site.ask("read", **options)["sheets"][0]["table"]["product"] == [[brandt.UNKNOWN]]
    marked = site.ask("read", text="* | u v\nu | u x\nv | x v", undefined="x")
    assert marked["sheets"][0]["table"]["product"] == [[0, brandt.UNDEFINED], [brandt.UNDEFINED, 1]]
