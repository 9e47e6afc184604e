"""Which level does a table reach, and where does it fail?"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from brandt.direct import failures
from brandt.direct.checker import Checker
from brandt.direct.laws import operations
from brandt.errors import DisagreementError, InputError, option
from brandt.formats.reading import TableLike
from brandt.laws.binding import cautions
from brandt.laws.parser import read_together
from brandt.laws.syntax import Compound, Law, walk
from brandt.levels import ALL_AXIOMS, AXIOMS, GOALS, LEVELS, did_you_mean, goal_named
from brandt.limits import Z3_BUDGET, Z3_ELEMENTS
from brandt.questions.check.verdict import Judgement, Verdict
from brandt.questions.given import in_time, known
from brandt.smt.budget import OverBudget, affordable
from brandt.table.spelling import counted
from brandt.tasks.clock import running
from brandt.tasks.interrupts import interruptible

if TYPE_CHECKING:
    from brandt.tasks.run import Run

ENGINES = ("both", "z3", "numpy")

Claim = str | Law
"""An axiom or a law."""


@interruptible()
def check(
    table: TableLike,
    level: str = "groupoid",
    *,
    laws: str | Iterable[str] = (),
    engine: str = "both",
    timeout: float | None = None,
    run: Run | None = None,
) -> Verdict:
    """Judge the axioms and the laws. Blank cells are undefined; rows that are left out are found.

    With `engine="both"`, z3 and numpy each decide, within z3's budget, and DisagreementError is raised if they
    differ. Witnesses are always worked out by numpy. Raises `Stopped` after `timeout` seconds, or if `run` cancels.
    """
    goal, (original, timeout) = goal_named(level), in_time(table, timeout, level)
    if engine not in ENGINES:
        raise InputError(
            f"`{engine}` is no engine; {did_you_mean(engine, ENGINES)}the engines are {', '.join(ENGINES)}"
        )
    readings = read_together(laws, original.elements)
    parsed = [reading.law for reading in readings]
    for law in parsed:
        law.refuse_past_limit(original.n)
    with running(timeout, run.cancel.is_set if run and run.cancel else None):
        checker = Checker(known(original))
        axioms = ALL_AXIOMS if "division" in goal.axioms else AXIOMS
        judged, engines, left = _judged(checker, [*axioms, *parsed], engine)
        holding = {axiom for axiom in axioms if judged[axiom].holds}
        if holding.issuperset(AXIOMS) or (checker.can_judge("division") and not checker.witness("division")):
            holding.add("division")
        found = replace(checker.table, inverse=checker.inverse) if holding.issuperset(AXIOMS) else checker.table
        m = None if found.units is None else len(found.units)
        levels = [each for each in GOALS.values() if holding.issuperset(each.axioms) and (m == 1 or not each.one_unit)]
        reached = LEVELS[next((k for k, axiom in enumerate(AXIOMS) if axiom not in holding), len(AXIOMS))]
        traits = ("associativity" in holding, m == 1, "identity" in holding)
        hints: tuple[str, ...] = ()
        if goal not in levels:
            from brandt.questions.check.hints import hints_for

            hints = tuple(hints_for(original, checker, holding, goal))
        return Verdict(
            holds=goal in levels and all(judged[law].holds for law in parsed),
            asked=goal.noun,
            level=reached,
            levels=tuple(each.noun for each in levels),
            type=(found.n, m),
            axioms={axiom: judged[axiom] for axiom in axioms},
            laws={law.text: judged[law] for law in parsed},
            engines=engines,
            hints=hints,
            notes=(
                *_past_budget(left, engines),
                *(said for each in readings for said in cautions(each, original, *traits)),
            ),
            table=found if checker.rows and checker.rows.settled else checker.given,
        )


def _judged(
    checker: Checker, claims: list[Claim], engine: str
) -> tuple[dict[Claim, Judgement], tuple[str, ...], list[Claim]]:
    """Each claim's judgement, the engines that ran, and the claims that were past z3's budget."""
    asked = [
        each for each in claims if (operations(checker, each) if isinstance(each, Law) else checker.can_judge(each))
    ]
    by_z3 = {} if engine == "numpy" else _ask_z3(checker, asked, insist=engine == "z3")
    judged = {}
    for claim in claims:
        trusted = engine == "z3" and by_z3.get(claim, False)
        ours = judged[claim] = (
            _law(checker, claim, trusted) if isinstance(claim, Law) else _axiom(checker, claim, trusted)
        )
        if by_z3.get(claim, ours.holds) != ours.holds:
            theirs, numpys = ("it fails", "it holds") if ours.holds else ("it holds", f"it fails ({ours.message})")
            raise DisagreementError(_name(claim), theirs, numpys)
    engines = tuple(name for name, ran in (("z3", by_z3), ("numpy", engine != "z3")) if ran)
    return judged, engines, [claim for claim in asked if claim not in by_z3 and engine == "both"]


def _name(claim: Claim) -> str:
    return f"`{claim.text}`" if isinstance(claim, Law) else claim


def _past_budget(left: list[Claim], engines: tuple[str, ...]) -> Iterator[str]:
    if left:
        what = " and ".join(map(_name, left)) if "z3" in engines else "this table"
        budget, insist = f"{Z3_ELEMENTS} elements and {Z3_BUDGET:,} products", option('engine="z3"', "--engine z3")
        yield f"numpy alone judged {what}: that is past z3's budget of {budget}; {insist} insists"


def _ask_z3(checker: Checker, claims: list[Claim], insist: bool) -> dict[Claim, bool]:
    answers: dict[Claim, bool] = {}
    if insist or affordable(checker.given):
        from brandt.smt.checker import loaded

        with loaded(checker.given, replace(checker.table, inverse=checker.inverse), insist) as z3:
            for claim in claims:
                with suppress(OverBudget):
                    answers[claim] = z3.obeys(claim) if isinstance(claim, Law) else z3.holds(claim)
    return answers


def _axiom(checker: Checker, axiom: str, trusted: bool) -> Judgement:
    if not checker.can_judge(axiom):
        cause = "some products are undefined" if axiom == "division" else "there are no identities"
        return Judgement(None, message=cause if checker.rows else "structure fails")
    witness = None if trusted else checker.witness(axiom)
    return Judgement(witness is None, witness, witness.message if witness else None)


def _law(checker: Checker, law: Law, trusted: bool) -> Judgement:
    tables = operations(checker, law)
    if tables is None:
        return Judgement(None, message=_unsettled(checker, law))
    if not trusted and (witness := next(failures.witnesses(checker.table, law, tables), None)):
        return Judgement(False, witness, witness.message)
    remarks, vacuous, skipped = [], failures.vacuous(law, tables), failures.lacking_inverse(law, tables)
    if vacuous:
        has_premises = any(isinstance(part, Compound) and part.sign == "->" for part in walk(law.formula))
        cause = "all its terms defined" + (" and its premises true" if has_premises else "")
        remarks.append(f"vacuously, since no assignment has {cause}")
    if skipped:
        remarks.append(f"{counted(skipped, 'assignment')} skipped for want of an inverse, which `invertible` demands")
    return Judgement(True, message="; ".join(remarks) or None, vacuous=vacuous, skipped=skipped)


def _unsettled(checker: Checker, law: Law) -> str:
    if law.has_identity and not checker.has_one_identity:
        if checker.rows and len(checker.rows.units) > 1:
            return "1 needs a table with one unit; write s(x) for the unit at x"
        return "there is no identity for 1 to stand for"
    if checker.rows and checker.rows.settled:
        return "an element has several inverses; an inverse row can say which is meant"
    return f"without identities the table does not settle the {' and '.join(sorted(law.rows))} of an element"
