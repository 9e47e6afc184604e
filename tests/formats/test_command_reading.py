"""How the commands come by their tables: flags, notes, and expressions in the place of files."""

import json

import pytest
from typer.testing import CliRunner

from brandt_cli.commands import app


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "homework.txt").write_text("n p q\np x\nq", "utf-8")
    return lambda *words: CliRunner().invoke(app, words, env={"COLUMNS": "500"})


def test_an_expression_stands_for_a_file_with_a_note(run):
    done = run("convert", "Z2", "--json")
    assert json.loads(done.stdout)["product"] == [["0", "1"], ["1", "0"]]
    assert "read as an expression" in done.stderr


def test_a_file_comes_before_an_expression(run, tmp_path):
    (tmp_path / "Z2").write_text("* | e\ne | e", "utf-8")
    done = run("convert", "Z2", "--json")
    assert (json.loads(done.stdout)["elements"], done.stderr) == (["e"], "")


def test_the_level_says_what_an_expression_generates(run):
    assert json.loads(run("check", "<a | a^3 = a>", "--as", "monoid", "--json").stdout)["type"] == [3, 1]


@pytest.mark.parametrize("name", ["homwork.txt", "homework", "Homework.csv", "homewrok"])
def test_a_mistyped_file_gets_the_near_one(run, name):
    done = run("check", name)
    assert (done.exit_code, "there is no such file; did you mean `homework.txt`?" in done.stderr) == (2, True)


@pytest.mark.parametrize("name", ["Z2.txt", "notes", "folder/Z2"])
def test_a_missing_file_is_no_faulty_expression(run, name):
    assert run("check", name).stderr.strip() == f"error: {name}: there is no such file"


def test_the_flags_reach_the_reader(run, tmp_path):
    (tmp_path / "t.csv").write_text("n,p,z\np,x,z\nz,z,z", "utf-8")
    assert "--no-header" in run("convert", "t.csv").stderr
    done = run("convert", "t.csv", "--no-header", "--unknown", "x", "--zero", "z", "--json")
    assert json.loads(done.stdout) == {"elements": ["n", "p"], "product": [["n", "p"], ["p", "?"]]}


@pytest.mark.parametrize("command", ["convert Z2", "make Z2", "complete Z2", "classify 2", "repair Z2"])
def test_a_drawing_is_not_written_as_a_grid(run, tmp_path, command):
    (tmp_path / "pic.dot").write_text("mine", "utf-8")
    done = run(*command.split(), "-o", "pic.dot")
    assert (done.exit_code, (tmp_path / "pic.dot").read_text("utf-8")) == (2, "mine")
    assert "brandt describe FILE --dot > pic.dot" in done.stderr


def test_dashes_are_filled_and_marked_as_gaps(run, tmp_path):
    (tmp_path / "t.txt").write_text("* a b\na a -\nb - -", "utf-8")
    assert "|[b][a]" in run("complete", "t.txt", "--as", "group").stdout
    report = json.loads(run("complete", "t.txt", "--as", "group", "--json").stdout)
    assert (report["count"], ["gap" in note for note in report["notes"]]) == (1, [True])


@pytest.mark.parametrize(
    "text", ["1 2 0\n0 0 0\n0 0 0", "[[0, 1], [1, null]]", "* a b\na a NA\nb b a", "* a b\na a –\nb ? a"]
)
def test_the_flag_in_a_hint_makes_gaps(run, tmp_path, text):
    (tmp_path / "t.txt").write_text(text, "utf-8")
    (hint,) = json.loads(run("complete", "t.txt", "--as", "group", "--json").stdout)["hints"]
    flag = hint.rpartition("add ")[2].split()
    assert json.loads(run("complete", "t.txt", "--as", "group", "--json", *flag).stdout)["count"] == 1
