"""The powers of each element."""

from __future__ import annotations

import numpy as np

from brandt.table.codes import Bools, Ints
from brandt.tasks.clock import tick


def powers(product: Ints) -> Bools:
    """Cell [x, y] says whether y is among x, x·x, (x·x)·x, …, as far as those are defined."""
    reach = np.zeros(product.shape, np.bool_)
    base: Ints = np.arange(len(product))
    value = base
    while len(base):
        tick()
        reach[base, value] = True
        value = product[value, base]
        new = (value >= 0) & ~reach[base, value]
        base, value = base[new], value[new]
    return reach


def orders(product: Ints) -> Ints:
    """How many different powers each element has. In a group that is its order."""
    counts: Ints = powers(product).sum(axis=1)
    return counts


def indices_and_periods(product: Ints) -> tuple[Ints, Ints]:
    """For each x the least i and p with x^(i+p) = x^i. Both are 0 where a power is undefined."""
    index, period = np.zeros((2, len(product)), np.intp)
    exponents = np.zeros(product.shape, np.int16)
    base: Ints = np.arange(len(product))
    value, k = base, 1
    while len(base):
        tick()
        exponents[base, value] = k
        value, k = product[value, base], k + 1
        base, value = base[value >= 0], value[value >= 0]
        earlier = exponents[base, value]
        again = earlier > 0
        index[base[again]], period[base[again]] = earlier[again], k - earlier[again]
        base, value = base[~again], value[~again]
    return index, period


def power(product: Ints, x: int, exponent: int) -> tuple[int, bool]:
    """x to an exponent of 1 or more, and True; or the last power that is defined, and False."""
    line, place = [x], {x: 0}
    while len(line) < exponent:
        if (y := int(product[line[-1], x])) < 0:
            return line[-1], False
        if y in place:
            cycle = line[place[y] :]
            return cycle[(exponent - len(line) - 1) % len(cycle)], True
        place[y] = len(line)
        line.append(y)
    return line[-1], True
