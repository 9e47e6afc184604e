"""The same laws and sizes put to `complete`, `classify` and `counterexample`, beside Mace4."""

import json

import measure
import peers
from completing_suites import _distribution

from conftest import blank

MACE4_SECONDS = 4
"""Mace4 is counted at this where it needs longer."""

IDEMPOTENT, COMMUTATIVE, ASSOCIATIVE = "x*x = x", "x*y = y*x", "(x*y)*z = x*(y*z)"
MEDIAL, MOUFANG = "(x*y)*(z*w) = (x*z)*(y*w)", "z*(x*(z*y)) = ((z*x)*z)*y"
LEFT_BOL, DISTRIBUTIVE = "x*(y*(x*z)) = (x*(y*x))*z", "(x*y)*z = (x*z)*(y*z)"
QUANDLE = [IDEMPOTENT, "y*x = z*x -> y = z", DISTRIBUTIVE]
HIGMAN_NEUMANN = "x*((((x*x)*y)*z)*(((x*x)*x)*z)) = y"

QUESTIONS = [
    ("QG3", "quasigroup", [IDEMPOTENT, "(x*y)*(y*x) = x"], None, (8, 12)),
    ("QG4", "quasigroup", [IDEMPOTENT, "(y*x)*(x*y) = x"], None, (9, 12)),
    ("QG5", "quasigroup", [IDEMPOTENT, "((y*x)*y)*y = x"], None, (7, 8, 11)),
    ("QG6", "quasigroup", [IDEMPOTENT, "(x*y)*y = x*(x*y)"], None, (8, 9, 13)),
    ("QG7", "quasigroup", [IDEMPOTENT, "(y*x)*y = x*(y*x)"], None, (9, 13)),
    ("Moufang loop", "loop", [MOUFANG], COMMUTATIVE, (6, 10, 16)),
    ("Moufang loop that is no group", "loop", [MOUFANG], ASSOCIATIVE, (12, 16)),
    ("Bol loop that is not Moufang", "loop", [LEFT_BOL], MOUFANG, (8, 12, 16)),
    ("quandle that is not medial", "magma", QUANDLE, MEDIAL, (5, 8, 11)),
    ("quandle that is not involutory", "magma", QUANDLE, "(x*y)*y = x", (7, 10)),
    ("Latin quandle", "quasigroup", [IDEMPOTENT, DISTRIBUTIVE], None, (9, 11, 13, 16)),
    ("group by one axiom for division", "magma", [HIGMAN_NEUMANN], None, (5, 8)),
    ("the same, not abelian", "magma", [HIGMAN_NEUMANN], "x*(x*y) = y", (6, 8)),
    ("abelian group by Tarski's axiom", "magma", ["x*(y*(z*(x*y))) = z"], COMMUTATIVE, (5, 7, 9)),
    ("Boolean group by one axiom", "magma", ["((x*y)*z)*(x*z) = y"], None, (4, 8)),
    ("one axiom, not commutative", "magma", ["((y*(z*x))*y)*(x*(z*y)) = x"], COMMUTATIVE, (8,)),
]
"""A name; the level; laws that hold; a law that fails, or None; sizes that have such a table."""


def _commands(bench, level, laws, broken, n):
    """A counterexample is the smallest such table of two or more elements."""
    options = [
        word for law in (*laws, *([f"not all x, y, z, w ({broken})"] if broken else [])) for word in ("--law", law)
    ]
    yield "complete", ("complete", bench.saved(blank(n)), "--as", level, *options, "--limit", 1)
    if n <= (16 if level != "magma" else 10):
        yield "classify", ("classify", n, "--as", level, *options, "--limit", 1)
    assumed = [word for law in laws for word in ("--assume", law)]
    if n <= 12:
        yield "counterexample", ("counterexample", "--as", level, *assumed, "--law", broken or "x = y", "--max-size", n)


def laws(bench):
    """a first model; our time over that of Mace4 plus the imports, for each command, with the worst questions"""
    imports, ratios = measure.imports().seconds, {}
    for name, level, laws, broken, sizes in QUESTIONS:
        denied = f"exists x exists y exists z exists w -({broken})." if broken else ""
        formulas = " ".join(f"{law}." for law in laws) + denied
        for n in sizes:
            theirs = peers.model(n, level, formulas, MACE4_SECONDS)
            for command, arguments in _commands(bench, level, laws, broken, n):
                if command == "counterexample":
                    if n != sizes[0]:
                        continue
                    theirs = peers.model(n, level, formulas, MACE4_SECONDS, least=2)
                allowed = imports + (theirs.seconds if theirs else MACE4_SECONDS)
                ours = measure.brandt(*arguments, "--json", limit=min(bench.limit, 15 * allowed), runs=1)
                words = f"{name}, {n} elements: {ours}; Mace4 {theirs}"
                bench.disagreements += [words] if ours.output and not json.loads(ours.output)["count"] else []
                ratios.setdefault(command, []).append((ours.seconds / allowed, words))
    for command, some in ratios.items():
        print(f"| {command} | | | | |")
        _distribution(some, 5)


SUITES = {"laws": laws}
