"""The solver of cdcl.c, given a `Problem`."""

from __future__ import annotations

import ctypes
import weakref
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from brandt.kernel import options
from brandt.kernel.laws import compiled
from brandt.kernel.library import library
from brandt.laws.syntax import Law
from brandt.problem import Advice, Fact, Problem
from brandt.table.codes import UNDEFINED, Bools, Ints
from brandt.tasks.budget import spend
from brandt.tasks.clock import tick

Path = Sequence[Sequence[int]]
"""A guiding path: what is left of a search, as pairs of a literal and whether it is a flipped decision."""

ORIGINS = (
    *("clause", "domain", "structure", "unit-count", "associativity"),
    *("division", "arrow-count", "inverse", "law", "symmetry", "stability"),
)
"""What gives reasons, as in solver.h."""

_EXHAUSTED, _NO_MEMORY = 1, 2
_VALUE_SHIFT, _PLACE_SHIFT = 1, 10
"""As in literal.h."""


class Reason(NamedTuple):
    """A clause: some entry of `holds` is in the table, or some entry of `lacks` is not."""

    origin: str
    holds: list[Fact]
    lacks: list[Fact]


class _Rules(ctypes.Structure):
    _fields_ = tuple(
        (name, ctypes.c_int32)
        for name in (
            *("n", "units", "associative", "identities", "division"),
            *("inverse_row", "lookahead", "advising", "logging", "patience"),
        )
    )


def can_search(problem: Problem) -> bool:
    """Without identities the solver names the units itself, so it cannot judge a law that speaks of them."""
    return problem.goal.has_identities or not any(law.rows for law in problem.laws)


def filling_work(n: int) -> int:
    """Enough to fill a table that follows from its entries."""
    return int(options.CDCL_FILLING_WORK * n**3)


class Solver:
    """One search, which goes on from where it was at each call of `run`. The problem is not malformed.

    With `inverse_row` it works that row out even if the problem does not speak of it, so that it can be assumed.
    The other flags are those of `Rules` in solver.h.
    """

    def __init__(
        self,
        problem: Problem,
        path: Path = (),
        *,
        inverse_row: bool = False,
        lookahead: bool = False,
        advising: bool = False,
        logging: bool = False,
    ) -> None:
        assert can_search(problem) and not problem.is_malformed
        self.problem, self.n, goal = problem, problem.n, problem.goal
        self.exhausted = False
        self._assumed_at: int | None = None
        """The work that was done at the last `assume`."""
        self._program, self.unjudged = _affordable_laws(problem)
        """The laws that the tables may break."""
        self.has_inverse_row = (
            inverse_row or any("inverse" in law.rows for law in problem.laws) or bool(problem.lines[-1].max() >= 0)
        )
        rules = _Rules(
            n=self.n,
            units=problem.m or 0,
            associative=goal.is_associative,
            identities=goal.has_identities,
            division=goal.has_division,
            inverse_row=self.has_inverse_row,
            lookahead=lookahead,
            advising=advising,
            logging=logging,
            patience=options.CDCL_PATIENCE,
        )
        units = problem.named_units.astype(np.int32)
        arrays = (self._program, np.ascontiguousarray(problem.lines, np.int16), problem.unnamed, units)
        self._solver = _c().cdcl_new(ctypes.byref(rules), *(array.ctypes.data for array in arrays), len(units))
        if not self._solver:
            raise MemoryError
        weakref.finalize(self, _c().cdcl_free, self._solver)
        if path:
            steps = np.array(path, np.int32)
            self._call("resume", steps.ctypes.data, len(steps))

    def _call(self, name: str, *arguments: object) -> None:
        before = self.work
        status = getattr(_c(), f"cdcl_{name}")(self._solver, *arguments)
        if status == _NO_MEMORY:
            raise MemoryError
        self.exhausted = status == _EXHAUSTED
        spend(self.work - before)

    def _numbers(self, name: str) -> Ints:
        write = getattr(_c(), f"cdcl_{name}")
        numbers = np.empty(write(self._solver, None), np.int32)
        write(self._solver, numbers.ctypes.data)
        return numbers

    def _fact(self, literal: int) -> Fact:
        place, value = _place_and_value(literal)
        return Fact(place // self.n, place % self.n, UNDEFINED if value == self.n else value)

    @property
    def found(self) -> int:
        """Completions, since the last `assume`."""
        return int(_c().cdcl_found(self._solver))

    @property
    def conflicts(self) -> int:
        """Since the last `assume`."""
        return int(_c().cdcl_conflicts(self._solver))

    @property
    def work(self) -> int:
        return int(_c().cdcl_work(self._solver))

    def run(self) -> Ints:
        """The products that one slice of work finds. The first comes alone, so a short list waits for no long one."""
        tick()
        n, before = self.n, self.found
        work = min(options.CDCL_LONGEST_SLICE, options.CDCL_SLICE + options.CDCL_SLICE_A_TABLE * before)
        if self._assumed_at is not None and not before:
            work = min(work, options.CDCL_FIRST_SLICE + options.CDCL_SLICE_GROWTH * (self.work - self._assumed_at))
        room = 1 + min(options.CDCL_BATCH_GROWTH * before, options.CDCL_BATCH_ENTRIES // n**2)
        products = np.empty((room, n, n), np.int16)
        self._call("solve", work, products.ctypes.data, len(products))
        return products[: self.found - before]

    def count(self) -> int:
        """How many one slice of work finds."""
        tick()
        before, work = self.found, options.CDCL_LONGEST_SLICE
        self._call("solve", work, None, work)
        return self.found - before

    def assume(self, facts: Sequence[Fact], lacking: Sequence[Fact] = ()) -> None:
        """Start again, with all that has been learnt. Look only for completions with the facts, and `lacking` those.

        A solver that has found a completion without assumptions cannot take any.
        """
        n = self.n
        line, at, value = np.array([*facts, *lacking], np.int32).reshape(-1, 3).T
        literals = (line * n + at) << _PLACE_SHIFT | value % (n + 1) << _VALUE_SHIFT
        literals[len(facts) :] |= 1
        self._assumed_at = self.work
        self._call("assume", literals.ctypes.data, len(literals))

    def core(self) -> list[Fact]:
        """After it is exhausted without a completion: the assumptions that the refutation rests on."""
        return [*map(self._fact, self._numbers("core").tolist())]

    def aim(self, product: Ints) -> None:
        """Find this completion first, and then those that lie near. Nothing may have been found yet."""
        self._target = product.astype(np.int16)
        self._call("aim", self._target.ctypes.data)

    def steer(self, wanted: Bools) -> None:
        """Try the values first that this array marks at the time, by [row, column, value]. The value n is undefined."""
        assert wanted.flags.c_contiguous and wanted.shape == (self.n, self.n, self.n + 1)
        self._wanted = wanted
        self._call("steer", wanted.ctypes.data)

    def path(self) -> list[list[int]]:
        steps: list[list[int]] = self._numbers("path").reshape(-1, 2).tolist()
        return steps

    def advice(self) -> Advice:
        """For an advising solver that is exhausted."""
        problem, n = self.problem, self.n
        self._call("advise")
        relevant = ctypes.string_at(_c().cdcl_relevant(self._solver), (n + 3) * n * (n + 1))
        used = np.frombuffer(relevant, bool).reshape(n + 3, n, n + 1).copy()
        if not problem.goal.has_identities:
            used[n:] = True  # Their clauses leave no trace.
        return Advice(used, _instances(self._numbers("triples").reshape(-1, 3), n))

    def reasons(self) -> Iterator[Reason]:
        """For a logging solver: each clause that has implied a literal or been in conflict."""
        numbers = iter(self._numbers("log").tolist())
        for origin in numbers:
            literals = [next(numbers) for _ in range(next(numbers))]
            holds = [self._fact(literal) for literal in literals if not literal & 1]
            lacks = [self._fact(literal) for literal in literals if literal & 1]
            yield Reason(ORIGINS[origin], holds, lacks)


def _affordable_laws(problem: Problem) -> tuple[Ints, tuple[Law, ...]]:
    """The program of the laws whose instances fit in memory, and the other laws."""
    flags, laws = (problem.m == 1, problem.goal.has_inverses), problem.laws
    while (program := _compiled(laws, *flags)).instances(problem.n) > options.CDCL_LAW_INSTANCES:
        largest = max(laws, key=lambda law: _compiled((law,), *flags).instances(problem.n))
        laws = tuple(law for law in laws if law is not largest)
    return program.code, tuple(law for law in problem.laws if law not in laws)


_compiled = lru_cache(maxsize=256)(compiled)
"""A counterexample asks for the same laws at each size."""


def _place_and_value(literal: Any) -> tuple[Any, Any]:
    return literal >> _PLACE_SHIFT, literal % (1 << _PLACE_SHIFT) >> _VALUE_SHIFT


def _instances(literals: Ints, n: int) -> Ints:
    """The instances of associativity to which the cells of each three literals belong."""
    places, values = _place_and_value(literals)
    cells = np.stack([*np.divmod(places, n), values], axis=2)
    cells = cells[(cells < n).all(axis=(1, 2))]
    found = []
    x, y, z, u, v, w = range(6)  # The four cells are x·y = u, y·z = v, u·z = w and x·v = w.
    for faces in permutations([(x, y, u), (y, z, v), (u, z, w), (x, v, w)], 3):
        roles = np.array(faces)
        instances = np.empty((len(cells), 6), np.int64)
        instances[:, roles] = cells
        found.append(instances[(instances[:, roles] == cells).all(axis=(1, 2))])
    every = np.concatenate(found)
    return every[np.unique(every @ n ** np.arange(6), return_index=True)[1]]


@cache
def _c() -> ctypes.CDLL:
    pointer, small, large = ctypes.c_void_p, ctypes.c_int, ctypes.c_int64
    for name, (result, *arguments) in {
        "new": (pointer, pointer, pointer, pointer, pointer, small),
        "free": (None,),
        "solve": (small, large, pointer, large),
        "assume": (small, pointer, small),
        "resume": (small, pointer, small),
        "aim": (small, pointer),
        "steer": (small, pointer),
        "advise": (small,),
        "found": (large,),
        "work": (large,),
        "conflicts": (large,),
        "relevant": (pointer,),
        **dict.fromkeys(("path", "core", "triples", "log"), (small, pointer)),
    }.items():
        function = getattr(library(), f"cdcl_{name}")
        function.restype, function.argtypes = result, [pointer, *arguments]
    return library()
