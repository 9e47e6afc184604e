"""Every step follows from what it cites, reads as a person would say it, and is found without a stall."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import brandt
from brandt import UNKNOWN, Table
from brandt.explain import argument
from brandt.levels import GOALS
from brandt.tasks.budget import spend
from conftest import MODELS, blank, puzzle
from oracles import definitions, literal_laws, reference


def satisfying(table, every, entries):
    for entry in entries:
        line, at, value = reference.place(table, entry)
        if entry.row == "units":
            every = every[(every[:, table.n] == at).any(axis=1)]
        else:
            every = every[every[:, line, at] == value]
    return every


def is_instance(step):
    """Are its three premises and its entry the four cells of one instance of associativity?"""
    cells = {entry.at: entry.value for entry in (*step.premises, *step.entries)}
    return any(
        {(x, y), (y, z), (u, z), (x, v)} == set(cells) and cells[u, z] == cells[x, v]
        for (x, y), u in cells.items()
        for (other, z), v in cells.items()
        if other == y
    )


def replay(table, result, every=None):
    """Each step uses only what is known. With all tables to hand, it also follows from its premises alone."""
    lines = reference.lines_of(table, "groupoid" if GOALS[result.asked].has_inverses else "monoid")
    units = [] if table.units is None else [(table.n + 3, u, u) for u in table.units.tolist()]
    known = [{(x, y, lines[x, y]) for x, y in np.argwhere(lines != UNKNOWN).tolist()} | set(units)]
    for step in result.steps:
        del known[step.depth + 1 :]
        assert {reference.place(table, entry) for entry in step.premises} <= known[-1], step
        facts = {reference.place(table, entry) for entry in step.entries}
        if step.kind == "deduce" and step.rule == "associativity":
            assert is_instance(step), step
        if every is not None and step.kind not in ("suppose", "choose"):
            fits = satisfying(table, every, step.premises)
            if step.rule == "one unit" and step.kind == "deduce":
                every = every[(every[:, table.n] == every[:, table.n, :1]).all(axis=1)]
                assert len(satisfying(table, every, step.premises)) == len(fits)
            elif step.kind == "contradiction":
                assert not len(fits), step
            for entry in step.entries:
                assert len(satisfying(table, fits, [entry])) == (0 if step.kind == "exclude" else len(fits)), step
        if step.kind == "suppose":
            known.append(known[-1] | facts)
        elif step.kind != "exclude":
            known[-1] |= facts
    if not result:
        assert (result.steps[-1].kind, result.steps[-1].depth) == ("contradiction", 0)
    for completion in result:
        assert {(x, y, completion.product[x, y]) for x in range(table.n) for y in range(table.n)} <= known[0]
        assert any(step.kind == "choose" for step in result.steps) == result.more
    if GOALS[result.asked].one_unit and table.source is None is table.target and not result.laws:
        assert not [step for step in result.steps if "source(" in step.text or "target(" in step.text]


@settings(max_examples=80)
@given(reference.problems())
def test_each_step_follows_from_its_reason(problem):
    table, level, laws = problem
    replay(table, brandt.steps(table, level, laws=laws), reference.with_units(table, level, laws))


@pytest.mark.parametrize("level", ["group", "groupoid"])
@pytest.mark.parametrize(("expression", "clues"), [("D4", 9), ("A4", 16), ("Z7", 6), ("S4", 40)])
def test_the_steps_of_a_puzzle(expression, clues, level):
    table = puzzle(expression, clues, 5)
    result = brandt.steps(table, level)
    assert result.count == 1
    replay(table, result)


@cache
def universe(n, level):
    level = "category" if level == "monoidoid" else level
    models = reference.models(n, definitions.AXIOMS_OF[level], level not in definitions.MANY_UNITS)
    return np.array([[*p, s, t, next(definitions.inverse_rows(p, s, t))] for p, s, t in models])


@settings(max_examples=80)
@given(st.sampled_from(list(GOALS)), st.randoms(use_true_random=True))
def test_steps_under_any_law_and_at_every_level(level, chance):
    goal = GOALS[level]
    n = 2 if level == "magma" else chance.choice([2, 3])
    extras = '"' + ("st" if goal.has_identities else "") + ("1" if goal.has_identities and goal.one_unit else "")
    law = literal_laws.random_law(chance, extras + ("'" if goal.has_inverses else ""))
    every = universe(n, level)
    hidden = np.array([[chance.random() < 0.7 for _ in range(n)] for _ in range(n)])
    table = Table(reference.names(n), np.where(hidden, UNKNOWN, chance.choice(every)[:n]))
    obeying = every[[literal_laws.holds(law, lines) for lines in every.tolist()]]
    result = brandt.steps(table, level, laws=literal_laws.text(law, reference.names(n)))
    assert bool(result) == bool(len(reference.fitting(obeying, reference.lines_of(table))))
    replay(table, result, obeying)


def test_a_law_is_cited_with_its_elements():
    assert sentences(partial(2, aa="a", ab="b", bb="a"), "magma", laws="commutative") == [
        "by the law `commutative`, b·a = a·b; since a·b = b, this gives b·a = b"
    ]
    assert sentences(partial(2, aa="b", ba="b", ab="b", bb="b"), "magma", laws="exists y (xy = x)") == [
        "by the law `exists y (xy = x)`, a·y = a for some y; but a·a = b and a·b = b: a contradiction"
    ]


def partial(n, **cells):
    """`ab="c"` says that a·b = c."""
    names, product = reference.names(n), np.full((n, n), UNKNOWN)
    for (x, y), value in cells.items():
        product[names.index(x), names.index(y)] = names.index(value) if value else brandt.UNDEFINED
    return Table(names, product)


def sentences(table, level, **options):
    result = brandt.steps(table, level, **options)
    replay(brandt.as_table(table), result)
    return [str(step) for step in result.steps]


def test_steps_read_as_a_person_would_say_them():
    assert sentences(MODELS / "puzzle.txt", "group")[:7] == [
        "r·t = r, and cancelling r shows that t is the identity",
        "t is the identity, so its row and its column repeat the headers",
        "row u must contain q; q is already in columns p and q, and the row's other cells are filled, so u·r = q",
        "by associativity, u·(u·p) = (u·u)·p = p·p = q = u·r, and cancelling u gives u·p = r",
        "by associativity, p·u = (u·u)·u = u·(u·u) = u·p = r",
        "by associativity, r·u = (p·u)·u = p·(u·u) = p·p = q",
        "column u must contain every element, and lacks only t, so q·u = t",
    ]


def test_an_order_that_does_not_divide():
    *_, last = brandt.complete(partial(5, aa="a", bb="a"), "group").conflict.argument
    assert last.startswith("b·b = a, the identity, so b has order 2; but by Lagrange's theorem its order divides 5")


def test_a_conflict_is_argued_by_cases_and_like_cases_once():
    # Four elements of order 2 are one too many for a group of order 6.
    table = partial(6, aa="a", bb="a", cc="a", dd="a", ee="a")
    told = sentences(table, "group")
    assert any(line.startswith("suppose that") for line in told)
    assert any("by the same argument with" in line for line in told)
    assert brandt.complete(table, "group").conflict.argument[-1].endswith(": a contradiction")


def test_ends_are_tied_without_knowing_the_units():
    table = partial(6, ab="e", cb="f", cd="f", ad="")
    assert sentences(table, "semigroupoid") == [
        "a·b = e, c·b = f and c·d = f, so target(a) = source(d); but a·d is undefined: a contradiction"
    ]


@settings(max_examples=40)
@given(reference.problems())
def test_a_search_stands_in_truthfully(problem):
    table, level, laws = problem
    with pytest.MonkeyPatch.context() as patch:
        for limit in ("_SUPPOSITIONS", "_MOST_CHOICES", "_MOST_SEARCHES"):
            patch.setattr(argument, limit, int(limit != "_SUPPOSITIONS"))
        replay(table, brandt.steps(table, level, laws=laws), reference.with_units(table, level, laws))


def test_no_choice_is_called_free_if_there_was_no_work_left_to_tell(monkeypatch):
    monkeypatch.setattr(argument._Filling, "_free_place", lambda self: spend(argument._WORK + 1))
    choices = [line for line in sentences(blank(4), "group") if "choice" in line or "search" in line]
    assert choices
    assert all(line.startswith("a search finds a completion in which") for line in choices)


@pytest.mark.parametrize("level", ["group", "groupoid", "monoid", "semigroup", "loop", "magma"])
def test_a_blank_table_takes_a_bounded_number_of_choices(level):
    result = brandt.steps(blank(10), level)
    replay(blank(10), result)
    assert 0 < sum(step.kind == "choose" for step in result.steps) <= argument._MOST_CHOICES + 1


@pytest.mark.parametrize(("expression", "level"), [("S3", "group"), ("pair(2) + Z2", "groupoid")])
def test_following_the_hints_fills_the_table(expression, level):
    made = brandt.puzzle(brandt.make(expression), level, seed=2)
    product = made.table.product.copy()
    while hint := brandt.steps(Table(made.table.elements, product), level, next_only=True).steps:
        assert [step for step in hint if not step.depth and step.kind != "exclude" and step.entries][-1] == hint[-1]
        for entry in hint[-1].entries:
            x, y, value = reference.place(made.table, entry)
            assert product[x, y] == UNKNOWN
            product[x, y] = value
    assert product.tolist() == made.solution.product.tolist()
