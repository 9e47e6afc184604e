"""Laws that no table obeys, because their writer meant "for some" and wrote "for all": `xy != yx`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from brandt.laws.syntax import Atom, Formula, Law, Quantified, Term, subterms


def sure_failure(law: Law, associative: bool, identities: bool) -> str | None:
    """Where the law fails in every table, because the sides of an `!=` are the same there."""
    body = law.formula.body
    if len(law.formula.variables) > 1 and _truth(body, partial(_shape, associative=associative)) is False:
        return "where they are equal"
    # Every finite table that is associative and has all products has an idempotent.
    if (identities or associative) and _truth(body, lambda term: term if _names_element(term) else None) is False:
        return "at an identity" if identities else "at an idempotent"
    return None


def _truth(formula: Formula, value: Callable[[Term], object]) -> bool | None:
    """If terms with the same `value` are equal, and nothing is known of others. None if that leaves it open."""
    if isinstance(formula, Atom):
        return formula.equal if value(formula.left) == value(formula.right) else None
    if isinstance(formula, Quantified):
        return None
    parts = [_truth(part, value) for part in formula.parts]
    if formula.sign in ("not", "->"):
        parts[0] = None if parts[0] is None else not parts[0]
    if formula.sign == "<->":
        return None if None in parts else parts[0] == parts[1]
    deciding = formula.sign != "&"
    return deciding if deciding in parts else None if None in parts else not deciding


def _shape(term: Term, associative: bool) -> tuple[object, ...]:
    """What is left of a term when all variables are one."""
    if term.head == "variable":
        return ("variable",)
    shapes = [_shape(argument, associative) for argument in term.arguments]
    if term.head == "product" and associative:
        return (*shapes[0], *shapes[1])
    return ((term.head, term.name, *shapes),)


def _names_element(term: Term) -> bool:
    return any(inner.head == "element" for inner in subterms(term))
