"""The axioms, read literally. A product p is a list of rows, and s and t are the source and target rows."""

import itertools

from brandt import UNDEFINED, UNKNOWN

AXIOMS = ("structure", "associativity", "identity", "inverse")
LEVELS = ("none", "structure", "semigroupoid", "monoidoid", "groupoid")
"""What a table is if it keeps the first 0, 1, 2, 3 or 4 of those."""

AXIOMS_OF = {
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
"""The axioms of each level, beyond `structure`."""
MANY_UNITS = ("groupoid", "category", "semigroupoid")


def structure(p, s, t):
    every = range(len(p))
    return set(s) == set(t) and all(
        p[x][y] >= 0 if t[x] == s[y] else p[x][y] == UNDEFINED for x in every for y in every
    )


def bad_triples(p):
    for x, y, z in itertools.product(range(len(p)), repeat=3):
        if p[x][y] >= 0 and p[y][z] >= 0 and not p[p[x][y]][z] == p[x][p[y][z]] >= 0:
            yield x, y, z


def identity(p, s, t):
    return all(p[s[x]][x] == x == p[x][t[x]] for x in range(len(p)))


def inverses(p, s, t):
    """For each x, all that can be its inverse."""
    every = range(len(p))
    return [[y for y in every if p[x][y] == s[x] and p[y][x] == t[x]] for x in every]


def inverse_rows(p, s, t):
    """Each way to choose an inverse for the elements that have one."""
    return itertools.product(*(ys or [UNDEFINED] for ys in inverses(p, s, t)))


def latin(p):
    return all(sorted(line) == list(range(len(p))) for line in (*p, *zip(*p, strict=True)))


def keeps(axiom, p, s, t):
    """For rows with `structure`."""
    match axiom:
        case "associativity":
            return next(bad_triples(p), None) is None
        case "identity":
            return identity(p, s, t)
        case "inverse":
            return all(inverses(p, s, t))
        case "division":
            return latin(p)
    raise KeyError(axiom)


def axioms_kept(p, s, t):
    """For rows with `structure`."""
    axioms = ("associativity", "identity", "inverse", "division")
    return {"structure", *(axiom for axiom in axioms if keeps(axiom, p, s, t))}


def is_connected(p):
    every, piece = range(len(p)), {0}
    for _, x, y in itertools.product(every, repeat=3):
        if p[x][y] >= 0 and piece & {x, y, p[x][y]}:
            piece |= {x, y, p[x][y]}
    return len(piece) == len(p)


def agrees(row, stated):
    return stated is None or all(value in (UNKNOWN, ours) for ours, value in zip(row, stated, strict=True))


def units_agree(units, stated):
    return stated is None or (len(stated) == len(units) and set(stated) - {UNKNOWN} <= units)


def rows_with_structure(table):
    """Every source and target that agree with the table and satisfy `structure`."""
    p, every = table.product.tolist(), range(table.n)
    before = [next((x for x in every if p[x][y] != UNDEFINED), 0) for y in every]
    for t in itertools.product(every, repeat=table.n):
        s = [t[x] for x in before]
        if (
            structure(p, s, t)
            and agrees(s, table.source)
            and agrees(t, table.target)
            and units_agree(set(s), table.units)
        ):
            yield s, t


def judged(table):
    """Whether each axiom holds under some choice of the missing rows, and the highest level of any one choice."""
    p, holds, rank = table.product.tolist(), dict.fromkeys(AXIOMS, False), 0
    associative = not any(True for _ in bad_triples(p)) if table.product.min() >= UNDEFINED else False
    stated = [UNKNOWN] * table.n if table.inverse is None else table.inverse.tolist()
    for s, t in rows_with_structure(table):
        invertible = all(ys and y in (UNKNOWN, *ys) for y, ys in zip(stated, inverses(p, s, t), strict=True))
        verdicts = [True, associative, identity(p, s, t), invertible]
        rank = max(rank, [*verdicts, False].index(False))
        if verdicts[2]:
            return dict(zip(AXIOMS, verdicts, strict=True)), LEVELS[rank]
        holds = {axiom: holds[axiom] or verdict for axiom, verdict in zip(AXIOMS, verdicts, strict=True)}
    return holds, LEVELS[rank]
