"""Clauses built from arrays of literals. Whatever is constant is folded away as they are built."""

from __future__ import annotations

from collections.abc import Iterator
from math import prod
from typing import Any

import numpy as np

from brandt.arrays import distinct, joined
from brandt.errors import InputError, option
from brandt.limits import MAX_CLAUSES
from brandt.smt.solver import FALSE, TRUE, USUAL, Sat, Tuning
from brandt.table.codes import Bools, Ints
from brandt.tasks.clock import tick

_BATCH = 1 << 20
"""Literals that are handled at a time."""
_PAIRWISE = 16
"""Up to this many literals, "at most one" is said pair by pair: more clauses, and no more variables."""

_AUTO = 'engine="auto"'

LEFT_OUT = 0
"""A literal that z3 is not told about. Clauses with it are dropped, so "unsatisfiable" stays true of the whole."""


class Cnf(Sat):
    """A choice among values is one-hot: an array with a literal for each value along its last axis."""

    def __init__(self, context: Any = None, most_clauses: int = MAX_CLAUSES, tuning: Tuning = USUAL) -> None:
        super().__init__(context, tuning)
        self.most_clauses = most_clauses
        self.variables = 1
        self.clauses = 0

    def fresh(self, where: Bools) -> Ints:
        """A new variable for each true item, and FALSE for the others."""
        literals = np.full(where.shape, FALSE, np.int32)
        count = int(where.sum())
        literals[where] = np.arange(self.variables + 1, self.variables + count + 1)
        self.variables += count
        return literals

    def add(self, *literals: Any) -> None:
        """A clause for each item of the arrays, which broadcast."""
        arrays = np.broadcast_arrays(*map(np.atleast_1d, literals))
        for part in batches(len(arrays[0]), prod(arrays[0].shape[1:])):
            columns = [array[part] for array in arrays]
            needed = np.ones(columns[0].shape, bool)
            for column in columns:
                needed &= (column != TRUE) & (column != LEFT_OUT)
            self._keep(np.stack([column[needed] for column in columns], axis=1))

    def add_rows(self, literals: Ints, *others: Any) -> None:
        """A clause for each line along the last axis, with the corresponding item of each of the `others`."""
        shape = (*literals.shape[:-1], 1)
        rows = np.concatenate([literals, *(np.broadcast_to(np.expand_dims(x, -1), shape) for x in others)], axis=-1)
        rows = rows.reshape(-1, rows.shape[-1])
        for part in batches(*rows.shape):
            self._keep(rows[part][((rows[part] != TRUE) & (rows[part] != LEFT_OUT)).all(axis=1)])

    def _keep(self, clauses: Ints) -> None:
        self.clauses += len(clauses)
        refuse_past(self.most_clauses, self.clauses)
        if not len(clauses):
            return
        # Move the false literals to the end, and cut them off. A clause of nothing else keeps one.
        false = clauses == FALSE
        if not false.any():
            self.load(clauses)
            return
        widths = np.maximum(1, (~false).sum(axis=1))
        clauses = np.take_along_axis(clauses, np.argsort(false, axis=1, kind="stable"), axis=1)
        for width in distinct(widths):
            self.load(clauses[widths == width, :width])

    def equal(self, these: Ints, those: Ints, *unless: Any) -> None:
        self.add(*unless, -these, those)
        self.add(*unless, these, -those)

    def at_most_one(self, literals: Ints) -> None:
        rows = literals.reshape(-1, literals.shape[-1])
        line, at = np.nonzero((rows != FALSE) & (rows != LEFT_OUT))
        live = rows[line, at]
        is_long = np.bincount(line)[line] > _PAIRWISE
        i, j = joined(line[~is_long], line[~is_long])
        self.add(-live[~is_long][i[i < j]], -live[~is_long][j[i < j]])
        # In a long line each literal gets a variable for "this or an earlier one is true" (Sinz, 2005).
        live, follows = live[is_long], np.diff(line[is_long]) == 0
        so_far = self.fresh(np.ones(len(live), bool))
        self.add(-live, so_far)
        self.add(-so_far[:-1][follows], so_far[1:][follows])
        self.add(-so_far[:-1][follows], -live[1:][follows])

    def one_hot(self, allowed: Bools, wanted: Bools | bool = True) -> Ints:
        """A choice of exactly one allowed value for each line. A value that is not wanted is left out."""
        single = (allowed.sum(axis=-1) == 1)[..., None]
        literals = self.fresh(allowed & wanted & ~single)
        literals[allowed & single] = TRUE
        literals[allowed & (literals == FALSE)] = LEFT_OUT
        open_ = literals[~single[..., 0]]
        self.add_rows(open_)
        self.at_most_one(open_)
        return literals

    def any_of(self, literals: Ints) -> Ints:
        """For each line along the last axis, a literal that is true exactly if one of it is."""
        sure, live = (literals == TRUE).any(axis=-1), (literals != FALSE).sum(axis=-1)
        needed = ~sure & (live > 1) & ((literals != FALSE) & (literals != LEFT_OUT)).any(axis=-1)
        gates = self.fresh(needed)
        self.add(-literals[needed], gates[needed][:, None])
        self.add_rows(literals[needed], -gates[needed])
        only = np.take_along_axis(literals, (literals != FALSE).argmax(axis=-1)[..., None], axis=-1)[..., 0]
        return np.where(sure, TRUE, np.where(needed, gates, only))

    def either(self, *literals: Any) -> Ints:
        return self.any_of(np.stack(np.broadcast_arrays(*literals), axis=-1))

    def both(self, *literals: Any) -> Ints:
        return -self.either(*(-np.asarray(literal) for literal in literals))

    def selected(self, choice: Ints, options: Ints) -> Ints:
        """The literal of `options` at the value that the one-hot `choice` takes."""
        choice, options = np.broadcast_arrays(choice, options)
        settled = (choice == TRUE).any(axis=-1)
        untold = (choice == LEFT_OUT).any(axis=-1) | (options == LEFT_OUT).any(axis=-1)
        open_ = ~settled & ~untold
        gates = self.fresh(open_ & ((choice != FALSE) & (options != FALSE)).any(axis=-1))
        self.add(-choice[open_], -options[open_], gates[open_][:, None])
        self.add(-choice[open_], options[open_], -gates[open_][:, None])
        gates[untold] = LEFT_OUT
        gates[settled] = options[choice == TRUE]
        return gates

    def counter(self, literals: Ints, most: int) -> Ints:
        """[..., i, k]: at least k of the first i literals of the line are true, for k up to `most`.

        The sequential counter of Sinz (2005), with both directions.
        """
        *lines, length = literals.shape
        i, k = np.indices((length + 1, most + 1), sparse=True)
        sums = self.fresh(np.broadcast_to((k >= 1) & (k <= i), (*lines, length + 1, most + 1)))
        sums[..., 0] = TRUE
        now, same, fewer, literal = (sums[..., 1:, 1:], sums[..., :-1, 1:], sums[..., :-1, :-1], literals[..., None])
        self.add(-same, now)
        self.add(-fewer, -literal, now)
        self.add(-now, same, literal)
        self.add(-now, fewer)
        return sums

    def apply(self, table: Ints, *arguments: Ints) -> Ints:
        """The one-hot values of a one-hot `table` at lists of one-hot arguments."""
        lines, at, guards = _cases(arguments)
        settled = np.bincount(lines, minlength=len(arguments[0])) == 1
        possible = np.zeros((len(settled), table.shape[-1]), bool)
        case, value = np.nonzero(table[at] != FALSE)
        possible[lines[case], value] = True
        values = self.fresh(possible & ~settled[:, None])
        plain = settled[lines]
        values[lines[plain]] = table[at][plain]
        self._bind(values[lines[~plain]], table[at][~plain], [guard[~plain] for guard in guards])
        return values

    def equate(self, values: Ints, table: Ints, *arguments: Ints) -> None:
        """Require that `apply` would give these values."""
        lines, at, guards = _cases(arguments)
        self._bind(values[lines], table[at], guards)

    def _bind(self, left: Ints, right: Ints, guards: list[Ints]) -> None:
        case, value = np.nonzero(left != right)
        self.equal(left[case, value], right[case, value], *(-guard[case] for guard in guards))

    def chosen(self, literals: Ints, last: list[int] | None = None) -> list[int]:
        """The value of each one-hot line in the last model. The values in `last` are tried first."""
        values = []
        for k, line in enumerate(literals.tolist()):
            if last and self.true(line[last[k]]):
                values.append(last[k])
            else:
                values.append(next(v for v, literal in enumerate(line) if literal != FALSE and self.true(literal)))
        return values


def _cases(arguments: tuple[Ints, ...]) -> tuple[Ints, tuple[Ints, ...], list[Ints]]:
    """Each way the arguments can turn out: its line, their values, and the literals that say so."""
    lines, *at = np.nonzero(arguments[0] != FALSE)
    for argument in arguments[1:]:
        others, values = np.nonzero(argument != FALSE)
        i, j = joined(lines, others)
        lines, at = lines[i], [*(earlier[i] for earlier in at), values[j]]
    return lines, tuple(at), [argument[lines, values] for argument, values in zip(arguments, at, strict=True)]


def batches(count: int, weight: int) -> Iterator[slice]:
    """Slices that cover `count` items of so many literals each. The clock is heard before each."""
    size = 1 + _BATCH // max(1, weight)
    for start in range(0, count, size):
        tick()
        yield slice(start, min(count, start + size))


class TooManyClauses(InputError):
    """A problem is too large to be given to z3."""


def refuse_past(most: int, clauses: int) -> None:
    if clauses > most:
        raise TooManyClauses(
            f"for z3 alone, this search takes more than the limit of {most:,} clauses; "
            f"let the kernel search, with {option(_AUTO, '--engine auto')}, or use a smaller table or law"
        )
