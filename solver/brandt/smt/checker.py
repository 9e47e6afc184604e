"""The z3 checker: the axioms, and laws, on a table without unknown products.

Each row and each column is one wide bit-vector, from which z3 reads every product itself. The rows and the
generating set that numpy found are only suggestions: z3 verifies them, and looks for other rows if they fail.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count, islice
from itertools import product as tuples
from typing import TypeVar

import numpy as np
import z3

from brandt.direct.generators import derivation
from brandt.direct.rows import given
from brandt.laws.syntax import Atom, Compound, Formula, Law, Quantified, Term, depth
from brandt.smt import guest
from brandt.smt.budget import OverBudget, affordable, affordable_law, weight
from brandt.smt.script import SIGNS
from brandt.table import Table
from brandt.table.codes import UNDEFINED, UNKNOWN, Ints
from brandt.tasks.clock import tick

# A cell holds an element's position. Its top bit, the flag, is set if it holds no element; then its lowest bit
# tells an undefined product (0) from a stray name (1). `differs` flags each cell of a row that is not u.
_PRELUDE = """
(define-sort E () (_ BitVec {w}))
(define-sort Row () (_ BitVec {wide}))
(define-const none E {none})
(define-const flags Row ((_ repeat {n}) none))
(define-fun element ((x E)) Bool (bvult x (_ bv{n} {w})))
(define-fun at ((r Row) (y E)) E
  (ite (element y) ((_ extract {top} 0) (bvlshr r (bvmul ((_ zero_extend {rest}) y) (_ bv{w} {wide})))) none))
(define-fun gaps ((r Row)) Row (bvand r flags))
(define-fun differs ((r Row) (u E)) Row
  (let ((d (bvxor r ((_ repeat {n}) u)))) (gaps (bvor d (bvadd (bvand d (bvnot flags)) (bvnot flags))))))
(define-fun occurs ((r Row) (u E)) Bool (distinct (differs r u) flags))

(define-fun structure ((sources Row) (targets Row) (s E) (t E) (row Row)) Bool
  (and (element s) (element t) (occurs targets s) (occurs sources t)
       (= (gaps row) (differs sources t))
       (= (bvand row (bvlshr (gaps row) (_ bv{top} {wide}))) (_ bv0 {wide}))))
(define-fun identity ((x E) (s E) (t E) (row Row) (column Row)) Bool (= x (at column s) (at row t)))
(define-fun fixes ((r Row)) Bool
  (= (differs (bvxor r {everything}) (_ bv0 {w})) (gaps r)))
(define-fun neutral ((x E) (row Row) (column Row)) Bool (and (= (at row x) x) (fixes row) (fixes column)))
(define-fun inverse ((y E) (s E) (t E) (row Row) (column Row)) Bool (and (= (at row y) s) (= (at column y) t)))
(define-fun inverses ((s E) (t E) (row Row) (column Row)) Row
  (bvxor flags (bvor (differs row s) (differs column t))))
"""

_NO_ELEMENT = UNDEFINED - 1
"""z3 does not tell the codes below UNDEFINED apart."""
_CELLS_AT_A_TIME, _PRODUCTS_AT_A_TIME = 4000, 20_000
"""How much z3 is given to read, or to evaluate, between two looks at the clock."""
_LOOK_UP = 10
"""What it costs to read one cell out of a row, in products."""
_INSTANCES_AT_A_TIME = 3
"""Of those that its rows break, so many are given to z3 before it proposes others. More make each attempt slower."""

_EFFORT = 300
"""Attempts, times elements, that z3 may spend on the missing rows, unless it is told to go on."""

_thread = threading.local()

T = TypeVar("T")

Instances = Callable[[list[str], list[str]], list[str]]
"""The instances of an axiom, given a term for each element's source and target."""


@contextmanager
def loaded(table: Table, suggested: Table, insist: bool = False) -> Iterator[Z3Checker]:
    """z3, given `table`. It tries the rows of `suggested` first. Unless it is to `insist`, it keeps to its budget."""
    if not insist and not affordable(table):
        raise OverBudget
    if not hasattr(_thread, "context"):
        _thread.context = guest.new_context()
    checker = Z3Checker(_thread.context, table, suggested, insist)
    with checker.scope():
        checker.load()
        yield checker


class Z3Checker:
    """Ask about `structure` first: the other axioms presume it."""

    def __init__(self, context: z3.Context, table: Table, suggested: Table, insist: bool) -> None:
        self.context, self.table, self.insist = context, table, insist
        self.n = table.n
        self.width = -(-(self.n.bit_length() + 1) // 4) * 4
        none = 1 << self.width - 1
        bits = {x: x for x in range(self.n)} | {UNDEFINED: none, _NO_ELEMENT: none + 1}
        self.digits = {entry: f"{value:0{self.width // 4}x}" for entry, value in bits.items()}
        self.e = {entry: f"#x{digits}" for entry, digits in self.digits.items()}
        """Each entry as a z3 term."""
        self.elements = [self.e[x] for x in range(self.n)]
        stated = np.stack([given(table, row) for row in ("source", "target")])
        guess = np.stack([np.maximum(given(suggested, row), 0) for row in ("source", "target")])
        self.unknown = stated == UNKNOWN
        self.rows = np.where(self.unknown, guess, stated)
        self.suggested_inverse = given(suggested, "inverse")

    def run(self, script: str) -> str:
        tick()
        return guest.evaluated(self.context, script)

    @contextmanager
    def scope(self) -> Iterator[None]:
        self.run("(push)")
        try:
            yield
        finally:
            guest.evaluated(self.context, "(pop)")

    def vector(self, entries: Ints) -> str:
        return "#x" + "".join(map(self.digits.__getitem__, np.maximum(entries[::-1], _NO_ELEMENT).tolist()))

    def load(self) -> None:
        n, w, product = self.n, self.width, self.table.product
        self.definitions = _PRELUDE.format(
            n=n,
            w=w,
            top=w - 1,
            wide=n * w,
            rest=(n - 1) * w,
            none=self.e[UNDEFINED],
            everything=self.vector(np.arange(n)),
        )
        self.run(self.definitions)
        for xs in _batches(range(n), _CELLS_AT_A_TIME // n):
            rows = (f"(define-const r{x} Row {self.vector(product[x])})" for x in xs)
            columns = (f"(define-const c{x} Row {self.vector(product[:, x])})" for x in xs)
            self.run(script := "".join([*rows, *columns]))
            self.definitions += script
        stores = "".join(f" {self.e[x]} r{x})" for x in range(n))
        self.run(f"(define-const rows (Array E Row) {'(store ' * n}((as const (Array E Row)) flags){stores})")

    def value(self, formula: str) -> bool:
        """The truth value of a formula without unknowns."""
        return {"true": True, "false": False}[self.run(f"(simplify {formula})").strip()]

    def failing(self, formulas: Iterable[str], cost: int) -> Iterator[int]:
        """The positions of the false formulas. Each takes about `cost` products to evaluate."""
        for batch in _batches(enumerate(formulas), _PRODUCTS_AT_A_TIME // cost):
            if not self.value(f"(and true {' '.join(formula for _, formula in batch)})"):
                yield from (k for k, formula in batch if not self.value(formula))

    def all_true(self, formulas: Iterable[str], cost: int) -> bool:
        batches = _batches(formulas, _PRODUCTS_AT_A_TIME // cost)
        return all(self.value(f"(and true {' '.join(batch)})") for batch in batches)

    def holds(self, axiom: str) -> bool:
        if axiom == "associativity":
            return self._associative()
        if axiom == "inverse":
            return UNDEFINED not in self._inverses(verify=True)
        if axiom == "division":
            return self._is_latin()
        if axiom == "identity":
            return self._has_identities()
        return self._has_structure()

    def _terms(self, rows: Ints) -> tuple[list[str], list[str]]:
        source, target = ([self.e[u] for u in row] for row in np.maximum(rows, _NO_ELEMENT).tolist())
        return source, target

    def _structure(self, source: list[str], target: list[str]) -> list[str]:
        instances = [f"(structure sources targets {source[x]} {target[x]} r{x})" for x in range(self.n)]
        units = self.table.units
        if units is None:
            return instances
        instances += [f"(occurs sources {self.e[u]})" for u in units if u >= 0]
        if UNKNOWN in units:
            total = " ".join(f"(ite (occurs sources {u}) #x0001 #x0000)" for u in self.elements)
            return [*instances, f"(= (bvadd #x0000 {total}) (_ bv{len(units)} 16))"]
        return instances + [f"(or false {' '.join(f'(= {s} {self.e[u]})' for u in units)})" for s in source]

    def _identity(self, source: list[str], target: list[str]) -> list[str]:
        return [f"(identity {self.e[x]} {source[x]} {target[x]} r{x} c{x})" for x in range(self.n)]

    def _inverses(self, verify: bool) -> Ints:
        """The inverse row: as given, and elsewhere as z3 finds it. With `verify`, a wrong entry is undefined."""
        source, target = self._terms(self.rows)
        places = [f"{source[x]} {target[x]} r{x} c{x}" for x in range(self.n)]
        stated = given(self.table, "inverse")
        row = np.maximum(np.where(stated == UNKNOWN, self.suggested_inverse, stated), UNDEFINED)
        for x in self.failing((f"(inverse {self.e[y]} {places[x]})" for x, y in enumerate(row)), 2 * _LOOK_UP):
            if stated[x] == UNKNOWN:
                flagged = int(self.run(f"(simplify (inverses {places[x]}))").strip()[2:], 16)
                row[x] = flagged.bit_length() // self.width - 1
            elif verify:
                row[x] = UNDEFINED
            if verify and row[x] == UNDEFINED:
                break
        return row

    def _broken(self, rows: Ints, axiom: Instances) -> list[int]:
        """The positions of a few of the instances that these rows break."""
        with self.scope():
            source, target = map(self.vector, rows)
            self.run(f"(define-const sources Row {source}) (define-const targets Row {target})")
            return list(islice(self.failing(axiom(*self._terms(rows)), self.n), _INSTANCES_AT_A_TIME))

    def _has_identities(self) -> bool:
        """If the present rows fail, the only others worth trying send each element to a neutral one beside it."""
        if not self._broken(self.rows, self._identity):
            return True
        rows, product = self.rows.copy(), self.table.product
        for e in self.failing((f"(not (neutral {self.e[x]} r{x} c{x}))" for x in range(self.n)), self.n):
            rows[self.unknown & (np.stack([product[e], product[:, e]]) >= 0)] = e
        return not (self._broken(rows, self._identity) or self._broken(rows, self._structure))

    def _has_structure(self) -> bool:
        """If the present rows fail, z3 is given the instances that they broke and proposes others, and so on."""
        broken = self._broken(self.rows, self._structure)
        if not broken or not self.unknown.any():
            return not broken
        terms = self._terms(self.rows)
        unknowns = []
        for row, x in np.argwhere(self.unknown):
            terms[row][x] = f"{'st'[row]}{x}"
            unknowns.append(z3.BitVec(terms[row][x], self.width, self.context))
        script = self.definitions + "".join(f"(declare-const {x} E) (assert (element {x}))" for x in unknowns)
        for name, row in zip(("sources", "targets"), terms, strict=True):
            script += f"(define-const {name} Row {_concat(row[::-1])})"
        instances = self._structure(*terms)
        solver, rows = guest.Solver("QF_BV", self.context), self.rows.copy()
        slices = count() if self.insist else iter(range(2 + _EFFORT // self.n))
        while broken:
            solver.add(script + "".join(f"(assert {instances[k]})" for k in broken))
            script = ""
            answer = next((found for _ in slices if (found := solver.attempt()) is not None), None)
            if answer is None:
                raise OverBudget
            if not answer:
                return False
            model = solver.model()
            rows[self.unknown] = [model.eval(x, model_completion=True).as_long() for x in unknowns]
            broken = self._broken(rows, self._structure)
        self.rows = rows
        return True

    def _is_latin(self) -> bool:
        w = self.width
        cells = " ".join(f"((_ extract {y * w + w - 1} {y * w}) r)" for y in range(self.n))
        with self.scope():
            self.run(f"(define-fun latin ((r Row)) Bool (distinct none {cells}))")
            lines = (f"(latin {line}{x})" for line in "rc" for x in range(self.n))
            return self.all_true(lines, self.n)

    def _associative(self) -> bool:
        """Light's test: for each generator g, the row of x·g is the row of x read in the order of the row of g."""
        product, e, w = self.table.product, self.e, self.width
        generators, derived = [], []
        for elements, left, right in derivation(product):
            if left is None or right is None:
                generators.append(int(elements[0]))
            else:
                derived += [f"(= (at r{x} {e[y]}) {e[z]})" for x, y, z in zip(left, right, elements, strict=True)]
        if len(generators) + len(derived) < self.n or not self.all_true(derived, _LOOK_UP):
            generators = list(range(self.n))
        for g in generators:
            before, onward = np.flatnonzero(product[:, g] >= 0), product[g, ::-1].tolist()
            cells = [f"((_ extract {z * w + w - 1} {z * w}) r)" if z >= 0 else "none" for z in onward]
            with self.scope():
                self.run(
                    f"(define-fun reordered ((r Row)) Row {_concat(cells)})"
                    f"(define-fun associates ((r Row)) Bool (let ((left (select rows (at r {e[g]}))))"
                    f" (and (= left (reordered r)) (= (gaps left) (gaps r{g})))))"
                )
                instances = [f"(= (reordered {self.vector(np.arange(self.n))}) r{g})"]
                instances += [f"(associates r{x})" for x in before]
                if not self.all_true(instances, self.n):
                    return False
        return True

    def obeys(self, law: Law) -> bool:
        """Does the law hold? The table settles every row that it speaks of."""
        if not self.insist and not affordable_law(law, self.n):
            raise OverBudget
        with self.scope():
            self._define_rows(law)
            return self._truth(law.formula, {}, weight(law))

    def _truth(self, formula: Formula, values: dict[Term, str], cost: int) -> bool:
        """`values` has a z3 term for each term that belongs to a quantifier outside the formula.

        z3 gets each innermost quantifier's body as a function, and evaluates it on every assignment.
        """
        if not depth(formula):
            return self.value(self._written(formula, values))
        if isinstance(formula, Compound):
            parts = (str(self._truth(part, values, cost)).lower() for part in formula.parts)
            return self.value(f"({SIGNS[formula.sign]} {' '.join(parts)})")
        assert isinstance(formula, Quantified)
        universal, variables, terms, body = formula
        assignments = tuples(self.elements, repeat=len(variables))
        if depth(body):
            for chosen in assignments:
                inner = values | dict(zip(variables, chosen, strict=True))
                for term in terms:
                    inner[term] = self.run(f"(simplify {self._application(term, inner)})").strip()
                defined = self.value(f"(and true {' '.join(f'(element {inner[term]})' for term in terms)})")
                if defined and self._truth(body, inner, cost) != universal:
                    return not universal
            return universal
        inner = values | {x: f"x{x.number}" for x in variables}
        undecided = self._written(formula, inner) if universal else f"(not {self._written(formula, inner)})"
        with self.scope():
            self.run(f"(define-fun law ({' '.join(f'({inner[x]} E)' for x in variables)}) Bool {undecided})")
            instances = (f"(law {' '.join(chosen)})" for chosen in assignments)
            return self.all_true(instances, cost) == universal

    def _written(self, formula: Formula, values: dict[Term, str]) -> str:
        """The formula for one assignment: `values` has all its variables."""
        if isinstance(formula, Atom):
            return f"({'=' if formula.equal else 'distinct'} {values[formula.left]} {values[formula.right]})"
        if isinstance(formula, Compound):
            return f"({SIGNS[formula.sign]} {' '.join(self._written(part, values) for part in formula.parts)})"
        inner = values | {term: f"v{len(values) + k}" for k, term in enumerate(formula.terms)}
        defined = " ".join(f"(element {inner[term]})" for term in formula.terms)
        text = f"({'=>' if formula.universal else 'and'} true {defined} {self._written(formula.body, inner)})"
        for term in reversed(formula.terms):
            text = f"(let (({inner[term]} {self._application(term, inner)})) {text})"
        return text

    def _application(self, term: Term, values: dict[Term, str]) -> str:
        if not term.arguments:
            return self.e[term.number] if term.head == "element" else f"(at source-row {self.e[0]})"
        row = f"(select rows {values[term.arguments[0]]})" if term.head == "product" else f"{term.head}-row"
        return f"(at {row} {values[term.arguments[-1]]})"

    def _define_rows(self, law: Law) -> None:
        source, target = map(self.vector, self.rows)
        self.run(f"(define-const source-row Row {source}) (define-const target-row Row {target})")
        if "inverse" in law.rows:
            self.run(f"(define-const inverse-row Row {self.vector(self._inverses(verify=False))})")


def _concat(cells: list[str]) -> str:
    return f"(concat {' '.join(cells)})" if len(cells) > 1 else cells[0]  # z3 loops on a concat of one


def _batches(items: Iterable[T], size: int) -> Iterator[Sequence[T]]:
    iterator = iter(items)
    while batch := list(islice(iterator, max(1, size))):
        yield batch
