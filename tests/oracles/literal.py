"""Every table of up to 3 elements with every choice of its rows, and random laws that are evaluated word for word.

Nothing here calls brandt, not even to parse a law.
"""

import itertools
from functools import cache
from typing import NamedTuple

LEVELS = {
    "groupoid": ("identity", "associativity", "inverse"),
    "group": ("identity", "associativity", "inverse"),
    "category": ("identity", "associativity"),
    "monoid": ("identity", "associativity"),
    "semigroupoid": ("associativity",),
    "semigroup": ("associativity",),
    "loop": ("identity", "division"),
    "quasigroup": ("division",),
    "magma": (),
}
"""The axioms beyond `structure`, the most telling first."""
MANY_UNITS = ("groupoid", "category", "semigroupoid")


class Model(NamedTuple):
    """A table that has `structure`. None is undefined."""

    product: tuple
    source: tuple
    target: tuple

    @property
    def every(self):
        return range(len(self.source))

    def times(self, x, y):
        return None if x is None or y is None else self.product[x][y]

    def inverses(self, x):
        return [y for y in self.every if (self.times(x, y), self.times(y, x)) == (self.source[x], self.target[x])]

    def inverse_rows(self):
        """Each way to choose an inverse for the elements that have one."""
        return itertools.product(*(self.inverses(x) or [None] for x in self.every))

    def keeps(self, axiom):
        times, every = self.times, self.every
        match axiom:
            case "associativity":
                return all(
                    times(times(x, y), z) == times(x, times(y, z)) is not None
                    for x, y, z in itertools.product(every, repeat=3)
                    if times(x, y) is not None and times(y, z) is not None
                )
            case "identity":
                return all(times(self.source[x], x) == x == times(x, self.target[x]) for x in every)
            case "inverse":
                return all(map(self.inverses, every))
            case "division":
                return all(set(line) == set(every) for line in (*self.product, *zip(*self.product, strict=True)))


def _structures(n):
    every, found = range(n), []
    for source, target in itertools.product(itertools.product(every, repeat=n), repeat=2):
        if set(source) == set(target):
            rows = [[*itertools.product(*(every if end == start else [None] for start in source))] for end in target]
            found += [Model(product, source, target) for product in itertools.product(*rows)]
    return found


@cache
def models(n, axioms, one_unit):
    if one_unit:
        return [model for model in models(n, axioms, False) if len(set(model.source)) == 1]
    if axioms:
        return [model for model in models(n, axioms[:-1], False) if model.keeps(axioms[-1])]
    return _structures(n)


def relabellings(product):
    for order in itertools.permutations(range(len(product))):
        new = {old: k for k, old in enumerate(order)} | {None: None}
        yield tuple(tuple(new[product[x][y]] for y in order) for x in order)


_first_of_class = {}


def canonical(product):
    if product not in _first_of_class:
        alike = [*relabellings(product)]
        _first_of_class.update(dict.fromkeys(alike, min(alike, key=repr)))
    return _first_of_class[product]


def is_connected(product):
    every, piece = range(len(product)), {0}
    for _, x, y in itertools.product(every, repeat=3):
        if product[x][y] is not None and piece & {x, y, product[x][y]}:
            piece |= {x, y, product[x][y]}
    return len(piece) == len(product)


# A law is a nest of tuples, each led by its sign. The variables x, y and z are free; u and v are bound, v inside u.
_DEPTH = {"x": 0, "y": 0, "z": 0, "u": 1, "v": 2}


def random_law(rng, rows="", constants=()):
    """`rows` may hold s, t and ', and `constants` may hold "1" and the positions of elements."""
    free = "xyz"[: rng.choice([1, 2, 2, 3])]

    def term(variables, size):
        if size == 0:
            return ("constant", rng.choice(constants)) if constants and rng.random() < 0.2 else (rng.choice(variables),)
        if rows and rng.random() < 0.4:
            return rng.choice(rows), term(variables, size - 1)
        left = rng.randrange(size)
        return "*", term(variables, left), term(variables, size - 1 - left)

    def formula(variables, size):
        if size == 0:
            sign = rng.choice(["=", "=", "=", "!="])
            return sign, term(variables, rng.randint(1, 3)), term(variables, rng.randrange(3))
        sign = rng.choice(["->", "->", "->", "|", "|", "&", "<->", "not", "exists", "exists", "all"])
        if sign == "not":
            return sign, formula(variables, size - 1)
        if sign in ("exists", "all"):
            bound = "v" if "u" in variables else "u"
            return sign, (bound,), formula(variables + bound * 2, min(size - 1, 0 if bound == "v" else 2))
        return sign, formula(variables, 0), formula(variables, size - 1)

    return formula(free, rng.choice([0, 0, 0, 1, 1, 2, 3]))


def text(law):
    match law:
        case ("constant", value):
            return value if value == "1" else f'"{"abc"[value]}"'
        case (variable,):
            return variable
        case ("s" | "t" as row, term):
            return f"{row}({text(term)})"
        case ("'", term):
            return f"({text(term)})'"
        case ("not", body):
            return f"not ({text(body)})"
        case ("exists" | "all" as sign, variable, body):
            return f"{sign} {text(variable)} ({text(body)})"
        case ("*", left, right):
            return f"({text(left)}*{text(right)})"
        case ("=" | "!=" as sign, left, right):
            return f"{text(left)} {sign} {text(right)}"
        case (sign, left, right):
            return f"({text(left)}) {sign} ({text(right)})"


def _parts(law):
    yield law
    for part in law[1:]:
        if isinstance(part, tuple):
            yield from _parts(part)


@cache
def speaks_of_rows(law):
    return any(part[0] in ("s", "t", "'") or part == ("constant", "1") for part in _parts(law))


@cache
def _variables(law):
    return sorted({part[0] for part in _parts(law) if part[0] in _DEPTH})


@cache
def _terms(formula, depth):
    """The terms whose innermost variable is bound at this depth."""
    terms = [part for part in _parts(formula) if part[0] in ("*", "s", "t", "'")]
    return [term for term in terms if max(map(_DEPTH.get, _variables(term)), default=0) == depth]


def obeys(model, inverse, law):
    """A quantifier, like the `all` around the law, skips the values for which one of its terms is undefined."""
    rows = {"s": model.source, "t": model.target, "'": inverse}

    def value(term, at):
        match term:
            case ("constant", name):
                return model.source[0] if name == "1" else name
            case (variable,):
                return at[variable]
            case (row, inner):
                return None if (x := value(inner, at)) is None else rows[row][x]
            case (_, left, right):
                return model.times(value(left, at), value(right, at))

    def instances(body, variables, depth, at):
        for values in itertools.product(model.every, repeat=len(variables)):
            here = at | dict(zip(variables, values, strict=True))
            if all(value(term, here) is not None for term in _terms(body, depth)):
                yield truth(body, here)

    def truth(formula, at):
        match formula:
            case ("=" | "!=" as sign, left, right):
                return (value(left, at) == value(right, at)) == (sign == "=")
            case ("not", body):
                return not truth(body, at)
            case ("exists" | "all" as sign, (variable,), body):
                return (any if sign == "exists" else all)(instances(body, variable, _DEPTH[variable], at))
            case (sign, left, right):
                a, b = truth(left, at), truth(right, at)
                return {"&": a and b, "|": a or b, "->": b or not a, "<->": a == b}[sign]

    return all(instances(law, [x for x in _variables(law) if not _DEPTH[x]], 0, {}))
