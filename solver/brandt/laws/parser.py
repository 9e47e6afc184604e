"""Reading a law, by recursive descent.

    formula   = statement {("&" | "|" | "->" | "<->") statement}        each sign binds tighter than the next
    statement = "not" statement | ("all" | "exists") variables formula | "(" formula ")" | name | term ("=" | "!=") term
    term      = factor {[sign] factor}                                  bracketed from the left
    factor    = (variable | "1" | element | ["s" | "t"] "(" term ")" | function "(" term "," term ")") {"'" | power}

A quantifier takes the bracket that follows it. Without one, it reaches as far as its variable is used.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, NoReturn

from brandt.errors import InputError
from brandt.laws.signs import STARTS_FACTOR, with_operations
from brandt.laws.syntax import Atom, Compound, Formula, Law, Quantified, Term
from brandt.laws.tokens import TIMES, LawScanner, Token, exponent, law_name
from brandt.levels import did_you_mean
from brandt.limits import MAX_LAW_SYMBOLS
from brandt.named_laws import NAMED_LAWS
from brandt.table.spelling import name_of, shown, some

_CONNECTIVES = ("<->", "->", "|", "&")
"""From the loosest to the tightest."""
_QUANTIFIERS = ("all", "exists")
_NESTING = "brackets and signs"
_TWO = "are two operations, and a table has only one"
_ROWS = {"s": "source", "t": "target"}
_FUNCTIONS = r"(?i)(?<!\w)(inv|inverse|source|src|target|tgt|dom|cod|id)\("
"""What people write for x', s(x) and t(x). It would be read as a product of letters."""
_LONE_WORD = r"[^\W\d]{3,}+(?:[- ][^\W\d]{3,}+)?(?=\s*(?:$|[&|)]|<?->))"
"""One or two words where a statement should stand: most likely a misspelt name."""


class Reading(NamedTuple):
    """A law, and the places where its text could be taken in another way."""

    law: Law
    free: tuple[Token, ...]
    """Each mention of a free variable."""
    chose_brackets: bool
    """Somewhere three factors stand without brackets."""
    chose_scope: bool
    """Somewhere no bracket says where a quantifier ends."""
    constants: tuple[Token, ...] = ()
    """Each mention of an element."""
    sign: str | None = None
    """Of the operation, if it writes any product."""


def parse_laws(texts: str | Iterable[str]) -> tuple[Law, ...]:
    """The laws as they are written, not tied to a level or a table: see `binding` for that."""
    return tuple(read(text).law for text in distinct_texts(texts))


def distinct_texts(texts: str | Iterable[str]) -> list[str]:
    every = list(texts) if isinstance(texts, Iterable) and not isinstance(texts, str) else [texts]
    for text in every:
        if not isinstance(text, str):
            raise InputError(f"a law is a string, such as 'x*y = y*x', and not {type(text).__name__}")
    return list(dict.fromkeys(every))


def read_together(texts: str | Iterable[str], elements: tuple[str, ...] | None) -> list[Reading]:
    """Laws for one table, which has one operation."""
    readings = [read(text, elements) for text in distinct_texts(texts)]
    signs = [*dict.fromkeys(each.sign for each in readings if each.sign)]
    if len(signs) > 1:
        raise InputError(f"{_two_operations(signs[:2])}; write all laws with one sign")
    return readings


def _two_operations(signs: list[str]) -> str:
    both = " and ".join("the product" if sign == "*" else shown(sign) for sign in signs)
    return f"{both} {_TWO}"


@lru_cache(maxsize=64)
def read(text: str, elements: tuple[str, ...] | None = None) -> Reading:
    """Without `elements`, any number or name in quotes is accepted, and has no position."""
    if "o" in text:
        try:  # The letter o is typed for `∘`. Beside another operation it is a variable, unless it is set like a sign.
            return _Parser(text, elements, _Count(), ring=True).reading(text)
        except InputError as error:
            if " o " in text and _TWO in str(error):
                raise
    return _Parser(text, elements, _Count()).reading(text)


@dataclass
class _Count:
    """What a law has so far, with the named laws in it."""

    variables: int = 0
    operations: int = 0


@dataclass
class _Scope:
    """A quantifier that is being read."""

    variables: dict[str, Term] = field(default_factory=dict)
    terms: dict[Term, None] = field(default_factory=dict)

    def closed(self, universal: bool, body: Formula) -> Quantified:
        variables, terms = tuple(self.variables.values()), tuple(self.terms)
        if isinstance(body, Quantified) and body.universal == universal:
            return Quantified(universal, variables + body.variables, terms + body.terms, body.body)
        return Quantified(universal, variables, terms, body)


class _Placed(NamedTuple):
    """A term, and the number of the scope that it belongs to."""

    term: Term
    scope: int


class _Parser:
    def __init__(self, text: str, elements: Sequence[str] | None, count: _Count, ring: bool = False) -> None:
        self.scanner = LawScanner(text)
        self.scanner.tokens = with_operations(self.scanner.tokens, ring)
        self.text, self.tokens, self.take = self.scanner.text, self.scanner.tokens, self.scanner.take_token
        self.elements, self.count = elements, count
        self.scopes = [_Scope()]
        self.free: list[Token] = []
        self.constants: list[Token] = []
        self.sign: str | None = None
        self.chose_brackets = self.chose_scope = False

    def reading(self, text: str) -> Reading:
        law = Law(text, self.whole())
        return Reading(law, tuple(self.free), self.chose_brackets, self.chose_scope, tuple(self.constants), self.sign)

    # Tokens, and errors.

    def kind(self, ahead: int = 0) -> str:
        return self.scanner.token(ahead).kind

    def fail(self, cause: str, column: int | None = None) -> NoReturn:
        raise self.scanner.error(cause, column)

    def expected(self, what: str) -> NoReturn:
        token = self.scanner.token()
        advice = {
            "^": "; a power is a whole number, as in x^2 or x^-1",
            "-": "; the inverse of x is x', and the opposite of A is `not A`",
            '"': "; its closing quote is missing",
            "=": "; for a = b = c write a = b & b = c" if what == "the end of the law" else "",
        }.get(token.kind, "")
        self.fail(f"expected {what}, but found {shown(token.text) if token.text else 'the end'}{advice}")

    def inside_bracket(self, start: int) -> Iterator[tuple[int, int]]:
        """The places from `start` to the end of the bracket that it is in, each with how much deeper it lies."""
        deeper = 0
        for at in range(start, len(self.tokens)):
            deeper += {"(": 1, ")": -1}.get(self.tokens[at].kind, 0)
            if deeper < 0:
                return
            yield at, deeper

    def opens_formula(self, at: int) -> bool:
        """Is this a bracket round a formula, and not round a term?"""
        if self.tokens[at].kind != "(":
            return False
        kinds = [self.tokens[inside].kind for inside, _ in self.inside_bracket(at + 1)]
        return not {"=", "!=", "law"}.isdisjoint(kinds)

    # Formulas.

    def whole(self) -> Quantified:
        if called := re.search(_FUNCTIONS, re.sub(r'"[^"]*"', lambda name: " " * len(name[0]), self.text)):
            self.fail("the operations on one element are written x', s(x) and t(x)", called.start())
        body = self.formula()
        if self.kind() != "end":
            self.expected("the end of the law")
        return self.scopes[0].closed(True, body)

    def formula(self, loosest: int = 0, first: Formula | None = None) -> Formula:
        """Statements joined by _CONNECTIVES[loosest] or tighter signs. The `first` may have been read already."""
        left = first or self.statement()
        while (sign := self.kind()) in _CONNECTIVES[loosest:]:
            strength, parts = _CONNECTIVES.index(sign), [left]
            if sign in ("&", "|"):
                while self.take(sign):
                    parts.append(self.formula(strength + 1))
            else:
                with self.scanner.nested(_NESTING):
                    self.take(sign)
                    parts.append(self.formula(strength))
            left = Compound(sign, tuple(parts))
        return left

    def statement(self) -> Formula:
        if named := self.take("law"):
            try:
                return _Parser(NAMED_LAWS[law_name(named.text)], None, self.count).whole()
            except InputError:
                self.too_long(named)
        if self.kind() not in ("not", *_QUANTIFIERS) and not self.opens_formula(self.scanner.passed):
            return self.atom()
        with self.scanner.nested(_NESTING):
            if self.take("not"):
                return Compound("not", (self.statement(),))
            if quantifier := self.take(*_QUANTIFIERS):
                return self.quantified(quantifier.kind == "all")
            self.take("(")
            formula = self.formula()
            self.take(")") or self.expected("`)`")
            return formula

    def quantified(self, universal: bool) -> Quantified:
        scope = _Scope({name: self.new_variable(name) for name in self.bound_names()})
        self.scopes.append(scope)
        bracketed = self.opens_formula(self.scanner.passed)
        body = self.statement()
        while not bracketed and self.kind() in _CONNECTIVES and any(map(self.is_used_again, scope.variables)):
            self.chose_scope = True
            body = self.formula(_CONNECTIVES.index(self.kind()), body)
        if self.kind() in _CONNECTIVES and (not bracketed or any(map(self.is_used_again, scope.variables))):
            self.chose_scope = True
        return self.scopes.pop().closed(universal, body)

    def bound_names(self) -> list[str]:
        """`y A`; or several, as in `x, y: A`, `x y, A` and `x y (A)`."""
        start = end = self.scanner.passed
        while self.tokens[end].kind in ("variable", ","):
            end += 1
        if self.kind() != "variable":
            self.expected("a variable")
        if not (self.tokens[end].kind in (":", ".", "not", "law", *_QUANTIFIERS) or self.opens_formula(end)):
            end = max((at for at in range(start, end) if self.tokens[at].kind == ","), default=start) + 1
            first, second = self.tokens[end], self.tokens[min(end + 1, len(self.tokens) - 1)]
            if first.kind == "variable" and second.kind in STARTS_FACTOR and first.end < second.column:
                self.fail("this may be a variable to bind or a factor; put `:` after the variables", first.column)
        self.scanner.at = self.tokens[end].column
        self.take(":", ".")
        return [token.text for token in self.tokens[start:end] if token.kind == "variable"]

    def is_used_again(self, name: str) -> bool:
        """Does the variable stand in the rest of this bracket, other than under a new quantifier for it?"""
        rebound_at, binding = None, False
        for at, deeper in self.inside_bracket(self.scanner.passed):
            token = self.tokens[at]
            if rebound_at is not None and deeper < rebound_at:
                rebound_at = None
            if token.kind == "variable" and token.text == name and rebound_at is None:
                if not binding:
                    return True
                rebound_at = deeper
            binding = token.kind in _QUANTIFIERS or (binding and any(t.kind == "," for t in self.tokens[at : at + 2]))
        return False

    def atom(self) -> Atom:
        start = self.scanner.next
        if word := re.match(_LONE_WORD, self.text[start:]):
            guess = did_you_mean(law_name(word[0]), NAMED_LAWS)
            advice = guess.rstrip() or f"the names are {', '.join(NAMED_LAWS)}"
            self.fail(f"{shown(word[0])} is no equation and no named law; {advice}")
        left = self.term()
        sign = self.take("=", "!=") or self.expected("`*`, `=` or `!=`")
        return Atom(left.term, self.term().term, sign.kind == "=")

    # Terms.

    def term(self) -> _Placed:
        product, factors = self.factor(), 1
        while self.kind() in ("*", *STARTS_FACTOR):
            self.operates(self.scanner.token(), self.take("*"))
            product, factors = self.applied("product", product, self.factor()), factors + 1
        self.chose_brackets |= factors > 2
        return product

    def operates(self, place: Token, written: Token | None = None) -> None:
        """A product is at this place, with this sign. No sign, or a power, is as good as `*`."""
        sign = written.text if written and written.text not in TIMES else "*"
        if self.sign not in (None, sign):
            self.fail(_two_operations([str(self.sign), sign]), place.column)
        self.sign = sign

    def factor(self) -> _Placed:
        before = self.count.operations
        placed = self.base()
        while raised := self.take("'", "power"):
            power = -1 if raised.kind == "'" else exponent(raised)
            if abs(power) > 1:
                self.operates(raised)
            base = self.applied("inverse", placed) if power < 0 else placed
            # The base counts once for each time that it would be written.
            self.count.operations += (self.count.operations - before) * max(0, abs(power) - 1)
            placed = base if power else self.leaf(Term("identity"))
            for _ in range(abs(power) - 1):
                placed = self.applied("product", placed, base)
            self.chose_brackets |= abs(power) > 2
        return placed

    def base(self) -> _Placed:
        token = self.scanner.token()
        if token.text in _ROWS and self.kind(1) == "(":
            self.take("variable")
            return self.applied(_ROWS[token.text], self.base())
        if self.take("function"):
            return self.called(token)
        if self.take("variable"):
            return self.variable(token)
        if self.take("element"):
            return self.element(token)
        if self.take("number"):
            if token.text == "1":
                return self.leaf(Term("identity"))
            if self.elements is not None and token.text not in self.elements:
                advice = "for some element bind a variable, as in `exists z all x (x*x = z)`"
                self.fail(f"1 is the identity, and the table has no {shown(token.text)}; {advice}", token.column)
            if self.elements is not None:
                self.fail(f'1 is the identity, and an element stands in quotes: "{token.text[:20]}"', token.column)
            return self.element(token)
        with self.scanner.nested(_NESTING):
            self.take("(") or self.expected("a variable or `(`")
            inner = self.term()
            self.take(")") or self.expected("`*` or `)`")
            return inner

    def called(self, function: Token) -> _Placed:
        self.operates(function, function)
        with self.scanner.nested(_NESTING):
            self.take("(")
            left = self.term()
            self.take(",") or self.expected("`,`")
            right = self.term()
            self.take(")") or self.expected("`)`, since the operation has two arguments")
        return self.applied("product", left, right)

    def variable(self, token: Token) -> _Placed:
        scope = max((k for k, scope in enumerate(self.scopes) if token.text in scope.variables), default=0)
        variables = self.scopes[scope].variables
        if token.text not in variables:
            variables[token.text] = self.new_variable(token.text)
        if scope == 0:
            self.free.append(token)
        return _Placed(variables[token.text], scope)

    def new_variable(self, name: str) -> Term:
        self.count.variables += 1
        return Term("variable", (), name, self.count.variables)

    def element(self, token: Token) -> _Placed:
        name = token.text if token.kind == "number" else name_of(f'"{token.text[1:-1]}"')
        self.constants.append(token)
        if self.elements is None:
            return self.leaf(Term("element", (), name))
        if name not in self.elements:
            self.fail(f"the table has no element {shown(name)}; its elements are {some(self.elements)}", token.column)
        return self.leaf(Term("element", (), name, self.elements.index(name)))

    def leaf(self, term: Term) -> _Placed:
        self.scopes[0].terms[term] = None
        return _Placed(term, 0)

    def applied(self, head: str, *arguments: _Placed) -> _Placed:
        self.count.operations += 1
        if self.count.operations > MAX_LAW_SYMBOLS:
            self.too_long(self.scanner.token(-1))
        terms, scopes = zip(*arguments, strict=True)
        term, scope = Term(head, terms), max(scopes)
        self.scopes[scope].terms[term] = None
        return _Placed(term, scope)

    def too_long(self, token: Token) -> NoReturn:
        self.fail(
            f"with its powers and names written out, a law has at most {MAX_LAW_SYMBOLS} operations", token.column
        )
