"""The values of words in a table."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import brandt
from brandt import InputError, make


@given(st.lists(st.sampled_from(["(12)", "(123)", "(1234)", "(24)"]), min_size=1, max_size=5), st.integers(-30, 30))
@settings(max_examples=30)
def test_words(factors, exponent):
    table = make("S4")
    x = table.multiply(*factors)
    assert brandt.evaluate(table, f"({'·'.join(factors)})^{exponent}").value == table.multiply(
        "e", *[x] * (exponent % 12)
    )


@pytest.mark.parametrize(
    ("expression", "word", "text"),
    [
        ("D4", "r·s⁻¹·r", "r·s^-1·r = s"),
        ("D4", "s r^2 (r s)' 1", "s·r^2·(r·s)^-1·1 = r"),
        ("Z13", "12 * 1^2", "12·1^2 = 1"),
        ("S3", "(12)∘(2 3)", "(23)·(12) = (123)"),
        ("S3", "(2 1)(3, 2)", "(12)·(23) = (132)"),
        ("A4", "(4 3)(2 1)", "(12)(34) = (12)(34)"),
        ("pair(2)", "(2, 1)(1, 2)", "(2,1)·(1,2) = (2,2)"),
        ("<x1, x2 | x1^2, x2^3, (x1 x2)^2>", "x1*x2^3", "x1·(x2)^3 = x1"),
        ("mod(5, x-y)", "1*2*3", "1·2·3 = 1"),
        ("mod(5, x-y)", "1*(2*3)", "1·(2·3) = 2"),
        ("mod(12, x*y)", "2^1000001", "2^1000001 = 8"),
        ("mod(4, x*y)", "2^-1", "2^-1 is undefined: 2 has no inverse"),
        ("saltus", "f3*f3", "f3·f3 is undefined"),
        ("saltus", "f3^7", "(f3)^7 is undefined: f3·f3 is undefined"),
    ],
)
def test_worked_words(expression, word, text):
    found = brandt.evaluate(make(expression), word)
    assert (str(found), bool(found)) == (text, "undefined" not in text)


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("r*q", "character 3: expected an element"),
        ("(1 4)", r"`\(1 4\)` is not an element"),
        ("rs^2", "`rs` or to `s`"),
        ("r*s∘r", "add brackets"),
        ("", "the end"),
    ],
)
def test_bad_words(word, message):
    with pytest.raises(InputError, match=message):
        brandt.evaluate(make("D4"), word)
