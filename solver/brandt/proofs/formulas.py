"""Laws and their instances in the notation of a certificate, where each bracket is written."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from typing import Any

from brandt.laws.syntax import Atom, Compound, Formula, Law, Term, subterms, walk
from brandt.table.codes import UNDEFINED

Tree = Any
"""An element, UNDEFINED, a variable's name, or a tuple of a sign and trees."""

_SIGNS = {"product": "*", "source": "s", "target": "t", "inverse": "inv", "identity": "identity"}
_VARIABLES = "xyzuvw"

AXIOMS_AS_LAWS = {
    "associativity": "all x, y (s(xy) = s(x) & t(xy) = t(y)) & all x, y, z ((xy)z = x(yz))",
    "identity": "all x exists u ((ux = x & uu = u) & (all y (uy = y) & all z (zu = z)))",
    "inverse": "all x exists y (xy = s(x) & yx = t(x))",
    "division": "all x, y (exists u (xu = y) & exists v (vx = y))",
}
"""What it means to the checker that a counterexample breaks an axiom."""


def tree_of(law: Law, keeps_names: bool = False) -> Tree:
    """The variables are x, y, z and so on, from the outside in."""

    def term(each: Term, names: dict[Term, str]) -> Tree:
        if each.head in ("variable", "element"):
            return names.get(each, each.number)
        return (_SIGNS[each.head], *(term(argument, names) for argument in each.arguments))

    def formula(each: Formula, names: dict[Term, str]) -> Tree:
        if isinstance(each, Atom):
            equation = ("=", term(each.left, names), term(each.right, names))
            return equation if each.equal else ("not", equation)
        if isinstance(each, Compound):
            parts = [formula(part, names) for part in each.parts]
            return ("not", *parts) if each.sign == "not" else reduce(lambda a, b: (each.sign, a, b), parts)
        new = {x: x.name if keeps_names else _variable(k) for k, x in enumerate(each.variables, len(names))}
        body = formula(each.body, names | new)
        # The power x⁰ leaves no trace of x, which is to be defined all the same. An equation keeps it in sight.
        atoms = (part for part in walk(each.body) if isinstance(part, Atom))
        written = {inner for atom in atoms for side in (atom.left, atom.right) for inner in subterms(side)}
        for hidden in (term(own, names | new) for own in each.terms if own.arguments and own not in written):
            body = ("&", body, ("=", hidden, hidden))
        for name in reversed(new.values()):
            body = ("all" if each.universal else "exists", name, body)
        return body

    return formula(law.formula, {})


def _variable(number: int) -> str:
    round_, letter = divmod(number, len(_VARIABLES))
    return f"{_VARIABLES[letter]}{round_ or ''}"


def text(tree: Tree) -> str:
    """
    >>> text(("all", "x", ("not", ("=", ("*", "x", 2), ("s", "x")))))
    'all x ((x * 2) != s(x))'
    """
    match tree:
        case ("not", ("=", left, right)):
            return f"({text(left)} != {text(right)})"
        case ("not", part):
            return f"not {text(part)}"
        case ("all" | "exists" as quantifier, variable, body):
            return f"{quantifier} {variable} {text(body)}"
        case (sign, left, right):
            return f"({text(left)} {sign} {text(right)})"
        case (sign, argument):
            return f"{sign}{text(argument)}" if _sign(argument) == "*" else f"{sign}({text(argument)})"
    return _sign(tree) or str(tree)


def _sign(tree: Tree) -> str:
    return str(tree[0]) if isinstance(tree, tuple) else ""


def statement(tree: Tree) -> Tree:
    """Of a whole law, which holds if one of its terms without variables is undefined."""
    return _where_defined("all", None, tree)


def instances(quantified: Tree, n: int) -> list[Tree]:
    """For each element."""
    quantifier, variable, body = quantified
    body = _where_defined(quantifier, variable, body)
    return [_with(body, variable, x) for x in range(n)]


def _where_defined(quantifier: str, variable: str | None, body: Tree) -> Tree:
    own = [term for term in _largest_terms(body, ()) if variable is None or variable in _variables(term)]
    for term in reversed(dict.fromkeys(own)):
        gap = ("=", term, UNDEFINED)
        body = ("|", gap, body) if quantifier == "all" else ("&", ("not", gap), body)
    return body


def _largest_terms(tree: Tree, bound: tuple[str, ...]) -> Iterator[Tree]:
    """Those without a variable that is bound here."""
    if _sign(tree) in ("all", "exists"):
        yield from _largest_terms(tree[2], (*bound, tree[1]))
    elif _sign(tree) in _SIGNS.values() and set(bound).isdisjoint(_variables(tree)):
        yield tree
    elif _sign(tree):
        for part in tree[1:]:
            yield from _largest_terms(part, bound)


def _variables(term: Tree) -> Iterator[str]:
    if isinstance(term, str):
        yield term
    for argument in term[1:] if _sign(term) else ():
        yield from _variables(argument)


def _with(tree: Tree, variable: str, element: int) -> Tree:
    if _sign(tree):
        return (tree[0], *(_with(part, variable, element) for part in tree[1:]))
    return element if tree == variable else tree
