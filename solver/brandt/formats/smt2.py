"""Writes a table's constraints as an SMT-LIB script."""

from collections.abc import Iterator

from brandt.table import Table


def write(table: Table) -> Iterator[str]:
    from brandt.smt.script import export

    yield export(table).rstrip("\n") + "\n"
