"""The words for the units, the three rows and the elements, and slips for them."""

from __future__ import annotations

import re
from functools import lru_cache

from brandt.errors import InputError
from brandt.table.spelling import KEYS, shown

_SYNONYMS = {
    **{key: key for key in (*KEYS, "elements")},
    **dict.fromkeys(("unit", "identity", "identities"), "units"),
    **dict.fromkeys(("sources", "α", "alpha"), "source"),
    **dict.fromkeys(("targets", "β", "beta"), "target"),
    **dict.fromkeys(("inverses", "inv", "ι", "iota"), "inverse"),
}
_START = re.compile(r"\W{0,9}+(\w++)( ?:)?")


def key_named(word: str) -> str | None:
    """The key that a word stands for: units, source, target, inverse or elements."""
    return _SYNONYMS.get(word.lower())


@lru_cache(maxsize=4096)
def key_near(word: str) -> str | None:
    """The key for which this word may be a slip."""
    from difflib import get_close_matches

    return next(iter(get_close_matches(word.lower(), KEYS, n=1, cutoff=0.8)), None)


def may_be_key(line: str) -> bool:
    start = _START.match(line)
    return start is not None and bool(key_named(start[1]) or (start[2] and key_near(start[1])))


def refuse_misspelt_key(word: str, line: int | None) -> None:
    """A slip in a key must not turn its line into a remark."""
    if key := key_near(word):
        raise InputError(f"{shown(word)} is not a key; write `{key}`, or remove it", line=line)
