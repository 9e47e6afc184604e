"""What the routes say about tables and files."""

import ast
import base64
from pathlib import Path

import pytest

import brandt
from brandt import formats, levels, limits, table
from brandt_cli.editor import terms, wire

MODELS = Path(__file__).parents[2] / "models"


def model(name):
    return (MODELS / f"{name}.txt").read_text("utf-8")


def test_the_editor_uses_only_the_public_library():
    used = set()
    for path in Path(terms.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "brandt":
                used |= {f"{node.module}.{alias.name}" for alias in node.names}
            elif isinstance(node, ast.Attribute) and getattr(node.value, "id", None) == "brandt":
                used.add(f"brandt.{node.attr}")
    assert "brandt.check" in used
    assert used <= {f"brandt.{name}" for name in brandt.__all__}


def test_the_terms_are_those_of_the_library():
    assert {name: goal.rank for name, goal in levels.GOALS.items()} == terms.LEVELS
    assert (terms.READERS, terms.SUFFIXES) == (formats.READERS, formats.SUFFIXES)
    assert (terms.ROWS, terms.STRAY) == (table.ROWS, table.STRAY)
    assert (terms.MAX_ELEMENTS, terms.MAX_STRAYS) == (limits.MAX_SEARCH, limits.MAX_STRAYS)


def test_each_model_is_an_example_and_the_paper_comes_first(site):
    examples = site.ask("start")["examples"]
    assert {wire.decoded(each["table"]) for each in examples} == {*map(brandt.read, MODELS.glob("*.txt"))}
    assert [each["title"] for each in examples[:2]] == ["Example 1.1(iv)", "Example 1.5(iv)"]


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
    assert answer["picture"] == {"units": ["u", "v"], "arrows": [], "missing": 1}


def test_filling_a_blank_is_no_change(site):
    answer = site.ask("repair", table=site.table("* | e a\ne | e a\na | a ."), level="group")
    assert (answer["changes"], answer["tables"][0]["filled"]["product"]) == ([], [[0, 1], [1, 0]])


def test_a_completion_keeps_the_rows_that_its_level_ignores(site):
    sent = site.table("inverse: a e\n* | e a\ne | e a\na | a ?")
    answer = site.ask("complete", table=sent, level="monoid", limit=5)
    assert [each["filled"]["inverse"] for each in answer["tables"]] == [[1, 0], [1, 0]]


@pytest.mark.parametrize("format", [format for format in terms.SUFFIXES if format in terms.READERS])
def test_what_is_saved_opens_again(site, format):
    sent = site.table(model("example-2.2"))
    saved = site.ask("write", table=sent, format=format)
    assert (site.table(saved["text"]), saved["losses"]) == (sent, [])


@pytest.mark.parametrize(
    ("text", "format", "loss"),
    [
        (model("case-3"), "bgroid", "does not keep the names"),
        ("units: 2\n* | 1 2\n1 | 2 1\n2 | 1 2", "bgroid", "with the units first"),
        ("* | 1 2\n1 | 1 2\n2 | 2 1", "bgroid", "left to be found: units, source, target, inverse"),
        ("units: 1\nsource: 1 1\ntarget: 1 1\n* | 1 2\n1 | 1 2\n2 | 2 -", "bgroid", "come back empty"),
        ("* | e a\ne | e a\na | a .", "json", "has no empty cells"),
        (model("case-3"), "smt2", "cannot open it again"),
    ],
    ids=range(6),
)
def test_a_loss_is_told(site, text, format, loss):
    assert loss in " ".join(site.ask("write", table=site.table(text), format=format)["losses"])


def test_a_stray_is_saved_as_a_grid_and_refused_as_bgroid(site):
    sent = site.table("* | e a\ne | e a\na | a oops")
    assert site.table(site.ask("write", table=sent, format="grid")["text"]) == sent
    assert site.ask("write", 400, table=sent, format="bgroid")["error"].endswith("no element; save it as a grid")


def test_advice_names_the_fields_of_the_page(site):
    cyrillic = base64.b64encode("* | e ж\ne | e ж\nж | ж e".encode("cp1251")).decode()
    assert "set Encoding to cp1252" in site.ask("read", 400, base64=cyrillic)["error"]
    assert site.ask("read", base64=cyrillic, encoding="cp1251")["sheets"][0]["table"]["elements"] == ["e", "ж"]
    assert "set Base to 0" in site.ask("read", 400, text="[[1, 0], [0, 2]]")["error"]
    marked = site.ask("read", text="* | u v\nu | u x\nv | x v", undefined="x")
    assert marked["sheets"][0]["table"]["product"] == [[0, brandt.UNDEFINED], [brandt.UNDEFINED, 1]]
