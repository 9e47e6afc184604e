"""The CDCL solver, against brute force: its reason clauses, and its guiding paths."""

from functools import cache, reduce
from operator import and_

import numpy as np
import pytest

import brandt
from brandt import UNKNOWN
from brandt.kernel import options
from brandt.kernel.cdcl import ORIGINS, Solver
from brandt.problem import Fact
from brandt.questions.complete import posed
from conftest import blank
from oracles import literal_laws, published, reference
from oracles.definitions import AXIOMS_OF, MANY_UNITS, inverse_rows, keeps, structure
from oracles.isomorphism import frozen

CASES = [
    # level, n, the number of units if it is given, a law, and the propagators that must have given reasons
    ("groupoid", 4, None, None, "structure associativity division inverse"),
    ("groupoid", 4, 2, None, "structure unit-count division inverse"),
    ("groupoid", 6, None, None, "structure associativity division arrow-count inverse symmetry"),
    ("groupoid", 6, 3, None, "unit-count arrow-count"),
    ("group", 7, None, None, "associativity division inverse symmetry"),
    ("category", 4, None, None, "structure associativity domain"),
    ("category", 4, 2, None, "structure unit-count"),
    ("monoid", 5, None, None, "associativity stability"),
    ("semigroupoid", 3, None, None, "structure associativity"),
    ("semigroupoid", 3, 2, None, "structure unit-count associativity"),
    ("semigroup", 3, None, None, "associativity stability"),
    ("loop", 5, None, None, "division"),
    ("quasigroup", 3, None, None, "division"),
    *(("category", 4, None, law, "law") for law in literal_laws.LAWS),
    *(("magma", 3, None, law, "law") for law in literal_laws.PLAIN_LAWS),
]
LARGER = {(level, n): published.LABELLED[level][n - 1] for level, n in [("groupoid", 6), ("group", 7), ("monoid", 5)]}
"""The published numbers of labelled tables, for the sizes that are past brute force."""
LARGER["loop", 5] = 5 * 56  # There are 56 reduced Latin squares of order 5 (OEIS A000315).


@cache
def every_model(level, n):
    if (level, n) not in LARGER:
        return reference.models(n, AXIOMS_OF[level], level not in MANY_UNITS)
    # Different tables that keep the axioms, and as many as there are, are all of them, whoever found them.
    tables = brandt.complete(blank(n), level, limit=None)
    found = {(frozen(table.product), tuple(table.source.tolist()), tuple(table.target.tolist())) for table in tables}
    assert len(found) == LARGER[level, n]
    assert all(structure(*model) and all(keeps(axiom, *model) for axiom in AXIOMS_OF[level]) for model in found)
    return found


@cache
def models(level, n, units, law):
    """All their lines. Without identities, the solver names a unit after the first element that has it as target."""
    found = set()
    for p, s, t in every_model(level, n):
        if "identity" not in AXIOMS_OF[level]:
            s, t = (tuple(t.index(u) for u in row) for row in (s, t))
        lines = (*p, s, t, next(inverse_rows(p, s, t)))
        if units in (None, len(set(s))) and (law is None or literal_laws.holds(literal_laws.LAWS[law], lines)):
            found.add(lines)
    return np.array(sorted(found))


def problem_for(level, n, units, law):
    table = brandt.Table(blank(n).elements, blank(n).product, units and np.full(units, UNKNOWN))
    return posed(table, level, [law] if law else [])


def some_facts(every, lines, rng):
    """A few entries of one model, and sometimes one of another."""
    n = every.shape[2]
    one, other = every[rng.integers(len(every), size=2)]
    places = [divmod(int(place), n) for place in rng.permutation(lines * n)[: rng.integers(5)]]
    return [Fact(line, at, int((other if rng.random() < 0.4 else one)[line, at])) for line, at in places]


@pytest.mark.parametrize(("level", "n", "units", "law", "origins"), CASES)
def test_each_reason_clause_follows_from_the_axioms(monkeypatch, level, n, units, law, origins):
    """The table is blank and the entries are assumed, so a clause must hold in every model of the level."""
    monkeypatch.setattr(options, "CDCL_PATIENCE", 0)
    every, problem = models(level, n, units, law), problem_for(level, n, units, law)
    goal, rng, reasons = problem.goal, np.random.default_rng(0), set()
    for lookahead, questions in [(True, 0), *[(False, 10)] * 12]:
        solver = Solver(problem, inverse_row=goal.has_inverses, lookahead=lookahead, logging=True)
        while lookahead and not solver.exhausted and not solver.found:
            solver.run()
        for _ in range(questions):
            solver.assume(some_facts(every, n + 2 * goal.has_identities + goal.has_inverses, rng))
            while not solver.exhausted and solver.found < 3:
                solver.run()
        reasons |= {(origin, tuple(holds), tuple(lacks)) for origin, holds, lacks in solver.reasons()}

    @cache
    def having(fact):
        """The models with this entry, as bits."""
        return int.from_bytes(np.packbits(every[:, fact.line, fact.at] == fact.value).tobytes())

    everything = int.from_bytes(np.packbits(np.ones(len(every), bool)).tobytes())
    for origin, holds, lacks in reasons:
        against = reduce(and_, [*map(having, lacks), *(~having(fact) for fact in holds)], everything)
        assert not against, (origin, holds, lacks)
    assert {origin for origin, _, _ in reasons} >= {"clause", *origins.split()}


def test_the_cases_reach_every_propagator():
    assert {"clause"}.union(*(origins.split() for *_, origins in CASES)) == set(ORIGINS)


def test_finiteness_refutes_what_the_bicyclic_monoid_allows():
    """If p·q is the identity and q·p is not, the elements qⁱpʲ all differ. Associativity alone would count them."""
    one, p, q, other = range(4)
    solver = Solver(posed(blank(30), "semigroup"))
    identity = [Fact(*cell, x) for x in (one, p, q) for cell in ((one, x), (x, one))]
    solver.assume([*identity, Fact(p, q, one), Fact(q, p, other)])
    while not solver.exhausted and solver.conflicts < 100:
        solver.run()
    assert (solver.exhausted, solver.found) == (True, 0)


def listed(solver):
    found = []
    while not solver.exhausted:
        found += map(frozen, solver.run())
    return found


@pytest.mark.parametrize(("level", "n"), [("category", 4), ("semigroupoid", 3), ("loop", 5), ("groupoid", 4)])
def test_a_guiding_path_leaves_just_what_has_not_been_found(monkeypatch, level, n):
    monkeypatch.setattr(options, "CDCL_BATCH_ENTRIES", 5 * n * n)
    problem, found, path = problem_for(level, n, None, None), [], []
    while True:
        solver = Solver(problem, path)
        while not solver.exhausted and solver.found < 2:
            found += map(frozen, solver.run())
        if solver.exhausted:
            break
        path = solver.path()
    assert path
    assert sorted(found) == sorted({frozen(lines[:n]) for lines in models(level, n, None, None)})


def test_learnt_clauses_are_reduced_without_loss():
    """This takes more conflicts than the first reduction waits for."""
    solver = Solver(posed(blank(8), "magma", "(xy)(yz) = y"))
    assert listed(solver) == []  # A central groupoid has a square number of elements (Evans, 1967).
    assert solver.conflicts > options.CDCL_REDUCE_FIRST
