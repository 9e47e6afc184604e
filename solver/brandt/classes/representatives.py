"""What a search for classes gives: a table for each, or only how many there are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from brandt.direct.batch import keeping
from brandt.direct.laws import obeying
from brandt.errors import DisagreementError
from brandt.laws.syntax import Law
from brandt.levels import Goal
from brandt.table.codes import Bools, Ints


@dataclass(frozen=True)
class Census:
    classes: int = 0
    repeats: int = 0
    """Classes that are left out when a table and its opposite count as one."""
    labelled: int = 0
    """Tables on a fixed set of elements. A class with n elements and k automorphisms holds n!/k of them."""

    def __add__(self, other: Census) -> Census:
        return Census(self.classes + other.classes, self.repeats + other.repeats, self.labelled + other.labelled)


def labelled_count(n: int, automorphisms: NDArray[Any]) -> int:
    """The number of tables in classes that have these numbers of automorphisms."""
    symmetric = automorphisms[automorphisms > 1]  # most have only one, and so need no step in Python
    times = Counter(symmetric.tolist()) + Counter({1: len(automorphisms) - len(symmetric)})
    return sum(factorial(n) // k * classes for k, classes in times.items())


class Representatives(NamedTuple):
    """Tables of one type, of different classes, each with its units first."""

    lines: Ints
    """A table after another, each as `Problem.lines`."""
    automorphisms: NDArray[Any]
    """Python's own integers where they may be large."""
    repeats: Bools
    """Is it the opposite of another, which may stand for both? A connected one comes right after that other."""

    def census(self) -> Census:
        labelled = labelled_count(self.lines.shape[2], self.automorphisms)
        return Census(len(self.lines), int(self.repeats.sum()), labelled)

    def where(self, mask: Bools | slice) -> Representatives:
        return Representatives(self.lines[mask], self.automorphisms[mask], self.repeats[mask])


def concatenated(batches: Sequence[Representatives]) -> Representatives:
    return Representatives(*map(np.concatenate, zip(*batches, strict=True)))


def vouch_for(lines: Ints, goal: Goal, laws: tuple[Law, ...] = ()) -> None:
    """Raise DisagreementError unless numpy finds that these tables keep the axioms and the laws."""
    wrong = lines[~(keeping(lines, goal) & obeying(lines, laws))]
    if len(wrong):
        raise DisagreementError(f"the table {wrong[0].tolist()}", "it will do", "it will not", ("the search", "numpy"))


def opposites(lines: Ints) -> Ints:
    """Each product transposed, and source and target exchanged."""
    n = lines.shape[-1]
    return np.concatenate([lines[..., :n, :].swapaxes(-1, -2), lines[..., [n + 1, n, n + 2], :]], axis=-2)
