"""The engines that a user can ask for."""

from __future__ import annotations

from enum import StrEnum

from brandt.errors import InputError, RunError, note, option
from brandt.kernel.library import fault
from brandt.levels import did_you_mean
from brandt.table.spelling import shown


class Choice(StrEnum):
    AUTO = "auto"
    """z3 completes a small table. Otherwise the kernel searches, and z3 vouches within its budgets."""
    Z3 = "z3"
    """z3 does all the search."""
    BOTH = "both"
    """As AUTO, but z3 has no budget for vouching."""
    KERNEL = "kernel"
    """z3 is not asked."""


def chosen(engine: str) -> Choice:
    """The choice of this name. If the kernel cannot be loaded, the default falls back to z3, with a note."""
    names = [choice.value for choice in Choice]
    if engine not in names:
        raise InputError(
            f"{shown(str(engine))} is no engine; {did_you_mean(engine, names)}the engines are {', '.join(names)}"
        )
    if engine == Choice.Z3 or not (cause := fault()):
        return Choice(engine)
    if engine != Choice.AUTO:
        raise RunError(cause)
    note(f"z3 searches alone, since {cause}")
    return Choice.Z3


def refuse_without_z3(choice: Choice, question: str) -> None:
    """For a question that only z3 can search."""
    if choice is Choice.KERNEL:
        flag = option('engine="kernel"', "--engine kernel")
        raise InputError(f"the kernel cannot search for {question}; leave out {flag}")
