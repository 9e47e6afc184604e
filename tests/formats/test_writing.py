"""Files are written whole, names stay text, and other programs load the result."""

import csv
import io
import itertools
import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec

import numpy as np
import pytest
from openpyxl import load_workbook

import brandt
from brandt import dumps, write
from brandt.errors import InputError
from brandt.formats.files import atomic
from brandt.formats.reading import parse, read, read_all
from brandt.formats.writing import WRITERS, dump_all, file_bytes, format_for, losses
from brandt.table import Table

NAMES = [
    *("e", "=1+1", "+a", "-a", "@a", "a;=1", "01", "1/2", "(1)", "TRUE", "mar1", "[0]", "*", "σ", "é", "0̂"),
    *("a_1", "a_b_c", "a^2'", "a'_1^2", "(1, 2)", "a  b", "\\input{x}", "%", "$&#", "}", "漢", "^^5c", "~"),
    *('"); Print("x', "\\", "a\nb", "|", ")(assert false)", "[a](b)", "<b>", "a*b*c", "`", "_a_"),
]
N = len(NAMES)
CYCLIC = Table(NAMES, np.add.outer(range(N), range(N)) % N, [0], name='";=1,\n\\end{x} <b>(exit)')
Z2 = Table(["a", "e"], [[1, 0], [0, 1]])


def run(program, *arguments, folder):
    path = shutil.which(program, path=os.pathsep.join([os.path.dirname(sys.executable), *os.get_exec_path()]))
    if not path:
        pytest.skip(f"{program} is not installed")
    done = subprocess.run(
        [path, *arguments], cwd=folder, input="", capture_output=True, encoding="utf-8", errors="replace"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_gap_loads_the_group_and_its_names(tmp_path):
    write([CYCLIC, Z2], tmp_path / "t.g")
    script = """Read("t.g"); t := tables[1];
        Print(Length(tables), " ", Size(GroupByMultiplicationTable(t.table)), "\\n");
        for name in t.elements do Print(List(name, IntChar), "\\n"); od;
        PrintTo("back.g", tables); QUIT;"""
    (tmp_path / "run.g").write_text(script)
    lines = run("gap", "-q", "-A", "run.g", folder=tmp_path).splitlines()
    assert lines[0] == f"2 {N}"
    assert [bytes(map(int, re.findall(r"\d+", line))).decode() for line in lines[1:]] == NAMES
    assert read_all(tmp_path / "back.g") == [CYCLIC, Z2]


def test_latex_sets_the_table_without_a_package(tmp_path):
    text = dumps(CYCLIC, "latex")
    (tmp_path / "t.tex").write_text(f"\\documentclass{{article}}\\begin{{document}}\n{text}\\end{{document}}")
    assert "Output written" in run("pdflatex", "-halt-on-error", "-no-shell-escape", "t.tex", folder=tmp_path)
    assert "\\input" not in text
    assert read(tmp_path / "t.tex") == CYCLIC


@pytest.mark.parametrize("solver", [["z3"], ["cvc5", "--incremental"]], ids=lambda solver: solver[0])
def test_solvers_tell_a_group_from_a_monoid(solver, tmp_path):
    group = Table(NAMES[-8:-4], np.add.outer(range(4), range(4)) % 4, name=CYCLIC.name)
    write([group, Table(["1", "0"], [[0, 1], [1, 1]])], tmp_path / "t.smt2")
    assert re.findall(r"(?m)^\w*sat$", run(*solver, "t.smt2", folder=tmp_path)) == ["sat", "unsat"]


@pytest.mark.parametrize("separator", ",;\t")
def test_no_csv_cell_is_a_formula(separator):
    cells = {cell for row in csv.reader(io.StringIO(dumps(CYCLIC, "csv")), delimiter=separator) for cell in row}
    assert any("1+1" in cell for cell in cells)
    assert not [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))]
    assert not cells & {"01", "1/2", "(1)", "TRUE", "mar1"}


def test_no_name_is_markup_in_markdown():
    from markdown_it import MarkdownIt

    html = MarkdownIt("commonmark").enable("table").render(dumps(CYCLIC, "markdown"))
    assert set(re.findall(r"<(\w+)", html)) == {"h1", "table", "thead", "tbody", "tr", "th", "td", "code"}
    assert html.count("<td>") == (N + 1) ** 2


def test_bgroid_finds_the_rows_and_puts_the_units_first():
    assert dumps(Z2, "bgroid") == "2\n1\n\n1 1 \n1 1 \n1 2 \n\n1 2 \n2 1 \n"
    assert "1 is `e`, 2 is `a`" in losses(Z2, "bgroid")[0]


@pytest.mark.parametrize(
    ("text", "format", "cause"),
    [
        ("* | a\na | x", "gap", "`x`, which is no element"),
        ("* | a\na | x", "bgroid", "`x`, which is no element"),
        ("* | a b\na | ? ?\nb | ? ?", "bgroid", "needs the units"),
        ('* | "?"\n"?" | ?', "json", "rename it"),
        ("* | a\na | a", "pdf", "format takes"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(text, format, cause):
    with pytest.raises(InputError, match=cause):
        dumps(parse(text)[0], format)


@pytest.mark.parametrize("format", [format for format in WRITERS if format != "xlsx"])
def test_tables_are_written_as_they_come(format):
    first = next(dump_all(itertools.repeat(Z2), format))
    assert first.strip() and dumps(Z2, format).startswith(first)


@pytest.mark.parametrize("table", [CYCLIC, *parse("units: a ?\n* | a b\na | - ?\nb | . x")], ids=["names", "marks"])
def test_a_workbook_holds_only_text_and_reads_back(table, tmp_path):
    write([table, Z2], path := tmp_path / "t.xlsx")
    assert read_all(path) == [table, Z2]
    assert parse(file_bytes(table, "xlsx")) == [table]
    cells = [cell for row in load_workbook(path).active.rows for cell in row if cell.value is not None]
    assert {(cell.data_type, cell.number_format) for cell in cells} == {("s", "@")}


def test_a_workbook_needs_no_quotes_for_what_a_spreadsheet_would_compute():
    sheet = load_workbook(io.BytesIO(file_bytes(CYCLIC, "xlsx"))).active
    assert {"=1+1", "01", "1/2", "TRUE", "(1, 2)"} <= {cell.value for row in sheet.rows for cell in row}


def test_a_workbook_is_no_text_and_has_a_limit(tmp_path):
    with pytest.raises(InputError, match="give it a file"):
        dumps(Z2, "xlsx")
    with pytest.raises(InputError, match="at most 300,000 products"):
        write(itertools.repeat(CYCLIC), tmp_path / "t.xlsx")
    write(Z2, tmp_path / "t.xlsx", "grid")
    assert (tmp_path / "t.xlsx").read_text() == dumps(Z2)


def test_a_web_page_has_a_colour_for_each_element_and_no_name_is_markup():
    page = dumps(CYCLIC, "html")
    tags = {"html", "meta", "title", "style", "table", "caption", "thead", "tbody", "tfoot", "tr", "th", "td"}
    assert set(re.findall(r"<(\w+)", page)) == tags
    coloured = set(re.findall(r'background:(#\w+)">([^<]*)<', page))
    assert len(coloured) == len(dict(coloured)) == len({name for _, name in coloured}) == N


def test_bare_leaves_out_the_units_and_rows(tmp_path):
    (table,) = parse("units: e\ninverse: e\n* | e\ne | e")
    write(table, tmp_path / "t", bare=True)
    assert (tmp_path / "t").read_text() == dumps(table, bare=True) == "* | e\ne | e\n"


@pytest.mark.parametrize(
    ("name", "advice"),
    [("t.pdf", "t.tex"), ("t.DOT", ".dot()"), ("t.xls", "t.xlsx"), ("t.npy", "t.csv"), ("t.lrat", "verify")],
)
def test_the_suffix_of_a_foreign_format_is_refused_unless_the_format_is_named(tmp_path, name, advice):
    with pytest.raises(InputError) as refusal:
        write(Z2, tmp_path / name)
    assert (advice in refusal.value.cause, [*tmp_path.iterdir()]) == (True, [])
    write(Z2, tmp_path / name, "grid")
    assert read(tmp_path / name) == Z2


def test_the_suffix_names_the_format():
    assert [*map(format_for, ["a.CSV", "a.tex", "a.g", "a"])] == ["csv", "latex", "gap", "grid"]


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    write(Z2, path := tmp_path / "t.txt")
    with pytest.raises(InputError):
        write([Z2, *parse("* | a\na | x")], path, "gap")
    with pytest.raises(KeyboardInterrupt), atomic(path) as file:
        file.write("half")
        raise KeyboardInterrupt
    assert (read(path), [*tmp_path.iterdir()]) == (Z2, [path])


@pytest.mark.skipif(os.name != "posix", reason="links and modes")
def test_a_link_is_followed_and_the_mode_kept(tmp_path):
    (path := tmp_path / "t").touch(0o600)
    (link := tmp_path / "link").symlink_to(path)
    write(Z2, link)
    assert (link.is_symlink(), read(path), path.stat().st_mode & 0o777) == (True, Z2, 0o600)


def test_bad_paths_get_their_cause(tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        write(Z2, tmp_path / "no" / "t")
    with pytest.raises(InputError, match="no such file"):
        read(tmp_path / "t")
    with pytest.raises(InputError, match="is a folder"):
        read(tmp_path)
    write([Z2, Z2], tmp_path / "t")
    with pytest.raises(InputError, match="2 tables"):
        read(tmp_path / "t")


def test_a_grid_needs_no_other_reader():
    code = "import sys, brandt; brandt.parse('* | e\\ne | e'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    others = {"z3", "openpyxl", "brandt.formats.tex"}
    others |= {f"brandt.formats.reading.readers.{name}" for name in ("records", "csv", "arrows")}
    assert all(map(find_spec, others))
    assert "brandt.formats.reading.readers.drawn" in loaded.split()
    assert not others & {*loaded.split()}


def test_an_answer_stands_for_its_tables():
    found = brandt.complete([[0, 1], [1, "?"]], "group")
    assert brandt.describe(brandt.check(found)).name == "Z2"
    assert brandt.parse(brandt.dumps(found)) == brandt.parse(brandt.dumps([*found])) == [*found]
    assert brandt.as_table(brandt.sub(brandt.make("Z6"), "2", quotient=True)).n == 2
    with pytest.raises(brandt.InputError, match="this answer holds 2 tables"):
        brandt.check(brandt.complete([[0, 1], [1, "?"]], "monoid"))
    with pytest.raises(brandt.InputError, match="only a `Table` can be written, not list"):
        brandt.dumps([[0, 1], [1, 0]])
