import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import brandt
from brandt import Table
from brandt.direct.checker import Checker
from brandt.levels import GOALS
from brandt.smt.budget import affordable
from conftest import MODELS
from oracles import definitions, literal_laws, reference
from oracles.samples import disguised


@pytest.mark.parametrize(
    ("name", "level", "kind"),
    [
        ("example-1.1-iv", "monoidoid", (4, 2)),
        ("example-1.5-iv", "groupoid", (8, 2)),
        ("example-2.1", "groupoid", (4, 2)),
        ("example-2.2", "groupoid", (9, 3)),
        ("example-2.3", "monoidoid", (6, 1)),
        ("case-2", "groupoid", (4, 2)),
        ("case-3", "groupoid", (4, 2)),
        ("wrongly-accepted", "monoidoid", (3, 2)),
        ("loop", "structure", (5, 1)),
    ],
)
def test_the_models(name, level, kind):
    verdict = brandt.check(MODELS / f"{name}.txt")
    assert (verdict.level, verdict.type, verdict.engines) == (level, kind, ("z3", "numpy"))
    assert bool(verdict) == (level == "groupoid")


def test_example_2_3_fails_at_5_and_gets_the_row_that_works():
    verdict = brandt.check(MODELS / "example-2.3.txt")
    assert verdict.axioms["inverse"].witness.elements == ("5",)
    assert "the product is a group" in verdict.hints[0]
    assert verdict.hints[0].endswith("inverse: 1 3 2 4 5 6")


def test_a_loop_fails_only_associativity():
    axioms = brandt.check(MODELS / "loop.txt").axioms
    assert [judged.holds for judged in axioms.values()] == [True, False, True, True]


@settings(max_examples=400)
@given(reference.tables(unknown=False), st.sampled_from(["both", "z3", "numpy"]))
def test_each_engine_agrees_with_the_definitions(table, engine):
    holds, level = definitions.judged(table)
    verdict = brandt.check(table, engine=engine)
    assert verdict.level == level
    assert verdict.engines == (("z3", "numpy") if engine == "both" else (engine,))
    for axiom, judged in verdict.axioms.items():
        if judged.holds is None:
            assert not holds["structure"] or (axiom == "inverse" and not holds["identity"])
        else:
            assert judged.holds == holds[axiom]
            assert (judged.witness is None) == judged.holds


@settings(max_examples=150)
@given(st.integers(1, 4), st.integers(0, 2**32))
def test_arbitrary_patterns_and_rows(n, seed):
    rng = np.random.default_rng(seed)
    ends = rng.integers(0, rng.integers(1, n + 1), (2, n))
    defined = ends[0][:, None] == ends[1] if rng.random() < 0.7 else rng.random((n, n)) < 0.6
    rows = [np.where(rng.random(n) < 0.7, -2, rng.integers(-1, n, n)) if rng.random() < 0.4 else None for _ in range(3)]
    table = Table(reference.names(n), np.where(defined, rng.integers(0, n, (n, n)), -1), None, *rows)
    verdict = brandt.check(table)
    assert verdict.level == definitions.judged(table)[1]
    assert (verdict.axioms["structure"].witness is None) == (verdict.level != "none")


@settings(max_examples=40)
@given(st.sampled_from(["S4", "pair(3) x Z2 + Z5", "F(2) x Z2", "Z2^4", "pair(4)"]), st.integers(0, 2**32))
def test_lights_test_finds_what_all_triples_find(expression, seed):
    rng = np.random.default_rng(seed)
    product = disguised(brandt.make(expression), rng).product.copy()
    x, y = rng.choice(np.argwhere(product >= 0))
    product[x, y] = rng.integers(len(product)) if seed % 4 else product[x, y]
    table = Table(reference.names(len(product)), product)
    bad = {tuple(table.elements[e] for e in triple) for triple in definitions.bad_triples(product.tolist())}
    judged = brandt.check(table).axioms["associativity"]
    assert judged.holds == (not bad)
    assert not bad or judged.witness.elements in bad
    assert {witness.elements for witness in brandt.witnesses(table, axiom="associativity", limit=None)} == bad
    assert brandt.witnesses(table, axiom="associativity", count=True).count == len(bad)


@settings(max_examples=150)
@given(st.sampled_from(list(literal_laws.LAWS)), st.integers(1, 4), st.integers(0, 2**32))
def test_laws_agree_with_their_meaning(law, n, seed):
    every = reference.universe(n, "monoidoid")
    lines = every[seed % len(every)]
    table = Table(reference.names(n), lines[:n])
    failures = list(literal_laws.failures(literal_laws.LAWS[law], lines.tolist()))
    verdict = brandt.check(table, "monoidoid", laws=law)
    assert verdict.holds == verdict.laws[law].holds == (not failures)
    assert not verdict.notes
    found = brandt.witnesses(table, laws=law, limit=None)
    assert {tuple(map(table.elements.index, witness.elements)) for witness in found} == set(failures)


def test_a_law_that_holds_vacuously_says_so():
    verdict = brandt.check(brandt.make("null(3)"), laws=["x != y -> x*y = x", "commutative"])
    assert verdict
    assert [judged.vacuous for judged in verdict.laws.values()] == [True, False]


def test_a_law_on_rows_that_are_not_settled_is_not_judged():
    verdict = brandt.check([[0, 0], [0, 0]], "semigroup", laws="s(x) = x*x")
    assert (verdict.holds, verdict.laws["s(x) = x*x"].holds) == (False, None)


@pytest.mark.parametrize("expression", ["Z2^7", "Z200", "pair(14)", "null(200)", "pair(2) x Z5^2 x Z2", "Z2^6 x Z3"])
def test_z3s_budget_covers_groupoids_of_200_elements(expression):
    table = disguised(brandt.make(expression), np.random.default_rng(1))
    assert affordable(table)


def test_both_engines_run_at_200_elements():
    assert brandt.check(brandt.make("D100")).engines == ("z3", "numpy")


def test_past_the_budget_numpy_runs_alone_and_says_so(monkeypatch):
    verdict = brandt.check(brandt.make("Z1000"))
    assert (verdict.holds, verdict.engines) == (True, ("numpy",))
    assert 'engine="z3"' in verdict.notes[0]
    monkeypatch.setattr("brandt.smt.budget.Z3_BUDGET", 10)
    assert brandt.check(brandt.make("S3"), engine="z3", laws="x = x").engines == ("z3",)


def test_a_disagreement_is_raised(monkeypatch):
    monkeypatch.setattr(Checker, "witness", lambda self, axiom: None)
    with pytest.raises(brandt.DisagreementError, match="associativity: z3 says it fails"):
        brandt.check(MODELS / "loop.txt")


def test_z3_does_not_rely_on_the_rows_that_numpy_finds(monkeypatch):
    monkeypatch.setattr("brandt.direct.checker.find_rows", lambda table: None)
    monkeypatch.setattr(Checker, "witness", lambda self, axiom: brandt.Witness(axiom, (), "wrong"))
    with pytest.raises(brandt.DisagreementError, match="structure: z3 says it holds"):
        brandt.check([[0, None], [None, 1]])


def checked(text, **options):
    return brandt.check(brandt.parse(text)[0], **options)


def test_a_stray_fails_structure_with_a_hint():
    verdict = checked("* | 1 2\n1 | 1 2\n2 | 2 0")
    assert verdict.axioms["structure"].message == "2·2 = 0, which is no element"
    assert [judged.holds for judged in verdict.axioms.values()] == [False, None, None, None]
    assert "undefined='0'" in verdict.hints[0]
    assert checked("* | e a\ne | e a\na | a E").hints == ("E looks like a typo for e",)


def test_blanks_are_undefined_and_unknowns_are_refused():
    assert "`complete`" in checked("*,e,a\ne,e,a\na,a,").hints[0]
    with pytest.raises(brandt.InputError, match="complete"):
        brandt.check(MODELS / "case-1.2.txt")


def test_swapped_rows_get_a_hint():
    table = brandt.make("pair(2)")
    swapped = Table(table.elements, table.product, table.units, table.target, table.source)
    assert "swapped" in brandt.check(swapped).hints[-1]


def test_several_units_are_no_group():
    verdict = brandt.check(brandt.make("pair(2)"), "group")
    assert (verdict.holds, verdict.level) == (False, "groupoid")
    assert verdict.summary == "not a group, but a groupoid of type (4;2)"


def test_an_axiom_that_cannot_be_judged_is_not_reported_as_unbroken():
    found = brandt.witnesses([[0, 1], [1, None]], axiom="associativity")
    assert [witness.axiom for witness in found] == ["structure"]


def test_lists_and_arrays_are_tables():
    assert brandt.check([[0, 1], [1, 0]], "group")
    assert brandt.check(np.array([[1, 2], [2, 1]]), "group")


def test_names_stay_text_in_a_notebook():
    table = Table(("<script>", "$x$"), [[0, 0], [0, 0]], name="<b>")
    for shown in (table, brandt.check(table), brandt.complete(table), brandt.repair(table), brandt.witnesses(table)):
        page = shown._repr_html_()
        assert "&lt;script&gt;" in page
        assert not any(raw in page for raw in ("<script>", "<b>", "$x$"))


def test_several_units_are_a_counterexample_to_a_group():
    table = brandt.make("Z2 + Z3")
    found = brandt.witnesses(table, "group", limit=None)
    assert found.count == brandt.witnesses(table, "group", count=True).count == 12
    assert {(witness.axiom, witness.entries[0].value) for witness in found} == {("structure", None)}


def test_witnesses_say_when_they_are_against_another_axiom_than_was_asked():
    found = brandt.witnesses([[0, 0], [1, 1]], axiom="inverse")
    assert found.summary.startswith("inverse cannot be judged, since identity fails")
    assert found.to_json()["unjudged"] == ["inverse"]


def test_z3_leaves_a_table_with_long_rows_to_numpy():
    verdict = brandt.check(brandt.make("null(257)"))
    assert (verdict.holds, verdict.engines, len(verdict.notes)) == (True, ("numpy",), 1)


@pytest.mark.parametrize(
    ("text", "level", "summary", "said"),
    [
        ("* 1 2\n1 1 2\n2 2 4", "Group", "not a group", "not closed: 2·2 = 4, which is not in the table"),
        ("* a b\na a -\nb - b", "magma", "not a magma, but a groupoid of type (2;2)", "not closed: a·b is undefined"),
        ("* a b\na a a\nb a b", "loop", "not a loop, but a monoid of order 2", "a stands twice in the row of a"),
        ("* a b\na a b\nb a b", "quasigroup", "not a quasigroup, but a semigroup of order 2", "the column of a"),
        ("* a b c\na a c b\nb c b a\nc b a c", "loop", "not a loop, but a quasigroup of order 3", "no identity"),
        ("* a b\na a b\nb b a", "magma", "a magma of order 2, and even a group", ""),
        (
            "units: b\n* a b\na a b\nb b a",
            "loop",
            "not a loop, but a semigroup of order 2",
            "b is given as the identity",
        ),
    ],
)
def test_the_words_are_those_of_the_level(text, level, summary, said):
    verdict = checked(text, level=level)
    assert verdict.summary == summary
    assert said in str(verdict)
    assert not any(word in str(verdict) for word in ("source", "target", "structure", "monoidoid"))


def test_a_loop_is_told_that_it_is_one():
    assert brandt.check(MODELS / "loop.txt", "group").summary == "not a group, but a loop of order 5"
    report = brandt.check(MODELS / "loop.txt", "loop").to_json()
    assert (report["holds"], report["levels"]) == (True, ["loop", "quasigroup", "magma"])
    assert report["axioms"]["division"]["holds"]


def test_a_misspelt_level_gets_a_guess():
    with pytest.raises(brandt.InputError, match="did you mean monoid"):
        brandt.check([[0, 1], [1, 0]], "moniod")


def usual_semigroupoid(p):
    """Tries every way to give two elements their four ends."""
    pairs = list(itertools.product(range(2), repeat=2))
    return not any(definitions.bad_triples(p)) and any(
        all((t[x] == s[y]) == (p[x][y] >= 0) for x, y in pairs)
        and all((s[p[x][y]], t[p[x][y]]) == (s[x], t[y]) for x, y in pairs if p[x][y] >= 0)
        for s, t in itertools.product(itertools.product(range(4), repeat=2), repeat=2)
    )


def test_a_semigroupoid_in_the_usual_sense_is_told_so():
    for cells in itertools.product([-1, 0, 1], repeat=4):
        p = [list(cells[:2]), list(cells[2:])]
        verdict = brandt.check(Table(("p", "q"), p), "semigroupoid", engine="numpy")
        assert any("wider sense" in hint for hint in verdict.hints) == (usual_semigroupoid(p) and not verdict), p


def test_a_law_may_have_the_name_of_an_axiom():
    verdict = brandt.check([[0, 0], [0, 1]], "monoidoid", laws="inverse")
    assert (verdict.holds, verdict.axioms["inverse"].holds, verdict.laws["inverse"].holds) == (True, False, True)
    assert not brandt.witnesses([[0, 0], [0, 1]], laws="inverse")


@settings(max_examples=25)
@given(reference.tables(unknown=False))
def test_at_every_level_the_findings_bear_out_the_verdict(table):
    for level, goal in GOALS.items():
        verdict = brandt.check(table, level, engine="numpy")
        failing = [each for each in verdict.findings if each.holds is False and each.name in goal.axioms]
        assert verdict.holds == (not failing) == (level in verdict.levels) == verdict.summary.startswith("a ")
        if not goal.one_unit:
            assert verdict.holds == (definitions.LEVELS.index(definitions.judged(table)[1]) >= len(goal.axioms))
        assert all(str(each) in str(verdict) and each.detail for each in failing)
        assert bool(brandt.witnesses(table, level)) == bool(failing)
