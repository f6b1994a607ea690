"""The translations of phrases, read off a memory's word links when they are asked for.

A phrase's translation in one example is the run of target words from its first link to its last, if
no word in that run is linked elsewhere (Koehn, Och and Marcu 2003). A single word is translated by
the words that it is linked to, or the first if they stand apart.

Of the translations found, the one that shares most character n-grams with the others is chosen
(minimum Bayes risk, Kumar and Byrne 2004). So the inflected forms of one stem support each other,
where a count of whole forms would split their vote.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from corpusmith.parallel.translation.chrf import LONGEST_NGRAM, character_ngrams
from corpusmith.parallel.translation.memory import Example, Memory

LONGEST_PHRASE = 4
_MOST_EXAMPLES = 300
_MOST_CANDIDATES = 20
_FREQUENT = 50
_LEAST_LINKED = 0.15
"""A frequent word that is linked less often than this, such as an article, is left out."""
_NGRAM_PRICE = 0.15
"""An n-gram is worth writing if more than this share of the translations have it."""
_STEM_LETTERS = 4
_LONGEST_ENDING = 4


class Phrase(NamedTuple):
    """A translation, which may be no words at all."""

    words: tuple[str, ...]
    examples: int
    """How many it was chosen from."""
    agreement: float
    """The mean share of those examples that have each of its n-grams."""


class PhraseTable:
    """Each phrase is worked out once."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._found: dict[tuple[str, ...], Phrase | None] = {}

    def translate(self, phrase: tuple[str, ...]) -> Phrase | None:
        """``phrase`` holds the memory's keys. None if no example gives a translation."""
        if phrase not in self._found:
            self._found[phrase] = self._translate(phrase)
        return self._found[phrase]

    def _translate(self, phrase: tuple[str, ...]) -> Phrase | None:
        occurrences = list(islice(self._memory.occurrences(phrase), _MOST_EXAMPLES))
        spans = (_counterpart(each, start, len(phrase)) for each, start in occurrences)
        candidates = Counter(span for span in spans if span)
        is_seldom_linked = candidates.total() < _LEAST_LINKED * len(occurrences)
        if is_seldom_linked and len(phrase) > 1:
            return None
        if is_seldom_linked and len(occurrences) >= _FREQUENT and phrase[0].isalpha():
            return Phrase((), len(occurrences), 1)
        return _consensus(candidates) if candidates else None

    def translate_relative(self, word: str) -> Phrase | None:
        """The translation of the known word that differs least from this one, in its ending."""
        stems = {
            other: Prefix.similarity(word, other)
            for other in self._by_start.get(word[:_STEM_LETTERS], ())
        }
        for other in sorted(stems, key=lambda each: (-stems[each], len(each))):
            is_close = max(len(word), len(other)) - stems[other] <= _LONGEST_ENDING
            if is_close and (found := self.translate((other,))) and found.words:
                return found
        return None

    @cached_property
    def _by_start(self) -> dict[str, list[str]]:
        by_start: dict[str, list[str]] = {}
        for word in filter(str.isalpha, self._memory.places):
            by_start.setdefault(word[:_STEM_LETTERS], []).append(word)
        return by_start


def _counterpart(example: Example, start: int, length: int) -> tuple[str, ...]:
    inside = range(start, start + length)
    linked = sorted({target for source, target in example.links if source in inside})
    if not linked:
        return ()
    span = range(linked[0], linked[-1] + 1)
    if length == 1:
        places = span if len(span) == len(linked) else linked[:1]
        return tuple(dict.fromkeys(example.target[at] for at in places))
    if len(span) > len(linked) + 1:
        return ()
    if any(target in span and source not in inside for source, target in example.links):
        return ()
    return tuple(example.target[at] for at in span)


def _ngrams(words: Sequence[str]) -> list[str]:
    text = "".join(words)
    return [gram for length in range(LONGEST_NGRAM) for gram in character_ngrams(text, length + 1)]


def _consensus(candidates: Counter[tuple[str, ...]]) -> Phrase:
    total = candidates.total()
    ngrams = {words: _ngrams(words) for words in candidates}
    support: Counter[str] = Counter()
    for words, count in candidates.items():
        support.update(dict.fromkeys(ngrams[words], count))
    expected = {
        words: sum(support[gram] for gram in ngrams[words]) / total
        for words, _ in candidates.most_common(_MOST_CANDIDATES)
    }
    best = max(expected, key=lambda words: expected[words] - _NGRAM_PRICE * len(ngrams[words]))
    return Phrase(best, total, expected[best] / len(ngrams[best]))
