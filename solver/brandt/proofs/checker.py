"""The checker of brandt's certificates. It needs Python 3.10 or later, and nothing else.

    python3 checker.py CERTIFICATE

Exit status 0: the claim holds. 1: a line fails. 2: the file is no certificate.

The first line of a certificate is a claim: that some tables are all the completions of a partial table, or that a
table is a smallest counterexample. The tables that it lists are tested against the definitions (part 3). The other
lines prove that there is no further table. They suppose that there is one, and derive a contradiction.

Each of those lines yields a clause about that table: "if all of these statements are true, then one of those is".
A line never states its clause. It names a rule, and this program builds the clause (part 4). Or it names earlier
lines, and this program resolves their clauses (part 5). The empty clause is the contradiction.

So to trust the verdict, see that parts 1 to 3 read the claim as you do, and that parts 4 and 5 yield only clauses that
are true of every such table.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

MOST_BYTES = 200_000_000
MOST_ELEMENTS = 256
MOST_COMPLETIONS = 10_000
MOST_LETTERS = 20_000  # in a formula
MOST_OPERATIONS = 200_000_000  # to test the laws on all the listed tables
MOST_LITERALS = 50_000_000  # in all the clauses about one size


class NoCertificate(Exception):
    """The first line is no claim, or the file is too large."""


class Failure(Exception):
    """The claim is not proved."""

    def __init__(self, reason: str, line: int = 1) -> None:
        super().__init__(reason, line)
        self.reason, self.line = reason, line


# ---- Part 1. Terms and formulas ----
#
# The elements are 0 to n - 1. A term is an element, UNDEFINED, a variable's name, or a tuple of an operation and
# terms. A formula is a tuple too. So ("=", ("*", 2, "x"), 3) is 2·x = 3. A statement is a formula without free
# variables. An operation on an undefined term is undefined, and "=" takes UNDEFINED as one more value.

Expression = Any
UNDEFINED = -1
STRAY = -2  # a given entry that names no element. It is written "!"

OPERATIONS = ("*", "s", "t", "inv", "identity")  # product, source, target, inverse, and the one unit
CONNECTIVES = ("&", "|", "->", "<->")
QUANTIFIERS = ("all", "exists")


def is_term(expression: Expression) -> bool:
    return not isinstance(expression, tuple) or expression[0] in OPERATIONS


@lru_cache(maxsize=100_000)
def parse(text: str, n: int) -> Expression:
    """A term or formula with every bracket, such as `all x ((x * 2) = s(x))`. Raises ValueError."""
    if len(text) > MOST_LETTERS:
        raise ValueError(f"a formula has more than {MOST_LETTERS:,} letters")
    tokens = ["the end", *reversed(re.findall(r"<->|->|!=|-1|\w+|\S", text))]

    def operand(terms: bool, bound: frozenset[str]) -> Expression:
        expression = read(bound)
        if is_term(expression) != terms:
            raise ValueError("a term and a formula are mixed up")
        return expression

    def read(bound: frozenset[str]) -> Expression:
        token = tokens.pop()
        if token in bound:
            return token
        if re.fullmatch("-1|[0-9]{1,3}", token) and int(token) < n:
            return int(token)
        if token == "identity":
            return (token,)
        if token in ("s", "t", "inv", "not"):
            return (token, operand(token != "not", bound))
        if token in QUANTIFIERS and re.fullmatch("[u-z][0-9]*", tokens[-1]) and tokens[-1] not in bound:
            variable = tokens.pop()
            return (token, variable, operand(False, bound | {variable}))
        if token != "(":
            raise ValueError(f"{token!a} is out of place in a formula")
        whole = read(bound)
        if tokens[-1] in ("*", "=", "!=", *CONNECTIVES) and is_term(whole) != (tokens[-1] in CONNECTIVES):
            sign = tokens.pop()
            second = operand(is_term(whole), bound)
            whole = ("not", ("=", whole, second)) if sign == "!=" else (sign, whole, second)
        if tokens.pop() != ")":
            raise ValueError("a bracket is not closed")
        return whole

    whole = read(frozenset())
    if len(tokens) > 1:
        raise ValueError("a formula goes on after its end")
    return whole


def renamed(expression: Expression, new: dict[int | str, int]) -> Expression:
    """With elements in place of some elements or variables."""
    if isinstance(expression, tuple):
        return (expression[0], *(renamed(part, new) for part in expression[1:]))
    return new.get(expression, expression)


def leaves(expression: Expression) -> set[int | str]:
    """Its elements and variables."""
    return set().union(*map(leaves, expression[1:])) if isinstance(expression, tuple) else {expression}


def guards(expression: Expression, variable: str | None, inner: frozenset[str] = frozenset()) -> list[Expression]:
    """The largest terms in it that hold the variable, if one is named, and no variable that is bound inside it."""
    if not isinstance(expression, tuple):
        return []
    if expression[0] in QUANTIFIERS:
        return guards(expression[2], variable, inner | {expression[1]})
    if is_term(expression) and not leaves(expression) & inner:
        return [expression] if variable is None or variable in leaves(expression) else []
    return list(dict.fromkeys(term for part in expression[1:] for term in guards(part, variable, inner)))


def guarded(quantifier: str, variable: str | None, body: Expression) -> Expression:
    """A quantifier runs only over the elements for which its terms are defined. This body says so."""
    for term in reversed(guards(body, variable)):
        is_undefined = ("=", term, UNDEFINED)
        body = ("|", is_undefined, body) if quantifier == "all" else ("&", ("not", is_undefined), body)
    return body


def law(formula: Expression) -> Expression:
    """What a law states. It holds, too, if one of its terms without variables is undefined."""
    return guarded("all", None, formula)


@lru_cache(maxsize=100_000)
def parts(statement: Expression, n: int) -> tuple[Expression, ...]:
    """The statements that a connective or a quantifier joins."""
    if statement[0] not in QUANTIFIERS:
        return tuple(statement[1:])
    body = guarded(*statement)
    return tuple(renamed(body, {statement[1]: x}) for x in range(n))


def cost(expression: Expression, n: int) -> int:
    """The most operations that it takes to evaluate."""
    if not isinstance(expression, tuple):
        return 0
    return (n if expression[0] in QUANTIFIERS else 1) * (1 + sum(cost(part, n) for part in expression[1:]))


# ---- Part 2. The claim ----

LEVELS = {  # the axioms beside `structure`, and whether there is only one unit
    "magma": ((), True),
    "quasigroup": (("division",), True),
    "loop": (("division", "identity"), True),
    "semigroup": (("associativity",), True),
    "monoid": (("associativity", "identity"), True),
    "group": (("associativity", "identity", "inverse"), True),
    "semigroupoid": (("associativity",), False),
    "category": (("associativity", "identity"), False),
    "monoidoid": (("associativity", "identity"), False),
    "groupoid": (("associativity", "identity", "inverse"), False),
}

AS_LAWS = {  # for a counterexample that is to break an axiom
    # Both sides are defined exactly if a product has the ends of its factors.
    "associativity": "(all x all y ((s(x * y) = s(x)) & (t(x * y) = t(y)))"
    " & all x all y all z (((x * y) * z) = (x * (y * z))))",
    # Something neutral can stand before each element. So this fails only if no choice of units would do.
    "identity": "all x exists u ((((u * x) = x) & ((u * u) = u)) & (all y ((u * y) = y) & all z ((z * u) = z)))",
    "inverse": "all x exists y (((x * y) = s(x)) & ((y * x) = t(x)))",
    "division": "all x all y (exists u ((x * u) = y) & exists v ((v * x) = y))",
}

ROWS = {"source": "s", "target": "t", "inverse": "inv"}


@dataclass
class Table:
    names: list[str]
    entries: dict[Expression, int]  # those that are known: ("*", x, y) and ("s", x), and so on, with their values
    units: list[int | None] | None  # None if their number is open, and None for each that is not named


@dataclass
class Question:
    """Which tables on n elements are sought? They have rows s, t and inv, which need not follow from the product."""

    n: int
    axioms: set[str]
    unit_counts: set[int]  # as the level and the given table demand them
    given: Table
    laws: list[Expression]  # statements that hold
    broken: Expression | None  # one that does not


@dataclass
class Claim:
    level: str
    laws: list[Expression]
    given: Table | None = None
    tables: tuple[Any, ...] = ()  # the completions, or the counterexample, in JSON
    breaks: Expression | None = None  # a formula, or the name of an axiom
    none_up_to: int = 0

    def question(self, n: int) -> Question:
        axioms, has_one_unit = LEVELS[self.level]
        given = self.given or Table([], {}, None)
        unit_counts = ({1} if has_one_unit else set()) | (set() if given.units is None else {len(given.units)})
        target = parse(AS_LAWS[self.breaks], n) if self.breaks in AS_LAWS else self.breaks
        broken = None if target is None else law(target)
        return Question(n, set(axioms) - {self.breaks}, unit_counts, given, [*map(law, self.laws)], broken)


def require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def a_list(value: Any, what: str, length: int | None = None) -> list[Any]:
    require(isinstance(value, list) and length in (None, len(value)), f"{what} is no list of the right length")
    return list(value)


def read_table(record: Any) -> Table:
    keys = {"elements", "units", "product", *ROWS}
    require(isinstance(record, dict) and {"elements", "product"} <= record.keys() <= keys, "a table has wrong keys")
    names = a_list(record["elements"], "`elements`")
    n = len(names)
    require(1 <= n <= MOST_ELEMENTS, f"a table has 1 to {MOST_ELEMENTS} elements")
    require(all(isinstance(name, str) for name in names) and len(set(names)) == n, "elements are different strings")
    texts: dict[Expression, Any] = {}
    for x, row in enumerate(a_list(record["product"], "`product`", n)):
        texts |= {("*", x, y): text for y, text in enumerate(a_list(row, "a row of `product`", n))}
    for key in ROWS.keys() & record.keys():
        texts |= {(ROWS[key], x): text for x, text in enumerate(a_list(record[key], f"`{key}`", n))}
    require("?" not in names, "no element is called ?")
    values = {"?": None, "!": STRAY, None: UNDEFINED} | {name: x for x, name in enumerate(names)}
    is_entry = (isinstance(text, str | None) and text in values for text in texts.values())
    require(all(is_entry), "an entry is an element, null, ? or !")
    entries = {place: value for place, text in texts.items() if (value := values[text]) is not None}
    if "units" not in record:
        return Table(names, entries, None)
    listed = a_list(record["units"], "`units`")
    require(all(unit == "?" or unit in names for unit in listed), "a unit is an element or ?")
    units = [values[unit] for unit in listed]
    require(all(unit is None or units.count(unit) == 1 for unit in units[: n + 1]), "a unit is listed twice")
    require(len(units) <= n, "there are more units than elements")
    return Table(names, entries, units)


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a key stands twice")
    return dict(pairs)


def read_claim(line: str) -> Claim:
    """Raises ValueError. Each key must be one that is checked, so that none can mislead a reader."""
    record = json.loads(line, object_pairs_hook=without_repeats)
    require(isinstance(record, dict) and "format" in record, "it is no JSON object with a `format`")
    require(type(record["format"]) is int and record["format"] == 1, "this checker reads format 1 only")
    own_keys = record.keys() - {"format", "level", "laws"}
    is_list = own_keys == {"table", "completions"}
    require(is_list or own_keys == {"breaks", "none_up_to", "counterexample"}, "it has wrong keys")
    require(record.get("level") in list(LEVELS), "its level is none of the ten")
    given = read_table(record["table"]) if is_list else None
    n = len(given.names) if given else 0  # so the laws of a counterexample name no element

    axioms, has_one_unit = LEVELS[record["level"]]
    has_one_unit |= bool(given and given.units and len(given.units) == 1)
    has_identity = has_one_unit and "identity" in axioms and record.get("breaks") != "identity"
    require("inverse" in axioms or "inverse" not in record.get("table", {}), "only a groupoid is given its inverses")

    def formula(text: Any) -> Expression:
        require(isinstance(text, str) and not is_term(parse(text, n)), "a law is a formula, as a string")
        require(has_identity or "identity" not in text, "only a table with one identity has `identity`")
        require(UNDEFINED not in leaves(parse(text, n)), "a law does not speak of -1")
        return parse(text, n)

    claim = Claim(record["level"], [*map(formula, a_list(record.get("laws"), "`laws`"))], given)
    if is_list:
        claim.tables = tuple(a_list(record["completions"], "`completions`"))
        require(len(claim.tables) <= MOST_COMPLETIONS, f"it lists more than {MOST_COMPLETIONS:,} completions")
    else:
        claim.breaks = record["breaks"] if record["breaks"] in list(AS_LAWS) else formula(record["breaks"])
        require(claim.breaks != "division" or has_one_unit, "`division` needs a level with one unit")
        require(claim.breaks != "inverse" or "identity" in axioms, "`inverse` needs a level with identities")
        claim.none_up_to = record["none_up_to"]
        require(type(claim.none_up_to) is int and 0 <= claim.none_up_to < MOST_ELEMENTS, "`none_up_to` is no size")
        claim.tables = () if record["counterexample"] is None else (record["counterexample"],)
        n = claim.none_up_to + 1
    if len(claim.tables) * sum(cost(each, n) for each in [*claim.laws, claim.breaks]) > MOST_OPERATIONS:
        raise NoCertificate(f"to test its laws would pass the limit of {MOST_OPERATIONS:,} operations")
    return claim


def in_words(claim: Claim) -> list[str]:
    """What the claim says, as this program has understood it."""

    def name(x: int) -> str:
        text = claim.given.names[x] if claim.given and x >= 0 else {UNDEFINED: "-", STRAY: "!"}[x]
        return text if x < 0 or re.fullmatch(r"\w+", text) else json.dumps(text)

    def shown(expression: Expression) -> str:
        match expression:
            case int():
                return name(expression) if name(expression)[0] in '"-' else f'"{name(expression)}"'
            case str():
                return expression
            case ("identity",):
                return "1"
            case (quantifier, variable, body) if quantifier in QUANTIFIERS:
                return f"{quantifier} {variable} {shown(body)}"
            case (sign, first, second):
                return f"({shown(first)}{sign if sign == '*' else f' {sign} '}{shown(second)})"
        sign, operand = expression
        return {"not": "not {}", "inv": "{}'"}.get(sign, sign + "({})").format(shown(operand))

    laws = [f"  it obeys: {shown(each)}" for each in claim.laws]
    is_axiom = claim.breaks in AS_LAWS
    laws += [f"  it breaks: {claim.breaks if is_axiom else shown(claim.breaks)}"] if claim.breaks else []
    if any("'" in line or ("*" in line and not LEVELS[claim.level][1]) for line in laws):
        laws.append("  a quantifier runs over the elements for which its terms are defined")
    if claim.given is None:
        kind = f"table with the other axioms of a {claim.level}" if is_axiom else claim.level
        size = claim.none_up_to + 1 if claim.tables else claim.none_up_to
        elements = f"{size} element{'s' * (size != 1)}"
        head = (
            f"the smallest such {kind} has {elements}" if claim.tables else f"up to {elements}, there is no such {kind}"
        )
        return [head, *laws]
    count, entries, n = len(claim.tables), claim.given.entries, len(claim.given.names)
    amount = f"exactly {count} completion{'s' * (count > 1)}" if count else "no completion"
    rows = {"*": [*map(name, range(n))]}
    rows |= {
        f"{name(x)} *": [name(entries[at]) if (at := ("*", x, y)) in entries else "?" for y in range(n)]
        for x in range(n)
    }
    for key, row in ROWS.items():
        if any((row, x) in entries for x in range(n)):
            rows[key] = [name(entries[row, x]) if (row, x) in entries else "?" for x in range(n)]
    if claim.given.units is not None:
        rows["units"] = ["?" if unit is None else name(unit) for unit in claim.given.units]
    left, width = max(map(len, rows)), max(map(len, rows["*"]))
    grid = [f"  {key:>{left}} | {' '.join(text.ljust(width) for text in row)}".rstrip() for key, row in rows.items()]
    remark = ["  ! stands for an entry that names no element"] if STRAY in entries.values() else []
    return [f"this table has {amount} as a {claim.level}", *laws, *grid, *remark]


# ---- Part 3. The definitions, against which each listed table is tested ----


def examine(table: Table, question: Question, pause: Callable[[], object]) -> None:
    """Raises ValueError unless it is one of the tables that are sought."""
    n, entries, axioms = question.n, table.entries, question.axioms
    elements = range(n)
    require(len(table.names) == n and question.given.names in ([], table.names), "has other elements")
    require(STRAY not in entries.values(), "has an entry that names no element")
    require(all(("*", x, y) in entries for x in elements for y in elements), "has an open cell")
    require(all(entries.get((row, x), UNDEFINED) >= 0 for row in "st" for x in elements), "lacks a source or target")
    product = [[entries["*", x, y] for y in elements] for x in elements]
    source, target = ([entries[row, x] for x in elements] for row in "st")
    pairs = [(x, y) for x in elements for y in elements if product[x][y] != UNDEFINED]
    units = set(source)

    require(units == set(target), "breaks structure")
    require(pairs == [(x, y) for x in elements for y in elements if target[x] == source[y]], "breaks structure")
    if "associativity" in axioms:
        triples = ((x, y, z) for x, y in pairs for z in elements if product[y][z] != UNDEFINED)
        holds = all(product[product[x][y]][z] == product[x][product[y][z]] != UNDEFINED for x, y, z in triples)
        require(holds, "breaks associativity")
    if "identity" in axioms:
        require(all(product[source[x]][x] == x == product[x][target[x]] for x in elements), "breaks identity")
    if "division" in axioms:
        require(all(set(line) == set(elements) for line in [*product, *zip(*product, strict=True)]), "breaks division")
    for x in elements:  # The inverse row has an inverse of x, or is undefined if x has none. It may be left out.
        inverses = [y for y in elements if product[x][y] == source[x] and product[y][x] == target[x]]
        require(inverses or "inverse" not in axioms, "breaks inverse")
        choices = inverses or [UNDEFINED]
        require(entries.setdefault(("inv", x), choices[0]) in choices, "has a wrong inverse")

    named = set(question.given.units or []) - {None}
    require(table.units is None or set(table.units) == units, "lists the wrong units")
    require(question.unit_counts <= {len(units)} and named <= units, "has other units than are asked for")
    require(question.given.entries.items() <= entries.items(), "differs from an entry that is given")

    def value(term: Expression) -> int:
        if isinstance(term, int):
            return term
        return source[0] if term == ("identity",) else entries.get((term[0], *map(value, term[1:])), UNDEFINED)

    def is_true(statement: Expression) -> bool:
        match statement:
            case ("=", first, second):
                return value(first) == value(second)
            case ("not", other):
                return not is_true(other)
            case ("->", first, second):
                return not is_true(first) or is_true(second)
            case ("<->", first, second):
                return is_true(first) == is_true(second)
        pause()
        return (all if statement[0] in ("&", "all") else any)(map(is_true, parts(statement, n)))

    require(all(map(is_true, question.laws)), "breaks a law")
    require(question.broken is None or not is_true(question.broken), "does not break what it is to break")


def tested_products(claim: Claim, pause: Callable[[], object]) -> list[tuple[int, ...]]:
    """The product of each listed table, cell after cell. Two completions are the same if their products are."""
    n = len(claim.given.names) if claim.given else claim.none_up_to + 1
    products: dict[tuple[int, ...], None] = {}
    for number, record in enumerate(claim.tables, 1):
        pause()
        try:
            table = read_table(record)
            examine(table, claim.question(n), pause)
            product = tuple(table.entries["*", x, y] for x in range(n) for y in range(n))
            require(product not in products, "is there twice")
        except (ValueError, RecursionError) as error:
            raise Failure(f"listed table {number}: {error}") from None
        products[product] = None
    return list(products)


# ---- Part 4. The rules ----

Rule = tuple[list[Expression], list[Expression]]
"""If all the first statements are true, then one of the second is."""


def by_axioms(question: Question, name: str, elements: list[int], is_dual: bool) -> Rule:
    """The axioms, and a few lemmas. Each stays true if all products are turned round and s changes places with t."""
    axioms, counts, n = question.axioms, question.unit_counts, question.n
    is_groupoid = {"associativity", "identity", "inverse"} <= axioms
    s, t = "ts" if is_dual else "st"

    def product(x: int, y: int, value: int) -> Expression:
        return ("=", ("*", y, x) if is_dual else ("*", x, y), value)

    def source(x: int, u: int) -> Expression:
        return ("=", (s, x), u)

    def target(x: int, u: int) -> Expression:
        return ("=", (t, x), u)

    def same_source(x: int, y: int) -> Expression:
        return ("=", (s, x), (s, y))

    require(all(0 <= x < n for x in elements), "a number is no element")
    match name, elements:
        # associativity
        case "associative", [x, y, z, u, v, w] if "associativity" in axioms:
            return [product(x, y, u), product(y, z, v), product(u, z, w)], [product(x, v, w)]
        case "keeps-source", [x, y, v] if "associativity" in axioms:
            # Lemma: some w·x is defined, then so is w·(x·y), and so x and x·y both start where w ends.
            return [product(x, y, v)], [same_source(x, v)]

        # division, which a groupoid has too
        case "cancel", [x, y, z, v] if y != z and (is_groupoid or "division" in axioms):
            # Lemma for groupoids: multiply x·y = x·z by the inverse of x.
            return [product(x, y, v), product(x, z, v)], []
        case "divide", [x, v] if is_groupoid or "division" in axioms:
            # Lemma for groupoids: y = inverse(x)·v will do.
            return [same_source(x, v)], [product(x, y, v) for y in range(n)]
        case "quotient", [x, y, z, u, v, w] if is_groupoid:
            # Lemma: x·y ends where y does, so y·z is defined, and x·(y·z) = w = x·v. Now cancel x.
            return [product(x, y, u), product(u, z, w), product(x, v, w)], [product(y, z, v)]

        # structure: x·y is defined exactly if x ends where y starts, and the sources and the targets are the units
        case "composable", [x, y, u]:
            return [target(x, u), source(y, u), product(x, y, UNDEFINED)], []
        case "meet", [x, y, u]:
            return [target(x, u)], [source(y, u), product(x, y, UNDEFINED)]
        case "after-one", [w, x, y]:
            # Lemma: if w·x and w·y are defined, both x and y start where w ends.
            return [], [product(w, x, UNDEFINED), product(w, y, UNDEFINED), same_source(x, y)]
        case "after-both", [w, x, y]:
            # Lemma: whether w·x is defined depends on the source of x alone.
            return [same_source(x, y), product(w, x, UNDEFINED)], [product(w, y, UNDEFINED)]
        case "after-some", [x]:
            # Lemma: the source of x is a unit, and so is the target of some w.
            return [product(w, x, UNDEFINED) for w in range(n)], []
        case "source-is-unit", [x, u]:
            return [source(x, u)], [("unit", u)]
        case "unit-is-source", [u]:
            return [("unit", u)], [source(x, u) for x in range(n)]

        # the number of units
        case "not-all-units", some if counts and len(set(some)) > min(counts):
            return [("unit", u) for u in some], []
        case "some-unit", some if counts and n - len(set(some)) < max(counts):
            return [], [("unit", u) for u in some]
        case "sole-unit", [x, u] if 1 in counts:
            # Lemma: the source of x is a unit, and there is no other.
            return [("unit", u)], [source(x, u)]
        case "identity-is", [u] if 1 in counts:
            return [("unit", u)], [("=", ("identity",), u)]

        # identity
        case "neutral", [x, u] if "identity" in axioms:
            return [source(x, u)], [product(u, x, x)]
        case "own-source", [u] if "identity" in axioms:
            # Lemma: u is the target of some x, and x·u = x is defined, so u starts at u.
            return [("unit", u)], [source(u, u)]

        # what the inverse row means
        case "inverse", [x, y, u]:
            return [("=", ("inv", x), y), source(x, u)], [product(x, y, u)]
        case "no-inverse", [x, y, u, v]:
            return [("=", ("inv", x), UNDEFINED), source(x, u), target(x, v), product(x, y, u), product(y, x, v)], []
    raise ValueError("the claim allows no such rule")


def by_claim(question: Question, listed: list[tuple[int, ...]], name: str, numbers: list[int]) -> Rule:
    """What the claim says of the further table. Laws and completions are counted from 0."""
    n, given = question.n, question.given
    match name, numbers:
        case "named-unit", [u] if u in (given.units or []):
            return [], [("unit", u)]
        case "law", [k] if 0 <= k < len(question.laws):
            return [], [question.laws[k]]
        case "broken", [] if question.broken is not None:
            return [question.broken], []
        case "other", [k] if 0 <= k < len(listed):
            # It differs from that completion in some cell, which cannot be one that is given.
            cells = [("*", x, y) for x in range(n) for y in range(n)]
            return [("=", cell, v) for cell, v in zip(cells, listed[k], strict=True) if cell not in given.entries], []
    raise ValueError("the claim allows no such rule")


def is_defined(question: Question, term: Expression) -> bool:
    """Is it sure to be? With one unit every product is."""
    if isinstance(term, int):
        return term != UNDEFINED
    is_total = {"*": 1 in question.unit_counts, "inv": "inverse" in question.axioms}.get(term[0], True)
    return is_total and all(is_defined(question, operand) for operand in term[1:])


def about_term(question: Question, name: str, values: list[int], term: Expression) -> Rule:
    """A term has one value, which follows from those of its operands."""
    require(all(UNDEFINED <= v < question.n for v in values), "a number is no value")
    operands = term[1:] if isinstance(term, tuple) else ()
    match name, values:
        case "given", [] if term in question.given.entries:
            v = question.given.entries[term]
            return [], [] if v == STRAY else [("=", term, v)]
        case "some", []:
            return [], [("=", term, v) for v in range(UNDEFINED, question.n)]
        case "one", [v, w] if v != w:
            return [("=", term, v), ("=", term, w)], []
        case "defined", [] if is_defined(question, term):
            return [("=", term, UNDEFINED)], []
        case "first-undefined" | "last-undefined", [] if operands:
            return [("=", operands[0 if name == "first-undefined" else -1], UNDEFINED)], [("=", term, UNDEFINED)]
        case "evaluate" | "look-up", [*arguments, v] if len(arguments) == len(operands) > 0:
            known = [("=", operand, x) for operand, x in zip(operands, arguments, strict=True) if operand != x]
            entry, whole = ("=", (term[0], *arguments), v), ("=", term, v)
            return ([*known, entry], [whole]) if name == "evaluate" else ([*known, whole], [entry])
    raise ValueError("the claim allows no such rule")


@lru_cache(maxsize=1000)
def meaning(whole: Expression, n: int) -> list[Rule]:
    """The rules that say when a statement is true. They are logic, and hold in any table."""
    match whole:
        case ("=", int(x), int(y)):
            return [([], [whole]) if x == y else ([whole], [])]
        case ("=", first, second):
            rules: list[Rule] = []
            for v in [*range(n), UNDEFINED]:
                a, b = ("=", first, v), ("=", second, v)
                rules += [([whole, a], [b]), ([whole, b], [a]), ([a, b], [whole])]
            return rules
        case ("not", a):
            return [([whole, a], []), ([], [whole, a])]
        case ("->", a, b):
            return [([whole, a], [b]), ([], [whole, a]), ([b], [whole])]
        case ("<->", a, b):
            return [([whole, a], [b]), ([whole, b], [a]), ([a, b], [whole]), ([], [whole, a, b])]
    joined = list(parts(whole, n))
    if whole[0] in ("&", "all"):
        return [*(([whole], [part]) for part in joined), (joined, [whole])]
    return [*(([part], [whole]) for part in joined), ([whole], joined)]


def is_symmetry(question: Question, new: dict[int | str, int]) -> bool:
    """Does renaming the elements leave the question as it is? Then it turns each table that is sought into another.
    So a clause that is true of them all stays true when it is renamed. A counterexample's laws name no element."""
    given = question.given
    entries = {renamed(place, new): renamed(value, new) for place, value in given.entries.items()}
    named = set(given.units or []).union(*map(leaves, question.laws))
    return entries == given.entries and not named & new.keys()


# ---- Part 5. Replaying the proof ----

Clause = tuple[int, ...]
"""The statements are numbered from 1. A clause has -k for a statement among its "if", and k for one in its "then"."""


class Step(NamedTuple):
    line: int
    size: int  # of the tables that it speaks of
    clause: Clause
    premises: list[int]  # the lines that were resolved. Empty for any other rule


class Proof:
    """The clauses so far about a table of one size, which is sought and is not among the `listed`."""

    def __init__(self, question: Question, listed: list[tuple[int, ...]]) -> None:
        self.question, self.listed = question, listed
        self.clauses: dict[int, Clause] = {}  # by line
        self.literals = 0  # in all of them
        self.numbers: dict[Expression, int] = {}
        self.statements: list[Expression] = [None]
        self.symmetries: set[tuple[int, int]] = set()

    def number(self, statement: Expression) -> int:
        number = self.numbers.setdefault(statement, len(self.statements))
        if number == len(self.statements):
            self.statements.append(statement)
        return number

    def earlier(self, line: int) -> Clause:
        if line not in self.clauses:
            raise ValueError(f"line {line} has no earlier clause about this size")
        return self.clauses[line]

    def resolved(self, lines: list[int]) -> Clause:
        """From "A or k" and "B or not k" follows "A or B". Each further clause is resolved with the result so far."""
        clause = set(self.earlier(lines[0]))
        for line in lines[1:]:
            other = self.earlier(line)
            clashes = [k for k in other if -k in clause]
            if len(clashes) != 1:
                raise ValueError(f"the clause of line {line} does not clash in exactly one statement")
            clause.remove(-clashes[0])
            clause.update([k for k in other if k != clashes[0]])
        return tuple(clause)

    def swapped(self, line: int, a: int, b: int) -> Clause:
        """The earlier clause with two elements exchanged, where nothing tells them apart."""
        new: dict[int | str, int] = {a: b, b: a}
        if (a, b) not in self.symmetries:
            require(0 <= a < b < self.question.n, "two elements are to be named, the lesser first")
            require(not self.listed and is_symmetry(self.question, new), "the claim tells these elements apart")
            self.symmetries.add((a, b))
        images = {k: self.number(renamed(self.statements[abs(k)], new)) for k in self.earlier(line)}
        return tuple(image if k > 0 else -image for k, image in images.items())

    def rule(self, name: str, numbers: list[int], text: str) -> Rule:
        question = self.question
        if not text and name in ("named-unit", "law", "broken", "other"):
            return by_claim(question, self.listed, name, numbers)
        if not text:
            return by_axioms(question, name.removeprefix("dual-"), numbers, name.startswith("dual-"))
        require("identity" not in text or 1 in question.unit_counts, "only a table with one unit has `identity`")
        expression = parse(text, question.n)
        if is_term(expression):
            return about_term(question, name, numbers, expression)
        rules = meaning(expression, question.n)
        require(name == "meaning" and len(numbers) == 1 and 0 <= numbers[0] < len(rules), "there is no such rule")
        return rules[numbers[0]]

    def clause(self, name: str, numbers: list[int], text: str) -> Clause:
        if name == "resolve" and numbers and not text:
            return self.resolved(numbers)
        if name == "swap" and len(numbers) == 3 and not text:
            return self.swapped(*numbers)
        supposed, concluded = self.rule(name, numbers, text)
        return tuple({*(-self.number(each) for each in supposed), *map(self.number, concluded)})


def replay(claim: Claim, lines: list[str], pause: Callable[[], object] = lambda: None) -> Iterator[Step]:
    """Test the listed tables, and go through the lines after the claim. Raises Failure unless the claim is proved.

    The sizes are taken in turn: after an empty clause, the lines speak of the next. `pause` is called now and then.
    """
    products = tested_products(claim, pause)
    sizes = [len(claim.given.names)] if claim.given else list(range(1, claim.none_up_to + 1))
    proof = None
    for line, whole in enumerate(lines[1:], 2):
        if not whole.strip():
            continue
        pause()
        try:
            require(sizes, "the proof has ended before this line")
            proof = proof or Proof(claim.question(sizes[0]), products if claim.given else [])
            head, _, text = whole.partition(":")
            require(re.fullmatch(r"\s*[a-z-]+\s[\s\d-]*", head + " "), "a line is a rule's name and some numbers")
            name, *words = head.split()
            numbers = [*map(int, words)]
            clause = proof.clauses[line] = proof.clause(name, numbers, text.strip())
        except (ValueError, RecursionError) as error:
            raise Failure(str(error), line) from None
        proof.literals += len(clause)
        if proof.literals > MOST_LITERALS:
            raise NoCertificate(f"its clauses pass the limit of {MOST_LITERALS:,} literals")
        yield Step(line, sizes[0], clause, numbers if name == "resolve" else [])
        if not clause:
            proof, sizes = None, sizes[1:]
    if sizes:
        raise Failure(f"the file ends before a contradiction is reached for {sizes[0]} elements", len(lines))


# ---- Part 6. The file and the command ----


def opened(data: bytes) -> tuple[Claim, list[str]]:
    """Raises NoCertificate."""
    if len(data) > MOST_BYTES:
        raise NoCertificate(f"it has more than the limit of {MOST_BYTES:,} bytes")
    try:
        lines = data.decode("utf-8-sig").removesuffix("\n").split("\n")
        return read_claim(lines[0]), lines
    except UnicodeError:
        raise NoCertificate("it is not UTF-8 text") from None
    except json.JSONDecodeError:
        raise NoCertificate("its first line is not JSON") from None
    except RecursionError:
        raise NoCertificate("its first line is nested too deeply") from None
    except ValueError as error:
        raise NoCertificate(f"its first line is no claim: {error}") from None


def main(arguments: list[str]) -> int:
    if len(arguments) != 1:
        print("usage: python3 checker.py CERTIFICATE", file=sys.stderr)
        return 2
    try:
        with open(arguments[0], "rb") as file:
            claim, lines = opened(file.read(MOST_BYTES + 1))
        for _ in replay(claim, lines):
            pass
    except (OSError, NoCertificate) as error:
        print(f"this is no certificate: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print("the file is too large for this machine's memory", file=sys.stderr)
        return 2
    except Failure as failure:
        print(f"the certificate does not hold: line {failure.line}: {failure.reason}")
        return 1
    words = "\n".join(in_words(claim))
    print("the certificate holds:", words.encode(sys.stdout.encoding, "backslashreplace").decode(sys.stdout.encoding))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
