"""The one stage that makes a table of a grid, or says why not. Its grids are built here, without a file."""

import re
from pathlib import Path

import numpy as np
import pytest

from brandt.errors import InputError
from brandt.formats import reading
from brandt.formats.reading.grid import Drawing, Equations, Grid, Key, Square
from brandt.formats.reading.grid.cells import Listed
from brandt.formats.reading.grid.rows import Separated
from brandt.formats.reading.options import Options
from brandt.formats.reading.tables import table_of
from brandt.table import Table
from brandt.table.codes import BLANK, STRAY, UNDEFINED, UNKNOWN

# Not commutative, and with each kind of entry.
PRODUCT = [[0, 1, UNDEFINED], [2, UNKNOWN, BLANK], [STRAY, 0, 0]]
TABLE = Table("eab", PRODUCT, units=[0], strays=("z",))
UNITS = {"units": Listed(["e"], 9)}


def drawing(*lines, keys=()):
    header, *rows = (Separated.of(line.split(","), number) for number, line in enumerate(lines, 1))
    keys = [Key(line.partition(",")[0], Separated.of(line.split(","), 9), None) for line in keys]
    return Drawing(header=header, rows=rows, keys=keys)


def square(*rows, **known):
    return Square(rows=[Listed(row, number) for number, row in enumerate(rows, 2)], line=1, **known)


def equations(text, **known):
    """Each word, such as `a*bc`, is one equation on a line of its own."""
    return Equations(rows=[Listed(word, number) for number, word in enumerate(text.split(), 1)], **known)


ONE_ARROW = {"names": "ABf", "objects": "PQ", "ends": ["PP", "QQ", "PQ"]}

SAME = {
    "drawing": drawing("*,e,a,b", "e,e,a,-", "a,b,?,", "b,z,e,e", keys=["units,e"]),
    "rows in another order": drawing(",e,a,b", "b,z,e,e", "e,e,a,-", "a,b,?,", keys=["units,e"]),
    "names": square(["e", "a", None], ["b", "?", ""], "zee", names="eab", keys=UNITS, holds="likely names"),
    "positions": square([0, 1, 3], [2, "?", ""], ["z", 0, 0], names="eab", keys={"units": Listed([0])}, base=0),
    "positions from 1": square(
        [1, 2, None], [3, "?", ""], ["z", 1, 1], names="eab", keys=UNITS, holds="likely positions"
    ),
    "equations": equations("e*ee e*aa e*b- e∘ab a*a? b*ez b*ae b*be", names="eab", keys=UNITS),
}

REFUSED = {
    "a fault that the reader found": (Grid(fault=InputError("it is cut short", line=4)), 4, "cut short"),
    "a name twice": (drawing("*,a,a", "a,a,a", "a,a,a"), 1, "two elements are called `a`"),
    "a cell under no name": (drawing("*,a,b", "a,a,b", "b,b,a,a"), 3, "stands under no element"),
    "a corner like an identity": (drawing("e,a,b", "a,a,a", "b,b,b"), 1, "no_header=True"),
    "a unit that is no element": (drawing("*,a", "a,a", keys=["units,e"]), 9, "the unit `e` is no element"),
    "a short row": (square([0, 1], [1]), 3, "row 2 has 1 entry"),
    "no base": (square([1, 1], [1, 1]), 1, "may count from 0 or from 1"),
    "names without an order": (square("ba", "ab", holds="likely positions"), 1, "which row is whose"),
    "too few names": (square([0, 1], [1, 0], names="a", holds="likely positions"), 1, "1 element and 2 rows"),
    "a short key": (square([0, 1], [1, 0], keys={"inverse": Listed([0], 9)}), 9, "inverse has 1 entry"),
    "two values": (equations("a*ba b∘ab"), 2, "`a*b` already has a value"),
    "a factor that is not listed": (equations("a*aa a*ba", names="a"), 2, "`b` is not among the elements"),
    "arrows that do not meet": (equations("f*ff", **ONE_ARROW), 1, "`f: P -> Q` cannot follow"),
}


@pytest.mark.parametrize("kind", SAME)
def test_each_kind_of_grid_gives_the_table(kind):
    assert table_of(SAME[kind], Options()) == TABLE


@pytest.mark.parametrize("kind", SAME)
def test_a_mark_means_the_same_in_each_kind(kind):
    table = table_of(SAME[kind], Options(undefined=("z",)))
    assert (table.product[2].tolist(), table.strays) == ([UNDEFINED, 0, 0], ())


@pytest.mark.parametrize("fault", REFUSED)
def test_a_grid_that_is_no_table_gets_its_line_and_cause(fault):
    grid, line, cause = REFUSED[fault]
    with pytest.raises(InputError, match=re.escape(cause)) as caught:
        table_of(grid, Options())
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("known", "given", "first"),
    [
        ({"usual_base": 0}, None, "0"),
        ({"usual_base": 0}, 1, "1"),
        ({"base": 1, "holds": "likely positions"}, None, "1"),
        ({"base": 1, "holds": "likely positions"}, 0, "0"),
        ({"base": 1}, 0, "1"),
    ],
)
def test_the_caller_sets_the_base_unless_the_format_does(known, given, first):
    assert table_of(square([1, 1], [1, 1], **known), Options(base=given)).elements[0] == first


def test_the_types_of_arrows_give_the_rest_of_a_category():
    product = [[0, UNDEFINED, 2], [UNDEFINED, 1, UNDEFINED], [UNDEFINED, 2, UNDEFINED]]
    assert table_of(equations("", **ONE_ARROW), Options()) == Table("ABf", product, [0, 1], [0, 1, 0], [0, 1, 1])


@pytest.mark.parametrize(("key", "units"), [([0], [0]), (["none"], None)])
def test_a_doubtful_key_counts_only_if_it_reads(key, units):
    rows = [0, 1], [1, 0]
    grid = square(*rows, fuller=square(*rows, keys={"units": Listed(key)}))
    assert table_of(grid, Options()) == Table("01", rows, units)


def test_the_notes_of_the_reader_come_before_those_of_the_stage():
    notes = []
    table_of(equations("a*aa", notes=["from the reader"]), Options(unknown=("a",), note=notes.append))
    assert notes == ["from the reader", "`a` is an element, so it is not read as a mark"]


def test_a_grid_can_be_read_again():
    array = np.array([[1, 2], [2, 0]])
    grid = square(*array.tolist(), array=array)
    assert table_of(grid, Options(base=1)).product.tolist() == [[0, 1], [1, UNDEFINED]]
    assert table_of(grid, Options(base=0)).product.tolist() == [[1, UNDEFINED], [UNDEFINED, 0]]


def test_no_other_stage_makes_a_table():
    folder = Path(reading.__file__).parent
    makers = [path for path in folder.rglob("*.py") if re.search(r"\bTable\(", path.read_text("utf-8"))]
    assert makers == [folder / "tables" / "entries.py"]
