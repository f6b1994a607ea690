"""The sentences most worth correcting: those where the tagger expects the most errors."""

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from corpusmith.core.document import Document
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.view import Audience, Where
from corpusmith.rights.service.views import view_of
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.corrections import locate
from corpusmith.tagging.service.corrections import corrections_of

MOST_TOKENS = 2_000_000
"""In a larger corpus, texts that are evenly spread and add up to about this many are searched."""
_READING_COST = 10
"""What it costs to turn to a new sentence, in words read."""
_DOUBTFUL = 0.25
_DOUBT = {f"{hundredths / 100:.2f}": 1 - hundredths / 100 for hundredths in range(101)}


@dataclass(frozen=True)
class DoubtfulSentence:
    text: int
    number: int
    """From 0."""
    written: str
    length: int
    doubts: tuple[tuple[str, float], ...]
    """Each doubtful word, and the chance that its analysis is wrong."""

    @property
    def expected_errors(self) -> float:
        return sum(doubt for _, doubt in self.doubts)


def doubtful_sentences(
    workspace: Workspace, limit: int = 20, where: Where | None = None
) -> list[DoubtfulSentence]:
    """The most errors for the least reading. A word counts for less each time that it is listed."""
    pool = heapq.nlargest(20 * limit, _sentences(workspace, where), key=_worth)
    listed: Counter[str] = Counter()
    chosen: list[DoubtfulSentence] = []
    queue = [(-_worth(sentence), place) for place, sentence in enumerate(pool)]
    while queue and len(chosen) < limit:
        before, place = heapq.heappop(queue)
        if (worth := _worth(pool[place], listed)) < -before:
            heapq.heappush(queue, (-worth, place))
        else:
            chosen.append(pool[place])
            listed.update(word for word, _ in pool[place].doubts)
    return chosen


def _worth(sentence: DoubtfulSentence, listed: Mapping[str, int] | None = None) -> float:
    doubts = dict(sentence.doubts).items()
    errors = sum(doubt / (1 + (listed or {}).get(word, 0)) ** 2 for word, doubt in doubts)
    return errors / (sentence.length + _READING_COST)


def _sentences(workspace: Workspace, where: Where | None) -> Iterator[DoubtfulSentence]:
    visible = set(view_of(workspace, Audience.OWNER, where).texts())
    sizes = {text: tokens for text, _, tokens in workspace.texts.kept() if text in visible}
    has_confidence = False
    for text in list(sizes)[:: 1 + sum(sizes.values()) // MOST_TOKENS]:
        document = workspace.texts.document(text)
        if document and "confidence" in document.columns:
            has_confidence = True
            corrected = locate(corrections_of(workspace.store, text), document.words)
            yield from _in_text(text, document, set(corrected))
    if not has_confidence:
        raise CorpusmithError(
            'No text has the attribute "confidence". Build the corpus with a tagger or an analyser.'
        )


def _in_text(text: int, document: Document, corrected: set[int]) -> Iterator[DoubtfulSentence]:
    doubts = [_DOUBT.get(value, 0.0) for value in document.columns["confidence"]]
    for number, (start, end) in enumerate(document.sentences()):
        pairs = zip(document.words[start:end], doubts[start:end], strict=True)
        doubtful = tuple(pair for pair in pairs if pair[1] >= _DOUBTFUL)
        if doubtful and corrected.isdisjoint(range(start, end)):
            written = document.text_between(start, end)
            yield DoubtfulSentence(text, number, written, end - start, doubtful)
