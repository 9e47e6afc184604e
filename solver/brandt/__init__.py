"""Check, complete and classify finite groupoids, groups, monoids and categories.

>>> import brandt
>>> brandt.check([[0, 1], [1, 0]], "group")
<Verdict: a group of order 2>

`__all__` is the public surface. Each name is imported when it is first used, which keeps start-up short.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from brandt.version import __version__ as __version__

if TYPE_CHECKING:
    from brandt.errors import BrandtError, DisagreementError, InputError, RunError, Stopped
    from brandt.explain.step import Step
    from brandt.formats.reading import parse, read, read_all
    from brandt.questions.check import check
    from brandt.questions.check.verdict import Judgement, Verdict
    from brandt.questions.classify import Classes, classify
    from brandt.questions.compare import Comparison, compare
    from brandt.questions.complete import Completions, complete, completions
    from brandt.questions.conflict import Conflict
    from brandt.questions.constructions import isotropy_bundle, opposite, product, union, with_zero
    from brandt.questions.counterexample import Counterexample, counterexample
    from brandt.questions.describe import describe
    from brandt.questions.describe.description import Description
    from brandt.questions.describe.drawing import dot
    from brandt.questions.evaluate import Evaluation, evaluate
    from brandt.questions.forced import Forced, forced
    from brandt.questions.given import as_table
    from brandt.questions.make import make, tabulate
    from brandt.questions.puzzle import Puzzle, puzzle
    from brandt.questions.repair import Change, Repair, repair
    from brandt.questions.saving import dumps, write
    from brandt.questions.sheet import sheet
    from brandt.questions.steps import Steps, steps
    from brandt.questions.sub import Generated, Sub, Subs, sub
    from brandt.questions.verify import Verification, checker_source, verify
    from brandt.questions.witnesses import Witnesses, witnesses
    from brandt.table import Table
    from brandt.table.codes import BLANK, UNDEFINED, UNKNOWN
    from brandt.table.entries import Entry, Witness
    from brandt.tasks.run import Run

_HOMES = {
    "table.codes": "BLANK UNDEFINED UNKNOWN",
    "table.entries": "Entry Witness",
    "errors": "BrandtError DisagreementError InputError RunError Stopped",
    "explain.step": "Step",
    "formats.reading": "parse read read_all",
    "questions.check": "check",
    "questions.classify": "Classes classify",
    "questions.compare": "Comparison compare",
    "questions.complete": "Completions complete completions",
    "questions.conflict": "Conflict",
    "questions.constructions": "isotropy_bundle opposite product union with_zero",
    "questions.counterexample": "Counterexample counterexample",
    "questions.describe": "describe",
    "questions.describe.description": "Description",
    "questions.describe.drawing": "dot",
    "questions.evaluate": "Evaluation evaluate",
    "questions.forced": "Forced forced",
    "questions.given": "as_table",
    "questions.make": "make tabulate",
    "questions.puzzle": "Puzzle puzzle",
    "questions.repair": "Change Repair repair",
    "questions.saving": "dumps write",
    "questions.sheet": "sheet",
    "questions.steps": "Steps steps",
    "questions.sub": "Generated Sub Subs sub",
    "questions.check.verdict": "Judgement Verdict",
    "questions.verify": "Verification checker_source verify",
    "questions.witnesses": "Witnesses witnesses",
    "table": "Table",
    "tasks.run": "Run",
}

_MOVED = {
    "entries": "table.entries",
    "questions.description": "questions.describe.description",
    "questions.properties": "questions.describe.properties",
    "questions.subs": "questions.sub",
    "questions.verdict": "questions.check.verdict",
}
"""The former names of modules that hold parts of answers. A pickle names the module of each class in it."""

__all__ = [
    "BLANK",
    "UNDEFINED",
    "UNKNOWN",
    "BrandtError",
    "Change",
    "Classes",
    "Comparison",
    "Completions",
    "Conflict",
    "Counterexample",
    "Description",
    "DisagreementError",
    "Entry",
    "Evaluation",
    "Forced",
    "Generated",
    "InputError",
    "Judgement",
    "Puzzle",
    "Repair",
    "Run",
    "RunError",
    "Step",
    "Steps",
    "Stopped",
    "Sub",
    "Subs",
    "Table",
    "Verdict",
    "Verification",
    "Witness",
    "Witnesses",
    "as_table",
    "check",
    "checker_source",
    "classify",
    "compare",
    "complete",
    "completions",
    "counterexample",
    "describe",
    "dot",
    "dumps",
    "evaluate",
    "forced",
    "isotropy_bundle",
    "make",
    "opposite",
    "parse",
    "product",
    "puzzle",
    "read",
    "read_all",
    "repair",
    "sheet",
    "steps",
    "sub",
    "tabulate",
    "union",
    "verify",
    "with_zero",
    "witnesses",
    "write",
]


class _Moved(ModuleType):
    """Stands under a former name, and imports the module when a class is asked of it."""

    def __getattr__(self, name: str) -> Any:
        if not name[:1].isupper():
            raise AttributeError(name)
        return getattr(import_module(f"brandt.{_MOVED[self.__name__.removeprefix('brandt.')]}"), name)


sys.modules.update({f"brandt.{former}": _Moved(f"brandt.{former}") for former in _MOVED})


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
