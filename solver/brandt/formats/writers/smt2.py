"""Writes a question about a table as an SMT-LIB script."""

from collections.abc import Iterator, Sequence

from brandt.laws.parser import read, read_together
from brandt.levels import axiom_named, goal_named
from brandt.smt.script import lines
from brandt.table import Table, gaps


def write(
    table: Table, level: str, laws: str | Sequence[str], axiom: str | None, broken_law: str | None
) -> Iterator[str]:
    kept = tuple(reading.law for reading in read_together(laws, table.elements))
    broken = read(broken_law, table.elements).law if broken_law else axiom and axiom_named(axiom)
    goal = goal_named(level)
    return (f"{line}\n" for line in lines(gaps.opened(table, is_total=goal.one_unit), goal, kept, broken))
