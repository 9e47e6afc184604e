"""z3's contexts and solvers, made so that brandt can share z3 with the program that imports it.

z3 has global parameters, which are the host's. Ours are stated to each solver instead. A few can only be global:
those are set aside while a context or a solver is made or a script is run, and are then put back.
"""

from __future__ import annotations

import mmap
import threading
from collections.abc import Callable, Sequence
from operator import call
from typing import Any

import z3

from brandt.errors import RunError
from brandt.smt.budget import Z3_SLICE
from brandt.tasks.budget import spend
from brandt.tasks.clock import tick

_WORK_A_UNIT = 15
"""One of z3's units takes about as long as so many of a budget's."""

_CONTEXT_BYTES = 24 * 2**20
"""A little more than a new context takes."""

NO_LIMIT = 2**32 - 1

_FOR_SOLVERS = {
    "ctrl_c": False,  # Python's own handler must see Ctrl-C.
    "compact": False,  # Compacting a model costs ten times as much as finding it.
    **dict.fromkeys(("timeout", "max_conflicts", "max_memory", "restart.max", "inprocess.max"), NO_LIMIT),
    # Local search cannot prove that there is no model, and with threads the model is left to chance.
    **dict.fromkeys(("local_search", "ddfw_search", "prob_search"), False),
    "threads": 1,
    "local_search_threads": 0,
    "ddfw.threads": 0,
}
_ONLY_GLOBAL = {
    **dict.fromkeys(("ctrl_c", "proof", "parallel.enable", "smtlib2_compliant"), "false"),
    **dict.fromkeys(("model", "auto_config", "pp.bv_literals"), "true"),
    **dict.fromkeys(("timeout", "pp.max_num_lines", "rewriter.max_steps", "rewriter.max_memory"), str(NO_LIMIT)),
    **dict.fromkeys(("rlimit", "memory_max_size"), "0"),
}
"""But for `ctrl_c`, these are z3's defaults. A parameter that is in neither list cannot change a verdict."""


class _SetAside:
    """While any thread is in this block, the parameters `_ONLY_GLOBAL` are ours. Then they are the host's again."""

    def __init__(self) -> None:
        self._lock, self._inside, self._theirs = threading.Lock(), 0, dict[str, str]()

    def __enter__(self) -> None:
        with self._lock:
            if not self._inside:
                self._theirs = {name: now for name, ours in _ONLY_GLOBAL.items() if (now := z3.get_param(name)) != ours}
                for name in self._theirs:
                    z3.Z3_global_param_set(name, _ONLY_GLOBAL[name])
            self._inside += 1

    def __exit__(self, *details: object) -> None:
        with self._lock:
            self._inside -= 1
            if not self._inside:
                for name, value in self._theirs.items():
                    z3.Z3_global_param_set(name, value)


_set_aside = _SetAside()


class _Failures:
    """In this block z3's exceptions become ours."""

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, z3.Z3Exception):
            raise _failure(error.value.decode() if isinstance(error.value, bytes) else str(error.value)) from None


failures = _Failures()


def _failure(reason: str) -> Exception:
    if "memory" in reason or "bad_alloc" in reason:
        return MemoryError("z3 ran out of memory")
    return RunError(f"z3 gave up: {reason.strip().partition(chr(10))[0]}")


def new_context() -> z3.Context:
    """A context, with all that is made in it, belongs to one thread at a time."""
    try:
        # If there is no room for it, z3's Python layer goes on with a null pointer and the process is lost.
        mmap.mmap(-1, _CONTEXT_BYTES).close()
    except OSError:
        raise MemoryError from None
    with _set_aside, failures:
        return z3.Context()


def evaluated(context: z3.Context, script: str) -> str:
    """What z3 prints for these SMT-LIB commands. They must not hold `set-option`, which is global."""
    with _set_aside, failures:
        return str(z3.Z3_eval_smtlib2_string(context.ref(), script))


class Solver:
    """A solver that works in slices, and keeps what it has learnt from one to the next."""

    def __init__(self, logic: str, context: z3.Context, **parameters: object) -> None:
        self.spent = 0
        """The work of all attempts so far."""
        self._work = Z3_SLICE
        with _set_aside, failures:
            self._solver = z3.SolverFor(logic, context)
            self._solver.set(**_FOR_SOLVERS, **parameters, rlimit=Z3_SLICE)
            self._counter()  # z3 builds the solver, and reads the global parameters, when it is first used.
        self.pointer = self._solver.solver

    def _counter(self) -> int:
        statistics = self._solver.statistics()
        context = self._solver.ctx.ref()
        for k in reversed(range(len(statistics))):
            if z3.Z3_stats_get_key(context, statistics.stats, k) == "rlimit count":
                return int(statistics[k][1])
        return 0

    def add(self, script: str) -> None:
        """Assertions in SMT-LIB, or clauses in DIMACS."""
        with failures:
            self._solver.from_string(script)

    def attempt(
        self,
        assumptions: Sequence[z3.Ast] = (),
        work: int = Z3_SLICE,
        caller: Callable[[Callable[[], int]], int] = call,
    ) -> bool | None:
        """Is it satisfiable? None only if this much work was spent without an answer. `caller` makes the long call."""
        tick()
        work = min(max(1, work), NO_LIMIT)  # To z3, 0 is no limit.
        with failures:
            if work != self._work:
                self._solver.set(rlimit=work)
                self._work = work
            before = self._counter()
            terms = (z3.Ast * len(assumptions))(*assumptions)
            context = self._solver.ctx.ref()
            answer = caller(lambda: z3.Z3_solver_check_assumptions(context, self.pointer, len(terms), terms))
            spent = self._counter() - before
            self.spent += spent
            spend(_WORK_A_UNIT * spent)
            if answer != z3.Z3_L_UNDEF:
                return bool(answer == z3.Z3_L_TRUE)
            if spent < work:
                raise _failure(self._solver.reason_unknown())
            return None

    def model(self) -> z3.ModelRef:
        with failures:
            return self._solver.model()

    def core(self) -> list[Any]:
        with failures:
            return list(self._solver.unsat_core())
