"""numpy, z3 and the kernel, held against the literal meaning of random laws."""

import ctypes
import itertools
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import brandt
from brandt import UNDEFINED, UNKNOWN, Table
from brandt.direct.laws import FALSE, OPEN, TRUE, obeying, truth
from brandt.kernel.build import SOURCES
from brandt.kernel.laws import compiled
from brandt.laws.parser import read
from brandt.laws.writing import formula_text
from brandt.smt.axioms import Encoding
from brandt.smt.laws import assert_law
from oracles import literal_laws, reference
from oracles.isomorphism import frozen

HOLDS, FAILS, WAITS, FORCES = range(4)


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


@pytest.fixture(scope="module")
def judge(tmp_path_factory):
    path = tmp_path_factory.mktemp("kernel") / "judge.so"
    source = Path(__file__).with_name("judge.c")
    flags = ["-std=c11", "-O1", "-Wall", "-Werror", "-shared", "-fPIC", "-I", SOURCES]
    subprocess.run([sys.executable, "-m", "ziglang", "cc", *flags, "-o", path, source], check=True)
    function = ctypes.CDLL(str(path)).judge

    def judged(program, clause, values, lines):
        answer, reason = np.zeros(4, np.int32), np.zeros(lines.size, np.int32)
        code, values, table = program.code.ctypes, np.array(values, np.int16).ctypes, lines.ctypes
        count = function(code, clause, values, table, lines.shape[1], answer.ctypes, reason.ctypes)
        return *answer.tolist(), reason[:count] if count >= 0 else None

    return judged


def test_the_kernel(judge):
    answers = set()
    for rng, level, formula, law, every in cases(150, 4):
        program, n = compiled([law], level != "monoidoid", level == "group"), every.shape[2]
        every = every[rng.sample(range(len(every)), min(12, len(every)))]
        instances = [
            (clause, values)
            for clause, count in enumerate(program.variables)
            for values in itertools.product(range(n), repeat=count)
        ]
        holding = np.array([[judge(program, *each, lines)[0] == HOLDS for lines in every] for each in instances])
        assert holding.all(axis=0).tolist() == [literal_laws.holds(formula, lines) for lines in every.tolist()], (
            law.text
        )

        flat = every.reshape(len(every), -1)
        partial = np.where([rng.random() < 0.25 for _ in flat[0]], UNKNOWN, flat[0]).astype(np.int16)
        for instance, holds in zip(instances, holding, strict=True):
            answer, place, also, value, reason = judge(program, *instance, partial.reshape(n + 3, n))
            answers.add(answer)
            known = np.flatnonzero(partial != UNKNOWN) if reason is None else reason
            alike = (flat[:, known] == partial[known]).all(axis=1)
            assert alike[0]
            if answer in (HOLDS, FAILS):
                assert (holds[alike] == (answer == HOLDS)).all(), law.text
                continue
            assert place >= 0
            assert partial[place] == UNKNOWN
            assert also == -1 or partial[also] == UNKNOWN
            if value > UNDEFINED:
                assert ((flat[alike & holds, place] == value) == (answer == FORCES)).all(), law.text
    assert answers == {HOLDS, FAILS, WAITS, FORCES}


def test_z3_on_a_table_that_has_two_inverses_for_certain():
    product = np.array([[0, 1, 2], [1, 0, 0], [2, 0, 0]])
    ends = np.tile(np.arange(3) == 0, (3, 1))
    encoding = Encoding(product[:, :, None] == np.arange(4), ends, ends)
    assert_law(encoding, read("x' = x").law)
    encoding.assert_axioms(["structure", "associativity"])
    assert not encoding.solve()
