"""Mace4's tabular style, as Mace4 and as `interpformat` lay it out."""

import pytest

from brandt import InputError, parse


def square(n, shift):
    return [[(x - y + shift) % n for y in range(n)] for x in range(n)]


def binary(name, rows, interpformat=False):
    n, margin = len(rows), 6 if interpformat else 5
    width = 2 if interpformat or n <= 10 else 3

    def line(label, cells):
        return f"{label:>{margin}} |" + "".join(f"{cell:>{width}}" for cell in cells) + "\n"

    rule = "    " + "-" * (margin - 3) + "+" + "-" * (n * width) + "\n"
    head = f"\n {name} :{' ' * interpformat}\n" + line("", range(n)) + rule
    return head + "".join(line(x, row) for x, row in enumerate(rows))


def unary(n):
    numbers = "".join(f"{x:2}" for x in range(n))
    return f"\n ' :\n       {numbers}\n    ---{'--' * n}\n       {numbers}\n"


def products(text):
    return [table.product.tolist() for table in parse(text)]


MODELS = [square(2, 0), square(2, 1), square(3, 0), square(3, 0), square(11, 4)]


@pytest.mark.parametrize(
    "model",
    [
        lambda rows: binary("*", rows),
        lambda rows: "\n e : 0\n" + unary(len(rows)) + binary("*", rows),
        lambda rows: binary("f", rows) + unary(len(rows)) + "\n c1 : 1\nt(0,0,0) = 1.\n",
        lambda rows: binary("*", rows) + binary("/", rows[::-1]) + binary("\\", rows[::-1]),
        lambda rows: binary("+", rows[::-1]) + binary("*", rows),
    ],
)
def test_models_without_separators_are_all_read(model):
    text = "".join(map(model, MODELS))
    assert products(text) == products(text.strip().replace("\n", "\r\n")) == MODELS


@pytest.mark.parametrize("n", [10, 11, 12, 100])
def test_columns_may_touch(n):
    models = [square(n, 0), square(n, 1)]
    head = f"% number = 1\n\n% Interpretation of size {n}\n"
    assert products("".join(head + unary(n) + binary("*", rows, interpformat=True) for rows in models)) == models


def test_columns_of_unequal_width_are_refused():
    with pytest.raises(InputError, match="interpformat standard"):
        parse("% Interpretation of size 102\n" + binary("*", square(102, 0), interpformat=True))


@pytest.mark.parametrize("cut", [3, 14])
def test_a_model_that_is_cut_short_is_refused(cut):
    with pytest.raises(InputError, match="model of size 3 needs"):
        parse((binary("*", square(3, 0)) + binary("*", square(3, 1)))[:-cut])


def test_other_tables_are_not_taken_for_parts_of_a_model():
    typed = "Sum :\n  | 0 1\n--+----\n0 | 0 1\n1 | 1 0\n\nProduct :\n  | 0 1\n--+----\n0 | 0 0\n1 | 0 1\n"
    assert products(typed) == [[[0, 1], [1, 0]], [[0, 0], [0, 1]]]
    assert products(binary("*", square(3, 1)) + "\n* | a\na | a\n") == [square(3, 1), [[0]]]
