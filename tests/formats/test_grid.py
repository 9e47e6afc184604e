"""Containers and readers give grids, whose cells know their text and their place."""

import re

import pytest

from brandt.errors import InputError
from brandt.formats.reading import catalogue, layout
from brandt.formats.reading.containers import html, latex, typst, wiki
from brandt.formats.reading.containers.document import Document, Text
from brandt.formats.reading.grid import Claim, Drawing, Equations, Square, Standing
from brandt.formats.reading.grid.cells import Listed
from brandt.formats.reading.grid.rows import Separated, Spaced
from brandt.formats.reading.options import Options
from brandt.formats.reading.readers import drawn
from brandt.formats.reading.text.passage import Passage


def placed(row):
    return [(cell.text, cell.line, cell.start, cell.end) for cell in row.cells()]


def texts(grid):
    return [[cell.text for cell in row.cells()] for row in grid.rows]


def test_separated_cells_keep_their_columns():
    row = Separated.of(["", " a ", "", "b c"], 7)
    assert placed(row) == [("a", 7, 1, 2), ("b c", 7, 3, 4)]
    assert (row.label, row.entries(), row.filled()) == ("a", ["", "b c"], ["a", "b c"])


def test_spaced_cells_know_their_characters():
    row = Spaced(3, "e", ' e  (1, 2) "a b"', cut=2)
    assert placed(row) == [("e", 3, 1, 2), ("(1, 2)", 3, 4, 10), ('"a b"', 3, 11, 16)]
    assert row.filled() == ["e", "(1, 2)", '"a b"']


def test_listed_cells_keep_their_types():
    row = Listed(lambda: [2.0, None, "2"], 5)
    assert [cell.value for cell in row.cells()] == [2.0, None, "2"]
    assert placed(row)[::2] == [("2", 5, 0, 1), ("2", 5, 2, 3)]


@pytest.mark.parametrize(
    ("container", "text", "lines"),
    [
        (html, "<p>Look</p>\n<table><tr><th><th>σ\n<tr><td>σ<td><b>x</b></table>", [2, 3]),
        (latex, "Look\n\\begin{array}{c|c} & \\sigma \\\\\n\\sigma & \\mathbf{x} \\end{array}", [2, 3]),
        (wiki, "Look\n{|\n|-\n! !! σ\n|-\n| σ || '''x'''\n|}", [4, 6]),
        (typst, "Look\n#table(columns: 2, [], $sigma$, $sigma$, [*x*])", [2, 2]),
    ],
)
def test_a_container_gives_a_grid_and_the_text_around_it(container, text, lines):
    pieces = [*container.pieces(text)]
    (grid,) = (piece for piece in pieces if isinstance(piece, Drawing))
    first, second = lines
    assert [*map(placed, grid.rows)] == [[("σ", first, 1, 2)], [("σ", second, 0, 1), ("x", second, 1, 2)]]
    assert pieces[0].text.split()[0] == "Look"


def test_a_row_keeps_its_place_through_a_further_container():
    page = "<p>One</p>\n\n<table><tr><td>*<td>a\n\n<tr><td>a<td>b</table>\n\\begin{matrix}0 & 1\\end{matrix}"
    document = Document([Text(page, 1)])
    for container in (html, latex):
        document = Document(container.pieces(document.passage.text), document)
    found = [(document.place(row.line), row.filled()) for row in document.passage.rows.values()]
    assert found == [((3, ""), ["*", "a"]), ((5, ""), ["a", "b"]), ((6, ""), ["0", "1"])]


def test_a_fault_is_placed_on_its_sheet():
    sheets = [Drawing(rows=[Separated.of(["a"], line)], line=line, part=part) for line, part in [(4, "A"), (9, "B")]]
    document = Document(sheets)
    _, second = document.passage.rows
    assert str(document.placed(InputError("it is wrong", line=second))) == "line 9: in B, it is wrong"


READ = {
    "bgroid": ("2 1\n1 1\n1 1\n1 2\n1 2\n2 1", Square, ["12", "21"]),
    "mace4": ("interpretation(2, [], [function(*(_,_), [0,1,1,-])]).", Square, ["01", "1?"]),
    "xml": ("<multtable><row>0 1</row>\n<row>1 0</row></multtable>", Square, ["01", "10"]),
    "json": ("[[0, 1],\n [1, 7]]", Square, ["01", "17"]),
    "grid": ("* | a\na | b", Drawing, ["*a", "ab"]),
    "arrows": ("a*b = b*a = c\nc*c = a", Equations, ["a*bc", "b*ac", "c*ca"]),
}


@pytest.mark.parametrize("reader", catalogue.READERS, ids=lambda reader: reader.module)
def test_each_reader_gives_a_grid_on_the_lines_of_its_passage(reader):
    text, kind, rows = READ[reader.names[0]]
    module = reader.load()
    grids = module.ways(text, None)[0] if hasattr(module, "ways") else module.grids
    (grid,) = grids(Passage(text, {}, first=100))
    assert catalogue.has_sign(text, reader.signs)
    assert (type(grid), [*map("".join, texts(grid))]) == (kind, rows)
    assert all(100 <= row.line <= 100 + text.count("\n") for row in grid.rows)


def test_each_sign_starts_with_a_character_of_its_own():
    signs = [sign for format in (*catalogue.CONTAINERS, *catalogue.READERS) for sign in format.signs if sign]
    assert len(signs) > 20
    assert [sign for sign in signs if not re.match(r"(?:\\\W|[^\\.\[(^$])(?![*?]|\{\d)", sign)] == []


def test_a_drawing_is_taken_apart_into_its_tables():
    text = "Title\nunits: a\n* | a b\na | a b\nb | b a\n\n0 1\n1 0"
    (grid,) = drawn.ways(text, "grid")[0](Passage(text, {}))
    named, bare = layout.apart(grid, Options())
    assert (named.names, [key.word for key in named.keys], texts(named)) == (
        ["a", "b"],
        ["units"],
        [[*"aab"], [*"bba"]],
    )
    assert (bare.header, texts(bare)) == (None, [["0", "1"], ["1", "0"]])
    assert [block.claim[:3] for block in (named, bare)] == [(3, 5, Standing.TABLE), (7, 8, Standing.BARE)]


def test_a_later_reader_is_shown_only_the_lines_that_are_left():
    left = Passage("a\nb\nc\nd\n\nf\ng", {}, first=11).outside([Claim(16, 16), Claim(12, 12), Claim(14, 14)])
    assert [(passage.first, passage.text) for passage in left] == [(11, "a\n"), (13, "c\n"), (17, "g")]
