import pickle

import numpy as np
import pytest

import brandt
from brandt import InputError, Table
from brandt.table import display
from brandt.table.codes import BLANK, STRAY, UNKNOWN


def test_a_table_has_a_length_and_is_no_sequence():
    table = brandt.make("S3")
    assert (len(table), bool(table), bool(brandt.make("1"))) == (6, True, True)
    assert np.array([table, table]).shape == (2,)
    with pytest.raises(TypeError):
        iter(table)


def test_a_table_multiplies_by_names():
    assert brandt.make("Q8").multiply("i", "j", "k") == "-1"
    assert brandt.make("Z5").multiply(3, 4) == "2"
    assert brandt.make("saltus").multiply("f3", "f3", "f4") is None
    table = Table(("a", "b"), np.array([[1, BLANK], [UNKNOWN, STRAY]]), strays=("z",))
    assert (table.multiply("a"), table.multiply("a", "b")) == ("a", None)
    for names, message in (("ba", "b·a is unknown"), ("bb", "b·b = z, which is not in"), ("abc", "`c` is no element")):
        with pytest.raises(InputError, match=message):
            table.multiply(*names)
    assert pickle.loads(pickle.dumps(table)) == table


def test_a_table_wider_than_the_terminal_comes_in_blocks():
    table = brandt.make("Z30")
    lines = ["".join(cell.text for cell in line) for line in display.text_lines(table, columns=40)]
    assert max(map(len, lines)) <= 40
    assert [entry for line in lines if line.startswith("7 ") for entry in line.split()[2:]] == [
        str((7 + y) % 30) for y in range(30)
    ]
