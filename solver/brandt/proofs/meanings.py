"""Laws for the prover. Each formula and term with elements in place of its free variables has variables of its own.

The clauses that give them their meaning are added only when they are asked for, since a law has many instances.
"""

from __future__ import annotations

import numpy as np

from brandt.proofs.clauses import Clauses
from brandt.proofs.formulas import Tree, instances, text
from brandt.table.codes import UNDEFINED, Ints

_SIGNS = {
    "not": ((-1, -1), (1, 1)),
    "->": ((-1, -1, 1), (1, 1, 0), (1, 0, -1)),
    "<->": ((-1, -1, 1), (-1, 1, -1), (1, -1, -1), (1, 1, 1)),
}
"""The clauses of a connective, in the checker's order: the sign of the whole and of each part, or 0 if it is absent."""


class Meanings:
    def __init__(self, clauses: Clauses, total: set[str]) -> None:
        """The operations in `total` are defined everywhere."""
        self._clauses, self._total, self.n = clauses, total, clauses.n
        self._variables: dict[Tree, int] = {}
        self._parts: dict[Tree, list[Tree]] = {}
        self._explained: set[Tree] = set()

    def variable(self, formula: Tree) -> int:
        if _is_value(formula):
            return int(self.values(formula[1])[formula[2]])
        if formula not in self._variables:
            self._variables[formula] = int(self._clauses.prover.fresh(1)[0])
        return self._variables[formula]

    def explain(self, formula: Tree) -> bool:
        """Give the formula and all inside it their meaning. False if they had it."""
        if formula in self._explained:
            return False
        self._explained.add(formula)
        for part in self.parts(formula):
            self.explain(part)
        return True

    def parts(self, formula: Tree) -> list[Tree]:
        """Those that it joins. From now on it follows from them, and they from it."""
        if formula not in self._parts:
            sign, *parts = formula
            if sign == "=":
                self._parts[formula] = []
                self._equation(formula)
            else:
                self._parts[formula] = instances(formula, self.n) if sign in ("all", "exists") else parts
                self._compound(formula)
        return self._parts[formula]

    def _compound(self, formula: Tree) -> None:
        clauses, pattern = self._clauses, f"meaning {{}} : {text(formula)}"
        whole, parts = self.variable(formula), np.array([*map(self.variable, self._parts[formula])])
        if formula[0] in _SIGNS:
            for k, signs in enumerate(_SIGNS[formula[0]]):
                literals = np.multiply(signs, [whole, *parts])
                clauses.add_rows(pattern, (k,), literals[literals != 0])
            return
        sign = 1 if formula[0] in ("&", "all") else -1
        clauses.add(pattern, (np.arange(len(parts)),), -sign * whole, sign * parts)
        clauses.add_rows(pattern, (len(parts),), [sign * whole, *(-sign * parts)])

    def _equation(self, formula: Tree) -> None:
        if _is_value(formula):
            return
        clauses, pattern = self._clauses, f"meaning {{}} : {text(formula)}"
        (_, left, right), whole = formula, self.variable(formula)
        if isinstance(right, int):
            clauses.add(pattern, (0,), whole if left == right else -whole)
            return
        if isinstance(left, int):  # Only its own value matters.
            self.explain(("=", left, left))
            k, a, b = np.array([left]), np.array([self.variable(("=", left, left))]), self.values(right)[[left]]
        else:
            k, a, b = np.arange(self.n + 1), self.values(left), self.values(right)
        for rule, literals in enumerate(((-whole, -a, b), (-whole, -b, a), (-a, -b, whole))):
            clauses.add(pattern, (3 * k + rule,), *literals)

    def values(self, term: Tree) -> Ints:
        """The variables of a term, which are tied to those of its operands."""
        clauses = self._clauses
        if clauses.has_term(term):
            return clauses.values(term)
        values, (sign, *operands) = clauses.values(term), term
        if self._is_defined(term):
            clauses.add(f"defined : {text(term)}", (), -values[UNDEFINED])
        if all(isinstance(operand, int) for operand in operands):
            return values
        # An element has one value. Another operand gets an axis for its values, and the last axis is the term's.
        ranges = [[operand] if isinstance(operand, int) else range(self.n) for operand in operands]
        *arguments, v = np.ix_(*ranges, [*range(self.n), UNDEFINED])
        unless = []
        for side, operand, argument in zip(("first", "last"), operands, arguments, strict=False):
            if not isinstance(operand, int):
                unless.append(-self.values(operand)[argument])
                clauses.add(f"{side}-undefined : {text(term)}", (), -self.values(operand)[UNDEFINED], values[UNDEFINED])
        table = clauses.product if sign == "*" else self.row(sign)
        entry, places = table[(*arguments, v)], " {}" * (len(arguments) + 1)
        clauses.add(f"evaluate{places} : {text(term)}", (*arguments, v), *unless, -entry, values[v])
        clauses.add(f"look-up{places} : {text(term)}", (*arguments, v), *unless, entry, -values[v])
        return values

    def row(self, sign: str) -> Ints:
        return np.array([self.values((sign, x)) for x in range(self.n)])

    def _is_defined(self, term: Tree) -> bool:
        return isinstance(term, int) or (term[0] in self._total and all(map(self._is_defined, term[1:])))


def _is_value(formula: Tree) -> bool:
    """Does it give the value of a term?"""
    return formula[0] == "=" and isinstance(formula[1], tuple) and isinstance(formula[2], int)
