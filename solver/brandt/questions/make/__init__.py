"""A table from what people have: an expression, arrows and relations, or a function."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from brandt.algebra import build
from brandt.errors import InputError, note
from brandt.expressions.tables import EXAMPLES, table_of
from brandt.formats.files import PathLike, contents
from brandt.levels import goal_named
from brandt.limits import MAX_ELEMENTS, MAX_STRAYS
from brandt.table import Table, whole
from brandt.table.codes import STRAY, UNDEFINED
from brandt.table.spelling import shown
from brandt.tasks.clock import tick

T = TypeVar("T")

_STATEMENTS = re.compile(r"(?im)^[^#\n<⟨]*?(?:->|[→⟶]|\\(?:to|rightarrow)\b)|^ *(?:objects?|generators?) *[:=]")
"""What only lines of arrows or generators hold."""
_OPENING = r"[<⟨]|\\langle"
_DEFINED = re.compile(
    rf"= *+(?:\\left)?((?:{_OPENING})[^>⟩]*?(?:[>⟩]|\\rangle))(?=[ $.,;]*+(?:$|\n|\\[])]|[A-Za-z]{{2}}))"
)
_TEX = re.compile(r"\$|\\(?:langle|mathbb|times)\b")


def make(
    expression: str | PathLike, level: str | None = None, *, max_size: int = MAX_ELEMENTS, files: bool = True
) -> Table:
    """The table that an expression, or lines of arrows and relations, stand for. Either may be in a file.

    `level` says what generators and relations generate. A table of more than `max_size` elements is refused.
    With `files=False` a text is never taken for the name of a file.
    """
    if not isinstance(expression, str | os.PathLike):
        raise InputError(f'an expression is text such as "Z3 + pair(2)", not {type(expression).__name__}')
    text, most = os.fspath(expression), min(max_size, MAX_ELEMENTS)
    if isinstance(expression, str):
        if not (files and os.path.isfile(text)):
            return _of_text(text, level, most, files)
        with suppress(InputError):  # A file called S3 does not hide the group.
            return _of_text(text, level, most, files=False)
    from brandt.formats.reading.text import decode

    try:
        return _of_text(decode.tidied(decode.decode(contents(text), None)[0]), level, most, files, in_file=True)
    except InputError as error:
        if error.origin and error.origin != text:
            raise InputError(f"{error.origin}: {error.cause}", text) from None
        raise InputError(error.cause, text, error.line) from None


def _of_text(text: str, level: str | None, most: int, files: bool, in_file: bool = False) -> Table:
    goal = None if level is None else goal_named(level)
    if goal and not goal.is_associative:
        goal = None
    uncommented = re.sub("#.*", "", text).strip() if in_file else text
    if not (has_statements := _STATEMENTS.search(text)):
        uncommented = _presentation_in(uncommented) or uncommented
    lead = re.split(_OPENING, uncommented)[0]
    if has_statements or (in_file and "=" in lead):
        from brandt.questions.make.relations import generated_by

        return generated_by(text, goal, most)
    if in_file and re.search(r"\||\n.*\n", lead):
        raise InputError("it holds no arrows, relations or expression; a table can be used as it is, without `make`")
    text = _without_tex(uncommented)
    if not text.strip():
        raise InputError(f"the expression is empty; {EXAMPLES}")
    return replace(table_of(text, goal, most, _read if files else None), name=" ".join(text.split()))


def _presentation_in(text: str) -> str | None:
    """The `<…>` of `G = <…>`, if the text has no other. It may stand in a sentence."""
    if len(re.findall(_OPENING, text)) != 1 or not (found := _DEFINED.search(text)):
        return None
    if "=" in text[found.end() :] or "=" in text[: found.start()]:
        note(f"only {shown(found[1])} is read")
    return found[1]


def _without_tex(text: str) -> str:
    if not _TEX.search(text):
        return text
    from brandt.formats import tex

    return tex.plain(re.sub(r"\^\{(?!-?\d++\})([^{}]*+)\}", r"^(\1)", text))


def _read(path: str) -> Table:
    from brandt.formats.reading import read

    return whole.closed(read(path), path)


def tabulate(elements: Iterable[T], function: Callable[[T, T], T | None]) -> Table:
    """The table of `function(x, y)`, where None is undefined. The elements may be any values, and `str` names them.

    A value that is not among them is kept in its cell, so `check` can say that the table is not closed.
    """
    values = list(islice(elements, MAX_ELEMENTS + 1))
    build.require_size(n := len(values))
    entry: dict[Hashable, int] = {}
    for x, value in enumerate(values):
        if entry.setdefault(_key(value), x) != x or value is None:
            raise InputError(f"the elements must be different, and not None; element {x + 1} is {value}")
    entry[None] = UNDEFINED
    cells = np.empty((n, n), np.int16)
    strays: list[str] = []
    for x, left in enumerate(values):
        tick()
        for y, right in enumerate(values):
            if (key := _key(result := function(left, right))) not in entry:
                if len(strays) == MAX_STRAYS:
                    raise InputError(f"the function has more than {MAX_STRAYS:,} values that are no elements")
                entry[key] = STRAY - len(strays)
                strays.append(_name(result))
            cells[x, y] = entry[key]
    names = [*map(_name, values)]
    if clash := set(names) & set(strays):
        raise InputError(f"the function gives a value that is written {min(clash)}, and does not equal that element")
    return build.tabulated(names, cells, strays)


def _key(value: Any) -> Any:
    """Equal for equal values, even lists, sets and arrays."""
    if isinstance(value, np.ndarray):
        return _key(value.tolist())
    if isinstance(value, list | tuple):
        return tuple(map(_key, value))
    if isinstance(value, dict):
        return frozenset((key, _key(item)) for key, item in value.items())
    return frozenset(value) if isinstance(value, set) else value


def _name(value: object) -> str:
    if isinstance(value, set | frozenset):
        return "{" + ", ".join(sorted(map(_name, value))) + "}"
    return str(value.tolist() if isinstance(value, np.ndarray) else value)
