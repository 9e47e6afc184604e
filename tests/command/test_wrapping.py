"""Text keeps to the width of the terminal, or to COLUMNS, and loses nothing."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from brandt.table.display import width
from brandt_cli.commands import app
from brandt_cli.wrapping import HANG, wrapped
from conftest import MODELS


def text_of(pieces):
    return "".join(text for text, _ in pieces)


@given(st.lists(st.text("ab=`( )漢", max_size=30), max_size=6), st.integers(20, 40))
def test_only_spaces_change_and_only_a_long_word_sticks_out(texts, columns):
    pieces = [(text, str(k)) for k, text in enumerate(texts)]
    broken = wrapped(pieces, columns)
    assert [("".join(text.split()), style) for text, style in broken] == [
        ("".join(text.split()), style) for text, style in pieces
    ]
    assert text_of(broken).split() == text_of(pieces).split()
    for line in text_of(broken).split("\n"):
        assert width(line.rstrip()) <= columns or len(line.replace("= ", "=").split()) == 1


def test_an_equation_stays_whole_and_further_lines_hang():
    pieces = [(" 1. ", "gap"), HANG, ("it follows that a·b = c, by `x*y = y*x`", "")]
    assert text_of(wrapped(pieces, 25)) == " 1. it follows that\n    a·b = c, by\n    `x*y = y*x`"


@pytest.mark.parametrize("columns", ["40", "80", "", "wide"])
def test_columns_sets_the_width_of_a_report_and_a_pipe_has_none(columns):
    arguments = ["complete", str(MODELS / "puzzle.txt"), "--as", "group", "--steps"]
    widest = max(map(width, CliRunner().invoke(app, arguments, env={"COLUMNS": columns}).output.splitlines()))
    assert int(columns) - 10 < widest <= int(columns) if columns.isdigit() else widest > 100
