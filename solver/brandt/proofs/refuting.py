"""The search for the proof in a certificate: that there is no table beside those that are listed.

The kernel's prover gets the instances of associativity that the CDCL search advises, and more of them, and of the laws,
whenever it finds a model that breaks one. Where elements are alike and no table is listed, the proof goes through
cases. Only one of the cases that are alike is refuted, and the others follow by a swap.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count, islice
from math import inf
from typing import NamedTuple

import numpy as np

from brandt.direct import laws as direct
from brandt.errors import DisagreementError
from brandt.laws.breach import Breach
from brandt.laws.clauses import negated
from brandt.laws.parser import read
from brandt.laws.syntax import Law, Quantified
from brandt.laws.witnesses import failure_at
from brandt.levels import Goal
from brandt.problem import Fact, Problem, blank_table
from brandt.proofs.axioms import Axioms
from brandt.proofs.formulas import AXIOMS_AS_LAWS, Tree, statement, tree_of
from brandt.smt.budget import size_of_laws
from brandt.solving.second_opinion import advice_for
from brandt.table.codes import ROWS, UNDEFINED, Bools, Ints

_EAGER_ELEMENTS = 6
"""Up to this size the prover gets all of associativity."""
_EAGER_LAW_CLAUSES = 500_000
"""And up to this, all the instances of a law."""
_LAW_INSTANCES = 20
"""That are explained at a time, of a law that a model breaks."""
_ADVICE_WORK = 1_000_000_000
"""A longer search would give a proof past the limit on its size."""
_WORK_AN_INSTANCE = 400
"""Advice with more instances than its work allows is passed over, since cases give a shorter proof."""
_SLICE = 20_000_000
"""The prover's work between two looks at its size."""

_CASE_WORK, _CASES, _GROWTH = 30_000, 500, 8
"""A case that takes more work is split. After so many cases the search starts again, with so many times the work."""
_WHOLE_WORK = 2000
"""Before any case, the whole problem gets so many times that work, unless most of its elements are alike."""
_ACTING = 8
"""For so many given products x·y, the prover gets all the instances of associativity that start with them."""


def no_other(problem: Problem, products: Ints, first: int) -> Iterator[str]:
    """The lines that refute any further completion. The first has this number."""
    search = _Search(problem, None, len(products))
    search.axioms.exclude(products)
    return search.lines(first)


def no_breach(breach: Breach, n: int, first: int) -> Iterator[str]:
    """The same for a counterexample of this size."""
    problem = Problem(blank_table(n), Goal("table", breach.axioms, breach.one_unit), breach.assumed)
    target = breach.target if isinstance(breach.target, Law) else read(AXIOMS_AS_LAWS[breach.target]).law
    return _Search(problem, target, 0, is_axiom=target is not breach.target).lines(first)


class _Case(NamedTuple):
    """What is supposed: elements at which the target fails, or which a law says to exist; and then entries."""

    literals: tuple[int, ...] = ()
    witness: tuple[int, ...] = ()
    failing: Tree = None
    """The instance of the target at those elements."""
    facts: tuple[Fact, ...] = ()
    named: tuple[int, ...] = ()
    """The elements that are no longer alike, in the order in which they came up."""


def _denial(law: Law) -> Law:
    """Of a law that starts with `exists`."""
    formula = negated(law.formula.body)
    assert isinstance(formula, Quantified)
    return Law("a denial", formula._replace(terms=(*law.formula.terms, *formula.terms)))


class _TooManyCases(Exception):
    pass


class _Search:
    def __init__(self, problem: Problem, target: Law | None, listed: int, is_axiom: bool = False) -> None:
        self._problem, self._target, self._listed, self.n = problem, target, listed, problem.n
        self._sign = -1
        """Is the instance at a witness false, as for a target, or true, as for a law that something exists?"""
        every = (*problem.laws, *([target] if target else []))
        self.axioms = Axioms(problem, frozenset().union(*(law.rows for law in every)))
        self._clauses, self._meanings = self.axioms.clauses, self.axioms.meanings
        self._prover = self._clauses.prover
        self._statements = [statement(tree_of(law)) for law in problem.laws]
        for k, (law, stated) in enumerate(zip(problem.laws, self._statements, strict=True)):
            self._clauses.add("law {}", (k,), self._meanings.variable(stated))
            if size_of_laws((law,), self.n) <= _EAGER_LAW_CLAUSES:
                self._meanings.explain(stated)
        alike = problem.interchangeable & (not listed)
        self._root = _Case(named=tuple(np.flatnonzero(~alike).tolist()))
        if target:
            self._root = self._root._replace(failing=statement(tree_of(target, keeps_names=is_axiom)))
            self._clauses.add("broken", (), -self._meanings.variable(self._root.failing))
        for law, stated in zip(problem.laws, self._statements, strict=True):
            if not self._target and not listed and tree_of(law)[0] == "exists":
                self._target, self._sign, self._root = _denial(law), 1, self._root._replace(failing=stated)
        if problem.goal.is_associative and self.n <= _EAGER_ELEMENTS:
            self.axioms.associate(np.indices((self.n,) * 6).reshape(6, -1).T)
        self._work = self._cases_left = 0

    def lines(self, first: int) -> Iterator[str]:
        return self._clauses.lines(self._empty_clause(), first)

    def _empty_clause(self) -> int:
        root, alike = self._root, self.n - len(self._root.named)
        if alike > 1 and 2 * alike <= self.n and self._refutes(root, _WHOLE_WORK * _CASE_WORK):
            return self._prover.result
        if alike > 1 and self._problem.goal.is_associative:
            self._associate_given()
        for round_ in count():
            self._work, self._cases_left = _CASE_WORK * _GROWTH**round_, _CASES
            try:
                return self._refutation(root)
            except _TooManyCases:
                continue
        raise AssertionError

    def _associate_given(self) -> None:
        named = np.isin(np.arange(self.n), self._root.named)
        product = self._problem.table.product
        z, v, w = np.indices((self.n,) * 3).reshape(3, -1)
        for x, y in np.argwhere((product >= 0) & named & named[:, None])[:_ACTING]:
            self.axioms.associate(np.stack(np.broadcast_arrays(x, y, z, product[x, y], v, w), axis=1))

    # ---- cases ----

    def _refutation(self, case: _Case) -> int:
        """A clause that denies some of what the case supposes."""
        if self._prover.solve(case.literals, 0) is False:
            return self._prover.result
        if self._target and len(case.witness) < self._free_variables:
            return self._by_cases(case, self._witnesses(case), case.named)
        if case.failing:
            self._meanings.explain(case.failing)
        if (cell := self._open_cell(case)) is None:
            self._refutes(case, inf)
            return self._prover.result
        self._cases_left -= 1
        if self._cases_left < 0:
            raise _TooManyCases
        if self._refutes(case, self._work):
            return self._prover.result
        return self._by_cases(case, self._values(case, *cell), (*case.named, *cell))

    def _by_cases(self, case: _Case, cases: dict[int, _Case], named: Collection[int]) -> int:
        """There is a case for each element, and the clauses say that one holds. All but the `named` are alike."""
        first, *alike = [x for x in range(self.n) if x not in named] or [UNDEFINED]
        for x, each in cases.items():
            if x in alike:
                continue
            clause = self._refutation(each)
            literals, own = self._prover.literals(clause), -each.literals[-1]
            if own not in literals:
                return clause
            for other in alike if x == first else ():
                swapped = [-cases[other].literals[-1] if literal == own else literal for literal in literals]
                self._clauses.add_swap(clause, x, other, swapped)
        self._refutes(case, inf)
        return self._prover.result

    @property
    def _free_variables(self) -> int:
        return len(self._target.formula.variables) if self._target else 0

    def _witnesses(self, case: _Case) -> dict[int, _Case]:
        return {
            x: _Case(
                (*case.literals, self._sign * self._meanings.variable(instance)),
                (*case.witness, x),
                instance,
                named=tuple(dict.fromkeys((*case.named, x))),
            )
            for x, instance in enumerate(self._instances(case.failing))
        }

    def _instances(self, formula: Tree) -> list[Tree]:
        """Of the quantifier in a formula, which may stand behind terms that are to be defined."""
        while formula[0] not in ("all", "exists"):
            _, formula = self._meanings.parts(formula)
        return self._meanings.parts(formula)

    def _open_cell(self, case: _Case) -> tuple[int, int] | None:
        """The next that is not settled, or None if no two elements would then be alike.

        The rows of given products, or of what a law says to exist, are filled first, as in a coset table. Without any,
        the table grows from its corner.
        """
        order = [*case.named, *(x for x in range(self.n) if x not in case.named)]
        if len(order) - len(case.named) < 2 or self._prover.solve(case.literals, 0) is False:
            return None
        is_open = self._prover.true()[self._clauses.product].sum(axis=2) == 0
        acting = [x for x in self._root.named if (self._problem.table.product[x] >= 0).any()]
        acting = acting or (list(case.witness) if self._sign > 0 else [])
        for k, x in enumerate(order[:-2]):
            corner = [cell for y in order[: k + 1] for cell in ((x, y), (y, x))]
            for cell in [(y, x) for y in acting] or corner:
                if is_open[cell]:
                    return cell
        return None

    def _values(self, case: _Case, x: int, y: int) -> dict[int, _Case]:
        return {
            v: case._replace(
                literals=(*case.literals, int(self._clauses.product[x, y, v])),
                facts=(*case.facts, Fact(x, y, v)),
                named=tuple(dict.fromkeys((*case.named, x, y, x if v == UNDEFINED else v))),
            )
            for v in range(UNDEFINED, self.n)
        }

    # ---- one case ----

    def _refutes(self, case: _Case, work: float) -> bool:
        """Does the prover refute it? It gets all the work that it needs if the CDCL search does so within this."""
        prover = self._prover
        if prover.solve(case.literals, 0) is False:
            return True
        if self._takes_advice(case, int(min(work, _ADVICE_WORK))):
            work = inf
        until, anew = prover.work + work, True
        while prover.work < until:
            exists = prover.solve(case.literals, int(min(_SLICE, until - prover.work)), anew)
            if exists is False:
                return True
            self._clauses.refuse_past_limit()
            if anew := bool(exists):
                self._mend(prover.true())
        return False

    def _takes_advice(self, case: _Case, work: int) -> bool:
        problem, goal = self._problem.given_also(case.facts), self._problem.goal
        if not goal.is_associative or self.n <= _EAGER_ELEMENTS or (goal.has_inverses and not goal.has_identities):
            return False
        if self._target:
            problem = replace(problem, laws=(*problem.laws, failure_at(self._target, case.witness)))
        advice = advice_for(problem, self._listed, work)
        if advice is None or len(advice.instances) > work // _WORK_AN_INSTANCE:
            return False
        self.axioms.associate(advice.instances)
        return True

    def _mend(self, true: Bools) -> None:
        """Add clauses that this model breaks."""
        lines = self.axioms.lines_in(true)
        laws = zip(self._problem.laws, self._statements, strict=True)
        is_new = [self._explain_faults(law, stated, lines) for law, stated in laws]
        if not self.axioms.mend(true, lines[: self.n]) and not any(is_new):
            question = f"the product {lines[: self.n].tolist()}"
            raise DisagreementError(question, "it will do", "there is none such", ("the prover", "the search"))

    def _explain_faults(self, law: Law, stated: Tree, lines: Ints) -> bool:
        tables = {"product": lines[: self.n]} | dict(zip(ROWS, lines[self.n :], strict=True))
        for values, truths in direct.instances(law.formula, tables, {}):
            faults = islice(direct.singly(values, truths == direct.FALSE), _LAW_INSTANCES)
            places = [[int(fault[x]) for x in law.formula.variables] for fault in faults]
            are_new = [self._explain_instance(stated, place) for place in places]
            if any(are_new):
                return True
        return False

    def _explain_instance(self, formula: Tree, elements: Sequence[int]) -> bool:
        for x in elements:
            formula = self._instances(formula)[x]
        return self._meanings.explain(formula)
