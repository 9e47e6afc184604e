"""`N : H` and `N :[images] H`, the semidirect products in which H acts on N."""

from __future__ import annotations

import numpy as np

from brandt.algebra import build, semidirect
from brandt.direct.checker import level_of
from brandt.errors import InputError
from brandt.expressions.values import Evaluator
from brandt.scanner import Scanner
from brandt.table import Table
from brandt.table.codes import Ints
from brandt.table.spelling import listed, some

_MOST_CHOICES = 6


def semidirect_product(normal: Table, acting: Table, text: str, images_at: int | None) -> Table:
    """`images_at` is the place of the square bracket in the text, if there is one."""
    normal, acting = build.product(normal), build.product(acting)  # This puts the identities first.
    if any(level_of(part) != "groupoid" or part.product.min() < 0 for part in (normal, acting)):
        raise InputError("both sides of `:` must be groups")
    pair = semidirect.Pair(normal, acting)
    return pair.product(_usual(pair) if images_at is None else _read(pair, text, images_at))


def _usual(pair: semidirect.Pair) -> Ints:
    choices = pair.most_faithful
    if choices is None:
        raise InputError(f"there are too many actions to choose among; {_how(pair)}")
    if not choices:
        raise InputError("the second group can act on the first only trivially; write `x` for the direct product")
    if len(choices) > 1:
        signs = [f"`:{pair.spelt(action)}`" for action in choices]
        raise InputError(f"{len(choices)} different groups fit; choose among {listed(signs, _MOST_CHOICES)}")
    return choices[0]


def _read(pair: semidirect.Pair, text: str, at: int) -> Ints:
    scanner, evaluator = Scanner(text), Evaluator(pair.normal)
    scanner.at = at
    with scanner.brackets("[", "]"):
        rows = [evaluator.listed(scanner, r"[;\]]")]
        while scanner.take(";"):
            rows.append(evaluator.listed(scanner, r"[;\]]"))
    if len(rows) != len(pair.acting_generators) or any(len(row) != len(pair.normal_generators) for row in rows):
        raise scanner.error(_how(pair), at)
    if (action := pair.action(np.array(rows))) is None:
        raise scanner.error(f"these images give no action by automorphisms; {_how(pair)}", at)
    return action


def _how(pair: semidirect.Pair) -> str:
    moved = some([pair.normal.elements[x] for x in pair.normal_generators])
    movers = [pair.acting.elements[x] for x in pair.acting_generators]
    under = some(movers) if len(movers) == 1 else f"each of {some(movers)}, with `;` between them"
    return f"after `:` list in square brackets the images of {moved} under {under}"
