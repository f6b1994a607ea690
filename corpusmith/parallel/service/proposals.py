"""Translations that a corpus's word links propose for its dictionary."""

import unicodedata
from collections.abc import Sequence

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError
from corpusmith.core.view import Audience, Where
from corpusmith.corpora.service.source_texts import warn_of_uncleared
from corpusmith.lexicography.dictionary.entries import DictionaryEntry
from corpusmith.lexicography.service.dictionary import dictionary_entries
from corpusmith.parallel.equivalents import Equivalents, ProposedTranslation
from corpusmith.parallel.service.pairs import LEAST_CONFIDENCE, Segment, sentence_pairs
from corpusmith.rights.service.views import barred_texts
from corpusmith.storage.alignments import Alignments
from corpusmith.storage.workspace import Workspace


class Proposals:
    """Making one reads every aligned sentence, so keep it while ``proposal_inputs`` stay alike."""

    def __init__(
        self, workspace: Workspace, cleared: bool = False, where: Where | None = None
    ) -> None:
        audience = Audience.RELEASE if cleared else Audience.OWNER
        self._tables = []
        for language in workspace.translations():
            self._tables.append(table := Equivalents(language, workspace.language.lower))
            for pair in sentence_pairs(workspace, language, audience, where=where):
                if pair.confidence >= LEAST_CONFIDENCE:
                    own, other = pair.original, pair.translation
                    tags = other.columns.get("upos") or [MISSING] * len(other.words)
                    table.add(own.words, _lemmas(own), _lemmas(other), tags, pair.links)

    def of(self, *spellings: str) -> list[ProposedTranslation]:
        """For a word, given as its lemma and any forms: language by language, the best first."""
        return [found for table in self._tables for found in table.of(*spellings)]

    def new_for(self, entry: DictionaryEntry) -> list[ProposedTranslation]:
        """Those that the entry does not have yet."""
        found = self.of(*entry.spellings)
        return [
            each for each in found if not entry.has_translation(each.language, each.translation)
        ]


def proposal_inputs(workspace: Workspace) -> list[object]:
    """What changes when a text is built, mended, refused or withdrawn on either side."""
    inputs: list[object] = [barred_texts(workspace)]
    for language, side in workspace.translations().items():
        alignments = Alignments(side.store)
        inputs += [language, barred_texts(side), alignments.inputs(), alignments.sizes()]
    return inputs


def propose_translations(
    workspace: Workspace, words: Sequence[str], where: Where | None, cleared: bool
) -> dict[str, list[ProposedTranslation]]:
    """For the words; with none, what the dictionary's entries lack."""
    if not workspace.translations():
        raise UsageError(
            f"{workspace.folder} has no translations to learn from. "
            'Add some with "corpusmith add --translation".'
        )
    entries = [] if words else dictionary_entries(workspace)
    if not (words or entries):
        raise UsageError("The dictionary is empty. Name the words to translate.")
    proposals = Proposals(workspace, cleared, where)
    if not cleared:
        warn_of_uncleared(workspace, "list", where=where)
        for language, side in workspace.translations().items():
            warn_of_uncleared(side, f'list of "{language}" words')
    found = {word: proposals.of(unicodedata.normalize("NFC", word)) for word in words}
    return found | {entry.lemma: proposals.new_for(entry) for entry in entries}


def _lemmas(segment: Segment) -> Sequence[str]:
    lemmas = segment.columns.get("lemma", segment.words)
    return [
        word if lemma == MISSING else lemma
        for word, lemma in zip(segment.words, lemmas, strict=True)
    ]
