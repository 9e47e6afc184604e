"""Reading and writing look at the clock for each row, so that a large file can be interrupted."""

import io
from itertools import count

import numpy as np
import pytest

import brandt
from brandt import write
from brandt.errors import Stopped
from brandt.formats.reading import parse
from brandt.formats.writing import WRITERS, file_bytes, losses
from brandt.table import Table
from brandt.tasks.clock import running

N = 20
CYCLIC = Table([f"g{x}" for x in range(N)], np.add.outer(range(N), range(N)) % N, [0], [0] * N, [0] * N, [0] * N)


def cancelled_midway():
    looks = count()
    return running(cancelled=lambda: next(looks) > N // 2)


@pytest.mark.parametrize("format", [name for name in WRITERS if name != "smt2"])
def test_reading_stops(format):
    text = file_bytes(CYCLIC, format)
    with pytest.raises(Stopped), cancelled_midway():
        parse(text)


def test_a_stop_is_no_damaged_workbook():
    book, file = pytest.importorskip("openpyxl").Workbook(), io.BytesIO()
    for row in CYCLIC.product.tolist():
        book.active.append(row)
    book.save(file)
    with pytest.raises(Stopped), cancelled_midway():
        parse(file.getvalue())


@pytest.mark.parametrize("format", WRITERS)
def test_writing_stops_and_leaves_no_file(format, tmp_path):
    with pytest.raises(Stopped), cancelled_midway():
        write(brandt.make("Z300"), tmp_path / "t", format)
    assert not [*tmp_path.iterdir()]


@pytest.mark.parametrize("format", [name for name in WRITERS if name != "xlsx"])
def test_a_table_that_a_search_may_find_is_written_after_the_stop(format):
    table = brandt.make("Z252 + pair(2)")
    with running(cancelled=lambda: True):
        written = file_bytes(table, format), losses(table, format)
    assert written == (file_bytes(table, format), losses(table, format))
