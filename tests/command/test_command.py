"""The command as scripts and people meet it. The manual's examples cover its ordinary output."""

import json
import os
import subprocess

import numpy as np
import pytest
from typer.testing import CliRunner

import brandt
from brandt_cli.commands import app
from conftest import BRANDT, MODELS, blank, command


def run(line, stdin=None):
    """In this process, which is quicker. A word that names a model stands for its file."""
    words = [str(path) if (path := MODELS / f"{word}.txt").exists() else word for word in line.split()]
    return CliRunner().invoke(app, words, input=stdin, catch_exceptions=False)


@pytest.mark.parametrize(
    ("line", "status", "expected"),
    [
        ("check example-2.2", 0, {"holds": True, "level": "groupoid", "type": [9, 3], "engines": ["z3", "numpy"]}),
        ("check example-2.2 --as group --engine z3", 1, {"holds": False, "engines": ["z3"]}),
        ("check example-2.3", 1, {"holds": False, "level": "monoidoid", "laws": {}}),
        ("check wrongly-accepted --as category", 0, {"holds": True, "level": "monoidoid"}),
        ("check example-2.1 --law commutative", 1, {"holds": False, "level": "groupoid"}),
        ("complete case-1.2", 0, {"count": 1, "exhaustive": True}),
        ("complete type-4-2 --limit 2", 0, {"count": 2, "exhaustive": False}),
        ("complete type-4-2 --count --no-presolve", 0, {"count": 6, "exhaustive": True, "tables": []}),
        ("complete type-4-2 --up-to-iso", 0, {"count": 3, "exhaustive": True}),
        ("complete type-4-2 --timeout 0", 3, {"count": 0, "exhaustive": False, "tables": []}),
        (
            "complete case-1.1",
            1,
            {
                "count": 0,
                "exhaustive": True,
                "conflict": [
                    {"row": "product", "at": ["a3", "a3"], "value": "a4"},
                    {"row": "inverse", "at": ["a3"], "value": "a3"},
                ],
            },
        ),
        ("counterexample example-2.2", 1, {"count": 0, "exhaustive": True, "witnesses": []}),
        ("counterexample example-2.3", 0, {"count": 2, "exhaustive": True}),
        ("counterexample --axiom identity", 0, {"count": 1}),
        ("counterexample --law commutative --as group --max-size 5", 1, {"count": 0, "exhaustive": True}),
        (
            "repair typo",
            0,
            {"changes": [{"row": "product", "at": ["b", "d"], "value": "a", "was": "f"}], "minimal": True},
        ),
        ("classify 4", 0, {"count": 7, "exhaustive": True, "counts": {"1": 2, "2": 3, "3": 1, "4": 1}}),
        ("classify 3 1 --law idempotent", 1, {"count": 0, "exhaustive": True, "tables": []}),
        ("describe example-2.2", 0, {"name": "pair(3)", "transitive": True, "group_bundle": False, "automorphisms": 6}),
        ("compare example-2.1 case-3", 0, {"holds": True}),
        ("compare case-2 case-3", 1, {"holds": False, "map": None}),
    ],
)
def test_reports_and_statuses(line, status, expected):
    done = run(line + " --json")
    (report,) = map(json.loads, done.stdout.splitlines())
    assert (done.exit_code, {key: report[key] for key in expected}) == (status, expected)
    plain = run(line)
    assert plain.exit_code == status
    assert plain.stdout.strip()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("check case-1.2", "complete"),
        ("check nowhere.txt", "nowhere.txt"),
        ("check loop --as ring", "the levels are"),
        ("check loop --engine gap", "the engines are"),
        ("check loop --law x*(y", "^"),
        ("check loop --timeout nan", "--timeout"),
        ("complete loop --all --count", "do not go together"),
        ("complete loop --forced --steps", "do not go together"),
        ("complete loop --json --to grid", "-o FILE"),
        ("complete loop --to pdf", "pdf"),
        ("complete loop --jobs 999", "256"),
        ("counterexample", "--axiom"),
        ("classify 257", "256"),
        ("make Z10001", "10,000"),
        ("compare - -", "only one"),
    ],
)
def test_bad_input_gets_its_cause(line, words):
    done = run(line)
    assert (done.exit_code, done.stdout) == (2, "")
    assert words in done.stderr


def test_a_bad_file_does_not_stop_the_others():
    done = run("check example-2.1 nowhere.txt loop --json")
    assert [json.loads(line)["holds"] for line in done.stdout.splitlines()] == [True, False]
    assert done.exit_code == 2


def test_a_disagreement_shows_both_answers(monkeypatch):
    monkeypatch.setattr("brandt.smt.checker.Z3Checker.holds", lambda self, axiom: True)
    done = run("check loop")
    assert done.exit_code == 4
    assert "z3 says it holds, numpy says it fails" in done.stderr


def test_a_long_list_is_one_json_object_and_the_first_20_are_the_default():
    text = brandt.dumps(blank(5))
    every, first = (json.loads(run(f"complete - --json {flag}", text).stdout) for flag in ("--all", ""))
    assert (every["count"], len(every["tables"]), every["exhaustive"]) == (341, 341, True)
    assert (first["tables"], first["exhaustive"]) == (every["tables"][:20], False)
    assert "more than 20" in run("complete -", text).stdout.splitlines()[0]


@pytest.mark.parametrize("format", ["grid", "json", "csv", "latex", "markdown", "gap", "bgroid"])
def test_tables_alone_go_down_a_pipe(format):
    reports = run("check - --json", run(f"classify 4 2 --to {format}").stdout).stdout
    assert [json.loads(line)["type"] for line in reports.splitlines()] == [[4, 2]] * 3


def test_a_failure_leaves_the_output_file_as_it_was(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "mine").write_bytes(before := (MODELS / "case-1.1.txt").read_bytes())
    assert run("complete mine -o mine").exit_code == 1
    assert run("convert mine -o mine --to pdf").exit_code == 2
    assert (path.read_bytes(), os.listdir()) == (before, ["mine"])
    assert run("repair mine -o mine").exit_code == 0
    assert brandt.check(path)


def test_a_large_table_is_no_flood():
    product = brandt.make("Z100").product.copy()
    product[70, 80] = 3
    text = run("check - --engine numpy", str(product.tolist())).stdout
    assert len(text.splitlines()) < 30
    assert max(map(len, text.splitlines())) < 120
    assert "[3]" in text


def test_a_closed_pipe_ends_it_quietly():
    arguments = [*BRANDT, "classify", "8", "--as", "monoid", "--to", "json"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_console_that_is_not_utf_8():
    done = command(
        "check", MODELS / "example-1.5-iv.txt", "--law", "x' = x", "--law", "idempotent", PYTHONIOENCODING="ascii"
    )
    assert done.returncode == 1
    assert "\\u03c3*\\u03c3" in done.stdout


@pytest.mark.parametrize(("environment", "coloured"), [({}, True), ({"NO_COLOR": "1"}, False)])
def test_a_terminal_gets_colour_and_names_stay_text(environment, coloured, tmp_path):
    pty = pytest.importorskip("pty")
    names = ["[red]", "\x1b[2J"]
    (path := tmp_path / "names.json").write_text(json.dumps({"elements": names, "table": [[0, 1], [1, 1]]}))
    ours, theirs = pty.openpty()
    subprocess.run(
        [*BRANDT, "check", path], stdout=theirs, env=os.environ | {"TERM": "xterm", "NO_COLOR": ""} | environment
    )
    text = os.read(ours, 4000).decode()
    os.close(ours), os.close(theirs)
    assert ("\x1b[" in text) == coloured
    assert "[red]" in text
    assert "\\x1b[2J" in text
    assert "\x1b[2J" not in text


def test_z3_is_loaded_only_when_it_is_used():
    assert " z3\n" not in command("check", MODELS / "loop.txt", "--engine", "numpy", PYTHONPROFILEIMPORTTIME="1").stderr
    assert " z3\n" in command("check", MODELS / "loop.txt", PYTHONPROFILEIMPORTTIME="1").stderr


def test_a_stopped_command_still_prints_one_object_for_each_table():
    done = command("check", MODELS / "loop.txt", MODELS / "typo.txt", "--json", "--timeout", 0)
    reports = [json.loads(line) for line in done.stdout.splitlines()]
    assert (done.returncode, [(report["holds"], report["stopped"]) for report in reports]) == (
        3,
        [(None, "timeout")] * 2,
    )


def test_a_table_stays_aligned_where_names_must_be_respelt():
    done = command(
        "complete", "-", stdin='{"elements": ["\\u03b5", "a"], "table": [[0, 1], [1, "?"]]}', PYTHONIOENCODING="ascii"
    )
    assert "\\u03b5" in done.stdout
    assert (
        len({line.replace("+", "|").index("|") for line in done.stdout.splitlines() if "|" in line or "+" in line}) == 1
    )


@pytest.mark.parametrize("output", [["--json"], ["--to", "csv"], ["--to", "smt2"]], ids=" ".join)
def test_the_best_repair_so_far_is_printed_after_the_time_limit(output):
    junk = json.dumps(np.random.default_rng(0).integers(40, size=(40, 40)).tolist())
    done = command("repair", "-", "--timeout", 3, *output, stdin=junk)
    assert (done.returncode, len(done.stdout) > 1600) == (3, True)
