"""Learns a corpus's abbreviations into a language file, so that builds do not depend on order."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from corpusmith.core.files import write_atomically
from corpusmith.corpora.service.source_texts import source_texts, warn_of_uncleared
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_text
from corpusmith.text.tokens.abbreviations import Abbreviation, find_abbreviations
from corpusmith.text.tokens.rules import ABBREVIATIONS_FILE

_HEAD = """\
# One abbreviation a line. One that is listed with a capital is taken for a title, which never
# ends a sentence. Put # before a wrong one, and it will not be learned again.
"""


def learn_abbreviations(
    workspace: Workspace, cleared: bool = False
) -> tuple[Path, list[Abbreviation]]:
    """The corpus's list, and what was added to it."""
    path = workspace.folder / "language" / ABBREVIATIONS_FILE
    listed = read_text(path) if path.is_file() else _HEAD
    present = {line.strip("# \t") for line in listed.splitlines()}
    found = find_abbreviations(_paragraphs(workspace, cleared), workspace.language)
    new = [each for each in found if each.word not in present]
    if new:
        write_atomically(path, listed + "".join(f"{each.word}\n" for each in new))
        if not cleared:
            warn_of_uncleared(workspace, "list")
    return path, new


def _paragraphs(workspace: Workspace, cleared: bool) -> Iterator[Sequence[str]]:
    for _, document in source_texts(workspace, cleared):
        yield from (document.words[start:end] for start, end in document.blocks())
