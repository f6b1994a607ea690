"""What the lexicon and spelling commands share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import open_workspace, parse_where
from corpusmith.core.errors import UsageError

if TYPE_CHECKING:
    from corpusmith.lexicography.service.coverage import LexiconTools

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


def open_tools(
    text: Path,
    analysers: Sequence[str] | None,
    lang: str | None,
    where: Iterable[str] | None = None,
) -> LexiconTools:
    from corpusmith.lexicography.service.coverage import LexiconTools

    if text.is_dir():
        return LexiconTools.of_corpus(open_workspace(text), analysers or (), parse_where(where))
    if where:
        raise UsageError("--where chooses among the texts of a corpus; a file has no fields.")
    return LexiconTools.of_file(text, analysers or (), lang or "")
