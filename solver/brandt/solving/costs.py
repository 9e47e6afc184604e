"""When to go through the isomorphism classes, and how long to let the kernel try first. This bears on time alone."""

from __future__ import annotations

from brandt.kernel.cdcl import FILLING_WORK
from brandt.problem import Problem

_MOST_ELEMENTS = {"groupoid": 63, "category": 8, "semigroupoid": 7, "loop": 7, "quasigroup": 5, "magma": 3}
"""Up to these sizes there are at most some millions of classes. A group may have any order."""
_MOST_UNDER_LAWS = 9
"""A law may leave far fewer. That is worth a try if the table gives the kernel next to nothing to start from."""

_TRIAL_WORK = 8_000_000
"""About what it costs to go through the groups of a middling order, or the monoids of order 7."""
_BLANK_TRIAL_WORK = 1_000_000
"""For a table with so few entries that its completions are sure to be many."""
_GROWTH = 20
"""How many times as much the largest of those sizes get, and the groups from order 64 on."""


def has_classes(problem: Problem) -> bool:
    """Is each completion a relabelled class, and are the classes few enough to go through?"""
    goal, n = problem.goal, problem.n
    # Without identities, which elements are the units is no part of a class.
    has_labels = not goal.has_identities and (len(problem.named_units) or problem.lines[n:].max() >= 0)
    if has_labels or any(law.named for law in problem.laws):
        return False
    if problem.is_group or (problem.laws and _is_nearly_blank(problem) and n <= _MOST_UNDER_LAWS):
        return True
    if goal.is_associative:
        kind = "groupoid" if goal.has_inverses else "category" if goal.has_identities else "semigroupoid"
    else:
        kind = goal.noun
    return n <= _MOST_ELEMENTS[kind]


def trial_work(problem: Problem) -> int:
    if _is_nearly_blank(problem):
        return _BLANK_TRIAL_WORK
    if problem.goal.has_inverses:
        is_large = problem.n > _MOST_ELEMENTS["groupoid"]
    else:
        is_large = problem.n >= _MOST_ELEMENTS["category" if problem.goal.has_identities else "semigroupoid"]
    return _TRIAL_WORK * (_GROWTH if is_large else 1) + FILLING_WORK * problem.n**3


def _is_nearly_blank(problem: Problem) -> bool:
    return 3 * int((problem.lines >= 0).sum()) < problem.n
