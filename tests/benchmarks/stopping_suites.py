"""How near a repair comes in a given time, and how soon after its time limit a command ends."""

import json

import measure
import numpy as np

import brandt
from conftest import blank
from oracles import reference
from oracles.samples import shuffled, with_typos

_SECONDS = 6


def noise(n, rng):
    """Each product is drawn at random."""
    return brandt.Table(reference.names(n), rng.integers(n, size=(n, n)))


def mistyped(name, typos, rng):
    """A shuffled standard table in which so many products are wrong."""
    product = shuffled(brandt.make(name).product, rng)
    return with_typos(brandt.Table(reference.names(len(product)), product), typos, rng)


def repairs(bench):
    """`repair --timeout 6`"""
    rng = np.random.default_rng(bench.seed)
    cases = [(f"random, {n} elements", noise(n, rng), level) for n in (40, 256) for level in ("loop", "semigroup")]
    cases += [("random, 40 elements", noise(40, rng), level) for level in ("quasigroup", "group")]
    for name, typos, level in (
        ("D16 x Z2", 100, "loop"),
        ("D16 x Z2", 1300, "group"),
        ("mod(60, x*y)", 180, "monoid"),
        ("D32 x Z4", 3, "group"),
    ):
        cases.append((f"{name}, {typos} typos", mistyped(name, typos, rng), level))
    for name, table, level in cases:
        arguments = bench.saved(table), "--as", level, "--timeout", _SECONDS, "--json"
        ours = measure.brandt("repair", *arguments, limit=bench.limit, runs=1)
        answer = json.loads(ours.output or "{}")
        changes = f"{len(answer['changes'])} changes" if answer.get("count") else "none"
        bench.row(f"{name}, as a {level}: {changes}{', minimal' * answer.get('minimal', False)}", ours)


def stopping(bench):
    """Commands that cannot finish, with `--timeout 6`"""
    rng = np.random.default_rng(bench.seed)
    for name, table, command, *flags in (
        ("blank, 100", blank(100), "complete", "--as=loop", "--engine=z3"),
        ("blank, 40", blank(40), "complete", "--as=group", "--engine=z3"),
        ("blank, 20", blank(20), "complete", "--as=quasigroup", "--law=medial", "--engine=z3"),
        ("blank, 256", blank(256), "complete", "--as=magma", "--forced"),
        ("order 256, 3 typos", mistyped("D32 x Z4", 3, rng), "complete", "--as=group", "--engine=both"),
        ("order 64, 3 typos", mistyped("D16 x Z2", 3, rng), "repair", "--as=group", "--engine=z3"),
        ("order 256", mistyped("D32 x Z4", 0, rng), "puzzle", "--as=loop", "--law=moufang"),
        ("random, 256", noise(256, rng), "repair", "--as=loop", f"--output={bench.folder / 'repaired.xlsx'}"),
    ):
        ours = measure.brandt(command, bench.saved(table), *flags, "--timeout", _SECONDS, limit=bench.limit, runs=1)
        bench.row(f"{name}: `{command} {' '.join(flags).replace(f'{bench.folder}/', '')}`", ours)


SUITES = {suite.__name__: suite for suite in (repairs, stopping)}
