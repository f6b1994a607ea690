"""What the lexicon and spelling commands share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import open_workspace, parse_where
from corpusmith.core.errors import UsageError
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.core.language import Language
    from corpusmith.pipeline.workshop import Workshop

Text = Annotated[
    Path,
    typer.Argument(
        metavar="DIR|FILE",
        help="A corpus folder, or a file: running text, CoNLL-U or a frequency list.",
    ),
]
Analysers = Annotated[
    list[str] | None,
    typer.Option(
        "--analyser",
        metavar="LANGUAGE|PATH",
        help="The analyser, if not the corpus's or the language's own. Repeat it for a chain.",
    ),
]
Lang = Annotated[str, typer.Option(metavar="CODE", help="The language of the files.")]
Limit = Annotated[int, typer.Option(min=0, metavar="N", help="The most rows; 0 for all.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The files' encoding, if it cannot be told.")
]


def open_workshop(
    text: Path, analysers: Sequence[str] | None, lang: str, where: Iterable[str] | None = None
) -> Workshop:
    from corpusmith.pipeline.workshop import Workshop

    if text.is_dir():
        return Workshop.of_corpus(open_workspace(text), analysers or (), parse_where(where))
    if where:
        raise UsageError("--where chooses among the texts of a corpus; a file has no fields.")
    return Workshop.of_file(text, analysers or (), lang)


def language_of(lang: str) -> Language:
    from corpusmith.core.language import UNDETERMINED, Language, canonical_code

    return Language(canonical_code(lang) if lang else UNDETERMINED)


def check_not_among(out: Path, inputs: Iterable[Path]) -> None:
    if out.is_dir():
        raise UsageError(f"{out} is a folder. Give --out the name of a file.")
    if out.resolve() in map(Path.resolve, inputs):
        raise UsageError(f"{out} is being read. Give --out another name.")


def print_rows(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from corpusmith.core.tables import csv_lines

    for part in ([header], rows):
        for line in csv_lines(part, "\t"):
            print(printable(line))
