"""Key lines: the units and the source, target and inverse rows that stand beside a grid."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from brandt.errors import InputError
from brandt.formats.readers.cells import Options, Row, key_named, key_near, refuse_misspelt_key
from brandt.formats.readers.columns import under_header
from brandt.formats.readers.lines import LISTED, Line, Separated, filled, is_drawn
from brandt.table.spelling import MARKS, name_of

_KEY = re.compile(r"(\w+) ?(\(\w+\))? ?([:=])?")
_START = re.compile(r"\W{0,9}+(\w++)( ?:)?")


class KeyLine(NamedTuple):
    word: str
    line: Line
    header: Line | None
    """The line of names above it, where the rows have a table of their own as in the paper."""


def may_be_key(text: str) -> bool:
    start = _START.match(text)
    return start is not None and bool(key_named(start[1]) or (start[2] and key_near(start[1])))


def key_word(line: Line) -> str | None:
    """The word that starts this line, if it is a key or a slip for one."""
    match = _KEY.fullmatch(line.label)
    if not match:
        return None
    word, argument, colon = match.groups()
    key = key_named(word)
    if not key:
        return word if colon and key_near(word) else None
    if colon or argument:
        return word
    # A bare word may be the start of a sentence, and a bare letter a corner or an element.
    set_apart = is_drawn(line) or len(line.cells()) == 1 or word.islower()
    return word if word.lower() == key and set_apart and len(filled(line)) > 1 else None


def heads_key(line: Line, key: Line) -> bool:
    names, entries = filled(line), filled(key)[1:]
    if key_named(line.label) and len(names) == 2:
        return False  # Two remarks alike, such as `identity holds` and `inverse holds`.
    known = {*names, *MARKS}
    fits = len(names) >= len(entries) and 2 * sum(entry in known for entry in entries) > len(entries)
    return fits and not key.label.endswith((":", "=")) and not {*names}.isdisjoint(entries)


def key_rows(keys: Sequence[KeyLine], names: Sequence[str], options: Options) -> dict[str, Row]:
    """The cells of each key, in the order of the names. Remarks that only start like key lines are left out."""
    rows: dict[str, Row] = {}
    known = {*names, *MARKS, *options.marks} if keys else set()
    for word, line, header in keys:
        key = key_named(word)
        cells = filled(line)[1:]
        if not {*map(name_of, cells)} <= known:
            cells = _unlisted(cells, known)
        if key == "elements" or _is_remark(KeyLine(word, line, header), cells, known, len(names)):
            continue
        if key is None:
            refuse_misspelt_key(word, line.number)
            continue
        if key in rows:
            raise InputError(
                f"a second `{key}` line for one table; key lines stand before their grid", line=line.number
            )
        if header and key != "units":
            cells = _by_name(header, line, names)
        elif isinstance(line, Separated) and key != "units" and len(cells) < len(names):
            placed = line.cells()[: len(names)]
            cells = placed if sum(bool(cell.strip()) for cell in placed) == len(cells) else cells
        rows[key] = Row(cells, line.number)
    return rows


def _is_remark(key: KeyLine, cells: list[str], known: set[str], n: int) -> bool:
    """`Source: a book`, `inverse(a) = b` and `Identity: e does nothing` start like key lines."""
    word, line, header = key
    foreign = [cell for cell in cells if name_of(cell) not in known]
    if header or not (foreign or word.istitle()):
        return False
    if word != key_named(word) or (not is_drawn(line) and not line.label.endswith(":")):
        fits = len(cells) == n or (key_named(word) in ("units", None) and bool(cells))
        return not fits or 2 * len(foreign) >= len(cells) or (len(cells) != n and bool(foreign))
    is_sentence = len(cells) != n and sum(cell.isalpha() and len(cell) > 1 for cell in foreign) > 1
    return is_sentence or "=" in foreign


def _by_name(header: Line, line: Line, names: Sequence[str]) -> list[str]:
    columns = [name_of(cell) for cell in filled(header)[-len(names) :]]
    if sorted(columns) != sorted(names):
        raise InputError(
            "these names are not the elements of the product table; make the two headers agree", line=header.number
        )
    (row,) = under_header(header, len(names), [line])
    cells = dict(zip(columns, row.cells, strict=True))
    return [str(cells[name]) for name in names]


def _unlisted(cells: list[str], known: set[str]) -> list[str]:
    """The cells of a key line written as a list, `a, b and c` or `{a, b}`."""
    text = " ".join(cells)
    for listed in (text, text[1:-1]) if text[:1] + text[-1:] in ("{}", "[]") else (text, text.removesuffix(".")):
        for parts in (LISTED.findall(listed.replace(" and ", ",")), re.split(", | and ", listed)):
            if {*map(name_of, parts)} <= known:
                return parts
    return cells
