"""Workbooks, numpy's files, and Python values."""

import io
import zipfile
from collections import Counter
from datetime import datetime
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brandt.errors import InputError
from brandt.formats.reading import as_table, parse
from brandt.formats.reading.containers import xlsx
from brandt.table import Table
from brandt.table.codes import BLANK, UNDEFINED, UNKNOWN

ROWS = [[0, 1], [0, 1]]


def workbook(*sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(data, old, new):
    """The workbook with its XML changed."""
    with zipfile.ZipFile(io.BytesIO(data)) as before, zipfile.ZipFile(file := io.BytesIO(), "w", 8) as after:
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))
    return file.getvalue()


def saved(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


def test_each_sheet_gives_its_tables():
    first = [["A title"], [], [None, "*", 1, 2.0], [None, 1.0, 1, "2"], [None, 2, "-"]]
    found = parse(workbook(first, [["notes"]], [[None, "σ"], ["σ", "?"]]))
    assert found == [Table(["1", "2"], [[0, 1], [UNDEFINED, BLANK]]), Table(["σ"], [[UNKNOWN]])]


def test_a_formula_counts_by_its_value():
    data = workbook([["+", 0], [0, "=MOD(A2+B1,1)"]])
    with pytest.raises(InputError, match=r"B2 .* never computed"):
        parse(data)
    computed = edited(edited(data, b"<v />", b"<v>0</v>"), b"<v></v>", b"<v>0</v>")
    assert parse(computed) == [Table(["0"], [[0]])]


def test_a_fault_names_its_sheet_and_row():
    with pytest.raises(InputError, match="line 2: in sheet `Sheet1`, two elements"):
        parse(workbook([[], ["*", "a", "a"], ["a", "a", "a"], ["a", "a", "a"]]))


def test_a_workbook_past_a_limit_is_refused(monkeypatch):
    data = workbook([["*", "a"], ["a", "a"]])
    monkeypatch.setattr(xlsx, "MAX_CELLS", 1000)
    with pytest.raises(InputError, match="1,000 cells"):
        parse(edited(data, b'<row r="2"', b'<row r="999999999999"'))
    monkeypatch.setattr(xlsx, "MAX_UNPACKED", 2**20)
    with pytest.raises(InputError, match="unpacks to over 1 MB"):
        parse(edited(data, b"<sheetData>", b" " * 2**20 + b"<sheetData>"))


@pytest.mark.parametrize("where", [(0, 2), (2, 2)])
def test_a_name_that_became_a_date_is_refused(where):
    rows = [["*", "e", "1-2"], ["e", "e", "1-2"], ["1-2", "1-2", "e"]]
    rows[where[0]][where[1]] = datetime(2024, 1, 2)
    with pytest.raises(InputError, match=rf"cell C{where[0] + 1} of sheet `Sheet1` holds the date .*2024-01-02"):
        parse(workbook(rows))


def test_names_that_all_became_dates_are_refused():
    date = datetime(2024, 1, 2)
    with pytest.raises(InputError, match="format the cells as Text"):
        parse(workbook([["*", "e", date], ["e", "e", date], [date, date, "e"]]))


def test_a_date_beside_the_table_does_no_harm():
    rows = [["Handed in", datetime(2024, 1, 2)], [], ["*", 0, 1], [0, 0, 1], [1, 0, 1]]
    assert parse(workbook(rows)) == [Table(["0", "1"], ROWS)]


@pytest.mark.parametrize("dtype", ["u1", ">i8", "f4", "U1"])
@pytest.mark.parametrize("order", "CF")
def test_npy(dtype, order):
    assert parse(saved(np.array([ROWS] * 2, dtype, order=order))) == [Table(["0", "1"], ROWS)] * 2


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (saved(np.array(ROWS, object)), "object"),
        (saved(np.zeros((2, 3))), "n by n"),
        (saved(np.array(ROWS)).replace(b"(2, 2), }      ", b"(9000, 9000), }"), "promises 81,000,000"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"%PDF-1.7", "PDF"),
    ],
    ids=range(5),
)
def test_a_bad_binary_file_gets_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        parse(data)


@pytest.mark.parametrize("dtype", ["i1", "f2", "U1"])
def test_a_damaged_npy_is_refused_or_read_as_numpy_reads_it(dtype):
    whole = saved(np.array(ROWS, dtype))
    outcomes = Counter()
    for at, byte in product(range(6, len(whole)), b"\0\1 1(x\xff"):
        data = whole[:at] + bytes([byte]) + whole[at + 1 :]
        try:
            found = parse(data)
        except InputError:
            outcomes["refused"] += 1
            assert data != whole
            continue
        outcomes["read"] += 1
        # The first 128 bytes are the header, in which numpy minds more than the type and the shape.
        array = np.load(io.BytesIO(data)) if at >= 128 else np.frombuffer(whole, dtype, offset=128).reshape(2, 2)
        assert found == parse(saved(array)), (at, byte)
    assert min(outcomes["read"], outcomes["refused"]) > 50


@pytest.mark.parametrize(
    ("data", "options", "names"),
    [
        (ROWS, {}, "01"),
        (np.array(ROWS) + 1, {}, "12"),
        (np.array(ROWS, float), {"elements": "ab"}, "ab"),
        ([range(2), (0, 1)], {"base": 0}, "01"),
        ([["a", "b"], ["a", "b"]], {"elements": ["a", "b"]}, "ab"),
        ([[5, 7], [5, 7]], {"elements": [5, 7]}, "57"),
        ({"elements": ["b", "a"], "table": ROWS}, {}, "ba"),
        ({(x, y): y for x in "ab" for y in "ab"}, {}, "ab"),
        ({(x, y): y for x in (5, 7) for y in (5, 7)}, {"elements": [7, 5]}, "75"),
    ],
)
def test_python_values(data, options, names):
    assert as_table(data, **options) == Table([*names], ROWS)


@pytest.mark.parametrize("product", [[[0, UNDEFINED], [UNKNOWN, BLANK]], [[1, 1], [1, 1]], [[1, UNDEFINED], [1, 1]]])
def test_a_product_is_read_with_its_codes(product):
    table = Table(["0", "1"], product)
    assert as_table(table.product) == as_table(product, base=0) == table


def test_negative_names_are_no_codes():
    assert as_table([[1, -1], [-1, 1]], elements=[1, -1]) == Table(["1", "-1"], [[0, 1], [1, 0]])


def test_a_table_without_numbers_needs_no_base():
    assert as_table([["?"] * 2] * 2) == Table(["1", "2"], [[UNKNOWN] * 2] * 2)


def test_what_parse_returns_is_accepted():
    assert as_table(parse(str(ROWS))) == Table(["0", "1"], ROWS)
    with pytest.raises(InputError, match="2 tables"):
        as_table(parse(str([ROWS, ROWS])))


def test_errors_name_arguments():
    with pytest.raises(InputError, match=r"say base=0 \(2 is undefined\) or base=1"):
        as_table([[0, 2], [2, 1]])


def test_an_array_is_left_as_it_was():
    array = np.array(ROWS, np.int16) + 1
    as_table(array)
    assert array.flags.writeable and array.tolist() == [[1, 2], [1, 2]]


atoms = st.none() | st.booleans() | st.integers(-1, 3) | st.floats() | st.sampled_from(["a", "?", "", "1"])
keys = st.sampled_from(["elements", "product", "table", "units", "inverse", "name", "a"])


rows = st.lists(atoms, min_size=2, max_size=2) | st.sampled_from([[0, 1], [1, 0], [0, 0]])
squares = st.lists(rows, min_size=2, max_size=2)
values = st.recursive(
    atoms | squares, lambda inner: st.lists(inner, max_size=2) | st.dictionaries(keys, inner), max_leaves=8
)


def test_any_value_gives_a_table_or_an_input_error():
    outcomes = Counter()

    @settings(max_examples=300)
    @given(squares | values)
    def attempt(value):
        try:
            table = as_table(value)
        except InputError:
            outcomes["refused"] += 1
            return
        outcomes["read"] += 1
        assert isinstance(value, dict) or table.n in (len(value), len(value) - 1)  # It may have a border.

    attempt()
    assert min(outcomes["read"], outcomes["refused"]) >= 10
