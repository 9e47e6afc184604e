"""What is written reads back, and any bytes give a table or an InputError."""

import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brandt import dumps
from brandt.errors import InputError
from brandt.formats.reading import READERS, as_table, parse
from brandt.formats.writers.json import to_json
from brandt.formats.writing import dump_all, file_bytes, losses
from brandt.table import Table, blanks_as, numbered
from brandt.table.codes import BLANK, ROWS, STRAY, UNDEFINED, UNKNOWN

TEXT_FORMATS = ["grid", "json", "csv", "markdown", "latex", "gap", "html"]
WORDS = r"""
    0 1 2 01 -1 1.0 - ? . · NA * # | \ " ' ` $ % & _ a_b_c r^2 c' σ é [0] [[1]] {a} () ... -- =1+1 **a**
    units inverse element α α(x) source: rec(a) ((0,1),2) interpretation(1,2) a->b a=b a,b a;b \begin{array}
"""
AWKWARD = [*WORDS.split(), "", " ", "(1, 2)", "a b", "a\nb", "\ufeff", "\0", "−1", "e\u0301", "\ud800"]
names = st.sampled_from(AWKWARD) | st.text("ab1_^'(),.-*[] ", max_size=4) | st.text(max_size=3)


@st.composite
def tables(draw, strays=False):
    elements = draw(st.lists(names, min_size=1, max_size=4, unique=True))
    n = len(elements)

    def row(low):
        return st.lists(st.integers(low, n - 1), min_size=n, max_size=n)

    product = np.array(draw(st.lists(row(STRAY if strays else BLANK), min_size=n, max_size=n)))
    source, target, inverse = (draw(st.none() | row(UNKNOWN)) for _ in ROWS)
    if source and target:
        after, before = np.array(target)[:, None], np.array(source)
        product[(product == BLANK) & (after >= 0) & (before >= 0) & (after != before)] = UNDEFINED
    units = draw(st.none() | st.lists(st.sampled_from([UNKNOWN, *range(n)]), min_size=1, max_size=n, unique=True))
    stray = ("no such",) * bool((product == STRAY).any())
    return Table(elements, product, units, source, target, inverse, stray, draw(st.none() | names))


def has_two_question_marks(table):
    """Is `?` both an element and what json writes for an open cell?"""
    rows = (table.product, table.units, table.source, table.target, table.inverse)
    return "?" in table.elements and any(np.isin(row, (UNKNOWN, BLANK)).any() for row in rows if row is not None)


def expected(table, format):
    return blanks_as(table, UNKNOWN) if format == "json" else table


@pytest.mark.parametrize("format", TEXT_FORMATS)
@settings(max_examples=60)
@given(data=st.data())
def test_tables_read_back_whatever_their_names(format, data):
    several = data.draw(st.lists(tables(strays=format != "gap"), min_size=1, max_size=2))
    if format == "json" and any(map(has_two_question_marks, several)):
        with pytest.raises(InputError, match="rename it"):
            dumps(several, format)
        return
    text = dumps(several, format).encode()
    wanted = [expected(table, format) for table in several]
    assert parse(text) == parse(text, format=format) == wanted
    assert [bool(losses(table, format)) for table in several] == [*map(Table.__ne__, several, wanted)]


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_each_awkward_name_reads_back_first_and_alone(format):
    for name in AWKWARD:
        for table in (
            Table([name], [[0]]),
            Table([name], [[0]], [0]),
            Table([name, "z"], [[1, 0], [0, UNDEFINED]], [0]),
        ):
            assert parse(dumps(table, format).encode()) == [table], name


@pytest.mark.parametrize("format", [*TEXT_FORMATS, "xlsx"])
def test_all_awkward_names_read_back_together(format):
    table = Table(AWKWARD, [range(len(AWKWARD))] * len(AWKWARD))
    assert parse(file_bytes(table, format)) == [table]


@settings(max_examples=40)
@given(tables())
def test_records_read_back(table):
    table = replace(table, elements=[name.replace("?", "¿?") for name in table.elements])
    assert as_table(to_json(table)) == blanks_as(table, UNKNOWN)
    assert json.loads(dumps(table, "json")) == to_json(table)


@settings(max_examples=40)
@given(tables())
def test_bgroid_reads_back_unless_it_names_a_loss(table):
    rows = {row: [UNKNOWN] * table.n for row in ROWS if getattr(table, row) is None}
    table = replace(table, elements=numbered(table.n), units=[0], **rows)
    assert (parse(dumps(table, "bgroid")) == [table]) == (not losses(table, "bgroid"))


def test_bgroid_loses_nothing_of_a_numbered_groupoid():
    table = Table(numbered(2), [[0, UNDEFINED], [UNDEFINED, 1]], *[[0, 1]] * 4)
    assert (parse(dumps(table, "bgroid")), losses(table, "bgroid")) == ([table], [])


SAMPLE = Table(["e", "(1, 2)", "σ"], [[0, 1, 2], [1, -1, -2], [2, 0, 1]], [0], [0] * 3, [0] * 3, [0, 2, 1])
SEEDS = [
    *(dumps(SAMPLE, format) for format in [*TEXT_FORMATS, "bgroid"]),
    "f: A -> B\ng: B -> A\ng∘f = id_A\n",
    "elements: a b\na*a = b, a*b = b*a = a\n",
    "interpretation(2, [], [function(*(_,_), [0,1,1,0])]).",
    "units = [1]\n[[1..2], [2, 1]]",
    "1 completion as a group\n  1. a\nunits: a and b\n* | a  b\n--+------\na |[a][-]\nb | -  b\n--+--\ninverse | a [b]",
    "0 1 2\n1 2 0\n2 0 1\n",
    "\\matrix{ & a \\cr a & \\multicolumn{1}{c}{\\bar a}}",
]
PIECES = [*AWKWARD, *"\n\t,;:=[]{}()", "\\\\", "\\end{array}", "9" * 5000, "²", "null", "[]", "{}", "1e999"]


@st.composite
def damaged(draw):
    text = draw(st.sampled_from(SEEDS))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(st.sampled_from(PIECES)) + text[at + draw(st.sampled_from([0, 1, 3, 20])) :]
    return text.encode("utf-8", "replace")


def test_any_bytes_give_tables_or_an_input_error():
    outcomes = Counter()

    @settings(max_examples=600)
    @given(damaged() | st.binary(max_size=40), st.none() | st.sampled_from(READERS))
    def attempt(data, format):
        try:
            found = parse(data, format=format)
        except InputError:
            outcomes["refused"] += 1
            return
        outcomes["read"] += 1
        assert found
        assert parse("".join(dump_all(found))) == found

    attempt()
    assert min(outcomes["read"], outcomes["refused"]) >= 20
