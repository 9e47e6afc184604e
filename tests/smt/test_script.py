"""The SMT-LIB export answers the question that was asked."""

import pytest
from hypothesis import given, settings
from typer.testing import CliRunner

import brandt
from brandt.smt import guest
from brandt_cli.commands import app
from conftest import MODELS
from oracles import reference


def answers(script):
    return [guest.evaluated(guest.new_context(), part).strip() for part in script.split("(reset)")]


@settings(max_examples=80)
@given(reference.problems())
def test_a_script_is_sat_exactly_if_there_is_a_completion(problem):
    table, level, laws = problem
    expected = "sat" if reference.completions(table, level, laws) else "unsat"
    assert answers(brandt.dumps(table, "smt2", level=level, laws=laws)) == [expected]


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ("complete LOOP --as loop --limit 1", "sat"),
        ("convert LOOP", "unsat"),
        ("convert LOOP --as loop --law flexible", "sat"),
        ("convert LOOP --as loop --law abelian", "unsat"),
        ("repair LOOP --as quasigroup", "sat"),
        ("puzzle LOOP --as loop --seed 1", "sat"),
        ("classify 2 --as semigroup --law idempotent", "sat"),
        ("counterexample --as monoid --law commutative", "sat"),
        ("counterexample --as monoid --axiom inverse", "sat"),
        ("counterexample --axiom associativity", "sat"),
        ("make <a|aa=a> --as monoid", "sat"),
    ],
)
def test_each_command_exports_its_own_question(line, answer):
    arguments = [str(MODELS / "loop.txt") if word == "LOOP" else word for word in line.split()]
    assert set(answers(CliRunner().invoke(app, [*arguments, "--to", "smt2"]).stdout)) == {answer}


def test_a_laws_text_stays_in_its_comment():
    table = brandt.Table(["a\n(assert false)", "b"], [[0, 1], [1, 0]])
    assert answers(brandt.dumps(table, "smt2", laws="xy = yx\n& xx = s(x)")) == ["sat"]


def test_a_law_is_refused_where_it_would_be_dropped():
    done = CliRunner().invoke(app, ["convert", str(MODELS / "loop.txt"), "--law", "abelian", "--to", "csv"])
    assert (done.exit_code, "add --to smt2" in done.stderr) == (2, True)
