"""The sentences of a corpus that are most worth correcting."""

from collections.abc import Iterator

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.view import Audience, Where
from corpusmith.rights.service.views import view_of
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.corrections.active_learning import (
    DoubtfulSentence,
    doubtful_in_text,
    most_useful,
)
from corpusmith.tagging.corrections.anchoring import locate
from corpusmith.tagging.service.corrections.store import corrections_of

MOST_TOKENS = 2_000_000
"""In a larger corpus, texts that are evenly spread and add up to about this many are searched."""


class NoConfidenceError(CorpusmithError):
    """No tagger or analyser has said how sure it is, as in a corpus of imported annotation."""


def doubtful_sentences(
    workspace: Workspace, limit: int = 20, where: Where | None = None
) -> list[DoubtfulSentence]:
    """The sentences most worth correcting, the best first. None of them has a correction yet."""
    return most_useful(_sentences(workspace, where), limit)


def _sentences(workspace: Workspace, where: Where | None) -> Iterator[DoubtfulSentence]:
    visible = set(view_of(workspace, Audience.OWNER, where).texts())
    sizes = {text: tokens for text, _, tokens in workspace.texts.kept() if text in visible}
    has_confidence = False
    for text in list(sizes)[:: 1 + sum(sizes.values()) // MOST_TOKENS]:
        document = workspace.texts.document(text)
        if document and "confidence" in document.columns:
            has_confidence = True
            corrected = locate(corrections_of(workspace.store, text), document.words)
            yield from doubtful_in_text(text, document, set(corrected))
    if not has_confidence:
        raise NoConfidenceError(
            'No text has the attribute "confidence". Build the corpus with a tagger or an analyser.'
        )
