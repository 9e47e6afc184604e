"""What a law says of a partial table: it may fail already, or give a product.

The deduction's rule is `law:` and the law's text. It is about the clause's number, and then its variables' values.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import repeat

import numpy as np

from brandt.direct.laws import FALSE, TRUE, Operations, Values, assignments, defined, instances, singly, truth
from brandt.explain.propagate.state import Deduction, Place, Places, State
from brandt.laws.clauses import Clause, clauses
from brandt.laws.syntax import Atom, Compound, Formula, Law, Quantified, Term, depth
from brandt.problem import Problem
from brandt.table.codes import ROWS, UNDEFINED, UNKNOWN

_MOST_ASSIGNMENTS = 1 << 22
"""A clause with more than this is not used. It would take a second or more in each round."""
_MOST_NESTED = 5_000
"""The same for a clause with a quantifier inside, which gives no products."""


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


def _operations(state: State) -> Operations:
    return {"product": state.product} | {row: state.line(state.SOURCE + k) for k, row in enumerate(ROWS)}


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
    tables = _operations(state)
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
        false = [truth(atom, tables, values) == FALSE for atom in atoms]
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
            grounds = _Grounds(state)
            for values in grounds.assignments(whole, {}, FALSE):
                about = (number, *(int(values[variable]) for variable in clause.variables))
                premises = tuple(sorted(grounds.of_instance(whole, values)))
                state.enter(Deduction(f"law:{law.text}", None, premises, about))


class _Grounds:
    """The entries by which a formula is true, or false, under one assignment."""

    def __init__(self, state: State) -> None:
        self._state, self._tables = state, _operations(state)
        sure = {"product": state.problem.m == 1, "inverse": state.problem.goal.has_inverses}
        self._total = {"element", "identity", "source", "target", *filter(sure.get, sure)}

    def assignments(self, formula: Quantified, outer: Values, answer: int) -> Iterator[Values]:
        """Those for which what the quantifier asks has this answer."""
        for values, each in instances(formula, self._tables, outer, self._total):
            yield from singly(values, each == answer)

    def of_instance(self, formula: Quantified, values: Values) -> set[Place]:
        """A quantifier skips an assignment for one undefined term. The body alone may give the same answer."""
        partial = [term for term in formula.terms if term.head not in self._total]
        for term in partial:
            if defined([term], values) == FALSE:
                return self._of_term(term, values)
        places = self._of_formula(formula.body, values)
        if self._truth(formula.body, values) == (TRUE if formula.universal else FALSE):
            return places
        return places.union(*(self._of_term(term, values) for term in partial))

    def _truth(self, formula: Formula, values: Values) -> int:
        return int(truth(formula, self._tables, values, self._total))

    def _of_formula(self, formula: Formula, values: Values) -> set[Place]:
        if isinstance(formula, Atom):
            return self._of_term(formula.left, values) | self._of_term(formula.right, values)
        if isinstance(formula, Quantified):
            decisive = FALSE if formula.universal else TRUE
            for each in self.assignments(formula, values, decisive):
                return self.of_instance(formula, each)
            every = self.assignments(formula, values, -decisive)
            return set().union(*(self.of_instance(formula, each) for each in every))
        enough: Iterable[int] = {"&": repeat(FALSE), "|": repeat(TRUE), "->": (FALSE, TRUE)}.get(formula.sign, ())
        for part, decisive in zip(formula.parts, enough, strict=False):
            if self._truth(part, values) == decisive:
                return self._of_formula(part, values)
        return set().union(*(self._of_formula(part, values) for part in formula.parts))

    def _of_term(self, term: Term, values: Values) -> set[Place]:
        if term.head in ("variable", "element"):
            return set()
        for argument in term.arguments:
            if values[argument] == UNDEFINED:
                return self._of_term(argument, values)
        place = _place(self._state, term, [int(values[argument]) for argument in term.arguments], int(values[term]))
        return {place}.union(*(self._of_term(argument, values) for argument in term.arguments))
