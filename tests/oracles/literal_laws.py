"""Random laws as nested tuples, their text, and their meaning read literally. Nothing here calls the parser.

A term is a variable's name, 1, ('"', position), ("*", a, b), or ("s" | "t" | "'", a).
"""

import itertools
from functools import cache

ROW = {"s": 0, "t": 1, "'": 2}

_XX, _XY = ("*", "x", "x"), ("*", "x", "y")
LAWS = {
    "commutative": ("=", _XY, ("*", "y", "x")),
    "idempotent": ("=", _XX, "x"),
    "x*y = x*z -> y = z": ("->", ("=", _XY, ("*", "x", "z")), ("=", "y", "z")),
    "x*x = y*y": ("=", _XX, ("*", "y", "y")),
    "x != y -> x*y != y": ("->", ("!=", "x", "y"), ("!=", _XY, "y")),
    "x*y*x = x": ("=", ("*", _XY, "x"), "x"),
    "s(x) = t(x)": ("=", ("s", "x"), ("t", "x")),
    "x' = x": ("=", ("'", "x"), "x"),
    "x*x != x -> x*x = s(x)": ("->", ("!=", _XX, "x"), ("=", _XX, ("s", "x"))),
}
"""Some laws as a user writes them."""
PLAIN_LAWS = [law for law in LAWS if "(x" not in law and "'" not in law]


def random_term(rng, variables, size, extras):
    """`extras` may hold s, t, ', 1, " (the first element) and the positions of elements."""
    kind = rng.choice([*"***", *extras]) if size else ""
    if kind == "*":
        left = rng.randrange(size)
        return ("*", random_term(rng, variables, left, extras), random_term(rng, variables, size - 1 - left, extras))
    if kind in ROW:
        return (kind, random_term(rng, variables, size - 1, extras))
    if isinstance(kind, int):
        return ('"', kind)
    return {"1": 1, '"': ('"', 0)}.get(kind) or rng.choice(variables)


def random_law(rng, extras="", size=None, variables="xy"):
    size = rng.choice([0, 0, 1, 1, 2, 3]) if size is None else size
    if size == 0:
        sides = (random_term(rng, variables, rng.choice([0, 1, 1, 2, 3]), extras) for _ in range(2))
        return (rng.choice(["=", "=", "!="]), *sides)
    kind = rng.choice(["&", "|", "->", "->", "<->", "not", "all", "exists", "exists"])
    if kind == "not":
        return (kind, random_law(rng, extras, size - 1, variables))
    if kind in ("all", "exists"):
        bound = rng.choice("xyzz")
        return (kind, bound, random_law(rng, extras, size - 1, variables + bound * 2))
    left = rng.randrange(size)
    return (kind, random_law(rng, extras, left, variables), random_law(rng, extras, size - 1 - left, variables))


def text(part, names=None):
    match part:
        case ('"', position):
            return f'"{names[position]}"'
        case ("s" | "t" as row, inner):
            return f"{row}({text(inner, names)})"
        case ("'", inner):
            return f"{text(inner, names)}'"
        case ("not", inner):
            return f"(not {text(inner, names)})"
        case ("all" | "exists" as quantifier, bound, inner):
            return f"({quantifier} {bound} ({text(inner, names)}))"
        case (sign, left, right):
            return f"({text(left, names)} {sign} {text(right, names)})"
    return str(part)


def value(term, lines, values):
    """None if it is undefined."""
    n = len(lines[0])
    if isinstance(term, str) or term == 1:
        return lines[n][0] if term == 1 else values[term]
    if term[0] == '"':
        return term[1]
    arguments = [value(inner, lines, values) for inner in term[1:]]
    if None in arguments:
        return None
    found = lines[arguments[0] if term[0] == "*" else n + ROW[term[0]]][arguments[-1]]
    return found if found >= 0 else None


def variables_in(term):
    if isinstance(term, str):
        return {term}
    return set() if isinstance(term, int) else set().union(*map(variables_in, term[1:]))


@cache
def speaks_of_rows(part):
    if isinstance(part, (str, int)):
        return part == 1
    return part[0] != '"' and (part[0] in ROW or any(map(speaks_of_rows, part[1:])))


@cache
def open_terms(part):
    """The terms that hold no variable which is bound inside."""
    if isinstance(part, (str, int)) or part[0] == '"':
        return [part]
    if part[0] in ("all", "exists"):
        return [term for term in open_terms(part[2]) if part[1] not in variables_in(term)]
    return [term for inner in part[1:] for term in open_terms(inner)] + ([part] if part[0] in "*st'" else [])


def tested(formula, lines, values):
    return all(value(term, lines, values) is not None for term in open_terms(formula))


def true(formula, lines, values):
    match formula:
        case ("=" | "!=" as sign, left, right):
            return (value(left, lines, values) == value(right, lines, values)) == (sign == "=")
        case ("not", inner):
            return not true(inner, lines, values)
        case ("all" | "exists" as quantifier, bound, inner):
            every = [values | {bound: x} for x in range(len(lines[0]))]
            truths = [true(inner, lines, each) for each in every if tested(inner, lines, each)]
            return all(truths) if quantifier == "all" else any(truths)
    a, b = (true(inner, lines, values) for inner in formula[1:])
    return {"&": a and b, "|": a or b, "->": b or not a, "<->": a == b}[formula[0]]


def failures(formula, lines):
    """The values of the free variables, in alphabetical order, for which a law is tested and false.

    `lines` is a list of the product's rows, then source, target and inverse.
    """
    free = sorted({term for term in open_terms(formula) if isinstance(term, str)})
    for xs in itertools.product(range(len(lines[0])), repeat=len(free)):
        values = dict(zip(free, xs, strict=True))
        if tested(formula, lines, values) and not true(formula, lines, values):
            yield xs


def holds(formula, lines):
    return next(failures(formula, lines), None) is None
