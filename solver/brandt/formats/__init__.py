"""Tables in and out of files.

Reading takes one path. `decode` turns bytes into text and `detect` names the formats it may be in. That
format's module finds the cells: lines of them go to `layout`, lists and records of them to `records`.
`cells` says what each one means.
"""

from brandt.formats.files import atomic
from brandt.formats.json import to_json
from brandt.formats.reading import READERS, TableLike, as_table, parse, read, read_all
from brandt.formats.writing import SUFFIXES, WRITERS, Writer, dump_all, dumps, format_for, losses, write

__all__ = [
    "READERS",
    "SUFFIXES",
    "WRITERS",
    "TableLike",
    "Writer",
    "as_table",
    "atomic",
    "dump_all",
    "dumps",
    "format_for",
    "losses",
    "parse",
    "read",
    "read_all",
    "to_json",
    "write",
]
