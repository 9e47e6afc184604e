"""What a counterexample is to keep, and what it is to break."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from brandt.laws.clauses import Clause, clauses, negated
from brandt.laws.syntax import Atom, Compound, Formula, Law, Quantified, Term
from brandt.levels import AXIOMS


class Breach(NamedTuple):
    """The rows are part of the table: the axioms and laws are judged with one choice of them.

    That matters below the groupoids, where several source rows may fit a product, and an element may have several
    inverses. The inverse row then gives one of them, and is undefined only where there is none. But `identity`, as
    the target, must fail under every choice.
    """

    axioms: tuple[str, ...]
    one_unit: bool
    assumed: tuple[Law, ...]
    target: str | Law

    @property
    def laws(self) -> tuple[Law, ...]:
        return (*self.assumed, self.target) if isinstance(self.target, Law) else self.assumed

    @property
    def is_among_groupoids(self) -> bool:
        return set(AXIOMS) <= set(self.axioms)

    @property
    def rows(self) -> frozenset[str]:
        """Those that the laws, or the axiom `inverse`, speak of."""
        by_axiom = ["inverse"] if "inverse" in (*self.axioms, self.target) else []
        return frozenset(by_axiom).union(*(law.rows for law in self.laws))


def failures(law: Law, n: int, named: int) -> Iterator[Law]:
    """For a table in which all is defined: laws that each say where this one fails, by naming the elements.

    All elements but the first `named` are alike. So if the law fails, one of these holds in some relabelling.
    """
    for clause in _clauses(law):
        for values in _least_assignments(len(clause.variables), n, named):
            if failure := _failure(clause, values):
                yield failure


def failure_at(law: Law, values: tuple[int, ...]) -> Law:
    """The law that this one fails, with its first variables at these elements."""
    _, variables, terms, body = law.formula
    elements = {x: Term("element", number=value) for x, value in zip(variables, values, strict=False)}
    failing = Quantified(False, variables[len(values) :], (*variables[: len(values)], *terms), negated(body))
    return Law("a failure", Quantified(True, (), (), _in_formula(failing, elements)))


@lru_cache(maxsize=8)
def _clauses(law: Law) -> list[Clause]:
    return clauses(law, products_defined=True, inverses_defined=True)


def _least_assignments(count: int, n: int, named: int) -> Iterator[tuple[int, ...]]:
    """Each value is an element that is named, one that came before, or the least of the others."""
    if not count:
        yield ()
        return
    for value in range(min(named + 1, n)):
        for rest in _least_assignments(count - 1, n, max(named, value + 1)):
            yield (value, *rest)


@lru_cache(maxsize=256)
def _failure(clause: Clause, values: tuple[int, ...]) -> Law | None:
    """The law that the clause fails at these elements. None if it then only says that a term equals itself."""
    elements = {x: Term("element", number=value) for x, value in zip(clause.variables, values, strict=True)}
    alternatives = [_in_formula(each, elements) for each in clause.alternatives]
    if any(isinstance(each, Atom) and each.equal and each.left == each.right for each in alternatives):
        return None
    denied = tuple(map(negated, alternatives))
    terms = dict.fromkeys(_in_term(term, elements) for term in (*clause.variables, *clause.terms))
    body = denied[0] if len(denied) == 1 else Compound("&", denied)
    return Law("a failure", Quantified(True, (), tuple(terms), body))


def _in_term(term: Term, elements: dict[Term, Term]) -> Term:
    """With these elements in place of these variables."""
    return elements.get(term) or term._replace(arguments=tuple(_in_term(each, elements) for each in term.arguments))


def _in_formula(formula: Formula, elements: dict[Term, Term]) -> Formula:
    if isinstance(formula, Atom):
        return Atom(_in_term(formula.left, elements), _in_term(formula.right, elements), formula.equal)
    if isinstance(formula, Compound):
        return Compound(formula.sign, tuple(_in_formula(part, elements) for part in formula.parts))
    terms = dict.fromkeys(_in_term(term, elements) for term in formula.terms)
    return formula._replace(terms=tuple(terms), body=_in_formula(formula.body, elements))
