"""numpy and z3, held against the literal meaning of random laws."""

import random
from collections import Counter

import numpy as np
import pytest

import brandt
from brandt import UNKNOWN, Table
from brandt.direct.laws import FALSE, OPEN, TRUE, obeying, truth
from brandt.laws.parser import read
from brandt.laws.writing import formula_text
from brandt.smt.axioms import Encoding
from brandt.smt.laws import assert_law
from oracles import literal_laws, reference
from oracles.isomorphism import frozen


def cases(count, seed):
    """A random law, as tuples and as parsed, and all the categories or monoids of some size."""
    rng = random.Random(seed)
    for _ in range(count):
        n, level = rng.choice([1, 2, 3, 3, 3]), rng.choice(["monoidoid", "monoidoid", "monoid", "group"])
        formula = literal_laws.random_law(rng, rng.choice(["", "st'\"", "'" if level == "monoidoid" else "'1"]))
        law = read(literal_laws.text(formula, reference.names(n)), reference.names(n)).law
        yield rng, level, formula, law, reference.universe(n, level).astype(np.int16)


def test_numpy_on_a_batch():
    for _, _, formula, law, every in cases(200, 1):
        expected = [literal_laws.holds(formula, lines) for lines in every.tolist()]
        assert obeying(every, [law]).tolist() == expected, law.text
        every[:, -1] = UNKNOWN
        assert obeying(every, [law]).tolist() == expected, law.text


@pytest.mark.parametrize("chunk", [1, 10, 1 << 18])
def test_check_by_numpy_and_z3(chunk, monkeypatch):
    monkeypatch.setattr("brandt.direct.laws._CHUNK", chunk)
    for rng, _, formula, law, every in cases(70, chunk):
        lines = rng.choice(every)
        judged = brandt.check(Table(reference.names(len(lines[0])), lines[:-3]), laws=law.text).laws[law.text]
        assert judged.holds == literal_laws.holds(formula, lines.tolist()), law.text
        assert judged.holds or judged.witness.message


@pytest.mark.parametrize("total", [(), ("product",)])
def test_numpy_on_a_partial_table_says_only_what_every_filling_bears_out(total):
    seen = Counter()
    for rng, _, formula, law, every in cases(300, 5):
        n = every.shape[2]
        every = every[(every[:, :n] >= 0).all(axis=(1, 2))] if total else every
        lines = rng.choice(every)
        partial = np.where([[rng.random() < 0.3 for _ in line] for line in lines], UNKNOWN, lines)
        tables = {"product": partial[:n]} | dict(zip(("source", "target", "inverse"), partial[n:], strict=True))
        seen[answer := int(truth(law.formula, tables, {}, total))] += 1
        borne_out = {literal_laws.holds(formula, each) for each in reference.fitting(every, partial).tolist()}
        assert borne_out == {answer == TRUE} or (answer == OPEN and UNKNOWN in partial), law.text
    assert min(seen[answer] for answer in (FALSE, OPEN, TRUE)) > 30


def test_z3_on_a_partial_table():
    for rng, _, formula, law, every in cases(60, 2):
        lines, n = rng.choice(every), every.shape[2]
        hidden = np.array([[rng.random() < 0.5 for _ in range(n)] for _ in range(n)])
        allowed = hidden[:, :, None] | np.eye(n + 1, dtype=bool)[lines[:n]]
        encoding = Encoding(allowed, np.ones((n, n), bool), np.ones((n, n), bool))
        encoding.assert_axioms(["structure", "associativity", "identity"])
        assert_law(encoding, law)
        found = set()
        while encoding.solve():
            found.add(frozen(product := encoding.found()))
            encoding.exclude(product)
        fitting = [each for each in reference.universe(n, "monoidoid") if (hidden | (each[:n] == lines[:n])).all()]
        assert found == {frozen(each[:n]) for each in fitting if literal_laws.holds(formula, each.tolist())}


def test_a_law_reads_back_as_it_is_written():
    for _, _, formula, law, every in cases(200, 3):
        again = read(formula_text(law.formula, {}), reference.names(every.shape[2])).law
        expected = [literal_laws.holds(formula, lines) for lines in every.tolist()]
        assert obeying(every, [again]).tolist() == expected, law.text


def test_z3_on_a_table_that_has_two_inverses_for_certain():
    product = np.array([[0, 1, 2], [1, 0, 0], [2, 0, 0]])
    ends = np.tile(np.arange(3) == 0, (3, 1))
    encoding = Encoding(product[:, :, None] == np.arange(4), ends, ends)
    assert_law(encoding, read("x' = x").law)
    encoding.assert_axioms(["structure", "associativity"])
    assert not encoding.solve()
