"""Certificates of true claims are made, and hold."""

import json
import shutil
import subprocess
import threading

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import brandt
from brandt.laws.parser import read
from brandt.proofs import checker, clauses, formulas, refuting
from brandt.questions import certify
from brandt.questions.complete import posed
from conftest import MODELS, ROOT, blank, command, puzzle
from oracles import reference
from oracles.isomorphism import frozen

ON_REQUEST = {"_EAGER_ELEMENTS": 0, "_EAGER_LAW_CLAUSES": 0}
ROUTES = {
    "as tuned": {},
    "on advice": ON_REQUEST,
    "from models alone": ON_REQUEST | {"advice_for": lambda *_: None},
    "by cases": ON_REQUEST | {"_CASE_WORK": 1, "_WHOLE_WORK": 0},
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.cert"


def claim_in(path):
    return json.loads(path.read_text().partition("\n")[0])


@pytest.mark.parametrize("route", ROUTES)
@settings(max_examples=60)
@given(reference.problems(), st.booleans())
def test_the_certified_completions_are_those_of_brute_force(route, problem, is_associative):
    table, level, laws = problem
    if not is_associative and table.n < 4:
        level = {"semigroup": "magma" if table.n < 3 else "quasigroup", "monoid": "loop"}.get(level, level)
    expected = reference.completions(table, level, laws)
    assume(len(expected) < 300)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in ROUTES[route].items():
            patch.setattr(refuting, name, value)
        claim, lines = checker.opened(certify.of_completions(posed(table, level, laws)))
    assert not list(checker.replay(claim, lines))[-1].clause
    assert sorted(frozen(brandt.as_table(each).product) for each in claim.tables) == sorted(expected)


@pytest.mark.parametrize(
    ("expression", "level", "clues", "laws"),
    [
        ("D8 x Z2", "group", 70, ()),
        ("Z4 x Z3", "group", 14, "abelian"),
        ("Q8", "group", 12, ["not abelian", "exists x (x != 1 & x' = x & all y (yy = 1 -> y = x | y = 1))"]),
        ("pair(2) x Z3 + S3", "groupoid", 110, ()),
        ("F(2) x Z2", "category", 110, "x'' = x"),
        ("F(2)", "semigroupoid", 30, ()),
        ("zero(pair(3))", "semigroup", 40, "regular"),
        ("mod(9, x*y)", "monoid", 30, "xy = yx"),
        ("Z7", "loop", 22, "moufang"),
        ("mod(7, 2*x - y)", "quasigroup", 20, "medial"),
    ],
)
def test_a_larger_table(path, expression, level, clues, laws):
    found = brandt.complete(puzzle(expression, clues, 3), level, laws=laws, count=True, certificate=path)
    assert (found.certificate, found.uncertified, found.count > 0) == (str(path), None, True)
    assert brandt.verify(path).summary.startswith(f"the certificate holds: this table has exactly {found.count} comp")


@pytest.mark.parametrize("identity_row", [False, True])
def test_no_involution_in_a_group_of_order_31_takes_under_200_kb(path, identity_row):
    product = blank(31).product.copy()
    product[0, 0] = product[1, 1] = 0
    if identity_row:
        product[0] = product[:, 0] = range(31)
    table = brandt.Table(reference.names(31), product)
    brandt.complete(table, "group", engine="kernel", explain=False, certificate=path)
    assert brandt.verify(path).summary.endswith("no completion as a group")
    assert path.stat().st_size < 200_000


def test_so_does_the_same_as_a_law(path):
    brandt.complete(blank(31), "group", laws="exists x (xx = 1 & x != 1)", engine="kernel", certificate=path)
    assert brandt.verify(path).summary.endswith("no completion as a group")
    assert path.stat().st_size < 200_000


@pytest.mark.parametrize("law", ['"b"\'^0 = "a"', "x'^0 = x", "exists y (y'^0 != y)", "all y (xy)'^0 = y"])
def test_a_term_that_a_zeroth_power_hides_is_still_to_be_defined(path, law):
    found = brandt.complete(blank(3), "monoid", laws=law, limit=None, certificate=path)
    assert len(claim_in(path)["completions"]) == found.count > 0


def test_an_entry_that_names_no_element_has_one_spelling(path):
    brandt.complete(brandt.parse("* | e a\ne | e x1\na | ? ?")[0], "group", certificate=path)
    assert claim_in(path)["table"]["product"][0] == ["e", "!"]
    assert str(brandt.verify(path)).endswith("! stands for an entry that names no element")


COUNTEREXAMPLES = [
    ("group", {"law": "commutative"}, 6),
    ("group", {"law": "commutative", "assume": "xx = 1", "max_size": 9}, None),
    ("groupoid", {"law": "s(x) = t(x)"}, 4),
    ("groupoid", {"axiom": "associativity"}, 3),
    ("groupoid", {"axiom": "identity"}, 2),
    ("category", {"law": "xy = yx"}, 3),
    ("monoid", {"axiom": "inverse"}, 2),
    ("loop", {"axiom": "associativity"}, 5),
    ("loop", {"axiom": "inverse"}, 5),
    ("quasigroup", {"axiom": "division"}, 2),
    ("semigroup", {"law": "exists x xx = x", "max_size": 5}, None),
    ("magma", {"law": "x = y", "assume": "x = (yx)(xz)"}, 4),
    ("magma", {"law": "x != x"}, 1),
]


@pytest.mark.parametrize("route", ["as tuned", "by cases"])
@pytest.mark.parametrize(("level", "question", "size"), COUNTEREXAMPLES)
def test_a_smallest_counterexample(monkeypatch, path, route, level, question, size):
    for name, value in ROUTES[route].items():
        monkeypatch.setattr(refuting, name, value)
    brandt.counterexample(level, **question, certificate=path)
    summary = brandt.verify(path).summary
    assert (
        f"has {size} element" in summary if size else f"up to {question['max_size']} elements, there is no" in summary
    )


@pytest.mark.parametrize("axiom", formulas.AXIOMS_AS_LAWS)
def test_the_writer_and_the_checker_mean_the_same_by_a_broken_axiom(axiom):
    ours = formulas.tree_of(read(formulas.AXIOMS_AS_LAWS[axiom]).law, keeps_names=True)
    assert ours == checker.parse(checker.AS_LAWS[axiom], 0)


def test_the_certificate_has_all_the_completions_whatever_the_limit(path):
    found = brandt.complete(blank(3), "semigroup", limit=2, certificate=path)
    assert (found.count, len(claim_in(path)["completions"]), found.to_json()["certificate"]) == (2, 113, str(path))
    assert claim_in(path).keys() == {"format", "level", "laws", "table", "completions"}


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ((checker, "MOST_COMPLETIONS", 100), "more than the limit of 100 completions"),
        ((checker, "MOST_BYTES", 25_000), "the limit of 25,000 bytes"),
        ((clauses, "_MOST_ITEMS", 100), "the limit of 100 literals"),
    ],
)
def test_past_a_limit_the_answer_stands_and_the_old_file_stays(monkeypatch, path, change, reason):
    monkeypatch.setattr(*change)
    path.write_text("older")
    found = brandt.complete(blank(3), "semigroup", count=True, certificate=path)
    assert (found.count, found.exhaustive, found.certificate, path.read_text()) == (113, True, None, "older")
    assert reason in found.uncertified
    assert [*path.parent.iterdir()] == [path]


def test_a_stop_during_the_proof_leaves_the_answer(monkeypatch, path):
    cancel, no_other = threading.Event(), refuting.no_other
    monkeypatch.setattr(refuting, "no_other", lambda *arguments: cancel.set() or no_other(*arguments))
    found = brandt.complete(MODELS / "case-1.2.txt", certificate=path, run=brandt.Run(cancel=cancel))
    assert (found.count, found.exhaustive, found.uncertified, path.exists()) == (1, True, "interrupted", False)


def test_a_faulty_proof_is_not_written(monkeypatch, path):
    no_other = refuting.no_other
    monkeypatch.setattr(refuting, "no_other", lambda *arguments: [*no_other(*arguments)][:-1])
    with pytest.raises(brandt.DisagreementError, match="the checker"):
        brandt.complete(MODELS / "case-1.2.txt", certificate=path)
    assert not path.exists()


def test_a_list_that_lacks_a_completion_gets_no_proof():
    tables = brandt.complete(MODELS / "type-4-2.txt").tables
    with pytest.raises(brandt.DisagreementError, match="the prover"):
        certify.of_completions(posed(MODELS / "type-4-2.txt", "groupoid"), tables[1:])


def test_the_command(tmp_path):
    def run(*arguments):
        done = command(*arguments, cwd=tmp_path)
        return done.returncode, done.stdout + done.stderr

    shutil.copy(MODELS / "case-1.1.txt", tmp_path / "t.txt")
    for flags, words in (
        (["--certificate", "c", "--up-to-iso"], "leave out --up-to-iso"),
        (["--certificate", "c", "--forced"], "do not go together"),
        (["--certificate", "t.txt"], "would overwrite the table"),
        (["--certificate", "nowhere/c"], "its folder does not exist"),
    ):
        status, printed = run("complete", "t.txt", *flags)
        assert (status, words in printed, "no completion" in printed) == (2, True, False)
    status, printed = run("complete", "t.txt", "--certificate", "c", "--timeout", "0")
    assert (status, "no certificate: stopped by the time limit" in printed) == (3, True)
    brandt.write(blank(5), tmp_path / "blank.txt")
    status, printed = run("complete", "blank.txt", "--as", "semigroup", "--count", "--certificate", "c")
    assert (status, printed.startswith("183732 completions"), (tmp_path / "c").exists()) == (3, True, False)
    assert run("complete", "t.txt", "--certificate", "c")[0] == 1
    assert json.loads(run("verify", "c", "--json")[1])["holds"] is True
    assert run("verify", "t.txt")[0] == 2


STORED = sorted((ROOT / "tests" / "stored").glob("certificate-*"))


@pytest.mark.parametrize("stored", STORED, ids=lambda stored: stored.name)
def test_a_stored_certificate_holds(stored):
    assert brandt.verify(stored)


def propagates_to_a_conflict(cnf, lrat):
    """LRAT, without the deletions and the RAT steps that we do not write."""
    clauses = {k: {*map(int, line.split()[:-1])} for k, line in enumerate(cnf.splitlines()[1:], 1)}
    for line in lrat.splitlines():
        number, *numbers = map(int, line.split())
        literals, hints = numbers[: numbers.index(0)], numbers[numbers.index(0) + 1 : -1]
        false = set(literals)
        for hint in hints[:-1]:
            (unit,) = clauses[hint] - false
            false.add(-unit)
        assert clauses[hints[-1]] <= false
        clauses[number] = set(literals)
    return not clauses[number]


@pytest.mark.parametrize("stored", STORED, ids=lambda stored: stored.name)
def test_the_dimacs_files_are_a_refutation(tmp_path, stored):
    (note,) = brandt.verify(stored, dimacs=tmp_path / "p").notes
    assert propagates_to_a_conflict((tmp_path / "p.cnf").read_text(), (tmp_path / "p.lrat").read_text())
    assert ("a swap of two elements" in note) == ("\nswap " in stored.read_text())


@pytest.mark.skipif(not shutil.which("cake_lpr"), reason="cake_lpr is not on PATH")
@pytest.mark.parametrize("stored", STORED, ids=lambda stored: stored.name)
def test_cake_lpr_accepts_them(tmp_path, stored):
    brandt.verify(stored, dimacs=tmp_path / "p")
    assert "s VERIFIED UNSAT" in subprocess.check_output(["cake_lpr", "p.cnf", "p.lrat"], cwd=tmp_path, text=True)
