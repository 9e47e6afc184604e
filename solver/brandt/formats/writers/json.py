"""Writes the json format. `records` reads it."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from brandt.errors import InputError
from brandt.formats.writers.texts import key_rows, spelling
from brandt.table import Table
from brandt.table.codes import BLANK, UNDEFINED, UNKNOWN, Ints
from brandt.table.spelling import quoted
from brandt.tasks.clock import tick_if_large


def _check(table: Table) -> None:
    if "?" in table.elements:
        arrays = (table.product, *(row for _, row in key_rows(table)))
        if any(UNKNOWN in array or BLANK in array for array in arrays):
            raise InputError('json cannot tell the element called "?" from an unknown entry; rename it')


def to_json(table: Table) -> dict[str, Any]:
    """The table as the json format's object."""
    _check(table)
    texts: dict[int, str | None] = {**spelling(table, str, ("", "?", "?")), UNDEFINED: None}

    def values(entries: Ints) -> list[str | None]:
        tick_if_large(len(entries))
        return [texts[entry] for entry in entries.tolist()]

    return {
        **({"name": table.name} if table.name else {}),
        "elements": list(table.elements),
        **{key: values(row) for key, row in key_rows(table)},
        "product": [values(row) for row in table.product],
    }


def write(table: Table) -> Iterator[str]:
    _check(table)
    texts = spelling(table, quoted, ("null", '"?"', '"?"'))
    yield f'{{"name": {json.dumps(table.name)}, ' if table.name else "{"
    yield f'"elements": [{", ".join(texts.names)}], '
    for key, row in key_rows(table):
        yield f'"{key}": [{", ".join(texts.of(row))}], '
    yield '"product": ['
    for x, row in enumerate(table.product):
        yield f"{', ' if x else ''}[{', '.join(texts.of(row))}]"
    yield "]}\n"


def losses(table: Table) -> Iterator[str]:
    _check(table)
    if BLANK in table.product:
        yield 'json writes a blank cell as "?", which `check` reads as unknown and not as undefined.'
