"""z3's search for a table that keeps some axioms and laws, and breaks another."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from brandt.laws.breach import Breach
from brandt.laws.syntax import Law
from brandt.smt.axioms import Encoding
from brandt.smt.laws import assert_law, excuses
from brandt.smt.symmetry import least_under, swap
from brandt.table import numbered
from brandt.table.batch import Batch
from brandt.table.codes import UNDEFINED, Ints, mapped


class Breaker:
    """The question for one size. After `encoding` has been solved, `tables` reads the answer."""

    def __init__(self, n: int, breach: Breach) -> None:
        product, ends = np.ones((n, n, n + 1), bool), np.ones((n, n), bool)
        if breach.one_unit:
            product[:, :, n] = ends[:, 1:] = False
        self.encoding = encoding = Encoding(product, ends, ends)
        encoding.assert_axioms(breach.axioms)
        needs_row = "inverse" in breach.axioms or any("inverse" in law.rows for law in breach.laws)
        self.row = _inverse_row(encoding) if needs_row else None
        self.inverse = None if self.row is None else self.row[:, :n]
        for law in breach.assumed:
            assert_law(encoding, law, self.inverse)
        encoding.add_rows(self._witnesses(breach.target))
        # The one unit is the first element, which sets it apart unless nothing speaks of it.
        unit_matters = breach.one_unit and ("identity" in breach.axioms or bool(breach.rows))
        alike = range(1 if unit_matters else 0, n)
        least_under(encoding, [swap(n, a, b) for a, b in combinations(alike, 2)])

    def _witnesses(self, target: str | Law) -> Ints:
        """Literals, each of which says that the target fails at some place."""
        if isinstance(target, Law):
            return np.concatenate(
                [-self.encoding.any_of(batch) for batch in excuses(self.encoding, target, self.inverse)]
            )
        against = {
            "associativity": _triples,
            "identity": _without_identity,
            "inverse": _not_invertible,
            "division": _missing,
        }
        return against[target](self.encoding)

    def tables(self) -> Batch:
        """The table of the last model, with its units first."""
        encoding, n = self.encoding, self.encoding.n
        rows = (encoding.source, encoding.target, encoding.source if self.row is None else self.row)
        lines = np.vstack([encoding.found(), *map(encoding.chosen, rows)])
        lines[lines == n] = UNDEFINED
        order = np.argsort(~np.isin(np.arange(n), lines[n]), kind="stable")
        lines = mapped(np.argsort(order), lines[np.append(order, [n, n + 1, n + 2])][:, order])
        return Batch(numbered(n), lines[None], has_inverses=self.row is not None)


def _inverse_row(encoding: Encoding) -> Ints:
    """[x, y]: of the inverses of x, y is the one in the row. At y = n: x has none."""
    n = encoding.n
    row = encoding.one_hot(np.ones((n, n + 1), bool))
    encoding.add(-row[:, :n], encoding.inverses)
    encoding.add(-row[:, n:], -encoding.inverses)
    return row


def _triples(encoding: Encoding) -> Ints:
    x, y, z = np.indices((encoding.n,) * 3).reshape(3, -1)
    xy, yz = encoding.product[x, y], encoding.product[y, z]
    left = encoding.apply(encoding.table, xy, encoding.constant[z])
    right = encoding.apply(encoding.table, encoding.constant[x], yz)
    return encoding.both(-xy[:, -1], -yz[:, -1], encoding.either(left[:, -1], -encoding.selected(left, right)))


def _without_identity(encoding: Encoding) -> Ints:
    """For each x: no neutral element can stand before it."""
    product, x = encoding.product, np.arange(encoding.n)
    undefined = product[:, :, -1]
    moves = np.hstack([encoding.both(-undefined, -product[:, x, x]), encoding.both(-undefined, -product[x, :, x]).T])
    neutral = encoding.both(product[x, x, x], -encoding.any_of(moves))
    return -encoding.any_of(encoding.both(neutral, -undefined.T))


def _not_invertible(encoding: Encoding) -> Ints:
    return -encoding.any_of(encoding.inverses)


def _missing(encoding: Encoding) -> Ints:
    """For each row or column, and each element: it does not stand there."""
    cells = encoding.product[:, :, : encoding.n]
    return -encoding.any_of(np.stack([cells.transpose(0, 2, 1), cells.transpose(1, 2, 0)])).ravel()
