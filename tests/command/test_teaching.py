"""A teacher's round: set a puzzle, hand it out, and print its answer."""

import json

import pytest
from typer.testing import CliRunner

from brandt_cli.commands import app


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line, status=0):
    done = CliRunner().invoke(app, line.split())
    assert done.exit_code == status, done.output
    return done


@pytest.mark.parametrize("handout", ["p.txt", "p.xlsx", "p.html"])
def test_a_puzzle_is_handed_out_and_solved(handout, tmp_path):
    made = json.loads(run(f"puzzle D4 --as group --shuffle --seed 3 --json -o {handout}").stdout)
    solved = json.loads(run(f"complete {handout} --as group --steps --json --sheet answer.md").stdout)
    assert (solved["count"], solved["exhaustive"]) == (1, True)
    assert solved["tables"][0]["product"] == made["solution"]["product"]
    sheet = (tmp_path / "answer.md").read_text("utf-8")
    assert sheet.count("associativity") == str(solved["steps"]).count("by asso") > 0


def test_a_puzzle_says_when_it_needs_more_clues_than_were_asked_for():
    assert "each of these" in run("puzzle Z4 --as group --clues 0 --seed 1").stderr


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("check Z2 --sheet a.pdf", ".tex or .md"),
        ("complete Z2 --sheet a.md -o a.md", "a file of its own"),
        ("check no-such-table.txt --sheet a.md", "a.md was not written"),
    ],
)
def test_a_sheet_is_whole_or_leaves_the_old_file(line, cause, tmp_path):
    (tmp_path / "a.md").write_text("old")
    assert cause in run(line, 2).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
