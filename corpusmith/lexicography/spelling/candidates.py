"""Words that are near a misspelling: found in a list, or made up for an analyser to check."""

import heapq
from collections.abc import Iterable, Iterator

from rapidfuzz import process
from rapidfuzz.distance import OSA

from corpusmith.lexicography.spelling.error_model import ErrorModel, bare

_NEAREST = 40
_CHEAP_GUESSES = 150


class WordList:
    """Finds listed words within a few edits of a word.

    They are kept by length and without diacritics, so that any number of missing ones is no
    distance.
    """

    def __init__(self, words: Iterable[str]) -> None:
        self._by_length: dict[int, dict[str, list[str]]] = {}
        self._bare = _BareLetters()
        for word in words:
            key = word.lower().translate(self._bare)
            self._by_length.setdefault(len(key), {}).setdefault(key, []).append(word)
        self._keys = {length: list(words) for length, words in self._by_length.items()}

    def near(self, word: str, most_edits: int) -> list[str]:
        key = word.lower().translate(self._bare)
        found = [
            (distance, other)
            for length in range(len(key) - most_edits, len(key) + most_edits + 1)
            for other, distance, _ in process.extract(
                key,
                self._keys.get(length, ()),
                scorer=OSA.distance,
                score_cutoff=most_edits,
                limit=_NEAREST,
            )
        ]
        nearest = heapq.nsmallest(_NEAREST, found)
        return [listed for _, other in nearest for listed in self._by_length[len(other)][other]]


def single_edits(word: str, alphabet: str) -> Iterator[str]:
    for position in range(len(word) + 1):
        before, after = word[:position], word[position:]
        yield from (before + letter + after for letter in alphabet)
        if after:
            yield before + after[1:]
            yield before + after[1:2] + after[0] + after[2:]
            yield from (before + letter + after[1:] for letter in alphabet)


def cheap_edits(word: str, alphabet: str, error_model: ErrorModel) -> Iterator[str]:
    """The strings that any number of likely typos would have made into the word, cheapest first."""
    waiting, seen = [(0.0, word)], {word}
    for _ in range(_CHEAP_GUESSES):
        if not waiting:
            return
        cost, spelling = heapq.heappop(waiting)
        yield spelling
        for more, source in error_model.likely_sources(spelling, alphabet):
            if source not in seen:
                seen.add(source)
                heapq.heappush(waiting, (cost + more, source))


class _BareLetters(dict[int, str]):
    def __missing__(self, code: int) -> str:
        letter = self[code] = bare(chr(code))
        return letter
