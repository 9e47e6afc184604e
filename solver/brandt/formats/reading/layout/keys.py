"""Keys: the units and the source, target and inverse rows that stand beside a drawn table."""

from __future__ import annotations

import re
from collections.abc import Sequence

from brandt.errors import InputError
from brandt.formats.reading.grid import Key
from brandt.formats.reading.grid.cells import Listed
from brandt.formats.reading.grid.rows import ITEM, Drawn, Separated, names_in
from brandt.formats.reading.layout.border import under_header
from brandt.formats.reading.options import Options
from brandt.formats.reading.text.keywords import key_named, key_near, refuse_misspelt_key
from brandt.table.spelling import MARKS, name_of

_KEY = re.compile(r"(\w+) ?(\(\w+\))? ?([:=])?")


def key_word(row: Drawn) -> str | None:
    """The word that starts this row, if it is a key or a slip for one."""
    match = _KEY.fullmatch(row.label)
    if not match:
        return None
    word, argument, colon = match.groups()
    key = key_named(word)
    if not key:
        return word if colon and key_near(word) else None
    if colon or argument:
        return word
    # A bare word may be the start of a sentence, and a bare letter a corner or an element.
    set_apart = row.is_drawn or len(row.entries()) == 1 or word.islower()
    return word if word.lower() == key and set_apart and len(row.filled()) > 1 else None


def heads_key(row: Drawn, key: Drawn) -> bool:
    names, entries = row.filled(), key.filled()[1:]
    if key_named(row.label) and len(names) == 2:
        return False  # Two remarks alike, such as `identity holds` and `inverse holds`.
    known = {*names, *MARKS}
    fits = len(names) >= len(entries) and 2 * sum(entry in known for entry in entries) > len(entries)
    return fits and not key.label.endswith((":", "=")) and not {*names}.isdisjoint(entries)


def key_rows(keys: Sequence[Key], names: Sequence[str], options: Options) -> dict[str, Listed]:
    """The cells of each key, in the order of the names. Remarks that only start like key lines are left out."""
    given: dict[str, Listed] = {}
    known = {*names, *MARKS, *options.marks} if keys else set()
    for each in keys:
        word, row, header = each
        key = key_named(word)
        cells = row.filled()[1:]
        if not {*map(name_of, cells)} <= known:
            cells = _unlisted(cells, known)
        if key == "elements" or _is_remark(each, cells, known, len(names)):
            continue
        if key is None:
            refuse_misspelt_key(word, row.line)
            continue
        if key in given:
            raise InputError(f"a second `{key}` line for one table; key lines stand before their grid", line=row.line)
        if header and key != "units":
            cells = _by_name(header, row, names)
        elif isinstance(row, Separated) and key != "units" and len(cells) < len(names):
            placed = row.entries()[: len(names)]
            cells = placed if sum(bool(cell.strip()) for cell in placed) == len(cells) else cells
        given[key] = Listed(cells, row.line)
    return given


def _is_remark(key: Key, cells: list[str], known: set[str], n: int) -> bool:
    """`Source: a book`, `inverse(a) = b` and `Identity: e does nothing` start like key lines."""
    word, row, header = key
    foreign = [cell for cell in cells if name_of(cell) not in known]
    if header or not (foreign or word.istitle()):
        return False
    if word != key_named(word) or (not row.is_drawn and not row.label.endswith(":")):
        fits = len(cells) == n or (key_named(word) in ("units", None) and bool(cells))
        return not fits or 2 * len(foreign) >= len(cells) or (len(cells) != n and bool(foreign))
    is_sentence = len(cells) != n and sum(cell.isalpha() and len(cell) > 1 for cell in foreign) > 1
    return is_sentence or "=" in foreign


def _by_name(header: Drawn, row: Drawn, names: Sequence[str]) -> list[str]:
    columns = names_in(header)[-len(names) :]
    if sorted(columns) != sorted(names):
        raise InputError(
            "these names are not the elements of the product table; make the two headers agree", line=header.line
        )
    (placed,) = under_header(header, len(names), [row])
    cells = dict(zip(columns, placed.values(), strict=True))
    return [str(cells[name]) for name in names]


def _unlisted(cells: list[str], known: set[str]) -> list[str]:
    """The cells of a key line written as a list, `a, b and c` or `{a, b}`."""
    text = " ".join(cells)
    for listed in (text, text[1:-1]) if text[:1] + text[-1:] in ("{}", "[]") else (text, text.removesuffix(".")):
        for parts in (ITEM.findall(listed.replace(" and ", ",")), re.split(", | and ", listed)):
            if {*map(name_of, parts)} <= known:
                return parts
    return cells
