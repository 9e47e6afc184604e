"""The completion search of search.c, given a `Problem`. The axioms that take few clauses are stated here."""

from __future__ import annotations

import ctypes
import weakref
from collections.abc import Sequence
from functools import cache
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from brandt.kernel.laws import compiled
from brandt.kernel.library import library
from brandt.laws.syntax import Law
from brandt.problem import Fact, Problem
from brandt.table.codes import UNKNOWN, Bools, Ints
from brandt.tasks.clock import tick

SLICE = 300_000
"""The kernel's units of work between two looks at the clock: under a hundredth of a second."""
_SLICE_A_TABLE, _LISTING_SLICE = 1000, 2_000_000
"""A slice grows by so much with each table that is found, up to this. Longer slices make larger batches."""

FILLING_WORK = 30
"""For each triple of elements: enough to fill a table that follows from its entries. Every budget has this added."""

_MOST_INSTANCES = 1 << 23
"""Of the laws that prune the search. Each takes memory; a law past this is left to numpy, on the full tables."""

_FIRST_WEIGHT = 1e-3
"""Of what the given entries say about a place, against one conflict that it is in."""

_EXHAUSTED, _NO_MEMORY = 1, 2

Path = Sequence[Sequence[int]]
"""What is left of a search: pairs of a literal and whether it is a decision that has been turned round."""


class Refutation(NamedTuple):
    """What a proof that there is no completion rests on."""

    facts: list[Fact]
    places: Bools
    """[line, element]: does it speak of this entry?"""
    instances: Ints
    """Lines (x, y, z, u, v, w): it uses associativity at x·y = u, y·z = v, u·z = w and x·v = w."""


def _holds(place: Any, value: Any) -> Ints:
    """The literals that say that these places hold these values. `literal ^ 1` denies one."""
    literals: Ints = np.asarray(place, np.int32) << 10 | np.asarray(value, np.int32) << 1
    return literals


def can_search(problem: Problem) -> bool:
    """Without identities the kernel does not name the units, so it cannot judge a law that speaks of them."""
    return problem.goal.has_identities or not any(law.rows for law in problem.laws)


class Kernel:
    """One search, which goes on from where it was at each call of `run`.

    If it is `traced` it can say what a refutation rests on. If it is `plain` it reasons only as z3 can follow.
    """

    def __init__(self, problem: Problem, path: Path = (), traced: bool = False, plain: bool = False) -> None:
        self.problem, self.n, goal = problem, problem.n, problem.goal
        self.unjudged: tuple[Law, ...] = ()
        """The laws that the tables may break."""
        self.exhausted = problem.is_malformed
        laws = self._affordable_laws()
        needs_inverses = any("inverse" in law.rows for law in laws) or bool((problem.lines[-1] >= 0).any())
        rules = (
            self.n,
            goal.is_associative,
            goal.has_identities,
            goal.has_division,
            problem.m or 0,
            needs_inverses,
            traced,
            plain,
        )
        program = compiled(laws, problem.m == 1, goal.has_inverses).code
        # The names that `_unnamed_units` gives to several units tell all elements apart.
        unnamed = problem.unnamed & (not plain and (goal.has_identities or problem.m == 1))
        self._shared = (np.array(rules, np.int32), program, unnamed, *_first_impressions(problem))
        """The arrays that the C code reads."""
        self._search = _c().search_new(*(array.ctypes.data for array in self._shared))
        if not self._search:
            raise MemoryError
        weakref.finalize(self, _c().search_free, self._search)
        if not self.exhausted:
            self._state_axioms(needs_inverses)
            steps = np.array(path, np.int32)
            self._call("resume", steps.ctypes.data, len(steps))

    def _affordable_laws(self) -> list[Law]:
        laws, room = [], _MOST_INSTANCES
        for law in self.problem.laws:
            instances = compiled([law], self.problem.m == 1, self.problem.goal.has_inverses).instances(self.n)
            if instances <= room:
                laws.append(law)
                room -= instances
            else:
                self.unjudged += (law,)
        return laws

    def _call(self, name: str, *arguments: object) -> None:
        status = getattr(_c(), f"search_{name}")(self._search, *arguments)
        if status == _NO_MEMORY:
            raise MemoryError
        self.exhausted = status == _EXHAUSTED

    def _require(self, *literals: Any) -> None:
        """A clause for each item of the arrays, which broadcast."""
        clauses = np.empty((*np.broadcast_shapes(*map(np.shape, literals)), len(literals)), np.int32)
        for k, column in enumerate(literals):
            clauses[..., k] = column
        self._call("require", clauses.ctypes.data, clauses.size // len(literals), len(literals))

    def _state_axioms(self, has_inverse_row: bool) -> None:
        """A unit is its own target. Without identities that is a choice of names, made in `_unnamed_units`."""
        problem, n = self.problem, self.n
        x, u = np.indices((n, n))
        source, target = _holds(n * n + x, u), _holds((n + 1) * n + x, u)
        unit, other = target.diagonal(), x != u
        given = np.flatnonzero(problem.lines[: n + 3 if problem.goal.has_identities else n] != UNKNOWN)
        self._require(_holds(given, problem.lines.ravel()[given] % (n + 1)))
        self._require(source ^ 1, unit)
        self._require(target[other] ^ 1, unit[u[other]])
        if problem.m == 1:
            self._require(unit ^ 1, source)
            self._require(unit[u[other]] ^ 1, target[other])
        if problem.goal.has_identities:
            self._require(unit[problem.named_units])
            self._require(unit ^ 1, source.diagonal())
            self._require(source ^ 1, _holds(u * n + x, x))
            self._require(target ^ 1, _holds(x * n + u, x))
        else:
            self._unnamed_units(source, target)
        if has_inverse_row and problem.goal.has_inverses:
            self._require(_holds((n + 2) * n + u[0], n) ^ 1)

    def _unnamed_units(self, source: Ints, target: Ints) -> None:
        """Any element can stand for a unit, so each is named after the first element that has it as its target.

        Then each product is found once. Of the rows that are given, all that counts is which entries are equal.
        """
        n = self.n
        self._require(target[np.triu_indices(n, 1)] ^ 1)
        self._require(target.diagonal() ^ 1, *source)
        stated = self.problem.lines[n : n + 2].ravel()
        ends = np.vstack([source, target])[stated >= 0]
        _, leaders, classes = np.unique(stated[stated >= 0], return_index=True, return_inverse=True)
        followers = np.flatnonzero(leaders[classes] != np.arange(len(ends)))
        self._require(ends[followers] ^ 1, ends[leaders[classes[followers]]])
        self._require(ends[followers], ends[leaders[classes[followers]]] ^ 1)
        a, b = np.triu_indices(len(leaders), 1)
        self._require(ends[leaders[a]] ^ 1, ends[leaders[b]] ^ 1)

    @property
    def found(self) -> int:
        return int(_c().search_found(self._search))

    @property
    def work(self) -> int:
        return int(_c().search_work(self._search))

    @property
    def conflicts(self) -> int:
        return int(_c().search_conflicts(self._search))

    def run(self, most: int) -> Ints:
        """The products that one slice of work finds, at most so many."""
        tables, before = np.empty((most, self.n + 3, self.n), np.int16), self.found
        tick()
        if not self.exhausted:
            self._call("run", min(_LISTING_SLICE, SLICE + _SLICE_A_TABLE * before), tables.ctypes.data, most)
        return tables[: self.found - before, : self.n]

    def count(self) -> int:
        """How many one slice of work finds."""
        before = self.found
        tick()
        if not self.exhausted:
            self._call("run", _LISTING_SLICE, None, _LISTING_SLICE)
        return self.found - before

    def path(self) -> list[list[int]]:
        steps = np.empty((_c().search_path(self._search, None), 2), np.int32)
        _c().search_path(self._search, steps.ctypes.data)
        pairs: list[list[int]] = steps.tolist()
        return pairs

    def lead_to(self, product: Ints) -> None:
        """Find this completion first. For a search from the root that has found nothing yet."""
        self._lead = product.astype(np.int16)
        self._call("lead", self._lead.ctypes.data)

    def suppose(self, fact: Fact) -> None:
        """Start again, with all that has been learnt, and look only for completions with this entry."""
        self._call("suppose", int(_holds(fact.line * self.n + fact.at, fact.value % (self.n + 1))))

    def refutation(self) -> Refutation:
        """For a search that was traced, and is exhausted without a completion."""
        problem, n = self.problem, self.n
        if problem.is_malformed:
            used = problem.misfits if problem.misfits.any() else (np.arange(n + 3) >= n)[:, None] & (problem.lines >= 0)
            return Refutation(problem.facts(used), used, np.zeros((0, 6), np.int32))
        self._call("trace")
        self.exhausted = True
        places = np.frombuffer(ctypes.string_at(_c().search_relevant(self._search), (n + 3) * n), bool).reshape(-1, n)
        size = _c().search_triples_size(self._search)
        literals = np.frombuffer(ctypes.string_at(_c().search_triples(self._search), 4 * size), np.int32).reshape(-1, 3)
        used = places.copy()
        if not problem.goal.has_identities:
            used[n:] = True  # Their clauses leave no trace.
        return Refutation(problem.facts(used), used, _instances(literals, n))


def _instances(literals: Ints, n: int) -> Ints:
    """The instances of associativity to which the cells of each three literals belong."""
    cells = np.stack([*np.divmod(literals >> 10, n), literals >> 1 & 511], axis=2)
    cells = cells[(cells < n).all(axis=(1, 2))]
    found = []
    for faces in permutations([(0, 1, 3), (1, 2, 4), (3, 2, 5), (0, 4, 5)], 3):
        roles = np.array(faces)
        instances = np.empty((len(cells), 6), np.int64)
        instances[:, roles] = cells
        found.append(instances[(instances[:, roles] == cells).all(axis=(1, 2))])
    every = np.concatenate(found)
    return every[np.unique(every @ n ** np.arange(6), return_index=True)[1]]


def _first_impressions(problem: Problem) -> tuple[Ints, NDArray[np.float32]]:
    """For search_choices.h: the elements ranked as zeros and as units, and how active each place is to start with."""
    n, product = problem.n, problem.lines[: problem.n]
    x, y = np.nonzero(product >= 0)
    z = product[x, y]
    # A zero is the product whenever it is a factor. An identity is best taken from what no entry names.
    moves = np.bincount(np.concatenate([x[z != x], y[z != y]]), minlength=n)
    as_factor, as_product = np.bincount(np.concatenate([x, y]), minlength=n), np.bincount(z, minlength=n)
    orders = np.lexsort((-as_product, moves)), np.argsort(moves + as_factor + as_product, kind="stable")
    # Given x·y = u and u·z, the cell y·z matters. Likewise x·y, given y·z = v and x·v.
    known = (product >= 0).astype(np.float32)
    left, right = (np.bincount(factor * n + z, minlength=n * n).reshape(n, n).astype(np.float32) for factor in (x, y))
    activity = np.ones((n + 3, n), np.float32)
    activity[:n] += right @ known + known @ left.T
    return np.argsort(orders).astype(np.int32), activity * np.float32(_FIRST_WEIGHT)


@cache
def _c() -> ctypes.CDLL:
    pointer, small, large = ctypes.c_void_p, ctypes.c_int, ctypes.c_int64
    for name, (result, *arguments) in {
        "new": (pointer, pointer, pointer, pointer, pointer),
        "free": (None,),
        "require": (small, pointer, small, small),
        "resume": (small, pointer, small),
        "lead": (small, pointer),
        "suppose": (small, small),
        "run": (small, large, pointer, large),
        "path": (small, pointer),
        "trace": (small,),
        "found": (large,),
        "work": (large,),
        "conflicts": (large,),
        "relevant": (pointer,),
        "triples": (pointer,),
        "triples_size": (small,),
    }.items():
        function = getattr(library(), f"search_{name}")
        function.restype, function.argtypes = result, [pointer, *arguments]
    return library()
