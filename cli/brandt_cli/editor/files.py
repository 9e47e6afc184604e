"""Tables in and out of the page: what is opened, and what is saved."""

from __future__ import annotations

import base64
from collections.abc import Iterator
from pathlib import PurePath

import numpy as np

import brandt
from brandt import BLANK, UNDEFINED, InputError, Table
from brandt_cli.editor import wire
from brandt_cli.editor.terms import READERS, ROWS
from brandt_cli.editor.wire import Json, field, optional

_MOST_TABLES = 500
_MOST_CELLS = 500_000
"""Of a file with many tables, the page is given the first ones, within these two bounds."""


def opened(tables: list[Table], name: str | None) -> Json:
    stem = PurePath(name).stem if name else "Untitled"
    sheets, cells = [], 0
    for k, table in enumerate(tables[:_MOST_TABLES], 1):
        wire.refuse_large(table.n)
        if (cells := cells + table.n**2) > _MOST_CELLS:
            break
        sheets.append(wire.sheet(table, stem if len(tables) == 1 else f"{stem} {table.name or k}"))
    return {"sheets": sheets, "total": len(tables)}


def read(request: Json) -> Json:
    """The tables in `text`, or in the bytes of a file, which come as `base64`."""
    name = optional(request, "name", str)
    data: str | bytes | None = optional(request, "text", str)
    if data is None:
        try:
            data = base64.b64decode(field(request, "base64", str), validate=True)
        except ValueError:
            raise InputError("the request needs `text`, or a file as `base64`") from None
    tables = brandt.parse(
        data,
        origin=name,
        format=optional(request, "format", str),
        base=optional(request, "base", int),
        undefined=(optional(request, "undefined", str) or "").split(),
        encoding=optional(request, "encoding", str),
    )
    return opened(tables, name)


def write(request: Json) -> Json:
    table, format = wire.decoded(field(request, "table", dict)), field(request, "format", str)
    text = brandt.dumps(table, format)
    if format not in READERS:
        return {"text": text, "losses": [f"{format} is for other programs; brandt cannot open it again."]}
    reopened = wire.decoded(wire.encoded(brandt.parse(text, format=format)[0]))
    return {"text": text, "losses": [f"{format} {loss}." for loss in _losses(table, reopened)]}


def _losses(table: Table, reopened: Table) -> Iterator[str]:
    """How the table differs once it is saved and opened again."""
    moved = not np.array_equal(table.product.clip(UNDEFINED), reopened.product.clip(UNDEFINED))
    if moved or table.elements != reopened.elements:
        yield "does not keep the names: it numbers the elements from 1, with the units first"
    if added := [key for key in ("units", *ROWS) if getattr(table, key) is None and getattr(reopened, key) is not None]:
        yield f"fills in what was left to be found: {', '.join(added)}"
    if _count(reopened, UNDEFINED) < _count(table, UNDEFINED):
        yield "cannot tell “-” from an empty cell, so some undefined entries come back empty"
    elif _count(reopened, BLANK) < _count(table, BLANK):
        yield "has no empty cells, so they come back as “?”, or as “-” where a pair cannot be composed"


def _count(table: Table, mark: int) -> int:
    lines = (getattr(table, key) for key in ("product", *ROWS))
    return sum(int((line == mark).sum()) for line in lines if line is not None)
