"""Reading laws: spellings, errors, limits, and what is said of a reading that could surprise."""

import random
from collections import Counter

import pytest

import brandt
from brandt import Table
from brandt.errors import called_by_command
from brandt.laws.binding import laws_for
from brandt.laws.parser import parse_laws
from brandt.laws.writing import formula_text
from brandt.levels import GOALS
from brandt.named_laws import NAMED_LAWS
from oracles.samples import mistyped

Z2 = Table(("e", "a"), [[0, 1], [1, 0]])


def reading(text):
    return formula_text(parse_laws(text)[0].formula, {})


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("Commutative", "x * y = y * x"),
        ("left cancellative", "x*y = x*z -> y = z"),
        ("x^-1*y = y", "(x')*y = y"),
        ("x^(-1)·y ≠ y⁻¹", "x'*y != y'"),
        ("x*y*z = x.", "(x*y)*z = x"),
        ("x1 = x2 & s = t → s(s) = t(t)", "x1=x2&s=t->s(s)=t(t)"),
        ("x ◇ (y ◇ x) = x y x", "x*(y*x) = (x*y)*x"),
        ("xs(x)t (y) = st", "x*s(x)*t(y) = s*t"),
        ("x1y1 = x_1y₂", "x1*y1 = x_1*y₂"),
        ("x² = x^3", "x*x = (x*x)*x"),
        ("xy^2 = x^{-2}y¹", "x*(y*y) = (x'*x')*y"),
        ("x⁻² = x^0", "x'*x' = 1"),
        ("1x = x", "1*x = x"),
        ("x = y or y = z and z = x iff ¬ x = x", "((x = y) | ((y = z) & (z = x))) <-> (not (x = x))"),
        ("x = y -> y = z -> z = x", "x = y -> (y = z -> z = x)"),
        ("∀x ∃y: xy = x", "all x (exists y (x*y = x))"),
        ("exists y, z: yz = x", "exists y (exists z (y*z = x))"),
        ("∃ y z, yz = x", "exists y z (y*z = x)"),
        ("exists y (xy)x = x", "exists y ((x*y)*x = x)"),
        ("exists y xy = 1 & yx = 1 -> x = 1", "(exists y (x*y = 1 & y*x = 1)) -> x = 1"),
        ("all y xy = y -> xx = x", "(all y (x*y = y)) -> x*x = x"),
        ("all x xx = x -> x = 1", "all x (x*x = x -> x = 1)"),
        ("exists y xy = x -> exists y yx = x", "(exists y (x*y = x)) -> (exists y (y*x = x))"),
        ("all x (xx = x) -> xy = yx", "(all x (x*x = x)) -> x*y = y*x"),
    ],
)
def test_spellings(text, same):
    assert reading(text) == reading(same)


@pytest.mark.parametrize("name", ["x1", "x_1", "x₁", "x_left", "x1_2", "var1", "e", "s", "é", "X"])
def test_one_variable(name):
    assert [x.name for x in parse_laws(f"{name}*{name} = {name}")[0].formula.variables] == [name]


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("x*y = y*", 9, "a variable"),
        ("x*(y = y", 6, "`)`"),
        ("x = y = z", 7, "the end of the law"),
        ("x*0 = x", 3, "exists z"),
        ("x^n = x", 2, "a whole number"),
        ("x + y = y*x", 10, "two operations"),
        ("x*inv(x) = 1", 3, "x'"),
        ("abelain", 1, "did you mean abelian?"),
        ("not left-cancelative & x = x", 5, "did you mean left-cancellative?"),
        ("exists (x = x)", 8, "a variable"),
        ("all y y = y & all", 18, "a variable"),
        ("all x y x*y = y*x", 7, "put `:`"),
        ('x = "b"', 5, "no element `b`"),
        ('x = "a', 5, "closing quote"),
        ("", 1, "a variable"),
        ("(" * 60 + "x" + ")" * 60 + " = x", 51, "at most 50"),
        ("not " * 60 + "x = x", 201, "at most 50"),
        ("x^1000000 = x", 2, "at most 300 operations"),
        ("x^" + "9" * 5000 + " = x", 2, "at most 300 operations"),
        ("((x^9)^9)^9 = x", 10, "at most 300 operations"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_error_points_at_its_place(text, column, cause):
    with pytest.raises(brandt.InputError) as raised:
        brandt.check(Z2, laws=text)
    message = str(raised.value)
    assert f"column {column}:" in message
    assert cause in message
    assert message.splitlines()[-1] == " " * (column + 1) + "^"


PIECES = [
    *"xyst()*'^-1=!>&|,:.² é",
    "^2",
    "^-1",
    "->",
    "<->",
    " all ",
    " exists ",
    " not ",
    '"a"',
    '"',
    "regular",
    "x=y",
]


def test_any_text_is_a_law_or_a_clear_error():
    rng, seen = random.Random(0), Counter()
    for _ in range(400):
        text = mistyped(rng.choice([*NAMED_LAWS.values(), "", "all x, y: x^-1 = y²", 's(x)*"a" != 1']), PIECES, rng)
        try:
            seen[brandt.check(Z2, laws=text).laws[text].holds] += 1
        except brandt.InputError as error:
            assert "column" in str(error)
            seen["refused"] += 1
    assert seen.keys() == {True, False, "refused"}
    assert min(seen.values()) > 40


def test_the_longest_laws_are_judged():
    laws = ["*".join("x" * 147) + " = x", "x" + "'" * 290 + " = x", "x^300 = x", "not " * 49 + "x = x"]
    laws.append(" <-> ".join(["xy = yx"] * 45))
    verdict = brandt.check(Z2, laws=laws)
    assert [judged.holds for judged in verdict.laws.values()] == [True, True, False, False, True]
    assert brandt.counterexample("monoid", law=laws[2], assume=laws[4]).tables[0].n == 2


def test_too_many_assignments_are_refused_at_once():
    for law in ("a*b*c*d*e = e*d*c*b*a", "exists a all b exists c, d: abcde = a"):
        with pytest.raises(brandt.InputError, match="assignments"):
            brandt.check(brandt.make("Z100"), laws=law)


def test_the_named_laws_of_s3():
    verdict = brandt.check(brandt.make("S3"), laws=[*NAMED_LAWS, "not abelian"])
    assert {law for law, judged in verdict.laws.items() if not judged.holds} == {
        *("commutative", "abelian", "idempotent", "band", "semilattice", "unipotent", "trivial", "has-zero", "medial"),
        *("left-distributive", "right-distributive", "distributive"),
    }


@pytest.mark.parametrize(
    ("text", "universal"),
    [("cancellative", True), ("abelian | idempotent", True), ("regular", False), ("abelian -> x = x", False)],
)
def test_which_laws_pass_to_subsets(text, universal):
    assert parse_laws(text)[0].is_universal == universal


@pytest.mark.parametrize(
    ("text", "level", "said"),
    [
        ("x*x = e", "group", ["`e` is a variable here; for the identity write `x*x = 1`"]),
        ("xe = x", "loop", ["`e` is a variable here; for the identity write `x*1 = x`"]),
        ("x*x = e", "groupoid", ["`e` is a variable here; for the identity write `x*x = s(x)`"]),
        ("ax = xa", "group", ['`a` is a variable here; for the element write `"a"*x = x*"a"`']),
        ("xyz = x", "magma", ["`xyz = x` is read as (x·y)·z = x"]),
        ("xyz = x", "semigroup", []),
        ("exists y xy = x & yx = x", "monoid", ["`exists y xy = x & yx = x` is read as exists y (x·y = x & y·x = x)"]),
        ("xy1 = x", "monoid", ["`xy1` is one variable here; for a product write x*y1"]),
        ("has-identity & exists a aa = a", "monoid", []),
    ],
)
def test_a_reading_that_could_surprise_is_shown(text, level, said):
    notes = []
    with called_by_command(notes.append):
        laws_for(text, GOALS[level], Z2)
    assert notes == said


@pytest.mark.parametrize(
    ("text", "level", "cause"),
    [('x = "a"', "group", "there is no table"), ("xx = 1", "groupoid", "group"), ("xx = 1", "semigroup", "monoid")],
)
def test_a_law_that_the_question_gives_no_meaning_is_refused(text, level, cause):
    with pytest.raises(brandt.InputError, match=cause):
        laws_for(text, GOALS[level])


@pytest.mark.parametrize(
    ("law", "elements", "message"),
    [
        ("regular", ("b",), "with x = b: no y has (b·y)·b = b, since (b·a)·b = a and (b·b)·b = a"),
        ("xy = xz -> y = z", ("a", "a", "b"), "with x = a, y = a, z = b: a·a = a·b, yet a ≠ b"),
        ("not abelian", (), "all x and y have x·y = y·x"),
        ("has-identity", (), "no e has e·x = x and x·e = x for all x"),
        ('"b"^2 = "b"', (), "b·b = a, not b"),
        ("abelian & idempotent", ("b",), "with x = b: b·b = a, not b"),
    ],
)
def test_a_witness_shows_its_calculation(law, elements, message):
    witness = brandt.check(Table(("a", "b"), [[0, 0], [0, 0]]), "semigroup", laws=law).laws[law].witness
    assert (witness.elements, witness.message) == (elements, message)


@pytest.mark.parametrize(("law", "skipped"), [("x' = x", 1), ("x'y = yx'", 3), ("abelian -> all x (x'' = x)", 1)])
def test_assignments_without_an_inverse_are_counted(law, skipped):
    signs = Table(("1", "-1", "0"), [[0, 1, 2], [1, 0, 2], [2, 2, 2]])
    verdict = brandt.check(signs, "monoid", laws=law)
    assert (verdict.holds, verdict.to_json()["laws"][law]["skipped"]) == (True, skipped)
    assert f"{skipped} assignment" in str(verdict)
    assert f"{skipped} assignment" in brandt.witnesses(signs, "monoid", laws=law).summary


def test_an_element_e_that_is_not_the_identity_is_offered_too():
    notes = brandt.check(Table(("a", "e"), Z2.product), "group", laws="xe = ex").notes
    assert [note.split("`")[-2] for note in notes] == ["x*1 = 1*x", 'x*"e" = "e"*x']
