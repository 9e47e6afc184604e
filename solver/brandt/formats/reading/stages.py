"""The one way from the contents of a file to its tables."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from brandt.errors import InputError
from brandt.formats.reading import layout
from brandt.formats.reading.catalogue import BINARY, CONTAINER_NAMES, CONTAINERS, DRAWN, OWN_MARKUP, READERS, has_sign
from brandt.formats.reading.choice import Note, Reading, chosen
from brandt.formats.reading.containers.document import Document, Text
from brandt.formats.reading.grid import UNCLAIMED, Grid, Standing
from brandt.formats.reading.options import Options
from brandt.formats.reading.tables import table_of
from brandt.formats.reading.text import decode, printed, seeming
from brandt.formats.reading.text.lines import SAMPLE
from brandt.formats.reading.text.passage import Passage
from brandt.table import Table
from brandt.tasks.clock import tick

_NEARBY = 15
"""Lines of other text beside which a few lines that are faintly like a table still count as meant for one."""
_COMMENT = re.compile(r"""(?m)^[ \t]*+(?:#[!'#]*+|%++|//[/!]?|--|;;++|\*(?= ))(?: |$)""")


class Found(NamedTuple):
    tables: list[Table]
    notes: list[str]


def found_in(data: bytes | str, format: str | None, encoding: str | None, options: Options) -> Found:
    """The tables in a file, which is in this format if one is named."""
    if isinstance(data, bytes):
        format = format or next((name for name, start in BINARY.items() if data.startswith(start)), None)
        if format in BINARY:
            return _in_workbook(data, options) if format == "xlsx" else _in_array(data, options)
    elif not isinstance(data, str):
        raise InputError(f"`data` is text or bytes, not {type(data).__name__}; `read` takes a path")
    elif format in BINARY:
        raise InputError(f"{format} is read from bytes, not from text")
    decode.refuse_wide(data)
    text, is_code_page_assumed = decode.decode(data, encoding) if isinstance(data, bytes) else (data, False)
    tick()
    text = decode.tidied(text)
    if not text or text.isspace():
        raise InputError("it is empty; give a table")
    document = _opened(printed.as_grid(text), format)
    tables, notes = _in_document(document, format, options)
    for table in tables if is_code_page_assumed else ():
        decode.refuse_doubtful_names(table, text)
    # A notebook holds a table as it was typed, and again each time that it was printed.
    _, notebook_cell = document.place(1)
    return Found([*dict.fromkeys(tables)] if notebook_cell else tables, notes)


def _in_array(data: bytes, options: Options) -> Found:
    from brandt.formats.reading.readers import npy

    return Found([table_of(grid, options) for grid in npy.grids(data)], [])


def _in_workbook(data: bytes, options: Options) -> Found:
    from brandt.formats.reading.containers import xlsx

    book = xlsx.opened(data)
    try:
        found = _in_document(Document(book.sheets), "xlsx", options)
    except InputError:
        book.refuse_dates([])
        raise
    book.refuse_dates(found.tables)
    return found


def _opened(text: str, format: str | None) -> Document:
    """The text, once each container in turn has taken its tables out of it."""
    document = Document([Text(text, 1)])
    if format not in CONTAINER_NAMES and (format or has_sign(text, OWN_MARKUP)):
        return document
    for container in CONTAINERS:
        if format in container.names or has_sign(document.passage.text, container.signs):
            try:
                pieces = [*container.load().pieces(document.passage.text)]
            except InputError as error:
                raise document.placed(error) from None
            document = Document(pieces, document) if pieces else document
    return document


def _in_document(document: Document, format: str | None, options: Options) -> Found:
    whole = document.passage
    readings = _readings(whole, format, options)
    if not _holds_table(readings) and (bare := _COMMENT.sub("", whole.text)) != whole.text:
        # The table may be an example in a comment.
        in_comments = _readings(Passage(bare, whole.rows), format, options)
        readings = in_comments if _holds_table([each for each in in_comments if not each.fault]) else readings
    try:
        if not _holds_table(readings):
            readings = _meant(readings, whole.text, format)
            seeming.refuse(whole.text, format, unless_plain=bool(readings))
        tables, notes = chosen(readings, options)
    except InputError as error:
        raise document.placed(error) from None
    return Found(tables, [_worded(note, document) for note in notes])


def _readings(whole: Passage, format: str | None, options: Options) -> list[Reading]:
    """What becomes of every grid that is found. Each turn gets the passages that earlier turns left unexplained."""
    readings: list[Reading] = []
    passages = [whole]
    for turn, grids_in in enumerate(_turns(whole.text, format)):
        left: list[Passage] = []
        for passage in passages:
            tick()
            grids = (block for grid in grids_in(passage) for block in layout.apart(grid, options))
            found = [Reading(grid, turn, options) for grid in grids]
            assert not any(reading.claim is UNCLAIMED for reading in found), "a reader has left out a grid's claim"
            readings += found
            left += passage.outside([reading.claim for reading in found if reading.explains])
        passages = left
        if not passages:
            break
    return readings


def _turns(text: str, format: str | None) -> Iterator[Callable[[Passage], Iterable[Grid]]]:
    named = next((reader for reader in READERS if format in reader.names), DRAWN)
    for reader in [named] if format else READERS:
        if format or has_sign(text, reader.signs):
            module = reader.load()
            yield from module.ways(text, format) if hasattr(module, "ways") else [module.grids]


def _holds_table(readings: Sequence[Reading]) -> bool:
    return any(reading.standing > Standing.FAINT for reading in readings)


def _meant(faint: list[Reading], text: str, format: str | None) -> list[Reading]:
    """Those that may be meant for a table. In a long text, something is always a little like one."""
    if any(format in reader.names for reader in READERS if reader is not DRAWN):
        return faint
    lines = len(re.findall(r"(?m)^[^\0\n]*?[^\s\0]", text[:SAMPLE]))
    return [reading for reading in faint if 2 * len(reading.lines) > lines - _NEARBY]


def _worded(note: Note, document: Document) -> str:
    if note.line is None:
        return note.text
    line, part = document.place(note.line)
    return f"{part}, line {line}: {note.text}" if part else f"line {line}: {note.text}"
