"""Who stands behind the answer of a search: as keys for scripts, and as one line for people."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from brandt.errors import Stopped, option
from brandt.laws.binding import skipping
from brandt.laws.breach import Breach
from brandt.problem import Problem
from brandt.solving.choice import Choice
from brandt.solving.engine import Result, in_order
from brandt.solving.second_opinion import TABLES, confirms
from brandt.table import Table
from brandt.table.spelling import listed

_NAMES = {"kernel": "the kernel", "embedding": "a search through the isomorphism classes"}


@dataclass
class Vouching:
    """It is told of the results of a search, and of the tables that are shown. z3 is asked if those answer `question`.

    If z3 is to `insist`, it sees each table before that is shown. Otherwise it sees a short answer at its end.
    """

    question: Problem | Breach
    choice: Choice
    notes: Sequence[str]
    engines: set[str] = field(default_factory=set)
    """All that have had a part."""
    finders: list[str] = field(default_factory=list)
    """From the first on."""
    provers: frozenset[str] = frozenset()
    """Those of the last refutation."""
    _refuters: set[str] = field(default_factory=set)
    """Those of any."""
    _shown: list[Table] = field(default_factory=list)
    _is_confirmed: bool = False

    @property
    def insist(self) -> bool:
        return self.choice is Choice.BOTH

    @property
    def shown(self) -> list[Table] | None:
        """All the tables of a short answer."""
        return self._shown if len(self._shown) <= TABLES else None

    def note(self, result: Result) -> None:
        if result.found_by and result.found_by not in self.finders:
            if result.products is None:  # Another engine has counted again from the start.
                self.engines.clear()
            self.finders.append(result.found_by)
        self.engines |= result.vouchers
        if result.is_refuted:
            self.provers = result.vouchers
            self._refuters |= result.vouchers

    def watch(self, tables: Iterable[Table]) -> None:
        if self.insist:
            for table in tables:
                self._is_confirmed = confirms(self.question, table, insist=True)
        if len(self._shown) <= TABLES:
            self._shown += islice(tables, TABLES + 1 - len(self._shown))

    def replace(self, result: Result, question: Problem) -> None:
        """The answer is now this result's table, in place of any before it."""
        tables = list(result.tables or ())
        # If z3 is stopped here, the answer before stands as it was.
        self._is_confirmed = self.insist and all(confirms(question, table, insist=True) for table in tables)
        self.question, self.engines, self.finders, self._shown = question, set(), [], tables
        self.note(result)

    def confirm(self) -> None:
        """After the last table. If time runs out, the answer stands on numpy's word."""
        if not self.insist and self.choice is not Choice.KERNEL and 0 < len(self._shown) <= TABLES:
            with suppress(Stopped):
                self._is_confirmed = all(confirms(self.question, table, insist=False) for table in self._shown)

    def fields(self, exhaustive: bool, claim: str | None, stopped: str | None = None) -> dict[str, Any]:
        """Those of a `Tally`. The `claim` is what the provers have proved, if anything: "there are no others"."""
        provers = in_order(self.provers - {"numpy"} or self.provers) if claim else ()
        confirmers = ("z3", "numpy") if self._is_confirmed else ("numpy",) if self._shown else ()
        # z3 has proved it from the axioms, or else has found every table of an answer that claims no more.
        has_z3 = "z3" in provers if self.provers else self.finders == ["z3"]
        question = self.question
        caveat = skipping(question.laws, question.goal.axioms if isinstance(question, Problem) else question.axioms)
        return {
            "engines": in_order(self.engines if has_z3 else self.engines - {"z3"}),
            "found_by": self.finders[0] if self._shown else None,
            "confirmed_by": confirmers,
            "proved_by": provers if exhaustive else (),
            "notes": (*self.notes, caveat) if caveat else tuple(self.notes),
            "caveat": caveat,
            "vouching": "; ".join(self._clauses(confirmers, provers, claim, stopped)),
        }

    def _clauses(
        self, confirmers: tuple[str, ...], provers: tuple[str, ...], claim: str | None, stopped: str | None
    ) -> Iterable[str]:
        is_unconfirmed = confirmers == ("numpy",)
        stands_alone = len(provers) == 1 and provers != ("z3",)
        if confirmers:
            yield f"found by {_names(self.finders)}"
            yield f"confirmed by {_names(confirmers)}{' alone' * is_unconfirmed}"
        if provers:
            yield f"{_names(provers)}{' alone' * stands_alone}{' each' * (len(provers) > 1)} proved that {claim}"
        elif claim and (parts := in_order(self._refuters - {"numpy"})):
            yield f"{_names(parts)} proved between them that {claim}"
        if self.insist and stands_alone:
            yield "z3's proof was cut short" if stopped else "the completions are too many for a second route"
        elif not self.insist and (is_unconfirmed or stands_alone):
            yield option('engine="both"', "--engine both") + " asks for a second opinion"


def _names(engines: Iterable[str]) -> str:
    return listed([_NAMES.get(engine, engine) for engine in engines])
