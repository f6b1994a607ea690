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
    cleared: bool | None = None,
) -> LexiconTools:
    """``cleared`` is None for a command whose result holds none of the text's words."""
    from corpusmith.corpora.service.source_texts import warn_of_uncleared
    from corpusmith.lexicography.service.coverage import LexiconTools

    if not text.is_dir():
        if where or cleared:
            option = "--where" if where else "--cleared"
            raise UsageError(f"{option} chooses among the texts of a corpus; a file has no fields.")
        return LexiconTools.of_file(text, analysers or (), lang or "")
    workspace, conditions = open_workspace(text), parse_where(where)
    tools = LexiconTools.of_corpus(workspace, analysers or (), conditions, bool(cleared))
    if cleared is False:
        warn_of_uncleared(workspace, "result", where=conditions)
    return tools
