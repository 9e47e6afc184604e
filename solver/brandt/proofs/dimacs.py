"""A certificate as CNF and LRAT, for checkers such as cake_lpr.

The CNF has the clause of each line that is no resolution. The LRAT derives the empty clause from those. Each size has
one more variable, "the table is of this size", which is a condition of all its clauses; a last clause says that one of
these is true.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from brandt.proofs.checker import Step


class Dimacs:
    def __init__(self, steps: Sequence[Step]) -> None:
        self._inputs = [step for step in steps if not step.premises]
        self._resolvents = [step for step in steps if step.premises]
        self._ends = [step for step in steps if not step.clause]
        self._offsets: dict[int, int] = {}
        """For each size its own variable, which those of its statements follow."""
        self._variables = 0
        for size, own in groupby(steps, lambda step: step.size):
            self._offsets[size] = self._variables + 1
            self._variables += 1 + max((abs(literal) for step in own for literal in step.clause), default=0)
        self._last_input = len(self._inputs) + 1
        self._numbers = {step.line: k for k, step in enumerate(self._inputs, 1)}
        self._numbers |= {step.line: k for k, step in enumerate(self._resolvents, self._last_input + 1)}

    def _literals(self, step: Step) -> list[int]:
        offset = self._offsets[step.size]
        return [-offset, *(literal + offset if literal > 0 else literal - offset for literal in sorted(step.clause))]

    def cnf(self) -> Iterator[str]:
        yield f"p cnf {self._variables} {self._last_input}\n"
        yield from (_line(self._literals(step)) + "\n" for step in self._inputs)
        yield _line(self._offsets.values()) + "\n"

    def lrat(self) -> Iterator[str]:
        """A chain of resolutions, read from its end, is a series of unit propagations."""
        for step in self._resolvents:
            hints = (self._numbers[line] for line in reversed(step.premises))
            yield f"{self._numbers[step.line]} {_line(self._literals(step))} {_line(hints)}\n"
        hints = (self._numbers[step.line] for step in self._ends)
        yield f"{self._last_input + len(self._resolvents) + 1} 0 {_line([*hints, self._last_input])}\n"


def _line(numbers: Iterable[int]) -> str:
    return " ".join(map(str, [*numbers, 0]))
