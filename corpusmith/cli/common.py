"""The arguments, options and messages that commands share."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer.core import TyperGroup

from corpusmith.cli.help import PlainGroup, PlainTyper
from corpusmith.core.shell import quoted
from corpusmith.core.terminal import printable
from corpusmith.core.view import read_conditions

if TYPE_CHECKING:
    from corpusmith.core.language import Language
    from corpusmith.corpus import Corpus
    from corpusmith.storage.workspace import Workspace

MOST_ROWS = 1_000_000_000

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
Cleared = Annotated[
    bool, typer.Option("--cleared", help="Use only what a release of the corpus would hold.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Limit = Annotated[
    int | None, typer.Option(min=0, max=MOST_ROWS, metavar="N", help="At most this many.")
]
Lang = Annotated[
    str | None, typer.Option(metavar="CODE", help="The language, as an ISO 639 or BCP 47 code.")
]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The files' encoding. Default: detect it.")
]
Sheets = Annotated[
    list[str] | None,
    typer.Option("--sheet", metavar="NAME", help="Only this sheet of a workbook. May be repeated."),
]
Workers = Annotated[
    int | None,
    typer.Option(
        min=0, max=256, metavar="N", help="Worker processes. Default: one a core, up to 8."
    ),
]
Editor = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="The name in the log. Default: $CORPUSMITH_EDITOR, or your login."
    ),
]


def command_group(summary: str | None = None, cls: type[TyperGroup] = PlainGroup) -> typer.Typer:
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
    """The corpus, showing its progress on standard error."""
    from corpusmith.corpus import Corpus

    return Corpus(folder, progress=True)


def open_workspace(folder: Path) -> Workspace:
    """What a subject's service takes, for the commands that have no method on Corpus."""
    from corpusmith.storage.workspace import Workspace

    return Workspace(folder)


def is_corpus(name: str) -> bool:
    """Whether an argument that may also name a language or a file is a corpus folder."""
    return Path(name, "corpus.toml").is_file()


def language_of(lang: str | None) -> Language:
    from corpusmith.core.language import UNDETERMINED, Language, canonical_code

    return Language(canonical_code(lang) if lang else UNDETERMINED)


def split_names(text: str | None) -> list[str]:
    """An option's names, as in ``lemma,upos``."""
    return [name.strip() for name in (text or "").split(",") if name.strip()]


def parse_where(pairs: Iterable[str] | None, option: str = "--where") -> dict[str, list[str]]:
    """``FIELD=VALUE`` arguments, as each field's values."""
    conditions = read_conditions(pairs or (), option).items()
    return {name: [value.strip() for value in values] for name, values in conditions}


def parse_assignments(pairs: Iterable[str] | None, option: str = "--set") -> dict[str, str]:
    """``FIELD=VALUE`` arguments; a field's last value counts."""
    return {name: values[-1] for name, values in parse_where(pairs, option).items()}


def tell(message: str) -> None:
    """A message for the user, on standard error."""
    print(printable(message), file=sys.stderr)


def tell_to_build(folder: Path) -> None:
    tell(f"Next: corpusmith build {quoted(folder)}")


def print_json(value: object) -> None:
    """One line of JSON, on standard output."""
    print(json.dumps(value, ensure_ascii=False))
