"""What does for a table in Python: a DataFrame, a dict of dicts, an expression."""

import io
import subprocess
import sys

import pytest

import brandt
from brandt import BLANK, InputError, as_table, dumps, make, parse

# Not commutative, so that a transposed reading shows.
ROWS = [["e", "a", "b"], ["a", "a", "a"], ["b", "b", "b"]]
TABLE = as_table(ROWS, elements=ROWS[0])


@pytest.fixture
def pandas():
    return pytest.importorskip("pandas")


def test_a_frame_is_read_by_its_labels(pandas):
    frame = pandas.DataFrame(ROWS, index=ROWS[0], columns=ROWS[0])
    assert as_table(frame) == as_table(frame.iloc[::-1]) == as_table(frame.astype("category")) == TABLE
    assert brandt.check(frame, "monoid")
    assert dumps(frame) == dumps(TABLE)


@pytest.mark.parametrize("dtype", [None, "Int64", "string"])
def test_numbers_in_a_frame_are_names_and_a_missing_one_is_blank(pandas, dtype):
    frame = pandas.read_csv(io.StringIO(",2,1\n1,1,\n2,2,1"), index_col=0, dtype=dtype)
    assert (as_table(frame).elements, as_table(frame).product.tolist()) == (("2", "1"), [[0, 1], [1, BLANK]])
    assert brandt.complete(frame, "group", engine="kernel").count == 1


def test_a_frame_whose_labels_differ_is_refused(pandas):
    with pytest.raises(InputError, match="index_col=0"):
        as_table(pandas.read_csv(io.StringIO(dumps(TABLE, "csv"))))
    with pytest.raises(InputError, match="a column `e` and no such row"):
        as_table(pandas.DataFrame(ROWS, columns=ROWS[0]))
    with pytest.raises(InputError, match="two elements are called `a`"):
        as_table(pandas.DataFrame(ROWS, index=[*"aab"], columns=[*"aab"]))


def test_to_pandas_gives_names(pandas):
    assert TABLE.to_pandas().loc["a", "b"] == "a"
    assert as_table(TABLE.to_pandas()) == TABLE
    frame = parse("* a b c\na - ? .\nb x y a\nc a b c")[0].to_pandas()
    assert frame.fillna("missing").to_numpy().tolist()[:2] == [["missing", "?", "missing"], ["x", "y", "a"]]
    assert brandt.check(make("pair(2)").to_pandas()).type == (4, 2)


def test_reading_values_does_not_import_pandas():
    script = "import brandt, sys; brandt.dumps(brandt.as_table([[0]])); print('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "False\n"


def test_a_dict_of_dicts_says_which_way_it_is_read(caplog):
    by_rows = {row[0]: dict(zip(ROWS[0], row, strict=True)) for row in ROWS}
    assert as_table(by_rows) == parse(repr(by_rows))[0] == TABLE
    assert ["outer key is the left factor" in message for message in caplog.messages] == [True, True]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_an_expression_does_for_a_table(folder, caplog):
    assert as_table("S3") == make("S3")
    assert dumps("S3") == dumps(make("S3"))
    brandt.write(["Z2", "Z3"], "both.txt")
    assert brandt.read_all("both.txt") == [make("Z2"), make("Z3")]
    assert brandt.check("Z2 + pair(2)").type == (6, 3)
    assert brandt.compare("Z2 x Z3", "Z6")
    assert brandt.product("Z2", "Z3").n == brandt.describe("S3").table.n == 6
    assert not caplog.messages


def test_the_level_says_what_a_presentation_generates(folder):
    words = "<a | a^3 = a>"
    assert brandt.check(words, "monoid").table.n == brandt.complete(words, "monoid").given.n == 3
    assert brandt.repair(words, "monoid").tables[0].n == 3
    assert brandt.check(words).table.n == 2


def test_a_file_comes_first_and_a_path_is_always_a_file(folder, caplog):
    (folder / "S3").write_text(dumps(TABLE), "utf-8")
    (folder / "Z2.txt").write_text(dumps(TABLE), "utf-8")
    assert (as_table("S3"), as_table("Z2").n) == (TABLE, 2)
    assert "for the file, say `Z2.txt`" in caplog.text
    for missing in ("Z5.txt", "notes", folder / "Z5"):
        with pytest.raises(InputError, match="there is no such file"):
            as_table(missing)
