"""A place in a text, from which the parsers of laws and of expressions read on. Its errors point at a character."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from brandt.errors import InputError
from brandt.limits import MAX_EXPRESSION, MAX_NESTING
from brandt.table.spelling import shown

T = TypeVar("T")

MAX_DIGITS = 18
"""Digits of a number."""

RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"

_SPACE = re.compile(r"\s*")
_NEXT = r"[^\W\d]+|\d+|\S"


def exponent_pattern(digit: str = "[0-9]") -> str:
    """For `^2`, `^-1`, `^{-1}`, `^(-1)`, `**2` and `⁻¹`."""
    number = f"[-−]?{digit}+"
    return rf"(?:\^|\*\*)\s*(?:{number}|\(\s*{number}\s*\)|\{{\s*{number}\s*\}})|⁻?[{RAISED}]+"


def exponent_digits(written: str) -> str:
    """The number in such an exponent, with its sign."""
    return re.sub(r"[^-\d]", "", written.translate(str.maketrans(RAISED + "⁻−", "0123456789--")))


class Scanner:
    """Patterns are regular expressions. They ignore case, and any spaces before them."""

    def __init__(self, text: str, longest: float = MAX_EXPRESSION) -> None:
        self.text = text
        self.at = 0
        self._depth = 0
        if len(text) > longest:
            raise self.error(f"it is longer than {longest:,} characters, which is the limit", int(longest))

    @property
    def next(self) -> int:
        """Where the next character that is no space stands."""
        spaces = _SPACE.match(self.text, self.at)
        return spaces.end() if spaces else self.at

    def peek(self, pattern: str) -> str:
        """What the pattern matches here, or the empty string."""
        found = re.compile(pattern, re.IGNORECASE).match(self.text, self.next)
        return found[0] if found else ""

    def take(self, pattern: str) -> str:
        if found := self.peek(pattern):
            self.at = self.next + len(found)
        return found

    def expect(self, pattern: str, wanted: str) -> str:
        if not (found := self.take(pattern)):
            raise self.unexpected(wanted)
        return found

    def finish(self, wanted: str) -> None:
        if self.next < len(self.text):
            raise self.unexpected(wanted)

    def number(self, wanted: str = "a number") -> int:
        start = self.next
        return self._whole(self.expect("[0-9]+", wanted), start)

    def exponent(self) -> int | None:
        """The number in an exponent, if one stands here."""
        start = self.next
        power = self.take(exponent_pattern())
        return self._whole(exponent_digits(power), start) if power else None

    def _whole(self, digits: str, start: int) -> int:
        if len(digits.lstrip("-")) > MAX_DIGITS:
            raise self.error(f"a number has {MAX_DIGITS} digits at most", start)
        return int(digits)

    def separated(self, item: Callable[[], T], end: str) -> list[T]:
        """Items up to the pattern `end`, which is left to be read. Commas between them are optional."""
        items = []
        while not self.peek(end) and self.next < len(self.text):
            items.append(item())
            self.take("[,;]")
        return items

    @contextmanager
    def nested(self, what: str) -> Iterator[None]:
        """The block reads one level deeper."""
        if self._depth == MAX_NESTING:
            raise self.error(f"{what} nest at most {MAX_NESTING} deep")
        self._depth += 1
        yield
        self._depth -= 1

    @contextmanager
    def brackets(self, opening: str = "(", closing: str = ")") -> Iterator[None]:
        """The block reads what stands between them."""
        with self.nested("brackets"):
            self.expect(re.escape(opening), f"`{opening}`")
            yield
        self.expect(re.escape(closing), f"`{closing}`")

    def since(self, start: int) -> str:
        """What has been read since `start`, fit for a message."""
        return shown(self.text[start : self.at])

    def unexpected(self, wanted: str, advice: str = "") -> InputError:
        found = re.compile(_NEXT).match(self.text, self.next)
        cause = f"expected {wanted} but found {shown(found[0]) if found else 'the end'}"
        return self.error(f"{cause}; {advice}" if advice else cause)

    def error(self, cause: str, at: int | None = None) -> InputError:
        return InputError(cause, f"{shown(self.text)}, character {1 + (self.next if at is None else at)}")
