"""What an editor has still to decide: candidates and unknown words, without those settled since.

A ``LexiconTools`` takes long to make, so an editor keeps one over many edits. These functions set
it against the dictionary as it is.
"""

from collections.abc import Sequence
from itertools import islice

from corpusmith.lexicography.dictionary.candidates import Candidate
from corpusmith.lexicography.dictionary.entries import UNCLASSIFIED, DictionaryEntry
from corpusmith.lexicography.dictionary.unknown_words import UnknownWord
from corpusmith.lexicography.dictionary.word_kinds import WordKind
from corpusmith.lexicography.service.coverage import LexiconTools
from corpusmith.lexicography.service.dictionary import (
    dictionary_entries,
    dismissed_words,
    new_entry,
)
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.storage.workspace import Workspace


def open_candidates(workspace: Workspace, tools: LexiconTools, limit: int) -> list[Candidate]:
    """Those that are not in the dictionary, and have a form that was not dismissed."""
    accepted = {(entry.lemma, entry.word_class) for entry in dictionary_entries(workspace)}
    dismissed, lower = dismissed_words(workspace), workspace.language.lower

    def is_open(candidate: Candidate) -> bool:
        is_accepted = (candidate.lemma, candidate.word_class) in accepted
        return not (is_accepted or dismissed.issuperset(map(lower, candidate.forms)))

    ranked = tools.candidates(limit + len(accepted) + len(dismissed))
    return list(islice(filter(is_open, ranked), limit))


def open_unknown_words(
    workspace: Workspace,
    tools: LexiconTools,
    analyser: Analyser | None,
    kind: WordKind | None,
    limit: int,
) -> list[UnknownWord]:
    """Those that were not dismissed, and that the corpus's present analyser still lacks."""
    dismissed = dismissed_words(workspace)

    def is_open(unknown: UnknownWord) -> bool:
        is_accepted = analyser and analyser.analyse(unknown.word, guess=False)
        return not (is_accepted or workspace.language.lower(unknown.word) in dismissed)

    return list(islice(filter(is_open, tools.unknown_words(kind, limit + len(dismissed))), limit))


def candidate_entry(
    tools: LexiconTools,
    lemma: str,
    word_class: str,
    marks: Sequence[str],
    forms: Sequence[str],
    translation: str,
) -> DictionaryEntry:
    """The entry for an accepted candidate. It lists its forms only if no grammar can make them."""
    can_inflect = any(isinstance(source, Grammar) for source in tools.sources)
    return new_entry(
        lemma,
        word_class.strip() or UNCLASSIFIED,
        marks=marks,
        forms=() if can_inflect else [form for form in forms if form != lemma],
        translation=" ".join(translation.split()),
    )
