"""A polynomial in x and y, as the rule of a product modulo n.

sum    = ["+" | "-"] term {("+" | "-") term}
term   = factor {["*"] factor}
factor = (number | "x" | "y" | "(" sum ")" | "-" factor) [exponent]
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

import numpy as np

from brandt.scanner import Scanner
from brandt.table.codes import Ints
from brandt.tasks.clock import tick

MAX_RULE = 300
"""Numbers and variables in a rule."""

Rule = Callable[[Ints, Ints], Ints]

_MINUS = "[-−]"


class RuleReader:
    """Each part of the rule becomes a function of two arrays of residues. A product of two fits in 32 bits."""

    def __init__(self, scanner: Scanner, modulus: int) -> None:
        self._scanner, self._modulus = scanner, modulus
        self._symbols = 0

    def sum(self) -> Rule:
        self._scanner.take(r"\+")
        terms = [self._term()]
        while self._scanner.take(r"\+") or self._scanner.peek(_MINUS):
            terms.append(self._term())
        return lambda x, y: reduce(np.add, (term(x, y) for term in terms)) % self._modulus

    def _term(self) -> Rule:
        factors = [self._factor()]
        while self._scanner.take("[*·⋅×]") or self._scanner.peek("[a-z(]"):
            factors.append(self._factor())
        return lambda x, y: reduce(self._times, (factor(x, y) for factor in factors))

    def _factor(self) -> Rule:
        negative = self._scanner.take(_MINUS)
        base, start = self._atom(), self._scanner.next
        exponent = self._scanner.exponent()
        if self._scanner.take(r"\^") or (exponent is not None and exponent < 0):
            raise self._scanner.error("an exponent in a rule is a whole number, 0 or more", start)

        def factor(x: Ints, y: Ints) -> Ints:
            value = base(x, y) if exponent is None else self._power(base(x, y), exponent)
            return -value % self._modulus if negative else value

        return factor

    def _atom(self) -> Rule:
        scanner = self._scanner
        if scanner.peek(r"\("):
            with scanner.brackets():
                return self.sum()
        self._symbols += 1
        if self._symbols > MAX_RULE:
            raise scanner.error(f"a rule has {MAX_RULE} numbers and variables at most")
        if scanner.take("x"):
            return lambda x, y: x
        if scanner.take("y"):
            return lambda x, y: y
        constant = np.array([scanner.number("x, y or a number") % self._modulus], np.int32)
        return lambda x, y: constant

    def _times(self, a: Ints, b: Ints) -> Ints:
        tick()
        return a * b % self._modulus

    def _power(self, base: Ints, exponent: int) -> Ints:
        powers = np.array([pow(residue, exponent, self._modulus) for residue in range(self._modulus)], np.int32)
        return powers[base]
