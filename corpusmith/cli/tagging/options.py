"""The arguments that the tagging commands share, and how they are read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import split_names
from corpusmith.core.terminal import TerminalProgress

if TYPE_CHECKING:
    from corpusmith.core.language import Language
    from corpusmith.text.conllu import Sentence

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


def gold_sentences(files: Sequence[Path], columns: str | None) -> list[Sentence]:
    from corpusmith.tagging.gold.sentences import read_gold

    names = column_names(columns)
    return [each for file in files for each in read_gold(file, names, TerminalProgress())]


def raw_text(sources: Sequence[Path], language: Language) -> Iterator[Sequence[str]]:
    from corpusmith.storage.workspace import Workspace
    from corpusmith.tagging.service.training import corpus_sentences
    from corpusmith.tagging.training_config import raw_sentences

    for path in sources:
        is_corpus = path.is_dir()
        yield from corpus_sentences(Workspace(path)) if is_corpus else raw_sentences(path, language)
