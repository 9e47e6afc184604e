"""Laws as people write them, and what is said where one asks less or more than was meant."""

import json

import pytest
from typer.testing import CliRunner

import brandt
from brandt.laws.parser import parse_laws
from brandt_cli.commands import app
from conftest import blank

INVERSE_PROPERTY = ["x'(xy) = y", "(yx)x' = y"]


def key(text):
    return parse_laws(text)[0].key


@pytest.mark.parametrize(
    "written",
    [
        "x + (y + z) = (x + y) + z",
        "x@(y@z) = (x@y)@z",
        "x⊕(y⊕z) = x⊕y⊕z",
        "x ∧ (y ∧ z) = (x ∧ y) ∧ z",
        "x o (y o z) = (x o y) o z",
        "xo(yoz) = (x o y)o z",
        "x.(y.z) = (x.y).z",
        "x∘(y∘z) = (x∘y)∘z",
        "f(x, f(y, z)) = f(f(x, y), z)",
        "mul(x,mul(y,z)) = mul(mul(x,y),z)",
        "x·(y*z) = xyz",
    ],
)
def test_any_one_sign_is_the_operation(written):
    assert key(written) == key("x(yz) = (xy)z")


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("x = y ∧ y = z ∨ x = z", "x = y & y = z | x = z"),
        ("(xy = y) ∧ (yx = x)", "xy = y & yx = x"),
        ("band ∧ x = y", "band & x = y"),
        ("exists y(all x, z: xy = zy)", "exists y (all x, z: xy = zy)"),
        ("(mm)om = m", "(m*m)*o*m = m"),
        ("all x. x*x = x", "all x (x*x = x)"),
        ("x o = o x", "x*o = o*x"),
    ],
)
def test_what_is_no_operation_stays(written, meant):
    assert key(written) == key(meant)


@pytest.mark.parametrize(
    "law", ["x*(y+z) = x*y", "x(y+z) = x", "f(x,y) = g(y,x)", "x ∧ (x ∨ y) = x", "x^2 + y = y", "x o x = x^2"]
)
def test_two_operations_are_refused(law):
    with pytest.raises(brandt.InputError, match="are two operations"):
        parse_laws(law)


@pytest.mark.parametrize(("law", "words"), [("x∘y = x", "row x and column y"), ("x/y = x", "own product")])
def test_a_sign_that_may_mean_something_else_gets_a_note(law, words):
    (note,) = brandt.check([[0, 0], [1, 1]], "magma", laws=law).notes
    assert words in note


def test_invertible_demands_the_inverses_that_a_law_skips():
    skipping = brandt.classify(6, level="loop", laws=INVERSE_PROPERTY, count=True)
    assert skipping.count > 2
    assert "`invertible`" in skipping.caveat
    assert skipping.caveat in str(skipping)
    assert skipping.caveat in skipping.to_json()["notes"]
    for n in (6, 7):
        demanding = brandt.classify(n, level="loop", laws=[*INVERSE_PROPERTY, "invertible"], count=True)
        assert (demanding.count, demanding.caveat) == (2, None)


@pytest.mark.parametrize("law", ["x´x = 1", "x⁻ x = 1", "x†x = 1", "x ≤ y = x"])
def test_a_mark_for_an_inverse_or_a_relation_is_no_operation(law):
    with pytest.raises(brandt.InputError, match="cannot read the law"):
        parse_laws(law)


def test_two_operations_in_different_laws_are_refused():
    with pytest.raises(brandt.InputError, match="are two operations"):
        brandt.counterexample("semigroup", assume="x+y = y+x", law="x*y = y*x")
    assert brandt.check([[0]], laws=["x+y = y+x", "associative", "x = x"])


@pytest.mark.parametrize(("law", "demands"), [("abelian & (invertible)", True), ("invertible -> trivial", False)])
def test_only_a_law_that_demands_inverses_lifts_the_caveat(law, demands):
    assert (brandt.classify(2, level="monoid", laws=["x x' = 1", law]).caveat is None) == demands


def test_invertible_makes_a_category_a_groupoid():
    assert brandt.classify(5, level="category", laws="invertible").counts == brandt.classify(5).counts


@pytest.mark.parametrize(
    "arguments",
    [
        ("classify", "3"),
        ("complete", "-"),
        ("complete", "-", "--count"),
        ("complete", "-", "--forced"),
        ("complete", "-", "--steps"),
        ("repair", "-"),
        ("counterexample", "--max-size", "3"),
    ],
)
@pytest.mark.parametrize("level", ["monoid", "group"])
def test_each_search_says_that_it_skips(arguments, level):
    asked = [*arguments, "--as", level, "--law", "x x' = 1"]
    printed = CliRunner().invoke(app, asked, input=brandt.dumps(blank(3))).stdout
    report = json.loads(CliRunner().invoke(app, [*asked, "--json"], input=brandt.dumps(blank(3))).stdout)
    assert ("invertible" in printed, "invertible" in str(report["notes"])) == (level == "monoid",) * 2


def test_the_advice_for_a_semigroup_names_invertible():
    with pytest.raises(brandt.InputError, match="a monoid with the law `invertible`"):
        brandt.classify(2, level="semigroup", laws="x x' = x' x")


@pytest.mark.parametrize(
    ("level", "law", "meant"),
    [
        ("group", "A*B != B*A", "exists A, B (A*B != B*A)"),
        ("magma", "not (xy = yx).", "exists x, y (not (xy = yx))"),
        ("semigroup", "xyx != xxy & x = x", "exists x, y (xyx != xxy & x = x)"),
        ("loop", "(xy)z != x(yz)", "exists x, y, z ((xy)z != x(yz))"),
        ("semigroup", "xx != x", "exists x (xx != x)"),
    ],
)
def test_a_law_that_no_table_obeys_gets_its_exists_form(level, law, meant):
    found = brandt.classify(3, level=level, laws=law, count=True)
    assert (found.count, found.notes[-1].split("`")[-2]) == (0, meant)
    assert not any("fails" in note for note in brandt.classify(3, level=level, laws=meant, count=True).notes)


@pytest.mark.parametrize(
    ("level", "law"),
    [("magma", "xx != x"), ("magma", "(xy)z != x(yz)"), ("magma", "x != y -> xy != yx"), ("monoid", "not abelian")],
)
def test_a_law_that_some_table_obeys_does_not(level, law):
    found = brandt.classify(3, level=level, laws=law, count=True)
    assert (found.count > 0, found.notes) == (True, ())


@pytest.mark.parametrize("law", ["x*x = 0", 'x*x = "a"'])
def test_an_element_without_a_table_gets_a_law_that_is_taken(law):
    with pytest.raises(brandt.InputError, match="there is no table") as raised:
        brandt.classify(3, level="semigroup", laws=law)
    meant = str(raised.value).split("`")[-2]
    assert meant == "exists z all x (x*x = z)"
    assert (
        brandt.classify(3, level="semigroup", laws=meant).count
        == brandt.classify(3, 1, "semigroup", laws="xx=yy").count
    )


@pytest.mark.parametrize(
    ("level", "advice"),
    [
        ("abelian group", "--as group --law abelian"),
        ("Non-Abelian Groups", "--as group --law 'not abelian'"),
        ("left Bol loop", "--as loop --law left-bol"),
        ("commutative band", "--as semigroup --law commutative --law band"),
        ("green group", "the levels are"),
    ],
)
def test_a_level_with_an_adjective_names_the_law(level, advice):
    done = CliRunner().invoke(app, ["classify", "2", "--as", level])
    assert (done.exit_code, advice in " ".join(done.stderr.split())) == (2, True)
