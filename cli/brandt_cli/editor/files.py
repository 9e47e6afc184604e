"""Tables in and out of the page: what it starts with, what is opened, and what is saved."""

from __future__ import annotations

import base64
import json
import re
from hashlib import sha256
from pathlib import Path, PurePath

import brandt
from brandt import InputError, Table, formats
from brandt.levels import GOALS
from brandt_cli.editor import wire
from brandt_cli.editor.wire import Json, field, optional

_MOST_TABLES = 500
_MOST_CELLS = 500_000
"""Of a file with many tables, the page is given the first ones, within these two bounds."""


def start(file: Json | None) -> Json:
    """What the page needs before it shows anything. `file` is what `opened` made of the command's file."""
    return {
        "file": file,
        "examples": _examples(),
        "levels": list(GOALS),
        "readers": formats.READERS,
        "writers": formats.SUFFIXES,
        "largest": wire.MAX_ELEMENTS,
    }


def opened(tables: list[Table], name: str | None) -> Json:
    stem = PurePath(name).stem if name and name != "-" else "Untitled"
    sheets, cells = [], 0
    for k, table in enumerate(tables[:_MOST_TABLES], 1):
        wire.refuse_large(table.n)
        if (cells := cells + table.n**2) > _MOST_CELLS:
            break
        sheets.append(_sheet(table, stem if len(tables) == 1 else f"{stem} {table.name or k}"))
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
    return {"text": brandt.dumps(table, format), "losses": [*map(wire.worded, formats.losses(table, format))]}


def _sheet(table: Table, title: str) -> Json:
    """`origin` lets the browser find its edits of the same table again."""
    sent = wire.encoded(table)
    return {"title": title, "table": sent, "origin": sha256(json.dumps([title, sent]).encode()).hexdigest()}


def _examples() -> list[Json]:
    """The paper's tables in its order, each of the `kind` Example or Case, and then the others."""
    here = Path(__file__).parent
    # A wheel has its own copy of the checkout's models/.
    folder = here / "examples" if (here / "examples").is_dir() else here.parents[2] / "models"
    examples = []
    for path in sorted(folder.glob("*.txt"), key=lambda path: (not path.match("example-*"), path)):
        table, about = brandt.read(path), path.read_text("utf-8").partition("\n")[0].lstrip("# ")
        cited = re.fullmatch(r"Ivan and Stoianov, ((\w+) [^\s:]+).*", about)
        title = cited[1] if cited else re.sub(r"(\d)-(\d)", r"\1;\2", path.stem).replace("-", " ").capitalize()
        level = "group" if table.units is None and re.search(r"\bgroup\b", about) else "groupoid"
        examples.append(_sheet(table, title) | {"about": about, "level": level, "kind": cited and cited[2]})
    return sorted(examples, key=lambda example: not example["kind"])
