"""Random questions about tables of up to 3 elements, held against brute force.

Each seed is one question. `BRANDT_TEST_SCALE=100 pytest tests/questions/test_differential.py` asks 100 times as many.
"""

import os
import random
from functools import cache, lru_cache

import pytest

import brandt
from brandt import UNDEFINED, UNKNOWN
from oracles import literal_laws
from oracles.definitions import AXIOMS_OF as LEVELS
from oracles.definitions import MANY_UNITS, inverse_rows, is_connected
from oracles.isomorphism import canonical, frozen
from oracles.literal_laws import holds, random_law, speaks_of_rows
from oracles.reference import models

SCALE = int(os.environ.get("BRANDT_TEST_SCALE", 1))
NAMES = "abc"


def seeds(count):
    return pytest.mark.parametrize("seed", range(count * SCALE))


def random_laws(rng, level, count, *, rows=None, elements=(), identity=True):
    """Laws that speak only of what the level settles, unless `rows` says otherwise."""
    has_identities = "identity" in LEVELS[level]
    rows = "st''" if has_identities else rows or ""
    constants = [*elements, "1"] if identity and has_identities and level not in MANY_UNITS else [*elements]
    extras = ([*rng.choice(["", rows, rows]), *rng.choice([(), constants])] for _ in range(count))
    return [random_law(rng, each, variables=rng.choice(["x", "xy", "xy", "xyz"])) for each in extras]


def text(law):
    return literal_laws.text(law, NAMES)


def obeys(model, inverse, law):
    return holds(law, [*model.product, model.source, model.target, inverse])


def product_of(table):
    return frozen(table.product)


def choices(model, laws):
    """The inverse rows under which the model obeys the laws."""
    if all(product_obeys(model.product, law) for law in laws if not speaks_of_rows(law)):
        for row in inverse_rows(*model):
            if all(obeys(model, row, law) for law in laws if speaks_of_rows(law)):
                yield row


@lru_cache(2**16)
def product_obeys(product, law):
    """Many models share a product, so this saves time."""
    return holds(law, product)


def is_among(table, pairs):
    """Do the product and the rows that the table carries agree with one of these models and inverse rows?"""
    product, carried = product_of(table), (table.source, table.target, table.inverse)

    def agrees(ours, theirs):
        return ours is None or all(x in (UNKNOWN, y) for x, y in zip(ours.tolist(), theirs, strict=True))

    rows = ((model.source, model.target, inverse) for model, inverse in pairs if model.product == product)
    return any(all(map(agrees, carried, theirs)) for theirs in rows)


def random_clues(rng, level, n):
    """Entries of a true table, now and then changed, by (row, at); and its units, named or not."""
    model = rng.choice(models(n, LEVELS[level], level not in MANY_UNITS))
    entries = {("product", (x, y)): model.product[x][y] for x in range(n) for y in range(n)}
    fewest = 3 if level == "magma" and n == 3 else 0  # or there are thousands of completions
    clues = {place: entries[place] for place in rng.sample(sorted(entries), rng.randint(fewest, n * n * 2 // 3 + 1))}
    rows = {"source": model.source, "target": model.target}
    if "inverse" in LEVELS[level]:
        rows["inverse"] = next(inverse_rows(*model))
    share = rng.choice([0, 0, 0.4, 1, 1])
    clues |= {(name, (x,)): row[x] for name, row in rows.items() for x in range(n) if rng.random() < share}
    for place in rng.sample(sorted(clues), min(len(clues), rng.choice([0, 0, 0, 1, 2]))):
        clues[place] = rng.choice([*range(n), UNDEFINED] if place[0] == "product" else range(n))
    units = set(model.source) if rng.random() < 0.8 else rng.sample(range(n), rng.randint(1, n))
    return clues, rng.choice([None, None, [rng.choice([unit, unit, UNKNOWN]) for unit in units]])


def table_of(n, clues, units):
    def entry(row, *at):
        return clues.get((row, at), UNKNOWN)

    rows = {row: [entry(row, x) for x in range(n)] for row, _ in clues if row != "product"}
    return brandt.Table(NAMES[:n], [[entry("product", x, y) for y in range(n)] for x in range(n)], units, **rows)


def completions(n, axioms, one_unit, laws, clues, units):
    """Each model and inverse row that agrees with the clues."""
    found = models(n, axioms, one_unit)
    for (row, at), value in clues.items():
        if row == "product":
            found = [model for model in found if model.product[at[0]][at[1]] == value]
        elif row != "inverse":
            found = [model for model in found if getattr(model, row)[at[0]] == value]
    for model in found:
        if units is None or (len(units) == len(set(model.source)) and set(units) <= {UNKNOWN, *model.source}):
            for inverse in choices(model, laws):
                if all(inverse[at[0]] == value for (row, at), value in clues.items() if row == "inverse"):
                    yield model, inverse


@seeds(30)
def test_complete(seed):
    rng = random.Random(seed)
    level, n = rng.choice([*LEVELS, *MANY_UNITS]), rng.choice([1, 2, 2, 3, 3, 3, 3, 3])
    clues, units = random_clues(rng, level, n)
    has_ends = all((row, (x,)) in clues for row in ("source", "target") for x in range(n))
    laws = random_laws(rng, level, rng.choice([0, 1, 1, 1, 2]), rows="st" if has_ends else "", elements=range(n))
    table, texts, one_unit = table_of(n, clues, units), [*map(text, laws)], level not in MANY_UNITS
    print(brandt.dumps(table), level, texts)
    pairs = [*completions(n, LEVELS[level], one_unit, laws, clues, units)]
    products = {model.product for model, _ in pairs}
    classes = set(map(canonical, products))

    def ask(**options):
        answer = brandt.complete(table, level, laws=texts, limit=None, **options)
        assert answer.exhaustive
        return answer

    found = ask(presolve=len(products) > 30 or rng.random() < 0.7)
    assert (found.count, set(map(product_of, found))) == (len(products), products)
    assert all(is_among(table, pairs) for table in found.tables[:20])
    assert ask(count=True, explain=False).count == len(products)
    some = [*map(product_of, ask(up_to_iso=True, explain=False))]
    assert (len(some), set(map(canonical, some)), set(some) <= products) == (len(classes), classes, True)
    if products:
        (forced,) = brandt.forced(table, level, laws=texts)
        values = [[{product[x][y] for product in products} for y in range(n)] for x in range(n)]
        assert product_of(forced) == tuple(tuple(v.pop() if len(v) == 1 else UNKNOWN for v in row) for row in values)
        return

    assert "z3" in found.engines
    conflict = {
        (entry.row, tuple(map(NAMES.index, entry.at))): UNDEFINED if entry.value is None else NAMES.index(entry.value)
        for entry in found.conflict.entries
    }
    print(found.conflict)
    assert found.conflict.minimal
    assert conflict.items() <= clues.items()
    named = found.conflict.axioms
    axioms, needed = tuple(a for a in LEVELS[level] if a in named), [law for law in laws if text(law) in named]
    assert not any(completions(n, axioms, one_unit, needed, conflict, units))
    for dropped in conflict:
        fewer = {place: value for place, value in conflict.items() if place != dropped}
        assert any(completions(n, LEVELS[level], one_unit, laws, fewer, units)), dropped


@seeds(15)
def test_classify(seed):
    rng = random.Random(seed)
    level, n = rng.choice([*LEVELS, *MANY_UNITS]), rng.choice([1, 2, 3, 3, 3, 3])
    m = rng.choice([None, rng.randint(1, n)]) if level in MANY_UNITS else None
    laws = random_laws(rng, level, rng.choice([0, 1, 1, 1, 1, 2]))
    connected, or_opposite = rng.random() < 0.25, rng.random() < 0.25
    options = {"laws": [*map(text, laws)], "connected": connected, "or_opposite": or_opposite}
    print(n, m, level, options)

    def class_of(product):
        opposite = tuple(zip(*product, strict=True)) if or_opposite else product
        return frozenset([canonical(product), canonical(opposite)])

    # A law that a level allows says the same under any choice of rows, so one model for each product will do.
    kinds = {
        model.product: model
        for model in models(n, LEVELS[level], level not in MANY_UNITS)
        if m in (None, len(set(model.source))) and canonical(model.product) == model.product
    }
    products = {product for product, model in kinds.items() if any(choices(model, laws))}
    products = {product for product in products if not connected or is_connected(product)}
    classes = set(map(class_of, products))
    found = brandt.classify(n, m, level, **options)
    assert (found.count, {class_of(product_of(table)) for table in found}) == (len(classes), classes)
    assert {canonical(product_of(table)) for table in found} <= products
    counted = brandt.classify(n, m, level, count=True, **options)
    assert (counted.count, counted.exhaustive, found.exhaustive) == (len(classes), True, True)


@cache
def products_that_keep(n, axiom):
    """A table breaks an axiom only if no choice of rows saves it. `inverse` is judged by the identities."""
    return {model.product for model in models(n, ("identity", axiom) if axiom == "inverse" else (axiom,), False)}


@seeds(25)
def test_counterexample(seed):
    rng = random.Random(seed)
    level = rng.choice([*LEVELS, "group", "groupoid", "category"])
    axiom = rng.choice([None, None, "associativity", *LEVELS[level]])
    assumed = random_laws(rng, level, rng.choice([0, 1, 1, 1, 2]), identity=axiom != "identity")
    law = None if axiom else random_laws(rng, level, 1)[0]
    kept = tuple(name for name in LEVELS[level] if name != axiom)
    options = {"axiom": axiom, "law": law and text(law), "assume": [*map(text, assumed)]}
    print(level, options)

    def breaches(candidates):
        for model in candidates:
            if not (axiom and model.product in products_that_keep(len(model.product), axiom)):
                yield from ((model, row) for row in choices(model, assumed) if axiom or not obeys(model, row, law))

    def of_size(n):
        return (
            model for model in models(n, kept, level not in MANY_UNITS) if canonical(model.product) == model.product
        )

    smallest = next((n for n in (1, 2, 3) if any(breaches(of_size(n)))), None)
    found = brandt.counterexample(level, max_size=3, **options)
    assert [table.n for table in found] == ([smallest] if smallest else [])
    assert found.none_up_to == (smallest or 4) - 1
    for table in found:
        product = product_of(table)
        same = [model for model in models(table.n, kept, level not in MANY_UNITS) if model.product == product]
        assert is_among(table, breaches(same))
