"""The arguments and habits that commands share."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer.core import TyperGroup

from corpusmith.cli.help import PlainTyper
from corpusmith.core.errors import UsageError
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.corpus import Corpus
    from corpusmith.pipeline.workspace import Workspace

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The corpus folder.")]
Where = Annotated[
    list[str] | None,
    typer.Option(
        "--where",
        metavar="FIELD=VALUE",
        help="Only texts with this value. Repeat it for more fields, or for a choice of values.",
    ),
]
Subcorpus = Annotated[str | None, typer.Option(metavar="NAME", help="Only this named subcorpus.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def command_group(summary: str | None = None, cls: type[TyperGroup] = TyperGroup) -> typer.Typer:
    # Plain help starts in a third of the time that rich's panels need.
    return PlainTyper(
        cls=cls,
        help=summary,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )


def open_corpus(folder: Path) -> Corpus:
    from corpusmith.corpus import Corpus

    return Corpus(folder, progress=True)


def open_workspace(folder: Path) -> Workspace:
    """For the commands that have no method on Corpus."""
    from corpusmith.pipeline.workspace import Workspace

    return Workspace(folder)


def parse_where(pairs: Iterable[str] | None, option: str = "--where") -> dict[str, list[str]]:
    """``FIELD=VALUE`` arguments, as each field's values."""
    values: dict[str, list[str]] = {}
    for pair in pairs or ():
        name, equals, value = pair.partition("=")
        if not (equals and name.strip()):
            raise UsageError(f'{option} takes FIELD=VALUE, such as genre=news; got "{pair}".')
        values.setdefault(name.strip(), []).append(value.strip())
    return values


def parse_assignments(pairs: Iterable[str] | None, option: str = "--set") -> dict[str, str]:
    """``FIELD=VALUE`` arguments; a field's last value counts."""
    return {name: values[-1] for name, values in parse_where(pairs, option).items()}


def tell(message: str) -> None:
    """A message for the user, on standard error."""
    print(printable(message), file=sys.stderr)


def print_json(value: object) -> None:
    """One line of JSON, on standard output."""
    print(json.dumps(value, ensure_ascii=False))
