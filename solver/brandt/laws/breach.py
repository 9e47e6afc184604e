"""What a counterexample is to keep, and what it is to break."""

from __future__ import annotations

from typing import NamedTuple

from brandt.laws.syntax import Law
from brandt.levels import AXIOMS


class Breach(NamedTuple):
    """The rows are part of the table: the axioms and laws are judged with one choice of them.

    That matters where an axiom is missing: several source rows may fit a product, and an element may have several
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
