"""Tells the corner of a border from the identity of a square that has none.

    *  a  b        e  a  b
    a  a  b        a  a  b
    b  b  b        b  b  b

The left table has two elements. The right one may have three, so it is never read without a word from its writer.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from brandt.errors import InputError
from brandt.formats.reading.options import no_header_flag
from brandt.table.codes import UNDEFINED
from brandt.table.spelling import MARKS, shown

_IDENTITY = re.compile(r"[eEεϵιI01]|[iI]d|\(\)|\(1\)")
_LETTER_SIGNS = (*"xovfgmμXOVGSM",)
"""Letters that people type for a sign such as × or ∘, for the operation, or for the set."""


def two_readings(corner: str, line: int | None) -> InputError:
    return InputError(
        f"the first row and column may be headers, or the products with an identity {shown(corner)}; "
        f"put `*` in the corner if they are headers, or say {no_header_flag()}",
        line=line,
    )


def is_like_a_name(corner: str, names: Sequence[str], entries: Collection[str], first_row: Sequence[str]) -> bool:
    """Is the corner of a kind with the names, and not a sign or a title such as `x`, `mod5` or `G`?

    `entries` are the different cells beside the border, with "" for one that is missing.
    """
    marks = {MARKS.get(entry.lower()) for entry in entries if entry not in names}
    # An identity has a product with everything, and there is only one.
    if UNDEFINED in marks or (not _IDENTITY.fullmatch(corner) and any(map(_IDENTITY.fullmatch, {*names} - {"0"}))):
        return False
    is_alike = _shape(corner) in {*map(_shape, names)}
    if corner in _LETTER_SIGNS:
        may_be_partial = is_alike and bool(marks) and corner not in "xX" and [*first_row] != [*names]
        return may_be_partial or chr(ord(corner) + 1) in names
    return is_alike or _IDENTITY.fullmatch(corner) is not None


def is_unbordered(rows: Sequence[Sequence[str]]) -> bool:
    """Can this square only be a whole table that starts with its identity?"""
    first, *others = ([*row] for row in rows)
    names = {*first}
    if len(names) < len(first) or not all(len(row) == len(first) and names.issuperset(row) for row in others):
        return False
    if [row[0] for row in others] != first[1:] or not any(first[0] in row for row in others):
        return False
    # If another row is the identity's, then the corner is a sign that also marks gaps, or the order is another.
    if _IDENTITY.fullmatch(first[0]):
        return True
    return others[0][1:] != first[1:] and (len(first) == 2 or sorted(first) not in others)


def unbordered_note(corner: str) -> str:
    return f"the square has no border, so its first row and column are taken for those of the identity {shown(corner)}"


def _shape(name: str) -> str:
    """`r_0` and `s_12` have one shape, as have `one` and `three`."""
    for kind, letter in (("[a-z]", "a"), ("aaa++", "aaa"), ("[A-Z]", "A"), ("[α-ω]", "α"), (r"\d++", "0")):
        name = re.sub(kind, letter, name)
    return name
