"""A term or a formula as text, with every bracket."""

from __future__ import annotations

from collections.abc import Mapping

from brandt.laws.syntax import Atom, Compound, Formula, Term
from brandt.table.spelling import quoted

Names = Mapping[Term, str]
"""Terms that are written as the given text, as a variable is by its value."""


def term_text(term: Term, names: Names) -> str:
    if term in names:
        return names[term]
    if not term.arguments:
        return {"variable": term.name, "element": quoted(term.name), "identity": "1"}[term.head]
    if term.head in ("source", "target"):
        return f"{term.head[0]}({term_text(term.arguments[0], names)})"
    factors = [_factor_text(argument, names) for argument in term.arguments]
    return "·".join(factors) if term.head == "product" else factors[0] + "⁻¹"


def _factor_text(term: Term, names: Names) -> str:
    text = term_text(term, names)
    return f"({text})" if term.head == "product" and term not in names else text


def formula_text(formula: Formula, names: Names) -> str:
    """With no `names`, the parser reads this back as the same formula."""
    if isinstance(formula, Atom):
        return f"{term_text(formula.left, names)} {'=' if formula.equal else '≠'} {term_text(formula.right, names)}"
    if isinstance(formula, Compound):
        if formula.sign == "not":
            return f"not ({formula_text(formula.parts[0], names)})"
        return f" {formula.sign} ".join(
            formula_text(part, names) if isinstance(part, Atom) else f"({formula_text(part, names)})"
            for part in formula.parts
        )
    body, variables = formula_text(formula.body, names), ", ".join(x.name for x in formula.variables)
    return f"{'all' if formula.universal else 'exists'} {variables} ({body})" if variables else body
