"""The tree of a law, and what it means.

A product or an inverse may be undefined. So each term belongs to the innermost quantifier that binds one of its
variables, and that quantifier runs over the elements for which its terms are defined. The free variables are bound
by one `all` around the whole law, which also takes the terms without variables.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from brandt.errors import InputError
from brandt.limits import MAX_ASSIGNMENTS
from brandt.table.codes import ROWS


class Term(NamedTuple):
    """A "product", "source", "target" or "inverse" of arguments; or a "variable", an "element" or the "identity"."""

    head: str
    arguments: tuple[Term, ...] = ()
    name: str = ""
    number: int = 0
    """An element's position. For a variable, what tells it from another of the same name."""


class Atom(NamedTuple):
    left: Term
    right: Term
    equal: bool


class Compound(NamedTuple):
    """ "not" has one part, "->" and "<->" have two, "&" and "|" two or more."""

    sign: str
    parts: tuple[Formula, ...]


class Quantified(NamedTuple):
    universal: bool
    variables: tuple[Term, ...]
    terms: tuple[Term, ...]
    """Those that belong to this quantifier, each after its arguments. The variables are not among them."""
    body: Formula


Formula = Atom | Compound | Quantified


@dataclass(frozen=True)
class Law:
    text: str
    formula: Quantified
    """The `all` around the whole law. It may have no variables."""

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """Every term but the variables."""
        return tuple(term for part in walk(self.formula) if isinstance(part, Quantified) for term in part.terms)

    @cached_property
    def rows(self) -> frozenset[str]:
        """Those of source, target and inverse that the law speaks of. The identity is every element's source."""
        heads = {"source" if term.head == "identity" else term.head for term in self.terms}
        return frozenset(heads.intersection(ROWS))

    @property
    def has_identity(self) -> bool:
        return any(term.head == "identity" for term in self.terms)

    @property
    def named(self) -> tuple[int, ...]:
        """The positions of the elements that it mentions."""
        return tuple(sorted({term.number for term in self.terms if term.head == "element"}))

    @cached_property
    def depth(self) -> int:
        return depth(self.formula)

    @property
    def is_universal(self) -> bool:
        """Does it say only "for all"? Then it passes from a table to its closed subsets. `not abelian` does not."""
        return _only_for_all(self.formula, True)

    @property
    def key(self) -> str:
        """The same for two laws only if they mean the same."""
        return repr(self.formula)

    def refuse_past_limit(self, n: int) -> None:
        if n**self.depth > MAX_ASSIGNMENTS:
            raise InputError(
                f"the law `{self.text}` has {self.depth} variables, which on {n:,} elements is more "
                f"than the limit of {MAX_ASSIGNMENTS:,} assignments"
            )


def _only_for_all(formula: Formula, asserted: bool) -> bool:
    match formula:
        case Quantified(universal, variables, _, body):
            return (universal == asserted or not variables) and _only_for_all(body, asserted)
        case Compound("not", (part,)):
            return _only_for_all(part, not asserted)
        case Compound("->", (premise, conclusion)):
            return _only_for_all(premise, not asserted) and _only_for_all(conclusion, asserted)
        case Compound("<->", parts):
            return all(_only_for_all(part, way) for part in parts for way in (True, False))
    return all(_only_for_all(part, asserted) for part in parts_of(formula))


def parts_of(formula: Formula) -> tuple[Formula, ...]:
    if isinstance(formula, Atom):
        return ()
    return formula.parts if isinstance(formula, Compound) else (formula.body,)


def walk(formula: Formula) -> Iterator[Formula]:
    """The formula and all inside it, outer ones first."""
    yield formula
    for part in parts_of(formula):
        yield from walk(part)


def subterms(term: Term) -> Iterator[Term]:
    """The term and all inside it, inner ones first."""
    for argument in term.arguments:
        yield from subterms(argument)
    yield term


def depth(formula: Formula) -> int:
    """The most variables that are bound at once."""
    own = len(formula.variables) if isinstance(formula, Quantified) else 0
    return own + max(map(depth, parts_of(formula)), default=0)
