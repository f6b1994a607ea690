"""The arguments that the tagging commands share, and how they are read."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import split_names

NO_ANALYSER = "none"

Columns = Annotated[
    str | None,
    typer.Option(
        metavar="NAMES",
        help="A vertical file's columns, from word, lemma, tag, upos, xpos, feats and _ to skip "
        "one. Default: guessed.",
    ),
]
Analysers = Annotated[
    list[str] | None,
    typer.Option(
        "--analyser",
        metavar="LANGUAGE|PATH",
        help=f'A grammar or lexicon in place of the usual analyser, or "{NO_ANALYSER}". Repeat it '
        "for a chain.",
    ),
]
RawText = Annotated[
    list[Path] | None,
    typer.Option(
        "--raw",
        metavar="FILE|DIR",
        help="Plain text, or a built corpus, to learn word classes from.",
    ),
]
Parse = Annotated[
    bool, typer.Option("--parse", help="Also train a dependency parser on the treebank's trees.")
]
TagsetName = Annotated[
    str | None,
    typer.Option("--tagset", metavar="NAME|FILE", help='A tagset; "tagger tagsets" lists them.'),
]
TextFile = Annotated[
    Path | None,
    typer.Argument(
        metavar="[FILE]", help="CoNLL-U, or text with a paragraph a line. Default: standard input."
    ),
]


def column_names(columns: str | None) -> list[str] | None:
    return split_names(columns.lower()) if columns else None


def analyser_names(given: Sequence[str] | None) -> list[str] | None:
    """None if the choice is left to the language or the model."""
    return [name for name in given if name != NO_ANALYSER] if given else None
