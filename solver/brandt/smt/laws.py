"""Laws as clauses over a partial table."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from brandt.laws.clauses import clauses
from brandt.laws.syntax import Atom, Compound, Formula, Law, Term, depth
from brandt.smt.axioms import Encoding
from brandt.smt.cnf import batches
from brandt.smt.solver import FALSE, TRUE
from brandt.table.codes import Ints

Values = dict[Term, Ints]
"""For each term, a line of one-hot literals for each assignment. The last literal says that it is undefined."""


def assert_law(encoding: Encoding, law: Law, inverse: Ints | None = None) -> None:
    """`inverse` is the one-hot inverse row. It is needed only where an element may have several inverses."""
    for batch in excuses(encoding, law, inverse):
        encoding.add_rows(batch)


def excuses(encoding: Encoding, law: Law, inverse: Ints | None = None) -> Iterator[Ints]:
    """Batches of lines of literals. The law holds exactly if each line has a true one."""
    n = encoding.n
    if inverse is None and "inverse" in law.rows:
        # Where two inverses are certain the axioms fail anyway, and `apply` needs a line to have one value.
        certain = encoding.inverses == TRUE
        first = np.where(np.arange(n) == certain.argmax(axis=1, keepdims=True), TRUE, FALSE)
        inverse = np.where(certain.any(axis=1, keepdims=True), first, encoding.inverses)
    reader = _Reader(encoding, law, inverse)
    for clause in clauses(law, products_defined=bool((encoding.product[:, :, n] == FALSE).all())):
        nested = max(map(depth, clause.alternatives))
        for part in batches(n ** len(clause.variables), reader.weight * n**nested):
            values = reader.assigned(clause.variables, clause.terms, {}, np.arange(part.start, part.stop))
            undefined = [values[term][:, n] for term in clause.terms]
            count = part.stop - part.start
            yield np.stack(undefined + [reader.literals(each, values, count) for each in clause.alternatives], axis=1)


class _Reader:
    def __init__(self, encoding: Encoding, law: Law, inverse: Ints | None) -> None:
        self.encoding, self.n = encoding, encoding.n
        has_open_pair = any(sum(bool(each.arguments) for each in term.arguments) == 2 for term in law.terms)
        values_a_cell = np.count_nonzero(encoding.product != FALSE) // self.n**2
        self.weight = self.n * max(self.n, int(values_a_cell) ** 2 if has_open_pair else 0)
        """About how many literals a term takes for one assignment."""
        self.tables = {"product": encoding.table}
        for name, row in (("source", encoding.source), ("target", encoding.target), ("inverse", inverse)):
            if row is not None:
                undefined = -encoding.any_of(row) if name == "inverse" else np.full(self.n, FALSE)
                self.tables[name] = np.vstack([np.column_stack([row, undefined]), encoding.constant[self.n]])

    def assigned(self, variables: tuple[Term, ...], terms: Iterable[Term], outer: Values, numbers: Ints) -> Values:
        """The values under the assignments with these numbers. Their last digits in base n are the variables."""
        values, constant = {}, self.encoding.constant
        for variable in reversed(variables):
            numbers, digits = np.divmod(numbers, self.n)
            values[variable] = constant[digits]
        values |= {term: lines[numbers] for term, lines in outer.items()}
        for term in terms:
            if term.arguments:
                values[term] = self.encoding.apply(self.tables[term.head], *(values[x] for x in term.arguments))
            else:
                line = constant[term.number] if term.head == "element" else self.tables["source"][0]
                values[term] = np.tile(line, (len(numbers), 1))
        return values

    def literals(self, formula: Formula, values: Values, count: int) -> Ints:
        """For each of the `count` assignments, a literal that is true exactly if the formula is."""
        encoding = self.encoding
        if isinstance(formula, Atom):
            equal = encoding.selected(values[formula.left], values[formula.right])
            return equal if formula.equal else -equal
        if isinstance(formula, Compound):
            parts = [self.literals(part, values, count) for part in formula.parts]
            if formula.sign == "not":
                return -parts[0]
            if formula.sign in ("&", "|"):
                return encoding.both(*parts) if formula.sign == "&" else encoding.either(*parts)
            forth = encoding.either(-parts[0], parts[1])
            return forth if formula.sign == "->" else encoding.both(forth, encoding.either(parts[0], -parts[1]))
        deciding = []
        for part in batches(count * self.n ** len(formula.variables), self.weight * self.n ** depth(formula.body)):
            inner = self.assigned(formula.variables, formula.terms, values, np.arange(part.start, part.stop))
            body = self.literals(formula.body, inner, part.stop - part.start)
            defined = (-inner[term][:, self.n] for term in formula.terms)
            deciding.append(encoding.both(-body if formula.universal else body, *defined))
        decided = encoding.any_of(np.concatenate(deciding).reshape(count, -1))
        return -decided if formula.universal else decided
