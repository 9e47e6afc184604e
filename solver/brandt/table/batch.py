"""Many tables on the same elements, held in one array. Lists of millions pass through in batches."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from brandt.table import Table
from brandt.table.codes import Ints

_DEFAULTS = {field.name: field.default for field in fields(Table)}


@dataclass(frozen=True, eq=False)
class Batch:
    """Full tables that have been checked."""

    elements: tuple[str, ...]
    lines: Ints
    """int16 [table, line, element]: the n rows of the product, then source, target and inverse."""
    has_inverses: bool
    """Without them the last line means nothing."""
    named_units: tuple[int, ...] = ()
    """Units of every table, which are listed before its others."""

    def __len__(self) -> int:
        return len(self.lines)

    def first(self, count: int) -> Self:
        return replace(self, lines=self.lines[:count])

    @property
    def units(self) -> Ints:
        """[table, k]: its units in the order in which they are listed, and after the last of them -1."""
        n = len(self.elements)
        order = np.array([*self.named_units, *(x for x in range(n) if x not in self.named_units)], np.int16)
        is_unit = np.zeros((len(self), n), bool)
        is_unit[np.arange(len(self))[:, None], self.lines[:, n]] = True
        is_unit = is_unit[:, order]
        units = np.full((len(self), n), -1, np.int16)
        table, position = np.nonzero(is_unit)
        units[table, (is_unit.cumsum(axis=1) - 1)[table, position]] = order[position]
        return units

    def __iter__(self) -> Iterator[Table]:
        n, lines, units = len(self.elements), self.lines.astype(np.int16), self.units
        lines.flags.writeable = units.flags.writeable = False
        for one, own, count in zip(lines, units, (units >= 0).sum(axis=1).tolist(), strict=True):
            # The constructor would check all of this again, which takes longer than finding the table.
            table = object.__new__(Table)
            vars(table).update(_DEFAULTS, elements=self.elements, product=one[:n], units=own[:count])
            vars(table).update(source=one[n], target=one[n + 1], inverse=one[n + 2] if self.has_inverses else None)
            yield table
