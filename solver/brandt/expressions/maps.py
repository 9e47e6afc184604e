"""Read a map from the elements of one table to those of another.

Names are opaque and may hold commas, spaces or arrows. So text is not split: every way to read it as known
names with separators between them is followed, and there must be exactly one.
"""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from brandt.errors import InputError
from brandt.table import Table
from brandt.table.codes import Ints
from brandt.table.spelling import QUOTED, counted, name_of, shown, some
from brandt.tasks.clock import tick

MapLike = Mapping[Any, Any] | Sequence[Any] | str
"""Names to names, the images in order, or either as text."""

_ARROW = re.compile(r"\s*(?:->|[=:→↦])\s*")
_COMMA = re.compile(r"\s*[,;]\s*|\s+|\Z")
_QUOTED = re.compile(QUOTED)
_WORD = re.compile(r"(?:(?!->)[^\s,;=:→↦])+|\S")
_FORMS = 'write pairs such as "a=x, b=y", the images in order, or a JSON object'


class _Slot(NamedTuple):
    """A place in the text for an element of one table, and what must follow it."""

    side: str
    names: frozenset[str]
    lengths: list[int]
    then: re.Pattern[str]


_Trail = tuple[str, "_Trail"] | None  # the names read so far, the last first


def read_map(mapping: MapLike, a: Table, b: Table) -> Ints:
    """For each element of `a` the position of its image in `b`."""
    if isinstance(mapping, str):
        return _from_text(mapping.strip(), a, b)
    if isinstance(mapping, Mapping):
        return _from_pairs(mapping.items(), a, b)
    if not isinstance(mapping, Iterable):
        raise _refused(f"{type(mapping).__name__} is no map; give a dict of names, or the images in order")
    return _from_images(list(mapping), a, b)


def _from_images(images: Sequence[object], a: Table, b: Table) -> Ints:
    if len(images) != a.n:
        raise _refused(f"it lists {counted(len(images), 'image')}, and the first table has {counted(a.n, 'element')}")
    return _from_pairs(zip(a.elements, images, strict=True), a, b)


def _from_pairs(pairs: Iterable[tuple[object, object]], a: Table, b: Table) -> Ints:
    domain, codomain = ({name: x for x, name in enumerate(table.elements)} for table in (a, b))
    image = np.full(a.n, -1)
    for x, y in ((str(x), str(y)) for x, y in pairs):
        for name, positions, side in ((x, domain, "first"), (y, codomain, "second")):
            if name not in positions:
                raise _refused(f"{shown(name)} is no element of the {side} table")
        if image[domain[x]] not in (-1, codomain[y]):
            raise _refused(f"{shown(x)} has two images, {shown(b.text(image[domain[x]]))} and {shown(y)}")
        image[domain[x]] = codomain[y]
    if missing := [a.elements[x] for x in np.flatnonzero(image < 0)]:
        raise _refused(f"each element of the first table needs an image, and none is given for {some(missing)}")
    return image


def _from_text(text: str, a: Table, b: Table) -> Ints:
    value = _slot("second", b, _COMMA)
    paired, stuck_in_pairs = _readings(text, [_slot("first", a, _ARROW), value])
    listed, stuck_in_list = _readings(text, [value])
    fitting = [names for names in listed if len(names) == a.n]
    if len(paired) + len(fitting) > 1:
        raise _refused('it can be read in more than one way; put the names in double quotes: "a b"="x"')
    if paired:
        return _from_pairs(zip(paired[0][::2], paired[0][1::2], strict=True), a, b)
    if listed:
        return _from_images((fitting or listed)[0], a, b)
    data = None
    with suppress(ValueError, RecursionError):
        data = json.loads(text, object_pairs_hook=tuple, parse_int=str, parse_float=str)
    if isinstance(data, tuple):
        return _from_pairs(data, a, b)
    if isinstance(data, list):
        return _from_images(data, a, b)
    at, side = stuck_in_pairs if _ARROW.search(text) and stuck_in_list[0] <= stuck_in_pairs[0] else stuck_in_list
    word = _WORD.search(text, at)
    found = shown(word[0]) if word else "the end"
    raise InputError(
        f"expected {side} but found {found}; {_FORMS}", f"the map, character {(word.start() if word else at) + 1}"
    )


def _slot(side: str, table: Table, then: re.Pattern[str]) -> _Slot:
    return _Slot(side, frozenset(table.elements), sorted({len(name) for name in table.elements} - {0}), then)


def _readings(text: str, slots: list[_Slot]) -> tuple[list[list[str]], tuple[int, str]]:
    """The readings as `slots` repeated, two at most of each length; and where reading got stuck."""
    states: dict[int, dict[int, list[_Trail]]] = defaultdict(lambda: defaultdict(list))
    states[0][0].append(None)
    stuck = (-1, "")
    for at in range(len(text) + 1):
        for count, trails in states[at].items() if at in states else ():
            tick()
            slot = slots[count % len(slots)]
            stuck = max(stuck, (at, f"an element of the {slot.side} table"))
            for name, end in _names_at(text, at, slot):
                if gap := slot.then.match(text, end):
                    onward = states[gap.end()][count + 1]
                    onward += [(name, trail) for trail in trails][: 2 - len(onward)]
                elif not text[end : end + 1].isalnum():
                    stuck = max(stuck, (end, "`=` or `->`" if slot.then is _ARROW else "a comma"))
    whole = [trails for count, trails in states[len(text)].items() if count and count % len(slots) == 0]
    return [_unwound(trail) for trails in whole for trail in trails], stuck


def _names_at(text: str, at: int, slot: _Slot) -> Iterator[tuple[str, int]]:
    """Each name that stands at this place, with its end. A name in quotes is the only reading there."""
    if (quoted := _QUOTED.match(text, at)) and name_of(quoted[0]) in slot.names:
        yield name_of(quoted[0]), quoted.end()
        return
    for end in (at + length for length in slot.lengths):
        if end <= len(text) and text[at:end] in slot.names:
            yield text[at:end], end


def _unwound(trail: _Trail) -> list[str]:
    names = []
    while trail is not None:
        name, trail = trail
        names.append(name)
    return names[::-1]


def _refused(cause: str) -> InputError:
    return InputError(cause, "the map")
