"""Which engines get a question, and when. This bears on how soon the answer comes, and never on what it is."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from brandt.kernel import options
from brandt.kernel.cdcl import Path, can_search
from brandt.problem import Problem
from brandt.smt.budget import least_size, size_of_laws
from brandt.solving.choice import Choice, refuse_without_z3
from brandt.solving.engine import Engine, Result, Wanted
from brandt.solving.engines.cdcl import Cdcl
from brandt.solving.engines.embedding import Embedding, has_classes, work_of_classes
from brandt.solving.engines.formula import Formula, is_free
from brandt.solving.engines.models import FirstClass, model_finders, witnesses_lead
from brandt.solving.engines.streamliners import Streamliners
from brandt.solving.engines.z3 import Z3
from brandt.solving.race import Entrant
from brandt.solving.relay import PAGE, Relay
from brandt.table.codes import Ints
from brandt.tasks.runner import Runner

_PATIENCE = 300
"""Conflicts, after which the streamliners share the turns in which CDCL finds nothing."""
_BUILT_ELEMENTS = 16
"""A few entries in a larger groupoid fit some known one at once, while CDCL would have to build one."""
_LARGE_GROUPOID, _SPARSE_ENTRIES = 40, 32
"""From this size on, with at most so many entries to an element, a known groupoid is nearly always the first to fit."""
_SHARE_OF_LARGE_GROUPOID = 4
_WITNESSES_LEAD = 300_000
"""Where a law says that some elements exist, CDCL waits so long for the search that names them."""
_MODEL_PATIENCE = 500_000_000
"""Without a model after this much, embedding takes over, since it can use workers and checkpoints."""
_NEIGHBOUR_WORK = 2_000_000
"""For a model near the last, which is often of another class."""
_COMPARED = 3000
"""Completions that are compared with each other for isomorphism, before it is quicker to go through the classes."""

_Z3_FIRST_ELEMENTS = 10
"""Up to this size z3 soon has a page of completions."""
_Z3_FIRST_IF_FULL, _Z3_FIRST_CLAUSES = 16, 4000
"""So it has up to this size, if so few cells are open that they take no more clauses."""
_Z3_FIRST_LAW_CLAUSES = 400_000
_RECOUNTED = 10**9
"""CDCL counts one by one, so it is no second route to a larger number."""

_Z3_STREAMLINED = range(9, 41)
"""Sizes at which z3 alone gets streamliners. Below, it needs none; above, a groupoid has too many shapes."""
_Z3_PLAIN_CATEGORIES = 12
"""Without inverses it is quicker without them up to this size."""
_Z3_STREAMLINER_SHARE = 8

_BOUNDED_ELEMENTS = 9
"""Up to this size z3 can search all repairs at once, under a bound on the changes."""
_BOUNDED_CONFLICTS = 8
"""It does so once there are so many conflicts."""


class Portfolio(Relay):
    """All the engines as one that never gives up. The `runner` shares out the tasks of embedding.

    With a guiding `path`, even the empty one, it is a task of `cubes`: the kernel's engines alone search that part.
    """

    name = "portfolio"

    def __init__(
        self,
        problem: Problem,
        wanted: Wanted = Wanted.TABLES,
        runner: Runner | None = None,
        *,
        path: Path | None = None,
        choice: Choice = Choice.AUTO,
        unchecked: bool = False,
    ) -> None:
        super().__init__(problem, wanted, unchecked)
        self._runner, self._path, self._choice = runner or Runner(), path, choice
        self.cdcl = Cdcl(problem, path or (), counting=wanted is Wanted.COUNT)
        self._streamliners = Streamliners(problem)
        self._embedding = Embedding(problem, wanted, self._runner)
        self._z3 = Z3(problem)

    def _lineup(self) -> tuple[list[Entrant], list[Entrant]]:
        """The listers and the finders that may yet get a turn. A new engine enters here."""
        problem = self.problem
        if self._choice is Choice.Z3 or not can_search(problem):
            refuse_without_z3(self._choice, "tables without identities under a law on source or target")
            return [Entrant(self._z3)], self._z3_finders()
        if self.wanted is Wanted.COUNT and self.assumed is None and is_free(problem):
            return [Entrant(Formula(problem))], []
        listers, finders = [self._cdcl_entrant()], []
        if self.assumed is not None or self._may_embed():
            listers.append(Entrant(self._embedding, self._wants_embedding))
        if self._seeks_model:
            finders += model_finders(problem, self.posed, lambda: self._first, partial(Portfolio, unchecked=True))
        if problem.goal.is_associative:
            share = _SHARE_OF_LARGE_GROUPOID if self._is_large_groupoid and not problem.laws else 1
            finders.append(Entrant(self._streamliners, self._wants_streamliners, share))
        return listers, finders

    def _cdcl_entrant(self) -> Entrant:
        """It waits a little where others nearly always have the answer before it has been set up."""
        if self._seeks_model and witnesses_lead(self.posed):
            return Entrant(self.cdcl, delay=_WITNESSES_LEAD)
        waits = self._is_large_groupoid and not self.problem.laws and self.assumed is None
        return Entrant(self.cdcl, delay=self.problem.n**3 // 2 if waits else 0)

    def _z3_finders(self) -> list[Entrant]:
        problem = self.problem
        if problem.n not in _Z3_STREAMLINED or not (problem.goal.is_associative and problem.goal.has_identities):
            return []
        if problem.n <= _Z3_PLAIN_CATEGORIES and not problem.goal.has_inverses:
            return []
        from brandt.solving.engines.z3_streamliners import EndsFirst, KnownGroupoids

        engines: list[Engine] = [KnownGroupoids(problem)]
        if not problem.goal.has_inverses and problem.m != 1:
            engines.insert(0, EndsFirst(problem))
        return [Entrant(engine, share=_Z3_STREAMLINER_SHARE) for engine in engines]

    def _entrants(self) -> tuple[list[Entrant], list[Entrant]]:
        if self._path is None:
            return self._lineup()
        _, finders = self._lineup() if not self._path else ([], [])  # A finder knows nothing of a path.
        return [self._cdcl_entrant()], [each for each in finders if each.engine.name == self.cdcl.name]

    def is_kernel_alone(self) -> bool:
        """Is there nothing left for any but the kernel's engines to do? Then the search can be cut into cubes."""
        listers, finders = self._lineup()
        others = [each for each in finders if each.engine.name != self.cdcl.name]
        return [each.engine for each in listers] == [self.cdcl] and not others

    def _wants_streamliners(self) -> bool:
        """While CDCL is slow to find a first page, or for a count, a first table."""
        if self.lister is not self.cdcl or (self.wanted is Wanted.COUNT and self._has_first):
            return False
        is_due = self.assumed is None or self._is_stalled  # In a series, CDCL is set up, and soon refutes.
        if is_due and (not self._has_first or self._is_fresh) and self._is_large_groupoid:
            return True
        if not self._is_stalled:
            return False
        if self.cdcl.conflicts >= _PATIENCE:
            return True
        # In a series of questions the groups are listed only once, and so it pays to try them at once.
        problem = self.problem
        is_sparse = self.assumed is not None and 2 * (len(self.assumed) + problem.entries) < problem.n
        return problem.goal.has_inverses and problem.n > _BUILT_ELEMENTS and not self._has_first and is_sparse

    @property
    def _is_large_groupoid(self) -> bool:
        """Is it one that may have several pieces, and that CDCL would take long even to fill?"""
        posed = self.posed
        is_sparse = posed.entries <= _SPARSE_ENTRIES * posed.n
        return posed.goal.has_inverses and posed.m != 1 and posed.n >= _LARGE_GROUPOID and is_sparse

    @property
    def _seeks_model(self) -> bool:
        """Do the laws say more than the entries? A count or a groupoid is better off with any classes it has."""
        posed = self.posed
        if not posed.laws or not posed.is_nearly_blank:
            return False
        return not ((self.wanted is Wanted.COUNT or posed.goal.has_inverses) and has_classes(posed))

    def _wants_embedding(self) -> bool:
        """When CDCL has had about the work that the classes take."""
        if not self.cdcl.work or not self._may_embed():
            return False
        if self._seeks_model and not (self._has_first or self._runner.is_resuming or self.work > _MODEL_PATIENCE):
            return False
        is_many = self.wanted is Wanted.CLASSES and self.cdcl.found > _COMPARED
        return is_many or self.cdcl.work > work_of_classes(self.posed)

    def _may_embed(self) -> bool:
        """For a plain list CDCL is faster, unless the cells hold each other so tightly that it refutes a case late."""
        # A checkpoint that comes here holds work of embedding, which stays of use however well CDCL does now.
        is_tight = self.problem.is_group or (self.problem.laws and (not self._has_first or self._runner.is_resuming))
        return bool(is_tight or self.wanted is not Wanted.TABLES) and has_classes(self.posed)

    def _start(self) -> None:
        super()._start()
        self._is_stalled = False
        """Has CDCL had a whole slice of work, and did its last turn find nothing?"""
        self._is_fresh = False
        """Did the last slice of the streamliners find a completion?"""
        self._has_first = False
        """Has CDCL found a completion, or been aimed at one?"""
        self._first: Ints | None = None
        """Its product, unless it was only counted."""

    def _hear(self, engine: Engine, result: Result) -> None:
        if engine is self.cdcl:
            self._is_stalled = not result.is_found and engine.work >= options.CDCL_SLICE
        if engine is self._streamliners:
            self._is_fresh = result.is_found
        if result.is_found and not self._has_first and self.lister is self.cdcl:
            self._first = None if result.products is None else result.products[0]
            self._has_first = True
            if engine is not self.cdcl and self._first is not None:
                self.cdcl.aim(self._first)


def is_for_z3_first(problem: Problem, choice: Choice) -> bool:
    """Is z3 to give the first page of a list, before the portfolio starts?"""
    if choice in (Choice.Z3, Choice.KERNEL) or not can_search(problem):
        return False
    n = problem.n
    is_small = n <= _Z3_FIRST_ELEMENTS or (n <= _Z3_FIRST_IF_FULL and least_size(problem) <= _Z3_FIRST_CLAUSES)
    return is_small and size_of_laws(problem.laws, n) <= _Z3_FIRST_LAW_CLAUSES


def first_models(problem: Problem) -> Iterator[Result]:
    """For a list of classes that orderly generation is slow to begin: a few tables, or the refutation of any."""
    with FirstClass(problem) as orderly:
        if orderly.solve(0).is_decided:
            return
    with Portfolio(problem) as portfolio:
        yield (result := portfolio.solve(_MODEL_PATIENCE))
        while result.is_found and portfolio.found < 2 * PAGE and (result := portfolio.solve(_NEIGHBOUR_WORK)).is_found:
            yield result


def second_counter(problem: Problem, first: frozenset[str], count: int) -> Engine | None:
    """An engine that can reach this count, and shares no search with those that have."""
    if Embedding.name not in first and has_classes(problem):
        return Embedding(problem, Wanted.COUNT, Runner())
    return Cdcl(problem, counting=True) if Cdcl.name not in first and count <= _RECOUNTED else None


def bounding_engine(problem: Problem, conflicts: int, has_core: bool) -> Z3 | None:
    """For a repair: the engine that is to take over from hitting sets, if they are slow or have nothing to go by."""
    is_slow = conflicts >= _BOUNDED_CONFLICTS or not has_core
    return Z3(problem) if is_slow and problem.n <= _BOUNDED_ELEMENTS else None
