"""What a law says of a partial table: it may fail already, or give a product.

The deduction's rule is `law:` and the law's text. It is about the clause's number, and then its variables' values.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from brandt.direct.laws import assignments
from brandt.explain.propagate.state import Deduction, Place, Places, State
from brandt.laws.clauses import Clause, clauses
from brandt.laws.syntax import Atom, Compound, Formula, Law, Quantified, Term, depth
from brandt.problem import Problem
from brandt.table.codes import ROWS, UNDEFINED, UNKNOWN
from brandt.tasks.clock import tick

_MOST_ASSIGNMENTS = 1 << 22
"""A clause with more than this is not used. It would take a second or more in each round."""
_MOST_NESTED = 5_000
"""The same for a clause with a quantifier inside, which is judged one assignment at a time."""


def clauses_of(problem: Problem) -> list[tuple[Law, Clause]]:
    return _clauses(problem.laws, problem.m == 1, problem.goal.has_inverses)


@lru_cache(maxsize=8)
def _clauses(laws: tuple[Law, ...], products_defined: bool, inverses_defined: bool) -> list[tuple[Law, Clause]]:
    return [(law, clause) for law in laws for clause in clauses(law, products_defined, inverses_defined)]


def flat_clauses(state: State) -> None:
    """Those whose alternatives are all equations and inequalities."""
    for number, (law, clause) in enumerate(clauses_of(state.problem)):
        if clause.is_flat and state.n ** len(clause.variables) <= _MOST_ASSIGNMENTS:
            _flat(state, f"law:{law.text}", number, clause)


def _place(state: State, term: Term, arguments: list[object], value: object) -> Places:
    """Where the value of a term stands, if it is no variable and no element."""
    if term.head == "product":
        return arguments[0], arguments[1]
    if term.head == "identity":
        return state.UNIT, value
    line = state.SOURCE + ROWS.index(term.head)
    return (line, arguments[0]) if line == state.INVERSE else state.end(line, arguments[0], value)


def _flat(state: State, rule: str, number: int, clause: Clause) -> None:
    """The clause fails where all is known. Its last open equation gives a product, once the rest is known."""
    tables = {"product": state.product} | {row: state.line(state.SOURCE + k) for k, row in enumerate(ROWS)}
    atoms = [atom for atom in clause.alternatives if isinstance(atom, Atom)]
    equations = [(left, right) for left, right, equal in atoms if equal]
    for sparse in assignments(clause.variables, clause.terms, tables, {}):
        values = dict(zip(sparse, np.broadcast_arrays(*map(np.atleast_1d, sparse.values())), strict=True))
        places = {
            term: _place(state, term, [values[argument] for argument in term.arguments], values[term])
            for term in clause.terms
            if term.head != "element"
        }
        about = (number, *(values[variable] for variable in clause.variables))
        unknown_terms = sum(value < 0 for value in values.values())
        false = [(values[a] >= 0) & (values[b] >= 0) & ((values[a] == values[b]) != equal) for a, b, equal in atoms]
        open_atoms = len(atoms) - np.sum(false, axis=0)
        state.refute(rule, (open_atoms == 0) & (unknown_terms == 0), *places.values(), about=about)
        for sought, known in equations + [(right, left) for left, right in equations]:
            if sought.head == "product":
                x, y = places[sought]
                where = (open_atoms == 1) & (unknown_terms == 1) & (values[known] >= 0) & (values[sought] == UNKNOWN)
                premises = [place for term, place in places.items() if term != sought]
                if state.problem.m != 1:
                    premises += [(state.TARGET, x), (state.SOURCE, y)]
                    end = state.at((state.TARGET, x))
                    where &= (end >= 0) & (end == state.at((state.SOURCE, y)))
                state.deduce(rule, where, (x, y), values[known], *premises, about=about)


def nested_clauses(state: State) -> None:
    """The other clauses give no products, but they may fail before the table is full."""
    for number, (law, clause) in enumerate(clauses_of(state.problem)):
        whole = Quantified(True, clause.variables, clause.terms, Compound("|", clause.alternatives))
        if not clause.is_flat and (state.full or state.n ** depth(whole) <= _MOST_NESTED):
            for values, defined, body in _instances(state, whole, {}):
                if defined.answer and body.answer is False:
                    about = (number, *(values[variable].value for variable in clause.variables))
                    state.enter(Deduction(f"law:{law.text}", None, tuple(sorted(defined.uses | body.uses)), about))


class _Value(NamedTuple):
    value: int
    """An element, UNDEFINED or UNKNOWN."""
    uses: frozenset[Place] = frozenset()


class _Truth(NamedTuple):
    answer: bool | None
    """None if the entries that are known do not tell, as in Kleene's logic of three values."""
    uses: frozenset[Place] = frozenset()


def _evaluated(state: State, term: Term, values: dict[Term, _Value]) -> _Value:
    if term.head == "element":
        return _Value(term.number)
    arguments = [values[argument] for argument in term.arguments]
    if missing := [argument for argument in arguments if argument.value < 0]:
        return max(missing, key=lambda argument: argument.value == UNDEFINED)
    if term.head == "product":
        value = int(state.product[arguments[0].value, arguments[1].value])
    elif term.head == "identity":
        value = int(state.cells[state.SOURCE, 0])
    else:
        value = int(state.cells[state.SOURCE + ROWS.index(term.head), arguments[0].value])
    place = _place(state, term, [argument.value for argument in arguments], value)
    return _Value(value, frozenset([place]).union(*(argument.uses for argument in arguments)))


def _is_defined(state: State, term: Term, value: _Value) -> _Truth:
    always = {"product": state.problem.m == 1, "inverse": state.problem.goal.has_inverses}
    if always.get(term.head, True):
        return _Truth(True)
    return _Truth(None) if value.value == UNKNOWN else _Truth(value.value >= 0, value.uses)


def _instances(
    state: State, formula: Quantified, outer: dict[Term, _Value]
) -> Iterator[tuple[dict[Term, _Value], _Truth, _Truth]]:
    """For each assignment: the values, whether the quantifier's terms are defined, and whether its body holds."""
    for elements in product(range(state.n), repeat=len(formula.variables)):
        tick()
        values = outer | dict(zip(formula.variables, map(_Value, elements), strict=True))
        for term in formula.terms:
            values[term] = _evaluated(state, term, values)
        defined = _joined([_is_defined(state, term, values[term]) for term in formula.terms], decisive=False)
        yield values, defined, _judged(state, formula.body, values)


def _judged(state: State, formula: Formula, values: dict[Term, _Value]) -> _Truth:
    if isinstance(formula, Atom):
        left, right = values[formula.left], values[formula.right]
        if min(left.value, right.value) < 0:
            return _Truth(None)
        return _Truth((left.value == right.value) == formula.equal, left.uses | right.uses)
    if isinstance(formula, Quantified):
        instances = [(defined, body) for _, defined, body in _instances(state, formula, values)]
        if formula.universal:
            return _joined([_joined([_not(defined), body], True) for defined, body in instances], decisive=False)
        return _joined([_joined([defined, body], False) for defined, body in instances], decisive=True)
    parts = [_judged(state, part, values) for part in formula.parts]
    if formula.sign == "not":
        return _not(parts[0])
    if formula.sign == "->":
        return _joined([_not(parts[0]), parts[1]], decisive=True)
    if formula.sign == "<->":
        return _joined([_joined(parts, False), _joined([*map(_not, parts)], False)], decisive=True)
    return _joined(parts, decisive=formula.sign == "|")


def _not(truth: _Truth) -> _Truth:
    return truth if truth.answer is None else _Truth(not truth.answer, truth.uses)


def _joined(parts: list[_Truth], decisive: bool) -> _Truth:
    """The "or" of the parts if one true part is decisive, and their "and" if one false part is."""
    if found := next((part for part in parts if part.answer is decisive), None):
        return found
    if any(part.answer is None for part in parts):
        return _Truth(None)
    return _Truth(not decisive, frozenset().union(*(part.uses for part in parts)))
