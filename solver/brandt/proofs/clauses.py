"""The prover's variables as statements about a table, its clauses as lines of a certificate, and its proof."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from brandt.kernel.resolution import Link, Prover
from brandt.proofs.formulas import Tree, text
from brandt.table.codes import UNDEFINED, Ints
from brandt.tasks.clock import tick

_MOST_ITEMS = 150_000_000
"""Literals and links that the prover may hold, at four bytes each."""


class TooLarge(Exception):
    """The proof passes a stated size."""


class _Block(NamedTuple):
    """Input clauses of one rule. The line of each is the `pattern` with a row of `numbers` filled in."""

    clauses: Ints
    pattern: str
    numbers: Ints
    original: int | None = None
    """For a swap: the clause whose line comes first."""


class Clauses:
    """A term has a variable for each value. The last is for undefined, so that UNDEFINED is an index too."""

    def __init__(self, n: int) -> None:
        self.n, self.prover = n, Prover()
        self._blocks: list[_Block] = []
        self._starts: list[int] = []
        self._terms: list[Tree] = []
        """Beside the first variable of each."""
        self._values: dict[Tree, Ints] = {}
        x, y = np.indices((n, n))
        cells = [("*", *cell) for cell in zip(x.ravel().tolist(), y.ravel().tolist(), strict=True)]
        self.product = self._new_terms(cells).reshape(n, n, n + 1)
        self.add_rows("some : ({} * {})", (x, y), self.product)

    def _new_terms(self, terms: list[Tree]) -> Ints:
        values = self.prover.fresh(len(terms) * (self.n + 1)).reshape(len(terms), -1)
        self.prover.at_most_one(values)
        self._terms += terms
        self._starts += values[:, 0].tolist()
        self._values.update(zip(terms, values, strict=True))
        return values

    def has_term(self, term: Tree) -> bool:
        return term in self._values

    def values(self, term: Tree) -> Ints:
        if term not in self._values:
            self.add_rows(f"some : {text(term)}", (), self._new_terms([term])[0])
        return self._values[term]

    def add(self, pattern: str, numbers: tuple[Any, ...], *literals: Any, matter: bool = False) -> None:
        """A clause for each item of the arrays, which broadcast."""
        self.refuse_past_limit(len(literals) * np.broadcast(*literals, *numbers).size)
        columns = np.broadcast_arrays(*literals, *numbers)[: len(literals)]
        self.add_rows(pattern, numbers, np.stack(columns, axis=-1), matter)

    def add_rows(self, pattern: str, numbers: tuple[Any, ...], literals: Any, matter: bool = False) -> None:
        """A clause for each line along the last axis."""
        *shape, size = np.shape(literals)
        count = int(np.prod(shape))
        filled = np.empty((*shape, len(numbers)), np.int16)
        for k, column in enumerate(numbers):
            filled[..., k] = column
        if count:
            clauses = self.prover.add(np.reshape(literals, (count, size)), matter)
            self._blocks.append(_Block(clauses, pattern, filled.reshape(count, len(numbers))))
        self.refuse_past_limit()

    def add_swap(self, clause: int, a: int, b: int, literals: list[int]) -> None:
        """The literals are those of the clause, with the two elements exchanged."""
        numbers = np.array([sorted((a, b))])
        self._blocks.append(_Block(self.prover.add(np.array([literals])), "swap {} {} {}", numbers, clause))

    def refuse_past_limit(self, more: int = 0) -> None:
        if self.prover.size + more > _MOST_ITEMS:
            raise TooLarge(f"the search for a proof passes the limit of {_MOST_ITEMS:,} literals and steps")

    def lines(self, clause: int, first: int) -> Iterator[str]:
        """The proof of a clause and of all that it needs, where the first line has this number."""
        firsts = [int(block.clauses[0]) for block in self._blocks]
        line_of: dict[Link, int] = {}
        for number, chain in self._needed(clause):
            tick()
            if not chain:
                block = self._blocks[bisect_right(firsts, number) - 1]
                numbers = block.numbers[block.clauses.searchsorted(number)].tolist()
                yield block.pattern.format(*([] if block.original is None else [line_of[block.original]]), *numbers)
            for link in chain:
                if isinstance(link, tuple) and link not in line_of:
                    yield self._not_both(*link)
                    line_of[link] = first + len(line_of)
            if chain:
                yield "resolve " + " ".join([str(line_of[link]) for link in chain])
            line_of[number] = first + len(line_of)

    def _needed(self, clause: int) -> list[tuple[int, list[Link]]]:
        """The clauses that it rests on, in their order, each with its chain."""
        originals = {int(block.clauses[0]): block.original for block in self._blocks if block.original is not None}
        chains: dict[int, list[Link]] = {}
        waiting = {clause}
        while waiting:
            tick()
            number = waiting.pop()
            chain = chains[number] = self.prover.chain(number)
            premises = [originals[number]] if number in originals else chain
            waiting.update(link for link in premises if isinstance(link, int) and link not in chains)
        return sorted(chains.items())

    def _not_both(self, one: int, other: int) -> str:
        """The two variables are values of one term, or one value at two places of a row or of a column."""
        (term, v), (other_term, w) = self._term_and_value(one), self._term_and_value(other)
        if term == other_term:
            return f"one {v} {w} : {text(term)}"
        (_, x, y), (_, other_x, other_y) = term, other_term
        return f"cancel {x} {y} {other_y} {v}" if x == other_x else f"dual-cancel {y} {x} {other_x} {v}"

    def _term_and_value(self, variable: int) -> tuple[Tree, int]:
        k = bisect_right(self._starts, variable) - 1
        value = variable - self._starts[k]
        return self._terms[k], UNDEFINED if value == self.n else value
