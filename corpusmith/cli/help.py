"""Help in the spelling of a manual page: ``DIR PATH...``, with no Python types."""

from collections.abc import Callable
from typing import Any

import typer
from typer.core import TyperCommand


class PlainCommand(TyperCommand):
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
    def command(self, name: str | None = None, **options: Any) -> Callable[[Any], Any]:
        return super().command(name, cls=PlainCommand, **options)


def _spelling(argument: Any) -> str:
    name: str = (argument.metavar or argument.name.upper()).strip("[].")
    name = name if argument.required else f"[{name}]"
    return f"{name}..." if argument.nargs == -1 else name
