"""Who is said to stand behind an answer, and that each of them is truly asked."""

import json
import subprocess
import sys
import threading

import numpy as np
import pytest
from typer.testing import CliRunner

import brandt
from brandt.kernel.cdcl import Solver
from brandt.questions.complete import posed
from brandt.smt.axioms import Encoding
from brandt.smt.checker import Z3Checker
from brandt.smt.confirming import is_completion
from brandt.solving import second_opinion
from brandt.solving.engines.relabelling import Relabellings
from brandt.tasks.clock import running
from brandt_cli.commands import app
from conftest import MODELS, blank, puzzle

BOTH_CHECKERS, BOTH_PROVERS = ("z3", "numpy"), ("z3", "kernel")
LARGE = puzzle("D8", 36, 4)
"""Past the size at which z3 goes first."""


def who(answer):
    return answer.found_by, answer.confirmed_by, answer.proved_by


@pytest.mark.parametrize("path", sorted(MODELS.iterdir()), ids=lambda path: path.stem)
def test_z3_completes_each_of_the_models(path):
    found = brandt.complete(path, explain=False)
    assert who(found) == (("z3", BOTH_CHECKERS, BOTH_PROVERS) if found else (None, (), BOTH_PROVERS))


@pytest.mark.parametrize("level", ["groupoid", "group", "category", "semigroup", "loop"])
def test_z3_gives_a_page_of_a_blank_table_of_8_elements(level):
    found = brandt.complete(blank(8), level)
    assert (found.count, found.more, found.engines, who(found)) == (20, True, BOTH_CHECKERS, ("z3", BOTH_CHECKERS, ()))


@pytest.mark.parametrize(
    ("engine", "expected"),
    [
        ("auto", ("kernel", BOTH_CHECKERS, BOTH_PROVERS)),
        ("both", ("kernel", BOTH_CHECKERS, BOTH_PROVERS)),
        ("z3", ("z3", BOTH_CHECKERS, ("z3",))),
        ("kernel", ("kernel", ("numpy",), ("kernel",))),
    ],
)
def test_each_engine_on_a_larger_table(engine, expected):
    found = brandt.complete(LARGE, "group", engine=engine)
    assert (found.exhaustive, who(found)) == (True, expected)
    assert ("z3" in found.engines, 'engine="both"' in found.vouching) == (engine != "kernel", engine == "kernel")


def test_a_long_list_rests_on_the_kernel_unless_z3_insists():
    found = brandt.complete(blank(3), "monoid", limit=None)
    assert (found.count, who(found), found.engines) == (33, ("z3", ("numpy",), ("kernel",)), ("kernel", "numpy"))
    assert found.vouching == (
        "found by z3 and the kernel; confirmed by numpy alone; the kernel alone proved that there are no others; "
        'engine="both" asks for a second opinion'
    )
    assert who(brandt.complete(blank(3), "monoid", limit=None, engine="both")) == ("z3", BOTH_CHECKERS, BOTH_PROVERS)


@pytest.mark.parametrize(
    ("n", "level", "laws", "count", "provers"),
    [
        (3, "semigroup", (), 113, BOTH_PROVERS),
        (4, "semigroup", (), 3492, ("kernel", "embedding")),
        (7, "monoid", "idempotent & commutative", 157962, ("kernel", "embedding")),
        (16, "group", (), 10353459916800, ("embedding",)),
    ],
)
def test_both_count_by_a_second_route_or_say_that_there_is_none(n, level, laws, count, provers):
    found = brandt.complete(blank(n), level, laws=laws, count=True, engine="both")
    assert (found.count, who(found)) == (count, (None, (), provers))
    assert ("too many for a second route" in found.vouching) == (len(provers) == 1)


def test_past_its_budget_z3_is_not_said_to_vouch(monkeypatch):
    tiny = second_opinion.Allowance(10**6, second_opinion.Effort(10, 10))
    monkeypatch.setattr(second_opinion.proves_no_other, "__defaults__", (tiny,))
    found = brandt.complete(LARGE, "group")
    assert (who(found), found.engines) == (("kernel", BOTH_CHECKERS, ("kernel",)), ("kernel", "numpy"))
    assert brandt.complete(LARGE, "group", engine="both").proved_by == BOTH_PROVERS


@pytest.mark.parametrize(("engine", "exhaustive"), [("auto", True), ("both", False)])
def test_a_stop_during_z3s_proof_leaves_the_answer_whole_unless_z3_insists(monkeypatch, engine, exhaustive):
    cancel, advice = threading.Event(), second_opinion.advice_for
    monkeypatch.setattr(second_opinion, "advice_for", lambda *arguments: cancel.set() or advice(*arguments))
    found = brandt.complete(LARGE, "group", engine=engine, run=brandt.Run(cancel=cancel))
    assert (found.exhaustive, found.stopped is None, "z3" in found.proved_by) == (exhaustive, exhaustive, False)


OTHERS = {
    "forced": lambda engine: brandt.forced(LARGE, "group", engine=engine),
    "steps": lambda engine: brandt.steps(MODELS / "puzzle.txt", "group", engine=engine),
    "repair": lambda engine: brandt.repair(MODELS / "typo.txt", "group", engine=engine),
    "puzzle": lambda engine: brandt.puzzle(brandt.make("D4"), "group", laws="xxxx = 1", seed=1, engine=engine),
    "law": lambda engine: brandt.counterexample("monoid", law="commutative", assume="xx = x", engine=engine),
    "axiom": lambda engine: brandt.counterexample("monoid", axiom="inverse", engine=engine),
    "identity": lambda engine: brandt.counterexample("monoid", axiom="identity", engine=engine),
    "groupoid": lambda engine: brandt.counterexample(law="s(x) = t(x)", engine=engine),
    "classify": lambda engine: brandt.classify(4, 2, "category", laws="xxx = xxxxx", engine=engine),
}


@pytest.mark.parametrize("name", OTHERS)
def test_z3_confirms_the_tables_of_every_search(monkeypatch, name):
    found = OTHERS[name]("auto")
    assert found.confirmed_by == OTHERS[name]("both").confirmed_by == BOTH_CHECKERS
    assert ("z3 and the kernel each proved" in found.vouching) == (name != "classify")
    assert found.exhaustive or not found.proved_by
    monkeypatch.setattr(Z3Checker, "holds", lambda self, axiom: False)
    with pytest.raises(brandt.DisagreementError):
        OTHERS[name]("auto")
    assert OTHERS[name]("kernel").confirmed_by == ("numpy",)


def test_a_counterexample_outlasts_a_stop_during_z3s_proof(monkeypatch):
    cancel, proves = threading.Event(), second_opinion.proves_no_breach
    monkeypatch.setattr(second_opinion, "proves_no_breach", lambda *arguments: cancel.set() or proves(*arguments))
    for law, summary in (("commutative", "has 6 elements"), ("xx' = 1", "interrupted before z3 had proved it too")):
        cancel.clear()
        with running(cancelled=cancel.is_set):  # as under the command
            found = brandt.counterexample("group", law=law, max_size=6, engine="both")
        assert (found.stopped, found.summary.endswith(summary)) == ("cancelled", True)
        assert found.vouching.endswith("z3's proof was cut short")


def test_nobody_is_said_to_prove_what_needs_no_proof():
    assert "proved" not in brandt.forced(blank(4), "magma").vouching
    assert brandt.puzzle(brandt.make("Z2"), "group", clues=4).confirmed_by == BOTH_CHECKERS


def test_z3_refutes_each_value_that_is_not_possible_if_it_insists(monkeypatch):
    monkeypatch.setattr("brandt.solving.backbones._LISTED", 0)
    answers = [brandt.forced(MODELS / "two-ways.txt", "group", engine=engine) for engine in ("auto", "both")]
    assert [found.proved_by for found in answers] == [("kernel",), BOTH_PROVERS]
    assert answers[0].possible == answers[1].possible


@pytest.mark.parametrize(
    ("text", "level", "laws", "will_do"),
    [
        ("* | 0 1 2\n0 | 0 ? ?\n1 | ? 2 ?\n2 | ? ? ?", "group", "abelian", True),
        ("* | 0 1 2\n0 | 0 ? ?\n1 | ? 2 ?\n2 | ? ? 0", "group", (), False),
        ("* | 0 1 2\n0 | 0 ? -\n1 | ? ? ?\n2 | ? ? ?", "groupoid", (), False),
        ("* | 0 1 2\n0 | ? ? ?\n1 | ? ? ?\n2 | ? ? ?", "group", "xx = 1", False),
        ("inverse: ? 1 ?\n* | 0 1 2\n0 | ? ? ?\n1 | ? ? ?\n2 | ? ? ?", "group", (), False),
        ("units: ? ?\n* | 0 1 2\n0 | ? ? ?\n1 | ? ? ?\n2 | ? ? ?", "groupoid", (), False),
        ("units: 1\n* | 0 1 2\n0 | ? ? ?\n1 | ? ? ?\n2 | ? ? ?", "groupoid", (), False),
    ],
)
def test_z3_reads_the_clues_the_rows_and_the_laws(text, level, laws, will_do):
    assert is_completion(brandt.make("Z3"), posed(brandt.parse(text)[0], level, laws), insist=False) == will_do


def kernel_loses_a_table(patch):
    run = Solver.run
    patch.setattr(Solver, "run", lambda self: run(self)[1 if self.found == 1 else 0 :])


def kernel_spoils_a_table(patch):
    run = Solver.run
    patch.setattr(Solver, "run", lambda self: np.ascontiguousarray(run(self)[:, ::-1]))


def kernel_says_none(patch):
    patch.setattr("brandt.problem.Problem.is_malformed", True)


def z3_loses_a_table(patch):
    exclude = Encoding.exclude
    patch.setattr(Encoding, "exclude", lambda self, *arguments: exclude(self, *arguments) or self.require([]))


def z3_forgets_associativity(patch):
    patch.setattr(Encoding, "associativity", lambda self, triples=None: None)


def z3s_checker_rejects(patch):
    patch.setattr(Z3Checker, "holds", lambda self, axiom: False)


def numpy_rejects(patch):
    patch.setattr("brandt.problem.keeping", lambda lines, goal: np.zeros(len(lines), bool))


def numpy_overlooks_associativity(patch):
    patch.setattr("brandt.direct.axioms._unassociated", lambda products, *_: np.zeros((len(products), 1, 1, 1), bool))


def embedding_miscounts(patch):
    count = Relabellings.count
    patch.setattr(Relabellings, "count", lambda *arguments: count(*arguments) + 1)


SMALL = (blank(3), "group")


@pytest.mark.parametrize(
    ("breaking", "question", "flags"),
    [
        (kernel_loses_a_table, SMALL, []),
        (kernel_loses_a_table, (blank(3), "monoid"), ["--all", "--engine", "both"]),
        (kernel_loses_a_table, (LARGE, "group"), ["--engine", "both"]),
        (kernel_spoils_a_table, SMALL, []),
        (kernel_spoils_a_table, (LARGE, "group"), []),
        (kernel_says_none, SMALL, []),
        (kernel_says_none, SMALL, ["--count"]),
        (z3_loses_a_table, SMALL, []),
        (z3_forgets_associativity, (blank(3), "semigroup"), []),
        (z3_forgets_associativity, (blank(7), "semigroup"), ["--engine", "z3"]),
        (z3s_checker_rejects, (LARGE, "group"), []),
        (numpy_rejects, SMALL, []),
        (numpy_overlooks_associativity, (blank(7), "semigroup"), []),
        (embedding_miscounts, (blank(4), "semigroup"), ["--count", "--engine", "both"]),
    ],
)
def test_a_broken_engine_is_exit_4(monkeypatch, breaking, question, flags):
    (table, level), runner = question, CliRunner()
    arguments = ["complete", "-", "--as", level, *flags]
    assert runner.invoke(app, arguments, input=brandt.dumps(table)).exit_code == 0
    breaking(monkeypatch)
    done = runner.invoke(app, arguments, input=brandt.dumps(table))
    assert (done.exit_code, "disagree" in done.stderr) == (4, True)


def test_the_kernel_alone_does_not_load_z3():
    script = (
        "import brandt, sys\n"
        f"brandt.complete({str(MODELS / 'case-1.1.txt')!r}, engine='kernel')\n"
        "brandt.counterexample('monoid', law='commutative', engine='kernel')\n"
        "brandt.classify(4, engine='kernel')\n"
        "print('z3' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_what_only_z3_can_search_is_refused_to_the_kernel():
    with pytest.raises(brandt.InputError, match="leave out engine"):
        brandt.counterexample("category", axiom="identity", engine="kernel")
    with pytest.raises(brandt.InputError, match="choose one"):
        brandt.complete(blank(2), engine="kernel", presolve=False)
    with pytest.raises(brandt.InputError, match="did you mean kernel"):
        brandt.complete(blank(2), engine="kernal")


@pytest.mark.parametrize("command", ["complete Z3 --law ex=x", "repair Z3", "puzzle Z3", "check Z3"])
def test_the_json_has_the_notes_and_the_version(command):
    done = CliRunner().invoke(app, [*command.split(), "--json"])
    report = json.loads(done.stdout)
    assert report["version"] == brandt.__version__
    assert "".join(f"note: {note}\n" for note in report["notes"]) == done.stderr != ""
