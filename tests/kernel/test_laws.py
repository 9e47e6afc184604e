"""The propagator of laws, held against the literal meaning of random laws."""

import ctypes
import itertools
import random
from pathlib import Path

import numpy as np
import pytest

from brandt import UNDEFINED, UNKNOWN
from brandt.kernel.build import compile_library
from brandt.kernel.laws import compiled
from brandt.kernel.library import BUILD
from brandt.laws.parser import read
from oracles import literal_laws, reference

HOLDS, FAILS, WAITS, FORCES = range(4)


@pytest.fixture(scope="module")
def judge(tmp_path_factory):
    path = tmp_path_factory.mktemp("kernel") / "judge.so"
    compile_library([Path(__file__).with_name("judge.c")], path, BUILD)
    function = ctypes.CDLL(str(path)).judge

    def judged(program, clause, values, lines):
        answer, reason = np.zeros(4, np.int32), np.zeros(lines.size, np.int32)
        code, values, table = program.code.ctypes, np.array(values, np.int16).ctypes, lines.ctypes
        count = function(code, clause, values, table, lines.shape[1], answer.ctypes, reason.ctypes)
        return *answer.tolist(), reason[:count] if count >= 0 else None

    return judged


def test_each_verdict_is_true_of_every_table_that_agrees_with_its_reason(judge):
    answers = set()
    rng = random.Random(4)
    for level, extras, n in [
        *itertools.product(["monoidoid", "monoid", "group"], ["", "st'\"", "1"], [1, 2, 3, 3])
    ] * 5:
        formula = literal_laws.random_law(rng, "'" if (level, extras) == ("monoidoid", "1") else extras)
        law = read(literal_laws.text(formula, reference.names(n)), reference.names(n)).law
        program = compiled([law], level != "monoidoid", level == "group")
        every = reference.universe(n, level).astype(np.int16)
        every = every[rng.sample(range(len(every)), min(24, len(every)))]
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
