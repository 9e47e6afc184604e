"""Generators and relations: `<a, b | a^2 = 1, ba = ab^3>`, or lines of arrows `f: A -> B` and their relations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from brandt.errors import InputError, option
from brandt.expressions.words import MAX_WORD, Word, WordReader
from brandt.kernel.cosets import Letter, Relation
from brandt.levels import GOALS, Goal
from brandt.scanner import Scanner
from brandt.table.spelling import shown

MAX_GENERATORS = 1_000
"""Generators of one table, and objects between which they run."""

_GENERATOR = r"[^\W\d_]\w*"
_ZERO = r"(?m)=\s*0(?!\w)|(?:^|[,;:|∣])\s*0\s*="
_LONE_O = r"(?<=[\w)'}] )o(?= [\w(])|°"
"""What people type for `∘`."""


class _Path(NamedTuple):
    """Letters that follow one another. The ends are None for a bare `1`, which fits any object."""

    letters: tuple[int, ...]
    source: int | None
    target: int | None


@dataclass
class Presentation:
    """Generators between objects, and relations. If the goal has inverses, the letter k + g is the inverse of g."""

    goal: Goal
    objects: list[str]
    """Empty if the generators have no types. There is one object then."""
    generators: list[str]
    letters: list[Letter]
    identities: list[str] = field(default_factory=lambda: ["1"])
    """Their names."""
    relations: list[Relation] = field(default_factory=list)
    _length: int = 0

    def __post_init__(self) -> None:
        if max(len(self.generators), len(self.objects)) > MAX_GENERATORS:
            raise InputError(f"there are {MAX_GENERATORS:,} generators at most, and as many objects")
        if self.objects and (not self.goal.has_identities or (self.goal.one_unit and len(self.objects) > 1)):
            raise InputError(f"these arrows generate a category or a groupoid, not a {self.goal.noun}")
        if self.goal.has_inverses:
            k = len(self.letters)
            forwards = [letter._replace(inverse=k + g) for g, letter in enumerate(self.letters)]
            self.letters = forwards + [Letter(end, start, g) for g, (start, end, _) in enumerate(self.letters)]

    def names(self) -> dict[str, int]:
        """What words may hold: the generators, and after all letters the identities, in their usual spellings."""
        k = len(self.letters)
        names = {name: g for g, name in enumerate(self.generators)}
        for x, name in enumerate(self.objects):
            names[self.identities[x]] = k + x
            for one, suffix in product(("id", "Id", "1"), (f"_{name}", f"_{{{name}}}", f"({name})", name)):
                names.setdefault(one + suffix, k + x)
        return names if self.objects else names | {"e": names.get("e", k)}

    def read_relation(self, scanner: Scanner, reader: WordReader) -> None:
        """`u = v`, a chain `u = v = w`, or a word alone, which is to be an identity."""
        start, sides = scanner.next, [self._path(scanner, reader.word())]
        while scanner.take("="):
            sides.append(self._path(scanner, reader.word()))
        if len(sides) == 1:
            sides.append(_Path((), None, None))
        with_ends = [side for side in sides if side.source is not None]
        ends = {(side.source, side.target) for side in with_ends}
        if len(ends) > 1 or (len(with_ends) < len(sides) and any(source != target for source, target in ends)):
            found = " and ".join(dict.fromkeys(map(self._type, sides)))
            raise scanner.error(f"the sides of a relation must have the same ends, and these are {found}", start)
        if not self.goal.has_identities and not all(side.letters for side in sides):
            raise scanner.error(f"a {self.goal.noun} need have no identity; write a word on each side of `=`", start)
        self._length += sum(len(side.letters) for side in sides)
        self._require_length(scanner, 0, start)
        # Each side is tied to the shortest, which keeps the relations short.
        shortest, *others = sorted((side.letters for side in sides), key=len)
        source = with_ends[0].source if with_ends else None
        self.relations += [Relation(source or 0, side, shortest) for side in others if side != shortest]

    def _path(self, scanner: Scanner, word: Word | int) -> _Path:
        if isinstance(word, int):
            if (x := word - len(self.letters)) >= 0:
                return _Path((), x, x)
            return _Path((word,), self.letters[word].source, self.letters[word].target)
        parts, length = [], 0
        for factor in word.factors:
            if (part := self._path(scanner, factor)).source is not None:
                parts.append(part)
            self._require_length(scanner, (length := length + len(part.letters)) * abs(word.exponent), word.start)
        if not parts:
            return _Path((), None, None)
        for first, second in pairwise(parts if abs(word.exponent) == 1 else [*parts, parts[0]]):
            if first.target != second.source:
                cause = f"{self._type(second)} cannot follow {self._type(first)}; `f*g` and `g∘f` mean f and then g"
                raise scanner.error(cause, word.start)
        letters = tuple(letter for part in parts for letter in part.letters) * abs(word.exponent)
        if word.exponent >= 0:
            return _Path(letters, parts[0].source, parts[-1].target)
        if not self.goal.has_inverses:
            noun = "groupoid" if self.objects else "group"
            advice = option(f'level="{noun}"', f"--as {noun}")
            raise scanner.error(f"a {self.goal.noun} need have no inverses; for a {noun} say {advice}", word.start)
        return _Path(tuple(self.letters[g].inverse for g in reversed(letters)), parts[-1].target, parts[0].source)

    def _require_length(self, scanner: Scanner, more: int, at: int) -> None:
        if self._length + more > MAX_WORD:
            raise scanner.error(f"written out, the relations have more than {MAX_WORD:,} letters, the limit", at)

    def _type(self, path: _Path) -> str:
        if path.source is None or path.target is None:
            return "an identity"
        return shown(f"{self.objects[path.source]} -> {self.objects[path.target]}")


def untyped(generators: list[str], goal: Goal | None, relations: str) -> Presentation:
    """Generators for the text of these relations, which is yet to be read. Without a goal they generate a group.

    A 0 that is a side of one is a further generator, which swallows every other.
    """
    has_zero = "0" not in generators and re.search(_ZERO, relations)
    if has_zero and (goal is None or goal.has_inverses):
        advice = option('level="semigroup" or "monoid"', "--as semigroup or --as monoid")
        raise InputError(f"a group has no zero, and its identity is written 1; for a table with a zero say {advice}")
    generators = [*generators, "0"] if has_zero else generators
    found = Presentation(goal or GOALS["group"], [], generators, [Letter(0, 0)] * len(generators))
    zero = len(generators) - 1
    for g in range(len(generators) if has_zero else 0):
        found.relations += [Relation(0, word, (zero,)) for word in dict.fromkeys([(g, zero), (zero, g)])]
    return found


def typed(objects: list[str], ends: Mapping[str, tuple[int, int]], goal: Goal) -> Presentation:
    """Arrows with no relations yet. `ends` has the source and target of each, and first of each object's identity."""
    identities, generators = [*ends][: len(objects)], [*ends][len(objects) :]
    return Presentation(goal, objects, generators, [Letter(*ends[name]) for name in generators], identities)


def presentation(scanner: Scanner, end: str, goal: Goal | None) -> Presentation:
    """The generators and relations up to the pattern `end`."""
    generators: dict[str, None] = {}
    while not generators or (scanner.take(",") or scanner.peek(_GENERATOR)):
        start, name = scanner.next, scanner.expect(_GENERATOR, "a generator, such as a, (1 2 3) or [2,3,1],")
        if name in generators:
            raise scanner.error(f"{shown(name)} is a generator already", start)
        generators[name] = None
    found = untyped([*generators], goal, re.split(end, scanner.text[scanner.at :], maxsplit=1)[0])
    if not scanner.peek(end):
        scanner.expect("[|∣:;]", "`,` or `|`")
        reader = WordReader(scanner, found.names(), "a generator")
        scanner.separated(lambda: found.read_relation(scanner, reader), end)
    return found


def of_lines(found: Presentation, lines: Iterable[tuple[str, int]]) -> Presentation:
    """Add the relations on some numbered lines."""
    names, noun = found.names(), "an arrow" if found.objects else "a generator"
    for line, number in lines:
        try:
            scanner = Scanner(_with_plain_signs(line if "o" in names else re.sub(_LONE_O, "∘", line)))
            reader = WordReader(scanner, names, noun, signs_required=bool(found.objects))
            found.read_relation(scanner, reader)
            while scanner.take(","):
                found.read_relation(scanner, reader)
            scanner.finish("`*`, `=` or the end of the line")
        except InputError as error:
            raise InputError(str(error), line=number) from None
    return found


def _with_plain_signs(line: str) -> str:
    """The line with `*` or `,` for a semicolon, whichever it means."""
    if line.count("=") == 1:
        return line.replace(";", "*")
    if ";" in line.partition("=")[0]:
        raise InputError("`;` could join arrows or relations here; write one relation a line")
    return line.replace(";", ",")
