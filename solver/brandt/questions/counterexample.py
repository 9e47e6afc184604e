"""Which is the smallest table that breaks an axiom or a law?"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from brandt.errors import InputError, Stopped, noting, option
from brandt.formats.files import PathLike
from brandt.laws.binding import laws_for
from brandt.laws.breach import Breach
from brandt.laws.parser import distinct_texts
from brandt.laws.syntax import Law
from brandt.levels import Goal, axiom_named, goal_named
from brandt.limits import MAX_COUNTEREXAMPLE
from brandt.problem import refuse_past_limits, refuse_unsettled_rows
from brandt.questions.listing import Collector, Tables, uncertified
from brandt.questions.vouching import Vouching
from brandt.solving.choice import Choice, chosen
from brandt.solving.engine import Result, in_order
from brandt.solving.smallest import Smallest
from brandt.table import Table
from brandt.table.codes import Bools
from brandt.table.entries import Witness, marks_at
from brandt.table.spelling import counted, listed
from brandt.tasks.interrupts import interruptible
from brandt.tasks.run import Run
from brandt.tasks.runner import runner_for

_LAST_SIZE, _LAST_SIZE_OF_GROUPOID = 6, 16
"""Unless another is asked for."""
_KEEPING = {
    "associativity": "is associative",
    "identity": "has an identity",
    "inverse": "has inverses",
    "division": "is a Latin square",
}
_BREAKING = {
    "associativity": "is not associative",
    "identity": "has no identity",
    "inverse": "lacks an inverse",
    "division": "is no Latin square",
}


@dataclass(frozen=True, repr=False, kw_only=True)
class Counterexample(Tables):
    """`tables` holds a smallest counterexample, if one was found."""

    sought: str
    """What was looked for, in words."""
    witness: Witness | None
    none_up_to: int
    """It is proved that none has this many elements or fewer."""
    remark: str | None = None
    """What the printed table does not show."""
    max_size: int | None = None

    @property
    def summary(self) -> str:
        if self.tables:
            return f"the smallest {self.sought} has {counted(self.tables[0].n, 'element')}"
        none = f"up to {counted(self.none_up_to, 'element')}, there is no {self.sought}"
        where = "before z3 had proved it too" if self.none_up_to == self.max_size else f"at {self.none_up_to + 1}"
        return f"{none}; {Stopped(self.stopped)} {where}" if self.stopped else none

    def to_json(self) -> dict[str, Any]:
        witnesses = [self.witness.to_json()] if self.witness else []
        return super().to_json() | {"witnesses": witnesses, "none_up_to": self.none_up_to}

    def __str__(self) -> str:
        return "\n".join(str(line) for line in (super().__str__(), self.witness, self.remark) if line)

    def _marks(self, table: Table) -> Bools:
        return marks_at(table, self.witness.entries if self.witness else ())


@interruptible()
def counterexample(
    level: str = "groupoid",
    *,
    axiom: str | None = None,
    law: str | None = None,
    assume: str | Iterable[str] = (),
    max_size: int | None = None,
    engine: str | None = None,
    certificate: PathLike | None = None,
    timeout: float | None = None,
    run: Run | None = None,
) -> Counterexample:
    """The smallest table that breaks the axiom and keeps the level's others, or is of the level and breaks the law.

    It obeys the laws in `assume`. Sizes are tried up to `max_size`: by default 16 among groupoids, and 6 otherwise.
    `engine` and `certificate` are as for `complete`.
    """
    if not isinstance(level, str):
        raise InputError("`counterexample` takes a level, and looks for a table; for a given one, call `witnesses`")
    goal = goal_named(level)
    with noting() as notes:
        breach = _breach(goal, axiom, law, assume)
        vouching = Vouching(breach, chosen(engine or "auto"), notes)
    among_groupoids = breach.is_among_groupoids and vouching.choice is not Choice.Z3
    largest = _last_size(max_size, among_groupoids)
    refuse_past_limits(largest, breach.laws)

    if certificate is not None:
        from brandt.questions import certify

        certify.prepare(certificate)

    smallest, table, certified = Smallest(breach, vouching.choice), None, dict[str, Any]()
    with Collector[Table]() as search, runner_for(f"counterexample {breach}", timeout, run) as runner:
        smallest.search(largest, runner)
        if smallest.found and (table := smallest.table):
            vouching.note(smallest.found)
            table = _named(table) if among_groupoids else table
            vouching.watch([table])
            vouching.confirm()
        if certificate is not None:
            make = partial(certify.of_counterexample, goal.noun, breach, len(smallest.refutations), table)
            certified = certify.written(certificate, make)
        smallest.prove_again()
    for refutation in (*smallest.refutations, Result.of_all(smallest.refutations)):
        vouching.note(refutation)
    exhaustive = not (table or search.stopped)
    claim = ("none is smaller" if table else "there is none up to that size") if smallest.refutations else None
    fields = vouching.fields(exhaustive, claim, search.stopped) | (
        certified or uncertified(certificate, search.stopped)
    )
    fields["engines"] = in_order(smallest.vouchers)
    return Counterexample(
        **fields,
        count=1 if table else 0,
        exhaustive=exhaustive,
        stopped=search.stopped,
        tables=(table,) if table else (),
        max_size=largest,
        sought=_sought(goal, breach),
        witness=smallest.witness,
        none_up_to=len(smallest.refutations),
        remark=_hidden_unit(breach, table) if table else None,
    )


def _named(groupoid: Table) -> Table:
    from brandt.algebra.names import outline

    return replace(groupoid, name=outline(groupoid))


def _hidden_unit(breach: Breach, table: Table) -> str | None:
    """A sole unit is not printed, and if it is no identity, the product does not give it away."""
    if "identity" in breach.axioms or not breach.rows or table.units is None or len(table.units) > 1:
        return None
    return f"{table.text(table.units[0])} is the unit that stands in for an identity"


def _breach(goal: Goal, axiom: str | None, law: str | None, assume: str | Iterable[str]) -> Breach:
    if (axiom is None) == (law is None):
        ways = option("axiom= or law= (laws to keep go in assume=)", "--axiom or --law (laws to keep go with --assume)")
        raise InputError(f"say what is to be broken, with one {ways}")
    axiom = None if axiom is None else axiom_named(axiom)
    if axiom == "structure":
        raise InputError("the other axioms presume `structure`; choose associativity, identity, inverse or division")
    if axiom == "inverse" and not goal.has_identities:
        raise InputError(f"a {goal.noun} has no identity to judge `inverse` by; ask for a level that has one")
    if axiom == "division" and not goal.one_unit:
        raise InputError("`division` speaks of tables in which every product is defined; ask for a magma, say")
    kept = goal._replace(axioms=tuple(name for name in goal.axioms if name != axiom))
    assumed = distinct_texts(assume)
    texts = assumed if law is None else [*assumed, law]
    laws = {each.text: each for each in laws_for(texts, goal if axiom == "identity" else kept)}
    if axiom == "identity" and any(each.has_identity for each in laws.values()):
        raise InputError("a table that breaks `identity` has no 1 for a law to speak of; s(x) is its unit")
    refuse_unsettled_rows(goal, tuple(laws.values()))
    return Breach(kept.axioms, goal.one_unit, tuple(map(laws.__getitem__, assumed)), axiom or laws[str(law)])


def _last_size(max_size: int | None, among_groupoids: bool) -> int:
    in_general, of_groupoid = MAX_COUNTEREXAMPLE
    usual, most = (_LAST_SIZE_OF_GROUPOID, of_groupoid) if among_groupoids else (_LAST_SIZE, in_general)
    if max_size is not None and max_size not in range(1, most + 1):
        raise InputError(f"{option('max_size', '--max-size')} is from 1 to {most} for this search, and not {max_size}")
    return max_size or usual


def _sought(goal: Goal, breach: Breach) -> str:
    """ "monoid that obeys `commutative` but breaks `regular`" """
    noun, keeps = goal.noun, [f"obeys {listed([f'`{law.text}`' for law in breach.assumed])}"] if breach.assumed else []
    if breach.axioms != goal.axioms:
        others = [axiom for axiom in breach.axioms if axiom != "structure"]
        noun = "magma" if goal.one_unit else "table"
        keeps[:0] = [_KEEPING[axiom] for axiom in others] if goal.one_unit else [f"keeps {listed(list(breach.axioms))}"]
    if isinstance(breach.target, Law):
        breaks = f"breaks `{breach.target.text}`"
    else:
        breaks = _BREAKING[breach.target] if goal.one_unit else f"breaks {breach.target}"
    return f"{noun} that {listed(keeps)} but {breaks}" if keeps else f"{noun} that {breaks}"
