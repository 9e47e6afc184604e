"""Tables in and out of the page: the examples, what is opened, and what is saved."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterable
from pathlib import Path, PurePath

import brandt
from brandt import InputError, Table
from brandt.formats.reading import READERS
from brandt.formats.writing import file_bytes, losses, without_rows
from brandt_cli.editor import wire
from brandt_cli.editor.wire import Json, field, optional
from brandt_cli.editor.words import worded

_MOST_TABLES = 500
_MOST_CELLS = 500_000
"""Of a file with many tables, the page is given the first ones, within these two bounds."""

_EXAMPLES = {
    "To check": {
        "example-2.2": "Three objects",
        "example-2.1": "Two objects",
        "example-1.5-iv": "Two groups",
        "example-1.1-iv": "A zero",
        "example-2.3": "Wrong inverses",
        "wrongly-accepted": "No way back",
        "loop": "Not associative",
        "typo": "One typo",
    },
    "To complete": {
        "two-objects": "Arrows",
        "case-1.2": "One way",
        "case-1.1": "No way",
        "case-2": "Two loops",
        "case-3": "There and back",
        "type-4-2": "Units only",
        "two-ways": "Z6 or S3",
        "puzzle": "Puzzle",
    },
}
"""The title of each file of models/. The first is shown at the first visit."""


def opened(tables: list[Table], name: str | None, notes: Iterable[str] = ()) -> Json:
    """`notes` are the reader's."""
    stem = PurePath(name).stem if name else "Untitled"
    sheets, cells = [], 0
    for k, table in enumerate(tables[:_MOST_TABLES], 1):
        wire.refuse_large(table.n)
        if (cells := cells + table.n**2) > _MOST_CELLS:
            break
        sheets.append(wire.sheet(table, stem if len(tables) == 1 else f"{stem} {table.name or k}"))
    return {"sheets": sheets, "total": len(tables), "notes": [*map(worded, notes)]}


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
        unknown=(optional(request, "unknown", str) or "").split(),
        zero=optional(request, "zero", str),
        no_header=bool(request.get("no_header")),
        encoding=optional(request, "encoding", str),
    )
    return opened(tables, name)


def write(request: Json) -> Json:
    """The file as `text`, or a workbook as `base64`. With `bare`, of the product alone.

    An SMT-LIB script asks for the `level` and the `laws`, if the request has them.
    """
    table, format = wire.decoded(field(request, "table", dict)), field(request, "format", str)
    table = without_rows(table) if request.get("bare") else table
    if format == "xlsx":
        saved = {"base64": base64.b64encode(file_bytes(table, format)).decode()}
    else:
        saved = {
            "text": brandt.dumps(
                table,
                format,
                level=optional(request, "level", str) or "groupoid",
                laws=wire.laws(request) if "laws" in request else (),
            )
        }
    unread = [] if format in READERS else [f"{format} is for other programs; brandt cannot open it again."]
    return saved | {"losses": [*map(worded, losses(table, format)), *unread]}


def examples() -> list[Json]:
    """The tables in models/, each of which begins with a comment on itself."""
    here = Path(__file__).parent
    # A wheel has its own copy of the checkout's models/.
    folder = here / "models" if (here / "models").is_dir() else here.parents[2] / "models"
    return [
        _example(folder / f"{stem}.txt") | {"title": title, "shelf": shelf}
        for shelf, titles in _EXAMPLES.items()
        for stem, title in titles.items()
    ]


def _example(path: Path) -> Json:
    table, about = brandt.read_all(path)[0], path.read_text("utf-8").partition("\n")[0].lstrip("# ")
    cited = re.match(r"Ivan and Stoianov, ((Example|Case) [^\s:]+)", about)
    # A browser finds its edits of an example by this name, so it stays whatever the title is.
    name = cited[1] if cited else re.sub(r"(\d)-(\d)", r"\1;\2", path.stem).replace("-", " ").capitalize()
    level = "group" if table.units is None and re.search(r"\bgroup\b", about) else "groupoid"
    # The other partial tables are there to show what is forced.
    own: Json = {
        "about": about,
        "level": level,
        "laws": [],
        "puzzle": path.stem == "puzzle",
        "kind": cited and cited[2],
    }
    return wire.sheet(table, name) | own
