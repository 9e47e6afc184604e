"""Compiling laws into the program that program.h describes, and that laws.h judges."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from brandt.laws.clauses import Clause, clauses
from brandt.laws.syntax import Atom, Compound, Formula, Law, Term
from brandt.table.codes import ROWS, Ints

_Step = IntEnum("_Step", "PRODUCT ROW ELEMENT IDENTITY EQUAL DIFFERENT NESTED", start=0)
_Node = IntEnum("_Node", "EQUAL DIFFERENT NOT AND OR IMPLIES IFF ALL EXISTS", start=0)
_CONNECTIVES = {"not": _Node.NOT, "&": _Node.AND, "|": _Node.OR, "->": _Node.IMPLIES, "<->": _Node.IFF}
_SURE, _NEEDED = 1, 2


class Program(NamedTuple):
    code: Ints
    """int32, to be handed to C."""
    variables: tuple[int, ...]
    """How many each clause has."""
    is_flat: bool
    """Are the clauses made of atoms alone?"""

    def instances(self, n: int) -> int:
        return sum(n**count for count in self.variables)


def compiled(laws: Iterable[Law], products_defined: bool, inverses_defined: bool) -> Program:
    """The flags promise that no entry of the product, or of the inverse row, will be undefined."""
    every = [clause for law in laws for clause in clauses(law, products_defined, inverses_defined)]
    code = [len(every)] + [0] * len(every)
    for k, clause in enumerate(every):
        code[1 + k] = _Compiler(code, products_defined, inverses_defined).clause(clause)
    return Program(
        np.array(code, np.int32),
        tuple(len(clause.variables) for clause in every),
        all(clause.is_flat for clause in every),
    )


def variables_in_order(clause: Clause) -> list[Term]:
    """As the kernel numbers them: by the step that first reads each."""
    read = (variable for part in _in_order(clause) for variable in _variables_of(part, clause))
    return [*dict.fromkeys([*read, *clause.variables])]


def _in_order(clause: Clause) -> list[Term | Formula]:
    """Each atom comes as soon as its sides are known, so that most instances end early."""
    ready = {term: k for k, term in enumerate(clause.terms)}

    def turn(part: Term | Formula) -> int:
        if isinstance(part, Term):
            return ready[part]
        return max(ready.get(part.left, -1), ready.get(part.right, -1)) if isinstance(part, Atom) else len(ready)

    return sorted([*clause.terms, *clause.alternatives], key=turn)


def _variables_of(part: Term | Formula, clause: Clause) -> list[Term]:
    """Those that the step reads itself. A nested formula may read any."""
    terms = part.arguments if isinstance(part, Term) else part[:2] if isinstance(part, Atom) else clause.variables
    return [term for term in terms if term.head == "variable"]


class _Compiler:
    """Appends one clause to the code. Each method that appends something returns where it starts."""

    def __init__(self, code: list[int], products_defined: bool, inverses_defined: bool) -> None:
        self.code = code
        self.sure = {"product": products_defined, "inverse": inverses_defined}
        self.registers: dict[Term, int] = {}
        self.doubtful: set[Term] = set()

    def append(self, *words: int) -> int:
        self.code += words
        return len(self.code) - len(words)

    def register(self, term: Term) -> int:
        return self.registers.setdefault(term, len(self.registers))

    def step(self, term: Term, needed: bool = False) -> list[int]:
        if not self.sure.get(term.head, True) or not self.doubtful.isdisjoint(term.arguments):
            self.doubtful.add(term)
        flags = (0 if term in self.doubtful else _SURE) | (_NEEDED if needed else 0)
        if term.head == "product":
            kind, a, b = _Step.PRODUCT, *map(self.register, term.arguments)
        elif term.arguments:
            kind, a, b = _Step.ROW, ROWS.index(term.head), self.register(term.arguments[0])
        else:
            kind, a, b = _Step.ELEMENT if term.head == "element" else _Step.IDENTITY, term.number, 0
        return [kind, a, b, self.register(term), flags]

    def clause(self, clause: Clause) -> int:
        for variable in variables_in_order(clause):
            self.register(variable)
        arguments = {argument for term in clause.terms for argument in term.arguments}
        words, read = [], set[Term]()
        for part in _in_order(clause):
            if isinstance(part, Term):
                step = self.step(part, needed=part in arguments or not clause.is_flat)
            elif isinstance(part, Atom):
                step = [_Step.EQUAL if part.equal else _Step.DIFFERENT, *map(self.register, part[:2]), 0, 0]
            else:
                step = [_Step.NESTED, self.node(part), 0, 0, 0]
            read.update(_variables_of(part, clause))
            words += [*step, len(read)]
        return self.append(len(clause.variables), len(clause.terms) + len(clause.alternatives), *words)

    def node(self, formula: Formula) -> int:
        if isinstance(formula, Atom):
            kind = _Node.EQUAL if formula.equal else _Node.DIFFERENT
            return self.append(kind, self.register(formula.left), self.register(formula.right))
        if isinstance(formula, Compound):
            return self.append(_CONNECTIVES[formula.sign], len(formula.parts), *map(self.node, formula.parts))
        first = len(self.registers)
        for variable in formula.variables:
            self.register(variable)
        steps = [word for term in formula.terms for word in (*self.step(term), 0)]
        kind, body = _Node.ALL if formula.universal else _Node.EXISTS, self.node(formula.body)
        return self.append(kind, first, len(formula.variables), body, len(formula.terms), *steps)
