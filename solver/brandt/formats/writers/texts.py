"""What the writers share: the text of each entry, the key lines and the title."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache

from brandt.errors import InputError, option
from brandt.table import Table, numbered
from brandt.table.codes import BLANK, STRAY, UNDEFINED, UNKNOWN, Ints
from brandt.table.spelling import KEYS, MARKS, name_of, quoted, shown
from brandt.tasks.clock import tick_if_large

_NAME_IN_CELL = re.compile(r'(?=.*[^\W_])[^#"|:\\$`{}]+|\(\)')


def in_cell(name: str) -> str:
    """The name for a format that has cells of its own. It needs quotes only if it would be read as something else."""
    stands = _NAME_IN_CELL.fullmatch(name) and name.isprintable() and name_of(name) == name == " ".join(name.split())
    return name if stands and name.lower() not in (*MARKS, *KEYS, "elements") else quoted(name)


def refuse_strays(table: Table, format: str) -> None:
    if table.strays:
        grid = option('format="grid"', "--to grid")
        raise InputError(f"{format} cannot hold {shown(table.strays[0])}, which is no element; use {grid}")


class Texts(dict[int, str]):
    """The text of each entry of a table: of each position, and of each code."""

    @property
    def names(self) -> list[str]:
        return [text for entry, text in self.items() if entry >= 0]

    def of(self, entries: Ints) -> list[str]:
        tick_if_large(len(entries))
        return [self[entry] for entry in entries.tolist()]

    def changed(self, change: Callable[[str], str]) -> Texts:
        return Texts({entry: change(text) for entry, text in self.items()})


def spelling(table: Table, spell: Callable[[str], str], marks: tuple[str, str, str]) -> Texts:
    """`marks` are for undefined, unknown and blank."""
    return _spelling(table.elements, table.strays, spell, marks)


@lru_cache(maxsize=16)
def _spelling(
    names: tuple[str, ...], strays: tuple[str, ...], spell: Callable[[str], str], marks: tuple[str, str, str]
) -> Texts:
    texts = Texts(enumerate(map(spell, names)))
    texts.update(zip((UNDEFINED, UNKNOWN, BLANK), marks, strict=True))
    texts.update((STRAY - k, spell(stray)) for k, stray in enumerate(strays))
    return texts


def numbering(table: Table, marks: tuple[str, str, str]) -> Texts:
    """The elements are numbered from 1."""
    return _spelling(numbered(table.n), (), str, marks)


def key_rows(table: Table) -> Iterator[tuple[str, Ints]]:
    """The units and the rows that the table gives."""
    return ((key, row) for key in KEYS if (row := getattr(table, key)) is not None)


def title(table: Table) -> str:
    """The table's name on one line, fit for a comment."""
    return "".join(char if char.isprintable() else " " for char in table.name or "").strip()
