"""z3 as a SAT solver on numbered literals."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

import numpy as np
import z3

from brandt.errors import Stopped
from brandt.smt.budget import Z3_SLICE
from brandt.smt.guest import NO_LIMIT, Solver, failures, new_context
from brandt.table.codes import Ints
from brandt.tasks.aside import aside
from brandt.tasks.budget import spend
from brandt.tasks.clock import tick

_BATCH = 500_000
"""Literals that z3 is given at a time. Each batch costs it a pass over all variables, and the clock waits for one."""
_WORK_A_LITERAL = 25
"""What it costs to build one and have z3 read it."""
_FEW_VARIABLES, _MANY_VARIABLES = 20_000, 300_000
"""A pass over so few takes no time to speak of; one over so many keeps the clock waiting for about a second."""
_HEAVY = 50_000
"""Past so many literals or units of its work, one call of z3 may keep the clock waiting."""
_LARGE = 500_000
"""Past so many literals, so may freeing them."""

T = TypeVar("T")

TRUE, FALSE = 1, -1
"""Literals are numbered as in DIMACS, and variable 1 is true."""

Tuning = Mapping[str, object]
"""z3's parameters."""
USUAL: Tuning = {"phase": "basic_caching"}
UNSIMPLIFIED: Tuning = {**USUAL, "simplify.delay": NO_LIMIT}
"""z3 would simplify the formula at the start of each slice, which on a large one takes longer than the search."""
ADVISED: Tuning = {**UNSIMPLIFIED, "phase": "always_true", "restart": "luby", "restart.initial": 1000}
"""As the kernel does where it must go through all cases: fill a cell, and seldom start again."""


def at_random(seed: int) -> Tuning:
    """Different seeds give unlike models."""
    return {"phase": "random", "random_seed": seed}


class Sat:
    """z3's finite-domain solver.

    By default it has a context of its own, so that its models depend on nothing that ran before. A context costs ten
    times as much as a small problem: to solve many in one thread, give them one `new_context()`.

    >>> sat = Sat()
    >>> sat.require([-2, 3])
    >>> sat.solve(2), sat.true(3)
    (True, True)
    >>> sat.solve(2, 4, -3), sat.core()
    (False, [2, -3])
    """

    reads_ahead = True
    _literals = 0

    def __init__(self, context: z3.Context | None = None, tuning: Tuning = USUAL) -> None:
        self._context = context or new_context()
        self._solver = Solver("QF_FD", self._context, **tuning)
        self._model: Any = None
        self._assumed: tuple[int, ...] = ()
        self._waiting: list[Ints] = []
        self._length = self._highest = self._reading = 0
        # z3's Python objects cost ten times as much as its C calls. So terms are bare pointers, kept alive by a vector.
        self._terms: dict[int, Any] = {}
        self._declarations: dict[int, Any] = {}
        self._alive = z3.AstVector(ctx=self._context)
        self._boolean = z3.BoolSort(self._context)
        self._true = z3.BoolVal(True, self._context)
        self.require([TRUE])

    def __del__(self) -> None:
        if self._literals > _LARGE and not sys.is_finalizing():
            parts = vars(self).copy()
            vars(self).clear()
            with suppress(Stopped):
                aside(parts.clear)

    def _heard(self, call: Callable[[], T]) -> T:
        """A call of z3 during which the clock is heard. After a stop this solver is of no more use."""
        if self._literals + self._solver.spent < _HEAVY:
            return call()
        try:
            return aside(lambda: (self, call())[1])  # No part of it may be freed while z3 runs.
        except BaseException:
            self._context.interrupt()
            raise

    @property
    def spent(self) -> int:
        """The work of all attempts so far, apart from reading."""
        return self._solver.spent - self._reading

    def _term(self, literal: int) -> Any:
        if literal not in self._terms:
            context = self._context.ref()
            if literal > 0:
                term = z3.Z3_mk_const(context, z3.Z3_mk_int_symbol(context, literal), self._boolean.ast)
            else:
                term = z3.Z3_mk_not(context, self._term(-literal))
            z3.Z3_ast_vector_push(context, self._alive.vector, term)
            self._terms[literal] = term
        return self._terms[literal]

    def load(self, clauses: Ints) -> None:
        """Add the rows as clauses."""
        step = 1 + _BATCH // clauses.shape[1]
        for start in range(0, len(clauses), step):
            tick()
            part = clauses[start : start + step]
            spend(_WORK_A_LITERAL * part.size)
            self._waiting.append(part.copy())
            self._literals += part.size
            self._length, self._highest = self._length + part.size, max(self._highest, int(np.abs(part).max()))
            if self._length > _BATCH:
                self._flush()

    def _flush(self) -> None:
        """As DIMACS, a literal costs little, but each variable up to the highest costs as much as one in `require`."""
        if self._highest > min(max(self._length, _FEW_VARIABLES), _MANY_VARIABLES):
            self._heard(self._require_waiting)
        elif self._waiting:
            head = f"p cnf {self._highest} {sum(map(len, self._waiting))}\n"
            self._heard(partial(self._solver.add, head + "".join(map(_dimacs, self._waiting))))
        if self._waiting and self.reads_ahead:
            self._read()
        self._waiting, self._length, self._highest = [], 0, 0

    def _require_waiting(self) -> None:
        for part in self._waiting:
            for clause in part.tolist():
                tick()
                self.require(clause)

    def _read(self) -> None:
        """z3 takes clauses in when it is next asked, and starts on that anew if the slice runs out. On a large formula
        it would then never come to search. So it is asked at once, in a way that needs no search."""
        before = self._solver.spent
        with failures:
            self._solver.attempt([self._term(FALSE)], NO_LIMIT, self._heard)
        self._reading += self._solver.spent - before

    def require(self, clause: Iterable[int]) -> None:
        """Add one clause."""
        with failures:
            terms = [self._term(literal) for literal in clause] or [self._term(FALSE)]
            context = self._context.ref()
            formula = z3.Z3_mk_or(context, len(terms), (z3.Ast * len(terms))(*terms))
            z3.Z3_solver_assert(context, self._solver.pointer, formula)

    def attempt(self, *assumptions: int, work: int = Z3_SLICE) -> bool | None:
        """Can the clauses and the assumed literals all hold? None if this much work does not tell."""
        tick()
        self._flush()
        self._assumed = assumptions
        with failures:
            answer = self._solver.attempt([*map(self._term, assumptions)], work, self._heard)
        self._model = self._solver.model() if answer else None
        return answer

    def solve(self, *assumptions: int) -> bool:
        while (answer := self.attempt(*assumptions)) is None:
            pass
        return answer

    def core(self) -> list[int]:
        """After the answer False: some of the assumptions that cannot hold together, in their order. Not minimal."""
        needed = {term.ast.value for term in self._solver.core()}
        return [literal for literal in self._assumed if self._terms[literal].value in needed]

    def true(self, literal: int) -> bool:
        """The literal in the last model. A variable that did not matter is false."""
        context, variable = self._context.ref(), abs(literal)
        if variable not in self._declarations:
            self._declarations[variable] = z3.Z3_get_app_decl(context, self._term(variable))
        value = z3.Z3_model_get_const_interp(context, self._model.model, self._declarations[variable])
        return bool(value.value == self._true.ast.value) == (literal > 0)


def _dimacs(clauses: Ints) -> str:
    line = "%d " * clauses.shape[1] + "0\n"
    return str(line * len(clauses) % tuple(clauses.ravel().tolist()))
