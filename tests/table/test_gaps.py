"""Marks that may be gaps: where they are filled, where they are meant, and where there is a hint."""

import pytest

import brandt
from brandt import UNDEFINED, as_table, complete, dumps, parse

CYCLIC = [[0, 1, 2], [1, 2, 0], [2, 0, 1]]


def table(text, **options):
    (found,) = parse(text, **options)
    return found


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("* a b c\na a b -\nb - c -\nc - - -", {}),
        ("* a b c\na a b –\nb - c —\nc − - --", {}),
        ("* a b c\na a b -1\nb -1 c -1\nc -1 -1 -1", {}),
        ("1 2 -\n- 3 -\n- - -", {}),
        ("0 1 -1\n-1 2 -1\n-1 -1 -1", {}),
        ("0 1 -1\n1 -1 -1\n-1 -1 -1", {"base": 0}),
        ("0 -1 -1\n-1 2 -1\n-1 -1 -1", {}),
        ("0.0,1.0,-1.0\n-1.0,2.0,-1.0\n-1.0,-1.0,-1.0", {}),
        ("[[0, 1, -1], [-1, 2, -1], [-1, -1, -1]]", {}),
        (r"\begin{bmatrix} 1 & 2 & $-$ \\ -- & 3 & - \\ - & - & - \end{bmatrix}", {}),
        ("1 2 0\n0 3 0\n0 0 0", {"base": 1}),
        ("* 1 2 3\n1 1 2 0\n2 0 3 0\n3 0 0 0", {"base": 1}),
        ("inverse: a - -\n* a b c\na a b -\nb - c -\nc - - -", {}),
    ],
)
def test_a_usual_mark_is_a_gap_where_every_product_is_defined(text, options):
    found = complete(table(text, **options), "group", engine="kernel")
    assert [each.product.tolist() for each in found] == [CYCLIC]
    assert ["gap" in note for note in found.notes] == [True]


def test_each_question_that_fills_gaps_reads_them_alike():
    dashed, asked = table("* a b\na a -\nb - -"), table("* a b\na a ?\nb ? ?")
    assert brandt.forced(dashed, "loop").tables == brandt.forced(asked, "loop").tables != ()
    assert brandt.steps(dashed, "loop").steps == brandt.steps(asked, "loop").steps != ()
    assert len([*brandt.completions(dashed, "magma")]) == 8
    assert dumps(dashed, "smt2", level="group") == dumps(asked, "smt2", level="group")


def test_the_other_questions_take_a_dash_as_undefined():
    dashed = table("* a b\na a -\nb - b")
    assert complete(dashed).tables[0].product.tolist() == [[0, UNDEFINED], [UNDEFINED, 1]]
    assert not brandt.check(dashed, "magma")
    assert len(brandt.repair(dashed, "magma").changes) == 2


@pytest.mark.parametrize(
    ("text", "options", "hint"),
    [
        ("* a b\na a -\nb ? ?", {}, "unknown=['-']"),
        ("* a b\na a -\nb . a", {}, "unknown=['-']"),
        ("* a b\na a ∅\nb b a", {}, "unknown=['∅']"),
        ("[[0, 1], [1, null]]", {}, '"?"'),
        ("[[0, 1], [1, 2]]", {"base": 0}, "unknown=['2']"),
        ("1 2 0\n0 0 0\n0 0 0", {}, "unknown=['0']"),
        ('rec(elements := ["a", "b"], table := [[1, 2], [2, 0]])', {}, "unknown=['0']"),
        ("- 0 1 2\n0 0 -1 -2\n1 1 0 -1\n2 2 1 0", {}, "unknown=['-1', '-2']"),
        ("* a b\na a -\nb b a", {"undefined": ["-"]}, None),
        ("1 2\n2 0", {"base": 1, "undefined": ["0"]}, None),
        ("units: a b\n* a b\na a -\nb - b", {}, None),
        ("0 2 1\n2 1 0\n1 0 2", {}, None),
        ("* 1 -1\n1 -1 -1\n-1 -1 -1", {}, None),
    ],
)
def test_a_mark_that_may_be_meant_stays(text, options, hint):
    found = complete(table(text, **options), "group", engine="kernel")
    assert (found.count, found.notes) == (0, ())
    assert [hint in each for each in found.conflict.hints] == ([True] if hint else [])


@pytest.mark.parametrize("value", [None, UNDEFINED])
def test_a_value_for_undefined_gets_the_value_for_a_gap(value):
    found = complete([[0, 1], [1, value]], "group", engine="kernel")
    assert (found.count, '"?"' in str(found)) == (0, True)


def test_marks_are_no_part_of_equality():
    assert table("0 1\n1 -") == as_table([[0, 1], [1, None]])
