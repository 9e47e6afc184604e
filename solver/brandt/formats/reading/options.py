"""What the caller says about a file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from brandt.errors import InputError, option
from brandt.table.spelling import name_of, shown


class Options(NamedTuple):
    base: int | None = None
    undefined: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()
    no_header: bool = False
    usual_base: int | None = None
    """The base of a list whose numbers do not show theirs, where its surroundings do."""
    note: Callable[[str], object] = lambda text: None
    """Takes what should be said if the table that is being read is chosen."""

    @property
    def marks(self) -> tuple[str, ...]:
        return self.undefined + self.unknown


def options_from(
    base: int | None,
    undefined: Sequence[str] | None = None,
    unknown: Sequence[str] | None = None,
    no_header: bool = False,
) -> Options:
    if base not in (None, 0, 1):
        raise InputError(f"{option('`base`', '--base')} is 0 or 1, not {base}")
    options = Options(base, _marks(undefined), _marks(unknown), no_header)
    for mark in {*options.undefined} & {*options.unknown}:
        raise InputError(f"{shown(mark)} is given as the mark for both undefined and unknown; keep one")
    return options


def _marks(given: Sequence[str] | None) -> tuple[str, ...]:
    return tuple(name_of(str(mark)) for mark in ([given] if isinstance(given, str) else given or ()))


def either_base() -> str:
    return option("base=0 or base=1", "--base 0 or --base 1")


def no_header_flag() -> str:
    return option("no_header=True", "--no-header")
