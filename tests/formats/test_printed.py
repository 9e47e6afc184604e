"""What the commands print for people reads back as the tables that they show."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from typer.testing import CliRunner

from brandt import write
from brandt.errors import InputError
from brandt.formats.reading import parse, read
from brandt.formats.writers.json import to_json
from brandt_cli.commands import app

MODELS = Path(__file__).parents[2] / "models"


def printed(*words):
    return CliRunner().invoke(app, [str(MODELS / word) if word.endswith(".txt") else word for word in words]).stdout


def shown(record):
    """With one unit, only the inverse row is printed."""
    hidden = ("units", "source", "target") if len(record.get("units", ())) == 1 else ()
    return {key: value for key, value in record.items() if key not in ("name", *hidden)}


@pytest.mark.parametrize(
    "command",
    [
        "complete two-ways.txt",
        "complete two-ways.txt --forced",
        "complete puzzle.txt --steps",
        "complete type-4-2.txt",
        "classify 4",
        "classify 2 --as semigroup",
        "repair typo.txt",
        "repair example-2.3.txt",
        "counterexample --axiom inverse",
    ],
)
def test_found_tables_read_back(command):
    text, report = printed(*command.split()), json.loads(printed(*command.split(), "--json"))
    for pasted in (text, "$ brandt\n    " + text.replace("\n", "\n    ")):
        assert [*map(to_json, parse(pasted))] == [*map(shown, report["tables"])]


@pytest.mark.parametrize(
    "command",
    [
        "check typo.txt",
        "check wrongly-accepted.txt",
        "complete case-1.1.txt",
        "counterexample loop.txt",
        "counterexample wrongly-accepted.txt",
    ],
)
def test_a_given_table_reads_back_without_its_marks(command):
    assert parse(printed(*command.split())) == [read(MODELS / command.split()[1])]


def renamed(names, folder):
    table = replace(read(MODELS / "case-1.1.txt"), elements=names)
    write(table, folder / "t.txt")
    return table, printed("complete", str(folder / "t.txt"))


@pytest.mark.parametrize(
    "names", [["[0]", "[1]", "[2]", "[3]"], ["a b", "c", "(1, 2)", "a + 1"], ["(1,2,3)", "((0,1),2)", "{a,b}", "σ"]]
)
def test_names_keep_their_own_brackets_and_spaces(names, tmp_path):
    table, text = renamed(names, tmp_path)
    assert parse(text) == [table]


@pytest.mark.parametrize("names", [["a", "-", "b", "c"], ["a", "b", "*", "."]])
def test_a_name_that_looks_like_a_mark_is_not_misread(names, tmp_path):
    table, text = renamed(names, tmp_path)
    assert parse(text) == [table]


def test_a_name_that_looks_like_a_marked_cell_is_refused(tmp_path):
    _, text = renamed(["a", "[a]", "b", "c"], tmp_path)
    with pytest.raises(InputError, match=r"`\[a\]` may be an element, or `a` marked"):
        parse(text)


@pytest.mark.parametrize("command", ["check", "describe"])
def test_an_answer_without_a_table_is_refused(command):
    with pytest.raises(InputError, match="holds no table"):
        parse(printed(command, "example-2.1.txt"))


def test_a_title_like_a_verdict_loses_no_key_line():
    (table,) = parse("a group of order 2\n  inverse: e a\n* | e a\n--+----\ne | e a\na | a e")
    assert table.inverse.tolist() == [0, 1]
