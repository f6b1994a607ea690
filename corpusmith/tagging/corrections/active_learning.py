"""Chooses the sentences most worth correcting, by uncertainty sampling.

A word's doubt is one less its confidence. A sentence's benefit is the sum of its doubtful words'
doubts, for each word that must be read. Sentences are chosen greedily, and a word counts for less
each time that it has been chosen, so that the list is varied. A benefit can only fall, so it is
computed again only when its sentence comes to the top of the queue.
"""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from corpusmith.core.document import Document

_READING_COST = 10
"""What it costs to turn to a new sentence, in words read."""
_DOUBTFUL = 0.25
_DOUBT = {f"{hundredths / 100:.2f}": 1 - hundredths / 100 for hundredths in range(101)}


@dataclass(frozen=True)
class DoubtfulSentence:
    """A sentence with words that the tagger is unsure of. ``text`` is the store's id."""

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


def most_useful(sentences: Iterable[DoubtfulSentence], limit: int) -> list[DoubtfulSentence]:
    """The most errors for the least reading. A word counts for less each time that it is listed."""
    pool = heapq.nlargest(20 * limit, sentences, key=_benefit)
    listed: Counter[str] = Counter()
    chosen: list[DoubtfulSentence] = []
    queue = [(-_benefit(sentence), place) for place, sentence in enumerate(pool)]
    while queue and len(chosen) < limit:
        before, place = heapq.heappop(queue)
        if (benefit := _benefit(pool[place], listed)) < -before:
            heapq.heappush(queue, (-benefit, place))
        else:
            chosen.append(pool[place])
            listed.update(word for word, _ in pool[place].doubts)
    return chosen


def _benefit(sentence: DoubtfulSentence, listed: Mapping[str, int] | None = None) -> float:
    doubts = dict(sentence.doubts).items()
    errors = sum(doubt / (1 + (listed or {}).get(word, 0)) ** 2 for word, doubt in doubts)
    return errors / (sentence.length + _READING_COST)


def doubtful_in_text(
    text: int, document: Document, corrected: set[int]
) -> Iterator[DoubtfulSentence]:
    """The sentences that have a doubtful word, and no position in ``corrected``."""
    doubts = [_DOUBT.get(value, 0.0) for value in document.columns["confidence"]]
    for number, (start, end) in enumerate(document.sentences()):
        pairs = zip(document.words[start:end], doubts[start:end], strict=True)
        doubtful = tuple(pair for pair in pairs if pair[1] >= _DOUBTFUL)
        if doubtful and corrected.isdisjoint(range(start, end)):
            written = document.text_between(start, end)
            yield DoubtfulSentence(text, number, written, end - start, doubtful)
