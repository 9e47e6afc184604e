"""The axioms, and the table of the levels that they define."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterable
from typing import Final, NamedTuple

from brandt.errors import InputError, option
from brandt.named_laws import NAMED_LAWS
from brandt.table.spelling import shown

AXIOMS: Final = ("structure", "associativity", "identity", "inverse")
"""The paper's four. Every check judges them."""
ALL_AXIOMS: Final = (*AXIOMS, "division")
"""Under `division` the table is a Latin square: each row and each column holds each element once."""
LEVELS: Final = ("none", "structure", "semigroupoid", "monoidoid", "groupoid")
"""The paper's levels: LEVELS[k] is reached when the first k of AXIOMS hold. A monoidoid is a category."""


class Goal(NamedTuple):
    """A level that is asked for. The searches take `inverse` only in a groupoid, and `division` only with one unit."""

    noun: str
    axioms: tuple[str, ...]
    one_unit: bool = False
    """Then every product is defined."""

    @property
    def is_associative(self) -> bool:
        return "associativity" in self.axioms

    @property
    def has_identities(self) -> bool:
        return "identity" in self.axioms

    @property
    def has_inverses(self) -> bool:
        return "inverse" in self.axioms

    @property
    def has_division(self) -> bool:
        """Does a row hold each element with its source exactly once, and a column each with its target?"""
        return self.has_inverses or "division" in self.axioms

    def plural(self, count: int = 2) -> str:
        return self.noun if count == 1 else "categories" if self.noun == "category" else self.noun + "s"


GOALS: Final = {
    goal.noun: goal
    for goal in (
        Goal("groupoid", ("structure", "associativity", "identity", "inverse")),
        Goal("group", ("structure", "associativity", "identity", "inverse"), one_unit=True),
        Goal("monoidoid", ("structure", "associativity", "identity")),
        Goal("category", ("structure", "associativity", "identity")),
        Goal("monoid", ("structure", "associativity", "identity"), one_unit=True),
        Goal("semigroupoid", ("structure", "associativity")),
        Goal("semigroup", ("structure", "associativity"), one_unit=True),
        Goal("loop", ("structure", "division", "identity"), one_unit=True),
        Goal("quasigroup", ("structure", "division"), one_unit=True),
        Goal("magma", ("structure",), one_unit=True),
    )
}


def goal_named(level: str) -> Goal:
    """The level of this name, in any case, or in the plural."""
    word = str(level).strip().lower()
    if goal := _goal_called(word):
        return goal
    if advice := _as_options(word):
        raise InputError(f"{shown(str(level))} is no level; say {advice}")
    raise InputError(f"{shown(str(level))} is no level; {did_you_mean(word, GOALS)}the levels are {', '.join(GOALS)}")


def _goal_called(noun: str) -> Goal | None:
    return next((goal for goal in GOALS.values() if noun in (goal.noun, goal.plural())), None)


def _as_options(words: str) -> str | None:
    """ "non-abelian group" is a level and a law, and so is "band"."""
    *adjectives, noun = re.sub(r"\b(non|left|right|completely)[-_ ]*", r"\1-", words).replace("_", " ").split() or [""]
    if noun.removesuffix("s") in ("band", "semilattice"):
        adjectives, noun = [*adjectives, noun.removesuffix("s")], "semigroup"
    goal = _goal_called(noun)
    laws = [word.replace("non-", "not ") for word in adjectives if word != "finite"]
    if goal is None or not all(law.removeprefix("not ") in NAMED_LAWS for law in laws):
        return None
    flags = "".join(f" --law {shlex.quote(law)}" for law in laws)
    return option(f'level="{goal.noun}"' + f", laws={laws}" * bool(laws), f"--as {goal.noun}{flags}")


def noun_for(level: str, units: int | None) -> str:
    """What a table of this level is called: with one unit a groupoid is a group."""
    one_unit = {"groupoid": "group", "monoidoid": "monoid", "semigroupoid": "semigroup"}
    return one_unit.get(level, level) if units == 1 else level


def explained(noun: str) -> str:
    """For a reader who has not asked for it by this name."""
    return "monoidoid (a category)" if noun == "monoidoid" else noun


def axiom_named(axiom: str) -> str:
    word = str(axiom).strip().lower()
    if word not in ALL_AXIOMS:
        raise InputError(
            f"`{axiom}` is no axiom; {did_you_mean(word, ALL_AXIOMS)}the axioms are {', '.join(ALL_AXIOMS)}"
        )
    return word


def did_you_mean(word: str, names: Iterable[str]) -> str:
    """The question and a space, if one of the names is close to the word."""
    from difflib import get_close_matches

    close = get_close_matches(str(word)[:100], list(names), n=1, cutoff=0.7)
    return f"did you mean {close[0]}? " if close else ""
