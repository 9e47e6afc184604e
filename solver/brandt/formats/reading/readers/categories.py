"""The record of a category: its objects, its arrows with their ends, and what they compose to."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from brandt.errors import InputError
from brandt.formats.reading.grid import Equations
from brandt.formats.reading.grid.cells import Listed, text_of
from brandt.formats.reading.readers.brackets import Flat
from brandt.table.spelling import listed, shown, spell
from brandt.tasks.clock import tick

_OBJECTS = "objects obs ob obj"
_ARROWS = "arrows morphisms mor maps"
_IDENTITIES = "identities identity ids id units"
_COMPOSITION = (
    "composition compositions compose composites comp comps products mult triples "
    "composition_table compositiontable composition_triples compositiontriples"
)
_INVERSES = "inverse inverses"
_NAME = "name id label arrow morphism"
_SOURCE = "source src dom domain from start"
_TARGET = "target tgt dst dest cod codom codomain to end"
_FIRST = "first before left f"
_SECOND = "second then after right g"
_RESULT = "result composite equals value product is h"
_COLLECTIONS = (list, tuple, Mapping, Flat)

_Ends = dict[str, tuple[str, str]]
_Triple = tuple[str, str, str]


def is_category(record: Mapping[Any, Any]) -> bool:
    arrows, *others = (_under(record, keys) for keys in (_ARROWS, _OBJECTS, _COMPOSITION))
    return isinstance(arrows, _COLLECTIONS) and any(isinstance(other, _COLLECTIONS) for other in others)


def of_record(record: Mapping[Any, Any], line: int | None = None) -> Equations:
    notes: list[str] = []
    ends = _ends(record)
    objects = _objects(record, ends)
    _refuse_unread(record, ends)
    stated = [*_triples(record)]
    identities = _named_identities(record, ends, objects)
    ends = {name: (of, of) for of, name in identities.items()} | ends
    for name in (name for triple, _ in stated for name in triple if name not in ends and name != "?"):
        raise InputError(f"{shown(name)} is in the composition, and is no arrow; add it to the arrows", line=line)
    stated = [each for each in stated if "?" in ends or "?" not in each[0]]
    triples = [triple for triple, is_ordered in stated if is_ordered]
    triples += _in_order([triple for triple, is_ordered in stated if not is_ordered], ends, notes.append)
    if lacking := [of for of in objects if of not in identities]:
        identities |= _other_identities(lacking, ends, triples, notes.append)
    ends = {identities[of]: (of, of) for of in objects} | ends
    rows = [Listed((first, "*", then, spell(value)), line) for first, then, value in triples]
    for item in [*_items(_under(record, _INVERSES)), *_with_inverses(record)]:
        pair = _names(item, (_NAME, _INVERSES), 'the inverses as {"f": "g"}')
        for name in (name for name in pair if name not in ends):
            raise InputError(f"{shown(name)} is among the inverses, and is no arrow; add it to the arrows", line=line)
        rows += [Listed((x, "*", y, spell(identities[ends[x][0]])), line) for x, y in (pair, pair[::-1])]
    return Equations(rows=rows, names=[*ends], objects=objects, ends=[*ends.values()], line=line, notes=notes)


def _under(record: Mapping[Any, Any], keys: str) -> Any:
    """The value of the first of these keys that the record has, in any case."""
    values = {str(key).strip().lower(): value for key, value in record.items()}
    return next((values[key] for key in keys.split() if key in values), None)


def _with_inverses(record: Mapping[Any, Any]) -> Iterator[Any]:
    """The arrows that name their own."""
    for item in _items(_under(record, _ARROWS)):
        fields = item if isinstance(item, Mapping) else _items(item)[-1]
        if isinstance(fields, Mapping) and _under(fields, _INVERSES) is not None:
            yield item


def _refuse_unread(record: Mapping[Any, Any], ends: _Ends) -> None:
    """A list under another key that names arrows would change the answer."""
    read = [_under(record, keys) for keys in (_OBJECTS, _ARROWS, _IDENTITIES, _COMPOSITION, _INVERSES)]
    for key, value in record.items():
        texts = _texts(value) if isinstance(value, _COLLECTIONS) else [str(value)] * ("=" in str(value))
        words = (word for text in texts for word in (re.findall(r"\w+", text) if "=" in text else [text]))
        if not any(value is each for each in read) and any(word in ends for word in words):
            raise InputError(
                f"{shown(str(key))} names arrows, and would not be read; "
                'write composites under "composition", as ["f", "g", "h"], or remove it'
            )


def _texts(value: Any) -> Iterator[str]:
    for item in [*value, *value.values()] if isinstance(value, Mapping) else _items(value):
        yield from _texts(item) if isinstance(item, _COLLECTIONS) else [str(item)]


def _items(value: Any) -> list[Any]:
    """Those of a list. An item of a record is its key, and then its value or what that lists."""
    tick()
    if isinstance(value, Mapping):
        return [[*_items(key), *([item] if isinstance(item, Mapping) else _items(item))] for key, item in value.items()]
    if isinstance(value, Flat):
        return value.items()
    return [*value] if isinstance(value, list | tuple) else [] if value is None else [value]


def _names(item: Any, keys: Sequence[str], form: str) -> list[str]:
    """The names that an item has in this order, or under these keys."""
    values = [item] if isinstance(item, Mapping) else _items(item)
    if values and isinstance(last := values[-1], Mapping):
        values = [*values[:-1], *(_under(last, key) for key in keys[len(values) - 1 :])]
    if len(values) != len(keys) or any(value is None or isinstance(value, _COLLECTIONS) for value in values):
        held = dict(item) if isinstance(item, Mapping) else _items(item)
        line = getattr(item, "line", None)
        raise InputError(f"cannot read {shown(str(held))}; write {form}", line=line)
    return [*map(text_of, values)]


def _ends(record: Mapping[Any, Any]) -> _Ends:
    ends: _Ends = {}
    for item in _items(_under(record, _ARROWS)):
        form = 'an arrow as {"name": "f", "source": "A", "target": "B"}'
        name, source, target = _names(item, (_NAME, _SOURCE, _TARGET), form)
        if name in ends:
            raise InputError(f"two arrows are called {shown(name)}; rename one", line=getattr(item, "line", None))
        ends[name] = source, target
    return ends


def _objects(record: Mapping[Any, Any], ends: _Ends) -> list[str]:
    given = _under(record, _OBJECTS)
    used = [end for pair in ends.values() for end in pair]
    if not isinstance(given, _COLLECTIONS):
        return [*dict.fromkeys(used)]
    items = [*given] if isinstance(given, Mapping) else _items(given)
    objects = dict.fromkeys(_names(item, [_NAME], "an object as its name")[0] for item in items)
    for end in (end for end in used if end not in objects):
        raise InputError(f"{shown(end)} is the end of an arrow, and is no object; add it to the objects")
    return [*objects]


def _triples(record: Mapping[Any, Any]) -> Iterator[tuple[_Triple, bool]]:
    """From a list of triples, a record whose keys are pairs, or a record of records. Does each say which is first?"""
    given = _under(record, _COMPOSITION)
    items = _items(given)
    if isinstance(given, Mapping):
        inner = ([key, *pair] for key, row in given.items() if isinstance(row, Mapping) for pair in _items(row))
        items = [*inner, *(_unjoined(item) for item in items if not isinstance(item[-1], Mapping))]
    for item in items:
        if isinstance(item, list | tuple | Flat) and len(values := _items(item)) == 3 and values[-1] is None:
            continue  # The ends say which pairs have no composite.
        first, then, value = _names(item, (_FIRST, _SECOND, _RESULT), 'a composite as ["f", "g", "h"]')
        yield (first, then, value), isinstance(item, Mapping) and _under(item, "then") is not None


def _unjoined(item: list[Any]) -> Any:
    """A key may be two names with a sign between them. `g∘f` is f and then g."""
    if len(item) != 2 or not (pair := re.fullmatch(r"\(?([^,;*∘]+?) ?([,;*∘]) ?([^,;*∘]+?)\)?", str(item[0]))):
        return item
    if pair[2] in "∘;":
        first, then = (pair[3], pair[1]) if pair[2] == "∘" else (pair[1], pair[3])
        return {"first": first, "then": then, "result": item[1]}
    return [pair[1], pair[3], item[1]]


def _named_identities(record: Mapping[Any, Any], ends: _Ends, objects: list[str]) -> dict[str, str]:
    """By their objects. They may be missing from the arrows."""
    identities: dict[str, str] = {}
    for item in _items(_under(record, _IDENTITIES)):
        if not isinstance(item, _COLLECTIONS) and text_of(item) in ends:
            item = ends[text_of(item)][0], item
        of, name = _names(item, ("object", _NAME + " identity"), 'the identities as {"A": "id_A"}')
        if of not in objects or ends.get(name, (of, of)) != (of, of):
            raise InputError(f"the identity {shown(name)} is no arrow from an object {shown(of)} to itself")
        if identities.setdefault(of, name) != name or [*identities.values()].count(name) > 1:
            raise InputError(f"{shown(of)} needs one identity of its own; correct {shown(name)}")
    return identities


def _in_order(triples: list[_Triple], ends: _Ends, note: Callable[[str], object]) -> list[_Triple]:
    """Each with the arrow that comes first in front. The ends tell, unless they fit both orders or neither."""

    def misfits(ordered: list[_Triple]) -> int:
        return sum(ends[x][1] != ends[y][0] or ends[z] != (ends[x][0], ends[y][1]) for x, y, z in ordered)

    turned = [(y, x, z) for x, y, z in triples]
    forward, backward = misfits(triples), misfits(turned)
    if triples and bool(forward) == bool(backward):
        fit = "neither order throughout" if forward else "both orders"
        read = "g and then f: f∘g = h" if backward < forward else "f and then g: f*g = h"
        note(f"the ends fit {fit}, and a composite [f, g, h] is read as {read}; `opposite` turns a table round")
    return turned if backward < forward else triples


def _other_identities(
    objects: list[str], ends: _Ends, triples: list[_Triple], note: Callable[[str], object]
) -> dict[str, str]:
    """For objects whose identity is not named: a loop that acts as one, or is called as one, or else a new arrow."""
    from brandt.formats.reading.readers.arrows import identities_of
    from brandt.formats.reading.readers.equations import Arrow, identity_spelt

    products = {(x, y): z for x, y, z in triples}

    def is_neutral(loop: str, of: str) -> bool:
        after = (products.get((loop, x)) == x for x, (source, _) in ends.items() if source == of)
        before = (products.get((x, loop)) == x for x, (_, target) in ends.items() if target == of)
        return all(after) and all(before)

    loops = [Arrow(name, source, target, 0) for name, (source, target) in ends.items() if source == target]
    found = {each.source: each.name for each in loops if identity_spelt(each.name, objects) == f"id_{each.source}"}
    found |= {each.source: each.name for each in loops if each.source in objects and is_neutral(each.name, each.source)}
    rest = [of for of in objects if of not in found]
    found |= identities_of([loop for loop in loops if loop.source in rest], rest, lambda text: None)
    for of in (of for of in objects if ends.get(found[of], (of, of)) != (of, of)):
        raise InputError(f'{shown(found[of])} is no loop at {shown(of)}; name the "identities"')
    names = [shown(found[of]) + ("" if found[of] in ends else " (added)") for of in objects]
    note(f"where the record names no identity, one is found or added: {listed(names)}")
    return found
