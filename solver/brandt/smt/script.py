"""The constraints as a plain SMT-LIB script, so that any solver can confirm an answer."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from itertools import count

from brandt.laws.syntax import Atom, Compound, Formula, Law, Term
from brandt.levels import GOALS, Goal
from brandt.table import Table
from brandt.table.codes import BLANK, ROWS, UNDEFINED, UNKNOWN
from brandt.tasks.clock import tick_if_large

_DEFINITIONS = """
(declare-fun product (Entry Entry) Entry)
(declare-fun source (Entry) Entry)
(declare-fun target (Entry) Entry)
(declare-fun inverse (Entry) Entry)
(declare-fun unit (Entry) Bool)
(define-fun element ((x Entry)) Bool (and (distinct x undefined) (distinct x stray)))
(define-fun composable ((x Entry) (y Entry)) Bool (= (target x) (source y)))
(define-fun onto ((u Entry)) Bool (=> (unit u) (and (or false {sources}) (or false {targets}))))

(define-fun structure-at ((x Entry) (y Entry)) Bool
  (and (unit (source x)) (unit (target x)) (onto x)
       (ite (composable x y) (element (product x y)) (= (product x y) undefined))))
(define-fun associativity-at ((x Entry) (y Entry) (z Entry)) Bool
  (=> (and (composable x y) (composable y z))
      (and (composable (product x y) z) (composable x (product y z))
           (= (product (product x y) z) (product x (product y z))))))
(define-fun identity-at ((x Entry)) Bool
  (and (= (product (source x) x) x) (= (product x (target x)) x)))
(define-fun inverse-at ((x Entry)) Bool
  (and (element (inverse x)) (= (product x (inverse x)) (source x)) (= (product (inverse x) x) (target x))))
(define-fun inverse-or-none-at ((x Entry) (y Entry)) Bool
  (or (inverse-at x)
      (and (= (inverse x) undefined) (not (and (= (product x y) (source x)) (= (product y x) (target x)))))))
(define-fun division-at ((x Entry) (y Entry)) Bool (and (or false {in_row}) (or false {in_column})))
(define-fun one-unit-at ((x Entry) (y Entry)) Bool (composable x y))
"""

SIGNS = {"not": "not", "&": "and", "|": "or", "->": "=>", "<->": "="}
"""Of a law's connectives."""

_VARIABLES = {
    "structure": "xy",
    "associativity": "xyz",
    "identity": "x",
    "inverse": "x",
    "inverse-or-none": "xy",
    "division": "xy",
    "one-unit": "xy",
}


def lines(
    table: Table, goal: Goal = GOALS["groupoid"], laws: Sequence[Law] = (), broken: Law | str | None = None
) -> Iterator[str]:
    """A script that is `sat` exactly if the table is, or can be completed to, one of the level that obeys the laws.

    If a law or an axiom is to be `broken`, the table is to fail that.

    Blank cells are unknown. The elements are e0, e1, …; their names stand only in comments.
    """
    names = [f"e{x}" for x in range(table.n)]

    def entry(value: int) -> str:
        return names[value] if value >= 0 else "undefined" if value == UNDEFINED else "stray"

    every = [*laws, *([broken] if isinstance(broken, Law) else [])]
    defines_inverses = not goal.has_inverses or broken == "inverse"
    defines_inverses &= any("inverse" in law.rows for law in every)
    yield f"; sat: the table is a {goal.noun}, or can be completed to one. unsat: it cannot."
    yield from (f"; It is to obey law-{k}, which is {json.dumps(law.text)}." for k, law in enumerate(laws))
    if broken:
        yield f"; But it is to break {json.dumps(broken.text if isinstance(broken, Law) else broken)}."
    yield "; For another level, assert its axioms in place of those above check-sat:"
    yield from (f";   {other.noun}: {' '.join(_asserted(other))}" for other in GOALS.values())
    yield from (f"; {name} is {json.dumps(text)}" for name, text in zip(names, table.elements, strict=True))
    yield "(set-logic ALL)"
    yield f"(declare-datatype Entry ({' '.join(f'({name})' for name in names)} (undefined) (stray)))"
    sources, targets = (" ".join(f"(= ({row} {x}) u)" for x in names) for row in ("source", "target"))
    in_row, in_column = (" ".join(f"(= (product {cell.format(z)}) y)" for z in names) for cell in ("x {}", "{} x"))
    yield _DEFINITIONS.format(sources=sources, targets=targets, in_row=in_row, in_column=in_column)
    yield "; Each axiom, for all elements in place of one variable after another."
    for axiom, variables in _VARIABLES.items():
        inner = f"{axiom}-at"
        for k in reversed(range(len(variables))):
            outer, bound = f"{axiom}-{k or 'holds'}", variables[:k]
            instances = " ".join(f"({' '.join([inner, *bound, x])})" for x in names)
            yield f"(define-fun {outer} ({' '.join(f'({v} Entry)' for v in bound)}) Bool (and true {instances}))"
            inner = outer

    if every:
        yield "\n; The laws. A quantifier runs over the elements for which its terms are defined."
    for k, law in enumerate(every):
        yield from _Law(f"law-{k}", names).definitions(law)

    yield "\n; What the table gives.\n(assert (not (or (unit undefined) (unit stray))))"
    if table.units is not None:
        yield from (f"(assert (unit {names[u]}))" for u in table.units.tolist() if u >= 0)
        yield f"(assert (= (+ 0 {' '.join(f'(ite (unit {x}) 1 0)' for x in names)}) {len(table.units)}))"
    for row in ROWS:
        if (entries := getattr(table, row)) is not None and not (row == "inverse" and defines_inverses):
            known = ((x, value) for x, value in zip(names, entries.tolist(), strict=True) if value != UNKNOWN)
            yield from (f"(assert (= ({row} {x}) {entry(value)}))" for x, value in known)
    for x, entries in zip(names, table.product, strict=True):
        tick_if_large(table.n)
        for y, value in zip(names, entries.tolist(), strict=True):
            if value not in (UNKNOWN, BLANK):
                yield f"(assert (= (product {x} {y}) {entry(value)}))"
    yield ""
    yield from (f"(assert {axiom})" for axiom in _asserted(goal) if axiom != f"{broken}-holds")
    yield from ["(assert inverse-or-none-holds)"] if defines_inverses else []
    yield from (f"(assert law-{k})" for k in range(len(laws)))
    if broken:
        yield f"(assert (not {f'law-{len(laws)}' if isinstance(broken, Law) else f'{broken}-holds'}))"
    yield "(check-sat)"


def _asserted(goal: Goal) -> list[str]:
    return [f"{axiom}-holds" for axiom in (*goal.axioms, *(["one-unit"] if goal.one_unit else []))]


class _Law:
    """A law as definitions. Each quantifier has one for its body, which takes all the variables that are bound."""

    def __init__(self, name: str, elements: list[str]) -> None:
        self._name, self._elements, self._numbers = name, elements, count(1)
        self._lines: list[str] = []

    def definitions(self, law: Law) -> list[str]:
        whole = self._formula(law.formula, {})
        return [*self._lines, f"(define-fun {self._name} () Bool {whole})"]

    def _term(self, term: Term, variables: dict[Term, str]) -> str:
        if term.arguments:
            return f"({term.head} {' '.join(self._term(each, variables) for each in term.arguments)})"
        return {"element": f"e{term.number}", "identity": "(source e0)"}.get(term.head) or variables[term]

    def _formula(self, formula: Formula, variables: dict[Term, str]) -> str:
        if isinstance(formula, Atom):
            sides = " ".join(self._term(side, variables) for side in (formula.left, formula.right))
            return f"({'=' if formula.equal else 'distinct'} {sides})"
        if isinstance(formula, Compound):
            return f"({SIGNS[formula.sign]} {' '.join(self._formula(part, variables) for part in formula.parts)})"
        inner = variables | {x: f"x{k}" for k, x in enumerate(formula.variables, len(variables))}
        defined = " ".join(f"(element {self._term(term, inner)})" for term in formula.terms)
        text = f"({'=>' if formula.universal else 'and'} (and true {defined}) {self._formula(formula.body, inner)})"
        bound = list(inner.values())
        while len(bound) > len(variables):
            name = f"{self._name}-{next(self._numbers)}"
            self._lines.append(f"(define-fun {name} ({' '.join(f'({x} Entry)' for x in bound)}) Bool {text})")
            bound.pop()
            instances = " ".join(f"({' '.join([name, *bound, x])})" for x in self._elements)
            text = f"({'and true' if formula.universal else 'or false'} {instances})"
        return text
