"""Elements' names in reports."""

from __future__ import annotations

from collections.abc import Sequence

from brandt.formats.names import is_plain, quoted

_MOST = 8


def spell(name: str) -> str:
    """The name, in quotes if it could run into its neighbours."""
    return name if is_plain(name) else quoted(name)


def some(names: Sequence[str]) -> str:
    """The names with spaces between them; a long list is cut short."""
    text = " ".join(map(spell, names[:_MOST]))
    return text if len(names) <= _MOST else f"{text} … ({len(names):,} in all)"
