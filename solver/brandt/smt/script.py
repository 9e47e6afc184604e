"""The constraints as a plain SMT-LIB script, so that any solver can confirm an answer."""

from __future__ import annotations

import json
from collections.abc import Iterator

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
(define-fun division-at ((x Entry) (y Entry)) Bool (and (or false {in_row}) (or false {in_column})))
(define-fun one-unit-at ((x Entry) (y Entry)) Bool (composable x y))
"""

_VARIABLES = {
    "structure": "xy",
    "associativity": "xyz",
    "identity": "x",
    "inverse": "x",
    "division": "xy",
    "one-unit": "xy",
}


def lines(table: Table, goal: Goal = GOALS["groupoid"]) -> Iterator[str]:
    """A script that is `sat` exactly if the table is, or can be completed to, one of the level.

    Blank cells are unknown. The elements are e0, e1, …; their names stand only in comments.
    """
    names = [f"e{x}" for x in range(table.n)]

    def entry(value: int) -> str:
        return names[value] if value >= 0 else "undefined" if value == UNDEFINED else "stray"

    yield f"; sat: the table is a {goal.noun}, or can be completed to one. unsat: it cannot."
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

    yield "\n; What the table gives.\n(assert (not (or (unit undefined) (unit stray))))"
    if table.units is not None:
        yield from (f"(assert (unit {names[u]}))" for u in table.units.tolist() if u >= 0)
        yield f"(assert (= (+ 0 {' '.join(f'(ite (unit {x}) 1 0)' for x in names)}) {len(table.units)}))"
    for row in ROWS:
        if (entries := getattr(table, row)) is not None:
            known = ((x, value) for x, value in zip(names, entries.tolist(), strict=True) if value != UNKNOWN)
            yield from (f"(assert (= ({row} {x}) {entry(value)}))" for x, value in known)
    for x, entries in zip(names, table.product, strict=True):
        tick_if_large(table.n)
        for y, value in zip(names, entries.tolist(), strict=True):
            if value not in (UNKNOWN, BLANK):
                yield f"(assert (= (product {x} {y}) {entry(value)}))"
    yield ""
    yield from (f"(assert {axiom})" for axiom in _asserted(goal))
    yield "(check-sat)"


def _asserted(goal: Goal) -> list[str]:
    return [f"{axiom}-holds" for axiom in (*goal.axioms, *(["one-unit"] if goal.one_unit else []))]
