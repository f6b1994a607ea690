"""Tagged sentences of a corpus's own language, projected from its translations' tags."""

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError
from corpusmith.core.shell import quoted
from corpusmith.core.view import Audience
from corpusmith.parallel.projection import TaggedPair, project_tags
from corpusmith.parallel.service.pairs import (
    LEAST_CONFIDENCE,
    SentencePair,
    sentence_pairs,
    side_named,
)
from corpusmith.storage.workspace import Workspace
from corpusmith.text.conllu import Sentence

MOST_WORDS_READ = 2_000_000


def projected_sentences(
    workspace: Workspace, language: str, cleared: bool
) -> tuple[list[Sentence], set[int]]:
    """With the numbers of their texts. With ``cleared``, only what a release has is used."""
    side = side_named(workspace, language)
    pairs, texts, words = [], set(), 0
    for pair in sentence_pairs(
        workspace, language, Audience.RELEASE if cleared else Audience.OWNER
    ):
        if pair.confidence >= LEAST_CONFIDENCE and pair.links:
            pairs.append(_tagged(pair))
            texts.add(pair.text)
            if (words := words + len(pair.original.words)) > MOST_WORDS_READ:
                break
    own, other = quoted(workspace.folder), quoted(side.folder)
    if not pairs:
        remedy = "Clear both sides of some texts." if cleared else f"Run: corpusmith build {own}"
        raise UsageError(f'No sentence is aligned with "{language}" to learn from. {remedy}')
    if not (sentences := project_tags(pairs, workspace.language.lower)):
        raise UsageError(
            f'The "{language}" translations have no parts of speech. Give them a tagger, as by '
            f'"corpusmith tagger fetch TREEBANK --corpus {other}", and build {own} again.'
        )
    return sentences, texts


def _tagged(pair: SentencePair) -> TaggedPair:
    other = pair.translation
    tags = other.columns.get("upos") or [MISSING] * len(other.words)
    return TaggedPair(pair.original.words, other.words, tags, pair.links)
