"""The sign of a law's operation, where that is not `*`. People write the one in the corner of their table."""

from __future__ import annotations

from brandt.laws.tokens import Token

_SIGNS = frozenset("+@#%$/\\-−÷×∘○◦°•∙⋆★☆⊕⊖⊗⊘⊙⊚⊛⊞⊠△▽▷◁▹◃⊳⊲▲▼▶◀◆◊♦♢□■∪∩⊔⊓⊻⋈")
"""No mark that may stand for an inverse is among them, and no relation."""
_ENDS_FACTOR = ("variable", "number", "element", ")", "'", "power")
STARTS_FACTOR = ("variable", "number", "element", "(", "function")
_CONNECTIVES = ("&", "|", "->", "<->")
_RELATIONS = ("=", "!=", "law")


def with_operations(tokens: list[Token], ring: bool = False) -> list[Token]:
    """Each sign that can only be an operation becomes a `*`, and keeps its text. With `ring`, so does the letter o.

    >>> from brandt.laws.tokens import LawScanner
    >>> [token.kind for token in with_operations(LawScanner("x ∧ y = y ∧ x").tokens)]
    ['variable', '*', 'variable', '=', 'variable', '*', 'variable', 'end']
    """
    between = [
        at
        for at in range(1, len(tokens) - 1)
        if tokens[at - 1].kind in _ENDS_FACTOR and tokens[at + 1].kind in (*STARTS_FACTOR, "-")
    ]
    signs = {tokens[at].text for at in between if _is_operation(tokens, at)}
    if ring and all(at in between for at, token in enumerate(tokens) if token.text == "o"):
        signs.add("o")
    return [
        token._replace(kind="*") if at in between and token.text in signs else token for at, token in enumerate(tokens)
    ]


def _is_operation(tokens: list[Token], at: int) -> bool:
    """A sign of logic is one only if no statement comes before it, as in a semilattice's `x ∧ y = y ∧ x`."""
    token = tokens[at]
    if token.text == ".":  # It may also end the variables of a quantifier.
        return not any(each.kind in ("all", "exists") for each in tokens)
    if token.kind in ("&", "|"):
        return token.text in ("∧", "∨") and not _ends_statement(tokens[:at])
    return token.text in _SIGNS


def _ends_statement(tokens: list[Token]) -> bool:
    """Is there a relation after the last open bracket, and after the last sign of logic outside brackets?"""
    deeper = 0
    for token in reversed(tokens):
        if token.kind in _RELATIONS:
            return True
        deeper += {")": 1, "(": -1}.get(token.kind, 0)
        if deeper < 0 or (deeper == 0 and token.kind in _CONNECTIVES):
            return False
    return False
