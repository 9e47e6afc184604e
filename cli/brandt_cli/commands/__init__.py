"""The commands. Each turns its arguments into a call of the library, and the answer into a report.

A command is the function of its name in the module of its name. Only the one that is asked for is loaded.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import cache, wraps
from importlib import import_module
from inspect import Parameter, Signature, signature
from typing import Annotated, Any, get_type_hints

import typer
from typer import Option
from typer.core import TyperGroup

import brandt
from brandt.levels import did_you_mean
from brandt.table.spelling import shown
from brandt_cli import console

COMMANDS = (
    *("check", "complete", "counterexample", "repair", "classify"),
    *("describe", "sub", "compare", "eval", "make", "puzzle", "convert", "verify", "edit"),
)
_SETTINGS: dict[str, Any] = {"add_completion": False, "rich_markup_mode": None, "pretty_exceptions_enable": False}


def _with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """The command as typer needs it: a parameter whose type is a named tuple becomes that tuple's fields.

    So options that several commands take are declared once.
    """
    declared = _parameters(command)
    groups = {
        parameter.name: parameter.annotation for parameter in declared if hasattr(parameter.annotation, "_fields")
    }

    @wraps(command)
    def flat(**arguments: Any) -> None:
        gathered = {name: group(*map(arguments.pop, group._fields)) for name, group in groups.items()}
        command(**arguments, **gathered)

    fields = [field for each in declared for field in (_parameters(each.annotation) if each.name in groups else [each])]
    flat.__signature__ = Signature(fields)  # type: ignore[attr-defined]
    flat.__annotations__ = {field.name: field.annotation for field in fields}
    return flat


@cache
def _parameters(owner: Callable[..., Any]) -> list[Parameter]:
    types = get_type_hints(owner, include_extras=True)
    return [
        parameter.replace(kind=Parameter.KEYWORD_ONLY, annotation=types[name])
        for name, parameter in signature(owner).parameters.items()
    ]


class _Commands(TyperGroup):
    """Finds the command for the first word: its name, `help`, or a file, which is checked."""

    def list_commands(self, ctx: Any) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            return None
        one = typer.Typer(**_SETTINGS)
        one.command(cmd_name)(_with_groups(getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name)))
        return typer.main.get_command(one)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        word, *rest = args
        if word in COMMANDS:
            return super().resolve_command(ctx, args)
        if word == "help" and rest and rest[0] not in ("help", *ctx.help_option_names):
            return self.resolve_command(ctx, [rest[0], "--help"])
        if word == "help":
            typer.echo(ctx.get_help())
            raise typer.Exit
        if not (word == "-" or os.path.isfile(word) or os.path.splitext(word)[1] or os.path.dirname(word)):
            guess = did_you_mean(word.lower(), [*COMMANDS, "help"])
            ctx.fail(f"{shown(word)} is no command and no file; {guess}`brandt help` lists the commands")
        return super().resolve_command(ctx, ["check", *args])


app = typer.Typer(
    cls=_Commands,
    help="Check, complete and classify finite groupoids, groups, monoids and categories.\n\n"
    "Try: brandt describe S3. A file with no command is checked: brandt table.txt",
    epilog="Exit status: 0 yes or found, 1 no or none, 2 bad input, 3 out of time, 4 a bug, 5 the run failed, "
    "130 interrupted.",
    no_args_is_help=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    **_SETTINGS,
)


def _version(wanted: bool) -> None:
    if wanted:
        console.data(f"brandt {brandt.__version__}\n")
        raise typer.Exit


@app.callback()
def _main(
    version: Annotated[bool, Option("--version", callback=_version, is_eager=True, help="Print the version.")] = False,
) -> None:
    pass
