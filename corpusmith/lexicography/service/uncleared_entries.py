"""The entries and examples of a dictionary that rest on uncleared texts alone."""

import warnings
from collections.abc import Iterable, Sequence

from corpusmith.core.document import Document
from corpusmith.core.errors import CorpusmithWarning
from corpusmith.corpora.service.source_texts import source_texts, uncleared_texts
from corpusmith.lexicography.dictionary.entries import DictionaryEntry
from corpusmith.storage.workspace import Workspace


def cleared_entries(
    workspace: Workspace, entries: Sequence[DictionaryEntry]
) -> list[DictionaryEntry]:
    """Without the headwords and examples that uncleared texts have and no release does.

    An entry from a word list has that list as its source, and stays whatever the texts have.
    """
    lower = workspace.language.lower

    def spellings(entry: DictionaryEntry) -> set[str]:
        return set(map(lower, (entry.lemma, *entry.variants, *entry.forms)))

    def found_in(texts: Iterable[tuple[int, Document]], wanted: set[str]) -> set[str]:
        found: set[str] = set()
        for _, document in texts if wanted else ():
            words = map(lower, {*document.words, *document.columns.get("lemma", ())})
            sentences = (document.text_between(*bounds) for bounds in document.sentences())
            found |= wanted.intersection([*words, *sentences])
        return found

    wanted = {each for entry in entries for each in (*spellings(entry), *entry.all_examples)}
    uncleared = found_in(source_texts(workspace, False, uncleared_texts(workspace)), wanted)
    cleared = found_in(source_texts(workspace, True), wanted if uncleared else set())
    withheld = uncleared - cleared
    return [
        entry.keeping_examples(lambda example: example not in withheld)
        for entry in entries
        if entry.sources or spellings(entry) & cleared or not spellings(entry) & withheld
    ]


def warn_of_entries(count: int, advice: str) -> None:
    if count:
        message = f"Dictionary entries that hold words of uncleared texts: {count:,}. {advice}"
        warnings.warn(message, CorpusmithWarning, stacklevel=2)
