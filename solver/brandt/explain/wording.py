"""Deductions as sentences that a student could copy. With one unit they speak of the identity, and not of ends."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import isqrt

from brandt.explain.propagate.laws import clauses_of
from brandt.explain.propagate.rules import FACES
from brandt.explain.propagate.state import Deduction, Place, State
from brandt.laws.syntax import Atom, Formula, Quantified
from brandt.laws.writing import Names, formula_text
from brandt.levels import GOALS
from brandt.problem import Fact
from brandt.table.entries import Entry
from brandt.table.spelling import factor, listed

CONTRADICTION = ": a contradiction"
NO_REPEATS = "no element appears twice in a row or a column"

_MOST_SPELT_OUT = 4
"""Of the entries that one step gives. More are described, or counted."""

# In a template {0}, {1}, … are the premises and {given} is all of them; {fact} follows; {p} and {q} are `about`.
_SENTENCES = {
    "end is unit": "{given}, so {fact}",
    "only unit": "{given}, and there is no other unit, so {fact}",
    "own end": "{given}, and a unit is its own source and target, so {facts}",
    "identity": "{given}, and multiplying by a unit changes nothing, so {facts}",
    "meet": "{0.place} is defined, so target({0.at[0]}) = source({0.at[1]}); and {1}, so {fact}",
    "keeps end": "{0}, and a product has the {1.row} of its {which} factor; {1}, so {fact}",
    "fixes": "{0}, and cancelling {0.value} shows that {fact}",
    "gives unit": "{0} = {1.place}, so {fact}",
    "inverse": "{given}, so {fact}",
    "mutual": "{0}, so {fact}",
    "element": "{0}, which is not in the table",
    "one unit": "{0}, but {here} every product is defined",
    "composable": "{0} = {1.place}, so {2.place} must be defined, but it is not",
    "empty row": "target({p}) is a unit, and so the source of some element, but no product in row {p} is defined",
    "empty column": "source({p}) is a unit, and so the target of some element, but no product in column {p} is defined",
}
_WITH_ONE_UNIT = {
    "gives unit": "{0}, the identity, so {fact.value} is the inverse of {fact.at[0]}",
    "mutual": "{0.value} is the inverse of {0.at[0]}, so {fact.value} is the inverse of {fact.at[0]}",
    "identity": "{given}, so {facts}",
}


def entry_at(state: State, place: Place) -> Entry:
    return state.problem.entry(Fact(*place, int(state.cells[place])))


def said(state: State, entry: Entry) -> str:
    """The entry as a clause."""
    if entry.row == "units" and state.problem.m == 1 and state.problem.goal.has_identities:
        return f"{entry.at[0]} is the identity"
    return str(entry)


def all_of(state: State, entries: Iterable[Entry], most: int = 12) -> str:
    return listed([said(state, entry) for entry in dict.fromkeys(entries)], most)


def any_of(words: Sequence[str]) -> str:
    """`a, b or c`."""
    return f"{', '.join(words[:-1])} or {words[-1]}" if len(words) > 1 else words[0]


def denied(state: State, entry: Entry) -> str:
    """The clause that says the opposite of the entry."""
    if entry.row == "units":
        return f"{entry.at[0]} is not the identity"
    return f"{entry.place} is defined" if entry.value is None else f"{entry.place} ≠ {entry.value}"


def sentence(state: State, group: Sequence[Deduction]) -> str:
    """Deductions of one stroke in words. Their premises are known in the state; a fact may be against it."""
    first = group[0]
    premises = [entry_at(state, place) for place in first.premises]
    facts = [state.problem.entry(deduction.fact) for deduction in group if deduction.fact]
    if first.rule in FACES:
        text = _associativity(first.rule, premises, facts[0])
    elif first.rule.startswith("law:"):
        text = _law(state, first, premises, facts)
    elif "last " in first.rule:
        text = _last_place(state, first, premises, facts)
    elif "apart" in first.rule or first.rule == "tied":
        text = _definedness(state, group, facts)
    else:
        text = _special(state, first.rule, premises, facts) or _from_template(state, first, premises, facts)
    if first.fact and (known := entry_at(state, first.fact[:2])) != facts[0]:
        return f"{text}; but {said(state, known)}"
    return text


def _from_template(state: State, deduction: Deduction, premises: list[Entry], facts: list[Entry]) -> str:
    problem, rule = state.problem, deduction.rule
    template = _WITH_ONE_UNIT[rule] if problem.m == 1 and rule in _WITH_ONE_UNIT else _SENTENCES[rule]
    words: dict[str, object] = {
        "given": all_of(state, premises),
        "facts": all_of(state, facts, _MOST_SPELT_OUT),
        "which": "left" if premises[-1].row == "source" else "right",
        "here": f"in a {problem.goal.noun}" if GOALS[problem.goal.noun].one_unit else "with one unit",
    }
    words |= zip("pq", map(problem.table.text, deduction.about), strict=False)
    if facts:
        words["fact"] = said(state, facts[0]) if facts[0].row == "units" else facts[0]
    return template.format(*premises, **words)


def _special(state: State, rule: str, premises: list[Entry], facts: list[Entry]) -> str | None:
    """The sentences that no template can give."""
    problem, given = state.problem, all_of(state, premises)
    if rule == "identity" and problem.m == 1 and len(facts) > _MOST_SPELT_OUT:
        return f"{given}, so its row and its column repeat the headers"
    if rule == "inverse" and not facts:
        return f"{premises[0]}, so {premises[1].place} must be defined, but it is not"
    if rule == "inverse" and problem.m == 1:
        inverses = f"{premises[0].value} is the inverse of {premises[0].at[0]}"
        if facts[0].row == "product":
            return f"{inverses}, so {facts[0]}, the identity"
        return f"{inverses} and {premises[1]}, so {said(state, facts[0])}"
    if rule == "defined":
        return f"{all_of(state, premises[:2])}, so by associativity {premises[2].place} must be defined, but it is not"
    if rule == "twice":
        line, k = ("row", 0) if premises[0].at[0] == premises[1].at[0] else ("column", 1)
        return f"{given}, but no element can appear twice in {line} {premises[0].at[k]}"
    if rule == "unit count":
        names = listed([entry.at[0] for entry in premises])
        if len(premises) < 2:
            return f"several units are listed, but a {problem.goal.noun} has only one"
        if problem.m == 1 and problem.goal.has_identities:
            return f"{names} are different, but there is only one identity"
        return f"{names} are units, but there {'is only one' if problem.m == 1 else f'are only {problem.m}'}"
    if rule == "abelian":
        order = "a prime" if isqrt(problem.n) ** 2 < problem.n else "the square of a prime"
        return f"a group whose order is {order} is abelian, so {facts[0].place} = {premises[0]}"
    if rule == "Lagrange":
        *cells, _ = premises
        order = f"{all_of(state, cells)}, the identity, so {cells[0].at[0]} has order {len(premises)}"
        return f"{order}; but by Lagrange's theorem its order divides {problem.n}, the order of the group"
    return None


def _associativity(missing: str, premises: list[Entry], fact: Entry) -> str:
    """A chain of equations: `c·b = (a·a)·b = a·(a·b) = a·d = f`."""
    cells = dict(zip((face for face in FACES if face != missing), premises, strict=True)) | {missing: fact}
    x, y, z = map(factor, (*cells["xyu"].at, cells["yzv"].at[1]))
    left, right = [cells["uzw"].place, f"({x}·{y})·{z}"], [cells["xvw"].place, f"{x}·({y}·{z})"]
    start, end = (left, right) if missing in ("uzw", "xyu") else (right, left)
    if missing in ("uzw", "xvw"):
        return f"by associativity, {' = '.join([*start, *reversed(end)])} = {fact.value}"
    chain = " = ".join([start[1], *reversed(end), str(cells["uzw"].value), start[0]])
    return f"by associativity, {chain}, and cancelling {z if missing == 'xyu' else x} gives {fact}"


def _law(state: State, deduction: Deduction, premises: list[Entry], facts: list[Entry]) -> str:
    """The law with elements in place of its variables, and what the entries make of that."""
    number, *values = deduction.about
    (law, clause), table = clauses_of(state.problem)[number], state.problem.table
    elements = dict(zip(clause.variables, values, strict=True))
    elements |= {term: term.number for term in law.terms if term.head == "element"}
    names = {term: factor(table.text(x)) for term, x in elements.items()}
    instance = " or ".join(_claim(formula, names) for formula in clause.alternatives)
    start, given = f"by the law `{law.text}`, {instance}", all_of(state, premises)
    if not facts:
        return f"{start}; but {given}" if given else f"{start}, which is false"
    if given:
        return f"{start}; since {given}, this gives {facts[0]}"
    return start if instance == str(facts[0]) else f"{start}, so {facts[0]}"


def _claim(formula: Formula, names: Names) -> str:
    if isinstance(formula, Quantified):
        variables = listed([variable.name for variable in formula.variables])
        return f"{_claim(formula.body, names)} for {'every' if formula.universal else 'some'} {variables}"
    text = formula_text(formula, names)
    return text if isinstance(formula, Atom) else f"({text})"


def holdings(row: str, column: str, cells: Iterable[Entry]) -> str:
    """What the cells put in the row and in the column: "row a has b and c, and column d has f"."""
    cells = list(cells)
    in_row = [str(cell.value) for cell in cells if cell.at[0] == row]
    in_column = [str(cell.value) for cell in cells if cell.at[0] != row]
    lines = ((f"row {row}", in_row), (f"column {column}", in_column))
    return ", and ".join(f"{line} has {listed(values)}" for line, values in lines if values)


def _last_place(state: State, deduction: Deduction, premises: list[Entry], facts: list[Entry]) -> str:
    p, q = map(state.problem.table.text, deduction.about)
    if not premises:
        return f"there is just one element, so {facts[0]}"
    if deduction.rule.endswith("value"):
        for k, (line, name) in enumerate((("row", p), ("column", q))):
            if facts and all(cell.at[k] == name for cell in premises):
                return f"{line} {name} must contain every element, and lacks only {facts[0].value}, so {facts[0]}"
        left = f"{facts[0]}, the only element left" if facts else f"none is left for {factor(p)}·{factor(q)}"
        return f"{NO_REPEATS}; {holdings(p, q, premises)}, so {left}"
    line, across, k = ("row", "column", 0) if deduction.rule.endswith("row") else ("column", "row", 1)
    barred = [cell.at[1 - k] for cell in premises if cell.at[k] != p]
    reasons = []
    if barred:
        reasons.append(f"{q} is already in {across}{'s' if len(barred) > 1 else ''} {listed(barred)}")
    if len(barred) < len(premises):
        reasons.append(f"the {line}'s other cells are filled" if barred or facts else f"the {line} is full")
    if facts:
        return f"{line} {p} must contain {q}; {', and '.join(reasons)}, so {facts[0]}"
    return f"{line} {p} must contain {q}, but {', and '.join(reasons)}"


def _definedness(state: State, group: Sequence[Deduction], facts: list[Entry]) -> str:
    first = entry_at(state, group[0].premises[0])
    others = [entry_at(state, place) for deduction in group for place in deduction.premises[1:]]
    if group[0].rule == "tied":
        return f"{all_of(state, others)}, so target({first.at[0]}) = source({first.at[1]}); but {first}"
    cells, verb = listed([fact.place for fact in facts], 2 * _MOST_SPELT_OUT), "is" if len(facts) == 1 else "are"
    if group[0].rule == "tied apart":
        factors = (dict.fromkeys(cell.at[k] for cell in (first, *facts)) for k in (0, 1))
        ends = zip(("target", "source"), map(list, factors), strict=True)
        ties = ", and ".join(f"{listed(names)} have the same {end}" for end, names in ends if len(names) > 1)
        return f"{all_of(state, others)}, so {ties}; {first}, and so {verb} {cells}"
    if len(facts) == 1:
        return f"{first} but {others[0]}, so {cells} is undefined"
    return f"{first}, but {listed([entry.at[0] for entry in others])} have other sources, so {cells} are undefined"
