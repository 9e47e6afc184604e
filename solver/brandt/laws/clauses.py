"""A law as a conjunction of clauses, each as small as is cheap to get. The searches read these.

`cancellative & x*x = x` has three clauses, and the first is: for all x, y, z, x·y ≠ x·z or y = z.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from brandt.laws.syntax import Atom, Compound, Formula, Law, Quantified, Term, subterms, walk


class Clause(NamedTuple):
    """For each value of the variables, one of the terms is undefined or one of the alternatives holds."""

    variables: tuple[Term, ...]
    terms: tuple[Term, ...]
    """Each after its arguments. They include the sides of the alternatives that are atoms, variables aside."""
    alternatives: tuple[Formula, ...]

    @property
    def is_flat(self) -> bool:
        return all(isinstance(alternative, Atom) for alternative in self.alternatives)


def clauses(law: Law, products_defined: bool = False, inverses_defined: bool = False) -> list[Clause]:
    """What is known to be defined need not be asked, so a clause then keeps only the terms and variables it uses."""
    partial = {head for head, sure in (("product", products_defined), ("inverse", inverses_defined)) if not sure}
    return [_trimmed(clause, partial) for clause in _split(Clause((), (), (law.formula,)))]


def negated(formula: Formula) -> Formula:
    if isinstance(formula, Atom):
        return formula._replace(equal=not formula.equal)
    if isinstance(formula, Quantified):
        return formula._replace(universal=not formula.universal, body=negated(formula.body))
    sign, parts = formula
    if sign == "not":
        return parts[0]
    if sign in ("->", "<->"):
        return Compound("&" if sign == "->" else sign, (parts[0], negated(parts[1])))
    return Compound("|" if sign == "&" else "&", tuple(map(negated, parts)))


def _alternatives(formula: Formula) -> list[Formula]:
    if not isinstance(formula, Compound) or formula.sign == "&":
        return [formula]
    sign, parts = formula
    if sign == "not":
        return _alternatives(negated(parts[0]))
    if sign == "->":
        return _alternatives(negated(parts[0])) + _alternatives(parts[1])
    if sign == "|":
        return [alternative for part in parts for alternative in _alternatives(part)]
    if all(isinstance(part, Atom) for part in parts):
        return [Compound("&", (Compound("->", parts), Compound("->", parts[::-1])))]
    return [formula]


def _split(clause: Clause) -> Iterator[Clause]:
    """Open the one alternative that is no atom, if it is `all` or `&`. To open several would multiply the work."""
    alternatives = [each for formula in clause.alternatives for each in _alternatives(formula)]
    atoms: list[Formula] = [each for each in alternatives if isinstance(each, Atom)]
    match [each for each in alternatives if not isinstance(each, Atom)]:
        case [Quantified(True, variables, terms, body)]:
            yield from _split(Clause(clause.variables + variables, clause.terms + terms, (*atoms, body)))
        case [Compound("&", parts)]:
            for part in parts:
                yield from _split(clause._replace(alternatives=(*atoms, part)))
        case _:
            yield clause._replace(alternatives=tuple(alternatives))


def _trimmed(clause: Clause, partial: set[str]) -> Clause:
    wanted = [term for term in clause.terms if term.head in partial]
    for formula in (inner for alternative in clause.alternatives for inner in walk(alternative)):
        if not isinstance(formula, Compound):
            wanted += formula.terms if isinstance(formula, Quantified) else (formula.left, formula.right)
    used = {inner for term in wanted for inner in subterms(term)}
    variables, terms = (tuple(term for term in some if term in used) for some in (clause.variables, clause.terms))
    return Clause(variables, terms, clause.alternatives)
