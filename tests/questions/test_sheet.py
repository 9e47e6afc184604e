"""Answer sheets compile, hold the whole argument, and keep every name as text."""

import re
import shutil
import subprocess

import numpy as np
import pytest
from markdown_it import MarkdownIt

import brandt
from brandt import UNKNOWN, InputError, Table, sheet
from conftest import MODELS

AWKWARD = [
    ("a", "r^2", "(1 2)", "σ", "a_1'", "[0]"),
    ("\\input{x}", "%", "$&#", "}", "漢", "^^5c"),
    ("<b>", "`", "*a*", "|", "[a](b)", "+"),
    ("a\nb", "", "is", "·", "1.", "source"),
]


def answers(names):
    """With steps, an argument by nested cases, and witnesses."""
    product = np.full((6, 6), UNKNOWN)
    product[range(1, 5), range(1, 5)] = 0
    group = Table(names, brandt.make("S3").product)
    made = brandt.puzzle(group, "group", seed=1, clues=12)
    broken = Table(names, np.subtract.outer(range(6), range(6)) % 6)
    return [
        made,
        brandt.steps(made.table, "group"),
        brandt.steps(Table(names, product), "group"),
        brandt.check(group, "group", laws="x·y = y·x", engine="numpy"),
        brandt.witnesses(broken, "group", limit=3),
    ]


@pytest.fixture(scope="module")
def everything():
    large = brandt.check(brandt.make("Z40"), engine="numpy")
    others = [large, brandt.complete(MODELS / "case-1.1.txt"), brandt.counterexample("group", law="commutative")]
    return [*(answer for names in AWKWARD for answer in answers(names)), *others]


def test_the_latex_compiles(everything, tmp_path):
    text = sheet(everything, "latex")
    assert text.isascii()
    assert "\\input" not in text
    assert "input" in text
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    (tmp_path / "sheet.tex").write_text(text)
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "sheet.tex"]
    done = subprocess.run(command, cwd=tmp_path, input=b"", capture_output=True)
    assert b"Output written" in done.stdout, done.stdout[-1500:].decode(errors="replace")


def test_no_name_is_markup_in_markdown(everything):
    html = MarkdownIt("commonmark").enable("table").render(sheet(everything, "markdown"))
    tags = {"p", "hr", "ol", "ul", "li", "table", "thead", "tbody", "tr", "th", "td", "strong", "code"}
    assert set(re.findall(r"<(\w+)", html)) == tags
    arguments = [
        getattr(a, "steps", ()) or (a.conflict.argument if getattr(a, "conflict", None) else ()) for a in everything
    ]
    assert html.count("<li>") == sum(map(len, arguments))


def test_formulas_are_set_as_mathematics_and_the_article_is_not():
    text = sheet(brandt.steps(Table("abc", [[1, UNKNOWN, 0], [UNKNOWN] * 3, [UNKNOWN] * 3]), "group"))
    assert "1 completion as a group." in text
    assert r"\item $a \cdot c = a$, and cancelling $a$ shows that $c$ is the identity." in text


def test_what_is_no_answer_or_no_format_is_refused():
    with pytest.raises(InputError, match="not a Table"):
        sheet(brandt.make("Z2"))
    with pytest.raises(InputError, match="latex or markdown"):
        sheet([], "pdf")
