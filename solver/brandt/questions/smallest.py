"""Is there a counterexample of this size? The kernel and z3 are asked, and numpy checks what they find."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from brandt.direct import failures
from brandt.direct.checker import Checker
from brandt.direct.laws import holds, operations
from brandt.errors import DisagreementError, InputError, option
from brandt.kernel.cdcl.laws_search import MOST_INSTANCES, breaking_magma
from brandt.kernel.laws import compiled
from brandt.laws.breach import Breach
from brandt.laws.parser import read
from brandt.laws.syntax import Law
from brandt.limits import MAX_CLAUSES
from brandt.smt.budget import clauses_for
from brandt.table import Table, numbered, restricted
from brandt.table.entries import Witness

Search = Generator[None, None, Table | None]
"""It yields after each slice of work, and returns a table, or None if there is none."""

_AS_LAWS = {
    "associativity": "associative",
    "identity": "1x = x & x*1 = x",
    "inverse": "exists y (xy = 1 & yx = 1)",
    "division": "cancellative",
}
"""The axioms, in a finite table with one unit."""

_TURNS_IF_FLAT, _TURNS_IF_NESTED = 200, 3
"""Slices that the kernel gets for each of z3's, which are ten times as long. Most questions take part of one.
The kernel is far ahead on equations and implications, but learns little from a quantifier until it is settled."""
_MOST_CLAUSES_IN_TURN = 5_000_000
"""A larger question is left to the kernel, since z3 would take long just to read it."""
_SECOND_PROOF_ELEMENTS, _SECOND_PROOF_CLAUSES, _SECOND_PROOF_WORK = 6, 60_000, 500_000
"""Within these, for each size, z3 proves again what the kernel has proved. That takes it some tenths of a second."""


class Example(NamedTuple):
    table: Table
    witness: Witness


class BySize:
    """Ask for each size in turn, from 1 upwards."""

    def __init__(self, breach: Breach, z3_alone: bool) -> None:
        self.breach = breach
        self.proved_by: dict[int, set[str]] = {}
        """For each size that has no counterexample, the engines that showed it."""
        has_identity = "identity" in breach.axioms
        self.programs = None
        # The kernel fills in products alone, so it needs the rows to be those of an identity, or not to matter.
        settled = not any("inverse" in law.rows for law in breach.laws) if has_identity else not breach.rows
        if breach.one_unit and settled and not z3_alone:
            kept = [_parsed(_AS_LAWS[axiom]) for axiom in breach.axioms if axiom != "structure"]
            target = breach.target
            if not isinstance(target, Law):
                target = _parsed("has-identity" if target == "identity" else _AS_LAWS[target])
            self.programs = tuple(compiled(laws, True, True) for laws in ([*kept, *breach.assumed], [target]))

    def example(self, n: int) -> Example | None:
        engine, table = self._first_answer(n)
        if table is None:
            self.proved_by[n] = {engine}
            return None
        checker = Checker(table)
        kept = all(checker.can_judge(axiom) and not checker.witness(axiom) for axiom in self.breach.axioms)
        obeyed = all((tables := operations(checker, law)) and holds(law, tables) for law in self.breach.assumed)
        if not (kept and obeyed and (witness := witness_against(self.breach.target, checker))):
            question = f"the product {table.product.tolist()}"
            raise DisagreementError(question, "it is a counterexample", "it is none", (engine, "numpy"))
        return Example(table, witness)

    def _first_answer(self, n: int) -> tuple[str, Table | None]:
        turns = [("z3", self._by_z3(n))]
        if self.programs and self.programs[0].instances(n) <= MOST_INSTANCES:
            is_flat = all(program.is_flat for program in self.programs)
            z3 = turns if clauses_for(self.breach, n) <= _MOST_CLAUSES_IN_TURN else []
            kernel = [("kernel", self._by_kernel(n))] * (_TURNS_IF_FLAT if is_flat else _TURNS_IF_NESTED)
            turns = z3 + kernel if "z3" in self.proved_by.get(n - 1, ()) else kernel + z3
        while True:
            for engine, search in turns:
                try:
                    next(search)
                except StopIteration as ended:
                    return engine, ended.value
                except InputError:  # z3 has met its limit on clauses
                    if not (turns := [turn for turn in turns if turn[0] != engine]):
                        raise InputError(
                            f"there is none up to {n - 1} elements, and {n} take z3 more than the limit of "
                            f"{MAX_CLAUSES:,} clauses; use shorter laws, or a lower {option('max_size', '--max-size')}"
                        ) from None
                    break

    def _by_kernel(self, n: int) -> Search:
        assert self.programs
        kept, broken = self.programs
        product = yield from breaking_magma(n, kept, broken, "identity" in self.breach.axioms)
        if product is None:
            return None
        table = Checker(Table(numbered(n), product)).table
        if "inverse" not in self.breach.axioms:
            return table
        # The identity is the first element. Without associativity there may be several inverses; the first will do.
        return replace(table, inverse=((product == 0) & (product.T == 0)).argmax(axis=1))

    def _by_z3(self, n: int) -> Search:
        from brandt.smt.breaking import Breaker

        breaker = Breaker(n, self.breach)
        while (exists := breaker.encoding.attempt()) is None:
            yield
        if not exists:
            return None
        table = breaker.table()
        assert table.units is not None
        return restricted(table, np.argsort(~np.isin(np.arange(n), table.units), kind="stable"), numbered(n))

    def prove_again(self) -> None:
        """Have z3 go over the sizes that the kernel ruled out, if that is cheap and they go beyond one element."""
        largest = max(self.proved_by, default=0)
        if not 1 < largest <= _SECOND_PROOF_ELEMENTS or clauses_for(self.breach, largest) > _SECOND_PROOF_CLAUSES:
            return
        from brandt.smt.breaking import Breaker

        for n in sorted(self.proved_by, reverse=True):
            if "z3" not in self.proved_by[n]:
                exists = Breaker(n, self.breach).encoding.attempt(work=_SECOND_PROOF_WORK)
                if exists:
                    question = f"a counterexample with {n} elements"
                    raise DisagreementError(question, "there is one", "there is none", ("z3", "kernel"))
                if exists is None:
                    return
                self.proved_by[n].add("z3")

    @property
    def engines(self) -> tuple[str, ...]:
        """Those that the verdict rests on. z3 is among them only if it ruled out every size that was ruled out."""
        proofs = self.proved_by.values()
        z3 = ["z3"] if proofs and all("z3" in engines for engines in proofs) else []
        kernel = ["kernel"] if any("kernel" in engines for engines in proofs) else []
        return (*z3, *kernel)


@cache
def _parsed(text: str) -> Law:
    return read(text).law


def witness_against(target: str | Law, checker: Checker) -> Witness | None:
    if target == "identity":  # It is to fail whatever the units are.
        checker = Checker(Table(checker.table.elements, checker.table.product))
    if target == "inverse":
        checker = Checker(replace(checker.table, inverse=None))
    if not isinstance(target, Law):
        return checker.witness(target)
    tables = operations(checker, target)
    return next(failures.witnesses(checker.table, target, tables), None) if tables else None
