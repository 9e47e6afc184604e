"""The axioms and the given entries for the prover, each under the name of the checker's rule.

Associativity and the number of units have too many clauses, so they get theirs on request.
"""

from __future__ import annotations

from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from brandt.direct.axioms import failing_triples
from brandt.levels import AXIOMS
from brandt.problem import Problem
from brandt.proofs.clauses import Clauses
from brandt.proofs.meanings import Meanings
from brandt.table.codes import STRAY, UNDEFINED, UNKNOWN, Bools, Ints

_ROWS = ("s", "t", "inv")
_SUBSETS = 1000
"""Sets of elements that are named at a time, where a model has the wrong number of units."""
_TRIPLES = 20
"""For each element: failing triples that are mended at a time."""


class _Side(NamedTuple):
    """The table as it is, or turned round."""

    prefix: str
    product: Ints
    source: str
    target: str


class Axioms:
    """`rows` are those that the laws speak of."""

    def __init__(self, problem: Problem, rows: frozenset[str]) -> None:
        self.problem, self.n, goal = problem, problem.n, problem.goal
        units = problem.table.units
        self._counts = ({1} if goal.one_unit else set()) | (set() if units is None else {len(units)})
        self._is_total, self._is_groupoid = 1 in self._counts, set(AXIOMS) <= set(goal.axioms)
        self.clauses = clauses = Clauses(self.n)
        total = (
            {"s", "t", "identity"} | ({"*"} if self._is_total else set()) | ({"inv"} if goal.has_inverses else set())
        )
        self.meanings = Meanings(clauses, total)
        self._sides = (_Side("", clauses.product, "s", "t"), _Side("dual-", clauses.product.swapaxes(0, 1), "t", "s"))
        self._instances: set[int] = set()
        self._unit = np.zeros(0, np.int32)
        has_division = self._is_groupoid or "division" in goal.axioms
        for side in self._sides if has_division else ():
            clauses.prover.at_most_one(side.product[:, :, :-1].swapaxes(1, 2).reshape(-1, self.n))
        self._given()
        for side in self._sides:
            self._products(side, has_division)
        # Without identities the units can be named in many ways, so the prover hears of them only if it must.
        has_rows = bool(rows) or goal.has_identities or goal.has_inverses or (problem.lines[self.n :] != UNKNOWN).any()
        if has_rows or units is not None:
            self._units()
        is_inverse_given = problem.table.inverse is not None
        if "inverse" in rows or is_inverse_given or (goal.has_inverses and not self._is_groupoid):
            self._inverses()

    def _given(self) -> None:
        n, clauses = self.n, self.clauses
        if self._is_total:
            clauses.add("defined : ({} * {})", tuple(np.indices((n, n))), -clauses.product[:, :, UNDEFINED])
        for line, at, value in self.problem.facts():
            term = ("*", line, at) if line < n else (_ROWS[line - n], at)
            pattern = f"given : ({line} * {at})" if line < n else f"given : {term[0]}({at})"
            clauses.add_rows(pattern, (), [] if value <= STRAY else [self.meanings.values(term)[value]])

    def _same(self, sign: str) -> Ints:
        """[x, y]: they have the same entry in this row."""
        every = range(self.n)
        return np.array([[self.meanings.variable(("=", (sign, x), (sign, y))) for y in every] for x in every])

    def _products(self, side: _Side, has_division: bool) -> None:
        """What can be said without naming a unit."""
        n, clauses, same, gap = self.n, self.clauses, self._same(side.source), side.product[:, :, UNDEFINED]
        w, x, y = np.indices((1 if self._is_total else n, n, n), sparse=True)
        clauses.add(side.prefix + "after-one {} {} {}", (w, x, y), gap[w, x], gap[w, y], same[x, y])
        if not self._is_total:
            clauses.add(side.prefix + "after-both {} {} {}", (w, x, y), -same[x, y], -gap[w, x], gap[w, y])
            clauses.add_rows(side.prefix + "after-some {}", (np.arange(n),), -gap.T)
        if not self._is_total and self.problem.goal.is_associative:
            x, y, v = np.indices((n, n, n), sparse=True)
            clauses.add(side.prefix + "keeps-source {} {} {}", (x, y, v), -side.product[x, y, v], same[x, v])
        if has_division:
            somewhere = np.concatenate([-same[:, :, None], side.product[:, :, :-1].swapaxes(1, 2)], axis=2)
            clauses.add_rows(side.prefix + "divide {} {}", tuple(np.indices((n, n))), somewhere)

    def _units(self) -> None:
        n, clauses, named = self.n, self.clauses, self.problem.named_units
        self._unit = unit = clauses.prover.fresh(n)
        clauses.add("named-unit {}", (named,), unit[named])
        (x, u), every = np.indices((n, n), sparse=True), np.arange(n)
        for side in self._sides:
            source = self.meanings.row(side.source)[:, :n]
            clauses.add(side.prefix + "source-is-unit {} {}", (x, u), -source, unit)
            clauses.add_rows(side.prefix + "unit-is-source {}", (every,), np.column_stack([-unit, source.T]))
            if self._is_total:
                clauses.add(side.prefix + "sole-unit {} {}", (x, u), -unit, source)
            else:
                self._ends(side)
            if self.problem.goal.has_identities:
                clauses.add(side.prefix + "neutral {} {}", (x, u), -source, side.product[u, x, x])
                clauses.add(side.prefix + "own-source {}", (every,), -unit, source[every, every])
        if self._is_total:
            clauses.add("identity-is {}", (every,), -unit, self.meanings.values(("identity",))[:n])

    def _ends(self, side: _Side) -> None:
        clauses, gap = self.clauses, side.product[:, :, UNDEFINED]
        source, target, same = self.meanings.row(side.source), self.meanings.row(side.target), self._same(side.source)
        x, y, u = np.indices((self.n,) * 3, sparse=True)
        if not side.prefix:  # Its dual is the same clause.
            clauses.add("composable {} {} {}", (x, y, u), -target[x, u], -source[y, u], -gap[x, y])
        clauses.add(side.prefix + "meet {} {} {}", (x, y, u), -target[x, u], source[y, u], gap[x, y])
        whole, a, b = same[x, y], source[x, u], source[y, u]
        pattern = f"meaning {{}} : ({side.source}({{}}) = {side.source}({{}}))"
        for rule, literals in enumerate(((-whole, -a, b), (-whole, -b, a), (-a, -b, whole))):
            clauses.add(pattern, (3 * u + rule, x, y), *literals)

    def _inverses(self) -> None:
        n, clauses, meanings = self.n, self.clauses, self.meanings
        inverse, (x, y, u) = meanings.row("inv"), np.indices((n, n, n), sparse=True)
        for side in self._sides:
            source = meanings.row(side.source)
            clauses.add(
                side.prefix + "inverse {} {} {}", (x, y, u), -inverse[x, y], -source[x, u], side.product[x, y, u]
            )
        if not self.problem.goal.has_inverses:
            ends = -meanings.row("s")[x, u], meanings.row("t")
            for v in [u] if self._is_total else range(n):
                cells = -clauses.product[x, y, u], -clauses.product[y, x, v]
                clauses.add(
                    "no-inverse {} {} {} {}", (x, y, u, v), -inverse[x, UNDEFINED], ends[0], -ends[1][x, v], *cells
                )

    def exclude(self, products: Ints) -> None:
        """The listed completions."""
        x, y = np.nonzero(self.problem.table.product == UNKNOWN)
        cells = self.clauses.product[x, y, products[:, x, y]]
        self.clauses.add_rows("other {}", (np.arange(len(products)),), -cells, matter=True)

    def associate(self, instances: Ints) -> bool:
        """Add associativity at these lines (x, y, z, u, v, w), as in `Advice`. False if the prover had them all."""
        keys = (instances.astype(np.int64) @ self.n ** np.arange(6)).tolist()
        x, y, z, u, v, w = instances[np.array([key not in self._instances for key in keys], bool)].T
        self._instances.update(keys)
        for side, numbers in zip(self._sides, ((x, y, z, u, v, w), (z, y, x, v, u, w)), strict=True):
            a, b, c, ab, bc, abc = numbers
            cells = side.product[a, b, ab], side.product[b, c, bc], side.product[ab, c, abc], side.product[a, bc, abc]
            first, second, third, fourth = cells
            places = " {}" * len(numbers)
            self.clauses.add(f"{side.prefix}associative{places}", numbers, -first, -second, -third, fourth, matter=True)
            if self._is_groupoid:
                self.clauses.add(f"{side.prefix}quotient{places}", numbers, -first, second, -third, -fourth)
        return len(x) > 0

    def lines_in(self, true: Bools) -> Ints:
        """The product and the rows of a model. A row that the prover has not heard of is UNDEFINED."""
        n, clauses = self.n, self.clauses
        lines = np.full((n + 3, n), n, np.int16)
        lines[:n] = true[clauses.product].argmax(axis=2)
        for k, sign in enumerate(_ROWS):
            if all(clauses.has_term((sign, x)) for x in range(n)):
                lines[n + k] = true[self.meanings.row(sign)].argmax(axis=1)
        lines[lines == n] = UNDEFINED
        return lines

    def mend(self, true: Bools, product: Ints) -> bool:
        """Add some clauses of the axioms that this model breaks. False if there are none."""
        return self._count_units(true[self._unit]) or self._associate_at_faults(product)

    def _associate_at_faults(self, product: Ints) -> bool:
        triples = next(failing_triples(product), None) if self.problem.goal.is_associative else None
        if triples is None:
            return False
        x, y, z = triples[:: 1 + len(triples) // (_TRIPLES * self.n)].T[:, :, None]
        columns = np.broadcast_arrays(x, y, z, product[x, y], product[y, z], np.arange(self.n))
        return self.associate(np.stack(columns, axis=-1).reshape(-1, 6))

    def _count_units(self, is_unit: Bools) -> bool:
        if not self._counts or not len(is_unit):
            return False
        units, others = np.flatnonzero(is_unit).tolist(), np.flatnonzero(~is_unit).tolist()
        if len(units) > min(self._counts):
            name, sign, subsets = "not-all-units", -1, combinations(units, min(self._counts) + 1)
        elif len(units) < max(self._counts):
            name, sign, subsets = "some-unit", 1, combinations(others, self.n - max(self._counts) + 1)
        else:
            return False
        some = np.array([*islice(subsets, _SUBSETS)])
        self.clauses.add_rows(name + " {}" * some.shape[1], tuple(some.T), sign * self._unit[some])
        return True
