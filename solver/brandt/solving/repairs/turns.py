"""Which searches get a repair, and when. This bears on how soon a near table comes, and never on what is proved."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from math import inf

from brandt.kernel.cdcl import can_search, filling_work
from brandt.limits import MAX_CLAUSES
from brandt.problem import Fact, Problem
from brandt.smt.budget import least_size
from brandt.solving.choice import Choice
from brandt.solving.engine import Result
from brandt.solving.portfolio import Portfolio
from brandt.solving.race import Entrant, race
from brandt.solving.repairs.best import Best, LocalSearch
from brandt.solving.repairs.growing import OPEN_ELEMENTS, Growing
from brandt.solving.repairs.latin import LatinRows
from brandt.solving.repairs.least import Least
from brandt.solving.repairs.relabelling import Relabelling
from brandt.solving.repairs.starts import Starts
from brandt.solving.second_opinion import FOR_NONE, optional, proves_again, proves_no_other
from brandt.tasks.budget import budget, spent
from brandt.tasks.clock import limited

_SEARCHING_WORK = 6_000_000_000
"""For all the searches together, unless the user has set a time limit."""
_FEW_CONFLICTS, _HEAD_START = 10, 2_000_000
"""The proof runs alone up to so many, and for so much work beside the filling of the table."""
_SMALL = 12
"""A larger table first gets a repair that is quick to make, unless z3 would have to confirm it."""
_PROVING_WORK = 20_000_000
"""For z3's proofs of all the conflicts, unless it is to insist."""


def nearer(problem: Problem, choice: Choice) -> Iterator[Result]:
    """Results with tables of ever fewer changes, and then refutations of any fewer. The last of those is the whole.

    It ends without a refutation if that is out of reach.
    """
    best, until = Best(problem), inf if limited() else spent() + _SEARCHING_WORK
    if choice is Choice.Z3:  # To shrink a conflict, z3 comes to a table that is nearly blank.
        from brandt.smt.cnf import refuse_past

        refuse_past(MAX_CLAUSES, least_size(best.blank))
    least = Least(best, choice)
    for _, result in race(_lineup(best, least, choice)):
        if result.is_found and (nearest := best.taken(result)):
            yield nearest
        if spent() > until and not result.is_refuted:
            return
    if not result.is_refuted:
        return
    yield from least.refutations if best.exists else ()
    yield result
    if "z3" in result.vouchers or choice is Choice.KERNEL:
        return
    if _are_proved_again(best.blank, least.conflicts, choice) if best.exists else _has_none(best.blank, choice):
        yield result.vouched_by("z3")


def _lineup(best: Best, least: Least, choice: Choice) -> list[Entrant]:
    blank, goal, growing = best.blank, best.blank.goal, Growing(best, choice)
    searches: list[LocalSearch] = [Relabelling(best)] if can_search(blank) else []
    if goal.has_division and not goal.is_associative and not blank.laws:
        searches = [LatinRows(best)]
    elif choice is not Choice.Z3 and can_search(blank):
        searches.append(growing)

    starts_early = blank.n > _SMALL and choice is not Choice.BOTH

    def is_far() -> bool:
        """Does the table seem to have more than a few typos? Until then the proof is the quickest way to them."""
        is_slow = least.work > _HEAD_START + filling_work(blank.n)
        return is_slow or len(least.conflicts) > _FEW_CONFLICTS or least.has_given_up

    def has_room() -> bool:
        """In a large table, two solvers that fill it at once would take too much memory."""
        return blank.n <= OPEN_ELEMENTS or growing not in searches or growing.has_given_up or not is_far()

    def is_wanted(search: LocalSearch) -> bool:
        is_alone = (least.has_given_up and limited()) or (search is growing and not has_room())
        is_early = starts_early and isinstance(search, LatinRows) and not search.work
        return (is_early or is_far()) and search.is_worth_a_turn(inf if is_alone else least.work)

    return [
        Entrant(Starts(best), lambda: starts_early or is_far()),
        *(Entrant(search, partial(is_wanted, search)) for search in searches),
        Entrant(least, has_room),
        Entrant(Portfolio(blank, choice=choice), lambda: not best.exists and is_far() and has_room()),
    ]


def _are_proved_again(blank: Problem, conflicts: list[list[Fact]], choice: Choice) -> bool:
    """Does z3 refute each conflict? No other engine has a part in their least hitting set."""
    with budget(inf if choice is Choice.BOTH else _PROVING_WORK):
        return bool(conflicts) and all(proves_again(blank.given_only(each), [], choice) for each in conflicts)
    return False


def _has_none(blank: Problem, choice: Choice) -> bool:
    """Does z3 prove that there is no table at all?"""
    with optional(insist := choice is Choice.BOTH):
        return proves_no_other(blank, [], insist, FOR_NONE)
    return False
