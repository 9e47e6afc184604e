"""Tying laws to the level and the table of a question, and saying where they may not mean what was meant."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from brandt.errors import InputError, note, option
from brandt.laws.absurd import sure_failure
from brandt.laws.parser import Reading, read, read_together
from brandt.laws.syntax import Compound, Formula, Law, Quantified
from brandt.laws.tokens import Token
from brandt.laws.writing import formula_text
from brandt.levels import Goal
from brandt.table import Table
from brandt.table.spelling import listed, quoted

_RINGS = ("∘", "○", "◦", "°", "o")
_DIVISIONS = ("-", "−", "/", "\\", "÷")


def laws_for(
    texts: str | Iterable[str], goal: Goal, table: Table | None = None, m: int | None = None
) -> tuple[Law, ...]:
    """The laws of a search for tables of this level: completions of `table`, or those with `m` units.

    What could surprise in their reading is said in notes.
    """
    if table is not None and table.units is not None:
        m = len(table.units)
    one_unit = goal.one_unit or m == 1
    readings = read_together(texts, None if table is None else table.elements)
    for reading in readings:
        law = reading.law
        if law.named and table is None:
            identity = ", or 1 for the identity" * (one_unit and goal.has_identities)
            raise InputError(
                f"the law `{law.text}` names an element, but there is no table; "
                f"write `{_with_some_elements(reading)}`{identity}"
            )
        if law.has_identity and not (one_unit and goal.has_identities):
            raise InputError(f"the law `{law.text}` speaks of the identity 1, but {_lacks_identity(goal)}")
    for reading in readings:
        for caution in cautions(reading, table, goal.is_associative, one_unit, goal.has_identities):
            note(caution)
    return tuple(reading.law for reading in readings)


def skipping(laws: Iterable[Law], axioms: Collection[str]) -> str | None:
    """The caveat of a search in which an element may lack the inverse that a law speaks of."""
    laws = tuple(laws)
    texts = [f"`{law.text}`" for law in laws if "inverse" in law.rows]
    if not texts or "inverse" in axioms or any(_demands_inverses(law.formula) for law in laws):
        return None
    verb = "skips" if len(texts) == 1 else "skip"
    return f"{listed(texts)} {verb} each element that has no inverse; the law `invertible` demands one for all"


def _demands_inverses(formula: Formula) -> bool:
    """Is it `invertible`, or that and more?"""
    match formula:
        case Quantified(_, (), _, body):
            return _demands_inverses(body)
        case Compound("&", parts):
            return any(map(_demands_inverses, parts))
    return formula_text(formula, {}) == formula_text(read("invertible").law.formula, {})


def _with_some_elements(reading: Reading) -> str:
    """The law with a variable for each element that it names: `x*x = 0` as `exists z all x (x*x = z)`."""
    unused = (letter for letter in "zcdabuvwpqr" if letter not in reading.law.text)
    names = dict.fromkeys(token.text for token in reading.constants)
    variables = {name: next(unused, f"z{k}") for k, name in enumerate(names)}
    free = ", ".join(dict.fromkeys(token.text for token in reading.free))
    body = _rewritten(reading, variables, reading.constants)
    return f"exists {', '.join(variables.values())} {f'all {free} ' * bool(free)}({body})"


def _lacks_identity(goal: Goal) -> str:
    level = "group" if goal.has_inverses else "loop" if goal.has_division else "monoid"
    ask = option(f'level="{level}"', f"--as {level}")
    if goal.has_identities:
        return f"a {goal.noun} may have several; say {ask}, or write s(x) for the one at x"
    return f"a {goal.noun} need not have one; say {ask}, or bind a variable, as in `exists e all x (ex = x)`"


def cautions(
    reading: Reading, table: Table | None, associative: bool, one_unit: bool, identities: bool
) -> Iterator[str]:
    """Sentences on what the law was taken to mean, in tables that are associative or not, and so on."""
    law, free = reading.law, list(dict.fromkeys(token.text for token in reading.free))
    if reading.chose_scope or (reading.chose_brackets and not associative):
        bound = tuple(x for x in law.formula.variables if x.name not in free)
        yield f"`{law.text}` is read as {formula_text(law.formula._replace(variables=bound), {})}"
    if reading.sign in _RINGS:
        yield f"`x {reading.sign} y` is read as the product in row x and column y; if it means y and then x, write y*x"
    if reading.sign in _DIVISIONS:
        yield f"`{reading.sign}` is read as the table's own product; to undo that, multiply by the inverse, as in x*y'"
    if free and (where := sure_failure(law, associative, identities)):
        meant = f"exists {', '.join(free)} ({_rewritten(reading, {})})"
        yield f"`{law.text}` is for all {listed(free)}, and so it fails {where}; for some, write `{meant}`"
    namesakes = [name for name in free if table is not None and name in table.elements]
    if "e" in free and (identities or "e" not in namesakes):
        others = [name for name in free if name != "e"]
        identity = "1" if one_unit or not others else f"s({others[0]})"
        advice = f"`e` is a variable here; for the identity write `{_rewritten(reading, {'e': identity})}`"
        yield advice if identities else f"{advice}, at a level that has one"
        if "e" in namesakes and table is not None and _is_idempotent(table, "e"):
            namesakes.remove("e")
    if namesakes:
        names, meant = listed([f"`{x}`" for x in namesakes]), _rewritten(reading, {x: quoted(x) for x in namesakes})
        said = "is a variable here; for the element" if len(namesakes) == 1 else "are variables here; for the elements"
        yield f"{names} {said} write `{meant}`"
    for name in free:
        if len(name) > 1 and name[0] in free and (name[1].isalpha() or (name[1:] == "1" and law.has_identity)):
            yield f"`{name}` is one variable here; for a product write {name[0]}*{name[1:]}"


def _is_idempotent(table: Table, name: str) -> bool:
    x = table.elements.index(name)
    return bool(table.product[x, x] == x)


def _rewritten(reading: Reading, meant: Mapping[str, str], tokens: Sequence[Token] | None = None) -> str:
    """The law's text with something else for some free variables, or for some of these tokens."""
    text = reading.law.text.rstrip().removesuffix(".")
    for token in reversed(reading.free if tokens is None else tokens):
        if token.text in meant:
            before, after = text[: token.column], text[token.end :]
            text = before + ("*" if before[-1:].isalnum() else "") + meant[token.text]
            text += ("*" if after[:1].isalnum() else "") + after
    return text
