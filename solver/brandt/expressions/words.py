"""Words in named letters, such as `a·b⁻¹·a`, `(ab)^3` or `[a, b]`.

    word   = factor {["*" | "·"] factor} | factor {"∘" factor}
    factor = atom {exponent | "'" | "^" atom}
    atom   = name | "1" | "(" word ")" | "[" word "," word "]"

As in GAP, `a^b` is b⁻¹·a·b and `[a, b]` is a⁻¹·b⁻¹·a·b. `g∘f` is f·g. Names are opaque: of those that stand at a place
the longest is read.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from brandt.scanner import Scanner
from brandt.table.spelling import QUOTED, name_of, shown, some

MAX_WORD = 100_000
"""Letters in one word, with commutators written out; and in all relations together, with powers written out too."""

_MOST_EXPONENTS = 4
"""On one atom, as in `a^b^2`. Each makes the word deeper, like a bracket."""
_TIMES = r"\*(?!\*)|[·⋅•.]"
_AFTER = r"[∘○◦]"
_CYCLE = r"\(\s*[0-9]+(?:[\s,]+[0-9]+)+\s*\)"
_IMAGES = r"\[\s*[0-9]+(?:[\s,]+[0-9]+)+\s*\]"
_EXPONENT = re.compile(r"\s*(?:[\^'′’⁻⁰¹²³⁴-⁹]|\*\*)")


class Word(NamedTuple):
    """A power of the product of some letters and words. With no factors it is the identity."""

    factors: tuple[Word | int, ...]
    exponent: int
    start: int
    """Its place in the text."""
    size: int
    """The letters in it, whatever the exponents are."""


class WordReader:
    """Reads words whose letters are the numbers that `names` gives. `noun` says what a letter is, for messages."""

    def __init__(self, scanner: Scanner, names: Mapping[str, int], noun: str, signs_required: bool = False) -> None:
        self._scanner, self._names, self._noun = scanner, names, noun
        self._signs_required = signs_required
        self._lengths = sorted({len(name) for name in names if name}, reverse=True)

    def word(self, in_list: bool = False) -> Word:
        """In a list a space ends a word; elsewhere it multiplies."""
        scanner = self._scanner
        start, factors, backwards = scanner.next, [self._factor()], None
        while True:
            at = scanner.next
            after = bool(scanner.take(_AFTER))
            if self._signs_required and not after and not scanner.peek(r"\*"):
                if scanner.peek(_TIMES) or self._starts_factor():
                    raise scanner.error(
                        "this product could be read in either order; write `f*g` or `g∘f` for f and then g"
                    )
                break
            if not (after or scanner.take(_TIMES)) and ((in_list and at > scanner.at) or not self._starts_factor()):
                break
            if backwards not in (None, after):
                raise scanner.error("`∘` reads from the right and `*` from the left; add brackets", at)
            backwards = after
            factors.append(self._factor())
        return self._product(factors[::-1] if backwards else factors, start)

    def _factor(self) -> Word:
        scanner = self._scanner
        start, word = scanner.next, self._atom()
        for _ in range(_MOST_EXPONENTS + 1):
            if (exponent := -1 if scanner.take("['′’]") else scanner.exponent()) is not None:
                word = _power(word, exponent)
            elif scanner.take(r"\^"):
                if not self._starts_factor():
                    raise scanner.unexpected("an exponent")
                by = self._atom()
                word = self._product([_power(by, -1), word, by], start)
            else:
                return word
        raise scanner.error("too many exponents follow one another")

    def _atom(self) -> Word:
        scanner = self._scanner
        start = scanner.next
        if found := self._name():
            name, scanner.at = found
            self._refuse_doubtful_power(name, start)
            return Word((self._names[name],), 1, start, 1)
        if scanner.take("1(?![0-9_])"):
            return Word((), 1, start, 1)
        if (cycle := scanner.peek(_CYCLE)) and not any(map(str.isdigit, self._names)):
            raise scanner.error(f"{shown(cycle)} is not {self._noun}; there are {some(self._each_once())}")
        if scanner.peek(r"\("):
            with scanner.brackets():
                return self.word()
        if scanner.peek(r"\["):
            with scanner.brackets("[", "]"):
                a = self.word()
                scanner.expect(",", "`,`")
                b = self.word()
            return self._product([_power(a, -1), _power(b, -1), a, b], start)
        raise scanner.unexpected(self._noun, f"there are {some(self._each_once())}")

    def _each_once(self) -> list[str]:
        """The first name of each letter."""
        first: dict[int, str] = {}
        for name, letter in self._names.items():
            first.setdefault(letter, name)
        return [*first.values()]

    def at_name(self) -> bool:
        return self._name() is not None

    def _starts_factor(self) -> bool:
        return self.at_name() or bool(self._scanner.peek(r"[\w(\[]"))

    def _name(self) -> tuple[str, int] | None:
        """The name that stands next, and its end. No name ends in the middle of a number."""
        scanner = self._scanner
        text, start = scanner.text, scanner.next
        if (quoted := scanner.peek(QUOTED)) and name_of(quoted) in self._names:
            return name_of(quoted), start + len(quoted)
        # Cycles may be one element together, or else each by itself.
        for written in (scanner.peek(f"(?:{_CYCLE})+"), scanner.peek(f"{_CYCLE}|{_IMAGES}")):
            for name in _usual_names(written) if written and written not in self._names else ():
                if name in self._names:
                    return name, start + len(written)
        ends = (start + length for length in self._lengths if start + length <= len(text))
        found = [
            (text[start:end], end)
            for end in ends
            if text[start:end] in self._names and not re.fullmatch("[0-9]{2}", text[end - 1 : end + 1])
        ]
        # In `f*g^2` the exponent belongs to g, even if `f*g` is a name.
        whole = [(name, end) for name, end in found if not ("*" in name and _EXPONENT.match(text, end))]
        return next(iter(whole or found), None)

    def _refuse_doubtful_power(self, name: str, start: int) -> None:
        """Where `ab` is a name, and so are `a` and `b`, `ab^2` has two meanings."""
        scanner, head, last = self._scanner, name[:-1], name[-1:]
        doubtful = last.isalpha() and head in self._names and last in self._names and not self._signs_required
        if doubtful and scanner.text[start] != '"' and _EXPONENT.match(scanner.text, scanner.at):
            cause = f"the exponent could belong to {shown(name)} or to {shown(last)}"
            raise scanner.error(f"{cause}; put it after {shown(f'({name})')} or {shown(f'{head}·{last}')}", start)

    def _product(self, factors: list[Word], start: int) -> Word:
        if (size := sum(factor.size for factor in factors)) > MAX_WORD:
            raise self._scanner.error(f"this word has more than {MAX_WORD:,} letters, which is the limit", start)
        return factors[0] if len(factors) == 1 else Word(tuple(factors), 1, start, size)


def _usual_names(written: str) -> Iterator[str]:
    """What `(2 3 1)` or `[2, 3, 1]` may be called in a table: `(2,3,1)`, `(231)`, and as a cycle `(123)`."""
    for comma in (",", ""):
        yield re.sub(r"\s", "", re.sub(r"(?<=[0-9])[\s,]+(?=[0-9])", comma, written))
    cycles = [re.findall("[0-9]+", cycle) for cycle in re.findall(_CYCLE, written)]
    turned = (cycle[(k := cycle.index(min(cycle))) :] + cycle[:k] for cycle in cycles)
    if cycles and all(len(point) == 1 for cycle in cycles for point in cycle):
        yield "".join(f"({''.join(cycle)})" for cycle in sorted(turned))


def _power(word: Word, exponent: int) -> Word:
    return word._replace(exponent=exponent) if word.exponent == 1 else Word((word,), exponent, word.start, word.size)


def elements_in(scanner: Scanner, elements: tuple[str, ...]) -> WordReader:
    """The reader of words in the elements of a table."""
    return WordReader(scanner, {name: x for x, name in enumerate(elements)}, "an element")
