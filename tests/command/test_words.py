"""The commands that take words in a table, and the words that people try as commands."""

import json

from typer.testing import CliRunner

import brandt
from brandt import make
from brandt_cli.commands import app


def run(*arguments, table="S3"):
    return CliRunner().invoke(app, arguments, input=brandt.dumps(make(table)))


def test_sub_and_eval():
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
    assert "describe" in run("help").stdout == run("--help").stdout
    assert "--quotient" in run("help", "sub").stdout == run("sub", "--help").stdout
    brandt.write([make("Z4"), make("K4")], path := tmp_path / "tables")
    checked = run(str(path), "--as", "group").stdout
    assert "a group of order 4" in checked == run("check", str(path), "--as", "group").stdout
    assert run("compare", str(path)).stdout.startswith("not isomorphic\n")
    assert (run("compare", "-").exit_code, run("descibe").exit_code) == (2, 2)
    assert "did you mean describe?" in run("descibe").output
