"""The assignments on which a law fails, each with its calculation; and those on which it is not tested."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from brandt.direct.laws import FALSE, TRUE, Operations, Values, assignments, defined, instances, shape_of, singly, truth
from brandt.laws.syntax import Atom, Compound, Formula, Law, Quantified, Term, depth, parts_of, subterms
from brandt.laws.writing import formula_text, term_text
from brandt.table import Table
from brandt.table.codes import Bools
from brandt.table.entries import Entry, Witness, valued
from brandt.table.spelling import factor, listed

_TRIALS = 4
"""Where no element will do, the calculation is shown for each, if there are no more than this."""


def witnesses(table: Table, law: Law, tables: Operations) -> Iterator[Witness]:
    for part in _conjuncts(law.formula):
        for values in _deciding(part, tables, {}):
            calculation = _Calculation(table, tables)
            chosen = calculation.chosen(part, values)
            message = (f"with {chosen}: " if chosen else "") + calculation.argued(part.body, values)
            names = tuple(table.elements[values[x]] for x in part.variables)
            yield Witness(law.text, names, message, tuple(calculation.entries), is_law=True)


def count(law: Law, tables: Operations) -> int:
    """On how many assignments the law fails."""
    batches = (batch for part in _conjuncts(law.formula) for batch in instances(part, tables, {}))
    return sum(int(np.broadcast_to(each == FALSE, shape_of(values)).sum()) for values, each in batches)


def vacuous(law: Law, tables: Operations) -> bool:
    """Is there no assignment with all terms defined and the premises true?"""
    for part in _conjuncts(law.formula):
        for values in _assignments(part, tables, {}):
            tested = defined(part.terms, values)
            if isinstance(part.body, Compound) and part.body.sign == "->":
                tested = np.minimum(tested, truth(part.body.parts[0], tables, values))
            if (tested == TRUE).any():
                return False
    return True


def lacking_inverse(law: Law, tables: Operations) -> int:
    """How many assignments are skipped because they ask for an inverse that does not exist."""
    if "inverse" not in law.rows or tables["inverse"].min() >= 0:
        return 0
    return _lacking_inverse(law.formula, tables, {}, np.ones((), bool))


def _lacking_inverse(formula: Formula, tables: Operations, outer: Values, reached: Bools) -> int:
    if not isinstance(formula, Quantified):
        return sum(_lacking_inverse(part, tables, outer, reached) for part in parts_of(formula))
    skipped = 0
    for values in _assignments(formula, tables, outer):
        lacking = np.zeros(shape_of(values), bool)
        here = reached.reshape(reached.shape + (1,) * (lacking.ndim - reached.ndim))
        for term in formula.terms:
            if term.head == "inverse":
                lacking |= (values[term] < 0) & (values[term.arguments[0]] >= 0)
        skipped += int((lacking & here).sum())
        tested = np.asarray(here & (defined(formula.terms, values) == TRUE))
        skipped += _lacking_inverse(formula.body, tables, values, tested)
    return skipped


def _conjuncts(whole: Quantified) -> list[Quantified]:
    """A law such as `regular & commutative` fails at the assignments of each part."""
    match whole:
        case Quantified(True, (), (), Compound("&", parts)):
            closed = (p if isinstance(p, Quantified) and p.universal else whole._replace(body=p) for p in parts)
            return [conjunct for part in closed for conjunct in _conjuncts(part)]
    return [whole]


def _assignments(formula: Quantified, tables: Operations, outer: Values) -> Iterator[Values]:
    return assignments(formula.variables, formula.terms, tables, outer, depth(formula.body))


def _deciding(formula: Quantified, tables: Operations, outer: Values) -> Iterator[Values]:
    """One at a time: the assignments that break an `all`, or that bear out an `exists`."""
    for values, each in instances(formula, tables, outer):
        yield from singly(values, each == (FALSE if formula.universal else TRUE))


class _Calculation:
    """Says why a formula is true, or false, under one assignment, and gathers the entries that this rests on."""

    def __init__(self, table: Table, tables: Operations) -> None:
        self.table, self.tables = table, tables
        self.entries: dict[Entry, None] = {}

    def chosen(self, formula: Quantified, values: Values) -> str:
        return ", ".join(f"{x.name} = {self.table.elements[values[x]]}" for x in formula.variables)

    def names(self, values: Values, *more: Term) -> dict[Term, str]:
        """The values of the variables and constants, and of `more`."""
        terms = [term for term in values if not term.arguments] + list(more)
        return {term: factor(self.table.elements[values[term]]) for term in terms}

    def argued(self, formula: Formula, values: Values) -> str:
        if isinstance(formula, Atom):
            return self.atom(formula, values)
        if isinstance(formula, Quantified):
            return self.quantified(formula, values)
        sign, parts = formula
        truths = [bool(truth(part, self.tables, values) == TRUE) for part in parts]
        if sign in ("->", "<->") and truths == [True, False]:
            return f"{self.granted(parts[0], values)}, yet {self.argued(parts[1], values)}"
        if sign == "<->" and truths == [False, True]:
            return f"{self.granted(parts[1], values)}, yet {self.argued(parts[0], values)}"
        enough = {"&": [not true for true in truths], "|": truths, "->": [not truths[0], truths[-1]]}.get(sign, [])
        if any(enough):
            return self.argued(parts[enough.index(True)], values)
        return "; and ".join(self.argued(part, values) for part in parts)

    def granted(self, formula: Formula, values: Values) -> str:
        """A premise that holds is stated, and not worked out."""
        if isinstance(formula, Atom):
            self.cite(formula, values)
            return formula_text(formula, self.names(values))
        if isinstance(formula, Compound) and formula.sign == "&":
            return " and ".join(self.granted(part, values) for part in formula.parts)
        return self.argued(formula, values)

    def atom(self, atom: Atom, values: Values) -> str:
        self.cite(atom, values)
        left, right = atom.left, atom.right
        same = bool(values[left] == values[right])
        if left.arguments and right.arguments:
            return f"{self.worked(left, values)}, {'and also' if same else 'but'} {self.worked(right, values)}"
        if left.arguments or right.arguments:
            long, short = (left, right) if left.arguments else (right, left)
            return self.worked(long, values) + ("" if same else f", not {self.worked(short, values)}")
        return formula_text(Atom(left, right, same), self.names(values))

    def worked(self, term: Term, values: Values) -> str:
        """(a·b)·c = d·c = f"""
        stages = (self.names(values), self.names(values, *term.arguments), self.names(values, term))
        return " = ".join(dict.fromkeys(term_text(term, names) for names in stages))

    def cite(self, atom: Atom, values: Values) -> None:
        for term in (*subterms(atom.left), *subterms(atom.right)):
            if term.arguments:
                at = tuple(int(values[argument]) for argument in term.arguments)
                self.entries[valued(self.table, term.head, at, int(values[term]))] = None

    def quantified(self, formula: Quantified, values: Values) -> str:
        if deciding := next(_deciding(formula, self.tables, values), None):
            return f"for {self.chosen(formula, deciding)}, {self.argued(formula.body, deciding)}"
        variables = listed([x.name for x in formula.variables])
        have = "has" if len(formula.variables) == 1 else "have"
        claim = f"{variables} {have} {self.stated(formula.body, values)}"
        if formula.universal:
            return f"{'every' if len(formula.variables) == 1 else 'all'} {claim}"
        opposite = formula._replace(universal=True)
        if self.table.n ** depth(formula) > _TRIALS or not isinstance(formula.body, Atom):
            return f"no {claim}"
        trials = [self.trial(formula.body, each) for each in _deciding(opposite, self.tables, values)]
        return f"no {claim}, since {listed(trials)}" if trials else f"no {claim}"

    def trial(self, atom: Atom, values: Values) -> str:
        self.cite(atom, values)
        sides = [side for side in (atom.left, atom.right) if side.arguments]
        results = (f"{term_text(side, self.names(values))} = {self.table.elements[values[side]]}" for side in sides)
        return " while ".join(results) or self.atom(atom, values)

    def stated(self, formula: Formula, values: Values) -> str:
        """The formula with the known values in it, as it would be said."""
        if isinstance(formula, Quantified):
            variables = listed([x.name for x in formula.variables])
            return f"{self.stated(formula.body, values)} for {'all' if formula.universal else 'some'} {variables}"
        if isinstance(formula, Compound) and formula.sign in "&|" and all(isinstance(p, Atom) for p in formula.parts):
            return (" and " if formula.sign == "&" else " or ").join(self.stated(p, values) for p in formula.parts)
        return formula_text(formula, self.names(values))
