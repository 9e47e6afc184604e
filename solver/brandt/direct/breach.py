"""numpy's verdict on a counterexample: does a table keep what it is to keep, and break what it is to break?"""

from __future__ import annotations

from dataclasses import replace

from brandt.direct import failures
from brandt.direct.checker import Checker
from brandt.direct.laws import holds, operations
from brandt.laws.breach import Breach
from brandt.laws.syntax import Law
from brandt.table import Table
from brandt.table.entries import Witness


def witness_of(breach: Breach, table: Table) -> Witness | None:
    """Where the table breaks the target, or None if it does not commit the breach."""
    checker = Checker(table)
    keeps = all(checker.can_judge(axiom) and not checker.witness(axiom) for axiom in breach.axioms)
    if not (keeps and all((tables := operations(checker, law)) and holds(law, tables) for law in breach.assumed)):
        return None
    return witness_against(breach.target, checker)


def witness_against(target: str | Law, checker: Checker) -> Witness | None:
    if target == "identity":  # It is to fail whatever the units are.
        checker = Checker(Table(checker.table.elements, checker.table.product))
    if target == "inverse":
        checker = Checker(replace(checker.table, inverse=None))
    if not isinstance(target, Law):
        return checker.witness(target)
    tables = operations(checker, target)
    return next(failures.witnesses(checker.table, target, tables), None) if tables else None
