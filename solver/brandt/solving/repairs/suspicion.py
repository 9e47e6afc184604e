"""Which entries are likely to be the wrong ones: a wrong entry breaks most of the instances that it stands in."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from brandt.direct.laws import FALSE, OPEN, defined, instances, shape_of
from brandt.laws.syntax import Law, depth
from brandt.problem import Fact, Problem
from brandt.table.codes import ROWS

_SAMPLES = 40
"""Instances of a law that are drawn, for each cell."""


def by_trust(problem: Problem, chance: np.random.Generator) -> list[Fact]:
    """The entries that some table may have, the least suspect first."""
    from brandt.laws.parser import parse_laws

    n, product = problem.n, problem.table.product
    suspicion = np.zeros(problem.lines.shape)
    for law in (*problem.laws, *parse_laws("associative" if problem.goal.is_associative else ())):
        suspicion[:n] += _failing_share(problem, law, chance)
    for lines, marks in ((product, suspicion[:n]), (product.T, suspicion[:n].T)) if problem.goal.has_division else ():
        marks += (lines >= 0) & ((lines[:, :, None] == lines[:, None]).sum(axis=2) > 1)
    facts = problem.facts(~problem.misfits)
    order = np.lexsort((chance.random(len(facts)), [suspicion[line, at] for line, at, _ in facts]))
    return [facts[k] for k in order.tolist()]


def _failing_share(problem: Problem, law: Law, chance: np.random.Generator) -> NDArray[np.float64]:
    """[x, y]: of some instances that x·y stands in. It is a half where nothing is known."""
    n, formula = problem.n, law.formula
    tables = {"product": problem.lines[:n]} | dict(zip(ROWS, problem.lines[n:], strict=True))
    failing, judged = np.full(n * n, 0.5), np.ones(n * n)
    for _ in range(_SAMPLES if formula.variables and not depth(formula.body) else 0):
        drawn = {variable: chance.integers(n, size=n * n) for variable in formula.variables}
        for values, truths in instances(formula._replace(variables=()), tables, drawn):
            counts = np.broadcast_to((truths != OPEN) & (defined(formula.terms, values) > 0), shape_of(values))
            for term in (term for term in formula.terms if term.head == "product"):
                x, y = (np.broadcast_to(values[each], counts.shape)[counts].astype(int) for each in term.arguments)
                judged += np.bincount(x * n + y, minlength=n * n)
                failing += np.bincount(x * n + y, np.broadcast_to(truths == FALSE, counts.shape)[counts], n * n)
    return np.asarray(failing / judged).reshape(n, n)
