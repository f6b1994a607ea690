"""The classes of commands: help in the spelling of a manual page, and ``--verbose`` for all.

Usage reads ``DIR PATH...``, with no Python types.
"""

import sys
from collections.abc import Callable, Iterator
from copy import copy
from functools import cache
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup
from typer.main import get_command, get_command_name
from typer.models import CommandInfo

from corpusmith.cli.wildcards import expand_file_arguments
from corpusmith.cli.windows_quotes import explaining_lost_quotes
from corpusmith.core.logs import configure_logging


def raise_verbosity(ctx: typer.Context, count: int) -> None:
    """Each ``-v`` counts, wherever on the command line it stands."""
    if count:
        ctx.meta["verbosity"] = ctx.meta.get("verbosity", 0) + count
        configure_logging(ctx.meta["verbosity"])


@cache
def _verbose_option() -> Any:
    """Accepted after any command's name, but described only in the help of ``corpusmith``."""
    declared = typer.Option(0, "--verbose", "-v", count=True, hidden=True, callback=raise_verbosity)
    # Typer makes options only from the signatures of commands.
    holder = typer.Typer(add_completion=False)

    @holder.command()
    def command(verbose: int = declared) -> None:
        pass

    option = get_command(holder).params[0]
    option.expose_value = False
    return option


class PlainGroup(TyperGroup):
    """A group of subcommands that also takes ``--verbose``."""

    def get_params(self, ctx: Any) -> list[Any]:
        return [*super().get_params(ctx), _verbose_option()]


class PlainCommand(TyperCommand):
    """A command whose help lists arguments and options apart, without their types."""

    def get_params(self, ctx: Any) -> list[Any]:
        return [*super().get_params(ctx), _verbose_option()]

    def invoke(self, ctx: Any) -> Any:
        if sys.platform == "win32":
            expand_file_arguments(self.params, ctx.params)
            queries = (ctx.params[each.name] for each in self.params if _is_query(each))
            with explaining_lost_quotes(next(queries, None)):
                return super().invoke(ctx)
        return super().invoke(ctx)

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(spelling for spelling, _ in self.argument_rows())]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        options = [each for each in self.get_params(ctx) if each.param_type_name == "option"]
        option_rows = [row for option in options if (row := option.get_help_record(ctx))]
        for heading, rows in (("Arguments", self.argument_rows()), ("Options", option_rows)):
            if rows:
                with formatter.section(heading):
                    formatter.write_dl(rows)

    def argument_rows(self) -> list[tuple[str, str]]:
        arguments: list[Any] = [each for each in self.params if each.param_type_name == "argument"]
        return [(_spelling(argument), argument.help or "") for argument in arguments]


class PlainTyper(typer.Typer):
    """Makes each of its commands a PlainCommand."""

    def command(self, name: str | None = None, **options: Any) -> Callable[[Any], Any]:
        return super().command(name, cls=PlainCommand, **options)


def command_summaries(app: typer.Typer) -> Iterator[tuple[str, str]]:
    """The name and first sentence of each command and group.

    They are read from the declarations: making the commands would double the time of ``--help``.
    """
    for command in app.registered_commands:
        assert command.callback
        yield _name(command), _first_sentence(command.help or command.callback.__doc__)
    for group in app.registered_groups:
        assert group.typer_instance
        if group.name:
            yield group.name, _first_sentence(group.typer_instance.info.help)
        else:
            yield from command_summaries(group.typer_instance)


def _is_query(parameter: Any) -> bool:
    return parameter.param_type_name == "argument" and "QUERY" in (parameter.metavar or "")


def narrowed(app: typer.Typer, name: str) -> typer.Typer:
    """A copy that declares only the command or group of this name, if any."""
    own = copy(app)
    own.registered_commands = [each for each in app.registered_commands if _name(each) == name]
    own.registered_groups = []
    for group in map(copy, app.registered_groups):
        assert group.typer_instance
        if not group.name:
            group.typer_instance = narrowed(group.typer_instance, name)
        if not group.name or group.name == name:
            own.registered_groups.append(group)
    return own


def _name(command: CommandInfo) -> str:
    assert command.callback
    return command.name or get_command_name(command.callback.__name__)


def _first_sentence(text: str | None) -> str:
    return TyperCommand(None, help=text).get_short_help_str(200)


def _spelling(argument: Any) -> str:
    name: str = (argument.metavar or argument.name.upper()).strip("[].")
    name = name if argument.required else f"[{name}]"
    return f"{name}..." if argument.nargs == -1 else name
