"""Laws that say that something exists, or that another law fails; and the same with the elements named (Skolemisation).

A search deduces little from `not commutative`, and much from 0·1 ≠ 1·0.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache

from brandt.laws.clauses import Clause, clauses, negated
from brandt.laws.syntax import Atom, Compound, Formula, Law, Quantified, Term


def denial(law: Law) -> Law:
    """The law that this one fails."""
    return Law("a failure", Quantified(True, (), (), negated(law.formula)))


def failure_at(law: Law, values: tuple[int, ...]) -> Law:
    """The law that this one fails, with its first variables at these elements."""
    _, variables, terms, body = law.formula
    elements = {x: Term("element", number=value) for x, value in zip(variables, values, strict=False)}
    failing = Quantified(False, variables[len(values) :], (*variables[: len(values)], *terms), negated(body))
    return Law("a failure", Quantified(True, (), (), _in_formula(failing, elements)))


@lru_cache(maxsize=64)
def existential(laws: tuple[Law, ...]) -> tuple[list[Clause], tuple[Law, ...]] | None:
    """For tables in which every product is defined: clauses of which one must fail, and what else the laws say."""
    parts = [part for law in laws for part in _conjuncts(law)]
    for part in parts:
        if not part.formula.variables and "inverse" not in part.rows:
            denied = clauses(Law(part.text, part.formula._replace(body=negated(part.formula.body))), True, True)
            if len(denied) > 1 or denied[0].variables:
                return denied, tuple(other for other in parts if other is not part)
    return None


def failures(denied: Sequence[Clause], named: Sequence[int], alike: Sequence[int]) -> Iterator[Law]:
    """Laws that each say where a clause fails. If any does, one of these holds once the `alike` are relabelled."""
    for clause in denied:
        for values in _least_assignments(len(clause.variables), named, alike):
            if failure := _failure(clause, values):
                yield failure


def _conjuncts(law: Law) -> Iterator[Law]:
    match law.formula:
        case Quantified(_, (), _, Compound("&", parts)) if "inverse" not in law.rows:
            for part in parts:
                yield from _conjuncts(Law(law.text, law.formula._replace(body=part)))
        case _:
            yield law


def _least_assignments(count: int, named: Sequence[int], alike: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Each value is an element that is named, one that came before, or the first of the others."""
    if not count:
        yield ()
        return
    for value in named:
        yield from ((value, *rest) for rest in _least_assignments(count - 1, named, alike))
    for value in alike[:1]:
        yield from ((value, *rest) for rest in _least_assignments(count - 1, [*named, value], alike[1:]))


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
