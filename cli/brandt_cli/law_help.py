"""What --help says of laws."""

from __future__ import annotations

from collections.abc import Callable
from inspect import cleandoc
from typing import TypeVar

from brandt.named_laws import NAMED_LAWS

Command = TypeVar("Command", bound=Callable[..., None])

_LANGUAGE = (
    "A law is made of variables, products (x*y or xy), powers (x^3, x^-1), the identity 1, elements in double quotes, "
    "s(x) and t(x); of = and !=; of &, |, not, -> and <->; of `exists y` and `all y`; and of these names:"
)


def lists_named_laws(command: Command) -> Command:
    """Add the language and the named laws to the help of a command that takes --law."""
    width = max(map(len, NAMED_LAWS))
    names = "\n".join(f"  {name:{width}}  {formula}" for name, formula in NAMED_LAWS.items())
    # After \b, a paragraph keeps its lines.
    command.__doc__ = f"{cleandoc(command.__doc__ or '')}\n\n{_LANGUAGE}\n\n\b\n{names}"
    return command
