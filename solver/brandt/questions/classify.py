"""Which tables of a type are there, up to isomorphism?"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

import numpy as np

from brandt.algebra.names import outline
from brandt.classes.catalogue import Catalogue
from brandt.classes.representatives import Census, Representatives
from brandt.errors import DisagreementError, InputError, noting
from brandt.laws.binding import laws_for
from brandt.levels import Goal, goal_named
from brandt.problem import Problem, blank_problem, blank_table, refuse_past_limits, refuse_unsettled_rows
from brandt.questions.listing import Collector, Tables, under_laws
from brandt.questions.vouching import Vouching
from brandt.solving.choice import Choice, chosen
from brandt.table import Table, numbered
from brandt.table.batch import Batch
from brandt.table.codes import UNKNOWN
from brandt.tasks.interrupts import interruptible
from brandt.tasks.run import Run
from brandt.tasks.runner import runner_for

_ROUTES = {Choice.Z3: ("z3",), Choice.BOTH: ("kernel", "z3")}
"""The first gives the answer, and any other counts again. The other choices take the kernel's."""
_FEW = 1000
"""Up to this limit the first classes may come from any engine. Each later one has to be compared with them."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Representative(Table):
    """A table that stands for its class."""

    automorphisms: int


@dataclass(frozen=True, eq=False, kw_only=True)
class _Representatives(Batch):
    automorphisms: list[int]

    def __iter__(self) -> Iterator[Representative]:
        for table, count in zip(super().__iter__(), self.automorphisms, strict=False):  # `first` cuts only the tables
            known = object.__new__(Representative)
            vars(known).update(vars(table), automorphisms=count, name=outline(table) if self.has_inverses else None)
            yield known


@dataclass(frozen=True, repr=False, kw_only=True)
class Classes(Tables):
    """One table of each class, which knows its number of `automorphisms`. A groupoid's `name` gives its structure."""

    tables: tuple[Representative, ...]
    asked: str
    n: int
    m: int | None
    laws: tuple[str, ...]
    counts: Mapping[int, int]
    """The number of classes for each number of units that was finished."""
    connected: bool = False
    or_opposite: bool = False
    automorphisms: tuple[int, ...] = ()
    """How many each listed table has, also where the tables were handed to `each`."""
    labelled: int | None = None
    """The number of such tables on n given elements, if the search was exhaustive."""

    def __iter__(self) -> Iterator[Representative]:
        return iter(self.tables)

    @property
    def summary(self) -> str:
        goal = goal_named(self.asked)
        kind = "connected " if self.connected and not goal.one_unit else ""
        size = f" of order {self.n}" if goal.one_unit or self.m is None else f" of type ({self.n};{self.m})"
        size += under_laws(self.laws)
        if self.count:
            size += ", up to isomorphism and opposites" if self.or_opposite else ", up to isomorphism"
        return self._amount(kind + goal.noun + size, kind + goal.plural() + size)

    def to_json(self) -> dict[str, Any]:
        counts = {str(m): count for m, count in self.counts.items()}
        return super().to_json() | {"counts": counts, "labelled": self.labelled, "automorphisms": [*self.automorphisms]}


@interruptible()
def classify(
    n: int,
    m: int | None = None,
    level: str = "groupoid",
    *,
    laws: str | Iterable[str] = (),
    connected: bool = False,
    or_opposite: bool = False,
    engine: str = "auto",
    limit: int | None = None,
    count: bool = False,
    each: Callable[[Representative], object] | None = None,
    timeout: float | None = None,
    run: Run | None = None,
) -> Classes:
    """The classes with n elements and m units, or any number of units.

    `connected` keeps the tables in one piece, and with `or_opposite` a table and its transpose count as one. The other
    options are those of `complete`. With `engine="both"`, the kernel and z3 each count, and DisagreementError is raised
    if they differ.
    """
    goal = goal_named(level)
    unit_counts = _unit_counts(n, m, goal)
    with noting() as notes:
        choice = chosen("kernel" if engine == "numpy" else engine)  # as `check` calls the route without z3
        parsed = laws_for(laws, goal, m=m)
    routes = _ROUTES.get(choice, ("kernel",))
    refuse_past_limits(n, parsed)
    refuse_unsettled_rows(goal, parsed)
    question = f"classify {n} {unit_counts} {goal.axioms} {[law.key for law in parsed]} {connected} {or_opposite}"
    blank = replace(blank_table(n), units=None if m is None else np.full(m, UNKNOWN))
    vouching = Vouching(Problem(blank, goal, parsed), choice, notes, finders=[routes[0]])
    collector: Collector[Any] = Collector(limit, each, vouching.watch)
    search = _Search(n, unit_counts, or_opposite)
    with collector as found, runner_for(question, timeout, run) as runner:
        search.catalogues = [
            Catalogue(goal, parsed, runner, route, connected=connected, pairs_opposites=or_opposite) for route in routes
        ]
        search.refuse_past_limits()
        if count:
            found.add_up(search.counts())
        elif goal.has_inverses:
            found.gather(chain.from_iterable(search.batches()))  # one by one, since each gets a name
        elif parsed and goal.one_unit and routes == ("kernel",) and limit is not None and limit <= _FEW:
            found.gather_batches(search.batches_from_first_models())
        else:
            found.gather_batches(search.batches())
        vouching.confirm()
    vouching.provers = frozenset(routes)
    claim = "there is none" if not found.count else "the count is exact" if count else "there are no others"
    fields = vouching.fields(found.exhaustive, claim if found.exhaustive else None)
    fields["engines"] = _engines(
        goal, routes if found.exhaustive else routes[:1], sees_tables=bool(parsed) or not count
    )
    return Classes(
        **found.tally(),
        **fields,
        tables=tuple(found.items),
        asked=goal.noun,
        n=n,
        m=m,
        laws=tuple(law.text for law in parsed),
        counts={units: search.wanted(census) for units, census in search.finished.items()},
        connected=connected,
        or_opposite=or_opposite,
        automorphisms=tuple(search.automorphisms[: found.count]),
        labelled=sum(search.finished.values(), Census()).labelled if found.exhaustive else None,
    )


def _unit_counts(n: int, m: int | None, goal: Goal) -> Sequence[int]:
    if isinstance(m, str):
        raise InputError(f"the second argument is the number of units; write level={m!r}")
    if n < 1:
        raise InputError(f"a table has at least 1 element, and not {n}")
    if goal.one_unit and m not in (None, 1):
        raise InputError(f"a {goal.noun} has one unit, so M is 1; leave M out, or ask for another level")
    if not (m is None or 1 <= m <= n):
        raise InputError("a type (N;M) has N elements, of which M are units, so 1 ≤ M ≤ N")
    return [1] if goal.one_unit else [m] if m else range(1, n + 1)


def _engines(goal: Goal, routes: tuple[str, ...], sees_tables: bool) -> tuple[str, ...]:
    """Among groupoids z3 works from a theorem on extensions, and not from the axioms."""
    if goal.has_inverses:
        return (*(route for route in routes if route != "z3"), "numpy")
    return (*routes, "numpy") if sees_tables or "z3" in routes else routes


@dataclass
class _Search:
    """Goes through the numbers of units, and keeps the census of each that it finishes."""

    n: int
    unit_counts: Sequence[int]
    or_opposite: bool
    catalogues: list[Catalogue] = field(default_factory=list)
    finished: dict[int, Census] = field(default_factory=dict)
    automorphisms: list[int] = field(default_factory=list)

    def refuse_past_limits(self) -> None:
        for catalogue in self.catalogues:
            for m in self.unit_counts:
                catalogue.refuse_past_limits(self.n, m)

    def wanted(self, census: Census) -> int:
        return census.classes - census.repeats if self.or_opposite else census.classes

    def counts(self) -> Iterator[int]:
        for m in self.unit_counts:
            total = Census()
            for census in self.catalogues[0].census(self.n, m):
                total += census
                yield self.wanted(census)
            self._finish(m, total)

    def batches(self) -> Iterator[_Representatives]:
        return map(self._batch, self._representatives())

    def batches_from_first_models(self) -> Iterator[_Representatives]:
        """With one unit. The first tables are found as `complete` finds them, and their classes are then left out."""
        from brandt.algebra.isomorphism import Distinct, automorphism_count
        from brandt.solving.portfolio import first_models

        catalogue, n, shown = self.catalogues[0], self.n, Distinct()
        for result in first_models(blank_problem(n, catalogue.goal.axioms, one_unit=True).under(catalogue.laws)):
            if result.is_refuted:
                self._finish(1, Census())
                return
            for lines in result.tables.lines if result.tables else ():
                if shown.add(product := lines[:n]):
                    shown.add(product.T if self.or_opposite else product)
                    lines[n : n + 2] = 0  # Without identities any element can stand for the unit.
                    automorphisms = np.array([automorphism_count(product)])
                    yield self._batch(Representatives(lines[None], automorphisms, np.zeros(1, bool)))
        for found in self._representatives():
            for k in range(len(found.lines)):
                if found.lines[k, :n] not in shown:
                    yield self._batch(found.where(slice(k, k + 1)))

    def _representatives(self) -> Iterator[Representatives]:
        for m in self.unit_counts:
            total = Census()
            for found in self.catalogues[0].representatives(self.n, m):
                total += found.census()
                yield found.where(~found.repeats) if self.or_opposite else found
            self._finish(m, total)

    def _batch(self, found: Representatives) -> _Representatives:
        counts = found.automorphisms.tolist()
        self.automorphisms += counts
        return _Representatives(
            numbered(self.n), found.lines, self.catalogues[0].goal.has_inverses, automorphisms=counts
        )

    def _finish(self, m: int, total: Census) -> None:
        for other in self.catalogues[1:]:
            again = sum(other.census(self.n, m), Census())
            if again != total:
                question = f"the classes of type ({self.n};{m})"
                raise DisagreementError(question, str(again), str(total), ("z3", "the kernel"))
        self.finished[m] = total
